//! What a null in an attribute does to the code that uses it.

use std::sync::Arc;

use anyhow::Result;
use nlgcheck_model::{CastKind, Operand, Test};

use crate::knowledge::Question;
use crate::machine::{Machine, Path};
use crate::value::Nullness;
use crate::{Unknown, Value};

impl Machine<'_> {
    /// Returns the primitive in `value`.
    pub(crate) fn unbox(&mut self, path: &mut Path, value: &Value) -> Result<Value> {
        self.refuse_null(path, value, "unboxed")?;
        let Value::Unknown(id, unknown) = value else { return Ok(value.clone()) };
        let is_exact = unknown.of_type.is_wrapper();
        Ok(Value::Unknown(*id, Arc::new(Unknown { nullness: Nullness::Never, is_exact, ..Unknown::clone(unknown) })))
    }

    /// A null from an attribute is a fault here, unless a handler expects it. `used` completes "null cannot be …".
    pub(crate) fn refuse_null(&mut self, path: &mut Path, value: &Value, used: &str) -> Result<()> {
        self.may_meet_null(path)?;
        let Value::Read(read) = value else { return self.dereference(path, value) };
        let attribute = &read.register.attribute;
        // A null that a lookup may give is no part of a proof.
        if self.expects_null(path) || !self.ask(Question::MayBeNull(attribute.clone())).may_be_null(attribute) {
            self.dereference(path, value)
        } else {
            let (operand, kind) = (Operand::Register(read.register.clone()), CastKind::NotNull(used.into()));
            self.demand(path, operand, read.of_type.source_name(), kind, read.site)
        }
    }

    /// A null from an attribute throws here. That is no fault of ours to report, but no run may go on past it.
    pub(crate) fn dereference(&mut self, path: &mut Path, value: &Value) -> Result<()> {
        let Value::Read(read) = value else {
            return if value.may_be_null() { self.may_throw(path) } else { Ok(()) };
        };
        let attribute = &read.register.attribute;
        if self.ask(Question::MayBeNull(attribute.clone())).may_be_null(attribute) {
            let is_null = self.split(path, value, Test::LiteralNull)?;
            is_null.holds.map(|mut null| self.fail(&mut null)).transpose()?;
            is_null.fails.into_iter().for_each(|other| *path = other);
        }
        Ok(())
    }
}
