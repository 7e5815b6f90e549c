//! Why a fault happens, and a program in which it does. All of this reads the solver's tables after the fact.

mod absence;
mod ambiguity;
mod assemble;
mod conditions;
mod debts;
mod derive;
mod excuses;
mod origins;
mod program;
mod retagging;
mod seeds;
mod specimens;
mod variation;
mod witness;
mod wording;

use std::cell::RefCell;

use nlgcheck_model::interpreter::Interpreter;
use nlgcheck_model::{Language, Name, Op, Programs, Watch};
use rustc_hash::{FxHashMap, FxHashSet};

pub use self::absence::Gap;
pub use self::debts::name_debts;
use self::derive::Deriver;
pub use self::excuses::Excuse;
pub use self::origins::origins;
use self::variation::Variations;
pub use self::witness::Found;
pub use self::wording::describe_choice;
use crate::Detail;
use crate::solver::summary::SummaryId;
use crate::solver::{Descent, Evidence, Fault};

/// How many steps all replays of one language may take, beyond a first try for each error.
const REPLAY_BUDGET: usize = 900_000;
/// The same for the attributes that have an error already. Most of their further faults follow from it.
const SMALL_BUDGET: usize = 100_000;
/// In a blind search, for each production and number of nodes.
const TREES_OF_ONE_SHAPE: usize = 40;

pub struct Explainer<'a> {
    language: &'a Language,
    interpreter: Interpreter<'a>,
    /// For the many runs that only look for a failure. It does not note what their conditions depend on.
    scout: Interpreter<'a>,
    evidence: &'a Evidence,
    detail: Detail,
    watch: &'a Watch,
    callers: FxHashMap<SummaryId, Vec<&'a Descent>>,
    written: FxHashSet<&'a Name>,
    read: FxHashSet<&'a Name>,
    /// The first avoids programs that fail earlier. The second is for faults that only those reach.
    derivers: [Deriver; 2],
    small_trees: RefCell<Programs<'a>>,
    /// For all accesses at once, when the first of them needs it.
    variations: Option<Variations<'a>>,
    /// What is left for the access at hand, and for those of the other kind: with an error on their attribute, or without.
    budget: usize,
    other_budget: usize,
    is_after_error: bool,
    attributes_with_error: FxHashSet<Option<Name>>,
}

impl<'a> Explainer<'a> {
    pub fn new(language: &'a Language, evidence: &'a Evidence, detail: Detail, watch: &'a Watch) -> Self {
        let mut callers = FxHashMap::<_, Vec<_>>::default();
        evidence.descents.iter().for_each(|descent| callers.entry(descent.callee).or_default().push(descent));
        let (mut written, mut read) = (FxHashSet::from_iter(language.root_attributes.keys()), FxHashSet::default());
        for op in language.actions.iter().flat_map(|action| action.ops()) {
            match op {
                Op::Write { attribute, .. } => {
                    written.insert(attribute);
                }
                Op::Read { into, .. } => {
                    read.insert(&into.attribute);
                }
                _ => {}
            }
        }
        Self {
            language,
            interpreter: Interpreter::new(language),
            scout: Interpreter::without_bases(language),
            evidence,
            detail,
            watch,
            callers,
            written,
            read,
            derivers: [Deriver::new(true), Deriver::new(false)],
            small_trees: Programs::new(&language.grammar, TREES_OF_ONE_SHAPE).into(),
            variations: None,
            budget: REPLAY_BUDGET,
            other_budget: SMALL_BUDGET,
            is_after_error: false,
            attributes_with_error: FxHashSet::default(),
        }
    }

    fn attribute_of(&self, fault: &Fault) -> &'a Option<Name> {
        &self.language.actions[fault.running.action].sites[fault.site].name
    }

    pub fn note_failing_program(&mut self, fault: &Fault) {
        self.attributes_with_error.insert(self.attribute_of(fault).clone());
    }

    /// Whether a program is known to fail at some access of the same attribute.
    pub fn follows_error(&self, fault: &Fault) -> bool {
        self.attributes_with_error.contains(self.attribute_of(fault))
    }

    fn take_budget_for(&mut self, fault: &Fault) {
        if self.follows_error(fault) != self.is_after_error {
            self.is_after_error = !self.is_after_error;
            std::mem::swap(&mut self.budget, &mut self.other_budget);
        }
    }
}

/// The candidate that `name` is most likely a misspelling of.
pub fn nearest<'n>(name: &str, candidates: impl IntoIterator<Item = &'n Name>) -> Option<&'n Name> {
    let distance = |other: &str| strsim::osa_distance(&name.to_lowercase(), &other.to_lowercase());
    let limit = (name.chars().count() / 3).max(usize::from(name.len() > 1));
    candidates
        .into_iter()
        .filter(|other| ***other != *name)
        .map(|other| (distance(other), other))
        .filter(|near| near.0 <= limit)
        .min()
        .map(|near| near.1)
}
