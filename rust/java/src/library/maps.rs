//! Maps. One is followed while its keys are constants. Of any other, we know only which lookups find something.

use anyhow::Result;
use nlgcheck_model::{Constant, Sources};

use super::done;
use crate::knowledge::add_new;
use crate::machine::Lookup;
use crate::value::{Compound, Id, Shape, sources_of};
use crate::{Invocation, Machine, Outcome, Path, Value};

/// Each conditional `put` doubles the states, so a map that grows past this is given up.
const MAX_ENTRIES: usize = 6;

pub fn call(machine: &mut Machine, path: &mut Path, invocation: Invocation) -> Result<Outcome> {
    if let [Value::Compound(id, map), rest @ ..] = invocation.arguments
        && invocation.call.has_receiver
        && let Some(result) = call_known(path, invocation.name(), (*id, map), rest)
    {
        return Ok(Outcome::Returns(result));
    }
    match (invocation.name(), invocation.arguments) {
        ("of", _) if invocation.owner() == "java/util/Map" => return table(machine, path, invocation),
        ("containsKey" | "get" | "getOrDefault", [map, Value::Read(_) | Value::ClassOf(_) | Value::Token(_), ..])
            if matches!(map.shape(), Some(Shape::Entries { is_mutable: false, .. })) =>
        {
            return look_up(machine, path, invocation);
        }
        ("containsKey", [map, key]) => {
            return ask_presence(machine, path, invocation, Lookup::new(map, key), sources_of(invocation.arguments));
        }
        ("put" | "putIfAbsent" | "computeIfAbsent", [map, key, _]) => {
            add_new(&mut path.state.learnt.present, Lookup::new(map, key))
        }
        ("clear", [map]) => path.state.learnt.present.retain(|lookup| lookup.map != map.home()),
        _ => {}
    }
    Ok(Outcome::NotModelled)
}

/// An open question, whose yes is remembered for a later lookup.
pub fn ask_presence(
    machine: &mut Machine,
    path: &Path,
    invocation: Invocation,
    lookup: Lookup,
    sources: Sources,
) -> Result<Outcome> {
    let mut outcomes = machine.either_way(path, sources);
    if let Some(found) = &mut outcomes.holds {
        add_new(&mut found.state.learnt.present, lookup);
    }
    done(machine.resume_as_boolean(outcomes, invocation.then))
}

/// `Map.of`, as in a table of operators.
fn table(machine: &mut Machine, path: &mut Path, invocation: Invocation) -> Result<Outcome> {
    let keys = invocation.arguments.iter().step_by(2).map(|key| key.as_constant().map(Constant::as_literal));
    let Some(keys) = keys.collect::<Option<Vec<_>>>() else { return Ok(Outcome::NotModelled) };
    let values = invocation
        .arguments
        .iter()
        .skip(1)
        .step_by(2)
        .map(|value| machine.forget(path, value))
        .collect::<Result<_>>()?;
    let of_type = machine.result_type(invocation)?;
    machine.compound(path, Shape::Entries { keys, is_mutable: false }, of_type, values).map(Outcome::Returns)
}

/// Tries the key as each of the table's own.
fn look_up(machine: &mut Machine, path: &Path, invocation: Invocation) -> Result<Outcome> {
    let [map, key, fallback @ ..] = invocation.arguments else { return Ok(Outcome::NotModelled) };
    let Some(Shape::Entries { keys, .. }) = map.shape() else { return Ok(Outcome::NotModelled) };
    let result = |found| answer(invocation.name(), found, fallback);
    let pinned = machine.pin(path, key, keys)?;
    for (case, key) in pinned.cases {
        let found = keys.iter().zip(map.parts()).find(|entry| *entry.0 == key);
        machine.resume(case, invocation.then, result(found.map(|entry| entry.1)))?;
    }
    done(pinned.otherwise.map_or(Ok(()), |rest| machine.resume(rest, invocation.then, result(None))))
}

/// What `containsKey`, `get` or `getOrDefault` returns. Only the last has a `fallback`.
fn answer(name: &str, found: Option<&Value>, fallback: &[Value]) -> Value {
    if name == "containsKey" {
        return Value::bool(found.is_some());
    }
    found.or(fallback.first()).cloned().unwrap_or(Value::NULL)
}

fn call_known(path: &mut Path, name: &str, (id, map): (Id, &Compound), arguments: &[Value]) -> Option<Value> {
    let changed = |keys, parts| {
        Value::Compound(id, Compound { shape: Shape::Entries { keys, is_mutable: true }, parts, ..map.clone() }.into())
    };
    if name == "<init>"
        && arguments.is_empty()
        && (map.of_type.is("java/util/HashMap") || map.of_type.is("java/util/LinkedHashMap"))
    {
        path.refine(Some(id), &changed(Vec::new(), Vec::new()));
        return Some(Value::Unset);
    }
    let (Shape::Entries { keys, is_mutable }, Some(Value::Constant(key))) = (&map.shape, arguments.first()) else {
        return None;
    };
    let found = keys.iter().position(|own| own.equals(key)).map(|index| &map.parts[index]);
    match (name, &arguments[1..]) {
        ("containsKey" | "get", []) | ("getOrDefault", [_]) => Some(answer(name, found, &arguments[1..])),
        ("put", [value])
            if *is_mutable
                && found.is_none()
                && keys.len() < MAX_ENTRIES
                && !value.is_mutable()
                && value.depth() < 3 =>
        {
            let (keys, parts) =
                (keys.iter().chain([key]).cloned().collect(), map.parts.iter().chain([value]).cloned().collect());
            path.refine(Some(id), &changed(keys, parts));
            Some(Value::NULL)
        }
        _ => None,
    }
}

pub fn is_sure_to_find(path: &Path, invocation: Invocation) -> bool {
    matches!((invocation.name(), invocation.arguments), ("get" | "remove", [map, key]) if path.state.learnt.present.contains(&Lookup::new(map, key)))
}

pub fn forget_removed(path: &mut Path, invocation: Invocation) {
    if let ("remove", [map, key, ..]) = (invocation.name(), invocation.arguments) {
        path.state.learnt.present.retain(|lookup| *lookup != Lookup::new(map, key));
    }
}
