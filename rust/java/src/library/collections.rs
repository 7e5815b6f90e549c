//! Lists and sets whose items are known, the host's collections, and their iterators.

use std::collections::BTreeSet;

use nlgcheck_jvm::{Instruction, JavaType};
use nlgcheck_model::{Constant, Doubt, Source};

use super::iteration::{ITERABLE, MAX_UNROLLED_ITEMS, STREAM};
use super::{arrays, look_up, takes_all_items};
use crate::value::Shape;
use crate::{Invocation, Machine, Outcome, Path, Type, Unknown, Value};

/// Each conditional `add` doubles the states, so a list that grows past this is given up.
const MAX_ADDED_ITEMS: usize = 6;
const MAX_ITEM_DEPTH: usize = 6;

/// The constructor of an empty collection. `add` keeps track of a list. Any other is known until it is first changed.
pub fn begin(path: &mut Path, invocation: Invocation, shape: Shape) -> Outcome {
    let [new @ Value::Compound(..)] = invocation.arguments else { return Outcome::NotModelled };
    if !new.has_class(invocation.owner()) {
        return Outcome::NotModelled;
    }
    path.update(new, |own| own.shape = shape);
    Outcome::Returns(Value::Unset)
}

/// `size`, `isEmpty`, `get`, `contains` and `add`.
pub fn call(machine: &mut Machine, path: &mut Path, invocation: Invocation) -> Outcome {
    let (collection, items) = (&invocation.arguments[0], invocation.arguments[0].parts());
    let is_known = matches!(collection.shape(), Some(Shape::Items { .. } | Shape::Members { .. }));
    match (invocation.name(), &invocation.arguments[1..]) {
        _ if !is_known && !matches!(collection, Value::Foreign(_)) => Outcome::NotModelled,
        ("get", [index]) => arrays::item_at(machine, path, collection, index, invocation.then),
        ("size", []) => Outcome::Returns(size_of(machine, collection)),
        ("isEmpty", []) if is_known => Outcome::Returns(Value::bool(items.is_empty())),
        ("isEmpty", []) => {
            let cursor = machine.host.open(machine, path, collection);
            let ways = machine.host.next(machine, path, &cursor).into_iter();
            Outcome::Forks(ways.map(|(way, item)| (way, Value::bool(item.is_none()))).collect())
        }
        ("contains", [subject]) if is_known => contains(machine, path, items, subject),
        ("add", [item])
            if is_known
                && collection.has_class("java/util/ArrayList")
                && items.len() < MAX_ADDED_ITEMS
                && (items.is_empty() || !machine.is_in_loop(path))
                && item.depth() < MAX_ITEM_DEPTH
                && item.id() != collection.id() =>
        {
            let item = machine.forget(path, item);
            path.update(collection, |own| own.parts.push(item));
            Outcome::Returns(Value::bool(true))
        }
        _ => Outcome::NotModelled,
    }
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

/// Of an array or a collection.
pub fn size_of(machine: &mut Machine, collection: &Value) -> Value {
    let sources = match (collection, collection.shape()) {
        (_, Some(Shape::Items { .. } | Shape::Members { .. })) => return Value::int(collection.parts().len() as i32),
        (Value::Foreign(_), _) => collection.sources().of_spines().with(Source::Doubt(Doubt::Shape)),
        _ => collection.sources(),
    };
    machine.unknown(Unknown::of(&JavaType::Primitive(b'I')).depending_on(sources))
}

pub fn iterate(machine: &mut Machine, path: &mut Path, invocation: Invocation) -> Outcome {
    let collection = &invocation.arguments[0];
    let source = match collection {
        Value::Foreign(_) => machine.host.open(machine, path, collection),
        Value::Read(_) if !collection.has_class(STREAM) => collection.clone(),
        _ if collection.items().is_some_and(|items| items.len() <= MAX_UNROLLED_ITEMS) => collection.clone(),
        _ => return Outcome::NotModelled,
    };
    Outcome::Returns(machine.compound(path, Shape::Cursor { given: 0 }, Type::raw("java/util/Iterator"), vec![source]))
}

pub fn advance(machine: &mut Machine, path: &mut Path, invocation: Invocation) -> Outcome {
    let cursor = &invocation.arguments[0];
    let (Some(&Shape::Cursor { given }), [source, found @ ..]) = (cursor.shape(), cursor.parts()) else {
        return Outcome::NotModelled;
    };
    let result = match (invocation.name(), source.items(), found.first()) {
        ("hasNext", Some(items), _) => Value::bool(given < items.len()),
        ("hasNext", _, Some(_)) => Value::bool(true),
        ("next", Some(items), _) if given < items.len() => {
            path.update(cursor, |own| own.shape = Shape::Cursor { given: given + 1 });
            items[given].clone()
        }
        ("next", _, Some(found)) => {
            path.update(cursor, |own| own.parts.truncate(1));
            found.clone()
        }
        (name @ ("hasNext" | "next"), None, None) if matches!(source, Value::Foreign(_)) => {
            for (mut way, item) in machine.host.next(machine, path, source) {
                match (name, item) {
                    ("next", Some(item)) => machine.resume(way, invocation.then, item),
                    ("next", None) => machine.fail(&mut way),
                    (_, item) => {
                        way.update(cursor, |own| own.parts.extend(item.clone()));
                        machine.resume(way, invocation.then, Value::bool(item.is_some()));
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
