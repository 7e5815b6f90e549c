//! Casts whose class is not in the code: those of `Class.cast`, and of `compareTo` on a raw `Comparable`.

use anyhow::Result;
use nlgcheck_model::{COMPUTED_CLASS, CastKind, Constant, Operand};

use super::{Machine, Path};
use crate::knowledge::{Downcast, add_new};
use crate::summary::Use;
use crate::{Role, Value};

impl Machine<'_> {
    /// `to` is one of the model's stand-ins for a class, which no value is sure to pass or to fail.
    pub(crate) fn cast_to_unnamed(&mut self, path: &mut Path, value: &Value, to: &str) -> Result<()> {
        if let Value::Read(read) = value {
            return self.demand(
                path,
                Operand::Register(read.register.clone()),
                to.into(),
                CastKind::Checked,
                read.site,
            );
        }
        self.note_downcast(path, value, to.into(), self.place(path))?;
        self.may_throw(path)
    }

    /// `class.cast(value)`, where `class` is no literal.
    pub(crate) fn cast_to_class_in(&mut self, path: &mut Path, value: &Value, class: &Value) -> Result<()> {
        match value {
            Value::Unknown(_, stored) if !matches!(stored.role, Role::Parameter(_)) => {
                let (home, from) = (stored.home.clone(), stored.of_type.class.clone());
                self.note_downcast_to(
                    class,
                    Downcast { home, from, to: COMPUTED_CLASS.into(), place: self.place(path) },
                );
                self.may_throw(path)
            }
            _ => self.cast_to_unnamed(path, value, COMPUTED_CLASS),
        }
    }

    /// A helper such as `get(name, Integer.class)` leaves it to its callers to say what the class is.
    pub(super) fn note_downcast_to(&mut self, class: &Value, mut cast: Downcast) {
        if let (Value::Unknown(_, unknown), Some(draft)) = (class, &mut self.draft)
            && let Role::Parameter(index) = unknown.role
        {
            return add_new(&mut draft.summary.uses, (index, Use::AsClassOf(cast)));
        }
        if let Some(Constant::Class(named)) = class.as_constant() {
            cast.to = named.clone();
        }
        add_new(&mut self.out.notes.facts.downcasts, cast);
    }
}
