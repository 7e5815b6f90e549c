//! `invokedynamic`: lambdas, joined strings and pattern `switch`es.

use nlgcheck_jvm::{DynamicCall, Instruction, JavaType, Literal};
use nlgcheck_model::{Constant, Test};

use super::strings;
use crate::names::source_name;
use crate::value::{Lambda, Shape, sources_of};
use crate::{Home, Machine, Path, Then, Type, Unknown, Value};

pub fn call(machine: &mut Machine, mut path: Path, call: &DynamicCall, arguments: Vec<Value>) {
    let then = Then::Push(call.signature.result.clone());
    let Some(result) = &call.signature.result else { return machine.resume(path, &then, Value::Unset) };
    if call.bootstrap.name.starts_with("makeConcat") || &*call.bootstrap.name == "bootstrap" {
        arguments.iter().for_each(|argument| machine.let_overrides_run(&mut path, argument));
    }
    let known = match (&*call.bootstrap.name, &call.arguments[..]) {
        ("metafactory" | "altMetafactory", [_, Literal::MethodHandle(target), Literal::MethodType(signature), ..]) => {
            let lambda = Lambda { method: call.name.clone(), signature: signature.clone(), target: target.clone() };
            let captured = arguments.iter().map(|value| machine.forget(&mut path, value)).collect();
            Some(machine.compound(&mut path, Shape::Closure(lambda), Type::of(result), captured))
        }
        ("makeConcatWithConstants", [Literal::String(recipe), constants @ ..]) => {
            join(machine, recipe, &arguments, constants)
        }
        ("typeSwitch" | "enumSwitch", _) => match (arguments.get(1).and_then(Value::as_int), labels(call)) {
            (Some(first), Some(tests)) => return select(machine, path, &arguments[0], tests, first),
            _ => None,
        },
        ("makeConcat" | "bootstrap", _) => None,
        _ => {
            for argument in &arguments {
                machine.put_away(&mut path, argument, &Home::Anywhere);
            }
            machine.may_throw(&mut path);
            None
        }
    };
    let unknown =
        || if Type::of(result).is_immutable() { Unknown::exact(Type::of(result)) } else { Unknown::of(result) };
    let result = known.unwrap_or_else(|| machine.unknown(unknown().depending_on(sources_of(&arguments))));
    machine.resume(path, &then, result)
}

/// In the recipe, `\1` stands for the next argument and `\2` for the next constant.
fn join(machine: &mut Machine, recipe: &str, arguments: &[Value], constants: &[Literal]) -> Option<Value> {
    let (mut arguments, mut constants, mut operands) = (arguments.iter(), constants.iter(), Vec::new());
    for piece in recipe.split_inclusive(['\u{1}', '\u{2}']) {
        let text = piece.trim_end_matches(['\u{1}', '\u{2}']);
        operands.extend((!text.is_empty()).then(|| Value::Constant(Constant::String(text.into()))));
        match &piece[text.len()..] {
            "\u{1}" => operands.push(arguments.next()?.clone()),
            "\u{2}" => operands.push(machine.literal(constants.next()?)),
            _ => {}
        }
    }
    strings::joined(&operands)
}

fn labels(call: &DynamicCall) -> Option<Vec<Test>> {
    let test = |label: &Literal| match (label, &*call.bootstrap.name, call.signature.parameters.first()) {
        (Literal::Class(class), ..) => Some(Test::InstanceOf(source_name(class))),
        (Literal::String(name), "enumSwitch", Some(JavaType::Reference(class))) => {
            Some(Test::Equals(Constant::Enum { class: source_name(class), name: name.clone() }))
        }
        (Literal::String(text), ..) => Some(Test::Equals(Constant::String(text.clone()))),
        (Literal::Int(number), _, Some(JavaType::Reference(class))) if &**class == "java/lang/Integer" => {
            Some(Test::Equals(Constant::Int(*number)))
        }
        _ => None,
    };
    call.arguments.iter().map(test).collect()
}

/// Gives the number of the first label from `first` on that matches: -1 for null, and their count if none does.
fn select(machine: &mut Machine, path: Path, subject: &Value, labels: Vec<Test>, first: i32) {
    let then = &Then::Push(Some(JavaType::Primitive(b'I')));
    let cases = if let [Instruction::Switch { cases, .. }, ..] = machine.code_after(&path) { &cases[..] } else { &[] };
    let has_null_case = cases.iter().any(|case| case.0 == -1);
    let (count, null) = (labels.len() as i32, has_null_case.then_some((Test::Equals(Constant::Null), -1)));
    let cases = null.into_iter().chain(labels.into_iter().zip(0..).filter(|label| label.1 >= first));
    for (way, number) in machine.first_to_pass(&path, subject, cases, Machine::split_explicitly) {
        machine.resume(way, then, Value::int(number.unwrap_or(count)));
    }
}
