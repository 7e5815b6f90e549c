//! Evaluates the pure methods on constants, on tokens, and on attributes that hold one of a few constants.

use std::sync::Arc;

use anyhow::Result;
use nlgcheck_jvm::{Instruction, JavaType, Literal};
use nlgcheck_model::{Constant, Op};

use super::functions::{Function, NoValue, hash, printed};
use super::table::Row;
use super::{done, pure};
use crate::knowledge::add_new;
use crate::types::STRING;
use crate::value::{Compound, Shape};
use crate::{Invocation, Machine, Outcome, Path, Type, Value};

pub fn evaluate(
    machine: &mut Machine,
    path: &mut Path,
    invocation: Invocation,
    row: Row,
    (name, function): (&str, Function),
) -> Result<Outcome> {
    let Some(result) = &invocation.call.signature.result else { return Ok(Outcome::NotModelled) };
    if let Some(constants) =
        invocation.arguments.iter().map(|own| own.as_constant().cloned()).collect::<Option<Vec<_>>>()
    {
        return match function(&constants) {
            Ok(value) if pure::is_short(&value) => Ok(Outcome::Returns(Value::Constant(value))),
            Err(NoValue::Throws) => done(machine.fail(path)),
            _ => Ok(Outcome::NotModelled),
        };
    }
    match pure::apply(name, invocation.arguments, result, Arc::new(function)) {
        Some(value) => on_token(machine, path, invocation, row, value),
        None if matches!(result, JavaType::Primitive(_)) => {
            on_each_constant(machine, path, invocation, (name, function))
        }
        None => Ok(Outcome::NotModelled),
    }
}

fn on_token(machine: &mut Machine, path: &mut Path, invocation: Invocation, row: Row, value: Value) -> Result<Outcome> {
    let Value::Token(token) = &value else { return Ok(Outcome::Returns(value)) };
    let has_value = |text: &Arc<str>| (token.formula.evaluate)(text).is_some();
    if token.texts.as_ref().is_some_and(|texts| texts.iter().all(has_value)) || row.is_total {
        return Ok(Outcome::Returns(value));
    }
    let outcomes = machine.assume(path, Op::Ask(pure::succeeding(&token.formula)));
    outcomes.fails.map(|mut failing| machine.fail(&mut failing)).transpose()?;
    done(outcomes.holds.map_or(Ok(()), |path| machine.resume(path, invocation.then, value.clone())))
}

/// Tries the only argument that is no constant as each of those that it can be.
fn on_each_constant(
    machine: &mut Machine,
    path: &mut Path,
    invocation: Invocation,
    (name, function): (&str, Function),
) -> Result<Outcome> {
    let mut open = invocation.arguments.iter().filter(|argument| argument.as_constant().is_none());
    let (Some(subject), None) = (open.next(), open.next()) else { return Ok(Outcome::NotModelled) };
    let cases = if name == "hash" { switch_cases(machine, path) } else { None };
    let is_text = subject.static_type().is_some_and(|own| own.is(STRING));
    let split = match (&cases, subject) {
        (Some((texts, _)), _) => machine.split_by(path, subject, texts)?,
        (None, Value::Read(_)) if !matches!(name, "hash" | "parse_int") && (is_text || name.starts_with("is_")) => {
            machine.split_into_constants(path, subject)?
        }
        _ => return Ok(Outcome::NotModelled),
    };
    for (mut case, constant) in split.cases {
        let operands: Vec<_> =
            invocation.arguments.iter().map(|own| own.as_constant().unwrap_or(&constant).clone()).collect();
        match function(&operands) {
            Ok(known) => machine.resume(case, invocation.then, Value::Constant(known))?,
            Err(NoValue::Throws) => machine.fail(&mut case)?,
            Err(NoValue::Unknown) => machine.call_unseen(case, invocation)?,
        }
    }
    done(match (split.otherwise, cases) {
        (Some(rest), Some((_, no_case))) => machine.resume(rest, invocation.then, Value::int(no_case)),
        (Some(rest), None) => machine.call_unseen(rest, invocation),
        (None, _) => Ok(()),
    })
}

/// Whether the next call asks a question of a string. A name mostly goes into a message, which is not worth a path for
/// each constant that has one.
pub fn is_tested_next(machine: &Machine, path: &Path) -> bool {
    let code = machine.code(path);
    let next_call = code.instructions[path.next + 1..].iter().take(8).find_map(|instruction| match instruction {
        Instruction::Invoke(call) => Some(call),
        _ => None,
    });
    next_call.is_some_and(|call| {
        &*call.method.owner == STRING && matches!(call.signature.result, Some(JavaType::Primitive(_)))
    })
}

/// javac turns a `switch` on a string into one on its hash. Returns the strings of its cases, and a hash of none of them.
fn switch_cases(machine: &Machine, path: &Path) -> Option<(Vec<Constant>, i32)> {
    let code = machine.code(path);
    let [Instruction::Switch { cases, .. }, Instruction::Load { .. }, Instruction::Push(Literal::String(_)), ..] =
        &code.instructions[path.next + 1..]
    else {
        return None;
    };
    let mut texts = Vec::new();
    for instruction in &code.instructions[path.next..] {
        if let Instruction::Push(Literal::String(text)) = instruction
            && cases.iter().any(|case| case.0 == hash(text))
        {
            add_new(&mut texts, Constant::String(text.clone()));
        }
    }
    Some((texts, (0..).find(|number| cases.iter().all(|case| case.0 != *number))?))
}

/// The operands, one after the other.
pub fn joined(operands: &[Value]) -> Option<Value> {
    let join = |own: &[Constant]| Ok(Constant::Text(own.iter().map(printed).collect::<Result<String, _>>()?.into()));
    pure::apply("join", operands, &JavaType::Reference(STRING.into()), Arc::new(join))
}

/// Before Java 9, javac joins strings in a builder.
pub fn build(_: &mut Machine, path: &mut Path, invocation: Invocation) -> Result<Outcome> {
    let [Value::Compound(id, builder), rest @ ..] = invocation.arguments else { return Ok(Outcome::NotModelled) };
    let text = match (invocation.name(), &builder.parts[..], rest) {
        ("<init>", ..) => Some(Value::Constant(Constant::Text("".into()))),
        ("append", [text], [more]) => joined(&[text.clone(), more.clone()]),
        ("toString", [text], []) => return Ok(Outcome::Returns(text.clone())),
        _ => None,
    };
    let Some(text) = text else { return Ok(Outcome::NotModelled) };
    let (of_type, home) = (Type::raw("java/lang/StringBuilder"), builder.home.clone());
    let longer = Value::Compound(*id, Arc::new(Compound { shape: Shape::Builder, of_type, parts: vec![text], home }));
    path.refine(Some(*id), &longer);
    Ok(Outcome::Returns(longer))
}
