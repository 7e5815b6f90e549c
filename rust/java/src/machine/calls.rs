//! What to do with a call, and with its result.

use std::rc::Rc;
use std::sync::Arc;

use anyhow::{Result, ensure};
use nlgcheck_jvm::{Call, JavaType, Name, ResolvedMethod};
use nlgcheck_model::OpId;

use super::{Machine, Path, TooComplex};
use crate::summary::Summary;
use crate::{Invocation, Outcome, Unknown, Value, library};

/// A method whose whole call tree has at most this many instructions is inlined if anything is known of its arguments.
const SMALL_TREE: usize = 300;
/// In a summary, which other summaries build on.
const SMALL_TREE_IN_SUMMARY: usize = 60;
/// Getters and the like, which are always inlined.
const TINY: usize = 8;
/// A larger method is inlined for its casts, throws and choice of constant only this many calls below the action.
const MAX_OPTIONAL_DEPTH: usize = 4;
const MAX_OPTIONAL_LENGTH: usize = 600;
/// The same for a small one. Each closure that a helper runs takes two or three levels.
const MAX_SMALL_DEPTH: usize = 40;
/// Past this many steps, a run inlines only what it must.
const OPTIONAL_STEPS: usize = 20_000;
/// The same for recursive methods, of which there is always more to inline.
const OPTIONAL_STEPS_IN_RECURSION: usize = 1_000;
/// These use the native stack.
const MAX_NESTED_CALLS: usize = 500;

type Continuation = dyn Fn(&mut Machine, Path, Value) -> Result<()>;

/// What becomes of a call's result.
#[derive(Clone)]
pub enum Then {
    /// The bytecode goes on, with a result of this type.
    Push(Option<JavaType>),
    /// The model of a library call goes on.
    Run(Rc<Continuation>),
}

impl Then {
    pub fn run(continuation: impl Fn(&mut Machine, Path, Value) -> Result<()> + 'static) -> Self {
        Self::Run(Rc::new(continuation))
    }

    /// Drops the result, and goes on at an operation that exists already.
    pub(crate) fn link_to(op: OpId) -> Self {
        Self::run(move |machine, path, _| {
            machine.out.link(path.tail, op);
            Ok(())
        })
    }
}

impl Machine<'_> {
    /// Hands a call's result on.
    pub fn resume(&mut self, mut path: Path, then: &Then, result: Value) -> Result<()> {
        match then {
            Then::Run(continuation) => continuation(self, path, result),
            Then::Push(java_type) => {
                if let Some(java_type) = java_type {
                    let result = if result == Value::Unset { self.unknown(Unknown::of(java_type)) } else { result };
                    path.push_typed(result, java_type);
                }
                (path.next, path.held) = (path.next + 1, 0);
                self.pending.push_front(path);
                Ok(())
            }
        }
    }

    pub(crate) fn invoke(&mut self, path: Path, call: &Arc<Call>, arguments: Vec<Value>, then: &Then) -> Result<()> {
        ensure!(self.nested_calls < MAX_NESTED_CALLS, TooComplex("its functions wrap each other too deeply"));
        self.nested_calls += 1;
        self.find_and_call(path, call, arguments, then)?;
        self.nested_calls -= 1;
        Ok(())
    }

    fn find_and_call(&mut self, mut path: Path, call: &Arc<Call>, arguments: Vec<Value>, then: &Then) -> Result<()> {
        if !library::objects::boxes(call) && !library::objects::unboxes(call) {
            self.out.note_word(&path, &call.method.name);
        }
        arguments.iter().for_each(|argument| path.hold(argument));
        match arguments.first().filter(|_| call.has_receiver) {
            Some(receiver) if *receiver == Value::NULL => return self.fail(&mut path),
            Some(receiver) if !library::objects::unboxes(call) => self.dereference(&mut path, receiver)?,
            _ => {}
        }
        if call.is_virtual && !(self.classes.framework.owns)(&call.method.owner) && !self.is_private(call)? {
            return self.dispatch(path, call, arguments, then);
        }
        let target = self.resolve(&call.method.owner, call)?;
        self.call_target(path, call, target, arguments, then)
    }

    /// Since Java 11, javac calls a private method as it does a virtual one, though nothing overrides it.
    fn is_private(&self, call: &Call) -> Result<bool> {
        let target =
            if call.method.owner.starts_with("java/") { None } else { self.resolve(&call.method.owner, call)? };
        Ok(target.is_some_and(|target| target.method().flags.is_private()))
    }

    /// The classes of actions are read once and not kept, so the one being lifted is not looked up again.
    pub(super) fn resolve(&self, class: &Name, call: &Call) -> Result<Option<ResolvedMethod>> {
        let own = &self.activations[0].method.class;
        if *class != own.name {
            return self.classes.resolve(class, &call.method);
        }
        let found = self
            .classes
            .method(own, |method| method.name == call.method.name && method.descriptor == call.method.descriptor)?;
        let Some(found) = found.filter(|found| found.class.origin != nlgcheck_jvm::Origin::Jdk) else {
            return Ok(None);
        };
        Ok(found.code()?.map(|_| found))
    }

    /// `target` is `None` for a method of the host's framework, of the JDK, or of a class that is absent.
    pub(super) fn call_target(
        &mut self,
        mut path: Path,
        call: &Arc<Call>,
        target: Option<ResolvedMethod>,
        arguments: Vec<Value>,
        then: &Then,
    ) -> Result<()> {
        let invocation = Invocation { call, arguments: &arguments, then };
        let mut outcome = match &target {
            Some(method) => library::objects::call_generated(self, &mut path, invocation, method)?,
            None => self.host.call(self, &mut path, invocation)?,
        };
        if let Outcome::NotModelled = outcome {
            outcome = match target {
                Some(method) => return self.call_project(path, call, method, arguments, then),
                None => library::call(self, &mut path, invocation)?,
            };
        }
        self.conclude(path, invocation, outcome)
    }

    pub fn conclude(&mut self, path: Path, invocation: Invocation, outcome: Outcome) -> Result<()> {
        match outcome {
            Outcome::Returns(result) => self.resume(path, invocation.then, result),
            Outcome::Done => Ok(()),
            Outcome::NotModelled => self.call_unseen(path, invocation),
        }
    }

    fn call_project(
        &mut self,
        mut path: Path,
        call: &Arc<Call>,
        method: ResolvedMethod,
        mut arguments: Vec<Value>,
        then: &Then,
    ) -> Result<()> {
        self.declare_parameters(&mut path, call, &mut arguments)?;
        self.may_throw_if_expected(&mut path, "java/lang/StackOverflowError")?;
        let holds_attribute = |value: &Value| value.parts().iter().any(|part| part.registers() != 0);
        if arguments.iter().any(Value::reaches_tree)
            || arguments.iter().any(holds_attribute) && !self.has_fanned_out(&path)
            || self.host.must_follow(&method)
        {
            return self.inline(path, method, arguments, then);
        }
        if !self.classes.is_project(&method.class.origin)? {
            return self.call_unseen(path, Invocation { call, arguments: &arguments, then });
        }
        let is_recursive =
            self.activations.chain(&path).any(|outer| self.activations[outer.activation].is_like(&method, &arguments));
        let length = method.code()?.map_or(0, |code| code.instructions.len());
        let is_own_lambda =
            method.class.name == self.activations[0].method.class.name && method.method().name.starts_with("lambda$");
        let is_new = &*call.method.name == "<init>" && arguments[0].shape().is_some();
        let may_inline = !is_recursive
            && self.activations[path.activation].depth
                < if self.draft.is_some() { 2 * MAX_OPTIONAL_DEPTH } else { MAX_SMALL_DEPTH };
        if may_inline && self.steps < OPTIONAL_STEPS && (is_own_lambda || is_new && length <= MAX_OPTIONAL_LENGTH) {
            return self.inline(path, method, arguments, then);
        }
        let summary = self.summary_of(&method)?;
        if summary.touches_tree || self.has_active_callback(&summary)? {
            return match &mut self.draft {
                Some(draft) if !may_inline || summary.size > SMALL_TREE_IN_SUMMARY => {
                    draft.summary.touches_tree = true;
                    Ok(())
                }
                _ => self.inline(path, method, arguments, then),
            };
        }
        if may_inline && self.is_worth_inlining(&path, call, (&method, length), &summary, &arguments) {
            return self.inline(path, method, arguments, then);
        }
        self.call_summarised(path, call, &method, &summary, &arguments, then)
    }

    fn is_worth_inlining(
        &self,
        path: &Path,
        call: &Call,
        (method, length): (&ResolvedMethod, usize),
        summary: &Summary,
        arguments: &[Value],
    ) -> bool {
        // A tree of closures or objects would be unfolded in every order.
        if self.has_fanned_out(path) && (!summary.callbacks.is_empty() || summary.size > SMALL_TREE) {
            return false;
        }
        let most_steps = if summary.is_recursive() { OPTIONAL_STEPS_IN_RECURSION } else { OPTIONAL_STEPS };
        if self.out.notes.is_frugal || self.steps >= most_steps {
            return summary.size <= TINY;
        }
        let is_known = |value: &Value| !matches!(value, Value::Unknown(..));
        let is_flag = |value: &Value| value.static_type().is_some_and(|own| own.is("java/lang/Boolean"));
        if summary.size <= TINY || !arguments.iter().any(|value| is_known(value) || is_flag(value)) {
            // What a generic method returns is known best from what it was given.
            let is_generic =
                matches!(call.signature.result, Some(JavaType::Reference(_))) && method.method().signature.is_some();
            return summary.size <= if is_generic && self.draft.is_none() { SMALL_TREE_IN_SUMMARY } else { TINY };
        }
        if self.draft.is_some() {
            return summary.size <= SMALL_TREE_IN_SUMMARY;
        }
        // A number that comes out hides no missing write, and fails no cast.
        let gives_number = matches!(call.signature.result, Some(JavaType::Primitive(letter)) if letter != b'Z');
        let can_matter = !summary.uses.is_empty()
            || !summary.throws.is_empty()
            || !summary.callbacks.is_empty()
            || !gives_number && call.signature.result.is_some();
        summary.size <= SMALL_TREE
            || can_matter
                && length <= MAX_OPTIONAL_LENGTH
                && self.activations[path.activation].depth < MAX_OPTIONAL_DEPTH
    }

    /// An attribute's value that is passed as a `List<String>` must be one.
    fn declare_parameters(&mut self, path: &mut Path, call: &Call, arguments: &mut [Value]) -> Result<()> {
        let is_checked = |value: &Value| {
            matches!(value, Value::Read(read) if !read.of_type.is_immutable())
                || matches!(value, Value::Foreign(own) if own.is_collection())
        };
        let first = usize::from(call.has_receiver);
        if arguments[first..].iter().any(is_checked)
            && let Some(instance) =
                self.classes.instance(call, &Vec::from_iter(arguments.iter().map(Value::static_type)))?
        {
            for (index, argument) in arguments[first..].iter_mut().enumerate().filter(|entry| is_checked(entry.1)) {
                if let Some(declared) = instance.parameter(index) {
                    *argument = self.declare_as(path, argument, &declared)?;
                }
            }
        }
        Ok(())
    }
}
