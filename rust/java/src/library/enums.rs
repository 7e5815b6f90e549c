//! The methods that every enum has, and the table that javac makes for a `switch` on one.

use anyhow::Result;
use nlgcheck_jvm::{Class, Instruction, Literal, Member};
use nlgcheck_model::{Constant, Name};

use super::{done, strings};
use crate::names::{internal_name, source_name};
use crate::value::Shape;
use crate::{Invocation, Machine, Outcome, Path, Type, Value};

pub fn constant(class: &Class, name: &Name) -> Constant {
    Constant::Enum { class: source_name(&class.name), name: name.clone() }
}

/// `values` and `valueOf`, which javac writes.
pub fn call_generated(
    machine: &mut Machine,
    path: &mut Path,
    invocation: Invocation,
    class: &Class,
) -> Result<Outcome> {
    match (invocation.name(), invocation.arguments, &invocation.call.signature.result) {
        ("values", [], Some(array)) if !invocation.call.has_receiver => {
            let all = class.enum_constants().map(|name| Value::Constant(constant(class, name))).collect();
            machine.items(path, Type::of(array), all).map(Outcome::Returns)
        }
        ("valueOf", [name @ (Value::Constant(_) | Value::Token(_))], _)
            if !invocation.call.has_receiver
                && invocation.call.method.descriptor.starts_with("(Ljava/lang/String;)") =>
        {
            let names: Vec<_> = class.enum_constants().cloned().map(Constant::Text).collect();
            let split = machine.split_by(path, name, &names)?;
            for (case, name) in split.cases {
                let name = name.as_text().cloned().unwrap_or_default();
                machine.resume(case, invocation.then, Value::Constant(constant(class, &name)))?;
            }
            done(split.otherwise.map_or(Ok(()), |mut rest| machine.fail(&mut rest)))
        }
        _ => Ok(Outcome::NotModelled),
    }
}

pub fn call(machine: &mut Machine, path: &mut Path, invocation: Invocation) -> Result<Outcome> {
    let subject = &invocation.arguments[0];
    let class = subject.static_type().filter(|own| !own.is_immutable());
    let class = class.map(|own| machine.classes.class(&own.class)).transpose()?.flatten();
    // The class of a constant's body is an enum too, but has no constants.
    let Some(class) = class.filter(|class| class.enum_constants().next().is_some()) else {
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
        ("compareTo", _, Some(Value::Constant(other))) if other.class() == constant.class() => {
            Some(Value::int(ordinal(constant)? - ordinal(other)?))
        }
        _ => None,
    };
    if let Some(constant) = subject.as_constant() {
        return Ok(result(constant).map_or(Outcome::NotModelled, Outcome::Returns));
    }
    if !matches!(invocation.name(), "ordinal" | "compareTo") && !strings::is_tested_next(machine, path) {
        return Ok(Outcome::NotModelled);
    }
    let split = machine.split_into_constants(path, subject)?;
    for (case, constant) in split.cases {
        match result(&constant) {
            Some(known) => machine.resume(case, invocation.then, known)?,
            None => {
                let arguments = [&[Value::Constant(constant)], &invocation.arguments[1..]].concat();
                compare_with_constant(machine, case, Invocation { arguments: &arguments, ..invocation }, &ordinal)?;
            }
        }
    }
    done(split.otherwise.map_or(Ok(()), |rest| machine.call_unseen(rest, invocation)))
}

/// `compareTo`, whose receiver is known and whose argument is not.
fn compare_with_constant(
    machine: &mut Machine,
    path: Path,
    invocation: Invocation,
    ordinal: &dyn Fn(&Constant) -> Option<i32>,
) -> Result<()> {
    let [Value::Constant(own), other] = invocation.arguments else { return machine.call_unseen(path, invocation) };
    let split = machine.split_into_constants(&path, other)?;
    for (case, constant) in split.cases {
        machine.resume(
            case,
            invocation.then,
            Value::int(ordinal(own).unwrap_or(0) - ordinal(&constant).unwrap_or(0)),
        )?;
    }
    split.otherwise.map_or(Ok(()), |rest| machine.call_unseen(rest, invocation))
}

/// javac's table from an enum's ordinals to the cases of a `switch`. It is filled by `table[Kind.A.ordinal()] = 1`.
pub fn switch_map(machine: &mut Machine, path: &mut Path, table: &Member) -> Result<Option<Value>> {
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
            && **field == *table
        {
            cases.push((constant, *case));
        }
    }
    let Some(class) =
        cases.first().map(|case| machine.classes.class(&internal_name(&case.0.owner))).transpose()?.flatten()
    else {
        return Ok(None);
    };
    let case_of = |name: &Name| Value::int(cases.iter().find(|case| case.0.name == *name).map_or(0, |case| case.1));
    let items = class.enum_constants().map(case_of).collect();
    machine.compound(path, Shape::Items { is_mutable: false }, Type::raw("[I"), items).map(Some)
}
