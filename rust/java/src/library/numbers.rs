//! The pure functions of `int`s.

use std::sync::Arc;

use anyhow::Result;
use nlgcheck_model::Constant;

use super::pure;
use crate::{Invocation, Machine, Outcome, Path};

pub fn call(_: &mut Machine, _: &mut Path, invocation: Invocation) -> Result<Outcome> {
    let class = invocation.owner().trim_start_matches("java/lang/");
    let function: fn(&[i32]) -> Constant = match (class, invocation.name(), &*invocation.call.method.descriptor) {
        ("Math" | "Integer", "max", "(II)I") => |own| Constant::Int(own[0].max(own[1])),
        ("Math" | "Integer", "min", "(II)I") => |own| Constant::Int(own[0].min(own[1])),
        ("Math", "abs", "(I)I") => |own| Constant::Int(own[0].wrapping_abs()),
        ("Integer", "compare", "(II)I") => |own| Constant::Int(own[0].cmp(&own[1]) as i32),
        _ => return Ok(Outcome::NotModelled),
    };
    let evaluate = move |operands: &[Constant]| {
        Some(function(&operands.iter().map(Constant::as_int).collect::<Option<Vec<_>>>()?))
    };
    let result = invocation.call.signature.result.as_ref();
    let known =
        result.and_then(|result| pure::apply(invocation.name(), invocation.arguments, result, Arc::new(evaluate)));
    Ok(known.map_or(Outcome::NotModelled, Outcome::Returns))
}
