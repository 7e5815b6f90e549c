//! The pure methods of strings, characters and numbers.

use std::sync::Arc;

use anyhow::Result;
use nlgcheck_jvm::{Instruction, JavaType, Literal};
use nlgcheck_model::tokens::Pattern;
use nlgcheck_model::{Constant, Op};

use super::{done, pure};
use crate::types::STRING;
use crate::value::{Compound, Shape};
use crate::{Invocation, Machine, Outcome, Path, Type, Value};

const BUILDER: &str = "java/lang/StringBuilder";
const MAY_THROW: [&str; 4] = ["charAt", "substring", "parseInt", "valueOf"];
/// How the names begin of the methods on which Java and Rust agree only for ASCII.
const NEED_UNICODE: [&str; 7] = ["is", "strip", "toLower", "toUpper", "equalsIgnore", "parseInt", "valueOf"];

type Function = fn(&[Constant]) -> Option<Constant>;

fn text(operands: &[Constant], index: usize) -> Option<&str> {
    operands.get(index)?.as_text().map(|text| &**text)
}

fn units(operands: &[Constant]) -> Option<Vec<u16>> {
    Some(text(operands, 0)?.encode_utf16().collect())
}

fn number(operands: &[Constant], index: usize) -> Option<usize> {
    operands.get(index)?.as_int()?.try_into().ok()
}

fn character(operands: &[Constant]) -> Option<char> {
    char::from_u32(number(operands, 0)? as u32)
}

fn string(text: impl AsRef<str>) -> Option<Constant> {
    Some(Constant::Text(text.as_ref().into()))
}

fn flag(holds: bool) -> Option<Constant> {
    Some(Constant::Bool(holds))
}

/// As `String.valueOf` gives it, for the constants whose `toString` we know.
pub fn printed(constant: &Constant) -> Option<String> {
    match constant {
        Constant::Char(unit) => char::from_u32((*unit).into()).map(String::from),
        Constant::Null | Constant::Bool(_) | Constant::Int(_) => Some(constant.to_string()),
        other => other.as_text().map(ToString::to_string),
    }
}

fn hash(text: &str) -> i32 {
    text.encode_utf16().fold(0, |hash: i32, unit| hash.wrapping_mul(31).wrapping_add(unit.into()))
}

fn position(own: &[Constant], find: fn(&str, &str) -> Option<usize>) -> Option<Constant> {
    let wanted =
        if let Constant::Int(unit) = own[1] { char::from_u32(unit as u32)?.to_string() } else { printed(&own[1])? };
    let whole = text(own, 0)?;
    Some(Constant::Int(find(whole, &wanted).map_or(-1, |offset| whole[..offset].encode_utf16().count() as i32)))
}

/// By class, name and number of operands, of which the receiver is the first.
fn function(invocation: Invocation) -> Option<Function> {
    let class = invocation.owner().strip_prefix("java/lang/")?;
    let takes_text =
        matches!(invocation.call.signature.parameters.first(), Some(JavaType::Reference(own)) if &**own == STRING);
    Some(
        match (if class == "CharSequence" { "String" } else { class }, invocation.name(), invocation.arguments.len()) {
            ("String", "length", 1) => |own| Some(Constant::Int(units(own)?.len() as i32)),
            ("String", "isEmpty", 1) => |own| flag(text(own, 0)?.is_empty()),
            ("String", "isBlank", 1) => |own| flag(text(own, 0)?.trim().is_empty()),
            ("String", "hashCode", 1) => |own| Some(Constant::Int(hash(text(own, 0)?))),
            ("String", "charAt", 2) => |own| units(own)?.get(number(own, 1)?).copied().map(Constant::Char),
            ("String", "contains", 2) => |own| flag(text(own, 0)?.contains(text(own, 1)?)),
            ("String", "startsWith", 2) => |own| flag(text(own, 0)?.starts_with(text(own, 1)?)),
            ("String", "endsWith", 2) => |own| flag(text(own, 0)?.ends_with(text(own, 1)?)),
            ("String", "equalsIgnoreCase", 2) => {
                |own| flag(Some(text(own, 0)?.to_lowercase()) == text(own, 1).map(str::to_lowercase))
            }
            ("String", "indexOf", 2) => |own| position(own, |whole, wanted| whole.find(wanted)),
            ("String", "lastIndexOf", 2) => |own| position(own, |whole, wanted| whole.rfind(wanted)),
            ("String", "substring", 2) => |own| string(String::from_utf16_lossy(units(own)?.get(number(own, 1)?..)?)),
            ("String", "substring", 3) => {
                |own| string(String::from_utf16_lossy(units(own)?.get(number(own, 1)?..number(own, 2)?)?))
            }
            ("String", "trim", 1) => |own| string(text(own, 0)?.trim_matches(|character| character <= ' ')),
            ("String", "strip", 1) => |own| string(text(own, 0)?.trim()),
            ("String", "toLowerCase", 1) => |own| string(text(own, 0)?.to_lowercase()),
            ("String", "toUpperCase", 1) => |own| string(text(own, 0)?.to_uppercase()),
            ("String", "concat", 2) => |own| string([text(own, 0)?, text(own, 1)?].concat()),
            ("String", "replace", 3) => |own| string(text(own, 0)?.replace(&printed(&own[1])?, &printed(&own[2])?)),
            ("String", "intern", 1) => |own| Some(Constant::String(text(own, 0)?.into())),
            ("String", "toString", 1) => |own| Some(own[0].clone()),
            ("String", "valueOf", 1) | ("Integer" | "Character", "toString", 1) => |own| string(printed(&own[0])?),
            ("String", "matches", 2)
                if invocation.arguments[1].as_string().is_some_and(|own| Pattern::new(own).is_exact()) =>
            {
                |own| flag(Pattern::new(text(own, 1)?).matches(text(own, 0)?))
            }
            ("Character", "isDigit", 1) => |own| flag(character(own)?.is_ascii_digit()),
            ("Character", "isLetter" | "isAlphabetic", 1) => |own| flag(character(own)?.is_alphabetic()),
            ("Character", "isLetterOrDigit", 1) => |own| flag(character(own)?.is_alphanumeric()),
            ("Character", "isUpperCase", 1) => |own| flag(character(own)?.is_uppercase()),
            ("Character", "isLowerCase", 1) => |own| flag(character(own)?.is_lowercase()),
            ("Character", "isWhitespace", 1) => |own| flag(character(own)?.is_whitespace()),
            ("Integer", "parseInt" | "valueOf", 1) if takes_text => |own| text(own, 0)?.parse().ok().map(Constant::Int),
            ("Boolean", "parseBoolean" | "valueOf", 1) if takes_text => {
                |own| flag(text(own, 0).is_some_and(|text| text.eq_ignore_ascii_case("true")))
            }
            _ => return None,
        },
    )
}

pub fn call(machine: &mut Machine, path: &mut Path, invocation: Invocation) -> Result<Outcome> {
    if invocation.owner() == BUILDER {
        return build(machine, path, invocation);
    }
    let (Some(function), Some(result)) = (function(invocation), &invocation.call.signature.result) else {
        return Ok(Outcome::NotModelled);
    };
    let (name, arguments) = (invocation.name(), invocation.arguments);
    if NEED_UNICODE.iter().any(|start| name.starts_with(start)) && name != "isEmpty" && !arguments.iter().all(is_ascii)
    {
        return Ok(Outcome::NotModelled);
    }
    if let Some(value) = pure::apply(name, arguments, result, Arc::new(function)) {
        let Value::Token(token) = &value else { return Ok(Outcome::Returns(value)) };
        let never_throws =
            token.texts.as_ref().is_some_and(|texts| texts.iter().all(|text| (token.formula.evaluate)(text).is_some()));
        if MAY_THROW.contains(&name) && !never_throws {
            let outcomes = machine.assume(path, Op::Ask(pure::succeeding(&token.formula)));
            outcomes.fails.map(|mut failing| machine.fail(&mut failing)).transpose()?;
            return done(outcomes.holds.map_or(Ok(()), |path| machine.resume(path, invocation.then, value.clone())));
        }
        return Ok(Outcome::Returns(value));
    }
    let mut open = arguments.iter().filter(|argument| argument.as_constant().is_none());
    let (Some(subject), None, JavaType::Primitive(_)) = (open.next(), open.next(), result) else {
        return Ok(Outcome::NotModelled);
    };
    let cases = if name == "hashCode" { switch_cases(machine, path) } else { None };
    let pinned = match (&cases, subject) {
        (Some((texts, _)), _) => machine.pin(path, subject, texts)?,
        (None, Value::Read(_)) if name != "hashCode" && name != "parseInt" => {
            machine.pin_to_constants(path, subject)?
        }
        _ => return Ok(Outcome::NotModelled),
    };
    for (mut case, constant) in pinned.cases {
        let operands: Vec<_> = arguments.iter().map(|own| own.as_constant().unwrap_or(&constant).clone()).collect();
        match function(&operands) {
            Some(known) => machine.resume(case, invocation.then, Value::Constant(known))?,
            None => machine.fail(&mut case)?,
        }
    }
    done(match (pinned.otherwise, cases) {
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

/// As far as we know its texts. The control characters from FS to US are white space only to Java.
fn is_ascii(value: &Value) -> bool {
    let is_plain = |text: &str| text.chars().all(|own| own.is_ascii() && !('\u{1c}'..='\u{1f}').contains(&own));
    match value {
        Value::Token(token) => token.texts.iter().flat_map(|texts| texts.iter()).all(|text| is_plain(text)),
        other => other.as_constant().and_then(printed).is_none_or(|text| is_plain(&text)),
    }
}

/// javac turns a `switch` on a string into one on its hash. Returns the strings of its cases, and a hash of none of them.
fn switch_cases(machine: &Machine, path: &Path) -> Option<(Vec<Constant>, i32)> {
    let code = machine.code(path);
    let Instruction::Switch { cases, .. } = code.instructions.get(path.next + 1)? else { return None };
    let mut texts = Vec::new();
    for instruction in &code.instructions[path.next..] {
        if let Instruction::Push(Literal::String(text)) = instruction
            && cases.iter().any(|case| case.0 == hash(text))
        {
            crate::knowledge::add_new(&mut texts, Constant::String(text.clone()));
        }
    }
    Some((texts, (0..).find(|number| cases.iter().all(|case| case.0 != *number))?))
}

/// The operands, one after the other.
pub fn joined(operands: &[Value]) -> Option<Value> {
    let join = |own: &[Constant]| string(own.iter().map(printed).collect::<Option<String>>()?);
    pure::apply("join", operands, &JavaType::Reference(STRING.into()), Arc::new(join))
}

/// Before Java 9, javac joins strings in a builder.
fn build(machine: &mut Machine, path: &mut Path, invocation: Invocation) -> Result<Outcome> {
    let (Some(Value::Compound(id, builder)), rest) = (invocation.arguments.first(), &invocation.arguments[1..]) else {
        return Ok(Outcome::NotModelled);
    };
    let text = match (invocation.name(), &builder.parts[..], rest) {
        ("<init>", _, []) => Some(Value::Constant(Constant::Text("".into()))),
        ("append", [text], [more]) => joined(&[text.clone(), more.clone()]),
        ("toString", [text], []) => return Ok(Outcome::Returns(text.clone())),
        _ => None,
    };
    let Some(text) = text else {
        machine.forget(path, &invocation.arguments[0])?;
        return Ok(Outcome::NotModelled);
    };
    let longer = Value::Compound(
        *id,
        Arc::new(Compound {
            shape: Shape::Builder,
            of_type: Type::raw(BUILDER),
            parts: vec![text],
            home: builder.home.clone(),
        }),
    );
    path.refine(Some(*id), &longer);
    Ok(Outcome::Returns(longer))
}
