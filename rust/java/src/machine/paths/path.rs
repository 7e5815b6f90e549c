//! One way through the code, and what it knows.

use std::sync::Arc;

use nlgcheck_jvm::{JavaType, Name};
use nlgcheck_model::{Edge, OpId, Sources};

use crate::Value;
use crate::value::{Compound, Id, sources_of};

/// Where the next operation is attached.
pub type Tail = (OpId, Edge);

#[derive(Clone)]
pub struct Path {
    pub(crate) activation: usize,
    /// The instruction that it is at.
    pub(crate) next: usize,
    pub(crate) state: State,
    pub tail: Tail,
    /// Registers that the model of a library call needs until it returns.
    pub(crate) held: u64,
    /// Whether it has left its method's code, variables and handlers behind, to check a closure on a branch of its own.
    pub(crate) is_aside: bool,
}

#[derive(Clone, Default)]
pub struct State {
    pub locals: Vec<Value>,
    pub stack: Vec<Value>,
    pub learnt: Learnt,
}

/// The part of a state that goes into a call and comes back from it.
#[derive(Clone, Default)]
pub struct Learnt {
    /// What has become of values that a caller holds too.
    pub refined: Vec<(Id, Value)>,
    /// The nodes that were loaded from fields which never change, by object and field, and the host's notes.
    pub loaded: Vec<(Id, Name, Value)>,
    /// Stored closures that no action calls. They are tried when the action ends.
    pub untried: Vec<Value>,
    /// The attributes that constants stand for on this path. It does not keep paths apart.
    pub behind_constants: Sources,
}

impl Learnt {
    pub fn values(&self) -> impl Iterator<Item = &Value> {
        let refined = self.refined.iter().map(|entry| &entry.1);
        refined.chain(self.loaded.iter().map(|entry| &entry.2)).chain(&self.untried)
    }
}

impl State {
    pub fn variables(&self) -> impl Iterator<Item = &Value> {
        self.locals.iter().chain(&self.stack)
    }

    pub fn set_variable(&mut self, index: usize, value: Value) {
        *self.locals.iter_mut().chain(&mut self.stack).nth(index).unwrap_or(&mut Value::Unset) = value;
    }

    pub fn has(&self, id: Id) -> bool {
        self.variables().any(|value| value.holds(&|own| own.id() == Some(id)))
    }

    pub fn registers(&self) -> u64 {
        self.variables().chain(self.learnt.values()).fold(0, |registers, value| registers | value.registers())
    }
}

impl Path {
    /// The same path, going on from another operation.
    pub fn from(&self, op: OpId, edge: Edge) -> Self {
        Self { tail: (op, edge), ..self.clone() }
    }

    /// What a result depends on that is computed from `operands`.
    pub(crate) fn sources_of(&self, operands: &[Value]) -> Sources {
        let (own, has_constant) = (sources_of(operands), operands.iter().any(|own| own.as_constant().is_some()));
        if has_constant { own.union(&self.state.learnt.behind_constants) } else { own }
    }

    /// Keeps the registers of `value` from being reused, until the call at hand returns.
    pub fn hold(&mut self, value: &Value) {
        self.held |= value.registers();
    }

    pub fn hold_registers(&mut self, registers: u64) {
        self.held |= registers;
    }

    /// Moves the path out, for a model that sends it on by itself.
    pub fn take(&mut self) -> Self {
        Self { state: std::mem::take(&mut self.state), ..*self }
    }

    /// Keeps a value for the host, for the rest of the path.
    pub fn note(&mut self, name: Name, value: Value) {
        self.state.learnt.loaded.push((Id::None, name, value));
    }

    pub fn noted(&self, name: &str) -> Option<&Value> {
        self.state.learnt.loaded.iter().find(|entry| entry.0 == Id::None && *entry.1 == *name).map(|entry| &entry.2)
    }

    pub fn unnote(&mut self, prefix: &str) {
        self.state.learnt.loaded.retain(|entry| entry.0 != Id::None || !entry.1.starts_with(prefix));
    }

    /// Replaces every copy of the value `id`, also in the callers.
    pub(crate) fn refine(&mut self, id: Option<Id>, new: &Value) {
        let Some(id) = id else { return };
        let State { locals, stack, learnt } = &mut self.state;
        let refined = learnt.refined.iter_mut().map(|entry| &mut entry.1);
        let learnt_values = refined.chain(learnt.loaded.iter_mut().map(|entry| &mut entry.2));
        locals.iter_mut().chain(stack).chain(learnt_values).for_each(|value| value.replace(id, new));
        if self.activation != 0 && learnt.refined.iter().all(|entry| entry.0 != id) {
            learnt.refined.push((id, new.clone()));
        }
    }

    /// Changes what is known of the compound `value`, in every copy.
    pub(crate) fn update(&mut self, value: &Value, change: impl FnOnce(&mut Compound)) {
        let Value::Compound(id, mut compound) = value.clone() else { return };
        change(Arc::make_mut(&mut compound));
        self.refine(Some(id), &Value::Compound(id, compound));
    }

    /// The walk has checked that the stack holds the operands of the instruction at hand.
    pub(crate) fn pop(&mut self) -> Value {
        self.state.stack.pop().unwrap_or(Value::Unset)
    }

    pub(crate) fn pop_slots(&mut self, slots: usize) -> Vec<Value> {
        self.state.stack.split_off(self.state.stack.len() - slots)
    }

    /// Pops one value that takes this many slots.
    pub(crate) fn pop_sized(&mut self, slots: usize) -> Value {
        self.state.stack.drain(self.state.stack.len() - slots..).next().unwrap_or(Value::Unset)
    }

    pub(crate) fn push(&mut self, value: Value) {
        self.state.stack.push(value);
    }

    pub(crate) fn push_typed(&mut self, value: Value, java_type: &JavaType) {
        self.push(value);
        if java_type.slots() == 2 {
            self.push(Value::Unset);
        }
    }
}
