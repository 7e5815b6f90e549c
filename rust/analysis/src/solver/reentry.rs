//! Evaluating a stored node changes a subtree that some other frame owns, and through recursion that may be this frame.

use nlgcheck_model::{Exceptions, Slot, Target};

use super::Solver;
use super::flow::Cursor;
use super::frame::{Cell, Edit, Frame, FrameSet};
use super::visit::{Visit, Visited};
use crate::prepare::atoms::Mask;
use crate::prepare::routine::{Holder, Read};

impl Solver<'_> {
    /// Visits the node at `slot`, with all that this can do to the frame's other nodes.
    pub(super) fn evaluate(&mut self, visit: &Visit, frame: Frame, slot: Slot, caught: Exceptions) -> Visited {
        let plan = &self.prepared.passes[visit.pass].guests;
        let reaches_out = plan.reaches_out.get(self.nonterminal_of(frame.child(slot)).index()) == Some(&true);
        if !reaches_out && !slot.is_guest() {
            return self.descend(visit, frame, slot, caught);
        }
        self.show(visit.pass, &frame, Some(slot).filter(|slot| !slot.is_guest()));
        let head = self.prepared.language.grammar.productions[frame.production].head;
        let may_recur = plan.is_guest[head.index()] || frame.is_stored && !plan.written_in_guests.is_empty();
        let ends = if slot.is_guest() {
            self.descend_repeatedly(visit, frame, slot, caught)
        } else {
            self.descend(visit, frame, slot, caught)
        };
        let disturb = |(thrown, frame): (_, Frame)| {
            let frames =
                if may_recur && reaches_out { self.after_recursion(visit, frame, slot, caught) } else { vec![frame] };
            frames.into_iter().map(move |frame| (thrown, frame))
        };
        ends.into_iter().flat_map(disturb).collect()
    }

    /// A guest may have been evaluated any number of times before.
    fn descend_repeatedly(&mut self, visit: &Visit, frame: Frame, slot: Slot, caught: Exceptions) -> Visited {
        let given: Vec<_> = frame.cells_on(slot).into_iter().filter(|cell| cell.1.values != 0).collect();
        let (mut starts, mut pending, mut ends) = (FrameSet::default(), vec![frame], Visited::new());
        while let Some(start) = pending.pop().filter(|_| !self.is_exhausted()) {
            let Some(grown) = self.insert(&mut starts, start) else { continue };
            for (thrown, mut end) in self.descend(visit, starts.frames[grown].clone(), slot, caught) {
                ends.push((thrown, end.clone()));
                given.iter().for_each(|&(attribute, cell)| end.set((Holder::Node(slot), attribute), cell));
                pending.push(end);
            }
        }
        ends
    }

    /// While `visited` was evaluated, this very production may have run again.
    fn after_recursion(&mut self, visit: &Visit, mut frame: Frame, visited: Slot, caught: Exceptions) -> Vec<Frame> {
        let prepared = self.prepared;
        let plan = &prepared.passes[visit.pass].guests;
        let handed_down =
            prepared.guests.handed_down.get(&prepared.language.grammar.productions[frame.production].head);
        let on_head = handed_down
            .into_iter()
            .flatten()
            .filter_map(|(&attribute, mask)| Some((Slot::HEAD, attribute, mask & plan.written.get(&attribute)?)));
        for (slot, attribute, mask) in plan.writes.get(&frame.production).into_iter().flatten().copied().chain(on_head)
        {
            let location = (Holder::Node(slot), attribute);
            let cell = frame.cell(location);
            frame.set(location, Cell { values: cell.values | mask, ..cell });
        }
        let others: Vec<_> = frame.subtrees().map(|other| other.0).filter(|&other| other != visited).collect();
        let mut frames = vec![frame];
        for other in others {
            let mut again = Vec::new();
            for frame in &frames {
                let Some(part) = self.part_of(frame.child(other), visit.pass, true) else { continue };
                let mut frame = frame.clone();
                frame.set_child(other, part);
                again.extend(self.descend(visit, frame, other, caught));
            }
            frames.extend(again.into_iter().filter(|end| end.0.is_none()).map(|end| end.1));
            frames = self.merged(frames);
        }
        frames
    }

    /// The values that a read may find besides `found`, because its node was someone's guest.
    pub(super) fn overwritten(&self, cursor: &Cursor, read: &Read, frame: &Frame, found: Mask) -> Mask {
        let (plan, attribute) = (&self.prepared.passes[cursor.visit.pass].guests, read.register.1);
        let (Target::Node(slot, _), true) = (read.target, self.prepared.guests.can_overwrite && found != 0) else {
            return 0;
        };
        let is_untracked = slot != Slot::HEAD
            && frame.cell((Holder::Node(slot), attribute)).keep != 0
            && !self.is_visited_in(frame.child(slot), cursor.visit.pass);
        let in_guests = plan.written_in_guests.get(&attribute).filter(|_| is_untracked);
        plan.written_anywhere.get(&attribute).into_iter().chain(in_guests).fold(0, |all, mask| all | mask)
    }
}
