//! What is left to do, and in which order.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use anyhow::Result;
use smallvec::SmallVec;

use super::lookup::ViewId;
use super::summary::SummaryId;
use super::{Evidence, Job, Solver, Suspects};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Task {
    Job(Job),
    View(ViewId),
}

/// The round, and the task's turn in it.
type Entry = (u32, Turn, Task);

/// Children go before their parents, so first comes the rank of the task's nonterminal. Then newer summaries go first,
/// since the older ones have asked for them. Views, which have none, go last.
type Turn = (u32, Reverse<Option<SummaryId>>);

#[derive(Default)]
pub(super) struct Worklist {
    entries: BTreeSet<Entry>,
    /// The entry that is being run.
    position: Option<Entry>,
    /// The task that depends on whatever is looked at now.
    pub current: Option<Task>,
}

/// A task mostly asks for the same thing many times over, so this many of the last watchers are checked for it.
const RECENT_WATCHERS: usize = 4;

/// The tasks to run again when something grows.
#[derive(Default)]
pub(super) struct Watchers(pub SmallVec<[Task; RECENT_WATCHERS]>);

impl Watchers {
    pub fn add(&mut self, task: Option<Task>) {
        let recent = &self.0[self.0.len().saturating_sub(RECENT_WATCHERS)..];
        if let Some(task) = task.filter(|task| !recent.contains(task)) {
            if self.0.len() == self.0.capacity() && self.0.len() > 2 * RECENT_WATCHERS {
                self.0.sort_unstable();
                self.0.dedup();
                self.0.reserve(self.0.len() / 2);
            }
            self.0.push(task);
        }
    }
}

impl Solver<'_> {
    /// Asks a question after solving. It is asked again until the views that it creates have their final values.
    pub fn settled<T>(&mut self, mut ask: impl FnMut(&mut Self) -> T) -> T {
        loop {
            let answer = ask(self);
            if self.worklist.entries.is_empty() || !self.drain().unwrap_or(false) {
                return answer;
            }
        }
    }

    /// Returns false if the budget runs out.
    pub(super) fn drain(&mut self) -> Result<bool> {
        while let Some(position @ (round, turn, task)) = self.worklist.entries.pop_first() {
            if self.worklist.entries.last().is_some_and(|last| last.0 > round) {
                self.worklist.entries.remove(&(round + 1, turn, task));
            }
            (self.worklist.position, self.worklist.current) = (Some(position), Some(task));
            match task {
                Task::Job(job) => {
                    self.evidence = self.seen.has_faults.then(Evidence::default);
                    self.run_job(job);
                    self.evidence_by_job.extend(self.evidence.take().map(|evidence| (job, evidence)));
                }
                Task::View(view) => self.update_view(view),
            }
            (self.worklist.position, self.worklist.current) = (None, None);
            self.watch.proceed()?;
            if self.is_exhausted() {
                return Ok(false);
            }
        }
        Ok(true)
    }

    pub fn is_exhausted(&self) -> bool {
        let more = if self.seen.has_faults { self.budget.more_for_faults } else { 0 };
        self.work > self.budget.work + more
            || self.seen.has_faults && !self.budget.allows_faults
            || self.suspects.as_ref().is_some_and(Suspects::are_all_confirmed)
            || self.stored_frames + self.subtrees.len() + self.views.list.len() > self.budget.stored
    }

    /// The place of `task` in the current round.
    fn entry_for(&self, task: Task) -> Entry {
        let (nonterminal, summary) = match task {
            Task::Job(job) => (self.summaries[job.summary].nonterminal, Some(job.summary)),
            Task::View(view) => (self.nonterminal_of(self.views.list[view].key.0), None),
        };
        let round = self.worklist.position.map_or(0, |position| position.0);
        (round, (self.prepared.ranks[nonterminal.index()], Reverse(summary)), task)
    }

    pub(super) fn schedule(&mut self, task: Task) {
        self.worklist.entries.insert(self.entry_for(task));
    }

    /// What recursion feeds back waits for the next round, so that it is dealt with in one go.
    pub(super) fn wake(&mut self, watchers: Watchers) {
        for task in watchers.0 {
            let entry @ (round, turn, _) = self.entry_for(task);
            let is_behind = self.worklist.position.is_some_and(|position| entry <= position);
            self.worklist.entries.insert((round + u32::from(is_behind), turn, task));
        }
    }
}
