//! What to do with a call, and with its result.

pub(super) mod by_effects;
pub(super) mod closures;
mod containers;
pub(super) mod dispatch;
pub(super) mod following;
pub(super) mod functions;
pub(super) mod inlining;
pub(super) mod overrides;
pub(super) mod stored_calls;
pub(super) mod unseen;

use std::rc::Rc;
use std::sync::Arc;

use nlgcheck_jvm::{Call, JavaType, Name, ResolvedMethod};
use nlgcheck_model::{Constant, OpId};

use self::following::Decision;
use crate::classes::Instance;
use crate::knowledge::Stored;
use crate::library::{enums, objects};
use crate::machine::{Machine, Path};
use crate::value::Shape;
use crate::{Invocation, Outcome, Unknown, Value, library};

/// These use the native stack.
const MAX_NESTED_CALLS: usize = 500;

/// The calls that are under way with no instruction between them, as through a method reference.
#[derive(Default)]
pub struct Calls<'a> {
    depth: usize,
    /// How many targets the call at hand is one of, if it is one of several.
    targets: Option<usize>,
    /// The interfaces of the unknown functions that they let run.
    running: Vec<Name>,
    /// Whether the call at hand is of a stored closure.
    enters_stored: bool,
    /// The closures that are checked on a branch of their own, and where each branch starts.
    asides: Vec<(&'a Stored, OpId)>,
}

type Continuation = dyn Fn(&mut Machine, Path, Value);

/// What becomes of a call's result.
#[derive(Clone)]
pub enum Then {
    /// The bytecode goes on, with a result of this type.
    Push(Option<JavaType>),
    /// The model of a library call goes on.
    Run(Rc<Continuation>),
}

impl Then {
    pub fn run(continuation: impl Fn(&mut Machine, Path, Value) + 'static) -> Self {
        Self::Run(Rc::new(continuation))
    }

    /// The same, but the result first goes through `change`.
    pub(crate) fn after(self, change: impl Fn(&mut Machine, &mut Path, Value) -> Value + 'static) -> Self {
        Self::run(move |machine, mut path, result| {
            let result = change(machine, &mut path, result);
            machine.resume(path, &self, result)
        })
    }

    /// The result is a condition, and each way that it can go is sent on.
    pub(crate) fn on_flag(go_on: impl Fn(&mut Machine, Path, bool) + 'static) -> Self {
        Self::run(move |machine, path, flag| {
            machine.split_on_flag(&path, &flag).into_iter().for_each(|(way, holds)| go_on(machine, way, holds))
        })
    }

    /// Nothing follows.
    pub(crate) fn end() -> Self {
        Self::run(|_, _, _| ())
    }

    /// Drops the result, and goes on at an operation that exists already.
    pub(crate) fn link_to(op: OpId) -> Self {
        Self::run(move |machine, path, _| machine.out.link(path.tail, op))
    }
}

impl Machine<'_> {
    /// Hands a call's result on.
    pub fn resume(&mut self, mut path: Path, then: &Then, result: Value) {
        match then {
            Then::Run(continuation) => continuation(self, path, result),
            Then::Push(java_type) => {
                if let Some(java_type) = java_type {
                    let result = if result == Value::Unset { self.unknown(Unknown::of(java_type)) } else { result };
                    path.push_typed(result, java_type);
                }
                (path.next, path.held) = (path.next + 1, 0);
                self.pending.push_front(path);
            }
        }
    }

    pub fn resume_each(&mut self, ways: Vec<(Path, Value)>, then: &Then) {
        ways.into_iter().for_each(|(path, result)| self.resume(path, then, result));
    }

    pub(crate) fn invoke(&mut self, path: Path, call: &Arc<Call>, arguments: Vec<Value>, then: &Then) {
        if self.calls.depth >= MAX_NESTED_CALLS {
            self.give_up("its functions wrap each other too deeply");
        }
        if self.spend(1) {
            self.calls.depth += 1;
            self.find_and_call(path, Invocation { call, arguments: &arguments, then });
            self.calls.depth -= 1;
        }
    }

    fn find_and_call(&mut self, mut path: Path, invocation: Invocation) {
        let Invocation { call, arguments, .. } = invocation;
        arguments.iter().for_each(|argument| path.hold(argument));
        match invocation.receiver() {
            Some(Value::Constant(Constant::Null)) => return self.fail(&mut path),
            Some(receiver) if !objects::unboxes(call) => self.dereference(&mut path, receiver),
            _ => {}
        }
        if call.is_virtual && !(self.classes.framework.owns)(&call.method.owner) && !self.is_private(call) {
            return self.dispatch(path, invocation);
        }
        self.call_target(path, invocation, self.resolve(&call.method.owner, call))
    }

    /// Since Java 11, javac calls a private method as it does a virtual one, though nothing overrides it.
    fn is_private(&self, call: &Call) -> bool {
        self.resolve(&call.method.owner, call).is_some_and(|target| target.method().flags.is_private())
    }

    /// The classes of actions are read once and not kept, so the one being lifted is not looked up again.
    pub(crate) fn resolve(&self, class: &Name, call: &Call) -> Option<ResolvedMethod> {
        let own = &self.activations[0].method.class;
        if *class == own.name {
            self.classes.resolve_in(own, &call.method)
        } else {
            self.classes.resolve(class, &call.method)
        }
    }

    /// `target` is `None` for a method of the host's framework, of the JDK, or of a class that is absent.
    fn call_target(&mut self, mut path: Path, invocation: Invocation, target: Option<ResolvedMethod>) {
        let outcome = match &target {
            // javac writes these.
            Some(own) if own.class.flags.is_enum() => enums::call_generated(self, &mut path, invocation, &own.class),
            Some(own) if invocation.name() == "equals" && self.classes.is_generated(own) => {
                objects::equals(self, &mut path, invocation)
            }
            Some(_) => Outcome::NotModelled,
            None => self.host.call(self, &mut path, invocation),
        };
        match (outcome, target) {
            (Outcome::NotModelled, Some(method)) => self.call_method(path, invocation, method),
            (Outcome::NotModelled, None) => self.call_library(path, invocation),
            (outcome, _) => self.go_on(path, invocation.then, outcome),
        }
    }

    pub(crate) fn call_library(&mut self, mut path: Path, invocation: Invocation) {
        let outcome = library::call(self, &mut path, invocation);
        self.conclude(path, invocation, outcome)
    }

    /// Makes the `call` for each constant that argument `index` is tried as. Returns the path on which it is none of them.
    pub(crate) fn call_on_each(
        &mut self,
        path: &Path,
        invocation: Invocation,
        index: usize,
        call: fn(&mut Self, Path, Invocation),
    ) -> Option<Path> {
        for (way, constant) in self.split_into_constants(path, &invocation.arguments[index]) {
            let Some(constant) = constant else { return Some(way) };
            let arguments = &invocation.arguments_with(index, Value::Constant(constant));
            call(self, way, Invocation { arguments, ..invocation });
        }
        None
    }

    /// What no model has taken on is an unseen call.
    pub fn conclude(&mut self, path: Path, invocation: Invocation, outcome: Outcome) {
        match outcome {
            Outcome::NotModelled => self.call_unseen(path, invocation),
            modelled => self.go_on(path, invocation.then, modelled),
        }
    }

    pub(crate) fn go_on(&mut self, mut path: Path, then: &Then, outcome: Outcome) {
        match outcome {
            Outcome::Returns(result) => self.resume(path, then, result),
            Outcome::Forks(ways) => self.resume_each(ways, then),
            Outcome::Throws => self.fail(&mut path),
            Outcome::Done | Outcome::NotModelled => {}
        }
    }

    fn call_method(&mut self, mut path: Path, invocation: Invocation, method: ResolvedMethod) {
        let mut arguments = invocation.arguments.to_vec();
        self.declare_parameters(&mut path, invocation.call, &mut arguments);
        self.may_throw_if_expected(&mut path, "java/lang/StackOverflowError");
        let invocation = Invocation { arguments: &arguments, ..invocation };
        match self.decide(&path, invocation, &method) {
            decision @ (Decision::Inline | Decision::TryInlining) => {
                let is_generic = method.method().signature.is_some();
                let then = if is_generic { self.with_declared_result(invocation) } else { invocation.then.clone() };
                let next = self.activations.len();
                self.inline(path, method, arguments, &then);
                if matches!(decision, Decision::TryInlining) && next < self.activations.len() {
                    self.activations[next].nesting.within_try.get_or_insert(next);
                }
            }
            Decision::UseEffects(effects) => self.call_by_effects(path, invocation, &effects),
            Decision::Unseen => self.call_library(path, invocation),
        }
    }

    /// Inside a generic method, its variables are erased. At the call, the signature says what they stand for.
    pub(crate) fn with_declared_result(&self, invocation: Invocation) -> Then {
        let (then, instance) = (invocation.then.clone(), self.instance_of(invocation));
        // An own `<T> T get(String key, T fallback)` may hide an unchecked cast, and its code shows what it returns.
        let hides_cast = instance.as_ref().is_some_and(Instance::returns_type_of_argument)
            && self.classes.is_own_name(invocation.owner());
        let Some(declared) = instance.filter(|_| !hides_cast).and_then(|own| own.result()) else { return then };
        then.after(move |machine, _, result| {
            let is_object =
                matches!(result, Value::Unknown(..)) || matches!(result.shape(), Some(Shape::Object { .. }));
            let own = result.type_or_object();
            if is_object { result.with_type(machine.classes.as_declared(&own, &declared)) } else { result }
        })
    }

    /// An attribute's value that is passed as a `List<String>` must be one.
    fn declare_parameters(&mut self, path: &mut Path, call: &Call, arguments: &mut [Value]) {
        let is_checked = |value: &Value| {
            matches!(value, Value::Read(read) if !read.of_type.is_immutable())
                || matches!(value, Value::Foreign(own) if own.is_collection())
        };
        let first = usize::from(call.has_receiver);
        if arguments[first..].iter().any(is_checked)
            && let Some(instance) =
                self.classes.instance(call, &Vec::from_iter(arguments.iter().map(Value::static_type)))
        {
            for (index, argument) in arguments[first..].iter_mut().enumerate().filter(|entry| is_checked(entry.1)) {
                if let Some(declared) = instance.parameter(index) {
                    *argument = self.declare_as(path, argument, &declared);
                }
            }
        }
    }
}
