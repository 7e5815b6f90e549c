//! A shortcut for long lists of guards: most of them reject a frame on values that earlier ones have already narrowed.

use nlgcheck_model::{Edge, Exception, Exit, Reach, Slot, Target};

use super::Solver;
use super::frame::FrameData;
use super::subtree::Exposure;
use crate::prepare::atoms::{ANY, MISSING, Mask, UNCHECKED};
use crate::prepare::attributes::AttributeId;
use crate::prepare::routine::{Holder, Kind, Routine};

impl Solver<'_> {
    /// Whether the guard has one way to go on this frame, which changes nothing and ends in a rejection.
    pub(super) fn surely_rejects(&self, guard: &Routine, frame: &FrameData) -> bool {
        let (mut step, mut held) = (&guard.steps[0], None);
        while !step.is_loop_head && self.exposed_everywhere == Exposure::NONE && !self.prepared.guests.can_overwrite {
            let values_of = |register| held.filter(|held: &(_, Mask)| held.0 == register).map(|held| held.1);
            let edge = match &step.kind {
                Kind::Exit(exit) => return *exit == Exit::Reject,
                Kind::Read(read) => {
                    let Target::Node(slot, Reach::Itself) = read.target else { break };
                    let Some(values) = self.bound_on(frame, slot, read.register.1) else { break };
                    held = Some((read.register, values));
                    match (values & MISSING != 0, values & !MISSING != 0) {
                        (false, _) => Edge::Next,
                        (true, false) if step.catches.is_some_and(|own| own.contains(Exception::MissingAttribute)) => {
                            Edge::Thrown(Exception::MissingAttribute)
                        }
                        _ => break,
                    }
                }
                Kind::Test { register, masks } => match values_of(*register) {
                    Some(values) if values & masks.may_hold == 0 => Edge::Assume(false),
                    Some(values) if values & masks.may_fail == 0 => Edge::Assume(true),
                    _ => break,
                },
                Kind::Cast(cast)
                    if values_of(cast.register).is_some_and(|values| {
                        values & (cast.masks.fails | cast.masks.unproven | ANY | UNCHECKED) == 0
                    }) =>
                {
                    Edge::Next
                }
                Kind::Pass => Edge::Next,
                _ => break,
            };
            let mut targets = step.edges.iter().filter(|own| own.0 == edge);
            let (Some(only), None) = (targets.next(), targets.next()) else { break };
            step = &guard.steps[only.1 as usize];
        }
        false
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
