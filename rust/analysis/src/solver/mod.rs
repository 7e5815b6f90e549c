//! The fixed point over summaries. `docs/analysis.md` explains the method.

mod access;
pub mod causes;
mod flow;
pub mod frame;
mod limits;
mod lookup;
mod screen;
pub mod subtree;
pub mod summary;
mod visit;

use std::collections::BTreeSet;

use anyhow::{Result, bail};
use nlgcheck_model::{NonterminalId, OpId, Reach, SiteId, Slot, Target, Watch};
use rustc_hash::FxHashMap;

use self::causes::{CauseId, Causes};
pub use self::flow::Running;
use self::frame::{Frame, Standing};
use self::limits::{ATTEMPTS, Budget, CLOSER_LOOK, Caps};
use self::lookup::{View, ViewId};
use self::subtree::{Exposure, Exposures, SubtreeId, Subtrees};
use self::summary::{Context, Start, Summary, SummaryId, SummaryKey};
use crate::prepare::Prepared;
use crate::prepare::atoms::Mask;
use crate::prepare::attributes::AttributeId;

/// One production of one summary.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Job {
    pub summary: SummaryId,
    number: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Task {
    Job(Job),
    View(ViewId),
}

/// The tasks to run again when something grows.
#[derive(Default)]
pub struct Watchers(Vec<Task>);

impl Watchers {
    fn add(&mut self, task: Option<Task>) {
        if let Some(task) = task.filter(|task| self.0.last() != Some(task)) {
            if self.0.len() == self.0.capacity() && self.0.len() >= 64 {
                self.0.sort_unstable();
                self.0.dedup();
                self.0.reserve(self.0.len());
            }
            self.0.push(task);
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub enum FaultKind {
    Missing { target: Target, attribute: AttributeId },
    BadCast { values: Mask, cause: CauseId },
    MissingEndemic,
    BadPosition,
}

/// A state in which an operation may fail.
#[derive(Clone, Debug)]
pub struct Fault {
    pub kind: FaultKind,
    pub is_certain: bool,
    pub job: Job,
    pub running: Running,
    pub op: OpId,
    pub site: SiteId,
    pub frame: Frame,
}

/// A state in which a production visits a child.
pub struct Descent {
    pub job: Job,
    pub frame: Frame,
    pub slot: Slot,
    pub callee: SummaryId,
}

#[derive(Default)]
pub struct Evidence {
    pub faults: Vec<Fault>,
    pub descents: Vec<Descent>,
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
    stored_frames: usize,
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

    /// Returns false if the budget runs out.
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

    /// Runs the jobs that were done before the first fault again, on a budget that explaining the faults goes on to use.
    fn gather_evidence(&mut self, budget: Budget) -> Result<Option<Evidence>> {
        self.budget = Budget { work: self.work + 2 * budget.work, stored: 4 * budget.stored };
        for summary in (0..self.summaries.len()).map(SummaryId::new) {
            for job in self.jobs_of(summary) {
                if self.has_faults && !self.evidence_by_job.contains_key(&job) {
                    self.schedule(Task::Job(job));
                }
            }
        }
        if !self.drain()? {
            return Ok(None);
        }
        let mut parts: Vec<_> = std::mem::take(&mut self.evidence_by_job).into_iter().collect();
        parts.sort_by_key(|part| self.entry_for(Task::Job(part.0)));
        let mut all = Evidence::default();
        for (_, part) in parts {
            all.faults.extend(part.faults);
            all.descents.extend(part.descents);
        }
        Ok(Some(all))
    }

    /// Asks a question after solving. It is asked again until the views that it creates have their final values.
    pub fn settled<T>(&mut self, mut ask: impl FnMut(&mut Self) -> T) -> T {
        loop {
            let answer = ask(self);
            if self.worklist.is_empty() || !self.drain().unwrap_or(false) {
                return answer;
            }
        }
    }

    /// Returns false if the budget runs out.
    fn drain(&mut self) -> Result<bool> {
        while let Some(position @ (round, rank, task)) = self.worklist.pop_first() {
            self.worklist.remove(&(round + 1, rank, task));
            (self.position, self.current) = (Some(position), Some(task));
            match task {
                Task::Job(job) => {
                    self.evidence = self.has_faults.then(Evidence::default);
                    self.run_job(job);
                    self.evidence_by_job.extend(self.evidence.take().map(|evidence| (job, evidence)));
                }
                Task::View(view) => self.update_view(view),
            }
            (self.position, self.current) = (None, None);
            self.watch.proceed()?;
            if self.is_exhausted() || self.has_faults && self.has_forgotten_tests {
                return Ok(false);
            }
        }
        Ok(true)
    }

    pub fn is_exhausted(&self) -> bool {
        self.work > self.budget.work || self.stored_frames + self.subtrees.len() + self.views.len() > self.budget.stored
    }

    /// The place of `task` in the current round.
    fn entry_for(&self, task: Task) -> (u32, u32, Task) {
        let nonterminal = match task {
            Task::Job(job) => self.summaries[job.summary].nonterminal,
            Task::View(view) => self.nonterminal_of(self.views[view].key.0),
        };
        (self.position.map_or(0, |position| position.0), self.prepared.ranks[nonterminal.index()], task)
    }

    fn schedule(&mut self, task: Task) {
        self.worklist.insert(self.entry_for(task));
    }

    /// What recursion feeds back waits for the next round, so that it is dealt with in one go.
    fn wake(&mut self, watchers: Watchers) {
        for task in watchers.0 {
            let entry @ (round, rank, _) = self.entry_for(task);
            let is_behind = self.position.is_some_and(|position| entry <= position);
            self.worklist.insert((round + u32::from(is_behind), rank, task));
        }
    }
}
