//! Boxes, enums, classes and the methods of `Object`.

use anyhow::Result;
use nlgcheck_jvm::{Call, Instruction, JavaType, Literal, Member, ResolvedMethod};
use nlgcheck_model::{self as model, Constant, Op, Test, Verdict, simple_name};

use super::done;
use crate::names::{internal_name, source_name, wrapped_by};
use crate::{Invocation, Machine, Outcome, Outcomes, Path, Type, Unknown, Value};

const CLASS: &str = "java/lang/Class";

pub fn call(machine: &mut Machine, path: &mut Path, invocation: Invocation) -> Result<Outcome> {
    let Invocation { call, arguments, then } = invocation;
    let is_box = wrapped_by(invocation.owner()).is_some();
    let result = match (invocation.owner(), invocation.name(), arguments, &call.signature.result) {
        ("java/lang/Object" | "java/lang/Enum" | "java/lang/Record", "<init>", ..) => Value::Unset,
        _ if super::exits(call) => {
            machine.out.emit(path, Op::Branch);
            return Ok(Outcome::Done);
        }
        (_, "valueOf", [value], _) if is_box && matches!(call.signature.parameters[0], JavaType::Primitive(_)) => {
            value.clone()
        }
        (_, _, [value], Some(primitive)) if unboxes(call) => {
            let unboxed = machine.unbox(path, value)?;
            machine.typed_as(unboxed, primitive)
        }
        ("java/util/Objects", "requireNonNull", [value, ..], _) if !arguments.iter().skip(1).any(Value::is_closure) => {
            // javac puts this before each method reference and pattern `switch`, where no one expects a null.
            if !matches!(value, Value::Read(_) | Value::Constant(Constant::Null)) && !is_nullable(value) {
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
        (CLASS, ..) => return call_class(machine, path, invocation),
        (_, "ordinal" | "name" | "toString" | "compareTo", [_, ..], _) => return call_enum(machine, path, invocation),
        _ => return Ok(Outcome::NotModelled),
    };
    Ok(Outcome::Returns(result))
}

/// Such as `Integer.intValue`.
pub fn unboxes(call: &Call) -> bool {
    let Member { owner, name, .. } = &call.method;
    name.ends_with("Value")
        && matches!(call.signature.result, Some(JavaType::Primitive(_)))
        && (wrapped_by(owner).is_some() || &**owner == "java/lang/Number")
}

fn is_nullable(value: &Value) -> bool {
    matches!(value, Value::Unknown(_, unknown) if unknown.nullness == crate::value::Nullness::Possible)
}

pub fn not_null(value: &Value) -> Value {
    let Value::Unknown(id, unknown) = value else { return value.clone() };
    Value::Unknown(*id, Unknown { nullness: crate::value::Nullness::Never, ..Unknown::clone(unknown) }.into())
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

/// The project's methods that javac writes.
pub fn call_generated(
    machine: &mut Machine,
    path: &mut Path,
    invocation: Invocation,
    method: &ResolvedMethod,
) -> Result<Outcome> {
    let class = &method.class;
    match (invocation.name(), invocation.arguments, &invocation.call.signature.result) {
        ("values", [], Some(array)) if class.flags.is_enum() => {
            let constant = |name: &model::Name| {
                Value::Constant(Constant::Enum { class: source_name(&class.name), name: name.clone() })
            };
            machine.items(path, Type::of(array), class.enum_constants().map(constant).collect()).map(Outcome::Returns)
        }
        ("valueOf", [name], _) if class.flags.is_enum() => {
            let names: Vec<_> = class.enum_constants().cloned().map(Constant::Text).collect();
            if !matches!(name, Value::Constant(_) | Value::Token(_)) {
                return Ok(Outcome::NotModelled);
            }
            let pinned = machine.pin(path, name, &names)?;
            for (case, name) in pinned.cases {
                let name = name.as_text().cloned().unwrap_or_default();
                machine.resume(
                    case,
                    invocation.then,
                    Value::Constant(Constant::Enum { class: source_name(&class.name), name }),
                )?;
            }
            done(pinned.otherwise.map_or(Ok(()), |mut rest| machine.fail(&mut rest)))
        }
        ("equals", [left, right], _)
            if class.superclass.as_deref() == Some("java/lang/Record") && method.method().flags.is_final() =>
        {
            let are_constants = left.as_constant().is_some() && right.as_constant().is_some();
            let is_same = |machine: &mut Machine| -> Result<bool> {
                let [one, other] =
                    [left, right].map(|side| side.as_constant().map_or(Ok(None), |own| machine.object_of(own)));
                let (one, other) = (one?, other?);
                Ok(one.zip(other).is_some_and(|(one, other)| {
                    one.static_type() == other.static_type() && one.parts() == other.parts()
                }))
            };
            if are_constants && is_same(machine)? {
                Ok(Outcome::Returns(Value::bool(true)))
            } else {
                equals(machine, path, invocation, [left, right])
            }
        }
        _ => Ok(Outcome::NotModelled),
    }
}

fn call_enum(machine: &mut Machine, path: &mut Path, invocation: Invocation) -> Result<Outcome> {
    let subject = &invocation.arguments[0];
    let class = subject
        .static_type()
        .filter(|own| !own.is_immutable())
        .map(|own| machine.classes.class(&own.class))
        .transpose()?
        .flatten();
    let Some(class) = class.filter(|class| class.flags.is_enum() && invocation.call.has_receiver) else {
        return Ok(Outcome::NotModelled);
    };
    let ordinal = |constant: &Constant| {
        class
            .enum_constants()
            .position(|own| matches!(constant, Constant::Enum { name, .. } if name == own))
            .map(|own| own as i32)
    };
    let result = |constant: &Constant| match (invocation.name(), constant, invocation.arguments.get(1)) {
        ("ordinal", ..) => ordinal(constant).map(Value::int),
        ("name" | "toString", Constant::Enum { name, .. }, None) => {
            Some(Value::Constant(Constant::String(name.clone())))
        }
        ("compareTo", _, Some(Value::Constant(other))) => Some(Value::int(ordinal(constant)? - ordinal(other)?)),
        _ => None,
    };
    if let Some(constant) = subject.as_constant() {
        return Ok(result(constant).map_or(Outcome::NotModelled, Outcome::Returns));
    }
    // A name mostly goes into a message, which is not worth a path for each constant.
    if !matches!(invocation.name(), "ordinal" | "compareTo") {
        return Ok(Outcome::NotModelled);
    }
    let pinned = machine.pin_to_constants(path, subject)?;
    for (case, constant) in pinned.cases {
        match result(&constant) {
            Some(known) => machine.resume(case, invocation.then, known)?,
            None => {
                let arguments = [&[Value::Constant(constant)], &invocation.arguments[1..]].concat();
                compare_with_constant(machine, case, Invocation { arguments: &arguments, ..invocation }, &ordinal)?;
            }
        }
    }
    done(pinned.otherwise.map_or(Ok(()), |rest| machine.call_unseen(rest, invocation)))
}

/// `compareTo`, whose receiver is known and whose argument is not.
fn compare_with_constant(
    machine: &mut Machine,
    path: Path,
    invocation: Invocation,
    ordinal: &dyn Fn(&Constant) -> Option<i32>,
) -> Result<()> {
    let [Value::Constant(own), other] = invocation.arguments else { return machine.call_unseen(path, invocation) };
    let pinned = machine.pin_to_constants(&path, other)?;
    for (case, constant) in pinned.cases {
        machine.resume(
            case,
            invocation.then,
            Value::int(ordinal(own).unwrap_or(0) - ordinal(&constant).unwrap_or(0)),
        )?;
    }
    pinned.otherwise.map_or(Ok(()), |rest| machine.call_unseen(rest, invocation))
}

fn call_class(machine: &mut Machine, path: &mut Path, invocation: Invocation) -> Result<Outcome> {
    let Some((Value::Constant(Constant::Class(class)), rest)) = invocation.arguments.split_first() else {
        return with_each_class(machine, path, invocation, 0);
    };
    let text = |text: &str| Outcome::Returns(Value::Constant(Constant::Text(text.into())));
    let outcomes = match (invocation.name(), rest) {
        ("getName", []) if !class.ends_with(']') => return Ok(text(class)),
        ("getCanonicalName", []) if !class.contains('$') => return Ok(text(class)),
        ("getSimpleName", []) => return Ok(text(simple_name(class))),
        ("cast", [value]) => {
            return machine.cast(path, value.clone(), &Type::from_source_name(class).class).map(Outcome::Returns);
        }
        ("isInstance", [value]) => machine.split_explicitly(path, value, Test::InstanceOf(class.clone()))?,
        ("isAssignableFrom", [Value::ClassOf(read)]) => {
            machine.split_explicitly(path, &Value::Read(read.clone()), Test::InstanceOf(class.clone()))?
        }
        ("isAssignableFrom", [Value::Constant(Constant::Class(other))]) => {
            // No object has a primitive's class, so the rules for objects say nothing of it.
            let is_primitive = |name: &str| name.chars().all(|own| own.is_ascii_lowercase());
            let verdict = machine.types_of([class, other])?.cast(&model::Value::Exact(other.clone()), class);
            match verdict {
                _ if is_primitive(class) || is_primitive(other) => Outcomes::surely(class == other, path),
                Verdict::Maybe => return Ok(Outcome::NotModelled),
                known => Outcomes::surely(known == Verdict::Always, path),
            }
        }
        ("isAssignableFrom", [_]) => return with_each_class(machine, path, invocation, 1),
        _ => return Ok(Outcome::NotModelled),
    };
    done(machine.resume_as_boolean(outcomes, invocation.then))
}

/// Makes the call again for each class literal that the attribute in argument `index` can hold.
fn with_each_class(machine: &mut Machine, path: &mut Path, invocation: Invocation, index: usize) -> Result<Outcome> {
    let (Some(subject @ Value::Read(_)), "isAssignableFrom" | "isInstance") =
        (invocation.arguments.get(index), invocation.name())
    else {
        return Ok(Outcome::NotModelled);
    };
    let pinned = machine.pin_to_constants(path, subject)?;
    for (mut case, constant) in pinned.cases {
        let mut arguments = invocation.arguments.to_vec();
        arguments[index] = Value::Constant(constant);
        let known = Invocation { arguments: &arguments, ..invocation };
        if let Outcome::NotModelled = call_class(machine, &mut case, known)? {
            machine.call_unseen(case, known)?;
        }
    }
    done(pinned.otherwise.map_or(Ok(()), |rest| machine.call_unseen(rest, invocation)))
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
        (_, name, _) if name.starts_with("$SwitchMap$") => return switch_map(machine, path, field),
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

/// javac's table from an enum's ordinals to the cases of a `switch`. It is filled by `table[Kind.A.ordinal()] = 1`.
fn switch_map(machine: &mut Machine, path: &mut Path, table: &Member) -> Result<Option<Value>> {
    use Instruction::{GetField, Invoke, Push, StoreElement};
    let Some(code) = machine.classes.class(&table.owner)?.map_or(Ok(None), |class| class.code_of("<clinit>"))? else {
        return Ok(None);
    };
    let mut cases = Vec::new();
    for line in code.instructions.windows(5) {
        if let [
            GetField { field, .. },
            GetField { field: constant, .. },
            Invoke(_),
            Push(Literal::Int(case)),
            StoreElement,
        ] = line
            && field == table
        {
            cases.push((constant, *case));
        }
    }
    let Some(class) =
        cases.first().map(|case| machine.classes.class(&internal_name(&case.0.owner))).transpose()?.flatten()
    else {
        return Ok(None);
    };
    let case_of =
        |name: &model::Name| Value::int(cases.iter().find(|case| case.0.name == *name).map_or(0, |case| case.1));
    let items = class.enum_constants().map(case_of).collect();
    machine.compound(path, crate::value::Shape::Items { is_mutable: false }, Type::raw("[I"), items).map(Some)
}
