//! Where paths meet. Keeping a few states apart unrolls loops over children, and keeps a flag beside what it guards.

use std::sync::Arc;

use nlgcheck_model::{Doubt, Op, OpId, Source};
use rustc_hash::FxHashMap;

use super::likeness::Likeness;
use super::path::State;
use crate::machine::{Machine, Path};
use crate::value::{Id, Nullness};
use crate::{Type, Unknown, Value};

/// How many states one point may have before the variables in which they differ are given up.
const MAX_STATES: usize = 64;
/// The same, once a run has turned out to cost too much.
const MIN_STATES: usize = 4;
/// The same, for a state that counts: unrolling a long loop tells nothing new.
const MAX_COUNTING_STATES: usize = 12;
const MAX_WIDENED_STATES: usize = 512;

/// By activation and instruction.
pub type Meetings = FxHashMap<(usize, usize), Point>;

#[derive(Default)]
pub struct Point {
    states: Vec<(State, OpId)>,
    /// Once there are too many: the variables as all paths since then have had them.
    widened: Option<State>,
}

impl Machine<'_> {
    pub(crate) fn clear_dead_variables(&mut self, path: &mut Path) {
        let activation = self.at(path);
        let layout = activation.code.layout();
        // A constructor hands its object back.
        let first = usize::from(&*activation.method.method().name == "<init>");
        for (local, value) in path.state.locals.iter_mut().enumerate().skip(first) {
            if !layout.is_live(path.next, local) {
                *value = Value::Unset;
            }
        }
        let mut loaded = std::mem::take(&mut path.state.learnt.loaded);
        loaded.retain(|entry| entry.0 == Id::None || path.state.has(entry.0) || activation.shares(entry.0));
        path.state.learnt.loaded = loaded;
        path.state.learnt.refined.retain(|entry| activation.shares(entry.0));
    }

    /// Joins `path` to an earlier one in the same state, if there is one. Returns whether it must go on by itself.
    pub(crate) fn meet(&mut self, path: &mut Path) -> bool {
        if !self.out.has_forked || !self.at(path).code.layout().is_meeting_point[path.next] {
            return true;
        }
        self.clear_dead_variables(path);
        let key = (path.activation, path.next);
        let mut point = self.meetings.remove(&key).unwrap_or_default();
        // Comparing states and keeping them is work too, and most of a run's memory.
        self.spend((1 + point.states.len() / 8) * path.state.locals.len() / 16);
        let mut met = self.find_alike(&point, path);
        if met.is_none() && self.is_crowded(&point, path) {
            if point.states.len() >= MAX_WIDENED_STATES {
                self.give_up("its variables hold nodes in too many ways");
            }
            let template = point.widened.take().unwrap_or_else(|| point.states[point.states.len() - 1].0.clone());
            self.widen(path, &template);
            point.widened = Some(path.state.clone());
            met = self.find_alike(&point, path);
        }
        match met {
            Some(op) => self.out.link(path.tail, op),
            None => point.states.push((path.state.clone(), self.out.emit(path, Op::Branch))),
        }
        self.meetings.insert(key, point);
        met.is_none()
    }

    /// If an earlier state differs only in depending on less, `path` takes on its sources, so that loops end.
    fn find_alike(&self, point: &Point, path: &mut Path) -> Option<OpId> {
        let mut wider = Vec::new();
        for (earlier, op) in point.states.iter().rev() {
            let mut likeness = Likeness::within(Some(self.at(path)));
            if likeness.of_states(earlier, &path.state) {
                if likeness.wider.is_empty() {
                    return Some(*op);
                }
                wider.extend(likeness.wider);
            }
        }
        for value in path.state.locals.iter_mut().chain(&mut path.state.stack) {
            if let Value::Unknown(id, unknown) = value {
                for (_, sources) in wider.iter().filter(|entry| entry.0 == *id) {
                    Arc::make_mut(unknown).sources = unknown.sources.union(sources);
                }
            }
        }
        None
    }

    /// Gives up each variable that is not as in `template`.
    fn widen(&mut self, path: &mut Path, template: &State) {
        for (index, earlier) in template.variables().enumerate() {
            let Some(own) = path.state.variables().nth(index).cloned() else { break };
            let widened = match (earlier, &own) {
                (Value::Unset, _) | (_, Value::Unset) => Value::Unset,
                _ if !Likeness::within(None).of(earlier, &own) => self.covering(path, earlier, &own),
                (Value::Unknown(..), Value::Unknown(_, alike)) if *earlier != own => {
                    self.unknown(Unknown::clone(alike).depending_on(earlier.sources().union(&alike.sources)))
                }
                _ => continue,
            };
            path.state.set_variable(index, widened);
        }
        let is_only_tested = |entry: &(Id, Value)| {
            matches!(entry.1, Value::Constant(_)) || entry.1.static_type().is_some_and(|own| own.is_immutable())
        };
        path.state.learnt.refined.retain(|entry| !is_only_tested(entry));
    }

    fn covering(&mut self, path: &mut Path, earlier: &Value, own: &Value) -> Value {
        let of_type = match (earlier.static_type(), own.static_type()) {
            (Some(one), Some(other)) => self.classes.common_supertype(&one, &other),
            (one, other) => one.or(other).unwrap_or_else(Type::object),
        };
        let sources =
            earlier.sources().union(&self.put_away_here(path, own).sources()).with(Source::Doubt(Doubt::TooManyPaths));
        let nullness = if earlier.may_be_null() || own.may_be_null() { Nullness::Possible } else { Nullness::Unlikely };
        self.unknown(Unknown { nullness, sources, home: self.home_here(path), ..Unknown::new(of_type) })
    }

    fn is_crowded(&self, point: &Point, path: &Path) -> bool {
        let is_large = |value: &Value| value.as_int().is_some_and(|number| !(0..=1).contains(&number));
        let steps = |(one, other): (&Value, &Value)| one != other && is_large(one) && is_large(other);
        let counts = |last: &(State, OpId)| last.0.variables().zip(path.state.variables()).any(steps);
        point.widened.is_some()
            || point.states.len() >= if self.out.notes.inlines_least { MIN_STATES } else { MAX_STATES }
            || point.states.len() >= MAX_COUNTING_STATES
                && point.states.last().is_some_and(counts)
                && self.is_in_loop(path)
    }
}
