//! The one abstract interpreter over bytecode, for declarations, guards and actions.
//!
//! It walks every path through a method, inlining the helpers that get hold of the tree, and appends an operation to
//! the flow for each thing that matters. Paths that meet in different states stay apart, up to a limit: see `merge`.

mod aborts;
mod api;
mod attributes;
mod calls;
mod conditions;
mod enumeration;
mod escapes;
mod exceptions;
mod inlining;
mod instructions;
mod library;
mod liveness;
mod merge;
mod output;
mod resolution;
mod sequences;
mod statics;
mod switches;
mod values;

use std::collections::{BTreeMap, VecDeque};
use std::rc::Rc;
use std::sync::Arc;

use anyhow::{Context, Result};
use nlgcheck_jvm::{Code, JavaType, ResolvedMethod};
use nlgcheck_model::{self as model, Edge, Flow, Mapping, Name, OpId, Scope, SiteId, Timing};
use rustc_hash::{FxHashMap, FxHashSet};

use self::calls::Then;
pub use self::output::Notes;
use self::values::Closure;
pub use self::values::{Term, Value};
use crate::Classes;
use crate::constants::Constants;

const MAX_STEPS: usize = 500_000;

/// Where an action sits in a slice's syntax.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Placement {
    pub head_position: i32,
    /// For each symbol of the production, whether it is a nonterminal.
    pub shape: Vec<bool>,
    pub mapping: Mapping,
}

/// What the code being interpreted is part of.
#[derive(Clone, Copy)]
pub enum Subject<'a> {
    Declarations,
    Action {
        placement: &'a Placement,
        endemics: &'a BTreeMap<Name, model::Value>,
        constants: &'a Constants,
        is_guard: bool,
    },
}

/// Valid code that is beyond the machine. The text says why.
#[derive(Debug)]
pub struct TooComplex(pub &'static str);

impl std::fmt::Display for TooComplex {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.write_str(self.0)
    }
}

impl std::error::Error for TooComplex {}

/// One way through the code, as far as it has come.
#[derive(Clone)]
struct Path {
    activation: usize,
    next: usize,
    state: State,
    /// Where the next operation is attached.
    tail: (OpId, Edge),
    timing: Timing,
    /// In a closure that got away: the operation before the choice to run it.
    escaped_at: Option<OpId>,
}

#[derive(Clone, Default, PartialEq)]
struct State {
    locals: Vec<Value>,
    stack: Vec<Value>,
    /// Closures that unseen code holds, each with the value that it will be given.
    escaped: Vec<(Rc<Closure>, Option<Value>)>,
}

/// One inlined call of a method.
struct Activation {
    method: ResolvedMethod,
    code: Arc<Code>,
    arguments: Vec<Value>,
    entry: OpId,
    /// The first is the call that made it; the rest are recursive calls.
    callers: Vec<(Path, Then)>,
    returns: Vec<(Path, Value)>,
    /// The registers that its callers still need.
    held: u64,
    depth: usize,
    layout: Option<liveness::Layout>,
}

pub struct Machine<'a> {
    classes: &'a Classes,
    subject: Subject<'a>,
    notes: &'a mut Notes,
    flow: Flow,
    activations: Vec<Activation>,
    pending: VecDeque<Path>,
    meetings: FxHashMap<(usize, usize), Vec<(State, OpId)>>,
    has_forked: bool,
    exposed: FxHashSet<(SiteId, Scope)>,
    terms: Vec<Rc<Term>>,
}

pub struct Lifted {
    pub flow: Flow,
    /// The calls to the runtime that a declaration makes, in order.
    pub declarations: Vec<Rc<Term>>,
    pub has_branches: bool,
}

impl Path {
    fn pop(&mut self) -> Result<Value> {
        self.state.stack.pop().context("the operand stack runs empty")
    }

    fn pop_slots(&mut self, slots: usize) -> Result<Vec<Value>> {
        let kept = self.state.stack.len().checked_sub(slots).context("the operand stack runs empty")?;
        Ok(self.state.stack.split_off(kept))
    }

    fn pop_typed(&mut self, java_type: &JavaType) -> Result<Value> {
        if java_type.slots() == 2 {
            self.pop()?;
        }
        self.pop()
    }

    fn push(&mut self, value: Value) {
        self.state.stack.push(value);
    }

    fn push_typed(&mut self, value: Value, java_type: &JavaType) {
        self.push(value);
        if java_type.slots() == 2 {
            self.push(Value::Unset);
        }
    }
}

impl State {
    fn registers(&self) -> u64 {
        let captured = self.escaped.iter().flat_map(|(closure, argument)| closure.captured.iter().chain(argument));
        self.locals.iter().chain(&self.stack).chain(captured).fold(0, |registers, value| registers | value.registers())
    }
}

impl<'a> Machine<'a> {
    /// Interprets `method`. Sites and words are added to `notes`, which a guard and its body share.
    pub fn run(
        classes: &'a Classes,
        subject: Subject<'a>,
        notes: &'a mut Notes,
        method: ResolvedMethod,
        arguments: Vec<Value>,
    ) -> Result<Lifted> {
        let mut machine = Self {
            classes,
            subject,
            notes,
            flow: Flow::default(),
            activations: Vec::new(),
            pending: VecDeque::new(),
            meetings: FxHashMap::default(),
            has_forked: false,
            exposed: FxHashSet::default(),
            terms: Vec::new(),
        };
        machine.activate(method, arguments, None)?;
        let mut steps = 0;
        while let Some(mut path) = machine.pending.pop_front() {
            let activation = path.activation;
            let mut walk = || -> Result<()> {
                while machine.meet(&mut path)? {
                    steps += 1;
                    anyhow::ensure!(steps < MAX_STEPS, TooComplex("it has too many paths"));
                    if !machine.step(&mut path)? {
                        break;
                    }
                }
                Ok(())
            };
            walk().map_err(|error| machine.blame(activation, error))?;
        }
        machine.terms.retain(|term| !term.is_argument.get());
        Ok(Lifted {
            flow: output::simplified(&machine.flow),
            declarations: machine.terms,
            has_branches: machine.has_forked,
        })
    }

    fn blame(&self, activation: usize, error: anyhow::Error) -> anyhow::Error {
        let method = &self.activations[activation].method;
        let place = method.class.origin.describe(&method.class.name);
        if error.is::<TooComplex>() {
            error
        } else {
            error.context(format!("cannot follow `{}` in {place} (rebuild the project)", method.method().name))
        }
    }

    /// Queues one of several ways on.
    fn fork(&mut self, path: Path) {
        self.has_forked = true;
        self.pending.push_back(path);
    }
}
