//! `Optional`. One whose content we do not know is split into a present and an absent one.

use anyhow::Result;

use super::objects::split_on_null;
use super::{done, parameter_class};
use crate::value::{Nullness, Shape};
use crate::{Invocation, Machine, Outcome, Path, Then, Value};

const OPTIONAL: &str = "java/util/Optional";

pub fn call(machine: &mut Machine, path: &mut Path, invocation: Invocation) -> Result<Outcome> {
    match (invocation.name(), invocation.arguments) {
        ("empty", []) => machine.optional(path, None).map(Outcome::Returns),
        ("of", [value]) => {
            let content = machine.forget(path, value)?;
            machine.optional(path, Some(content.not_null())).map(Outcome::Returns)
        }
        ("ofNullable", [value]) => done(machine.wrap(path.clone(), value, true, invocation.then)),
        (_, [optional, ..]) if optional.shape() == Some(&Shape::Optional) => {
            done(call_known(machine, path.clone(), invocation, optional))
        }
        (_, [optional, ..]) => {
            let content = machine.element_of(optional, OPTIONAL)?.not_null();
            for (mut outcome, is_present) in machine.either_way(path, optional.sources()).into_iter() {
                let known = machine.optional(&mut outcome, is_present.then(|| content.clone()))?;
                outcome.refine(optional.id(), &known);
                call_known(machine, outcome, invocation, &known)?;
            }
            Ok(Outcome::Done)
        }
        _ => Ok(Outcome::NotModelled),
    }
}
impl Machine<'_> {
    /// An `Optional` of `value`, which is empty for null. `expects_null` if the user has said that it may be.
    pub fn wrap(&mut self, mut path: Path, value: &Value, expects_null: bool, then: &Then) -> Result<()> {
        let value = self.forget(&mut path, value)?;
        let outcomes = match &value {
            Value::Unknown(_, unknown) if unknown.nullness == Nullness::Unlikely && !expects_null => {
                crate::Outcomes::surely(false, &path)
            }
            _ => split_on_null(self, &path, &value)?,
        };
        for (mut outcome, is_null) in outcomes.into_iter() {
            let optional = self.optional(&mut outcome, (!is_null).then(|| value.not_null()))?;
            self.resume(outcome, then, optional)?;
        }
        Ok(())
    }
}

fn call_known(machine: &mut Machine, mut path: Path, invocation: Invocation, optional: &Value) -> Result<()> {
    let (content, rest, then) = (optional.parts(), &invocation.arguments[1..], invocation.then.clone());
    let apply = |machine: &mut Machine, path, index: usize, then: &Then| {
        machine.apply(path, &rest[index], &parameter_class(invocation, index), content, then)
    };
    let result = match (invocation.name(), content.first(), rest) {
        ("isPresent", ..) => Value::bool(!content.is_empty()),
        ("isEmpty", ..) => Value::bool(content.is_empty()),
        ("get" | "orElse" | "orElseGet" | "orElseThrow", Some(value), _) | ("orElse", None, [value]) => value.clone(),
        ("or", Some(_), _) | ("map" | "flatMap" | "filter", None, _) => optional.clone(),
        ("ifPresent", None, _) => Value::Unset,
        ("stream", ..) => machine.items(&mut path, crate::Type::raw("java/util/stream/Stream"), content.to_vec())?,
        ("get" | "orElseThrow", None, []) => return machine.fail(&mut path),
        ("ifPresent" | "ifPresentOrElse" | "flatMap", Some(_), [_, ..]) | ("orElseGet" | "or", None, [_]) => {
            return apply(machine, path, 0, &then);
        }
        ("ifPresentOrElse", None, [_, _]) => return apply(machine, path, 1, &then),
        ("orElseThrow", None, [_]) => {
            return apply(machine, path, 0, &Then::run(|machine, mut path, thrown| machine.throw(&mut path, &thrown)));
        }
        ("map", Some(_), [_]) => {
            let wrap = Then::run(move |machine, path, result| machine.wrap(path, &result, false, &then));
            return apply(machine, path, 0, &wrap);
        }
        ("filter", Some(_), [_]) => {
            let optional = optional.clone();
            let keep_if = move |machine: &mut Machine, path: Path, holds: Value| {
                for (mut outcome, holds) in machine.split_on_flag(&path, &holds)?.into_iter() {
                    let kept = if holds { optional.clone() } else { machine.optional(&mut outcome, None)? };
                    machine.resume(outcome, &then, kept)?;
                }
                Ok(())
            };
            return apply(machine, path, 0, &Then::run(keep_if));
        }
        _ => return machine.call_unseen(path, invocation),
    };
    machine.resume(path, &then, result)
}
