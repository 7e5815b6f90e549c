//! What a null in an attribute does to the code that uses it.

use nlgcheck_jvm::JavaType;
use nlgcheck_model::{CastKind, Test};

use crate::Value;
use crate::knowledge::Question;
use crate::machine::flow::exceptions::NULL_POINTER;
use crate::machine::{Machine, Path};

impl Machine<'_> {
    /// Returns the primitive in `value`.
    pub(crate) fn unbox(&mut self, path: &mut Path, value: &Value, primitive: &JavaType) -> Value {
        self.refuse_null(path, value, "unboxed");
        self.typed_as(value.not_null().with_unknown(|own| own.is_exact = own.of_type.is_wrapper()), primitive)
    }

    /// A null from an attribute is a fault here, unless a handler expects it. `used` completes "null cannot be …".
    pub(crate) fn refuse_null(&mut self, path: &mut Path, value: &Value, used: &str) {
        self.may_meet_null(path);
        let Value::Read(read) = value else { return self.dereference(path, value) };
        let attribute = &read.register.attribute;
        // A null that a lookup may give is no part of a proof.
        if self.expects(path, NULL_POINTER) || !self.knows(Question::MayBeNull(attribute.clone())) {
            self.dereference(path, value)
        } else {
            self.demand_of(path, read, read.of_type.source_name(), CastKind::NotNull(used.into()))
        }
    }

    /// A null from an attribute throws here. That is no fault of ours to report, but no run may go on past it.
    pub(crate) fn dereference(&mut self, path: &mut Path, value: &Value) {
        let Value::Read(read) = value else {
            if value.may_be_null() {
                self.may_throw(path);
            }
            return;
        };
        let attribute = &read.register.attribute;
        if self.knows(Question::MayBeNull(attribute.clone())) {
            let is_null = self.split(path, value, Test::LiteralNull);
            if let Some(mut null) = is_null.holds {
                self.fail(&mut null);
            }
            if let Some(other) = is_null.fails {
                *path = other;
            }
        }
    }
}
