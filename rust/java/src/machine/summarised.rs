//! A call that is not inlined: what its callee's summary means for these arguments.

use std::sync::Arc;

use anyhow::Result;
use nlgcheck_jvm::{Call, JavaType, ResolvedMethod, Signature};
use nlgcheck_model::{Doubt, Source, Sources};

use super::{Machine, Path, Then};
use crate::knowledge::{Downcast, Question, Stored, add_new};
use crate::summary::{self, Summary, Use};
use crate::value::{Id, Nullness};
use crate::{Home, Role, Type, Unknown, Value};

/// A method with more results than this gives an unknown of its declared type.
const MAX_RESULTS: usize = 8;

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
        let is_one_of_many = summary.is_recursive() && self.has_fanned_out(&path);
        let mut results: Vec<_> =
            summary.results.iter().map(|own| value_in(&self.renumbered(own), &arguments)).collect();
        if let (true, Some(_), Some(declared @ JavaType::Reference(_))) =
            (is_one_of_many, &self.draft, &call.signature.result)
            && !results.is_empty()
        {
            let home = self.home_here(&path);
            let joined = self.joined(&mut path, &results, &home, Unknown::of(declared))?;
            results = vec![self.renumbered(&joined)];
        }
        for mut result in results {
            if let Value::Unknown(_, unknown) = &mut result
                && !arguments.iter().any(|own| matches!(own, Value::Unknown(_, same) if Arc::ptr_eq(same, unknown)))
            {
                let unknown = Arc::make_mut(unknown);
                // The results of many recursive targets would get there one source at a time, with a path for each.
                if is_one_of_many {
                    unknown.sources = unknown.sources.with(Source::Many);
                }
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

    /// The method that is being summarised returns.
    pub(super) fn note_result(&mut self, path: &mut Path, result: &Value) -> Result<()> {
        let mut result = self.detached(path, result)?;
        let signature = Signature::parse(&self.activations[0].method.method().descriptor)?;
        let is_number = matches!(signature.result, Some(JavaType::Primitive(letter)) if letter != b'Z');
        let home = self.home_here(&Path { next: 0, ..path.clone() });
        let results = self.draft.as_mut().map(|draft| std::mem::take(&mut draft.summary.results)).unwrap_or_default();
        let is_new = !results.contains(&result);
        let is_plain = |value: &Value| matches!(value, Value::Unknown(_, own) if own.of_type.is_immutable() && own.role == Role::Plain);
        let must_join = results.len() >= MAX_RESULTS || is_number && !results.is_empty() || result.depth() > 2;
        let unknown_for = |one: &Value, other: &Value| {
            let declared = signature.result.as_ref().map_or_else(|| Unknown::new(Type::object()), Unknown::of);
            let same = one.static_type().filter(|own| Some(own) == other.static_type().as_ref());
            Unknown { of_type: same.unwrap_or(declared.of_type.clone()), ..declared }
        };
        let mut kept = Vec::new();
        for earlier in results {
            // Two strings that we cannot compute are as good as one.
            if is_new
                && (must_join
                    || is_plain(&earlier) && is_plain(&result) && earlier.static_type() == result.static_type())
            {
                let unknown = unknown_for(&earlier, &result);
                result = self.joined(path, &[earlier, result], &home, unknown)?;
            } else {
                kept.push(earlier);
            }
        }
        if is_new && result.depth() > 2 {
            let unknown = unknown_for(&result, &result);
            result = self.joined(path, &[result], &home, unknown)?;
        }
        add_new(&mut kept, result);
        self.draft.iter_mut().for_each(|draft| draft.summary.results = std::mem::take(&mut kept));
        self.out.exit(path.tail, nlgcheck_model::Exit::Return);
        Ok(())
    }

    /// `unknown`, made to stand for any of `values`.
    fn joined(&mut self, path: &mut Path, values: &[Value], home: &Home, unknown: Unknown) -> Result<Value> {
        let mut unknown = unknown.at(home.clone());
        for value in values {
            let left = self.put_away_as(path, value, home, Some(&unknown.of_type))?;
            if value.may_be_null() {
                unknown.nullness = Nullness::Possible;
            }
            unknown.sources = unknown.sources.union(&left.sources());
        }
        unknown.sources =
            self.draft.iter().fold(unknown.sources, |sources, draft| sources.union(&draft.summary.steering));
        Ok(Value::Unknown(Id::None, Arc::new(unknown)))
    }
}
