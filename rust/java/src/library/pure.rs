//! Pure functions: computed at once on constants, and kept as a formula on the text of one token.

use std::sync::Arc;

use nlgcheck_jvm::JavaType;
use nlgcheck_model::tokens::Formula;
use nlgcheck_model::{Constant, Name, Test};

use crate::value::Token;
use crate::{NoValue, Type, Value};

/// In characters, for a constant and for a formula as it is written.
const MAX_LENGTH: usize = 400;

pub type Function = Arc<dyn Fn(&[Constant]) -> Result<Constant, NoValue> + Send + Sync>;

pub fn is_short(constant: &Constant) -> bool {
    constant.as_text().is_none_or(|text| text.len() <= MAX_LENGTH)
}

/// `None` unless each operand is a constant or comes from one and the same token.
pub fn apply(name: &str, operands: &[Value], result: &JavaType, function: Function) -> Option<Value> {
    let mut token: Option<&Token> = None;
    for operand in operands {
        match operand {
            Value::Constant(_) => {}
            Value::Token(own) if token.is_none_or(|known| known.formula.token == own.formula.token) => {
                token = Some(own)
            }
            _ => return None,
        }
    }
    let Some(token) = token else {
        let constants: Vec<_> = operands.iter().filter_map(Value::as_constant).cloned().collect();
        return function(&constants).ok().filter(is_short).map(Value::Constant);
    };
    let (mut written, mut hints) = (Vec::new(), Vec::new());
    for operand in operands {
        match operand {
            Value::Token(own) => {
                written.push(own.formula.written.to_string());
                hints.extend(own.formula.hints.iter().cloned());
            }
            other => {
                written.extend(other.as_constant().map(Constant::to_string));
                hints.extend(other.as_constant().and_then(hint));
            }
        }
    }
    let written = format!("{name}({})", written.join(", "));
    let (kept, compute) = (operands.to_vec(), function.clone());
    let evaluate = move |text: &str| compute(&operands_for(&kept, text)?).ok();
    let formula = Formula { token: token.formula.token, written: written.into(), hints, evaluate: Box::new(evaluate) };
    // What we cannot compute even for a plain text, such as a join with an enum constant, is no formula.
    let is_unknown =
        |text: &str| operands_for(operands, text).is_some_and(|own| function(&own) == Err(NoValue::Unknown));
    let is_computable =
        !is_unknown("a") && !token.texts.iter().flat_map(|texts| texts.iter()).any(|text| is_unknown(text));
    let is_kept = is_computable && formula.written.len() <= MAX_LENGTH;
    let token = Token { formula: Arc::new(formula), of_type: Type::of(result), texts: token.texts.clone() };
    is_kept.then(|| Value::Token(Arc::new(token)))
}

/// The operands' values where the token has this text.
fn operands_for(operands: &[Value], text: &str) -> Option<Vec<Constant>> {
    let value = |operand: &Value| match operand {
        Value::Token(own) => (own.formula.evaluate)(text),
        other => other.as_constant().cloned(),
    };
    operands.iter().map(value).collect()
}

fn hint(constant: &Constant) -> Option<Name> {
    match constant {
        Constant::Char(unit) => Some(char::from_u32((*unit).into())?.to_string().into()),
        Constant::Int(number) => Some(number.to_string().into()),
        other => other.as_text().cloned(),
    }
}

/// Whether `formula` passes `test`.
pub fn testing(formula: &Arc<Formula>, test: Test) -> Arc<Formula> {
    let own_hint = match &test {
        Test::Equals(constant) => hint(constant),
        Test::Less(bound) => Some(bound.to_string().into()),
        _ => None,
    };
    let (written, inner) = (format!("{} {test}", formula.written).into(), formula.clone());
    let evaluate = Box::new(move |text: &str| (inner.evaluate)(text)?.passes(&test).map(Constant::Bool));
    let hints = formula.hints.iter().cloned().chain(own_hint).collect();
    Arc::new(Formula { token: formula.token, written, hints, evaluate })
}

/// Whether `formula` has a value, rather than throws.
pub fn succeeding(formula: &Arc<Formula>) -> Arc<Formula> {
    let (written, inner) = (format!("{} succeeds", formula.written).into(), formula.clone());
    let evaluate = Box::new(move |text: &str| Some(Constant::Bool((inner.evaluate)(text).is_some())));
    Arc::new(Formula { token: formula.token, written, hints: formula.hints.clone(), evaluate })
}
