//! How much the solver keeps apart, and how much it may spend before it tries again with less.

use crate::prepare::Prepared;

/// What goes beyond a cap is joined into one doubtful state.
#[derive(Clone, Copy)]
pub struct Caps {
    /// At one point of one production.
    pub frames: usize,
    /// For one nonterminal in one pass.
    pub summaries: usize,
    /// How many visits of a node in one pass are told apart. Later ones are joined with the last, without doubt.
    pub visits: usize,
    /// Whether those later visits forget what tests have found out. That saves most of the work, and seldom adds a fault.
    pub forgets_tests: bool,
    /// Whether the last pass forgets what a production's tests have found out about its children, once it is done.
    /// Only an explanation needs much of that.
    pub forgets_at_exits: bool,
    /// Whether a child is visited as if its parent had tested nothing that the visit leaves alone. The tests then narrow
    /// what the visit leaves, so one summary serves all their outcomes.
    pub postpones_tests: bool,
    /// Whether the first visit of a node shares the summary of the later ones.
    pub joins_first_visits: bool,
    /// Whether a read that finds nothing ends the program, as it really does. Otherwise it goes on, to show later faults.
    pub stops_at_faults: bool,
}

const FIRST: Caps = Caps {
    frames: 512,
    summaries: 256,
    visits: 1,
    forgets_tests: true,
    forgets_at_exits: false,
    postpones_tests: false,
    joins_first_visits: false,
    stops_at_faults: false,
};

/// For an attempt that is only of use if it finds no fault.
pub const FOR_A_PROOF: Caps = Caps { forgets_at_exits: true, ..FIRST };

/// The same with the fewest summaries. It is tried first, and most correct languages need no more.
pub const FOR_A_QUICK_PROOF: Caps = Caps { postpones_tests: true, joins_first_visits: true, ..FOR_A_PROOF };

/// Each is tried if the one before runs out of its budget.
pub const ATTEMPTS: [Caps; 4] = [
    FIRST,
    Caps { frames: 48, summaries: 32, ..FIRST },
    Caps { frames: 8, summaries: 8, ..FIRST },
    Caps { frames: 2, summaries: 1, ..FIRST },
];

/// For faults that may only come from joining visits.
pub const MORE_VISITS: Caps = Caps { visits: 4, forgets_tests: false, ..FIRST };

/// What one attempt may use. Both grow with the language, so that size alone never exhausts them.
#[derive(Clone, Copy)]
pub struct Budget {
    /// Frames handled.
    pub work: usize,
    /// The same for an attempt that a rougher one can replace.
    pub cheap_work: usize,
    /// What it may take beyond `work` once it has met a fault.
    pub more_for_faults: usize,
    /// Frames, subtrees and views kept.
    pub stored: usize,
    /// If not, the first fault ends the attempt.
    pub allows_faults: bool,
}

impl Budget {
    pub fn of(prepared: &Prepared) -> Self {
        let language = prepared.language;
        let steps = |action: usize| {
            prepared.routines[action]
                .0
                .iter()
                .chain([&prepared.routines[action].1])
                .map(|routine| routine.steps.len())
                .sum::<usize>()
        };
        let visits = language.grammar.productions.len() * language.passes.len();
        let size = visits + language.bindings().map(|(_, binding)| steps(binding.action.index())).sum::<usize>();
        Self {
            work: 2_000_000 + 200 * size,
            cheap_work: 50_000 + 40 * size,
            more_for_faults: 0,
            stored: 200_000 + 4 * size + 20 * visits,
            allows_faults: true,
        }
    }
}
