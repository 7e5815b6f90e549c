//! Runs a guard or a body on a set of frames.

use std::rc::Rc;

use nlgcheck_model::{ActionId, Edge, Exception, Exceptions, Exit, Flow, RoleId, Slot, Verdict};
use rustc_hash::FxHashMap;

use super::causes::{Cause, CauseId};
use super::frame::{Cell, Edit, Frame, FrameSet, Frames, Standing};
use super::visit::Visit;
use super::{Fault, FaultKind, Prospect, Solver};
use crate::prepare::atoms::{ANY, POISON, TOUCHED, TestMasks};
use crate::prepare::attributes::AttributeId;
use crate::prepare::routine::{Holder, Kind, Location, Routine, Source, Step};

#[derive(Clone, Copy, Debug)]
pub struct Running {
    pub action: ActionId,
    pub role: RoleId,
    pub in_guard: bool,
}

#[derive(Default)]
pub(super) struct Ends {
    pub returned: Vec<Frame>,
    pub rejected: Vec<Frame>,
}

/// A routine being run, at one of its steps.
pub(super) struct Cursor<'a> {
    pub visit: &'a mut Visit,
    pub running: Running,
    pub step: &'a Step,
    /// The exceptions from this step after which the program goes on.
    pub caught: Exceptions,
    flow: &'a Flow,
    routine: &'a Routine,
    /// Frames on their way to each step. The lowest goes first, so that branches meet before they go on.
    waiting: Vec<Frames>,
    /// No frame waits before this step.
    lowest: usize,
    /// How many frames the step has passed on.
    sent: usize,
}

impl Cursor<'_> {
    /// Moves to the next step that has frames, and takes them.
    fn advance(&mut self) -> Option<Frames> {
        self.lowest += self.waiting[self.lowest..].iter().position(|frames| !frames.is_empty())?;
        self.step = &self.routine.steps[self.lowest];
        let above = self.visit.context.caught;
        self.caught = match self.step.catches {
            None => above,
            Some(own) if above == Exceptions::default() => own,
            Some(_) => self.flow.caught_at(self.step.op, above),
        };
        Some(std::mem::take(&mut self.waiting[self.lowest]))
    }

    pub fn catches(&self, exception: Exception) -> bool {
        self.caught.contains(exception)
    }

    pub fn send(&mut self, edge: Edge, frame: Frame) {
        let mut last = None;
        for &(_, target) in self.step.edges.iter().filter(|own| own.0 == edge) {
            if let Some(earlier) = last.replace(target) {
                self.send_to(earlier as usize, frame.clone());
            }
        }
        match (last, edge) {
            (Some(target), _) => self.send_to(target as usize, frame),
            (None, Edge::Thrown(exception)) => self.visit.throw(exception, frame),
            (None, _) => {}
        }
    }

    fn send_to(&mut self, target: usize, mut frame: Frame) {
        if self.step.frees_registers {
            frame.keep_registers(self.routine.steps[target].live);
        }
        self.waiting[target].push(frame);
        self.lowest = self.lowest.min(target);
        self.sent += 1;
    }
}

impl Solver<'_> {
    pub(super) fn run_routine(
        &mut self,
        visit: &mut Visit,
        running: Running,
        routine: &Routine,
        frames: Vec<Frame>,
    ) -> Ends {
        let mut ends = Ends::default();
        let mut waiting: Vec<_> = routine.steps.iter().map(|_| Frames::new()).collect();
        waiting[0] = frames.into();
        let flow = self.prepared.language.actions[running.action].flow(running.in_guard);
        let mut cursor = Cursor {
            visit,
            running,
            step: &routine.steps[0],
            caught: Exceptions::default(),
            flow,
            routine,
            waiting,
            lowest: 0,
            sent: 0,
        };
        let mut loop_heads = FxHashMap::<usize, FrameSet>::default();
        // Until some frame has split, no two can be alike, and joins have nothing to do.
        let mut has_split = false;
        while let Some(mut frames) = cursor.advance() {
            if cursor.step.is_loop_head {
                let seen = loop_heads.entry(cursor.lowest).or_default();
                let mut grown: Vec<_> = frames.into_iter().filter_map(|frame| self.insert(seen, frame)).collect();
                grown.sort_unstable();
                grown.dedup();
                frames = grown.into_iter().map(|index| seen.frames[index].clone()).collect();
            } else if cursor.step.is_join && has_split || frames.len() > 2 * self.caps.frames {
                frames = self.merged(frames.into_vec()).into();
            }
            self.work += frames.len();
            if self.is_exhausted() {
                break;
            }
            for frame in frames {
                cursor.sent = 0;
                self.execute(&mut cursor, frame, &mut ends);
                has_split |= cursor.sent > 1;
            }
        }
        ends
    }

    fn execute(&mut self, cursor: &mut Cursor, mut frame: Frame, ends: &mut Ends) {
        // A recursive helper returns to each of its callers in the flow, also to one that this frame did not come from.
        if cursor.step.guest.is_some_and(|slot| frame.guest(slot).is_none()) {
            return;
        }
        match &cursor.step.kind {
            Kind::Exit(Exit::Return) => return ends.returned.push(frame),
            Kind::Exit(Exit::Reject) => return ends.rejected.push(frame),
            Kind::Exit(Exit::Throw(exception)) => return cursor.send(Edge::Thrown(*exception), frame),
            Kind::Read(read) => return self.read(cursor, read, frame),
            Kind::Cast(cast) => return self.cast(cursor, cast, frame),
            Kind::Ask { cell, answers } => return ask(cursor, *cell, answers, &frame),
            Kind::Fetch { from, into } => return self.fetch(cursor, from, *into, frame),
            Kind::Store => Rc::make_mut(&mut frame).is_stored = true,
            Kind::Test { register, masks } => return self.test(cursor, *register, masks, frame),
            Kind::BadPosition => return self.fault(cursor, FaultKind::BadPosition, &frame, Prospect::Fails),
            Kind::Eval(slot) => {
                for (thrown, frame) in self.evaluate(cursor.visit, frame, *slot, cursor.caught) {
                    self.note_element(cursor, &frame);
                    cursor.send(thrown.map_or(Edge::Next, Edge::Thrown), frame);
                }
                return;
            }
            Kind::Write { slot, attribute, value } => self.write(cursor, *slot, *attribute, value, &mut frame),
            Kind::Expose(slot, attribute) => {
                let exposure = self.exposures.of(vec![*attribute]);
                self.expose(&mut frame, *slot, exposure);
            }
            Kind::Call if cursor.catches(Exception::Other) => {
                cursor.send(Edge::Thrown(Exception::Other), frame.clone())
            }
            Kind::MissingEndemic if cursor.catches(Exception::MissingAttribute) => {
                return cursor.send(Edge::Thrown(Exception::MissingAttribute), frame);
            }
            Kind::MissingEndemic => self.fault(cursor, FaultKind::MissingEndemic, &frame, Prospect::Fails),
            Kind::DoubtfulCast(verdict, true) if cursor.catches(Exception::BadCast) => {
                cursor.send(Edge::Thrown(Exception::BadCast), frame.clone());
                if *verdict == Verdict::Never {
                    return;
                }
            }
            Kind::DoubtfulCast(verdict, _) => self.fault(
                cursor,
                FaultKind::BadCast { values: 0, cause: CauseId::NONE },
                &frame,
                if *verdict == Verdict::Never { Prospect::Fails } else { Prospect::Unknown },
            ),
            Kind::Call | Kind::Pass => {}
        }
        self.note_element(cursor, &frame);
        cursor.send(Edge::Next, frame);
    }

    fn write(&mut self, cursor: &Cursor, slot: Slot, attribute: AttributeId, source: &Source, frame: &mut Frame) {
        let (action, site) = (cursor.running.action, cursor.step.site);
        let (values, cause) = match *source {
            Source::Value(ref values) => (**values, Cause::Write { action, site, values: **values }),
            Source::Register(register) => {
                let Cell { values, cause: from, .. } = frame.cell(register);
                (values, Cause::Copy { action, site, values, from })
            }
        };
        let cause =
            if self.prepared.attributes.list[attribute].may_fail { self.causes.add(cause) } else { CauseId::NONE };
        frame.set((Holder::Node(slot), attribute), Cell::written(values, cause));
        if slot != Slot::HEAD && frame.children.len() == 1 {
            frame.forget_type_excuses();
        }
    }

    fn test(&mut self, cursor: &mut Cursor, register: Location, masks: &TestMasks, frame: Frame) {
        let held = frame.cell(register);
        let outcomes = [(true, held.values & masks.may_hold), (false, held.values & masks.may_fail)];
        let outcomes = || outcomes.into_iter().filter(|outcome| outcome.1 != 0);
        for ((holds, values), mut frame) in outcomes().zip(std::iter::repeat_n(frame, outcomes().count())) {
            frame.set(register, Cell { values: values | held.values & TOUCHED, ..held });
            let is_guess = masks.may_hold & masks.may_fail & values == values;
            if is_guess && values == POISON {
                frame.demote(Standing::AfterFault);
            } else if is_guess && values & ANY != 0 && cursor.running.in_guard && !holds {
                frame.demote(Standing::Doubtful);
            }
            cursor.send(Edge::Assume(holds), frame);
        }
    }

    pub(super) fn fault(&mut self, cursor: &Cursor, kind: FaultKind, frame: &Frame, prospect: Prospect) {
        let is_echo =
            matches!(kind, FaultKind::Missing { .. } | FaultKind::BadCast { .. }) && prospect != Prospect::NeverWritten;
        if frame.standing == Standing::AfterFault && is_echo {
            return;
        }
        self.seen.has_faults = true;
        let (job, running, step) = (cursor.visit.job, cursor.running, cursor.step);
        let fault = Fault { kind, prospect, job, running, op: step.op, site: step.site, frame: frame.clone() };
        if let Some(suspects) = &mut self.suspects {
            suspects.confirm(&fault);
        }
        if let Some(evidence) = &mut self.evidence {
            evidence.faults.push(fault);
        }
    }
}

/// A token has one text, so its cell remembers which texts the earlier answers have left.
fn ask(cursor: &mut Cursor, cell: Option<AttributeId>, answers: &TestMasks, frame: &Frame) {
    let location = cell.map(|cell| (Holder::Node(Slot::HEAD), cell));
    let known = location.map(|location| frame.cell(location)).filter(|cell| cell.keep == 0);
    for (holds, texts) in [(true, answers.may_hold), (false, answers.may_fail)] {
        let left = known.map_or(texts, |known| known.values & texts);
        if left != 0 {
            let mut frame = frame.clone();
            location.into_iter().for_each(|location| frame.set(location, Cell::written(left, CauseId::NONE)));
            cursor.send(Edge::Assume(holds), frame);
        }
    }
}
