//! The maps of `Map.of`, if their keys are constants.

use anyhow::Result;
use nlgcheck_model::Constant;

use super::done;
use crate::value::Shape;
use crate::{Invocation, Machine, Outcome, Path, Value};

/// `Map.of`, as in a table of operators.
pub fn map_of(machine: &mut Machine, path: &mut Path, invocation: Invocation) -> Result<Outcome> {
    let keys = invocation.arguments.iter().step_by(2).map(|key| key.as_constant().map(Constant::as_literal));
    let are_distinct = |keys: &Vec<Constant>| (0..keys.len()).all(|index| !keys[..index].contains(&keys[index]));
    let Some(keys) = keys.collect::<Option<Vec<_>>>().filter(are_distinct) else { return Ok(Outcome::NotModelled) };
    let values = invocation.arguments.iter().skip(1).step_by(2);
    let values = values.map(|value| machine.forget(path, value)).collect::<Result<_>>()?;
    let of_type = machine.result_type(invocation)?;
    machine.compound(path, Shape::Entries(keys), of_type, values).map(Outcome::Returns)
}

/// `containsKey`, `get` and `getOrDefault`.
pub fn call(machine: &mut Machine, path: &mut Path, invocation: Invocation) -> Result<Outcome> {
    let [Value::Compound(_, map), key, rest @ ..] = invocation.arguments else { return Ok(Outcome::NotModelled) };
    let Shape::Entries(keys) = &map.shape else { return Ok(Outcome::NotModelled) };
    let find = |key: &Constant| keys.iter().position(|own| own.equals(key)).map(|index| &map.parts[index]);
    let answer = |found: Option<&Value>| match invocation.name() {
        "containsKey" => Value::bool(found.is_some()),
        _ => found.or(rest.first()).cloned().unwrap_or(Value::NULL),
    };
    match key {
        Value::Constant(key) if *key != Constant::Null => Ok(Outcome::Returns(answer(find(key)))),
        Value::Read(_) | Value::ClassOf(_) | Value::Token(_) => {
            machine.dereference(path, key)?;
            let mut ways = machine.split_by(path, key, keys)?.ways();
            done(ways.try_for_each(|(way, key)| {
                machine.resume(way, invocation.then, answer(key.and_then(|key| find(&key))))
            }))
        }
        _ => Ok(Outcome::NotModelled),
    }
}
