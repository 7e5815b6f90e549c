//! The code of a generic container knows less of its content than we do, so its signatures say more than following it would.

use nlgcheck_jvm::Name;

use crate::library::table::is_family;
use crate::machine::Machine;
use crate::{Invocation, Type, Value};

impl Machine<'_> {
    /// As for `plus(K, V)` on a `Map<String, Cell>` whose content we do not know.
    pub(super) fn is_told_by_signature(&self, invocation: Invocation) -> bool {
        let given = match (invocation.call.has_receiver, invocation.arguments) {
            (true, [Value::Unknown(..), given @ ..]) if self.is_container(&invocation.call.method.owner) => given,
            // The class of an attribute's value may matter, but hardly that of a collection.
            (true, [Value::Read(_), given @ ..]) | (false, given) if self.is_call_of_collection(invocation) => given,
            _ => return false,
        };
        let Some(instance) = self.instance_of(invocation) else { return false };
        let is_data = |(index, value): (usize, &Value)| {
            let is_typed = value.static_type().is_some_and(|own| own != Type::object());
            let takes_items =
                instance.parameter(index).is_some_and(|own| is_family(&own.class) && !own.arguments.is_empty());
            matches!(value, Value::Unknown(..))
                || (instance.takes_data(index) || takes_items) && is_typed && !value.is_closure()
        };
        given.iter().enumerate().all(is_data)
            && (!invocation.gives_object() || self.result_type(invocation) != Type::object())
    }

    /// Whether it calls or makes a collection whose code counts as our own, as that of a small library does.
    fn is_call_of_collection(&self, invocation: Invocation) -> bool {
        let call = invocation.call;
        let made = || invocation.result().map_or_else(Type::object, Type::of).class;
        let class = if call.has_receiver { call.method.owner.clone() } else { made() };
        self.classes.is_own_name(&class)
            && self.is_container(&class)
            && self.classes.ancestry(&class).names.iter().any(|name| is_family(name))
    }

    fn is_container(&self, class: &Name) -> bool {
        !self.classes.variables_of(class).is_empty() && !self.classes.is_function(class)
    }
}
