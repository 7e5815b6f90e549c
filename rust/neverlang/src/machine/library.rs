//! The parts of Java's library that carry attribute values, nodes or closures from one place to another.

use std::rc::Rc;

use anyhow::Result;
use nlgcheck_jvm::{Call, JavaType};
use nlgcheck_model::{Constant, Test};

use super::calls::Then;
use super::{Machine, Path, Value};
use crate::names::{source_name, wrapped_by, wrapper_of};

/// These only print, hash or compare what they are given.
const SINKS: [&str; 11] = [
    "print",
    "println",
    "printf",
    "append",
    "format",
    "formatted",
    "valueOf",
    "toString",
    "hashCode",
    "equals",
    "identityHashCode",
];
/// Methods of a map that leave it as it is.
const MAP_QUERIES: [&str; 7] = ["get", "getOrDefault", "containsKey", "containsValue", "isEmpty", "size", "forEach"];

/// `letter` is the primitive's type, where the value itself does not tell.
pub(super) fn boxed(value: Value, letter: Option<u8>) -> Value {
    match (value, letter) {
        (Value::Int(number), Some(b'Z')) => Value::constant(Constant::Bool(number != 0)),
        (Value::Int(number), Some(b'I')) => Value::constant(Constant::Int(number)),
        (Value::Int(_), None) => Value::anything(),
        (Value::Read(read), Some(letter)) if read.class.as_deref() == Some(wrapper_of(letter)) => Value::Read(read),
        (Value::Unset, _) => Value::Unset,
        (_, Some(letter)) | (Value::Primitive(letter), None) => Value::exact(wrapper_of(letter)),
        (value, None) => value,
    }
}

pub(super) fn unboxed(value: &Value, letter: u8) -> Value {
    match (value, value.as_constant(), letter) {
        (Value::Int(_) | Value::Selector(_), _, b'Z' | b'B' | b'C' | b'S' | b'I') => value.clone(),
        (_, Some(Constant::Bool(holds)), b'Z') => Value::Int((*holds).into()),
        (_, Some(Constant::Int(number)), b'I') => Value::Int(*number),
        (Value::Read(read), ..) if read.class.as_deref() == Some(wrapper_of(letter)) => value.clone(),
        _ => Value::Primitive(letter),
    }
}

impl Machine<'_> {
    /// Returns `None` for a call that we know nothing special about, else as [`Self::invoke`] does.
    pub(super) fn call_library(
        &mut self,
        path: &mut Path,
        call: &Call,
        arguments: &[Value],
        then: &Then,
    ) -> Result<Option<bool>> {
        let (owner, name) = (&*call.method.owner, &*call.method.name);
        if let Some((subject, test, explicit)) = self.as_test(call, arguments)? {
            let mut outcomes = self.split(path, &subject, test, explicit)?;
            if name == "nonNull" {
                outcomes.reverse();
            }
            return self.resume_as_boolean(outcomes, then).map(Some);
        }
        if let Some(outcomes) = self.enumerate_call(path, call, arguments)? {
            return self.resume_as_boolean(outcomes, then).map(Some);
        }
        let wrapped = owner.starts_with("java/lang/").then(|| wrapped_by(&source_name(owner))).flatten();
        let result = match (name, arguments, &call.signature.result) {
            ("valueOf", [value], _)
                if matches!((wrapped, &call.signature.parameters[..]), (Some(_), [JavaType::Primitive(_)])) =>
            {
                Some(boxed(value.clone(), wrapped.map(|wrapped| wrapped.0)))
            }
            (_, [value], Some(JavaType::Primitive(letter))) if wrapped.is_some() && name.ends_with("Value") => {
                self.may_meet_null(path)?;
                Some(unboxed(value, *letter))
            }
            ("requireNonNull", [value, ..], _) if owner == "java/util/Objects" => Some(value.clone()),
            ("getClass", [Value::Read(read)], _) => Some(Value::ClassOf(read.clone())),
            ("hashCode", [value], _) if owner == "java/lang/String" => self.string_selector(path, value),
            ("ofNullable", [value], _)
                if owner == "java/util/Optional" && (value.reaches_tree() || value.registers() != 0) =>
            {
                let outcomes = self.split(path, value, Test::Equals(Constant::Null), false)?;
                return self.resume_as_optional(outcomes, value, then).map(Some);
            }
            (_, [Value::Optional(content), rest @ ..], _) if call.has_receiver => {
                return self.call_optional(path, name, content.as_deref(), rest, then);
            }
            ("containsKey", [Value::Attributes(node), name], _) if name.as_string().is_some() => {
                return self.has_value(path, *node, name, then).map(Some);
            }
            (_, [Value::Attributes(_), rest @ ..], _)
                if MAP_QUERIES.contains(&name) && !rest.iter().any(Value::reaches_tree) =>
            {
                return self.call_unseen(path, call, then.clone()).map(Some);
            }
            _ if SINKS.contains(&name) => return self.call_unseen(path, call, then.clone()).map(Some),
            _ if owner.starts_with("java/util/") => return self.call_collection(path, call, arguments, then),
            _ => None,
        };
        result.map(|result| self.finish(path, then.clone(), result)).transpose()
    }

    /// The test that a boolean method makes, its subject, and whether it is an explicit test of the type.
    fn as_test(&self, call: &Call, arguments: &[Value]) -> Result<Option<(Value, Test, bool)>> {
        let instance_of = |class: &Value, subject: Value| match class.as_constant()? {
            Constant::Class(class) => Some((subject, Test::InstanceOf(class.clone()), true)),
            _ => None,
        };
        Ok(match (&*call.method.owner, &*call.method.name, arguments) {
            ("java/util/Arrays", ..) => None,
            (_, "equals", [left, right]) => self.equality(left, right)?.map(|(subject, test)| (subject, test, false)),
            ("java/util/Objects", "isNull" | "nonNull", [value]) => {
                Some((value.clone(), Test::Equals(Constant::Null), false))
            }
            ("java/lang/Class", "isInstance", [class, value]) => instance_of(class, value.clone()),
            ("java/lang/Class", "isAssignableFrom", [class, Value::ClassOf(read)]) => {
                instance_of(class, Value::Read(read.clone()))
            }
            _ => None,
        })
    }

    /// An `Optional` cannot hold null.
    pub(super) fn wrap_optional(&mut self, path: &mut Path, value: Value, then: Then) -> Result<bool> {
        let test = if matches!(value, Value::Read(_)) { Test::LiteralNull } else { Test::Equals(Constant::Null) };
        let outcomes = match value {
            // As everywhere, a computed value counts as non-null.
            Value::Object(nlgcheck_model::Value::Instance(_)) => [None, Some(path.clone())],
            _ => self.split(path, &value, test, false)?,
        };
        self.resume_as_optional(outcomes, &value, &then)
    }

    pub(super) fn resume_as_optional(
        &mut self,
        outcomes: [Option<Path>; 2],
        value: &Value,
        then: &Then,
    ) -> Result<bool> {
        for (outcome, content) in outcomes.into_iter().zip([None, Some(Rc::new(value.clone()))]) {
            outcome.map(|outcome| self.resume(outcome, then.clone(), Value::Optional(content))).transpose()?;
        }
        Ok(false)
    }

    fn call_optional(
        &mut self,
        path: &mut Path,
        name: &str,
        content: Option<&Value>,
        arguments: &[Value],
        then: &Then,
    ) -> Result<Option<bool>> {
        let (closure, then) = match (name, content, arguments) {
            ("ifPresent" | "ifPresentOrElse" | "flatMap", Some(_), [Value::Closure(closure), ..])
            | ("ifPresentOrElse", None, [_, Value::Closure(closure)])
            | ("orElseGet" | "or", None, [Value::Closure(closure)]) => (closure, then.clone()),
            ("map", Some(_), [Value::Closure(closure)]) => (closure, Then::Wrap(Box::new(then.clone()))),
            ("filter", Some(value), [Value::Closure(closure)]) => {
                (closure, Then::Filter(Rc::new(value.clone()), Box::new(then.clone())))
            }
            ("orElseThrow", None, [Value::Closure(closure)]) => (closure, Then::Throw),
            ("get" | "orElseThrow", None, _) => return self.finish(path, Then::Throw, Value::Unset).map(Some),
            _ => {
                let result = match (name, content, arguments) {
                    ("isPresent", ..) => Value::Int(content.is_some().into()),
                    ("isEmpty", ..) => Value::Int(content.is_none().into()),
                    ("get" | "orElse" | "orElseGet" | "orElseThrow", Some(value), _) | ("orElse", None, [value]) => {
                        value.clone()
                    }
                    ("ifPresent" | "map" | "flatMap" | "filter", None, _) => Value::Optional(None),
                    _ => return Ok(None),
                };
                return self.finish(path, then.clone(), result).map(Some);
            }
        };
        self.call_closure(path, closure, content.cloned().as_slice(), then).map(Some)
    }
}
