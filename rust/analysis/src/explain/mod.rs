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
pub use self::witness::Found;
pub use self::wording::describe_choice;
use crate::Detail;
use crate::solver::summary::SummaryId;
use crate::solver::{Descent, Evidence};

/// How many steps all replays of one language may take, beyond a first try for each error.
const REPLAY_BUDGET: usize = 900_000;
/// What is left of that once there is an error.
const SMALL_BUDGET: usize = 100_000;
/// In a blind search, for each production and number of nodes.
const TREES_OF_ONE_SHAPE: usize = 40;

pub struct Explainer<'a> {
    language: &'a Language,
    interpreter: Interpreter<'a>,
    evidence: &'a Evidence,
    detail: Detail,
    watch: &'a Watch,
    callers: FxHashMap<SummaryId, Vec<&'a Descent>>,
    written: FxHashSet<&'a Name>,
    read: FxHashSet<&'a Name>,
    /// The first avoids programs that fail earlier. The second is for faults that only those reach.
    derivers: [Deriver; 2],
    small_trees: RefCell<Programs<'a>>,
    budget: usize,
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
            evidence,
            detail,
            watch,
            callers,
            written,
            read,
            derivers: [Deriver::new(true), Deriver::new(false)],
            small_trees: Programs::new(&language.grammar, TREES_OF_ONE_SHAPE).into(),
            budget: REPLAY_BUDGET,
        }
    }

    pub fn spend_less(&mut self) {
        self.budget = self.budget.min(SMALL_BUDGET);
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
