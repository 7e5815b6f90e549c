//! Arrays, whose items are known for as long as nothing else can change them.

use std::sync::Arc;

use nlgcheck_jvm::{Instruction, JavaType, Name, OBJECT};
use nlgcheck_model::{Constant, Doubt, Source};

use super::iteration::{ITERABLE, MAX_UNROLLED_ITEMS};
use super::look_up;
use crate::value::sources_of;
use crate::{Machine, Outcome, Path, Then, Type, Unknown, Value};

const MAX_INITIALIZED_ITEMS: i32 = 20_000;
/// An unknown index into at most this many items is tried as each of them.
const MAX_TRIED_ITEMS: usize = 16;

pub fn create(machine: &mut Machine, path: &mut Path, class: &Name, dimensions: usize) {
    let lengths = path.pop_slots(dimensions);
    if lengths.iter().any(|length| length.as_int().is_none_or(|length| length < 0)) {
        machine.may_throw(path);
    }
    let has_initializer = matches!(machine.code_after(path), [Instruction::Shuffle { .. }, ..]);
    let most = if has_initializer { MAX_INITIALIZED_ITEMS } else { MAX_UNROLLED_ITEMS as i32 };
    let empty = match JavaType::element_of(class) {
        Some(JavaType::Reference(_)) => Some(Value::NULL),
        Some(JavaType::Primitive(b'I' | b'Z' | b'C')) => Some(Value::int(0)),
        _ => None,
    };
    let (of_type, length) = (Type::raw(class.clone()), if let [only] = &lengths[..] { only.as_int() } else { None });
    let array = match (length.filter(|length| (0..=most).contains(length)), empty) {
        (Some(length), Some(empty)) => machine.items(path, of_type, vec![empty; length as usize]),
        _ => machine.unknown(machine.made_here(path, Unknown::exact(of_type).depending_on(sources_of(&lengths)))),
    };
    path.push(array);
}

pub fn length(machine: &mut Machine, path: &mut Path) {
    machine.may_meet_null(path);
    let array = path.pop();
    machine.dereference(path, &array);
    path.push(super::collections::size_of(machine, &array));
}

pub fn load(machine: &mut Machine, mut path: Path) {
    let (index, array) = (path.pop(), path.pop());
    machine.dereference(&mut path, &array);
    let then = Then::Push(Some(JavaType::Reference(OBJECT.into())));
    let outcome = item_at(machine, &mut path, &array, &index, &then);
    machine.go_on(path, &then, outcome);
}

/// Also for a list's `get`.
pub fn item_at(machine: &mut Machine, path: &mut Path, container: &Value, index: &Value, then: &Then) -> Outcome {
    path.hold(container);
    match (container.items(), index.as_int()) {
        (Some(items), Some(index)) => {
            return items.get(index as usize).cloned().map_or(Outcome::Throws, Outcome::Returns);
        }
        (Some(items), None) if items.len() <= MAX_TRIED_ITEMS => {
            let indices: Vec<_> = (0..items.len() as i32).map(Constant::Int).collect();
            return look_up(machine, path, index, &indices, |found| Some(items[found?].clone()));
        }
        _ => machine.may_throw(path),
    }
    if let Value::Foreign(_) = container {
        let then = then.clone();
        machine.each(path, container, move |machine, mut path, item, next| {
            machine.choose(&mut path, Source::Doubt(Doubt::Identity).into());
            machine.resume(path.clone(), next, Value::Unset);
            machine.resume(path, &then, item)
        });
        return Outcome::Done;
    }
    let container = machine.forget_parts(path, container);
    let sources = path.sources_of(std::slice::from_ref(index));
    let item = machine.element_of(&container, ITERABLE);
    Outcome::Returns(item.with_unknown(|own| own.sources = own.sources.union(&sources)))
}

pub fn store(machine: &mut Machine, path: &mut Path) {
    let item = path.pop();
    let (item, index, array) = (machine.forget(path, &item), path.pop(), path.pop());
    machine.dereference(path, &array);
    machine.may_throw_if_expected(path, "java/lang/ArrayStoreException");
    let is_kept = |&index: &usize| array.items().is_some_and(|items| index < items.len()) && item.depth() < 4;
    let index = index.as_int().map(|index| index as usize).filter(is_kept);
    let (Value::Compound(_, known), Some(index)) = (&array, index) else {
        machine.may_throw(path);
        let home = array.home().unwrap_or_else(|| machine.home_here(path));
        let array = machine.put_away(path, &array, &home);
        machine.put_away(path, &item, &home);
        return machine.change(path, array.sources(), &[item]);
    };
    // In an initializer the array is on the stack and nowhere else, so a long one is not copied for each item.
    if let Some(Value::Compound(_, top)) = path.state.stack.last_mut()
        && Arc::ptr_eq(known, top)
        && Arc::strong_count(top) == 2
    {
        drop(array);
        Arc::make_mut(top).parts[index] = item;
        return;
    }
    path.update(&array, |own| own.parts[index] = item);
}
