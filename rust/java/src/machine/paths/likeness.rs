//! Whether two states are the same but for the numbers of their values.

use std::iter::zip;

use nlgcheck_model::Sources;

use super::activations::Activation;
use super::path::{Learnt, State};
use crate::value::Id;
use crate::{Unknown, Value};

pub struct Likeness<'a> {
    /// Its arguments keep their numbers, since its callers know them by those.
    activation: Option<&'a Activation>,
    pairs: Vec<(Id, Id)>,
    /// The later values that depend on more than the earlier ones, with the sources of both.
    pub wider: Vec<(Id, Sources)>,
}

impl<'a> Likeness<'a> {
    pub fn within(activation: Option<&'a Activation>) -> Self {
        Self { activation, pairs: Vec::new(), wider: Vec::new() }
    }

    pub fn of_states(&mut self, earlier: &State, later: &State) -> bool {
        self.of_lists(&earlier.stack, &later.stack)
            && self.of_lists(&earlier.locals, &later.locals)
            && self.of_learnt(&earlier.learnt, &later.learnt)
    }

    pub fn of_learnt(&mut self, earlier: &Learnt, later: &Learnt) -> bool {
        let is_known = |closure| earlier.untried.iter().any(|own| Likeness::within(None).of(own, closure));
        let (mut refined, mut loaded) = (zip(&earlier.refined, &later.refined), zip(&earlier.loaded, &later.loaded));
        (earlier.refined.len(), earlier.loaded.len()) == (later.refined.len(), later.loaded.len())
            && refined.all(|(one, other)| one.0 == other.0 && self.of(&one.1, &other.1))
            && loaded.all(|(one, other)| self.of_ids(one.0, other.0) && one.1 == other.1 && self.of(&one.2, &other.2))
            && later.untried.iter().all(is_known)
    }

    pub fn of_lists(&mut self, earlier: &[Value], later: &[Value]) -> bool {
        earlier.len() == later.len() && earlier.iter().zip(later).all(|(one, other)| self.of(one, other))
    }

    pub fn of(&mut self, earlier: &Value, later: &Value) -> bool {
        match (earlier, later) {
            (Value::Compound(id, one), Value::Compound(later_id, other)) => {
                (&one.shape, &one.of_type, &one.home) == (&other.shape, &other.of_type, &other.home)
                    && self.of_ids(*id, *later_id)
                    && self.of_lists(&one.parts, &other.parts)
            }
            (Value::Unknown(id, one), Value::Unknown(later_id, other)) => {
                let is_alike = are_alike(one, other) && self.of_ids(*id, *later_id);
                if is_alike && !one.sources.includes(&other.sources) {
                    self.wider.push((*later_id, one.sources.union(&other.sources)));
                }
                is_alike
            }
            _ => earlier == later,
        }
    }

    /// Copies of one value must be copies of one value in the other state too.
    fn of_ids(&mut self, earlier: Id, later: Id) -> bool {
        if earlier != later && self.activation.is_some_and(|own| own.shares(earlier) || own.shares(later)) {
            return false;
        }
        let known = self.pairs.iter().copied().find(|pair| pair.0 == earlier || pair.1 == later);
        self.pairs.extend(known.is_none().then_some((earlier, later)));
        known.is_none_or(|pair| pair == (earlier, later))
    }
}

fn are_alike(one: &Unknown, other: &Unknown) -> bool {
    (&one.of_type, one.is_exact, one.nullness, &one.role, &one.answers)
        == (&other.of_type, other.is_exact, other.nullness, &other.role, &other.answers)
        && (one.of_type.is_immutable() || one.home == other.home)
}
