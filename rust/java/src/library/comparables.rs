//! The natural order. `compareTo` casts its argument to the receiver's class, also when a sort calls it.

use anyhow::Result;
use nlgcheck_jvm::OBJECT;
use nlgcheck_model::{COMPARED_CLASS, Constant};

use super::done;
use crate::names::internal_name;
use crate::{Invocation, Machine, Outcome, Path, Type, Value};

const COMPARABLE: &str = "java/lang/Comparable";

pub fn call(machine: &mut Machine, path: &mut Path, invocation: Invocation) -> Result<Outcome> {
    match (invocation.owner().trim_start_matches("java/util/"), invocation.name(), invocation.arguments) {
        (COMPARABLE, "compareTo", [receiver, other]) => compare(machine, path, invocation, receiver, other),
        ("Collections" | "Arrays" | "stream/Stream", "sort" | "sorted" | "min" | "max", [items])
        | ("List" | "ArrayList", "sort", [items, Value::Constant(Constant::Null)]) => {
            machine.each(path, items, &|machine, mut path, item, next| {
                if item.static_type() == Some(Type::object()) {
                    machine.cast_to_unnamed(&mut path, &item, COMPARED_CLASS)?;
                }
                machine.resume(path, next, Value::Unset)
            })?;
            Ok(Outcome::NotModelled)
        }
        _ => Ok(Outcome::NotModelled),
    }
}

fn compare(
    machine: &mut Machine,
    path: &mut Path,
    invocation: Invocation,
    receiver: &Value,
    other: &Value,
) -> Result<Outcome> {
    // Any other value is of a type that the compiler has checked.
    if !matches!(other, Value::Read(_)) && other.static_type() != Some(Type::object()) {
        return Ok(Outcome::NotModelled);
    }
    let class = receiver.static_type().unwrap_or_else(Type::object).class;
    if !matches!(&*class, COMPARABLE | OBJECT) {
        if machine.classes.class(&class)?.is_some_and(|own| own.flags.is_final() || own.flags.is_enum()) {
            machine.cast(path, other.clone(), &class)?;
        }
        return Ok(Outcome::NotModelled);
    }
    let mut rest = Some(path.clone());
    if let Value::Read(read) = receiver {
        let pinned = machine.pin_to_constants(path, &Value::ClassOf(read.clone()))?;
        for (mut case, class) in pinned.cases {
            let Constant::Class(class) = class else { continue };
            machine.cast(&mut case, other.clone(), &internal_name(&class))?;
            machine.call_unseen(case, invocation)?;
        }
        rest = pinned.otherwise;
    }
    let Some(mut rest) = rest else { return Ok(Outcome::Done) };
    machine.cast_to_unnamed(&mut rest, other, COMPARED_CLASS)?;
    done(machine.call_unseen(rest, invocation))
}
