//! A shortcut for long lists of guards: most of them reject a frame on values that earlier ones have already narrowed.

use nlgcheck_model::{Reach, Slot};

use super::Solver;
use super::frame::FrameData;
use super::subtree::Exposure;
use crate::prepare::atoms::Mask;
use crate::prepare::attributes::AttributeId;
use crate::prepare::routine::{Holder, Routine};
use crate::prepare::screen::Screen;

impl Solver<'_> {
    /// `None` if other code may write what the guard reads.
    pub(super) fn screen_of<'r>(&self, guard: &'r Routine) -> Option<&'r Screen> {
        let is_undisturbed = self.exposed_everywhere == Exposure::NONE && !self.prepared.guests.can_overwrite;
        guard.screen.as_deref().filter(|_| is_undisturbed)
    }

    pub(super) fn surely_rejects(&self, screen: &Screen, frame: &FrameData) -> bool {
        let Some(values) = self.bound_on(frame, screen.slot, screen.attribute) else { return false };
        let leads_to_rejection =
            |(onward, next): &(Mask, Screen)| values & !onward == 0 && self.surely_rejects(next, frame);
        values & !screen.rejected == 0 || screen.onward.iter().any(leads_to_rejection)
    }

    /// A bound on an attribute's values that holds however the child's subtree grows.
    fn bound_on(&self, frame: &FrameData, slot: Slot, attribute: AttributeId) -> Option<Mask> {
        let cell = frame.cell((Holder::Node(slot), attribute));
        if cell.keep == 0 {
            return Some(cell.values);
        }
        let subtree = self.subtrees.get(*frame.children.get(slot.child_index()?)?);
        let constraint = subtree
            .constraints
            .iter()
            .find(|constraint| (constraint.reach, constraint.attribute) == (Reach::Itself, attribute))?;
        (subtree.exposure == Exposure::NONE).then(|| cell.over(constraint.wanted))
    }
}
