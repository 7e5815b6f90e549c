//! A call that is not inlined: what its callee's summary means for these arguments.

use std::sync::Arc;

use anyhow::Result;
use nlgcheck_jvm::{Call, ResolvedMethod};
use nlgcheck_model::{Doubt, Source, Sources};

use super::{Machine, Path, Then};
use crate::knowledge::{Downcast, Question, Stored, add_new};
use crate::summary::{self, Summary, Use};
use crate::{Home, Role, Type, Unknown, Value};

fn home_in(home: &Home, arguments: &[Value]) -> Option<Home> {
    if let Home::Parameter(index) = home { arguments.get(usize::from(*index))?.home() } else { Some(home.clone()) }
}

fn sources_in(sources: &Sources, arguments: &[Value]) -> Sources {
    let of = |source: &Source| match source {
        Source::Parameter(index) => arguments.get(usize::from(*index)).map(Value::sources).unwrap_or_default(),
        other => other.clone().into(),
    };
    if sources.iter().any(|source| matches!(source, Source::Parameter(_))) {
        sources.iter().fold(Sources::default(), |all, own| all.union(&of(own)))
    } else {
        sources.clone()
    }
}

/// `value` from a summary, in terms of the call's arguments.
fn value_in(value: &Value, arguments: &[Value]) -> Value {
    value.map_leaves(&mut |leaf| match leaf {
        Value::Unknown(id, unknown) => match (&unknown.role, arguments) {
            (Role::Parameter(index), _)
                if arguments.get(usize::from(*index)).is_some_and(|own| {
                    own.static_type().is_none_or(|own| own.class == unknown.of_type.class)
                        || unknown.of_type == Type::object()
                }) =>
            {
                arguments[usize::from(*index)].clone()
            }
            _ => {
                let (sources, home) =
                    (sources_in(&unknown.sources, arguments), home_in(&unknown.home, arguments).unwrap_or(Home::Keys));
                Value::Unknown(*id, Arc::new(Unknown { sources, home, role: Role::Plain, ..Unknown::clone(unknown) }))
            }
        },
        other => other.clone(),
    })
}

impl Machine<'_> {
    pub(crate) fn summary_of(&mut self, method: &ResolvedMethod) -> Result<Arc<Summary>> {
        let member = method.member();
        let summary = match &mut self.draft {
            Some(draft) => draft.callee(self.classes, &member, method),
            None => summary::of(self.classes, &member, method)?,
        };
        if summary.has_facts {
            add_new(&mut self.out.notes.facts.summaries, member);
        }
        Ok(summary)
    }

    /// The stored closures that the summarised method may call.
    fn callbacks_of(&mut self, summary: &Summary) -> Result<Vec<Stored>> {
        let mut found = Vec::new();
        if summary.callbacks.is_empty() || self.draft.is_some() {
            return Ok(found);
        }
        for stored in self.ask(Question::Callbacks).callbacks() {
            let class = stored.value.static_type().map(|own| own.class).unwrap_or_default();
            if summary
                .callbacks
                .iter()
                .try_fold(false, |any, interface| self.classes.is_subtype(&class, interface).map(|own| any || own))?
            {
                found.push(stored.clone());
            }
        }
        Ok(found)
    }

    pub(super) fn has_active_callback(&mut self, summary: &Summary) -> Result<bool> {
        Ok(self.callbacks_of(summary)?.iter().any(|stored| stored.is_active))
    }

    /// What the method does with its arguments and with what is in them.
    pub(super) fn apply_uses(&mut self, path: &mut Path, summary: &Summary, arguments: &[Value]) -> Result<()> {
        for (index, used) in &summary.uses {
            let Some(argument) = arguments.get(usize::from(*index)) else { continue };
            match used {
                Use::Cast { to, place } => self.note_downcast(path, argument, to.clone(), place.clone())?,
                Use::AsClassOf(cast) => {
                    if let Some(home) = home_in(&cast.home, arguments) {
                        self.note_downcast_to(argument, Downcast { home, ..cast.clone() });
                    }
                }
                Use::Kept { home, class } => {
                    home_in(home, arguments).map_or(Ok(()), |home| self.keep(path, argument, &home, class))?
                }
            }
        }
        let facts = &summary.on_parameters;
        for (one, other) in &facts.aliases {
            if let (Some(one), Some(other)) = (home_in(one, arguments), home_in(other, arguments)) {
                self.alias(&one, &other);
            }
        }
        for cast in &facts.downcasts {
            home_in(&cast.home, arguments)
                .into_iter()
                .for_each(|home| add_new(&mut self.out.notes.facts.downcasts, Downcast { home, ..cast.clone() }));
        }
        for stored in &facts.stored {
            let value = self.detached(path, &value_in(&stored.value, arguments))?;
            home_in(&stored.home, arguments).into_iter().for_each(|home| {
                add_new(&mut self.out.notes.facts.stored, Stored { home, value: value.clone(), ..stored.clone() })
            });
        }
        Ok(())
    }

    pub(super) fn call_summarised(
        &mut self,
        mut path: Path,
        call: &Call,
        method: &ResolvedMethod,
        summary: &Summary,
        given: &[Value],
        then: &Then,
    ) -> Result<()> {
        let mut arguments = given.to_vec();
        for argument in arguments.iter_mut().filter(|argument| argument.shape().is_some()) {
            let (home, id) = (argument.home().unwrap_or(Home::Anywhere), argument.id());
            *argument = self.put_away(&mut path, argument, &home)?;
            if &*method.method().name == "<init>" && id == given[0].id() {
                path.refine(id, argument);
            }
        }
        self.apply_uses(&mut path, summary, &arguments)?;
        self.change(&mut path, sources_in(&summary.changes, &arguments));
        if summary.may_throw {
            self.may_throw(&mut path)?;
        }
        let mut steering = sources_in(&summary.steering, &arguments);
        let mut throws = summary.throws.clone();
        for class in self.callbacks_of(summary)?.into_iter().flat_map(|stored| stored.throws) {
            steering = steering.with(Source::Doubt(Doubt::Identity));
            add_new(&mut throws, class);
        }
        if let Some(draft) = &mut self.draft {
            draft.summary.size = draft.summary.size.saturating_add(summary.size);
            summary.callbacks.iter().for_each(|interface| add_new(&mut draft.summary.callbacks, interface.clone()));
        }
        // The callee may tell known arguments apart, where its summary cannot. A string from an attribute is mostly a key.
        let is_known = |value: &Value| match value {
            Value::Read(read) => !read.of_type.is(crate::types::STRING),
            other => other.as_constant().is_some(),
        };
        if steering.is_empty()
            || (0..=u8::MAX)
                .zip(&arguments)
                .any(|(index, own)| is_known(own) && summary.steering.contains(&Source::Parameter(index)))
        {
            steering = steering.with(Source::Doubt(Doubt::Summary));
        }
        let is_draw = |sources: &Sources| {
            sources.iter().any(|source| matches!(source, Source::State(_)) && summary.changes.contains(source))
        };
        if is_draw(&summary.steering) {
            steering = steering.with(Source::Draw);
        }
        if throws.len() + summary.results.len() > 1 {
            self.choose(&mut path, steering);
        }
        throws.iter().try_for_each(|class| self.throw_class(&path, path.tail, class))?;
        let mut results: Vec<_> =
            summary.results.iter().map(|own| value_in(&self.renumbered(own), &arguments)).collect();
        if summary.is_recursive() && self.has_fanned_out(&path) {
            results = self.as_one_of_many(&mut path, results, call.signature.result.as_ref())?;
        }
        for mut result in results {
            if let Value::Unknown(_, unknown) = &mut result
                && !arguments.iter().any(|own| matches!(own, Value::Unknown(_, same) if Arc::ptr_eq(same, unknown)))
            {
                let unknown = Arc::make_mut(unknown);
                if is_draw(&unknown.sources) {
                    unknown.sources = unknown.sources.with(Source::Draw);
                }
                if let Some(of_type) = self
                    .classes
                    .instance(call, &Vec::from_iter(given.iter().map(Value::static_type)))?
                    .and_then(|own| own.result())
                {
                    unknown.of_type = self.classes.as_declared(&unknown.of_type, &of_type)?;
                }
            }
            self.resume(path.clone(), then, result)?;
        }
        Ok(())
    }
}
