//! Pure functions: computed at once on constants, and kept as a formula on the text of one token.

use std::sync::Arc;

use nlgcheck_jvm::JavaType;
use nlgcheck_model::tokens::Formula;
use nlgcheck_model::{Constant, Name, Test};

use crate::value::Token;
use crate::{Type, Value};

/// In characters, for a constant and for a formula as it is written.
const MAX_LENGTH: usize = 400;

/// Gives `None` where Java throws.
pub type Function = Arc<dyn Fn(&[Constant]) -> Option<Constant> + Send + Sync>;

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
        return function(&constants)
            .filter(|own| own.as_text().is_none_or(|text| text.len() <= MAX_LENGTH))
            .map(Value::Constant);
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
    let operands = operands.to_vec();
    let evaluate = move |text: &str| {
        let value = |operand: &Value| {
            if let Value::Token(own) = operand { (own.formula.evaluate)(text) } else { operand.as_constant().cloned() }
        };
        function(&operands.iter().map(value).collect::<Option<Vec<_>>>()?)
    };
    let formula = Formula { token: token.formula.token, written: written.into(), hints, evaluate: Box::new(evaluate) };
    (formula.written.len() <= MAX_LENGTH).then(|| {
        Value::Token(Arc::new(Token {
            formula: Arc::new(formula),
            of_type: Type::of(result),
            texts: token.texts.clone(),
        }))
    })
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
    Arc::new(Formula {
        token: formula.token,
        written,
        hints: formula.hints.iter().cloned().chain(own_hint).collect(),
        evaluate,
    })
}

/// Whether `formula` has a value, rather than throws.
pub fn succeeding(formula: &Arc<Formula>) -> Arc<Formula> {
    let (written, inner) = (format!("{} succeeds", formula.written).into(), formula.clone());
    let evaluate = Box::new(move |text: &str| Some(Constant::Bool((inner.evaluate)(text).is_some())));
    Arc::new(Formula { token: formula.token, written, hints: formula.hints.clone(), evaluate })
}
