//! One production's part of a visit: its actions and its descents, in the order of the pass.

use std::collections::BTreeMap;

use nlgcheck_model::{Exception, Exceptions, Reach, Slot};
use smallvec::{SmallVec, smallvec};

use super::causes::{Cause, CauseId};
use super::flow::{Ends, Running};
use super::frame::{Cell, Edit, Frame, Standing};
use super::summary::{Context, OutcomeId, Start};
use super::{Descent, Job, Solver};
use crate::prepare::atoms::ABSENT;
use crate::prepare::routine::Holder;
use crate::prepare::{Contest, Stage};

/// The frame after each way in which a child's visit can end.
pub(super) type Visited = SmallVec<[(Option<Exception>, Frame); 2]>;

pub(super) struct Visit {
    pub job: Job,
    pub pass: usize,
    pub context: Context,
    /// The frames in which an exception leaves the production.
    thrown: BTreeMap<Exception, Vec<Frame>>,
}

impl Visit {
    /// An exception that nothing catches ends the program, and needs no state.
    pub fn throw(&mut self, exception: Exception, mut frame: Frame) {
        if self.context.caught.contains(exception) {
            frame.keep_registers(0);
            self.thrown.entry(exception).or_default().push(frame);
        }
    }
}

fn joined(mut first: Vec<Frame>, second: Vec<Frame>) -> Vec<Frame> {
    first.extend(second);
    first
}

impl Solver<'_> {
    pub(super) fn run_job(&mut self, job: Job) {
        let summary = &self.summaries[job.summary];
        let (Some(pass), Some(_)) = (summary.pass, &summary.start) else { return };
        let mut visit = Visit { job, pass, context: summary.context, thrown: Default::default() };
        self.pass = pass;
        let plan = &self.prepared.passes[pass];
        let schedule = &plan.schedules[self.production_of(job).index()];

        let (mut frames, mut handled) = (self.start_frames(&visit), Vec::new());
        if frames.is_empty() {
            return;
        }
        for contest in &schedule.manual {
            let (ran, skipped) = self.run_contest(&mut visit, contest, frames);
            let (ran_again, unchanged) = self.run_contest(&mut visit, contest, handled);
            (frames, handled) = (skipped, self.merged(joined(joined(ran, ran_again), unchanged)));
        }
        for stage in &schedule.stages {
            let mut next = Vec::new();
            match stage {
                Stage::Act(contest) => {
                    let skipped;
                    (next, skipped) = self.run_contest(&mut visit, contest, frames);
                    next.extend(skipped);
                }
                Stage::Descend(slot) => {
                    for frame in frames {
                        for (thrown, frame) in self.evaluate(&visit, frame, *slot, visit.context.caught) {
                            match thrown {
                                Some(exception) => visit.throw(exception, frame),
                                None => next.push(frame),
                            }
                        }
                    }
                }
            }
            frames = self.merged(next);
        }
        frames.extend(handled);
        if plan.evaluates_unseen {
            frames.iter().for_each(|frame| self.visit_escaped_children(&visit, frame));
        }
        let thrown = visit.thrown.into_iter().map(|(exception, frames)| (Some(exception), frames));
        for (thrown, mut frames) in thrown.chain([(None, frames)]) {
            if self.caps.forgets_at_exits && pass + 1 == self.prepared.passes.len() {
                frames.iter_mut().for_each(|frame| self.forget_tests_on_children(frame));
            }
            frames.iter().for_each(|frame| self.show(pass, frame, None));
            self.finish(job.summary, thrown, job.number as usize, frames);
        }
    }

    /// An only child answers for its parent, so it keeps them.
    fn forget_tests_on_children(&mut self, frame: &mut Frame) {
        let count = frame.children.len();
        for slot in (0..count).map(Slot::child).filter(|_| count > 1) {
            let subtree = self.forget_tests(frame.child(slot));
            frame.set_child(slot, subtree);
        }
    }

    fn start_frames(&mut self, visit: &Visit) -> Vec<Frame> {
        let summary = visit.job.summary;
        let mut frames = Vec::new();
        let Some(start) = self.summaries[summary].start.clone() else { return frames };
        for mut frame in self.frames_of(start.source, Some(visit.job.number as usize)) {
            for &(attribute, given) in &start.inherited {
                let location = (Holder::Node(Slot::HEAD), attribute);
                let own = frame.cell(location);
                let may_fail = self.prepared.attributes.list[attribute].may_fail;
                let cause =
                    if may_fail { self.causes.add(Cause::Inherited { summary, attribute }) } else { CauseId::NONE };
                let cell = self.laid_over(Cell { cause, ..given }, own);
                frame.set(location, cell);
            }
            frame.demote(visit.context.standing);
            frames.push(frame);
        }
        self.merged(frames)
    }

    /// Returns the frames after a variant has run, and those in which none does.
    fn run_contest(
        &mut self,
        visit: &mut Visit,
        contest: &Contest,
        mut unmatched: Vec<Frame>,
    ) -> (Vec<Frame>, Vec<Frame>) {
        let mut done = Vec::new();
        if unmatched.is_empty() {
            return (done, unmatched);
        }
        contest.ranks.iter().flatten().for_each(|action| self.seen.was_considered[action.index()] = true);
        for rank in &contest.ranks {
            // Any variant of a rank may run, so a frame that matched one is offered to the later ones too.
            let mut matched = Vec::new();
            for (index, &action) in rank.iter().enumerate() {
                let running = Running { action, role: contest.role, in_guard: true };
                let (first, again) =
                    (self.run_guard(visit, running, unmatched), self.run_guard(visit, running, matched));
                (unmatched, matched) = (first.rejected, again.rejected);
                let chosen = self.merged(joined(first.returned, again.returned));
                if !chosen.is_empty() {
                    if index + 1 < rank.len() {
                        matched.extend(chosen.iter().cloned());
                    }
                    done.extend(self.run_body(visit, running, chosen));
                }
            }
        }

        (done, unmatched)
    }

    fn run_guard(&mut self, visit: &mut Visit, running: Running, mut frames: Vec<Frame>) -> Ends {
        let Some(guard) = &self.prepared.routines[running.action.index()].0 else {
            return Ends { returned: frames, rejected: Vec::new() };
        };
        self.work += frames.len() / 8;
        let open = match self.screen_of(guard) {
            Some(screen) => frames.extract_if(.., |frame| !self.surely_rejects(screen, frame)).collect(),
            None => std::mem::take(&mut frames),
        };
        if open.is_empty() {
            return Ends { returned: open, rejected: frames };
        }
        let ends = self.run_routine(visit, running, guard, open);
        frames.extend(ends.rejected);
        Ends {
            returned: ends.returned,
            rejected: if frames.len() > 2 * self.caps.frames { self.merged(frames) } else { frames },
        }
    }

    fn run_body(&mut self, visit: &mut Visit, running: Running, frames: Vec<Frame>) -> Vec<Frame> {
        self.seen.has_run[running.action.index()] = true;
        self.run_routine(
            visit,
            Running { in_guard: false, ..running },
            &self.prepared.routines[running.action.index()].1,
            frames,
        )
        .returned
    }

    /// Visits the child at `slot`.
    pub(super) fn descend(&mut self, visit: &Visit, mut frame: Frame, slot: Slot, caught: Exceptions) -> Visited {
        let (plan, source) = (&self.prepared.passes[visit.pass], frame.child(slot));
        let child = self.nonterminal_of(source).index();
        if !plan.is_active[child] {
            return smallvec![(None, frame)];
        }
        // A first visit and a later one have summaries of their own.
        if let [Some(first), Some(later)] = [false, true].map(|is_visited| self.part_of(source, visit.pass, is_visited))
            && frame.standing == Standing::Exact
        {
            let descend = |part| {
                frame.set_child(slot, part);
                self.descend(visit, frame.clone(), slot, caught)
            };
            return [first, later].into_iter().flat_map(descend).collect();
        }
        // What the child's actions never touch stays here, and out of the summary's key.
        let mut inherited = Vec::new();
        for &((holder, attribute), cell) in &frame.cells {
            let is_touched = holder == Holder::Node(slot) && plan.touched[child].binary_search(&attribute).is_ok();
            // A mere excuse goes down only if there is a fault to excuse, from an earlier pass.
            if is_touched
                && (cell.values != 0
                    || !self.is_visited_in(source, visit.pass)
                        && self.view(source, Reach::Itself, attribute) & ABSENT != 0)
            {
                inherited.push((attribute, cell));
            }
        }
        let gone: SmallVec<[_; 4]> = inherited.iter().map(|cell| (Holder::Node(slot), cell.0)).collect();
        let (source, postponed) = self.postpone_tests(source, &inherited);

        let callee =
            self.summary_for(visit.pass, Context { caught, standing: frame.standing }, Start { source, inherited });
        if let Some(evidence) = &mut self.evidence
            && self.summaries[callee].context.standing >= frame.standing
        {
            evidence.descents.push(Descent { job: visit.job, frame: frame.clone(), slot, callee });
        }
        frame.remove_cells(|location| gone.contains(&location));
        frame.forget_type_excuses();
        let results = self.results_of(callee);
        let frames = std::iter::repeat_n(frame, results.len());
        let finish = |((outcome, subtree), mut frame): ((OutcomeId, _), Frame)| {
            frame.set_child(slot, postponed.iter().fold(subtree, |subtree, &test| self.narrow(subtree, test)));
            frame.demote(outcome.standing);
            (outcome.thrown, frame)
        };
        results.into_iter().zip(frames).map(finish).collect()
    }

    /// A child that got away may be evaluated from anywhere, so its actions are checked even if no `eval` here runs them.
    fn visit_escaped_children(&mut self, visit: &Visit, frame: &Frame) {
        for slot in (0..frame.children.len()).map(Slot::child) {
            if self.exposures.covers(self.subtrees.get(frame.child(slot)).exposure, None) {
                self.descend(visit, frame.clone(), slot, visit.context.caught);
            }
        }
    }
}
