//! Calls that never return, such as `System.exit` and a helper that reports an error and throws.

use anyhow::Result;
use nlgcheck_jvm::{Call, Code, Instruction};

use super::{Machine, Value};

/// How many helpers deep such a call is looked for.
const MAX_DEPTH: usize = 3;

impl Machine<'_> {
    pub(super) fn never_returns(&self, call: &Call, arguments: &[Value], depth: usize) -> Result<bool> {
        let (owner, name) = (&*call.method.owner, &*call.method.name);
        if owner.starts_with("java/") {
            return Ok(matches!((owner, name), ("java/lang/System" | "java/lang/Runtime", "exit" | "halt")));
        }
        // A helper with a result is used in an expression, and then it hides no missing write.
        if call.signature.result.is_some() || name == "<init>" || depth == MAX_DEPTH {
            return Ok(false);
        }
        let Some((method, overridable)) = self.find_method(call, arguments)? else { return Ok(false) };
        let Some(code) = method.class.code(method.method())? else { return Ok(false) };
        let key = (method.class.member(method.method()), depth);
        let may_return = self.classes.returning.get_or(key, || self.may_return(&code, depth))?;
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
