//! Boxes, and the methods of `Object` and `Objects`.

use nlgcheck_jvm::{Call, JavaType, Member};
use nlgcheck_model::{self as model, Constant, Source, Test};

use super::enums;
use crate::names::wrapped_by;
use crate::value::Nullness;
use crate::{Invocation, Machine, Outcome, Outcomes, Path, Unknown, Value};

pub fn unboxed(machine: &mut Machine, path: &mut Path, invocation: Invocation) -> Outcome {
    let Some(primitive) = invocation.result().filter(|_| unboxes(invocation.call)) else { return Outcome::NotModelled };
    Outcome::Returns(machine.unbox(path, &invocation.arguments[0], primitive))
}

/// `Objects.isNull`, `requireNonNull` and their kin.
pub fn test_for_null(machine: &mut Machine, path: &mut Path, invocation: Invocation) -> Outcome {
    let value = &invocation.arguments[0];
    match (invocation.name(), invocation.arguments.get(1)) {
        (_, Some(message)) if message.reaches_tree() && invocation.name() == "requireNonNull" => Outcome::NotModelled,
        (name @ ("isNull" | "nonNull"), _) => Outcome::Forks(
            machine.split(path, value, Test::Equals(Constant::Null)).negated_if(name == "nonNull").into_flags(),
        ),
        ("requireNonNullElse", Some(other)) => {
            let result = |(way, is_null)| (way, if is_null { other.clone() } else { value.not_null() });
            Outcome::Forks(split_on_null(machine, path, value).into_iter().map(result).collect())
        }
        // Here the code means to refuse what a lookup does not find.
        _ if matches!(value, Value::Unknown(_, own) if own.nullness == Nullness::Possible) => {
            machine.choose(path, value.sources());
            machine.fail(&mut path.clone());
            Outcome::Returns(value.not_null())
        }
        _ => {
            machine.may_meet_null(path);
            machine.dereference(path, value);
            if *value == Value::NULL { Outcome::Throws } else { Outcome::Returns(value.not_null()) }
        }
    }
}

pub fn get_class(machine: &mut Machine, _: &mut Path, invocation: Invocation) -> Outcome {
    let class = match (&invocation.arguments[0], machine.described(&invocation.arguments[0])) {
        (Value::Read(read), _) => return Outcome::Returns(Value::ClassOf(read.clone())),
        (value, model::Value::Exact(class)) if machine.has_known_class(value) => model::erased(&class).into(),
        (_, model::Value::Constant(own)) if own.as_int().is_some() || own.as_text().is_some() => {
            own.class().unwrap_or_default().into()
        }
        _ => return Outcome::NotModelled,
    };
    Outcome::Returns(Value::Constant(Constant::Class(class)))
}

/// Such as `Integer.intValue`.
pub fn unboxes(call: &Call) -> bool {
    let Member { owner, name, .. } = &call.method;
    name.ends_with("Value")
        && call.signature.parameters.is_empty()
        && matches!(call.signature.result, Some(JavaType::Primitive(_)))
        && (wrapped_by(owner).is_some() || &**owner == "java/lang/Number")
}

/// For a library's own test, which does not suggest that an attribute's computed value may be null.
pub fn split_on_null(machine: &mut Machine, path: &Path, value: &Value) -> Outcomes {
    let test = if let Value::Read(_) = value { Test::LiteralNull } else { Test::Equals(Constant::Null) };
    machine.split(path, value, test)
}

pub fn equals(machine: &mut Machine, path: &mut Path, invocation: Invocation) -> Outcome {
    let [left, right] = invocation.arguments else { return Outcome::NotModelled };
    if [left, right].iter().any(|side| matches!(side, Value::Compound(..) | Value::Foreign(_))) {
        return Outcome::NotModelled;
    }
    let parts = machine.split_on_equality(path, left, right);
    Outcome::Forks(parts.into_iter().flat_map(|(outcomes, _)| outcomes.into_flags()).collect())
}

/// The static fields that are constants by the rules of the language.
pub fn static_field(machine: &mut Machine, path: &mut Path, field: &Member, of_type: &JavaType) -> Option<Value> {
    let constant = match (&*field.owner, &*field.name, wrapped_by(&field.owner)) {
        ("java/lang/Boolean", name @ ("TRUE" | "FALSE"), _) => Constant::Bool(name == "TRUE"),
        (_, "TYPE", Some((_, keyword))) => Constant::Class(keyword.into()),
        (_, "$assertionsDisabled", _) => {
            let setting = Source::State("whether assertions are on".into());
            return Some(machine.unknown(Unknown::of(of_type).depending_on(setting.into())));
        }
        (_, name, _) if name.starts_with("$SwitchMap$") => return enums::switch_map(machine, path, field),
        _ => {
            // The body of a constant names the others through its own class.
            let JavaType::Reference(class) = of_type else { return None };
            if !machine.classes.is_subtype(&field.owner, class) {
                return None;
            }
            let class = machine.classes.class(class)?;
            enums::constant(&class, class.enum_constants().find(|name| **name == field.name)?)
        }
    };
    Some(Value::Constant(constant))
}
