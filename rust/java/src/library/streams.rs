//! Streams. The stages are gathered, and run on each item when a terminal operation asks for them.

use anyhow::Result;
use nlgcheck_jvm::{Instruction, Name};
use nlgcheck_model::{Doubt, Source};

use super::iteration::STREAM;
use super::objects::not_null;
use super::{done, parameter_class};
use crate::value::{Shape, Stage, StageKind};
use crate::{Invocation, Machine, Outcome, Path, Then, Type, Unknown, Value};

pub fn call(machine: &mut Machine, path: &mut Path, invocation: Invocation) -> Result<Outcome> {
    let is_stream = invocation.owner().starts_with("java/util/stream/")
        && invocation.owner().ends_with("Stream")
        && invocation.call.has_receiver;
    let (stream, rest) = match (invocation.name(), invocation.arguments) {
        ("stream", [collection]) if invocation.owner().starts_with("java/util/") || collection.items().is_some() => {
            return with_stage(machine, path, invocation, collection, None).map(Outcome::Returns);
        }
        (_, [stream, rest @ ..]) if is_stream => (stream, rest),
        _ => return Ok(Outcome::NotModelled),
    };
    let kind = match (invocation.name(), rest) {
        ("map" | "mapToInt" | "mapToLong" | "mapToDouble" | "mapToObj", [function]) => {
            (StageKind::Map, function.clone())
        }
        ("flatMap" | "flatMapToInt", [function]) => (StageKind::FlatMap, function.clone()),
        ("filter", [function]) => (StageKind::Filter, function.clone()),
        ("peek", [function]) => (StageKind::Peek, function.clone()),
        ("skip" | "limit" | "distinct", _) => (StageKind::Filter, Value::Unset),
        ("boxed" | "sequential", []) => {
            return with_stage(machine, path, invocation, stream, None).map(Outcome::Returns);
        }
        _ => return terminate(machine, path, invocation, stream),
    };
    with_stage(machine, path, invocation, stream, Some(kind)).map(Outcome::Returns)
}

fn with_stage(
    machine: &mut Machine,
    path: &mut Path,
    invocation: Invocation,
    source: &Value,
    stage: Option<(StageKind, Value)>,
) -> Result<Value> {
    let of_type = machine.result_type(invocation)?;
    let (mut stages, mut parts) = match source.shape() {
        Some(Shape::Stream(stages)) => (stages.clone(), source.parts().to_vec()),
        _ => (Vec::new(), vec![source.clone()]),
    };
    if let Some((kind, function)) = stage {
        stages.push(Stage { kind, interface: parameter_class(invocation, 0) });
        parts.push(function);
    }
    machine.compound(path, Shape::Stream(stages), of_type, parts)
}

fn terminate(machine: &mut Machine, path: &mut Path, invocation: Invocation, stream: &Value) -> Result<Outcome> {
    let (then, interface) = (invocation.then.clone(), parameter_class(invocation, 0));
    let result = match (invocation.name(), &invocation.arguments[1..]) {
        ("forEach" | "forEachOrdered", [function]) => return for_each(machine, path, invocation, function),
        ("findFirst" | "findAny", []) if invocation.owner() == STREAM => {
            machine.each(path, stream, &move |machine, mut path, item, _| {
                machine.refuse_null(&mut path, &item, "found by a stream")?;
                let content = not_null(&machine.forget(&mut path, &item)?);
                let found = machine.optional(&mut path, Some(content))?;
                machine.resume(path, &then, found)
            })?;
            machine.optional(path, None)?
        }
        (name @ ("anyMatch" | "allMatch" | "noneMatch"), [function]) => {
            let (function, stops_on, answer) = (function.clone(), name != "allMatch", name == "anyMatch");
            machine.each(path, stream, &move |machine, path, item, next| {
                let (next, then) = (next.clone(), then.clone());
                let decide = move |machine: &mut Machine, path: Path, holds: Value| {
                    let outcomes = machine.split_on_flag(&path, &holds)?;
                    outcomes.into_iter().try_for_each(|(path, holds)| {
                        machine.resume(path, if holds == stops_on { &then } else { &next }, Value::bool(answer))
                    })
                };
                machine.apply(path, &function, &interface, &[item], &Then::run(decide))
            })?;
            Value::bool(!answer)
        }
        ("toList", []) | ("collect", [_]) => return collect(machine, path, invocation, stream),
        _ => return Ok(Outcome::NotModelled),
    };
    Ok(Outcome::Returns(result))
}

/// Also for a collection's `forEach`.
pub fn for_each(machine: &mut Machine, path: &mut Path, invocation: Invocation, function: &Value) -> Result<Outcome> {
    let (function, interface) = (function.clone(), parameter_class(invocation, 0));
    machine.each(path, &invocation.arguments[0], &move |machine, path, item, next| {
        machine.apply(path, &function, &interface, &[item], next)
    })?;
    Ok(Outcome::Returns(Value::Unset))
}

fn collect(machine: &mut Machine, path: &mut Path, invocation: Invocation, stream: &Value) -> Result<Outcome> {
    let collector =
        if invocation.name() == "collect" { collector_before(machine, path) } else { Some("toList".into()) };
    let makes_list = matches!(collector.as_deref(), Some("toList" | "toUnmodifiableList"));
    let keeps_items =
        makes_list || matches!(collector.as_deref(), Some("toSet" | "toUnmodifiableSet" | "toCollection"));
    let source = match (stream.shape(), stream.parts()) {
        (Some(Shape::Stream(_)), [only]) => only,
        _ => stream,
    };
    if makes_list && let Value::Foreign(_) = source {
        return Ok(Outcome::Returns(source.clone()));
    }
    if makes_list && let Some(items) = source.items() {
        let shape = Shape::Items { is_mutable: invocation.name() == "collect" };
        return machine.compound(path, shape, Type::raw("java/util/List"), items.to_vec()).map(Outcome::Returns);
    }
    // The collector's signature does not say that its elements are the stream's.
    let (element, then) = (stream.static_type().and_then(|own| own.argument(0).cloned()), invocation.then.clone());
    // We knew how many items went in, and do not know how many come out.
    let doubt = match stream.parts().first().filter(|_| matches!(stream.shape(), Some(Shape::Stream(_)))) {
        Some(Value::Foreign(_)) => Some(Doubt::Shape),
        Some(Value::Compound(..)) => Some(Doubt::Shared),
        _ => None,
    };
    let with_element = Then::run(move |machine, path, mut result| {
        if let (Value::Unknown(_, unknown), Some(doubt)) = (&mut result, doubt) {
            std::sync::Arc::make_mut(unknown).sources = unknown.sources.with(Source::Doubt(doubt));
        }
        if let Value::Unknown(_, unknown) = &mut result
            && keeps_items
            && (unknown.of_type.is("java/util/List") || unknown.of_type.is("java/util/Set"))
            && unknown.of_type.argument(0).is_none()
        {
            *unknown = Unknown {
                of_type: Type::with(unknown.of_type.class.clone(), element.clone()),
                ..Unknown::clone(unknown)
            }
            .into();
        }
        machine.resume(path, &then, result)
    });
    done(machine.call_unseen(path.clone(), Invocation { then: &with_element, ..invocation }))
}

/// The method of `Collectors` that has made the collector. Its type does not tell `toList()` from `mapping(f, toList())`.
fn collector_before(machine: &Machine, path: &Path) -> Option<Name> {
    match machine.code(path).instructions.get(path.next.checked_sub(1)?)? {
        Instruction::Invoke(call) if &*call.method.owner == "java/util/stream/Collectors" => {
            Some(call.method.name.clone())
        }
        _ => None,
    }
}
