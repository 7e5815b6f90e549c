//! The fixed point over summaries. `docs/analysis.md` explains the method.

mod access;
pub mod causes;
mod evidence;
mod flow;
pub mod frame;
mod limits;
mod lookup;
mod screen;
pub mod subtree;
pub mod summary;
mod visit;
mod worklist;

use std::collections::BTreeSet;

use anyhow::{Result, bail};
use nlgcheck_model::{NonterminalId, Reach, Watch};
use rustc_hash::FxHashMap;

use self::causes::Causes;
pub use self::evidence::{Descent, Evidence, Fault, FaultKind};
pub use self::flow::Running;
use self::frame::Standing;
use self::limits::{ATTEMPTS, Budget, CLOSER_LOOK, Caps};
use self::lookup::{View, ViewId};
use self::subtree::{Exposure, Exposures, SubtreeId, Subtrees};
use self::summary::{Context, Start, Summary, SummaryId, SummaryKey};
use self::worklist::{Task, Watchers};
use crate::prepare::Prepared;
use crate::prepare::attributes::AttributeId;

/// One production of one summary.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Job {
    pub summary: SummaryId,
    number: u32,
}

pub struct Solver<'a> {
    pub prepared: &'a Prepared<'a>,
    watch: &'a Watch,
    caps: Caps,
    budget: Budget,
    pub summaries: Vec<Summary>,
    summary_ids: FxHashMap<SummaryKey, SummaryId>,
    summary_counts: FxHashMap<(NonterminalId, usize), usize>,
    /// The visits of the whole tree, one for each pass that runs.
    pub roots: Vec<SummaryId>,
    pub subtrees: Subtrees,
    exposures: Exposures,
    exposed_everywhere: Exposure,
    views: Vec<View>,
    view_ids: FxHashMap<(SubtreeId, Reach, AttributeId), ViewId>,
    pub causes: Causes,
    /// By round, then by the rank of the task's nonterminal, so that children go before their parents.
    worklist: BTreeSet<(u32, u32, Task)>,
    /// The entry of the worklist that is being run.
    position: Option<(u32, u32, Task)>,
    current: Option<Task>,
    depth: usize,
    work: usize,
    pub stored_frames: usize,
    /// By action: whether its body runs in some program.
    pub has_run: Vec<bool>,
    /// By action: whether some program gets to its position.
    pub was_considered: Vec<bool>,
    has_faults: bool,
    has_doubts: bool,
    has_joined_visits: bool,
    has_forgotten_tests: bool,
    /// From the job that is running. A language without faults needs none, so it is gathered only after the first.
    evidence: Option<Evidence>,
    /// From each job's last run.
    evidence_by_job: FxHashMap<Job, Evidence>,
}

impl<'a> Solver<'a> {
    pub fn solve(prepared: &'a Prepared<'a>, watch: &'a Watch) -> Result<(Self, Evidence)> {
        let budget = Budget::of(prepared);
        for caps in ATTEMPTS {
            let mut solver = Self::new(prepared, watch, caps, budget);
            if !solver.attempt()? {
                continue;
            }
            if solver.has_faults && solver.has_joined_visits && !solver.has_doubts {
                let mut closer = Self::new(
                    prepared,
                    watch,
                    CLOSER_LOOK,
                    Budget { work: budget.work.min(200_000 + 20 * solver.work), ..budget },
                );
                if closer.attempt()? && !closer.has_doubts {
                    solver = closer;
                }
            }
            if let Some(evidence) = solver.gather_evidence(budget)? {
                return Ok((solver, evidence));
            }
        }
        bail!("`{}` takes the solver past its limit on work: check its sublanguages one by one", prepared.language.name)
    }

    fn new(prepared: &'a Prepared<'a>, watch: &'a Watch, caps: Caps, budget: Budget) -> Self {
        let language = prepared.language;
        let mut exposures = Exposures::default();
        Self {
            prepared,
            watch,
            caps,
            budget,
            summaries: Vec::new(),
            summary_ids: FxHashMap::default(),
            summary_counts: FxHashMap::default(),
            roots: Vec::new(),
            subtrees: Subtrees::default(),
            exposed_everywhere: exposures.of(prepared.exposed_everywhere.clone()),
            exposures,
            views: Vec::new(),
            view_ids: FxHashMap::default(),
            causes: Causes::default(),
            worklist: BTreeSet::new(),
            position: None,
            current: None,
            depth: 0,
            work: 0,
            stored_frames: 0,
            has_run: vec![false; language.actions.len()],
            was_considered: vec![false; language.actions.len()],
            has_faults: false,
            has_doubts: false,
            has_joined_visits: false,
            has_forgotten_tests: false,
            evidence: None,
            evidence_by_job: FxHashMap::default(),
        }
    }

    /// Returns false if the attempt is given up.
    fn attempt(&mut self) -> Result<bool> {
        self.add_fresh_summaries();
        let mut trees = vec![(Standing::Exact, self.fresh(self.prepared.language.start))];
        for pass in 0..self.prepared.passes.len() {
            let start = |(standing, source)| {
                self.summary_for(
                    pass,
                    Context { standing, ..Context::default() },
                    Start { source, inherited: Vec::new() },
                )
            };
            let roots: BTreeSet<_> = trees.into_iter().map(start).collect();
            if !self.drain()? {
                return Ok(false);
            }
            let results = roots.iter().flat_map(|&root| self.results_of(root));
            trees = results.map(|(outcome, subtree)| (outcome.standing, subtree)).collect();
            self.roots.extend(roots);
        }
        Ok(true)
    }
}
