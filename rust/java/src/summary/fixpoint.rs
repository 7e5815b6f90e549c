//! Works out summaries with callees first, and those of recursive methods again until they settle.

use std::collections::VecDeque;
use std::sync::Arc;

use anyhow::Result;
use nlgcheck_jvm::{Instruction, Member, ResolvedMethod};
use rustc_hash::FxHashMap;

use super::{Draft, Summary};
use crate::Classes;

/// After this many runs of one method, its result is an unknown.
const MAX_EXACT_RUNS: usize = 8;
/// Sets of exceptions and of uses only grow, so they settle long before this.
const MAX_RUNS: usize = 200;

struct Task {
    method: ResolvedMethod,
    runs: usize,
    is_queued: bool,
    has_queued_callees: bool,
    /// The methods whose summaries were made with this one's.
    users: Vec<Member>,
}

struct Fixpoint<'a> {
    classes: &'a Classes,
    tasks: FxHashMap<Member, Task>,
    /// New methods go to the front. Repeats go to the back, so that one run sees many callees' changes at once.
    pending: VecDeque<Member>,
    draft: Draft,
}

pub fn of(classes: &Classes, member: &Member, method: &ResolvedMethod) -> Result<Arc<Summary>> {
    if let Some(known) = classes.summaries.get(member) {
        return Ok(known);
    }
    let mut fixpoint =
        Fixpoint { classes, tasks: FxHashMap::default(), pending: VecDeque::new(), draft: Draft::default() };
    fixpoint.add(member, method);
    while let Some(next) = fixpoint.pending.pop_front() {
        fixpoint.work_on(next)?;
    }
    for (member, summary) in fixpoint.draft.unsettled {
        classes.summaries.get_or(&member, || Ok(Arc::new(Summary { size: usize::MAX, ..Summary::clone(&summary) })))?;
    }
    Ok(classes.summaries.get(member).unwrap_or_default())
}

impl Fixpoint<'_> {
    fn add(&mut self, member: &Member, method: &ResolvedMethod) {
        if !self.tasks.contains_key(member) {
            let task =
                Task { method: method.clone(), runs: 0, is_queued: true, has_queued_callees: false, users: Vec::new() };
            self.tasks.insert(member.clone(), task);
            self.pending.push_front(member.clone());
        }
    }

    fn queue(&mut self, member: &Member) {
        if let Some(task) = self.tasks.get_mut(member).filter(|task| !task.is_queued && task.runs < MAX_RUNS) {
            task.is_queued = true;
            self.pending.push_back(member.clone());
        }
    }

    fn work_on(&mut self, member: Member) -> Result<()> {
        let Some(task) = self.tasks.get_mut(&member) else { return Ok(()) };
        let method = task.method.clone();
        if self.classes.summaries.get(&member).is_some() {
            // Another thread was faster.
            std::mem::take(&mut task.users).iter().for_each(|user| self.queue(user));
            return Ok(());
        }
        if !std::mem::replace(&mut task.has_queued_callees, true) {
            self.pending.push_front(member);
            return self.queue_callees(&method);
        }
        (task.is_queued, task.runs) = (false, task.runs + 1);
        let (runs, users) = (task.runs, task.users.clone());

        self.draft.work_out(self.classes, &method)?;
        let (mut summary, needed) = (std::mem::take(&mut self.draft.summary), std::mem::take(&mut self.draft.needed));
        let earlier = self.draft.unsettled.remove(&member);
        if needed.is_empty() {
            self.classes.summaries.get_or(&member, || Ok(Arc::new(summary)))?;
            users.iter().for_each(|user| self.queue(user));
            return Ok(());
        }
        summary.size = usize::MAX;
        if runs > MAX_EXACT_RUNS && !summary.results.is_empty() {
            summary.give_up_results(&method)?;
        }
        if earlier.is_none_or(|earlier| !earlier.is_same_to_callers(&summary)) {
            users.iter().for_each(|user| self.queue(user));
            if needed.iter().any(|callee| callee.0 == member) {
                self.queue(&member);
            }
        }
        self.draft.unsettled.insert(member.clone(), Arc::new(summary));
        for (callee, method) in needed {
            self.add(&callee, &method);
            self.tasks
                .get_mut(&callee)
                .into_iter()
                .for_each(|task| crate::knowledge::add_new(&mut task.users, member.clone()));
        }
        Ok(())
    }

    /// Only a head start: a run finds the callees that this misses, and is then repeated.
    fn queue_callees(&mut self, method: &ResolvedMethod) -> Result<()> {
        for instruction in method.code()?.iter().flat_map(|code| &code.instructions) {
            if let Instruction::Invoke(call) = instruction
                && let Some(callee) = self.classes.resolve(&call.method.owner, &call.method)?
                && self.classes.is_project(&callee.class.origin)?
            {
                self.add(&callee.member(), &callee);
            }
        }
        Ok(())
    }
}
