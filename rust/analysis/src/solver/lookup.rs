//! What an attribute of a node may hold, and the states in which it holds something in particular.

use std::rc::Rc;

use nlgcheck_model::{NonterminalId, Reach, Slot, index_type};
use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use super::causes::{Cause, CauseId};
use super::frame::{Cell, Edit, Frame, FrameData, Frames};
use super::subtree::{Constraint, Exposure, Subtree, SubtreeId};
use super::{Solver, Task, Watchers};
use crate::prepare::atoms::{ABSENT, ANY, MISSING, Mask, POISON, TOUCHED, UNSURE};
use crate::prepare::attributes::AttributeId;
use crate::prepare::routine::Holder;

/// Views nested deeper than this wait for the worklist, which keeps the native stack small.
const MAX_EAGER_DEPTH: usize = 100;
const UNKNOWN: Mask = UNSURE | ANY;

index_type!(pub ViewId => View);

/// What a read finds in a subtree. It is computed on demand, and grows with the subtree.
pub struct View {
    pub key: (SubtreeId, Reach, AttributeId),
    mask: Mask,
    watchers: Watchers,
}

#[derive(Default)]
pub(super) struct Views {
    pub list: Vec<View>,
    ids: FxHashMap<(SubtreeId, Reach, AttributeId), ViewId>,
    /// How many are being computed, one inside the other.
    depth: usize,
}

impl Constraint {
    /// A quick look, before [`Solver::refine`]: whether what the head has surely been given is not wanted.
    fn rules_out(&self, frame: &FrameData) -> bool {
        let cell = frame.cell((Holder::Node(Slot::HEAD), self.attribute));
        self.reach == Reach::Itself && cell.keep == 0 && cell.values & self.wanted == 0
    }
}

impl Solver<'_> {
    pub fn nonterminal_of(&self, subtree: SubtreeId) -> NonterminalId {
        self.summaries[self.subtrees.get(subtree).outcomes[0].summary].nonterminal
    }

    pub fn view(&mut self, subtree: SubtreeId, reach: Reach, attribute: AttributeId) -> Mask {
        let key = (subtree, reach, attribute);
        let id = match self.views.ids.get(&key) {
            Some(&id) => id,
            None => {
                let id = ViewId::new(self.views.list.len());
                self.views.list.push(View { key, mask: 0, watchers: Watchers::default() });
                self.views.ids.insert(key, id);
                if self.views.depth < MAX_EAGER_DEPTH {
                    self.update_view(id)
                } else {
                    self.schedule(Task::View(id))
                }
                id
            }
        };
        self.views.list[id].watchers.add(self.worklist.current);
        self.views.list[id].mask
    }

    pub(super) fn update_view(&mut self, id: ViewId) {
        let outer = self.worklist.current.replace(Task::View(id));
        self.views.depth += 1;
        let (subtree, reach, attribute) = self.views.list[id].key;
        let mask = self.compute_view(subtree, reach, attribute);
        self.views.depth -= 1;
        self.worklist.current = outer;
        if mask & !self.views.list[id].mask != 0 {
            self.views.list[id].mask |= mask;
            let watchers = std::mem::take(&mut self.views.list[id].watchers);
            self.wake(watchers);
        }
    }

    fn compute_view(&mut self, subtree: SubtreeId, reach: Reach, attribute: AttributeId) -> Mask {
        if self.prepared.language.grammar.nonterminals[self.nonterminal_of(subtree)].is_opaque {
            return UNKNOWN;
        }
        if reach == Reach::Itself && self.is_fresh(subtree) {
            return self.exposures.apply(self.subtrees.get(subtree).exposure, attribute, ABSENT);
        }
        let (subtree, mut mask) = (self.subtrees.get(subtree).clone(), 0);
        let is_plain = reach == Reach::Itself && subtree.exposure == Exposure::NONE;
        for frame in self.candidates(&subtree, None) {
            // Most frames have been given something that is known already, and then their parts do not matter.
            let cell = frame.cell((Holder::Node(Slot::HEAD), attribute));
            if is_plain && cell.keep == 0 && cell.values & !mask == 0 {
                continue;
            }
            for part in self.parts_within(&subtree, frame) {
                mask |= self.look_up(&part, Slot::HEAD, reach, attribute);
            }
        }
        mask
    }

    /// The states that the root of `subtree` may be in. `only` picks one of its productions, by number.
    pub fn frames_of(&mut self, subtree: SubtreeId, only: Option<usize>) -> Vec<Frame> {
        let subtree = self.subtrees.get(subtree).clone();
        let candidates = self.candidates(&subtree, only);
        if subtree.constraints.is_empty() && subtree.exposure == Exposure::NONE {
            return candidates;
        }
        let mut frames = Vec::with_capacity(candidates.len());
        candidates.into_iter().for_each(|frame| frames.extend(self.parts_within(&subtree, frame)));
        frames
    }

    /// The frames in which its last visit can end, without those that plainly break one of its constraints.
    fn candidates(&mut self, subtree: &Subtree, only: Option<usize>) -> Vec<Frame> {
        let mut frames = Vec::with_capacity(if only.is_some() { 4 } else { 16 });
        let mut considered = 0;
        for &outcome in &subtree.outcomes {
            let current = self.worklist.current;
            let exits = self.exits_mut(outcome);
            exits.watchers.add(current);
            let sets =
                only.map_or(&exits.by_production[..], |only| exits.by_production.get(only..=only).unwrap_or_default());
            for set in sets {
                considered += set.frames.len();
                let is_open =
                    |frame: &&Frame| !subtree.constraints.iter().any(|constraint| constraint.rules_out(frame));
                frames.extend(set.frames.iter().filter(is_open).cloned());
            }
        }
        self.work += considered;
        frames
    }

    /// The parts of one of its candidates that belong to `subtree`.
    fn parts_within(&mut self, subtree: &Subtree, frame: Frame) -> Frames {
        let mut parts: Frames = smallvec![frame];
        for &constraint in &subtree.constraints {
            parts = match parts.len() {
                1 => self.refine(parts.remove(0), Slot::HEAD, constraint),
                _ => parts.into_iter().flat_map(|part| self.refine(part, Slot::HEAD, constraint)).collect(),
            };
        }
        if subtree.exposure != Exposure::NONE {
            parts.iter_mut().for_each(|part| self.expose(part, Slot::HEAD, subtree.exposure));
        }
        parts
    }

    /// The children that a lookup goes to from the head, and how far it reaches from there.
    /// `None` if the production has no such nodes.
    pub fn onward(&self, frame: &FrameData, reach: Reach) -> Option<SmallVec<[(Slot, Reach); 2]>> {
        let grammar = &self.prepared.language.grammar;
        let production = &grammar.productions[frame.production];
        match reach {
            Reach::Itself if grammar.asks_only_child(frame.production) => {
                Some(smallvec![(Slot::ONLY_CHILD, Reach::Itself)])
            }
            Reach::Child(index) if usize::from(index) < frame.children.len() => {
                Some(smallvec![(Slot::child(index.into()), Reach::Itself)])
            }
            Reach::Elements if grammar.is_list(production.head) || grammar.is_repetition(production.head) => {
                let reach_of = |slot| {
                    if production.nonterminal_at(slot) == production.head { Reach::Elements } else { Reach::Itself }
                };
                Some(production.child_slots().map(|slot| (slot, reach_of(slot))).collect())
            }
            _ => None,
        }
    }

    pub fn look_up(&mut self, frame: &FrameData, slot: Slot, reach: Reach, attribute: AttributeId) -> Mask {
        match (slot, reach) {
            (_, Reach::Itself) => {
                let cell = frame.cell((Holder::Node(slot), attribute));
                cell.over(if cell.keep == 0 { 0 } else { self.underneath(frame, slot, attribute) })
            }
            (_, Reach::Own) => match frame.cell((Holder::Node(slot), attribute)) {
                Cell { values, keep: 0, .. } => values,
                cell if slot == Slot::HEAD => cell.values | self.exposures.apply(frame.exposure, attribute, ABSENT),
                cell => cell.values | self.view(frame.child(slot), reach, attribute),
            },
            (Slot::HEAD, _) => match self.onward(frame, reach) {
                Some(onward) => {
                    onward.into_iter().fold(0, |mask, (slot, reach)| mask | self.look_up(frame, slot, reach, attribute))
                }
                None => UNKNOWN,
            },
            _ => self.view(frame.child(slot), reach, attribute),
        }
    }

    fn underneath(&mut self, frame: &FrameData, slot: Slot, attribute: AttributeId) -> Mask {
        match (slot, self.prepared.language.grammar.asks_only_child(frame.production)) {
            (Slot::HEAD, true) => self.look_up(frame, Slot::ONLY_CHILD, Reach::Itself, attribute),
            (Slot::HEAD, _) => self.exposures.apply(frame.exposure, attribute, ABSENT),
            _ => self.view(frame.child(slot), Reach::Itself, attribute),
        }
    }

    /// Where the values that [`Self::look_up`] finds come from.
    pub fn cause_of(&mut self, frame: &FrameData, slot: Slot, reach: Reach, attribute: AttributeId) -> CauseId {
        let cell = if matches!(reach, Reach::Itself | Reach::Own) {
            frame.cell((Holder::Node(slot), attribute))
        } else {
            Cell::UNWRITTEN
        };
        let onward = match (slot, reach) {
            _ if cell.keep == 0 => return cell.cause,

            (Slot::HEAD, _) => self.onward(frame, reach).unwrap_or_default(),
            _ => {
                let below = self.causes.add(Cause::Below { slot, subtree: frame.child(slot), reach, attribute });
                return self.causes.either(cell.cause, below);
            }
        };
        onward.into_iter().fold(cell.cause, |cause, (slot, reach)| {
            let below = self.cause_of(frame, slot, reach, attribute);
            self.causes.either(cause, below)
        })
    }

    /// The parts of `frame` in which the node at `slot` meets `constraint`.
    ///
    /// A child is narrowed even if it meets the constraint throughout, since its subtree may still grow.
    pub fn refine(&mut self, mut frame: Frame, slot: Slot, constraint: Constraint) -> Frames {
        let Constraint { reach, attribute, wanted } = constraint;
        if reach == Reach::Own {
            // What the node itself has is also what a lookup finds, but the lookup may find what the node lacks.
            return if wanted & MISSING == 0 {
                self.refine(frame, slot, Constraint { reach: Reach::Itself, ..constraint })
            } else {
                smallvec![frame]
            };
        }
        if reach != Reach::Itself {
            return match (slot, self.onward(&frame, reach)) {
                (Slot::HEAD, Some(onward)) => onward
                    .into_iter()
                    .flat_map(|(slot, reach)| self.refine(frame.clone(), slot, Constraint { reach, ..constraint }))
                    .collect(),
                (Slot::HEAD, None) => (wanted & UNKNOWN != 0).then_some(frame).into_iter().collect(),
                _ => self.refine_underneath(frame, slot, constraint),
            };
        }
        let location = (Holder::Node(slot), attribute);
        let cell = frame.cell(location);
        let own = (cell.values & wanted != 0).then(|| Cell::written(cell.values & (wanted | TOUCHED), cell.cause));
        if cell.keep == 0 {
            own.into_iter().for_each(|own| frame.set(location, own));
            return own.map(|_| frame).into_iter().collect();
        }
        let mut parts = Frames::new();
        if cell.values != 0 {
            parts.extend(own.map(|own| {
                let mut part = frame.clone();
                part.set(location, own);
                part
            }));
            frame.set(location, Cell { values: 0, cause: CauseId::NONE, ..cell });
        }
        let wanted = wanted & cell.keep | if wanted & POISON != 0 { !cell.keep } else { 0 };
        parts.extend(self.refine_underneath(frame, slot, Constraint { wanted, ..constraint }));
        parts
    }

    fn refine_underneath(&mut self, mut frame: Frame, slot: Slot, constraint: Constraint) -> Frames {
        let found = match (slot, self.prepared.language.grammar.asks_only_child(frame.production)) {
            (Slot::HEAD, true) => return self.refine(frame, Slot::ONLY_CHILD, constraint),
            (Slot::HEAD, _) => self.underneath(&frame, slot, constraint.attribute),
            _ => self.view(frame.child(slot), constraint.reach, constraint.attribute),
        };
        if found & constraint.wanted == 0 {
            return Frames::new();
        }
        if slot != Slot::HEAD {
            let narrowed = self.narrow(frame.child(slot), constraint);
            frame.set_child(slot, narrowed);
        }
        smallvec![frame]
    }

    /// Unseen code may write in the subtree at `slot`.
    pub(super) fn expose(&mut self, frame: &mut Frame, slot: Slot, exposure: Exposure) {
        let frame = Rc::make_mut(frame);
        let is_within = |other: Slot| slot == Slot::HEAD || other == slot;
        for ((holder, attribute), cell) in &mut frame.cells {
            if matches!(*holder, Holder::Node(other) if is_within(other)) {
                cell.values = self.exposures.apply(exposure, *attribute, cell.values);
            }
        }
        for (_, child) in frame.children.iter_mut().enumerate().filter(|child| is_within(Slot::child(child.0))) {
            *child = self.expose_subtree(*child, exposure);
        }
        for guest in frame.guests.iter_mut().filter(|guest| guest.0 == slot) {
            guest.1 = self.expose_subtree(guest.1, exposure);
        }
        if slot == Slot::HEAD {
            frame.exposure = self.exposures.union(frame.exposure, exposure);
        }
    }
}
