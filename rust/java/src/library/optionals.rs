//! `Optional`. One whose content we do not know is split into a present and an absent one.

use super::iteration::STREAM;
use super::objects::split_on_null;
use super::parameter_class;
use crate::value::{Nullness, Shape};
use crate::{Invocation, Machine, Outcome, Outcomes, Path, Then, Type, Value};

const OPTIONAL: &str = "java/util/Optional";

pub fn call(machine: &mut Machine, path: &mut Path, invocation: Invocation) -> Outcome {
    match (invocation.name(), invocation.arguments) {
        ("empty", []) => Outcome::Returns(machine.optional(path, None)),
        ("of", [value]) => {
            let content = machine.forget(path, value);
            Outcome::Returns(machine.optional(path, Some(content.not_null())))
        }
        ("ofNullable", [value]) => Outcome::Forks(machine.wrap(path, value, true)),
        (_, [optional, ..]) if optional.shape() == Some(&Shape::Optional) => {
            call_known(machine, path, invocation, optional)
        }
        (_, [optional, ..]) => {
            let content = machine.element_of(optional, OPTIONAL).not_null();
            let outcomes = machine.either_way(path, optional.sources());
            for (mut outcome, known) in machine.optionals(outcomes, &content) {
                outcome.refine(optional.id(), &known);
                let result = call_known(machine, &mut outcome, invocation, &known);
                machine.conclude(outcome, invocation, result);
            }
            Outcome::Done
        }
        _ => Outcome::NotModelled,
    }
}

impl Machine<'_> {
    /// An `Optional` of `value`, which is empty for null. `expects_null` if the user has said that it may be.
    pub fn wrap(&mut self, path: &mut Path, value: &Value, expects_null: bool) -> Vec<(Path, Value)> {
        let value = self.forget(path, value);
        let is_taken_as_present =
            matches!(&value, Value::Unknown(_, own) if own.nullness == Nullness::Unlikely) && !expects_null;
        let outcomes =
            if is_taken_as_present { Outcomes::surely(false, path) } else { split_on_null(self, path, &value) };
        self.optionals(outcomes.negated_if(true), &value.not_null())
    }

    /// An `Optional` with `content` where the condition holds, and an empty one where it fails.
    fn optionals(&mut self, outcomes: Outcomes, content: &Value) -> Vec<(Path, Value)> {
        let with_optional = |(mut path, is_present): (Path, bool)| {
            let optional = self.optional(&mut path, is_present.then(|| content.clone()));
            (path, optional)
        };
        outcomes.into_iter().map(with_optional).collect()
    }
}

fn call_known(machine: &mut Machine, path: &mut Path, invocation: Invocation, optional: &Value) -> Outcome {
    let (content, rest, then) = (optional.parts(), &invocation.arguments[1..], invocation.then.clone());
    let mut apply = |index: usize, then: Then| {
        machine.apply(path.take(), &rest[index], &parameter_class(invocation, index), content, &then);
        Outcome::Done
    };
    Outcome::Returns(match (invocation.name(), content.first().cloned(), rest) {
        ("isPresent", ..) => Value::bool(!content.is_empty()),
        ("isEmpty", ..) => Value::bool(content.is_empty()),
        ("get" | "orElse" | "orElseGet" | "orElseThrow", Some(value), _) => value,
        ("orElse", None, [other]) => other.clone(),
        ("or", Some(_), _) | ("map" | "flatMap" | "filter", None, _) => optional.clone(),
        ("ifPresent", None, _) => Value::Unset,
        ("stream", ..) => machine.items(path, Type::raw(STREAM), content.to_vec()),
        ("get" | "orElseThrow", None, []) => return Outcome::Throws,
        ("ifPresent" | "ifPresentOrElse" | "flatMap", Some(_), [_, ..]) | ("orElseGet" | "or", None, [_]) => {
            return apply(0, then);
        }
        ("ifPresentOrElse", None, [_, _]) => return apply(1, then),
        ("orElseThrow", None, [_]) => {
            return apply(0, Then::run(|machine, mut path, thrown| machine.throw(&mut path, &thrown)));
        }
        ("map", Some(_), [_]) => {
            let wrap = move |machine: &mut Machine, mut path: Path, result: Value| {
                let ways = machine.wrap(&mut path, &result, false);
                machine.resume_each(ways, &then)
            };
            return apply(0, Then::run(wrap));
        }
        ("filter", Some(value), [_]) => {
            let keep_if = move |machine: &mut Machine, mut path: Path, holds: bool| {
                let kept = machine.optional(&mut path, holds.then(|| value.clone()));
                machine.resume(path, &then, kept)
            };
            return apply(0, Then::on_flag(keep_if));
        }
        _ => return Outcome::NotModelled,
    })
}
