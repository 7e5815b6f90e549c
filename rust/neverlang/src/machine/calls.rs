//! What to do with a call, and with its result.

use std::cell::Cell;
use std::rc::Rc;

use anyhow::Result;
use nlgcheck_jvm::{Call, JavaType};
use nlgcheck_model::{self as model, Constant, Exception, OpId, Test};

use super::library::{boxed, unboxed};
use super::output::written_name;
use super::values::{Closure, Node};
use super::{Machine, Path, Subject, Term, Value};
use crate::names::source_name;
use crate::runtime;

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
