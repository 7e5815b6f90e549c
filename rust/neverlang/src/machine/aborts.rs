//! Calls that may not return: `System.exit`, helpers that report an error and throw, and assertions.

use anyhow::Result;
use nlgcheck_jvm::{Call, Code, Instruction, JavaType};

use super::{Machine, Value};

/// How many helpers deep such a call is looked for.
const MAX_DEPTH: usize = 3;
/// In instructions. Inlining more of an application than its assertions would cost more than it tells.
const MAX_ASSERTION_LENGTH: usize = 60;

impl Machine<'_> {
    /// Whether this is a short helper that may throw over an attribute's value or a known condition.
    pub(super) fn is_assertion(&self, call: &Call, arguments: &[Value]) -> Result<bool> {
        let given = arguments.iter().rev().zip(call.signature.parameters.iter().rev());
        let is_known_condition =
            |(value, of_type)| matches!((value, of_type), (&Value::Int(_), &JavaType::Primitive(b'Z')));
        let has_subject =
            arguments.iter().any(|value| value.registers() != 0) || given.into_iter().any(is_known_condition);
        Ok(has_subject && self.is_short_and_may_throw(call, arguments, 1)?)
    }

    fn is_short_and_may_throw(&self, call: &Call, arguments: &[Value], depth: usize) -> Result<bool> {
        if !is_procedure(call) || depth == MAX_DEPTH {
            return Ok(false);
        }
        let Some((method, _)) = self.find_method(call, arguments)? else { return Ok(false) };
        let code = method.class.code(method.method())?.filter(|code| code.instructions.len() <= MAX_ASSERTION_LENGTH);
        for instruction in code.iter().flat_map(|code| &code.instructions) {
            let throws = match instruction {
                Instruction::Invoke(call) => {
                    self.never_returns(call, &[], depth)? || self.is_short_and_may_throw(call, &[], depth + 1)?
                }
                other => matches!(other, Instruction::Throw),
            };
            if throws {
                return Ok(true);
            }
        }
        Ok(false)
    }

    pub(super) fn never_returns(&self, call: &Call, arguments: &[Value], depth: usize) -> Result<bool> {
        if !is_procedure(call) || depth == MAX_DEPTH {
            let called = (&*call.method.owner, &*call.method.name);
            return Ok(matches!(called, ("java/lang/System" | "java/lang/Runtime", "exit" | "halt")));
        }
        let Some((method, overridable)) = self.find_method(call, arguments)? else { return Ok(false) };
        let Some(code) = method.class.code(method.method())? else { return Ok(false) };
        let key = (method.class.member(method.method()), depth);
        let may_return = self.classes.returning.get_or(&key, || self.may_return(&code, depth))?;
        Ok(!may_return && !self.is_overridden(overridable, &method)?)
    }

    fn may_return(&self, code: &Code, depth: usize) -> Result<bool> {
        let mut is_reached = vec![false; code.instructions.len()];
        let mut pending: Vec<_> = code.handlers.iter().map(|handler| handler.target).chain([0]).collect();
        while let Some(index) = pending.pop() {
            match &code.instructions[index] {
                _ if std::mem::replace(&mut is_reached[index], true) => {}
                Instruction::Return { .. } | Instruction::Subroutine => return Ok(true),
                Instruction::Invoke(call) if self.never_returns(call, &[], depth + 1)? => {}
                other => {
                    pending.extend(other.falls_through().then_some(index + 1).into_iter().chain(other.jump_targets()))
                }
            }
        }
        Ok(false)
    }
}

/// A helper with a result is used in an expression, where it hides no missing write.
fn is_procedure(call: &Call) -> bool {
    call.signature.result.is_none() && &*call.method.name != "<init>" && !call.method.owner.starts_with("java/")
}
