//! After a loop that has changed every element of a list, the list is made of the elements as the rounds left them.
//!
//! ```text
//! before:  Members <-- Member Members      each Member as the last visit left it
//! rounds:  Member, with `owner` written and then evaluated        → gathered in one summary
//! after:   Members <-- Member Members      each Member from that summary
//! ```

use nlgcheck_model::{ActionId, NonterminalId, SiteId, Slot, Whence};
use rustc_hash::{FxHashMap, FxHashSet};

use super::flow::Cursor;
use super::frame::{Cell, Edit, Frame, Standing, poison};
use super::guests::is_wanted_and_opened;
use super::subtree::SubtreeId;
use super::summary::{OutcomeId, SummaryId};
use super::{Job, Solver};
use crate::prepare::loops::InLoop;
use crate::prepare::routine::Holder;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Part {
    List,
    Element,
}

/// The summaries that gather the parts of a list, for each loop of each job.
#[derive(Default)]
pub(super) struct Gathered(FxHashMap<(Job, ActionId, SiteId, Part, NonterminalId), SummaryId>);

impl Solver<'_> {
    /// If the step is the last of its round to change the element, `frame` shows how the element is left.
    pub(super) fn note_element(&mut self, cursor: &Cursor, frame: &Frame) {
        let (Some(InLoop::Finishes(site, slot)), Standing::Exact) = (cursor.step.in_loop, frame.standing) else {
            return;
        };
        let subtree = frame.child(slot);
        let summary = self.gathering(cursor, site, Part::Element, self.nonterminal_of(subtree));
        for mut element in self.frames_of(subtree, None) {
            for (attribute, given) in frame.cells_on(slot) {
                let location = (Holder::Node(Slot::HEAD), attribute);
                let cell = self.laid_over(given, element.cell(location));
                element.set(location, cell);
            }
            self.gather(summary, element);
        }
    }

    /// The frames in which a loop ends. A lesser frame keeps its list, as if the loop had done nothing to it.
    pub(super) fn after_last_element(&mut self, cursor: &Cursor, from: &Whence, frame: Frame) -> Vec<Frame> {
        let (Some(InLoop::Fetches(site, slot)), Whence::Below(_, which), Standing::Exact) =
            (cursor.step.in_loop, from, frame.standing)
        else {
            return vec![frame];
        };
        let grammar = &self.prepared.language.grammar;
        let (mut pending, mut opened) = (vec![frame.child(slot)], FxHashSet::default());
        let mut is_doubtful = false;
        while let Some(subtree) = pending.pop() {
            let list = self.gathering(cursor, site, Part::List, self.nonterminal_of(subtree));
            for mut part in self.frames_of(subtree, None) {
                let production = &grammar.productions[part.production];
                let mut is_complete = true;
                for (child, &symbol) in production.child_slots().zip(&production.children) {
                    let (is_element, is_list) = is_wanted_and_opened(grammar, which, production.head, (child, symbol));
                    if is_list {
                        pending.extend(Some(part.child(child)).filter(|&rest| opened.insert(rest)));
                        let rest = self.gathering(cursor, site, Part::List, symbol);
                        part.set_child(child, self.exact_subtree(rest));
                    } else if is_element {
                        let element = self.gathering(cursor, site, Part::Element, symbol);
                        is_complete &= !self.results_of(element).is_empty();
                        is_doubtful |= self.has_overflowed(element);
                        part.remove_cells(|location| location.0 == Holder::Node(child));
                        part.set_child(child, self.exact_subtree(element));
                    }
                }
                if is_complete {
                    self.gather(list, part);
                }
            }
            is_doubtful |= self.has_overflowed(list);
        }
        let list = self.gathering(cursor, site, Part::List, self.nonterminal_of(frame.child(slot)));
        let (mut credited, mut unchanged) = (frame.clone(), frame);
        credited.set_child(slot, self.exact_subtree(list));
        unchanged.demote(Standing::Doubtful);
        let can_end = !self.results_of(list).is_empty();
        can_end.then_some(credited).into_iter().chain(is_doubtful.then_some(unchanged)).collect()
    }

    /// A parent's cell on a child, put on the child's own head.
    pub(super) fn laid_over(&mut self, given: Cell, own: Cell) -> Cell {
        match given.keep {
            0 => given,
            keep => Cell {
                values: given.values | poison(own.values, !keep),
                keep: own.keep & keep,
                cause: self.causes.either(own.cause, given.cause),
            },
        }
    }

    /// It belongs to no pass, since other code may still evaluate these nodes unnoticed.
    fn gathering(&mut self, cursor: &Cursor, site: SiteId, part: Part, nonterminal: NonterminalId) -> SummaryId {
        let key = (cursor.visit.job, cursor.running.action, site, part, nonterminal);
        if let Some(&known) = self.gathered.0.get(&key) {
            return known;
        }
        let summary = self.add_snapshot(nonterminal, self.prepared.passes.len());
        self.gathered.0.insert(key, summary);
        summary
    }

    fn gather(&mut self, summary: SummaryId, frame: Frame) {
        let number = self.number_of(frame.production);
        self.finish(summary, None, number, vec![frame]);
    }

    fn exact_subtree(&mut self, summary: SummaryId) -> SubtreeId {
        self.subtrees.after(OutcomeId::normal(summary))
    }

    fn has_overflowed(&mut self, summary: SummaryId) -> bool {
        self.results_of(summary).iter().any(|result| result.0.standing != Standing::Exact)
    }
}
