//! The fixed point over summaries. `docs/analysis.md` explains the method.

mod access;
pub mod causes;
mod flow;
pub mod frame;
mod lookup;
mod screen;
pub mod subtree;
pub mod summary;
mod visit;

use std::collections::BTreeSet;

use anyhow::{Result, ensure};
use nlgcheck_model::{NonterminalId, OpId, Reach, SiteId, Slot, Target, Watch};
use rustc_hash::FxHashMap;

use self::causes::{CauseId, Causes};
pub use self::flow::Running;
use self::frame::Frame;
use self::lookup::{View, ViewId};
use self::subtree::{Exposure, Exposures, SubtreeId, Subtrees};
use self::summary::{Context, OutcomeId, Start, Summary, SummaryId, SummaryKey};
use crate::prepare::Prepared;
use crate::prepare::atoms::Mask;
use crate::prepare::attributes::AttributeId;

/// Limits on time and on memory, each a base and an allowance for every production.
const MAX_WORK: (usize, usize) = (50_000_000, 20_000);
const MAX_STORED: (usize, usize) = (1_000_000, 200);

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
    /// Gathered only in a last round, and only if there are faults.
    evidence: Option<Evidence>,
}

impl<'a> Solver<'a> {
    pub fn solve(prepared: &'a Prepared<'a>, watch: &'a Watch) -> Result<(Self, Evidence)> {
        let language = prepared.language;
        let mut exposures = Exposures::default();
        let mut solver = Self {
            prepared,
            watch,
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
            evidence: None,
        };
        solver.add_fresh_summaries();
        let mut source = solver.fresh(language.start);
        for pass in 0..language.passes.len() {
            let root = solver.summary_for(pass, Context::default(), Start { source, inherited: Vec::new() });
            solver.roots.push(root);
            solver.drain()?;
            let Some(result) = solver.result_of(OutcomeId::normal(root)) else { break };
            source = result;
        }
        let evidence = if solver.has_faults { solver.gather_evidence()? } else { Evidence::default() };
        Ok((solver, evidence))
    }

    fn gather_evidence(&mut self) -> Result<Evidence> {
        self.evidence = Some(Evidence::default());
        for summary in (0..self.summaries.len()).map(SummaryId::new) {
            self.jobs_of(summary).for_each(|job| self.schedule(Task::Job(job)));
        }
        self.drain()?;
        Ok(self.evidence.take().unwrap_or_default())
    }

    /// Asks a question after solving. It is asked again until the views that it creates have their final values.
    pub fn settled<T>(&mut self, mut ask: impl FnMut(&mut Self) -> T) -> T {
        loop {
            let answer = ask(self);
            if self.worklist.is_empty() || self.drain().is_err() {
                return answer;
            }
        }
    }

    fn drain(&mut self) -> Result<()> {
        while let Some(position @ (round, rank, task)) = self.worklist.pop_first() {
            self.worklist.remove(&(round + 1, rank, task));
            (self.position, self.current) = (Some(position), Some(task));
            match task {
                Task::Job(job) => self.run_job(job),
                Task::View(view) => self.update_view(view),
            }
            (self.position, self.current) = (None, None);
            self.watch.proceed()?;
            ensure!(
                !self.is_exhausted(),
                "`{}` takes the solver past its limit on work: check its sublanguages one by one, or test fewer attributes in the same action",
                self.prepared.language.name
            );
        }
        Ok(())
    }

    pub fn is_exhausted(&self) -> bool {
        let limit = |(base, each): (usize, usize)| base + each * self.prepared.language.grammar.productions.len();
        let evidence =
            self.evidence.as_ref().map_or(0, |evidence| (evidence.faults.len() + evidence.descents.len()) / 4);
        self.work > limit(MAX_WORK)
            || self.stored_frames + self.subtrees.len() + self.views.len() + evidence > limit(MAX_STORED)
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
