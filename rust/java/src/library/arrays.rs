//! Arrays, whose items are known for as long as nothing else can change them.

use std::sync::Arc;

use anyhow::Result;
use nlgcheck_jvm::{Instruction, JavaType, Name};
use nlgcheck_model::{Doubt, Source};

use super::iteration::{ITERABLE, MAX_UNROLLED_ITEMS};
use crate::value::{Compound, sources_of};
use crate::{Machine, Path, Then, Type, Unknown, Value};

const MAX_INITIALIZED_ITEMS: i32 = 20_000;
/// An unknown index into at most this many items is tried as each of them.
const MAX_TRIED_ITEMS: usize = 16;

pub fn create(machine: &mut Machine, path: &mut Path, class: &Name, dimensions: usize) -> Result<()> {
    let lengths = path.pop_slots(dimensions)?;
    if lengths.iter().any(|length| length.as_int().is_none_or(|length| length < 0)) {
        machine.may_throw(path)?;
    }
    let has_initializer = matches!(machine.code_after(path), [Instruction::Shuffle { .. }, ..]);
    let most = if has_initializer { MAX_INITIALIZED_ITEMS } else { MAX_UNROLLED_ITEMS as i32 };
    let empty = match JavaType::element_of(class) {
        Some(JavaType::Reference(_)) => Some(Value::NULL),
        Some(JavaType::Primitive(b'I' | b'Z' | b'C')) => Some(Value::int(0)),
        _ => None,
    };
    let array = match (&lengths[..], empty) {
        ([length], Some(empty)) if length.as_int().is_some_and(|length| (0..=most).contains(&length)) => {
            machine.items(path, Type::raw(class.clone()), vec![empty; length.as_int().unwrap_or(0) as usize])?
        }
        _ => machine.unknown(
            machine.made_here(path, Unknown::exact(Type::raw(class.clone())).depending_on(sources_of(&lengths))),
        ),
    };
    path.push(array);
    Ok(())
}

pub fn length(machine: &mut Machine, path: &mut Path) -> Result<()> {
    machine.may_meet_null(path)?;
    let array = path.pop()?;
    machine.dereference(path, &array)?;
    let known = array.items().map(|items| Value::int(items.len() as i32));
    path.push(known.unwrap_or_else(|| super::collections::size_of(machine, &array, b'I')));
    Ok(())
}

pub fn load(machine: &mut Machine, mut path: Path) -> Result<()> {
    let (index, array) = (path.pop()?, path.pop()?);
    machine.dereference(&mut path, &array)?;
    item_at(machine, path, &array, &index, &Then::Push(Some(JavaType::Reference(nlgcheck_jvm::OBJECT.into()))))
}

/// Also for a list's `get`.
pub fn item_at(machine: &mut Machine, mut path: Path, container: &Value, index: &Value, then: &Then) -> Result<()> {
    path.hold(container);
    match (container.items(), index.as_int()) {
        (Some(items), Some(index)) => {
            return match items.get(index as usize) {
                Some(item) => machine.resume(path, then, item.clone()),
                None => machine.fail(&mut path),
            };
        }
        (Some(items), None) if items.len() <= MAX_TRIED_ITEMS => {
            let indices: Vec<_> = (0..items.len() as i32).map(nlgcheck_model::Constant::Int).collect();
            let split = machine.split_by(&path, index, &indices)?;
            return split.ways().try_for_each(|(mut way, index)| match index.and_then(|own| own.as_int()) {
                Some(index) => machine.resume(way, then, items[index as usize].clone()),
                None => machine.fail(&mut way),
            });
        }
        _ => {}
    }
    machine.may_throw(&mut path)?;
    if let Value::Foreign(_) = container {
        let then = then.clone();
        return machine.each(&mut path, container, &move |machine, mut path, item, next| {
            machine.choose(&mut path, Source::Doubt(Doubt::Identity).into());
            machine.resume(path.clone(), next, Value::Unset)?;
            machine.resume(path, &then, item)
        });
    }
    let container = machine.forget_parts(&mut path, container)?;
    let sources = path.sources_of(std::slice::from_ref(index));
    let item = machine.element_of(&container, ITERABLE)?.with_unknown(|own| own.sources = own.sources.union(&sources));
    machine.resume(path, then, item)
}

pub fn store(machine: &mut Machine, path: &mut Path) -> Result<()> {
    let item = path.pop()?;
    let (item, index, array) = (machine.forget(path, &item)?, path.pop()?, path.pop()?);
    machine.dereference(path, &array)?;
    machine.may_throw_if_expected(path, "java/lang/ArrayStoreException")?;
    let index = index
        .as_int()
        .map(|index| index as usize)
        .filter(|&index| index < array.items().map_or(0, <[_]>::len) && item.depth() < 4);
    let (Value::Compound(id, known), Some(index)) = (&array, index) else {
        machine.may_throw(path)?;
        let home = array.home().unwrap_or_else(|| machine.home_here(path));
        let array = machine.put_away(path, &array, &home)?;
        machine.put_away(path, &item, &home)?;
        machine.change(path, array.sources(), &[item]);
        return Ok(());
    };
    // In an initializer the array is on the stack and nowhere else, so a long one is not copied for each item.
    if let Some(Value::Compound(_, top)) = path.state.stack.last_mut()
        && Arc::ptr_eq(known, top)
        && Arc::strong_count(top) == 2
    {
        drop(array);
        Arc::make_mut(top).parts[index] = item;
        return Ok(());
    }
    let mut changed = Compound::clone(known);
    changed.parts[index] = item;
    path.refine(Some(*id), &Value::Compound(*id, Arc::new(changed)));
    Ok(())
}
