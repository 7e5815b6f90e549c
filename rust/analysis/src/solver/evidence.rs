//! What the solver records for the rules and their explanations.

use anyhow::Result;
use nlgcheck_model::{ActionId, Language, Op, OpId, SiteId, Slot, Target};

use super::causes::CauseId;
use super::frame::Frame;
use super::limits::Budget;
use super::summary::SummaryId;
use super::{Job, Running, Solver, Task};
use crate::prepare::atoms::Mask;
use crate::prepare::attributes::AttributeId;

#[derive(Clone, Copy, Debug)]
pub enum FaultKind {
    Missing { target: Target, attribute: AttributeId },
    BadCast { values: Mask, cause: CauseId },
    MissingEndemic,
    BadPosition,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Prospect {
    /// It reads what no code can write.
    NeverWritten,
    /// It fails, if a program can bring about this state.
    Fails,
    /// It is a downcast, or depends on unseen code, so no run of the model can show a failure.
    Unknown,
}

/// An action, whether its guard is meant, and an operation there. It is the same in every attempt of the solver.
pub type Operation = (ActionId, bool, OpId);

/// A state in which an operation may fail.
#[derive(Clone, Debug)]
pub struct Fault {
    pub kind: FaultKind,
    pub prospect: Prospect,
    pub job: Job,
    pub running: Running,
    pub op: OpId,
    pub site: SiteId,
    pub frame: Frame,
}

impl Fault {
    pub fn op<'l>(&self, language: &'l Language) -> &'l Op {
        &language.actions[self.running.action].flow(self.running.in_guard).0[self.op]
    }

    pub fn operation(&self) -> Operation {
        (self.running.action, self.running.in_guard, self.op)
    }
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

impl Solver<'_> {
    /// Runs the jobs that were done before the first fault again, on a budget that explaining the faults goes on to use.
    pub(super) fn gather_evidence(&mut self, budget: Budget) -> Result<Option<Evidence>> {
        self.budget = Budget { work: self.work + 2 * budget.work, stored: 4 * budget.stored, ..budget };
        for summary in (0..self.summaries.len()).map(SummaryId::new) {
            for job in self.jobs_of(summary) {
                if !self.evidence_by_job.contains_key(&job) {
                    self.schedule(Task::Job(job));
                }
            }
        }
        if !self.drain()? {
            return Ok(None);
        }
        let mut parts: Vec<_> = std::mem::take(&mut self.evidence_by_job).into_iter().collect();
        parts.sort_by_key(|(job, _)| (self.prepared.ranks[self.summaries[job.summary].nonterminal.index()], *job));
        let mut all = Evidence::default();
        for (_, part) in parts {
            all.faults.extend(part.faults);
            all.descents.extend(part.descents);
        }
        Ok(Some(all))
    }
}
