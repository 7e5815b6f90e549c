//! Values that come back: the stored nodes and closures that an unknown value can turn out to be.

use std::sync::Arc;

use nlgcheck_model::{Doubt, Source, Test};
use rustc_hash::FxHashMap;

use crate::Value;
use crate::knowledge::{Mark, Question, Stored};
use crate::machine::{Machine, Path, Then};
use crate::value::Compound;

impl<'a> Machine<'a> {
    /// A portable value, with numbers of this run.
    pub(crate) fn renumbered(&mut self, value: &Value) -> Value {
        match value {
            Value::Unknown(_, unknown) => Value::Unknown(self.fresh_id(), unknown.clone()),
            Value::Compound(_, compound) => {
                let parts = compound.parts.iter().map(|part| self.renumbered(part)).collect();
                Value::Compound(self.fresh_id(), Arc::new(Compound { parts, ..Compound::clone(compound) }))
            }
            _ => value.clone(),
        }
    }

    /// The stored instances of `class` that `value` can be.
    pub(crate) fn stored_as(&mut self, value: &Value, class: &str) -> Vec<&'a Stored> {
        let Some(home) = value.home() else { return Vec::new() };
        let knowledge = self.ask(Question::StoredIn(home.clone()));
        let numbers = knowledge.instances_by_home.get_or(&(home.clone(), class.into()), || {
            let (mut found, mut by_label) = (Vec::new(), FxHashMap::<_, Vec<_>>::default());
            for (number, stored) in knowledge.stored_in(&home).filter(|own| self.is_instance(&own.1.value, class)) {
                let (alike, content) = (by_label.entry(&stored.label).or_default(), (&stored.value, &stored.effects));
                found.extend((!alike.contains(&content)).then_some(number));
                alike.push(content);
            }
            found.into()
        });
        numbers.iter().map(|&number| knowledge.stored(number)).collect()
    }

    /// `value` turns out to be `stored`.
    pub(crate) fn take_out(&mut self, path: &mut Path, stored: &Stored, value: &Value) -> Value {
        self.out.notes.facts.mark(&stored.label, Mark::Recalled);
        let own = self.renumbered(&stored.value);
        let fetched = self.host.fetch(self, path, &own, value);
        path.hold(&fetched);
        fetched
    }

    /// Goes on with each stored foreign value of `class` that `value` can be, or with `value` itself if there is none.
    pub fn recall(&mut self, mut path: Path, value: &Value, class: &str, then: &Then) {
        let candidates = self.stored_as(value, class);
        if candidates.is_empty() {
            return self.resume(path, then, value.clone());
        }
        if candidates.len() > 1 {
            // Which node a program's name finds is up to the program. The order in an action's own list is not.
            let sources = value.sources().of_spines();
            let is_settled = sources.iter().any(|source| matches!(source, Source::Spine(_)))
                && sources.iter().all(|source| matches!(source, Source::Made(_) | Source::Doubt(_) | Source::Spine(_)));
            self.choose(&mut path, if is_settled { Source::Doubt(Doubt::Identity) } else { Source::Draw }.into());
        }
        for stored in &candidates {
            let mut own = Some(path.clone());
            if let (Value::Read(_), [_, _, ..]) = (value, &candidates[..]) {
                own = self.split(&path, value, Test::InstanceOf(stored.label.clone())).holds;
            }
            let Some(mut own) = own else { continue };
            let fetched = self.take_out(&mut own, stored, value);
            own.refine(value.id(), &fetched);
            self.resume(own, then, fetched);
        }
    }

    /// A stored closure that no action calls may still be run by the host program, so it is tried once, at the end.
    pub(crate) fn try_untried_closures(&mut self, path: &mut Path) {
        for closure in std::mem::take(&mut path.state.learnt.untried) {
            self.choose(path, Source::Doubt(Doubt::Timing).into());
            self.run_stored(path.clone(), &closure, &[], &Then::end());
        }
    }
}
