//! How a framework gives meaning to its own calls and values.

use std::any::Any;
use std::fmt::Debug;
use std::sync::Arc;

use nlgcheck_jvm::{Call, JavaType, Member, ResolvedMethod};
use nlgcheck_model::Sources;

use crate::{Machine, Path, Then, Type, Value};

/// One of the host's values.
pub trait Foreign: Any + Debug + Send + Sync {
    fn same_as(&self, other: &dyn Foreign) -> bool;
    fn static_type(&self) -> Type;
    /// Whether it must be followed wherever it goes.
    fn reaches_tree(&self) -> bool;

    fn registers(&self) -> u64 {
        0
    }

    fn sources(&self) -> Sources {
        Sources::default()
    }

    /// For a collection that Java code can change: a number that its copies share.
    fn identity(&self) -> Option<u32> {
        None
    }

    /// Whether [`Host::next`] can go through it.
    fn is_collection(&self) -> bool {
        false
    }

    /// For a collection: a `List` of its items.
    fn as_list(&self) -> Value {
        Value::Unset
    }

    /// For a collection: the same, now that the code has declared the type of its items.
    fn with_type(&self, _of_type: Type) -> Option<Value> {
        None
    }
}

impl PartialEq for dyn Foreign {
    fn eq(&self, other: &Self) -> bool {
        self.same_as(other)
    }
}

/// A call that is about to be made. The receiver is the first argument.
#[derive(Clone, Copy)]
pub struct Invocation<'a> {
    pub call: &'a Arc<Call>,
    pub arguments: &'a [Value],
    pub then: &'a Then,
}

impl<'a> Invocation<'a> {
    pub fn name(&self) -> &'a str {
        &self.call.method.name
    }

    pub fn owner(&self) -> &'a str {
        &self.call.method.owner
    }

    pub fn receiver(&self) -> Option<&'a Value> {
        self.arguments.first().filter(|_| self.call.has_receiver)
    }

    /// Erased. `None` for `void`.
    pub fn result(&self) -> Option<&'a JavaType> {
        self.call.signature.result.as_ref()
    }

    /// Whether the declared result leaves room for more to be known.
    pub(crate) fn gives_object(&self) -> bool {
        self.result().is_some_and(|result| !Type::of(result).is_immutable())
    }

    /// The arguments, with `value` in place of the one at `index`.
    pub fn arguments_with(&self, index: usize, value: Value) -> Vec<Value> {
        [&self.arguments[..index], &[value], &self.arguments[index + 1..]].concat()
    }
}

/// What a model has made of a call.
pub enum Outcome {
    /// The path goes on with this result.
    Returns(Value),
    /// Each of these paths goes on with its result.
    Forks(Vec<(Path, Value)>),
    Throws,
    /// The model has sent on the paths that follow, if there are any.
    Done,
    NotModelled,
}

/// Every method has a default that suits a host without foreign values.
pub trait Host {
    /// Offered each call that runs no code of the project.
    fn call(&self, _machine: &mut Machine, _path: &mut Path, _invocation: Invocation) -> Outcome {
        Outcome::NotModelled
    }

    /// The value of a field that the project does not declare.
    fn field(&self, _machine: &mut Machine, _object: Option<&Value>, _field: &Member) -> Option<Value> {
        None
    }

    /// The type that the source gives in the casts to `class` of the code being lifted, which the bytecode has erased.
    fn type_of_cast(&self, _class: &str) -> Option<Type> {
        None
    }

    /// Whether to inline a method whatever its arguments.
    fn must_follow(&self, _method: &ResolvedMethod) -> bool {
        false
    }

    /// Starts to go through a foreign collection, and returns what to give to [`Self::next`].
    fn open(&self, _machine: &mut Machine, _path: &mut Path, collection: &Value) -> Value {
        collection.clone()
    }

    /// The ways on, each with the item that it has found, if there is one left.
    fn next(&self, _machine: &mut Machine, _path: &Path, _cursor: &Value) -> Vec<(Path, Option<Value>)> {
        Vec::new()
    }

    /// A foreign value is put away. Returns it in a form that other actions can use, or [`Value::Unset`] if it is lost.
    fn store(&self, _machine: &mut Machine, _path: &mut Path, value: &Value) -> Value {
        value.clone()
    }

    /// Makes the stored foreign values in `value` usable here. `taken_from` is the value that turned out to be it.
    fn fetch(&self, _machine: &mut Machine, _path: &mut Path, value: &Value, _taken_from: &Value) -> Value {
        value.clone()
    }

    /// A foreign value goes to `method`, whose code is absent.
    fn lose(&self, _machine: &mut Machine, _path: &mut Path, _value: &Value, _method: &Member) {}

    /// A foreign value that stands for this one and for all that a recursion can make of it.
    fn widen(&self, value: &Value) -> Value {
        value.clone()
    }

    /// The method that the run began with returns.
    fn finish(&self, machine: &mut Machine, path: Path, _result: &Value) {
        machine.out.exit(path.tail, nlgcheck_model::Exit::Return);
    }
}
