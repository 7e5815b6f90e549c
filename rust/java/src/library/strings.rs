//! Evaluates the pure methods on constants, on tokens, and on attributes that hold one of a few constants.

use std::sync::Arc;

use nlgcheck_jvm::{Instruction, JavaType, Literal};
use nlgcheck_model::{Constant, Op};

use super::functions::{Function, NoValue, hash, printed};
use super::table::{Fact, Row};
use super::{call_on_constants, look_up, pure};
use crate::knowledge::add_new;
use crate::types::STRING;
use crate::{Invocation, Machine, Outcome, Path, Value};

pub fn evaluate(
    machine: &mut Machine,
    path: &mut Path,
    invocation: Invocation,
    row: Row,
    (name, function): (&str, Function),
) -> Outcome {
    let Some(result) = invocation.result() else { return Outcome::NotModelled };
    if let Some(constants) =
        invocation.arguments.iter().map(|own| own.as_constant().cloned()).collect::<Option<Vec<_>>>()
    {
        return match function(&constants) {
            Ok(value) if pure::is_short(&value) => Outcome::Returns(Value::Constant(value)),
            Err(NoValue::Throws) => Outcome::Throws,
            _ => Outcome::NotModelled,
        };
    }
    if let Some(value) = pure::apply(name, invocation.arguments, result, Arc::new(function)) {
        return on_token(machine, path, row, value);
    }
    if let (Some((texts, no_case)), "hash") = (switch_cases(machine, path), name) {
        let case =
            |found: Option<usize>| found.and_then(|index| texts[index].as_text()).map_or(no_case, |text| hash(text));
        return look_up(machine, path, &invocation.arguments[0], &texts, |found| Some(Value::int(case(found))));
    }
    let open: Vec<_> = invocation.arguments.iter().filter(|argument| argument.as_constant().is_none()).collect();
    let is_question = matches!(result, JavaType::Primitive(_)) && !matches!(name, "hash" | "parse_int");
    match open[..] {
        [only @ Value::Read(_)] if is_question && (only.has_class(STRING) || name.starts_with("is_")) => {
            call_on_constants(machine, path, invocation)
        }
        _ => Outcome::NotModelled,
    }
}

fn on_token(machine: &mut Machine, path: &mut Path, row: Row, value: Value) -> Outcome {
    let Value::Token(token) = &value else { return Outcome::Returns(value) };
    let has_value = |text: &Arc<str>| (token.formula.evaluate)(text).is_some();
    if token.texts.as_ref().is_some_and(|texts| texts.iter().all(has_value)) || row.has(Fact::TOTAL) {
        return Outcome::Returns(value);
    }
    let outcomes = machine.assume(path, Op::Ask(pure::succeeding(&token.formula)));
    if let Some(mut failing) = outcomes.fails {
        machine.fail(&mut failing);
    }
    Outcome::Forks(outcomes.holds.map(|path| (path, value.clone())).into_iter().collect())
}

/// Whether the next call asks a question of a string. A name mostly goes into a message, which is not worth a path for
/// each constant that has one.
pub fn is_tested_next(machine: &Machine, path: &Path) -> bool {
    let next_call = machine.code_after(path).iter().take(8).find(|own| matches!(own, Instruction::Invoke(_)));
    let Some(Instruction::Invoke(call)) = next_call else { return false };
    &*call.method.owner == STRING && matches!(call.signature.result, Some(JavaType::Primitive(_)))
}

/// javac turns a `switch` on a string into one on its hash. Returns the strings of its cases, and a hash of none of them.
fn switch_cases(machine: &Machine, path: &Path) -> Option<(Vec<Constant>, i32)> {
    use Instruction::{Load, Push, Switch};
    let code = machine.code_after(path);
    let [Switch { cases, .. }, Load { .. }, Push(Literal::String(_)), ..] = code else { return None };
    let mut texts = Vec::new();
    for instruction in code {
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
