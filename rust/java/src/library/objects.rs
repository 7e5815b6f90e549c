//! Boxes, and the methods of `Object` and `Objects`.

use anyhow::Result;
use nlgcheck_jvm::{Call, JavaType, Member, ResolvedMethod};
use nlgcheck_model::{self as model, Constant, Op, Test};

use super::{class_literals, done, enums};
use crate::names::{source_name, wrapped_by};
use crate::value::Nullness;
use crate::{Invocation, Machine, Outcome, Outcomes, Path, Unknown, Value};

const CLASS: &str = "java/lang/Class";

pub fn call(machine: &mut Machine, path: &mut Path, invocation: Invocation) -> Result<Outcome> {
    let Invocation { call, arguments, then } = invocation;
    let result = match (invocation.owner(), invocation.name(), arguments, &call.signature.result) {
        ("java/lang/Object" | "java/lang/Enum" | "java/lang/Record", "<init>", ..) => Value::Unset,
        _ if super::exits(call) => {
            machine.out.emit(path, Op::Branch);
            return Ok(Outcome::Done);
        }
        (_, _, [value], _) if boxes(call) => value.clone(),
        (_, _, [value], Some(primitive)) if unboxes(call) => {
            let unboxed = machine.unbox(path, value)?;
            machine.typed_as(unboxed, primitive)
        }
        ("java/util/Objects", "requireNonNull", [value, ..], _) if !arguments.iter().skip(1).any(Value::is_closure) => {
            // javac puts this before each method reference and pattern `switch`, where no one expects a null.
            if !matches!(value, Value::Read(_)) && !value.may_be_null() {
                return Ok(Outcome::Returns(value.clone()));
            }
            let mut is_null = split_on_null(machine, path, value)?;
            is_null.holds.take().map(|mut null| machine.fail(&mut null)).transpose()?;
            return done(is_null.fails.map_or(Ok(()), |path| machine.resume(path, then, not_null(value))));
        }
        ("java/util/Objects", "requireNonNullElse", [value, other], _) => {
            let outcomes = split_on_null(machine, path, value)?;
            return done(outcomes.into_iter().try_for_each(|(path, is_null)| {
                machine.resume(path, then, if is_null { other.clone() } else { not_null(value) })
            }));
        }
        ("java/util/Objects", name @ ("isNull" | "nonNull"), [value], _) => {
            let outcomes = machine.split(path, value, Test::Equals(Constant::Null))?;
            return done(machine.resume_as_boolean(outcomes.negated_if(name == "nonNull"), then));
        }
        (owner, "equals", [left, right], _) if owner != "java/util/Arrays" => {
            return equals(machine, path, invocation, [left, right]);
        }
        (_, "getClass", [Value::Read(read)], _) => Value::ClassOf(read.clone()),
        (_, "getClass", [value], _) => match machine.described(value)? {
            model::Value::Exact(class) => Value::Constant(Constant::Class(model::erased(&class).into())),
            model::Value::Constant(
                own @ (Constant::Bool(_)
                | Constant::Int(_)
                | Constant::Char(_)
                | Constant::String(_)
                | Constant::Text(_)),
            ) => Value::Constant(Constant::Class(own.class().unwrap_or_default().into())),
            _ => return Ok(Outcome::NotModelled),
        },
        (CLASS, ..) => return class_literals::call(machine, path, invocation),
        (_, "ordinal" | "name" | "toString" | "compareTo", [_, ..], _) => {
            return enums::call(machine, path, invocation);
        }
        _ => return Ok(Outcome::NotModelled),
    };
    Ok(Outcome::Returns(result))
}

/// Such as `Integer.valueOf(int)`.
pub fn boxes(call: &Call) -> bool {
    &*call.method.name == "valueOf"
        && matches!(call.signature.parameters[..], [JavaType::Primitive(_)])
        && wrapped_by(&call.method.owner).is_some()
}

/// Such as `Integer.intValue`.
pub fn unboxes(call: &Call) -> bool {
    let Member { owner, name, .. } = &call.method;
    name.ends_with("Value")
        && matches!(call.signature.result, Some(JavaType::Primitive(_)))
        && (wrapped_by(owner).is_some() || &**owner == "java/lang/Number")
}

pub fn not_null(value: &Value) -> Value {
    let Value::Unknown(id, unknown) = value else { return value.clone() };
    Value::Unknown(*id, Unknown { nullness: Nullness::Never, ..Unknown::clone(unknown) }.into())
}

/// For a library's own test, which does not suggest that an attribute's computed value may be null.
pub fn split_on_null(machine: &mut Machine, path: &Path, value: &Value) -> Result<Outcomes> {
    machine.split(
        path,
        value,
        if let Value::Read(_) = value { Test::LiteralNull } else { Test::Equals(Constant::Null) },
    )
}

fn equals(machine: &mut Machine, path: &mut Path, invocation: Invocation, sides: [&Value; 2]) -> Result<Outcome> {
    let is_comparable = |side: &&Value| !matches!(side, Value::Compound(..) | Value::Foreign(_));
    if !sides.iter().all(is_comparable) {
        return Ok(Outcome::NotModelled);
    }
    let parts = machine.split_on_equality(path, sides[0], sides[1])?;
    done(parts.into_iter().try_for_each(|outcomes| machine.resume_as_boolean(outcomes, invocation.then)))
}

/// The static fields that are constants by the rules of the language.
pub fn static_field(
    machine: &mut Machine,
    path: &mut Path,
    field: &Member,
    of_type: &JavaType,
) -> Result<Option<Value>> {
    let constant = match (&*field.owner, &*field.name, wrapped_by(&field.owner)) {
        ("java/lang/Boolean", name @ ("TRUE" | "FALSE"), _) => Constant::Bool(name == "TRUE"),
        (_, "TYPE", Some((_, keyword))) => Constant::Class(keyword.into()),
        // Assertions are off unless someone asks for them, so nothing may rely on one.
        (_, "$assertionsDisabled", _) => Constant::Bool(true),
        (_, name, _) if name.starts_with("$SwitchMap$") => return enums::switch_map(machine, path, field),
        _ if *of_type == JavaType::Reference(field.owner.clone()) => {
            let is_constant = machine
                .classes
                .class(&field.owner)?
                .is_some_and(|class| class.enum_constants().any(|name| *name == field.name));
            return Ok(is_constant.then(|| {
                Value::Constant(Constant::Enum { class: source_name(&field.owner), name: field.name.clone() })
            }));
        }
        _ => return Ok(None),
    };
    Ok(Some(Value::Constant(constant)))
}

/// The project's methods that javac writes.
pub fn call_generated(
    machine: &mut Machine,
    path: &mut Path,
    invocation: Invocation,
    method: &ResolvedMethod,
) -> Result<Outcome> {
    let is_of_record =
        method.class.superclass.as_deref() == Some("java/lang/Record") && method.method().flags.is_final();
    match (invocation.name(), invocation.arguments) {
        _ if method.class.flags.is_enum() => enums::call_generated(machine, path, invocation, &method.class),
        ("equals", [left, right]) if is_of_record => {
            if are_equal_constants(machine, left, right)? {
                return Ok(Outcome::Returns(Value::bool(true)));
            }
            equals(machine, path, invocation, [left, right])
        }
        _ => Ok(Outcome::NotModelled),
    }
}

fn are_equal_constants(machine: &mut Machine, left: &Value, right: &Value) -> Result<bool> {
    let (Some(left), Some(right)) = (left.as_constant(), right.as_constant()) else { return Ok(false) };
    let (Some(left), Some(right)) = (machine.object_of(left)?, machine.object_of(right)?) else { return Ok(false) };
    Ok(left.static_type() == right.static_type() && left.parts() == right.parts())
}
