//! The methods of `Class`, whose receiver is mostly a literal such as `Integer.class`.

use nlgcheck_model::{self as model, COMPUTED_CLASS, CastKind, Constant, Test, Verdict, simple_name};

use super::{call_on_constants, strings};
use crate::{Invocation, Machine, Outcome, Outcomes, Path, Type, Value};

pub fn call(machine: &mut Machine, path: &mut Path, invocation: Invocation) -> Outcome {
    let Some((Value::Constant(Constant::Class(class)), rest)) = invocation.arguments.split_first() else {
        return with_each_class(machine, path, invocation, 0);
    };
    let text = |text: &str| Outcome::Returns(Value::Constant(Constant::Text(text.into())));
    let outcomes = match (invocation.name(), rest) {
        ("getName", []) if !class.ends_with(']') => return text(class),
        ("getCanonicalName", []) if !class.contains('$') => return text(class),
        ("getSimpleName", []) if !class.contains(|own: char| own.is_ascii_digit()) => return text(simple_name(class)),
        ("cast", [value]) => {
            return Outcome::Returns(machine.cast(path, value.clone(), &Type::from_source_name(class).class));
        }
        ("isInstance", [value]) => machine.split_explicitly(path, value, Test::InstanceOf(class.clone())),
        ("isAssignableFrom", [Value::ClassOf(read)]) => {
            machine.split_explicitly(path, &Value::Read(read.clone()), Test::InstanceOf(class.clone()))
        }
        ("isAssignableFrom", [Value::Constant(Constant::Class(other))]) => {
            // No object has a primitive's class, so the rules for objects say nothing of it.
            let is_primitive = |name: &str| name.chars().all(|own| own.is_ascii_lowercase());
            let verdict = machine.types_of([class, other]).cast(&model::Value::Exact(other.clone()), class);
            match verdict {
                _ if is_primitive(class) || is_primitive(other) => Outcomes::surely(class == other, path),
                Verdict::Maybe => return Outcome::NotModelled,
                known => Outcomes::surely(known == Verdict::Always, path),
            }
        }
        ("isAssignableFrom", [_]) => return with_each_class(machine, path, invocation, 1),
        _ => return Outcome::NotModelled,
    };
    Outcome::Forks(outcomes.into_flags())
}

/// Makes the call again for each class literal that argument `index` can be.
fn with_each_class(machine: &mut Machine, path: &mut Path, invocation: Invocation, index: usize) -> Outcome {
    let matters = !invocation.name().ends_with("Name") || strings::is_tested_next(machine, path);
    let is_read = matches!(invocation.arguments[index], Value::Read(_) | Value::ClassOf(_));
    if is_read && matters && matches!(call_on_constants(machine, path, invocation), Outcome::Done) {
        return Outcome::Done;
    }
    // No value is sure to pass or to fail a cast to a class that we do not know.
    let ("cast", [_, value @ Value::Read(read)]) = (invocation.name(), invocation.arguments) else {
        return Outcome::NotModelled;
    };
    machine.demand_of(path, read, COMPUTED_CLASS.into(), CastKind::Checked);
    Outcome::Returns(value.clone())
}
