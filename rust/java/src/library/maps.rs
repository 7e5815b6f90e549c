//! The maps of `Map.of`, if their keys are constants.

use super::collections::{are_distinct, literals};
use super::look_up;
use crate::value::Shape;
use crate::{Invocation, Machine, Outcome, Path, Value};

/// `Map.of`, as in a table of operators.
pub fn map_of(machine: &mut Machine, path: &mut Path, invocation: Invocation) -> Outcome {
    let keys = literals(invocation.arguments.iter().step_by(2)).filter(|keys| are_distinct(keys));
    let Some(keys) = keys else { return Outcome::NotModelled };
    let values = invocation.arguments.iter().skip(1).step_by(2);
    let values = values.map(|value| machine.forget(path, value)).collect();
    let of_type = machine.result_type(invocation);
    Outcome::Returns(machine.compound(path, Shape::Entries(keys), of_type, values))
}

/// `containsKey`, `get` and `getOrDefault`.
pub fn call(machine: &mut Machine, path: &mut Path, invocation: Invocation) -> Outcome {
    let [Value::Compound(_, map), key, rest @ ..] = invocation.arguments else { return Outcome::NotModelled };
    let Shape::Entries(keys) = &map.shape else { return Outcome::NotModelled };
    let can_be_tested = matches!(key, Value::Constant(_) | Value::Read(_) | Value::ClassOf(_) | Value::Token(_));
    if !can_be_tested || *key == Value::NULL {
        return Outcome::NotModelled;
    }
    machine.dereference(path, key);
    look_up(machine, path, key, keys, |found| match invocation.name() {
        "containsKey" => Some(Value::bool(found.is_some())),
        _ => found.map(|index| &map.parts[index]).or(rest.first()).cloned().or(Some(Value::NULL)),
    })
}
