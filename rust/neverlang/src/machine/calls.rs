//! Calls and returns. A helper that gets hold of the tree is inlined; a recursive call becomes a loop.

use std::cell::Cell;
use std::rc::Rc;
use std::sync::Arc;

use anyhow::{Context, Result, ensure};
use nlgcheck_jvm::{Call, Class, JavaType, Method, Origin, ResolvedMethod};
use nlgcheck_model::{self as model, Constant, Edge, Exception, Exit, Op, OpId, Test, Timing};

use super::library::{boxed, unboxed};
use super::output::written_name;
use super::values::{Closure, Node};
use super::{Activation, Machine, Path, State, Subject, Term, TooComplex, Value};
use crate::names::{internal_name, source_name};
use crate::runtime;

const MAX_CALL_DEPTH: usize = 64;
/// How often a recursive helper is inlined with exact numbers before they are forgotten.
const EXACT_RECURSIONS: usize = 4;

/// What becomes of a call's result.
#[derive(Clone)]
pub(super) enum Then {
    Push(Option<JavaType>),
    /// As `Optional.map` does.
    Wrap(Box<Then>),
    /// As `Optional.filter` does with this content.
    Filter(Rc<Value>, Box<Then>),
    /// An exception follows.
    Throw,
    /// As `forEach` does: drops it, and calls the closure on the next of these.
    Each(Rc<Closure>, Vec<Value>, Box<Then>),
    /// It goes to unseen code, which may run the closure again from this operation.
    Repeat(OpId),
}

impl Machine<'_> {
    /// Returns whether `path` goes on by itself, with the call done.
    pub(super) fn invoke(&mut self, path: &mut Path, call: &Call, arguments: Vec<Value>, then: Then) -> Result<bool> {
        let member = &call.method;
        self.note_word(path, &member.name);
        if let Some(Value::Closure(closure)) = arguments.first().filter(|_| call.has_receiver)
            && closure.method == member.name
        {
            return self.call_closure(path, closure, &arguments[1..], then);
        }
        if matches!(self.subject, Subject::Action { .. })
            && let Some(done) = self.call_api(path, call, &arguments, &then)?
        {
            return Ok(done);
        }
        if &*member.name == "ordinal"
            && let [subject] = &arguments[..]
            && let Some(ordinal) = self.ordinal_selector(subject, &member.owner)?
        {
            return self.finish(path, then, ordinal);
        }
        if member.owner.starts_with("java/")
            && let Some(done) = self.call_library(path, call, &arguments, &then)?
        {
            return Ok(done);
        }

        for argument in &arguments {
            self.share(path, argument.clone());
        }
        let is_declaration = matches!(self.subject, Subject::Declarations);
        let is_predicate =
            call.signature.result == Some(JavaType::Primitive(b'Z')) || member.name.starts_with("lambda$");
        let tests_attribute = is_predicate && arguments.iter().any(|value| value.registers() != 0)
            || !is_declaration && self.is_assertion(call, &arguments)?;
        let is_own_static =
            is_declaration && !call.has_receiver && member.owner == self.activations[0].method.class.name;
        if (tests_attribute || is_own_static || arguments.iter().any(Value::reaches_tree))
            && let Some(method) = self.resolve(call, &arguments)?
        {
            return self.inline(path, method, arguments, then).map(|()| false);
        }
        let on_unit = call.has_receiver && matches!(arguments[0], Value::Unit | Value::Term(_));
        if is_declaration && (on_unit || is_own_static || runtime::is_runtime(&member.owner)) {
            let term = self.declare(call, arguments);
            return self.finish(path, then, term);
        }
        let name = written_name(&member.owner, &member.name);
        for argument in arguments.iter().filter(|argument| argument.reaches_tree()) {
            let reason = format!(
                "is passed to `{}.{name}`, whose code cannot be followed",
                model::simple_name(&source_name(&member.owner))
            );
            self.escape(path, argument, &reason, Some(&name))?;
        }
        let never_returns = !is_declaration && self.never_returns(call, &arguments, 0)?;
        self.call_unseen(path, call, if never_returns { Then::Throw } else { then })
    }

    pub(super) fn call_unseen(&mut self, path: &mut Path, call: &Call, then: Then) -> Result<bool> {
        self.may_throw(path)?;
        self.finish(path, then, call.signature.result.as_ref().map_or(Value::Unset, Value::of_type))
    }

    fn declare(&mut self, call: &Call, mut arguments: Vec<Value>) -> Value {
        fn mark(value: &Value) {
            if let Value::Term(term) = value {
                term.is_argument.set(true);
            }
            value.parts().iter().for_each(mark);
        }
        if &*call.method.name == "<init>" {
            return Value::Unset;
        }
        arguments.retain(|argument| *argument != Value::Unit);
        arguments.iter().for_each(mark);
        let term = Rc::new(Term { name: call.method.name.clone(), arguments, is_argument: Cell::new(false) });
        self.terms.push(term.clone());
        Value::Term(term)
    }

    pub(super) fn call_closure(
        &mut self,
        path: &mut Path,
        closure: &Closure,
        given: &[Value],
        then: Then,
    ) -> Result<bool> {
        let target = &closure.target;
        let owner = JavaType::Reference(target.method.owner.clone());
        let is_constructor = &*target.method.name == "<init>";
        let created = is_constructor.then(|| Value::Object(model::Value::Exact(source_name(&target.method.owner))));
        let mut values = created.iter().chain(&closure.captured).chain(given);
        let mut arguments = Vec::new();
        for parameter in target.has_receiver.then_some(&owner).into_iter().chain(&target.signature.parameters) {
            let value = values.next().cloned().unwrap_or_else(|| Value::of_type(parameter));
            arguments.push(match parameter {
                JavaType::Reference(class) => self.cast(path, boxed(value, None), class)?,
                JavaType::Primitive(letter) => unboxed(&value, *letter),
            });
        }
        if let Some(created) = created {
            for argument in &arguments {
                self.escape(path, argument, "is passed to a constructor reference", None)?;
            }
            self.may_throw(path)?;
            return self.finish(path, then, created);
        }
        self.invoke(path, target, arguments, then)
    }

    /// The code that a call runs, if only one method can be meant and it is the user's.
    fn resolve(&self, call: &Call, arguments: &[Value]) -> Result<Option<ResolvedMethod>> {
        let Some((found, overridable)) = self.find_method(call, arguments)? else { return Ok(None) };
        let is_certain = !self.is_overridden(overridable, &found)?;
        Ok((is_certain && found.class.code(found.method())?.is_some()).then_some(found))
    }

    pub(super) fn is_overridden(&self, below: Option<Arc<Class>>, found: &ResolvedMethod) -> Result<bool> {
        let Some(class) = below else { return Ok(false) };
        Ok(class.flags.is_interface() || self.classes.is_overridden(&class, found.method())?)
    }

    /// The user's method that a call names, and the class whose subclasses may override it, if any can.
    pub(super) fn find_method(
        &self,
        call: &Call,
        arguments: &[Value],
    ) -> Result<Option<(ResolvedMethod, Option<Arc<Class>>)>> {
        let is_called =
            |method: &Method| method.name == call.method.name && method.descriptor == call.method.descriptor;
        let receiver = arguments.first().filter(|_| call.is_virtual).map(Value::as_stored);
        let (class, is_exact) = match (&receiver, arguments.first()) {
            (Some(_), Some(Value::Unit)) => (self.activations[0].method.class.name.clone(), true),
            (Some(model::Value::Exact(class)), _) => (internal_name(class), true),
            _ => (call.method.owner.clone(), !call.is_virtual),
        };
        let own = &self.activations[0].method.class;
        let Some(class) = (if class == own.name { Some(own.clone()) } else { self.classes.class(&class)? }) else {
            return Ok(None);
        };
        let Some(found) = self.classes.method(&class, is_called)?.filter(|found| found.class.origin != Origin::Jdk)
        else {
            return Ok(None);
        };
        let flags = found.method().flags;
        let is_certain = is_exact || flags.is_final() || flags.is_private() || class.flags.is_final();
        Ok(Some((found, (!is_certain).then_some(class))))
    }

    fn inline(&mut self, path: &mut Path, method: ResolvedMethod, mut arguments: Vec<Value>, then: Then) -> Result<()> {
        let outer: Vec<_> = self
            .call_chain(path)
            .map(|path| path.activation)
            .filter(|&outer| self.activations[outer].method == method)
            .collect();
        if outer.len() >= EXACT_RECURSIONS {
            for argument in
                arguments.iter_mut().filter(|argument| !argument.reaches_tree() && argument.as_string().is_none())
            {
                *argument = without_registers(argument, true);
            }
        }
        let Some(&same) = outer.iter().find(|&&outer| self.activations[outer].arguments == arguments) else {
            let entry = self.emit(path, Op::Branch);
            return self.activate(method, arguments, Some((path.clone(), then, entry)));
        };
        // The loop will reuse this frame's registers.
        self.clear_dead_variables(path);
        let (held, before) = (self.activations[same].held, path.state.uncast_registers());
        for value in
            path.state.locals.iter_mut().chain(&mut path.state.stack).filter(|value| value.registers() & !held != 0)
        {
            ensure!(!value.reaches_tree(), TooComplex("a recursive helper keeps a closure over an attribute"));
            *value = without_registers(value, false);
        }
        self.note_lost_values(path, before);
        self.has_forked = true;
        self.link(path.tail, self.activations[same].entry);
        self.activations[same].callers.push((path.clone(), then.clone()));
        for (returning, result) in self.activations[same].returns.clone() {
            self.resume_caller(path, &then, &returning, result)?;
        }
        Ok(())
    }

    pub(super) fn activate(
        &mut self,
        method: ResolvedMethod,
        arguments: Vec<Value>,
        caller: Option<(Path, Then, OpId)>,
    ) -> Result<()> {
        let code = method.class.code(method.method())?.with_context(|| method.class.damaged_method(method.method()))?;
        let signature = nlgcheck_jvm::Signature::parse(&method.method().descriptor)?;
        let receivers = arguments.len().saturating_sub(signature.parameters.len());
        let sizes = std::iter::repeat_n(1, receivers).chain(signature.parameters.iter().map(JavaType::slots));
        let mut locals: Vec<_> = arguments
            .iter()
            .zip(sizes)
            .flat_map(|(value, slots)| [value.clone(), Value::Unset].into_iter().take(slots))
            .collect();
        locals.resize(code.locals, Value::Unset);

        let mut path = Path {
            activation: self.activations.len(),
            next: 0,
            state: State { locals, ..State::default() },
            tail: (self.flow.entry(), Edge::Next),
            timing: Timing::Direct,
            escaped_at: None,
        };
        let mut activation = Activation {
            method,
            code,
            arguments,
            entry: path.tail.0,
            callers: Vec::new(),
            returns: Vec::new(),
            held: 0,
            depth: 0,
            layout: None,
        };
        if let Some((caller, then, entry)) = caller {
            let outer = &self.activations[caller.activation];
            ensure!(outer.depth < MAX_CALL_DEPTH, TooComplex("its helpers nest too deeply"));
            activation.held = activation
                .arguments
                .iter()
                .fold(outer.held | caller.state.registers(), |held, value| held | value.registers());
            (activation.depth, activation.entry) = (outer.depth + 1, entry);
            (path.tail, path.timing, path.escaped_at) = (caller.tail, caller.timing, caller.escaped_at);
            path.state.escaped = caller.state.escaped.clone();
            activation.callers.push((caller, then));
        }
        self.activations.push(activation);
        self.pending.push_back(path);
        Ok(())
    }

    pub(super) fn return_from(&mut self, mut path: Path, result: Value) -> Result<()> {
        if path.activation == 0 {
            return self.leave(path, &result);
        }
        // Recursive callers that turn up later are resumed from here too.
        self.emit(&mut path, Op::Branch);
        let activation = &mut self.activations[path.activation];
        let result = match (result, activation.method.method().descriptor.bytes().last()) {
            (Value::Primitive(_), Some(b'Z')) => Value::Primitive(b'Z'),
            (result, _) => result,
        };
        activation.returns.push((path.clone(), result.clone()));
        for (caller, then) in activation.callers.clone() {
            self.resume_caller(&caller, &then, &path, result.clone())?;
        }
        Ok(())
    }

    fn resume_caller(&mut self, caller: &Path, then: &Then, returning: &Path, mut result: Value) -> Result<()> {
        let mut path = Path { tail: returning.tail, ..caller.clone() };
        path.state.escaped = returning.state.escaped.clone();
        // A closure's primitive result is boxed on its way out.
        let descriptor = &self.activations[returning.activation].method.method().descriptor;
        if !matches!(then, Then::Push(Some(JavaType::Primitive(_)) | None))
            && !descriptor.ends_with(';')
            && !descriptor.contains(")[")
        {
            result = boxed(result, descriptor.bytes().last());
        }
        self.resume(path, then.clone(), result)
    }

    fn leave(&mut self, mut path: Path, result: &Value) -> Result<()> {
        self.run_escaped_closures(&mut path)?;
        let outcomes = match (self.subject, result) {
            (Subject::Action { is_guard: true, .. }, Value::Int(0)) => [None, Some(path)],
            (Subject::Action { is_guard: true, .. }, Value::Read(_)) => {
                self.split(&path, result, Test::Equals(Constant::Bool(true)), false)?
            }
            (Subject::Action { is_guard: true, .. }, Value::Primitive(_)) => self.either_way(&path).map(Some),
            _ => [Some(path), None],
        };
        for (outcome, exit) in outcomes.into_iter().zip([Exit::Return, Exit::Reject]) {
            outcome.into_iter().for_each(|outcome| self.exit(outcome.tail, exit));
        }
        Ok(())
    }

    /// Like [`Self::finish`], for a path other than the one being walked.
    pub(super) fn resume(&mut self, mut path: Path, then: Then, result: Value) -> Result<()> {
        if self.finish(&mut path, then, result)? {
            self.pending.push_back(path);
        }
        Ok(())
    }

    /// Hands a call's result on. Returns whether `path` goes on by itself.
    pub(super) fn finish(&mut self, path: &mut Path, then: Then, result: Value) -> Result<bool> {
        match then {
            Then::Push(None) => {}
            Then::Push(Some(java_type @ JavaType::Reference(_))) => path.push_typed(boxed(result, None), &java_type),
            Then::Push(Some(java_type @ JavaType::Primitive(letter))) => {
                path.push_typed(unboxed(&result, letter), &java_type)
            }
            Then::Wrap(then) => return self.wrap_optional(path, boxed(result, None), *then),
            Then::Filter(content, then) => {
                let outcomes =
                    self.split(path, &boxed(result, Some(b'Z')), Test::Equals(Constant::Bool(false)), false)?;
                return self.resume_as_optional(outcomes, &content, &then);
            }
            Then::Throw => return self.throw(path, &Value::Thrown(Exception::Other)).map(|()| false),
            Then::Each(closure, mut items, then) => {
                let Some(item) = items.pop() else { return self.finish(path, *then, Value::Unset) };
                return self.call_closure(path, &closure, &[item], Then::Each(closure.clone(), items, then));
            }
            Then::Repeat(start) => {
                if result != Value::Node(Node::Stored) {
                    self.escape(path, &result, "is returned from a closure", None)?;
                }
                self.link(path.tail, start);
                return Ok(false);
            }
        }
        path.next += 1;
        Ok(true)
    }
}

/// What is left of a value once we forget where it came from, and with `forget_constants` which one it is.
fn without_registers(value: &Value, forget_constants: bool) -> Value {
    match value {
        Value::Int(_) if forget_constants => Value::Primitive(b'I'),
        Value::Selector(_) => Value::Primitive(b'I'),
        Value::Unset | Value::Int(_) | Value::Primitive(_) => value.clone(),
        _ => Value::Object(value.as_stored()),
    }
}
