//! Lists and sets whose items are known, the host's collections, and their iterators.

use std::collections::BTreeSet;
use std::sync::Arc;

use nlgcheck_jvm::{Instruction, JavaType};
use nlgcheck_model::{Constant, Doubt, Source};

use super::iteration::{ITERABLE, MAX_UNROLLED_ITEMS, STREAM};
use super::{arrays, look_up, takes_all_items};
use crate::value::{Compound, Shape};
use crate::{Invocation, Machine, Outcome, Path, Type, Unknown, Value};
/// Each conditional `add` doubles the states, so a list that grows past this is given up.
const MAX_ADDED_ITEMS: usize = 6;
const MAX_ITEM_DEPTH: usize = 6;

/// The constructor of an empty collection. `add` keeps track of a list. Any other is known until it is first changed.
pub fn begin(path: &mut Path, invocation: Invocation, shape: Shape) -> Outcome {
    match invocation.arguments {
        [Value::Compound(id, new)] if *new.of_type.class == *invocation.owner() => {
            path.refine(Some(*id), &Value::Compound(*id, Arc::new(Compound { shape, ..Compound::clone(new) })));
            Outcome::Returns(Value::Unset)
        }
        _ => Outcome::NotModelled,
    }
}

/// `size`, `count`, `isEmpty`, `get`, `contains` and `add`.
pub fn call(machine: &mut Machine, path: &mut Path, invocation: Invocation) -> Outcome {
    let (id, known, rest) = match invocation.arguments {
        [collection @ Value::Foreign(_), ..] => return call_foreign(machine, path, invocation, collection),
        [Value::Compound(id, known), rest @ ..]
            if matches!(known.shape, Shape::Items { .. } | Shape::Members { .. }) =>
        {
            (*id, known, rest)
        }
        _ => return Outcome::NotModelled,
    };
    let result = match (invocation.name(), rest) {
        ("size", []) => Value::int(known.parts.len() as i32),
        ("isEmpty", []) => Value::bool(known.parts.is_empty()),
        ("get", [index]) => {
            return arrays::item_at(machine, path, &invocation.arguments[0], index, invocation.then);
        }
        ("contains", [subject]) => return contains(machine, path, &known.parts, subject),
        ("add", [item])
            if known.of_type.is("java/util/ArrayList")
                && known.parts.len() < MAX_ADDED_ITEMS
                && (known.parts.is_empty() || !machine.is_in_loop(path))
                && item.depth() < MAX_ITEM_DEPTH
                && item.id() != Some(id) =>
        {
            let parts = [&known.parts[..], &[machine.forget(path, item)]].concat();
            path.refine(Some(id), &Value::Compound(id, Arc::new(Compound { parts, ..Compound::clone(known) })));
            Value::bool(true)
        }
        _ => return Outcome::NotModelled,
    };
    Outcome::Returns(result)
}

/// The factories such as `List.of`.
pub fn items_of(machine: &mut Machine, path: &mut Path, invocation: Invocation) -> Outcome {
    let (class, arguments) = (invocation.owner().trim_start_matches("java/util/"), invocation.arguments);
    let items = match (class, arguments) {
        ("List", [Value::Foreign(nodes)]) if invocation.name() == "copyOf" => {
            return Outcome::Returns(nodes.as_list());
        }
        // The array's owner could change the list through it.
        ("Arrays", [array])
            if array.id().is_some_and(|id| path.state.has(id)) && !is_searched_at_once(machine, path) =>
        {
            None
        }
        (_, [all]) if takes_all_items(invocation) => all.items(),
        _ => Some(arguments),
    };
    let is_set = class.ends_with("Set");
    let items = items.filter(|items| !is_set || literals(*items).is_some_and(|members| are_distinct(&members)));
    let (Some(items), Some(result)) = (items, invocation.result()) else {
        return Outcome::NotModelled;
    };
    let items = items.iter().map(|item| machine.forget(path, item)).collect();
    let shape = if is_set {
        Shape::Members { is_mutable: class == "EnumSet" }
    } else {
        Shape::Items { is_mutable: class == "Arrays" }
    };
    Outcome::Returns(machine.compound(path, shape, Type::of(result), items))
}

/// Whether the call at hand is followed by `.contains(x)`, for a variable or a constant.
fn is_searched_at_once(machine: &Machine, path: &Path) -> bool {
    matches!(
        machine.code_after(path),
        [Instruction::Load { .. } | Instruction::Push(_), Instruction::Invoke(call), ..]
            if &*call.method.name == "contains" && call.has_receiver && call.signature.parameters.len() == 1
    )
}

/// `None` unless all are constants.
pub fn literals<'v>(values: impl IntoIterator<Item = &'v Value>) -> Option<Vec<Constant>> {
    values.into_iter().map(|value| value.as_constant().map(Constant::as_literal)).collect()
}

pub fn are_distinct(constants: &[Constant]) -> bool {
    BTreeSet::from_iter(constants).len() == constants.len()
}

fn contains(machine: &mut Machine, path: &mut Path, items: &[Value], subject: &Value) -> Outcome {
    let Some(constants) = literals(items) else { return Outcome::NotModelled };
    // The immutable collections throw on null.
    machine.dereference(path, subject);
    look_up(machine, path, subject, &constants, |found| Some(Value::bool(found.is_some())))
}

fn call_foreign(machine: &mut Machine, path: &mut Path, invocation: Invocation, collection: &Value) -> Outcome {
    match (invocation.name(), &invocation.arguments[1..]) {
        ("isEmpty", []) => {
            let cursor = machine.host.open(machine, path, collection);
            let ways = machine.host.next(machine, path, &cursor).into_iter();
            Outcome::Forks(ways.map(|(way, item)| (way, Value::bool(item.is_none()))).collect())
        }
        ("size", []) => Outcome::Returns(size_of(machine, collection, b'I')),
        ("count", []) => Outcome::Returns(size_of(machine, collection, b'J')),
        ("get", [index]) => arrays::item_at(machine, path, collection, index, invocation.then),
        _ => Outcome::NotModelled,
    }
}

/// `letter` names the type of the result.
pub fn size_of(machine: &mut Machine, collection: &Value, letter: u8) -> Value {
    let mut sources = collection.sources();
    if let Value::Foreign(_) = collection {
        sources = sources.of_spines().with(Source::Doubt(Doubt::Shape));
    }
    machine.unknown(Unknown::of(&JavaType::Primitive(letter)).depending_on(sources))
}

pub fn iterate(machine: &mut Machine, path: &mut Path, invocation: Invocation) -> Outcome {
    let collection = &invocation.arguments[0];
    let is_stream = collection.has_class(STREAM);
    let source = match collection {
        Value::Foreign(_) => machine.host.open(machine, path, collection),
        Value::Read(_) if !is_stream => collection.clone(),
        _ if collection.items().is_some_and(|items| items.len() <= MAX_UNROLLED_ITEMS) => collection.clone(),
        _ => return Outcome::NotModelled,
    };
    let of_type = Type::raw("java/util/Iterator");
    Outcome::Returns(machine.compound(path, Shape::Cursor { given: 0 }, of_type, vec![source]))
}

pub fn advance(machine: &mut Machine, path: &mut Path, invocation: Invocation) -> Outcome {
    let Value::Compound(id, own) = &invocation.arguments[0] else { return Outcome::NotModelled };
    let (&Shape::Cursor { given }, [source, ..]) = (&own.shape, &own.parts[..]) else {
        return Outcome::NotModelled;
    };
    let moved = |given, parts| {
        Value::Compound(*id, Arc::new(Compound { shape: Shape::Cursor { given }, parts, ..Compound::clone(own) }))
    };
    let result = match (invocation.name(), source.items(), own.parts.get(1)) {
        ("hasNext", Some(items), _) => Value::bool(given < items.len()),
        ("hasNext", _, Some(_)) => Value::bool(true),
        ("next", Some(items), _) if given < items.len() => {
            path.refine(Some(*id), &moved(given + 1, own.parts.clone()));
            items[given].clone()
        }
        ("next", _, Some(found)) => {
            path.refine(Some(*id), &moved(given, vec![source.clone()]));
            found.clone()
        }
        (name @ ("hasNext" | "next"), None, None) if matches!(source, Value::Foreign(_)) => {
            for (mut way, item) in machine.host.next(machine, path, source) {
                match (name, item) {
                    ("next", Some(item)) => machine.resume(way, invocation.then, item),
                    ("next", None) => machine.fail(&mut way),
                    (_, item) => {
                        let is_found = item.is_some();
                        way.refine(Some(*id), &moved(given, [source.clone()].into_iter().chain(item).collect()));
                        machine.resume(way, invocation.then, Value::bool(is_found));
                    }
                }
            }
            return Outcome::Done;
        }
        ("hasNext", None, _) => machine.unknown(Unknown::of(&JavaType::Primitive(b'Z')).depending_on(source.sources())),
        ("next", None, _) => {
            machine.may_throw(path);
            machine.element_of(source, ITERABLE)
        }
        _ => return Outcome::NotModelled,
    };
    Outcome::Returns(result)
}
