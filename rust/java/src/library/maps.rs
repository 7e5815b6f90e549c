//! Maps, which are followed while their keys are constants.

use anyhow::Result;
use nlgcheck_model::Constant;

use super::done;
use crate::value::{Compound, Id, Shape};
use crate::{Invocation, Machine, Outcome, Path, Value};

/// Each conditional `put` doubles the states, so a map that grows past this is given up.
const MAX_ENTRIES: usize = 6;

pub fn new_map(_: &mut Machine, path: &mut Path, invocation: Invocation) -> Result<Outcome> {
    match invocation.arguments {
        [Value::Compound(id, new)] if *new.of_type.class == *invocation.owner() => {
            set_entries(path, (*id, new), Vec::new(), Vec::new());
            Ok(Outcome::Returns(Value::Unset))
        }
        _ => Ok(Outcome::NotModelled),
    }
}

/// `Map.of`, as in a table of operators.
pub fn map_of(machine: &mut Machine, path: &mut Path, invocation: Invocation) -> Result<Outcome> {
    let keys = invocation.arguments.iter().step_by(2).map(|key| key.as_constant().map(Constant::as_literal));
    let are_distinct = |keys: &Vec<Constant>| (0..keys.len()).all(|index| !keys[..index].contains(&keys[index]));
    let Some(keys) = keys.collect::<Option<Vec<_>>>().filter(are_distinct) else { return Ok(Outcome::NotModelled) };
    let values = invocation.arguments.iter().skip(1).step_by(2);
    let values = values.map(|value| machine.forget(path, value)).collect::<Result<_>>()?;
    let of_type = machine.result_type(invocation)?;
    machine.compound(path, Shape::Entries { keys, is_mutable: false }, of_type, values).map(Outcome::Returns)
}

/// `containsKey`, `get`, `getOrDefault` and `put`.
pub fn call(machine: &mut Machine, path: &mut Path, invocation: Invocation) -> Result<Outcome> {
    let [Value::Compound(id, map), key, rest @ ..] = invocation.arguments else { return Ok(Outcome::NotModelled) };
    let Shape::Entries { keys, is_mutable } = &map.shape else { return Ok(Outcome::NotModelled) };
    let find = |key: &Constant| keys.iter().position(|own| own.equals(key)).map(|index| &map.parts[index]);
    let answer = |found: Option<&Value>| match invocation.name() {
        "containsKey" => Value::bool(found.is_some()),
        _ => found.or(rest.first()).cloned().unwrap_or(Value::NULL),
    };
    match (invocation.name(), key, rest) {
        ("put", Value::Constant(key), [value])
            if *is_mutable
                && find(key).is_none()
                && keys.len() < MAX_ENTRIES
                && !value.is_mutable()
                && value.depth() < 3 =>
        {
            let parts = map.parts.iter().chain([value]).cloned().collect();
            set_entries(path, (*id, map), keys.iter().chain([key]).cloned().collect(), parts);
            Ok(Outcome::Returns(Value::NULL))
        }
        ("put", ..) | (_, Value::Constant(Constant::Null), _) => Ok(Outcome::NotModelled),
        (_, Value::Constant(key), _) => Ok(Outcome::Returns(answer(find(key)))),
        (_, Value::Read(_) | Value::ClassOf(_) | Value::Token(_), _) if !is_mutable => {
            machine.dereference(path, key)?;
            let mut ways = machine.split_by(path, key, keys)?.ways();
            done(ways.try_for_each(|(way, key)| {
                machine.resume(way, invocation.then, answer(key.and_then(|key| find(&key))))
            }))
        }
        _ => Ok(Outcome::NotModelled),
    }
}

fn set_entries(path: &mut Path, (id, map): (Id, &Compound), keys: Vec<Constant>, parts: Vec<Value>) {
    let changed = Compound { shape: Shape::Entries { keys, is_mutable: true }, parts, ..map.clone() };
    path.refine(Some(id), &Value::Compound(id, changed.into()));
}
