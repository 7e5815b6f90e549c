//! Reads and casts: the operations that can fail.

use nlgcheck_model::{CastKind, Edge, Exception, Reach, Slot, Target};

use super::causes::CauseId;
use super::flow::Cursor;
use super::frame::{Cell, Edit, Frame, Standing, poison};
use super::observations::site_bit;
use super::subtree::Constraint;
use super::{FaultKind, Prospect, Solver};
use crate::prepare::atoms::{ABSENT, ANY, MISSING, Mask, POISON, TOUCHED, UNCHECKED};
use crate::prepare::attributes::{AttributeId, BY_PRESENCE};
use crate::prepare::routine::{Cast, Holder, Read};

impl Solver<'_> {
    pub(super) fn read(&mut self, cursor: &mut Cursor, read: &Read, frame: Frame) {
        let attribute = read.register.1;
        let Target::Node(slot, reach) = read.target else {
            // The node was lost with a warning of its own, which covers this read.
            let may_lack =
                cursor.catches(Exception::MissingAttribute) || !self.prepared.attributes.list[attribute].is_writable;
            let found = if may_lack { ABSENT } else { 0 }
                | if self.prepared.attributes.list[attribute].is_writable { UNCHECKED } else { 0 };
            return self.finish_read(cursor, read, found, frame);
        };
        // The parts of such a frame would be joined again at once.
        if frame.standing == Standing::AfterFault {
            let found = self.look_up(&frame, slot, reach, attribute);
            return self.finish_read(cursor, read, found, frame);
        }
        let distinctions = self.distinctions.clone();
        let classes = match reach {
            Reach::Elements => &[][..],
            _ if distinctions.splits_by_value(read) => distinctions.classes(attribute),
            _ if cursor.catches(Exception::MissingAttribute) => &BY_PRESENCE,
            _ => &[],
        };
        let mut read_in = |solver: &mut Self, frame: Frame| {
            if classes.is_empty() {
                let found = solver.look_up(&frame, slot, reach, attribute);
                return solver.finish_read(cursor, read, found, frame);
            }
            solver.split(frame, (slot, reach, attribute), classes, |solver, found, part| {
                solver.finish_read(cursor, read, found, part)
            });
        };
        if read.is_cast_later && reach == Reach::Itself {
            self.split_by_companions(frame, slot, attribute).into_iter().for_each(|part| read_in(self, part));
        } else {
            read_in(self, frame);
        }
    }

    /// Calls `each` with the part of `frame` for each class that the attribute may be in, and its values there.
    fn split(
        &mut self,
        frame: Frame,
        (slot, reach, attribute): (Slot, Reach, AttributeId),
        classes: &[Mask],
        mut each: impl FnMut(&mut Self, Mask, Frame),
    ) {
        let found = self.look_up(&frame, slot, reach, attribute);
        let present = || classes.iter().filter(move |&class| class & found != 0);
        for (&wanted, frame) in present().zip(std::iter::repeat_n(frame, present().count())) {
            for part in self.refine(frame, slot, Constraint { reach, attribute, wanted }) {
                each(self, found & (wanted | TOUCHED), part);
            }
        }
    }

    /// A copied value must stay with the tested attributes that tell its type, also if they are copied after it.
    fn split_by_companions(&mut self, frame: Frame, slot: Slot, attribute: AttributeId) -> Vec<Frame> {
        let (prepared, distinctions) = (self.prepared, self.distinctions.clone());
        let production = &prepared.language.grammar.productions[frame.production];
        let reads = &prepared.accesses[frame.production.index()].reads;
        let is_read_here = |companion: AttributeId| reads.binary_search(&(slot, companion)).is_ok();
        let mut frames = vec![frame];
        for &companion in distinctions.companions(&prepared.attributes.list[attribute]) {
            if frames.len() < self.caps.frames
                && (production.children.len() == 1 || slot == Slot::HEAD || is_read_here(companion))
            {
                let mut parts = Vec::new();
                for frame in frames {
                    self.split(
                        frame,
                        (slot, Reach::Itself, companion),
                        distinctions.classes(companion),
                        |_, _, part| parts.push(part),
                    );
                }
                frames = parts;
            }
        }
        frames
    }

    fn finish_read(&mut self, cursor: &mut Cursor, read: &Read, found: Mask, mut frame: Frame) {
        let attribute = read.register.1;
        let lacks_it = found & ABSENT != 0;
        let own = self.exposures.apply(self.exposed_everywhere, attribute, found);
        let found = own | self.overwritten(cursor, read, &frame, found);
        let is_list = matches!(read.target, Target::Node(_, Reach::Elements));
        let mut values = found & !MISSING;
        if found & MISSING != 0 {
            if cursor.catches(Exception::MissingAttribute) {
                cursor.send(Edge::Thrown(Exception::MissingAttribute), frame.clone());
            } else {
                let prospect = match (self.prepared.attributes.list[attribute].is_writable, lacks_it) {
                    (false, _) => Prospect::NeverWritten,
                    (true, true) => Prospect::Fails,
                    (true, false) => Prospect::Unknown,
                };
                self.fault(cursor, FaultKind::Missing { target: read.target, attribute }, &frame, prospect);
                values |= if self.caps.stops_at_faults { 0 } else { POISON };
            }
        }
        if values & !TOUCHED == 0 && !is_list {
            return;
        }
        let has_value = |mask: Mask| mask & !(MISSING | POISON | TOUCHED) != 0;
        if has_value(found) {
            let (action, bit) = (cursor.running.action.index(), site_bit(cursor.step.site));
            self.seen.found[action] |= bit;
            if has_value(own) && self.summaries[cursor.visit.job.summary].may_be_first_visit() {
                self.seen.found_at_first[action] |= bit;
            }
        }
        let mut cause = CauseId::NONE;
        if let Target::Node(slot, reach) = read.target {
            if self.prepared.attributes.list[attribute].may_fail {
                cause = self.cause_of(&frame, slot, reach, attribute);
            }
            // Whether or not the read can fail yet: the state must not depend on how far the solver has come.
            if reach == Reach::Itself {
                frame.excuse((Holder::Node(slot), attribute), MISSING);
            }
        }
        frame.set(read.register, Cell::written(values, cause));
        cursor.send(Edge::Next, frame);
    }

    pub(super) fn cast(&mut self, cursor: &mut Cursor, cast: &Cast, mut frame: Frame) {
        let (register, masks, held) = (cast.register, &cast.masks, frame.cell(cast.register));
        let failing = held.values & masks.fails;
        let unproven = match cast.kind {
            CastKind::NotNull(_) => 0,
            CastKind::Arguments | CastKind::Content => {
                if held.values & (masks.unproven | ANY) != 0 {
                    self.seen.erased.insert((cursor.running.action, cursor.step.site));
                }
                0
            }
            _ => held.values & (masks.unproven | ANY),
        };
        let mut values = held.values;
        if values & !(failing | masks.null | POISON | TOUCHED) != 0 && masks.fails != 0 {
            self.seen.passed[cursor.running.action.index()] |= site_bit(cursor.step.site);
        }
        if cast.kind == CastKind::Checked && cursor.catches(Exception::BadCast) {
            if failing | unproven | held.values & UNCHECKED != 0 {
                cursor.send(Edge::Thrown(Exception::BadCast), frame.clone());
            }
            values &= !failing;
        } else {
            // A declaration alone throws nothing.
            let throws = cast.kind != CastKind::Arguments;
            let may_be_replaced =
                held.values & TOUCHED != 0 && self.prepared.attributes.all_values(register.1) & !masks.fails != 0;
            let sure = if throws && !may_be_replaced { Prospect::Fails } else { Prospect::Unknown };
            for (bad, prospect) in [(failing, sure), (unproven, Prospect::Unknown)] {
                if bad != 0 {
                    self.fault(cursor, FaultKind::BadCast { values: bad, cause: held.cause }, &frame, prospect);
                }
            }
            if !throws {
                return cursor.send(Edge::Next, frame);
            }
            values = poison(values, failing);
            if let Some(slot) = cast.read_from.filter(|&slot| !slot.is_guest() || frame.guest(slot).is_some()) {
                frame.excuse((Holder::Node(slot), register.1), masks.fails);
            }
        }
        if cast.kind == CastKind::Checked {
            values = masks.after_passing(values);
        }
        if values & !TOUCHED != 0 {
            frame.set(register, Cell { values, ..held });
            cursor.send(Edge::Next, frame);
        }
    }
}
