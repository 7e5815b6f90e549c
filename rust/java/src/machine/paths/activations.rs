//! The calls that have been inlined, and where in the user's code a path is.

use std::sync::Arc;

use nlgcheck_jvm::{Code, Instruction, ResolvedMethod};
use nlgcheck_model::{Access, CodePoint, Name, Op, OpId, Register, Site, SiteId};

use super::path::Learnt;
use crate::Value;
use crate::machine::{Machine, Path, Then};
use crate::names::{source_name, written_name};
use crate::value::Id;

/// One inlined call of a method.
pub struct Activation {
    pub method: ResolvedMethod,
    pub code: Arc<Code>,
    pub arguments: Vec<Value>,
    pub entry: OpId,
    /// The first is the call that made it; the rest are recursive calls.
    pub callers: Vec<(Path, Then)>,
    pub returns: Vec<Return>,
    pub nesting: Nesting,
    /// If it was only tried: the steps within it.
    pub steps: usize,
}

/// What the calls that led to an activation add up to.
#[derive(Clone, Copy, Default)]
pub struct Nesting {
    /// The registers that its callers still need.
    pub held: u64,
    pub depth: usize,
    /// The numbers of targets of the virtual calls that led to it, multiplied.
    pub targets: usize,
    /// How many of the calls that led to it are of stored closures.
    pub stored_calls: usize,
    /// The outermost of them that need not have been inlined.
    pub within_try: Option<usize>,
}

#[derive(Clone)]
pub struct Return {
    pub op: OpId,
    pub result: Value,
    pub learnt: Learnt,
}

impl Activation {
    /// Whether such a call would be recursion. With another closure it is only nested, and closures are finitely many.
    pub fn is_like(&self, method: &ResolvedMethod, arguments: &[Value]) -> bool {
        self.method == *method && self.arguments.iter().map(Value::lambda).eq(arguments.iter().map(Value::lambda))
    }

    /// Whether its callers can hold the value `id`.
    pub fn shares(&self, id: Id) -> bool {
        self.arguments.iter().any(|argument| argument.holds(&|own| own.id() == Some(id)))
    }
}

impl Machine<'_> {
    /// `path`, and then the paths that wait in the calls that led to it, innermost first.
    pub(crate) fn chain<'p>(&'p self, path: &'p Path) -> impl Iterator<Item = &'p Path> {
        std::iter::successors(Some(path), |path| self.at(path).callers.first().map(|caller| &caller.0))
    }

    /// The call that `path` is in.
    pub(crate) fn at(&self, path: &Path) -> &Activation {
        &self.activations[path.activation]
    }

    fn code_point(&self, path: &Path) -> CodePoint {
        let Activation { method, code, .. } = self.at(path);
        let (file, line) = (method.class.source_path.clone(), code.lines[path.next].into());
        CodePoint { file, line, method: method.method().name.clone(), instruction: path.next as u32 }
    }

    pub(crate) fn code(&self, path: &Path) -> Arc<Code> {
        self.at(path).code.clone()
    }

    /// The entry point whose source holds the code that `path` is in: its own, a lambda's, or an anonymous class's.
    pub(crate) fn entry_at(&self, path: &Path) -> Option<&str> {
        (self.classes.framework.entry_of)(&self.at(path).method.class.name)
    }

    /// Whether `path` is in code that the user wrote in an action, and not in a helper.
    pub fn is_in_action(&self, path: &Path) -> bool {
        path.activation == 0 || self.entry_at(path).is_some()
    }

    pub(crate) fn code_after(&self, path: &Path) -> &[Instruction] {
        self.at(path).code.instructions.get(path.next + 1..).unwrap_or_default()
    }

    pub fn is_in_loop(&self, path: &Path) -> bool {
        self.chain(path).any(|path| {
            let rest = &self.at(path).code.instructions[path.next..];
            rest.iter().flat_map(Instruction::jump_targets).any(|target| target <= path.next)
        })
    }

    pub fn site(&mut self, path: &Path, access: Access, position: Option<i32>, name: Option<Name>) -> SiteId {
        let (mut own, mut called) = (path, None);
        for outer in self.chain(path) {
            own = outer;
            if self.is_in_action(outer) {
                break;
            }
            called = Some(&self.at(outer).method);
        }
        let helper = called
            .map(|method| Box::new((written_name(&method.class.name, &method.method().name), self.code_point(path))));
        let written_in = self.other_action(own).map(source_name);
        let in_guard = self.out.notes.in_guard && written_in.is_none();
        let site = Site { access, position, name, in_guard, written_in, at: self.code_point(own), helper };
        SiteId::new(self.out.notes.sites.insert_full(site).0)
    }

    /// The site of the instruction at hand, with the name of its method if it is a call.
    pub fn call_site(&mut self, path: &Path) -> SiteId {
        let called = match &self.at(path).code.instructions[path.next] {
            Instruction::Invoke(call) => Some(written_name(&call.method.owner, &call.method.name)),
            _ => None,
        };
        self.site(path, Access::Call, None, called)
    }

    pub(crate) fn report_unanalysed(&mut self, path: &mut Path, reason: &str) {
        let site = self.call_site(path);
        self.out.emit(path, Op::Unanalysed { reason: reason.into(), site });
    }

    /// The action that the code at `path` was written in, if that is not the one being lifted.
    pub(crate) fn other_action(&self, path: &Path) -> Option<&str> {
        let lifted = &*self.activations[0].method.class.name;
        if path.activation == 0 { None } else { self.entry_at(path).filter(|entry| *entry != lifted) }
    }

    /// The first of `count` registers in a row that nothing uses. `count` is at most [`Register::COUNT`].
    pub fn fresh_registers(&mut self, path: &mut Path, count: u8) -> u8 {
        if path.state.registers().count_ones() + u32::from(count) > u32::from(Register::COUNT) / 2 {
            self.clear_dead_variables(path);
        }
        let in_use = self.at(path).nesting.held | path.held | path.state.registers();
        let Some(first) = (0..=Register::COUNT - count).find(|&first| in_use & Register::span(first, count) == 0)
        else {
            self.give_up("it holds too many attribute values at once");
            return 0;
        };
        let is_stale = |id: &Id| matches!(id, Id::Register(own) if (first..first + count).contains(own));
        path.state.learnt.loaded.retain(|entry| !is_stale(&entry.0));
        path.state.learnt.refined.retain(|entry| !is_stale(&entry.0));
        first
    }
}
