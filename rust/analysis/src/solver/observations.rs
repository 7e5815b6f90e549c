//! What the solver notes on its way, apart from frames.

use std::collections::BTreeSet;

use nlgcheck_model::{ActionId, SiteId};

#[derive(Clone, Default)]
pub struct Observations {
    /// By action: whether its body runs in some program.
    pub has_run: Vec<bool>,
    /// By action: whether some program gets to its position.
    pub was_considered: Vec<bool>,
    /// By action: the [`site_bit`] of each read that finds its attribute in some state.
    pub(super) found: Vec<u64>,
    /// The same, for the first visit of a node in a pass, and without what a node may have been given as a guest.
    pub(super) found_at_first: Vec<u64>,
    /// The same for the reads whose value passes a cast in some state, other than by being null.
    pub(super) passed: Vec<u64>,
    /// The reads whose type arguments could not be compared.
    pub erased: BTreeSet<(ActionId, SiteId)>,
    pub(super) has_faults: bool,
    pub(super) has_doubts: bool,
    pub(super) has_hit_limit: bool,
    pub(super) has_joined_visits: bool,
    pub(super) has_forgotten_tests: bool,
    pub(super) has_postponed_tests: bool,
}

/// Sites that share a bit only make [`Observations::can_succeed`] more cautious.
pub(super) fn site_bit(site: SiteId) -> u64 {
    1 << (site.index() % 64)
}

impl Observations {
    pub(super) fn new(actions: usize) -> Self {
        Self {
            has_run: vec![false; actions],
            was_considered: vec![false; actions],
            found: vec![0; actions],
            found_at_first: vec![0; actions],
            passed: vec![0; actions],
            ..Self::default()
        }
    }

    /// What two solutions of one language both allow.
    pub fn meet(self, other: &Self) -> Self {
        let both = |one: &[bool], other: &[bool]| one.iter().zip(other).map(|(one, other)| one & other).collect();
        let (has_run, was_considered) =
            (both(&self.has_run, &other.has_run), both(&self.was_considered, &other.was_considered));
        Self { has_run, was_considered, erased: &self.erased & &other.erased, ..self }
    }

    pub fn can_pass(&self, action: ActionId, read: SiteId) -> bool {
        self.passed[action.index()] & site_bit(read) != 0
    }

    pub fn can_succeed_at_first(&self, action: ActionId, read: SiteId) -> bool {
        self.found_at_first[action.index()] & site_bit(read) != 0
    }

    pub fn can_succeed(&self, action: ActionId, read: SiteId) -> bool {
        self.found[action.index()] & site_bit(read) != 0
    }
}
