//! A call of own code that is not inlined.

use std::sync::Arc;

use nlgcheck_model::{Doubt, Name, Source, Sources};

use crate::effects::Effects;
use crate::knowledge::Question;
use crate::machine::{Machine, Path};
use crate::types::STRING;
use crate::{Home, Invocation, Unknown, Value};

impl Machine<'_> {
    /// `effects`, with those of the stored functions that it may call, and so on.
    pub(crate) fn with_callbacks(&mut self, mut effects: Arc<Effects>) -> Arc<Effects> {
        let mut done = 0;
        while let Some(interface) = effects.callbacks.get(done).cloned() {
            Arc::make_mut(&mut effects).or(&self.effects_of_functions(&interface));
            done += 1;
        }
        effects
    }

    /// Of all the stored functions of this interface.
    fn effects_of_functions(&mut self, interface: &Name) -> Arc<Effects> {
        let knowledge = self.ask(Question::Functions);
        knowledge.effects_by_interface.get_or(interface, || {
            let mut sum = Effects::default();
            let functions = knowledge.functions().filter(|own| self.is_instance(&own.value, interface));
            functions.for_each(|own| sum.or(&own.effects));
            Arc::new(sum)
        })
    }

    pub(super) fn call_by_effects(&mut self, mut path: Path, invocation: Invocation, effects: &Effects) {
        let Invocation { arguments, then, .. } = invocation;
        let (home, of_type) = (self.home_here(&path), self.result_type(invocation));
        let gives_carrier = invocation.result().is_some() && self.classes.may_carry(&of_type);
        let mut sources = path.sources_of(arguments);
        for (index, argument) in arguments.iter().enumerate() {
            let left = self.put_away(&mut path, argument, &home);
            sources = sources.union(&left.sources());
            if index == 0 && invocation.name() == "<init>" {
                path.refine(argument.id(), &left);
            }
        }
        // The fields of an own object are among the changes already.
        let is_container = |own: &&Value| !self.classes.is_own_name(&own.type_or_object().class) || self.may_carry(own);
        let changed = if effects.changes_arguments {
            state_of(arguments.iter().filter(is_container))
        } else {
            Sources::default()
        };
        self.change(&mut path, effects.changes.union(&changed), arguments);
        if gives_carrier || effects.stores || effects.changes_arguments {
            self.note_stores(&home, effects);
        }
        let sources = sources.union(&self.dependence(effects, arguments));
        if effects.may_throw {
            self.may_throw(&mut path);
        }
        if effects.throws.is_empty() && !effects.returns {
            return self.fail(&mut path);
        }
        if effects.throws.len() + usize::from(effects.returns) > 1 {
            self.choose(&mut path, sources.clone());
        }
        effects.throws.iter().for_each(|class| self.throw_class(&path, path.tail, class));
        if effects.returns {
            let result = invocation.result().map(|own| Unknown { of_type, sources, home, ..Unknown::of(own) });
            let result = result.map_or(Value::Unset, |own| self.unknown(self.made_here(&path, own)));
            self.resume(path, then, result)
        }
    }

    /// Whatever the code is given, gives, makes or finds in a field may end up in any other of these places.
    fn note_stores(&mut self, home: &Home, effects: &Effects) {
        effects.homes.iter().for_each(|field| self.alias(field, home));
        for class in effects.initializers.iter().filter_map(|class| self.classes.class(class)) {
            self.initializer_of(&class);
        }
        self.out.notes.facts.store_functions(effects, home);
    }

    /// What the code's result and its exceptions depend on, besides the arguments.
    fn dependence(&mut self, effects: &Effects, arguments: &[Value]) -> Sources {
        let mut sources = effects.reads.clone();
        if sources.iter().any(|source| matches!(source, Source::State(_)) && effects.changes.contains(source)) {
            sources = sources.with(Source::Draw);
        }
        // The code may tell known arguments apart. A string is mostly a key or a message.
        let mut is_settled = sources.is_empty() && arguments.iter().all(|own| own.sources().is_empty());
        for argument in arguments.iter().filter(|own| !own.has_class(STRING)) {
            is_settled |= match argument {
                Value::Read(read) => read.of_type.is_wrapper() || self.can_be_told_apart(argument, &read.of_type),
                other => other.as_constant().is_some(),
            };
        }
        if is_settled { sources.with(Source::Doubt(Doubt::Unfollowed)) } else { sources }
    }
}

/// What those of `values` depend on that a call can change.
pub fn state_of<'v>(values: impl IntoIterator<Item = &'v Value>) -> Sources {
    values.into_iter().filter(|value| !value.is_closure()).fold(Sources::default(), |all, value| match value.home() {
        Some(Home::Field(name)) => all.with(Source::State(name)),
        Some(_) => all.union(&value.sources()),
        None => all,
    })
}
