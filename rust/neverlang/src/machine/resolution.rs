//! Which of the user's methods a call runs.

use std::sync::Arc;

use anyhow::Result;
use nlgcheck_jvm::{Call, Class, Method, Origin, ResolvedMethod};
use nlgcheck_model as model;

use super::{Machine, Value};
use crate::names::internal_name;

impl Machine<'_> {
    /// The code that a call runs, if only one method can be meant and it is the user's.
    pub(super) fn resolve(&self, call: &Call, arguments: &[Value]) -> Result<Option<ResolvedMethod>> {
        let Some((found, overridable)) = self.find_method(call, arguments)? else { return Ok(None) };
        let is_certain = !self.is_overridden(overridable, &found)?;
        Ok((is_certain && found.class.code(found.method())?.is_some()).then_some(found))
    }

    pub(super) fn is_overridden(&self, below: Option<Arc<Class>>, found: &ResolvedMethod) -> Result<bool> {
        let Some(class) = below else { return Ok(false) };
        Ok(class.flags.is_interface() || self.classes.is_overridden(&class, found.method())?)
    }

    /// The user's method that a call names, and the class whose subclasses may override it, if any can.
    pub(super) fn find_method(
        &self,
        call: &Call,
        arguments: &[Value],
    ) -> Result<Option<(ResolvedMethod, Option<Arc<Class>>)>> {
        let is_called =
            |method: &Method| method.name == call.method.name && method.descriptor == call.method.descriptor;
        let receiver = arguments.first().filter(|_| call.is_virtual).map(Value::as_stored);
        let (class, is_exact) = match (&receiver, arguments.first()) {
            (Some(_), Some(Value::Unit)) => (self.activations[0].method.class.name.clone(), true),
            (Some(model::Value::Exact(class)), _) => (internal_name(class), true),
            _ => (call.method.owner.clone(), !call.is_virtual),
        };
        let own = &self.activations[0].method.class;
        let Some(class) = (if class == own.name { Some(own.clone()) } else { self.classes.class(&class)? }) else {
            return Ok(None);
        };
        let Some(found) = self.classes.method(&class, is_called)?.filter(|found| found.class.origin != Origin::Jdk)
        else {
            return Ok(None);
        };
        let flags = found.method().flags;
        let is_certain = is_exact || flags.is_final() || flags.is_private() || class.flags.is_final();
        Ok(Some((found, (!is_certain).then_some(class))))
    }
}
