//! The values on which a guard surely rejects. Most guards of a long list can be passed over with this, without being run.

use nlgcheck_model::{Edge, Exception, Exit, Reach, Slot, Target};

use super::atoms::{ALL, ANY, MISSING, Mask, UNCHECKED};
use super::attributes::AttributeId;
use super::routine::{Kind, Location, Step};

/// A longer guard is screened by its first steps only.
const MAX_STEPS: usize = 64;

/// One read of a guard, and what follows from the values that it finds.
pub struct Screen {
    pub slot: Slot,
    pub attribute: AttributeId,
    /// The values on which the guard has one way to go, which changes nothing and ends in a rejection.
    pub rejected: Mask,
    /// Values on which it has one way to go, and the read that this leads to.
    pub onward: Vec<(Mask, Screen)>,
}

impl Screen {
    /// `None` unless the guard starts with a read.
    pub fn of(steps: &[Step]) -> Option<Self> {
        let mut builder = Builder { steps, steps_left: MAX_STEPS };
        let mut first = &steps[0];
        while let Kind::Pass = first.kind {
            first = builder.only_successor(first, Edge::Next)?;
        }
        builder.at_read(first)
    }
}

struct Builder<'a> {
    steps: &'a [Step],
    steps_left: usize,
}

impl<'a> Builder<'a> {
    fn only_successor(&mut self, step: &Step, edge: Edge) -> Option<&'a Step> {
        self.steps_left = self.steps_left.checked_sub(1)?;
        let mut targets = step.edges.iter().filter(|own| own.0 == edge);
        let (Some(only), None) = (targets.next(), targets.next()) else { return None };
        Some(&self.steps[only.1 as usize]).filter(|next| !next.is_loop_head)
    }

    fn at_read(&mut self, step: &Step) -> Option<Screen> {
        let Kind::Read(read) = &step.kind else { return None };
        let Target::Node(slot, Reach::Itself) = read.target else { return None };
        let mut screen = Screen { slot, attribute: read.register.1, rejected: 0, onward: Vec::new() };
        self.follow(&mut screen, (step, Edge::Next), read.register, ALL & !MISSING);
        if step.catches.is_some_and(|own| own.contains(Exception::MissingAttribute)) {
            self.follow(&mut screen, (step, Edge::Thrown(Exception::MissingAttribute)), read.register, MISSING);
        }
        Some(screen)
    }

    /// Notes where the guard goes from this edge if `register` holds one of `values`.
    fn follow(&mut self, screen: &mut Screen, (from, edge): (&Step, Edge), register: Location, values: Mask) {
        let Some(step) = self.only_successor(from, edge).filter(|_| values != 0) else { return };
        match &step.kind {
            Kind::Exit(Exit::Reject) => screen.rejected |= values,
            Kind::Read(_) => screen.onward.extend(self.at_read(step).map(|next| (values, next))),
            Kind::Test { register: tested, masks } if *tested == register => {
                self.follow(screen, (step, Edge::Assume(false)), register, values & !masks.may_hold);
                self.follow(screen, (step, Edge::Assume(true)), register, values & !masks.may_fail);
            }
            Kind::Cast(cast) if cast.register == register => {
                let unsafe_values = cast.masks.fails | cast.masks.unproven | ANY | UNCHECKED;
                self.follow(screen, (step, Edge::Next), register, values & !unsafe_values);
            }
            Kind::Pass => self.follow(screen, (step, Edge::Next), register, values),
            _ => {}
        }
    }
}
