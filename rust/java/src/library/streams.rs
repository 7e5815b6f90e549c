//! Streams. The stages are gathered, and run on each item when a terminal operation asks for them.

use nlgcheck_jvm::{Call, Instruction, JavaType};
use nlgcheck_model::Doubt;

use super::{collections, parameter_class};
use crate::library::table::Fact;
use crate::value::{Shape, Stage, StageKind};
use crate::{Invocation, Machine, Outcome, Path, Then, Type, Value};

const COLLECTORS: &str = "java/util/stream/Collectors";

pub fn to_stream(machine: &mut Machine, path: &mut Path, invocation: Invocation) -> Outcome {
    // The stream would see what is added before its terminal operation.
    let source = &invocation.arguments[0];
    let source = if machine.is_kept_for_later(path) { machine.forget(path, source) } else { source.clone() };
    Outcome::Returns(machine.compound(path, Shape::Stream(Vec::new()), machine.result_type(invocation), vec![source]))
}

pub fn add_stage(machine: &mut Machine, path: &mut Path, invocation: Invocation) -> Outcome {
    let (source, name) = (&invocation.arguments[0], invocation.name());
    let (mut stages, mut parts) = match source.shape() {
        Some(Shape::Stream(stages)) => (stages.clone(), source.parts().to_vec()),
        _ => (Vec::new(), vec![source.clone()]),
    };
    let kind = match name {
        "flatMap" | "flatMapToInt" => Some(StageKind::FlatMap),
        "filter" => Some(StageKind::Filter),
        "peek" => Some(StageKind::Peek),
        "takeWhile" => Some(StageKind::TakeWhile),
        "limit" => Some(StageKind::Stop(Doubt::Shape)),
        "skip" | "distinct" => Some(StageKind::Skip),
        _ if name.starts_with("map") => Some(StageKind::Map),
        "boxed" | "sequential" => None,
        _ => return Outcome::NotModelled,
    };
    if let Some(kind) = kind {
        let interface = parameter_class(invocation, 0);
        parts.push(if interface.is_empty() { Value::Unset } else { invocation.arguments[1].clone() });
        stages.push(Stage { kind, interface });
    }
    Outcome::Returns(machine.compound(path, Shape::Stream(stages), machine.result_type(invocation), parts))
}

pub fn find_first(machine: &mut Machine, path: &mut Path, invocation: Invocation) -> Outcome {
    let then = invocation.then.clone();
    machine.each(path, &invocation.arguments[0], move |machine, mut path, item, _| {
        machine.refuse_null(&mut path, &item, "found by a stream");
        let content = machine.forget(&mut path, &item).not_null();
        let found = machine.optional(&mut path, Some(content));
        machine.resume(path, &then, found)
    });
    Outcome::Returns(machine.optional(path, None))
}

/// `anyMatch`, `allMatch` and `noneMatch`.
pub fn match_items(machine: &mut Machine, path: &mut Path, invocation: Invocation) -> Outcome {
    let (then, interface, function) =
        (invocation.then.clone(), parameter_class(invocation, 0), invocation.arguments[1].clone());
    let (stops_on, answer) = (invocation.name() != "allMatch", invocation.name() == "anyMatch");
    machine.each(path, &invocation.arguments[0], move |machine, path, item, next| {
        let (next, then) = (next.clone(), then.clone());
        let decide = Then::on_flag(move |machine, path, holds| {
            machine.resume(path, if holds == stops_on { &then } else { &next }, Value::bool(answer))
        });
        machine.apply(path, &function, &interface, &[item], &decide)
    });
    Outcome::Returns(Value::bool(!answer))
}

/// Also for a collection's `forEach`.
pub fn for_each(machine: &mut Machine, path: &mut Path, invocation: Invocation) -> Outcome {
    let (function, interface) = (invocation.arguments[1].clone(), parameter_class(invocation, 0));
    machine.each(path, &invocation.arguments[0], move |machine, path, item, next| {
        machine.apply(path, &function, &interface, &[item], next)
    });
    Outcome::Returns(Value::Unset)
}

/// The JDK may count without running the stages, but not past a filter.
pub fn count(machine: &mut Machine, path: &mut Path, invocation: Invocation) -> Outcome {
    let (stream, is_filter) = (&invocation.arguments[0], |stage: &Stage| stage.kind == StageKind::Filter);
    match stream.shape() {
        Some(Shape::Stream(stages)) if stages.iter().any(is_filter) => {
            machine.put_each_away(path, stream, &machine.home_here(path), true)
        }
        _ if matches!(stream, Value::Foreign(_)) => {}
        _ => return Outcome::NotModelled,
    }
    let size = collections::size_of(machine, stream);
    Outcome::Returns(machine.typed_as(size, &JavaType::Primitive(b'J')))
}

pub fn collect(machine: &mut Machine, path: &mut Path, invocation: Invocation) -> Outcome {
    let stream = &invocation.arguments[0];
    // The collector's type does not tell `toList()` from `mapping(f, toList())`, so the call before this one must.
    let is_list = |call: &Call| {
        &*call.method.owner == COLLECTORS && matches!(&*call.method.name, "toList" | "toUnmodifiableList")
    };
    let makes_list = invocation.name() == "toList"
        || matches!(&machine.code(path).instructions[..path.next], [.., Instruction::Invoke(call)] if is_list(call));
    let source = match (stream.shape(), stream.parts()) {
        (Some(Shape::Stream(_)), [only]) => only,
        _ => stream,
    };
    let doubt = match (source, source.items()) {
        (Value::Foreign(nodes), _) if makes_list => return Outcome::Returns(nodes.as_list()),
        (_, Some(items)) if makes_list => {
            let shape = Shape::Items { is_mutable: invocation.name() == "collect" };
            return Outcome::Returns(machine.compound(path, shape, Type::raw("java/util/List"), items.to_vec()));
        }
        // We knew how many items went in, and do not know how many come out.
        _ => match stream.parts().first().filter(|_| matches!(stream.shape(), Some(Shape::Stream(_)))) {
            Some(Value::Foreign(_)) => Doubt::Shape,
            Some(Value::Compound(..)) => Doubt::Shared,
            _ => return Outcome::NotModelled,
        },
    };
    let with_doubt = invocation.then.clone().after(move |_, _, result| result.doubted(doubt));
    machine.call_unseen(path.take(), Invocation { then: &with_doubt, ..invocation });
    Outcome::Done
}

impl Machine<'_> {
    /// Whether the call only wraps what it is given, as `Comparator.comparing` does, and this statement does not use that up.
    pub(crate) fn is_kept_for_later(&self, path: &Path) -> bool {
        for instruction in self.code_after(path) {
            match instruction {
                Instruction::Invoke(next) => {
                    let row = self.classes.row_of(&next.method);
                    let result = next.signature.result.as_ref().map(Type::of);
                    let is_stream = |class: &str| class.starts_with("java/util/stream/") && class.ends_with("Stream");
                    let ends_stream =
                        is_stream(&next.method.owner) && !result.as_ref().is_some_and(|own| is_stream(&own.class));
                    if row.has(Fact::NOW) || ends_stream && &*next.method.name != "iterator" {
                        return false;
                    }
                    if result.is_none() {
                        break;
                    }
                }
                Instruction::Store { .. } | Instruction::PutField { .. } | Instruction::Return { .. } => break,
                _ => {}
            }
        }
        true
    }
}
