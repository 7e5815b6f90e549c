//! Fetches nodes from outside the production: stored ones, ancestors and descendants.

use nlgcheck_model::{Descendants, Edge, Grammar, Height, NonterminalId, ProductionId, Slot, Whence};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Solver;
use super::causes::CauseId;
use super::flow::Cursor;
use super::frame::{Cell, Edit, Frame, Standing};
use super::subtree::SubtreeId;
use super::summary::SummaryId;
use crate::prepare::atoms::ALL;
use crate::prepare::attributes::AttributeId;
use crate::prepare::routine::Holder;

/// When a production's nodes are looked at from elsewhere.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Moment {
    AfterStore,
    VisitingChild(Slot),
    Any,
}

/// By pass, production and moment.
#[derive(Default)]
pub(super) struct Snapshots(FxHashMap<(usize, ProductionId, Moment), SummaryId>);

/// A node, as its parent's frame has it.
struct Guest {
    subtree: SubtreeId,
    cells: Vec<(AttributeId, Cell)>,
    standing: Standing,
}

impl Guest {
    fn child_of(frame: &Frame, slot: Slot) -> Self {
        Self { subtree: frame.child(slot), cells: frame.cells_on(slot), standing: frame.standing }
    }

    fn seat(&self, frame: &mut Frame, register: u8) {
        let slot = Slot::guest(register);
        frame.keep_registers(!(1 << register));
        frame.set_child(slot, self.subtree);
        self.cells.iter().for_each(|&(attribute, cell)| frame.set((Holder::Node(slot), attribute), cell));
        frame.demote(self.standing);
    }
}

impl Solver<'_> {
    pub(super) fn fetch(&mut self, cursor: &mut Cursor, from: &Whence, into: u8, frame: Frame) {
        let pass = cursor.visit.pass;
        let (guests, may_be_none) = match from {
            Whence::Stored { key, .. } => return self.fetch_stored(cursor, key, into, &frame),
            Whence::Above(slot, height) => self.ancestors(pass, &frame, *slot, *height),
            Whence::Below(slot, which) => (self.descendants(&frame, *slot, which), true),
        };
        for guest in guests {
            let mut frame = frame.clone();
            guest.seat(&mut frame, into);
            cursor.send(Edge::Assume(true), frame);
        }
        if matches!(from, Whence::Below(_, Descendants::Children | Descendants::All)) {
            cursor.send(Edge::Next, frame.clone());
        }
        if may_be_none {
            self.after_last_element(cursor, from, frame)
                .into_iter()
                .for_each(|frame| cursor.send(Edge::Assume(false), frame));
        }
    }

    fn fetch_stored(&mut self, cursor: &mut Cursor, key: &str, into: u8, frame: &Frame) {
        let pass = cursor.visit.pass;
        self.show(pass, frame, None);
        for &production in self.prepared.guests.storers.get(key).into_iter().flatten() {
            for head in self.heads(pass, production, Moment::AfterStore) {
                for stored in self.frames_of(head.subtree, None) {
                    let mut frame = frame.clone();
                    head.seat(&mut frame, into);
                    for (child, register) in (0..stored.children.len()).zip(into + 1..) {
                        Guest::child_of(&stored, Slot::child(child)).seat(&mut frame, register);
                    }
                    cursor.send(Edge::Assume(true), frame);
                }
            }
        }
    }

    /// The parents of the node at `slot`, or the roots, and whether there may be none.
    fn ancestors(&mut self, pass: usize, frame: &Frame, slot: Slot, height: Height) -> (Vec<Guest>, bool) {
        let prepared = self.prepared;
        let (grammar, start) = (&prepared.language.grammar, prepared.language.start);
        let own = grammar.productions[frame.production].head;
        let node = if slot == Slot::HEAD { own } else { self.nonterminal_of(frame.child(slot)) };
        let mut places: Vec<_> = match height {
            Height::Root => prepared.productions[start.index()]
                .iter()
                .flat_map(|&root| grammar.productions[root].child_slots().map(move |slot| (root, slot)))
                .collect(),
            _ => prepared.guests.parents[node.index()].clone(),
        };
        if height == Height::Root && own == start {
            self.show(pass, frame, Some(Slot::HEAD));
            places.push((frame.production, Slot::HEAD));
        }
        // A guest's ancestors are not the ones that are visiting it.
        let is_anytime = prepared.passes[pass].guests.is_guest[own.index()];
        let heads = |(parent, slot)| {
            self.heads(pass, parent, if is_anytime { Moment::Any } else { Moment::VisitingChild(slot) })
        };
        (places.into_iter().flat_map(heads).collect(), height != Height::Root && node == start)
    }

    fn descendants(&mut self, frame: &Frame, slot: Slot, which: &Descendants) -> Vec<Guest> {
        let grammar = &self.prepared.language.grammar;

        let mut pending =
            if slot == Slot::HEAD { vec![frame.clone()] } else { self.frames_of(frame.child(slot), None) };
        let (mut found, mut opened) = (Vec::new(), FxHashSet::default());
        found.extend((*which == Descendants::All && slot != Slot::HEAD).then(|| Guest::child_of(frame, slot)));
        while let Some(parent) = pending.pop() {
            let production = &grammar.productions[parent.production];
            for (child, &symbol) in production.child_slots().zip(&production.children) {
                let (is_wanted, goes_on) = is_wanted_and_opened(grammar, which, production.head, (child, symbol));
                found.extend(is_wanted.then(|| Guest::child_of(&parent, child)));
                if goes_on && opened.insert(parent.child(child)) {
                    pending.extend(self.frames_of(parent.child(child), None));
                }
            }
        }
        found
    }

    fn snapshot(&mut self, pass: usize, production: ProductionId, moment: Moment) -> SummaryId {
        if let Some(&known) = self.snapshots.0.get(&(pass, production, moment)) {
            return known;
        }
        let snapshot = self.add_snapshot(self.prepared.language.grammar.productions[production].head, pass);
        self.snapshots.0.insert((pass, production, moment), snapshot);
        snapshot
    }

    /// The head of `production` at that moment. Its frames do not show what its parent or its only child write later.
    fn heads(&mut self, pass: usize, production: ProductionId, moment: Moment) -> Vec<Guest> {
        let (prepared, grammar) = (self.prepared, &self.prepared.language.grammar);
        let from_above = prepared.guests.handed_down.get(&grammar.productions[production].head);
        let from_below = (moment != Moment::AfterStore && grammar.asks_only_child(production))
            .then_some(&prepared.passes[pass].guests.written);
        let later = |&attribute: &AttributeId| {
            let values = from_above
                .into_iter()
                .chain(from_below)
                .filter_map(|written| written.get(&attribute))
                .fold(0, |all, mask| all | mask);
            (values != 0).then_some((attribute, Cell { values, keep: ALL, cause: CauseId::NONE }))
        };
        let cells: Vec<_> = prepared.guests.reads.iter().filter_map(later).collect();
        let snapshot = self.snapshot(pass, production, moment);
        self.results_of(snapshot)
            .into_iter()
            .map(|(outcome, subtree)| Guest { subtree, cells: cells.clone(), standing: outcome.standing })
            .collect()
    }

    /// Other actions may look at the production's nodes now, while it visits the child at `visiting` or between visits.
    pub(super) fn show(&mut self, pass: usize, frame: &Frame, visiting: Option<Slot>) {
        let prepared = self.prepared;
        let has_climbers = !prepared.guests.parents.is_empty();
        let moments = [
            frame.is_stored.then_some(Moment::AfterStore),
            visiting.filter(|_| has_climbers).map(Moment::VisitingChild),
            (has_climbers && prepared.guests.can_overwrite).then_some(Moment::Any),
        ];
        for moment in moments.into_iter().flatten() {
            let number = self.number_of(frame.production);
            let (snapshot, mut shown) = (self.snapshot(pass, frame.production, moment), frame.clone());
            shown.keep_registers(0);
            self.finish(snapshot, None, number, vec![shown]);
        }
    }

    /// Until a pass visits a node, the node is as the pass before left it.
    pub(super) fn show_whole_tree(&mut self, pass: usize, root: SubtreeId) {
        if !self.prepared.passes[pass].guests.reaches_out.contains(&true) {
            return;
        }
        let (mut pending, mut opened) = (vec![root], FxHashSet::from_iter([root]));
        while let Some(subtree) = pending.pop() {
            for frame in self.settled(|solver| solver.frames_of(subtree, None)) {
                self.show(pass, &frame, None);
                pending.extend(frame.children.iter().filter(|&&child| opened.insert(child)));
            }
        }
    }
}

/// Whether a child of a `parent` is among `which`, and whether more of them lie below it.
pub(super) fn is_wanted_and_opened(
    grammar: &Grammar,
    which: &Descendants,
    parent: NonterminalId,
    (child, symbol): (Slot, NonterminalId),
) -> (bool, bool) {
    let name = |nonterminal: NonterminalId| &grammar.nonterminals[nonterminal].name;
    match which {
        Descendants::Child(index) => (child == Slot::child((*index).into()), false),
        Descendants::Children => (true, false),
        Descendants::All => (true, true),
        Descendants::Elements { list, .. } if name(symbol) == list.as_ref().unwrap_or(name(parent)) => (false, true),
        Descendants::Elements { element, .. } => {
            (element.as_ref().is_none_or(|element| element == name(symbol)), false)
        }
    }
}
