//! How a frame refers to a child: by the visit that it last had, narrowed by what tests have found out since.

use std::hash::BuildHasher;
use std::rc::Rc;

use indexmap::{IndexMap, IndexSet};
use nlgcheck_model::Reach;
use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;

use super::Solver;
use super::frame::Cell;
use super::summary::OutcomeId;
use crate::prepare::atoms::{ABSENT, ALL, ANY, MISSING, Mask, TOUCHED, UNSURE};
use crate::prepare::attributes::AttributeId;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct SubtreeId(u32);

/// A set of subtrees, with all their attributes.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Subtree {
    /// Sorted, so earlier visits come first. Several have one origin, unless the frame is doubtful.
    pub outcomes: SmallVec<[OutcomeId; 2]>,
    /// Sorted by attribute.
    pub constraints: Box<[Constraint]>,
    /// Applies after the constraints.
    pub exposure: Exposure,
}

/// The attribute holds one of `wanted`. With [`Reach::Elements`], on at least one element.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(C, packed(4))]
pub struct Constraint {
    pub reach: Reach,
    pub attribute: AttributeId,
    pub wanted: Mask,
}

type Tests = SmallVec<[Constraint; 2]>;

/// Each with the hash of its constraints and its exposure.
#[derive(Default)]
pub struct Subtrees(IndexMap<Rc<Subtree>, u64, FxBuildHasher>);

impl Subtrees {
    pub fn get(&self, id: SubtreeId) -> &Rc<Subtree> {
        self.0.get_index(id.0 as usize).expect("no subtree is ever removed").0
    }

    pub fn hash_of_narrowing(&self, id: SubtreeId) -> u64 {
        self.0[id.0 as usize]
    }

    fn add(&mut self, subtree: Subtree) -> SubtreeId {
        let index = self.0.get_index_of(&subtree).unwrap_or_else(|| {
            let hash = FxBuildHasher.hash_one((&subtree.constraints, subtree.exposure));
            self.0.insert_full(Rc::new(subtree), hash).0
        });
        SubtreeId(index as u32)
    }

    pub fn after(&mut self, outcome: OutcomeId) -> SubtreeId {
        self.add(Subtree {
            outcomes: [outcome].into_iter().collect(),
            constraints: Box::default(),
            exposure: Exposure::NONE,
        })
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }
}

/// The attributes that unseen code may have written in a subtree.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Exposure(u32);

impl Exposure {
    pub const NONE: Self = Self(0);
}

pub struct Exposures {
    /// Each is sorted, and `None` stands for any attribute.
    lists: IndexSet<Vec<Option<AttributeId>>, FxBuildHasher>,
    /// By attribute. No exposure covers one that no code can write.
    is_writable: Vec<bool>,
}

impl Exposures {
    pub fn new(is_writable: Vec<bool>) -> Self {
        Self { lists: [Vec::new()].into_iter().collect(), is_writable }
    }

    pub fn of(&mut self, mut attributes: Vec<Option<AttributeId>>) -> Exposure {
        attributes.sort_unstable();
        attributes.dedup();
        Exposure(self.lists.insert_full(attributes).0 as u32)
    }

    pub fn union(&mut self, one: Exposure, other: Exposure) -> Exposure {
        if one == other {
            one
        } else {
            self.of([&self.lists[one.0 as usize][..], &self.lists[other.0 as usize][..]].concat())
        }
    }

    pub fn covers(&self, exposure: Exposure, attribute: Option<AttributeId>) -> bool {
        exposure != Exposure::NONE && self.lists[exposure.0 as usize].contains(&attribute)
    }

    /// Code that names the attribute may store anything in it. Other code is trusted to keep the types of what is there.
    pub fn apply(&self, exposure: Exposure, attribute: AttributeId, mask: Mask) -> Mask {
        let is_named = self.covers(exposure, Some(attribute));
        if mask == 0 || !(is_named || self.covers(exposure, None) && self.is_writable[attribute.index()]) {
            return mask;
        }
        let unseen = if mask & MISSING != 0 {
            UNSURE | ANY
        } else if is_named {
            ANY
        } else {
            0
        };
        mask & !ABSENT | unseen | TOUCHED
    }

    /// The values that [`Self::apply`] may turn into one of `wanted`.
    pub fn before(&self, exposure: Exposure, attribute: AttributeId, wanted: Mask) -> Mask {
        if self.covers(exposure, Some(attribute)) && wanted & ANY != 0 {
            ALL & !TOUCHED
        } else if self.apply(exposure, attribute, ABSENT) & wanted != 0 {
            wanted | MISSING
        } else {
            wanted
        }
    }
}

impl Solver<'_> {
    pub fn narrow(&mut self, id: SubtreeId, constraint: Constraint) -> SubtreeId {
        let subtree = self.subtrees.get(id);
        let wanted = self.exposures.before(subtree.exposure, constraint.attribute, constraint.wanted);
        let same = subtree
            .constraints
            .iter()
            .position(|own| (own.reach, own.attribute) == (constraint.reach, constraint.attribute));
        if self.is_fresh(id) && constraint.reach == Reach::Itself
            || same.is_some_and(|index| subtree.constraints[index].wanted & !wanted == 0)
        {
            return id;
        }
        let mut constraints = Vec::with_capacity(subtree.constraints.len() + usize::from(same.is_none()));
        constraints.extend_from_slice(&subtree.constraints);
        match same {
            Some(index) => constraints[index].wanted &= wanted,
            None => {
                let index = constraints.partition_point(|own| own.attribute <= constraint.attribute);
                constraints.insert(index, Constraint { wanted, ..constraint })
            }
        }
        let narrowed =
            Subtree { outcomes: SmallVec::from_slice(&subtree.outcomes), constraints: constraints.into(), ..**subtree };
        self.subtrees.add(narrowed)
    }

    /// Whether the running pass visits a child without regard to this test of it.
    fn is_postponed(&self, test: &Constraint) -> bool {
        self.caps.postpones_tests && !self.prepared.passes[self.pass].may_write[test.attribute.index()]
    }

    /// The subtree without the tests that `is_taken` accepts, and those.
    fn take_tests(&mut self, id: SubtreeId, is_taken: impl Fn(&Self, &Constraint) -> bool) -> (SubtreeId, Tests) {
        let subtree = self.subtrees.get(id);
        let (taken, kept): (Tests, Tests) = subtree.constraints.iter().copied().partition(|test| is_taken(self, test));
        if taken.is_empty() {
            return (id, taken);
        }
        let wider = Subtree { outcomes: subtree.outcomes.clone(), constraints: kept[..].into(), ..**subtree };
        (self.subtrees.add(wider), taken)
    }

    /// Takes off the tests that will hold after a visit as they did before. The visit starts by writing `inherited`.
    pub(super) fn postpone_tests(&mut self, id: SubtreeId, inherited: &[(AttributeId, Cell)]) -> (SubtreeId, Tests) {
        let is_exposed = self.subtrees.get(id).exposure != Exposure::NONE;
        let (wider, postponed) = self.take_tests(id, |solver, test| {
            solver.is_postponed(test) && !is_exposed && inherited.iter().all(|cell| cell.0 != test.attribute)
        });
        self.seen.has_postponed_tests |= wider != id;
        (wider, postponed)
    }

    /// Postponed tests stay, since the next visit has no summary of its own that would know them.
    pub(super) fn forget_tests(&mut self, id: SubtreeId) -> SubtreeId {
        let (wider, _) = self.take_tests(id, |solver, test| !solver.is_postponed(test));
        self.seen.has_forgotten_tests |= wider != id;
        wider
    }

    /// The part of the subtree that `pass` has visited, or the part that it has not.
    pub(super) fn part_of(&mut self, id: SubtreeId, pass: usize, is_visited: bool) -> Option<SubtreeId> {
        let is_wanted = |outcome: &OutcomeId| (self.summaries[outcome.summary].pass == Some(pass)) == is_visited;
        let whole = self.subtrees.get(id);
        match whole.outcomes.iter().filter(|outcome| is_wanted(outcome)).count() {
            0 => None,
            count if count == whole.outcomes.len() => Some(id),
            _ => {
                let outcomes = whole.outcomes.iter().copied().filter(is_wanted).collect();
                Some(self.subtrees.add(Subtree { outcomes, ..Subtree::clone(whole) }))
            }
        }
    }

    pub(super) fn expose_subtree(&mut self, id: SubtreeId, exposure: Exposure) -> SubtreeId {
        let subtree = self.subtrees.get(id);
        let exposed = Subtree { exposure: self.exposures.union(subtree.exposure, exposure), ..Subtree::clone(subtree) };
        self.subtrees.add(exposed)
    }

    pub(super) fn either_subtree(&mut self, one: SubtreeId, other: SubtreeId) -> SubtreeId {
        if one == other {
            return one;
        }
        let (id, one, other) = (one, self.subtrees.get(one), self.subtrees.get(other));
        let covers = other.outcomes.iter().all(|outcome| one.outcomes.contains(outcome))
            && one.constraints.iter().all(|constraint| other.constraints.contains(constraint));
        if covers && one.exposure == other.exposure {
            return id;
        }
        let mut outcomes: SmallVec<_> = one.outcomes.iter().chain(&other.outcomes).copied().collect();
        outcomes.sort_unstable();
        outcomes.dedup();
        let constraints =
            one.constraints.iter().filter(|constraint| other.constraints.contains(constraint)).copied().collect();
        let exposure = self.exposures.union(one.exposure, other.exposure);
        self.subtrees.add(Subtree { outcomes, constraints, exposure })
    }

    /// Whether no visit has run an action in it.
    pub fn is_fresh(&self, id: SubtreeId) -> bool {
        self.subtrees.get(id).outcomes.iter().all(|outcome| self.summaries[outcome.summary].pass.is_none())
    }
}
