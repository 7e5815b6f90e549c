//! What a method does, whatever its arguments. It is worked out once, by the same machine, and shared by all its calls.

mod fixpoint;
mod pooling;

use std::sync::Arc;

use anyhow::Result;
use nlgcheck_jvm::{Member, Name, ResolvedMethod, Signature};
use nlgcheck_model::{Edge, Exception, Exit, Flow, Op, Source, Sources};
use rustc_hash::FxHashMap;

pub use self::fixpoint::of;
use crate::knowledge::Downcast;
use crate::value::Id;
use crate::{Classes, Facts, Home, Host, Knowledge, Machine, Notes, Role, TooComplex, Type, Unknown, Value};

/// The default is that of a method which never comes back, and a recursive one starts from there.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Summary {
    /// If so, nothing else here is complete, and the method must be inlined.
    pub touches_tree: bool,
    /// Empty if it never returns.
    pub results: Vec<Value>,
    /// The classes that its own `throw`s, or its callees', let out.
    pub throws: Vec<Name>,
    /// Whether a library may throw.
    pub may_throw: bool,
    /// What its conditions depend on.
    pub steering: Sources,
    pub changes: Sources,
    /// The functional interfaces whose stored closures it may call.
    pub callbacks: Vec<Name>,
    /// By parameter.
    pub uses: Vec<(u8, Use)>,
    /// The facts that mention a parameter, and so differ from call to call.
    pub on_parameters: Facts,
    pub facts: Facts,
    pub has_facts: bool,
    /// For a static initializer: each field's value, or [`Value::Unset`] if that is not known.
    pub statics: Vec<(Name, Value)>,
    /// How many instructions it has, with all that it calls.
    pub size: usize,
}

/// What a method does with an argument that matters to an attribute's value.
#[derive(Clone, Debug, PartialEq)]
pub enum Use {
    Cast {
        to: Name,
        place: Name,
    },
    Kept {
        home: Home,
        class: Name,
    },
    /// The argument is the `Class` that this cast is to.
    AsClassOf(Downcast),
}

/// A summary in the making.
#[derive(Default)]
pub struct Draft {
    pub summary: Summary,
    /// Whether this run has called one of many recursive targets. Their results would never settle if kept apart.
    pub is_in_large_family: bool,
    /// The summaries so far of the methods that are not settled.
    unsettled: FxHashMap<Member, Arc<Summary>>,
    /// Those of them that this run has used.
    needed: Vec<(Member, ResolvedMethod)>,
}

struct NoHost;

impl Host for NoHost {}

impl Draft {
    pub fn callee(&mut self, classes: &Classes, member: &Member, method: &ResolvedMethod) -> Arc<Summary> {
        classes.summaries.get(member).unwrap_or_else(|| {
            crate::knowledge::add_new(&mut self.needed, (member.clone(), method.clone()));
            self.unsettled
                .get(member)
                .cloned()
                .unwrap_or_else(|| Arc::new(Summary { size: usize::MAX, ..Summary::default() }))
        })
    }

    /// Leaves the method's summary in `self.summary`.
    fn work_out(&mut self, classes: &Classes, method: &ResolvedMethod) -> Result<()> {
        let knowledge = Knowledge::default();
        for is_frugal in [false, true] {
            let mut notes = Notes { is_frugal, ..Notes::default() };
            (self.summary, self.is_in_large_family) = (Summary::default(), false);
            let mut machine = Machine::new(classes, &NoHost, &knowledge, &mut notes);
            machine.draft = Some(self);
            let arguments = parameters(&mut machine, method)?;
            match machine.run(method.clone(), arguments) {
                Ok(flow) => {
                    self.summary.complete(&flow, notes);
                    self.summary.pool_homes(method.method());
                    return Ok(());
                }
                Err(error) if error.is::<TooComplex>() => {}
                Err(error) => return Err(error),
            }
        }
        // Inlining it then fails too, and that is reported where it is called.
        self.summary = Summary { touches_tree: true, size: usize::MAX, ..Summary::default() };
        Ok(())
    }
}

fn parameters(machine: &mut Machine, method: &ResolvedMethod) -> Result<Vec<Value>> {
    let own = method.method();
    let receiver = (!own.flags.is_static()).then(|| Unknown::new(Type::raw(method.class.name.clone())));
    let declared = Signature::parse(&own.descriptor)?.parameters;
    let generic =
        own.signature.as_deref().and_then(nlgcheck_jvm::generics::MethodSignature::parse).map(|own| own.parameters);
    let generic = generic.filter(|generic| generic.len() == declared.len()).unwrap_or_default();
    let given = declared.iter().enumerate().map(|(index, java_type)| {
        let erased = Unknown::of(java_type);
        let of_type = generic.get(index).and_then(|own| Type::instantiate(own, &Vec::new()));
        Unknown { of_type: of_type.unwrap_or(erased.of_type.clone()), ..erased }
    });
    let parameter = |(unknown, index): (Unknown, u8)| {
        let unknown = unknown.depending_on(Source::Parameter(index).into()).at(Home::Parameter(index));
        machine.unknown(Unknown { role: Role::Parameter(index), ..unknown })
    };
    Ok(receiver.into_iter().chain(given).zip(0..=u8::MAX).map(parameter).collect())
}

impl Summary {
    /// Whether it calls itself, or a method that does.
    pub fn is_recursive(&self) -> bool {
        self.size == usize::MAX
    }

    /// `facts` only count at the end, when an action has used the summary.
    fn is_same_to_callers(&self, other: &Self) -> bool {
        let without_facts = |summary: &Self| Self { facts: Facts::default(), ..summary.clone() };
        without_facts(self) == without_facts(other)
    }

    fn complete(&mut self, flow: &Flow, notes: Notes) {
        for op in flow.0.node_indices() {
            match flow.0[op] {
                Op::Call => self.may_throw |= flow.successors(op, Edge::Thrown(Exception::Other)).next().is_none(),
                Op::Exit(Exit::Throw(Exception::Class(number))) => {
                    self.throws.push(notes.exceptions[usize::from(number)].clone())
                }
                Op::Exit(Exit::Throw(_)) => self.may_throw = true,
                _ => {}
            }
        }
        self.throws.sort();

        let is_parameter = |home: &Home| matches!(home, Home::Parameter(_));
        let has_parameter = |value: &Value| value.holds(&|own| own.home().is_some_and(|home| is_parameter(&home)));
        let (own, shared) = (&mut self.on_parameters, &mut self.facts);
        (own.aliases, shared.aliases) =
            notes.facts.aliases.into_iter().partition(|pair| is_parameter(&pair.0) || is_parameter(&pair.1));
        (own.downcasts, shared.downcasts) =
            notes.facts.downcasts.into_iter().partition(|cast| is_parameter(&cast.home));
        (own.stored, shared.stored) = notes
            .facts
            .stored
            .into_iter()
            .partition(|stored| is_parameter(&stored.home) || has_parameter(&stored.value));
        (shared.summaries, shared.overriding) = (notes.facts.summaries, notes.facts.overriding);
        self.has_facts = *shared != Facts::default();
    }

    /// For a recursive method whose results do not settle.
    fn give_up_results(&mut self, method: &ResolvedMethod) -> Result<()> {
        let result = Signature::parse(&method.method().descriptor)?.result;
        let unknown = result.map(|result| Unknown::of(&result).depending_on(self.steering.clone()));
        self.results = vec![unknown.map_or(Value::Unset, |unknown| Value::Unknown(Id::None, Arc::new(unknown)))];
        Ok(())
    }
}
