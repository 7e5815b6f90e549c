//! Tests that have nothing to do with each other multiply the solver's frames. A *slice* remembers the tests on one group
//! of attributes, or on none. That only adds paths, so an access that one slice proves is proved.

use std::collections::BTreeSet;

use anyhow::Result;
use nlgcheck_model::Op;
use rayon::prelude::*;

use crate::prepare::distinctions::Remembered;
use crate::solver::{Fault, Observations, Operation, Problem, Solved, Solver, Suspects};

const MAX_SLICES: usize = 16;
const MAX_CLASSES_OF_FLAG: usize = 4;

/// What some slices agree on.
pub struct Sliced {
    unproved: BTreeSet<Operation>,
    pub seen: Observations,
}

impl Sliced {
    pub fn of((solver, evidence): &Solved) -> Self {
        Self { unproved: evidence.faults.iter().map(Fault::operation).collect(), seen: solver.seen.clone() }
    }

    /// Also asks a slice for each tested group, as far as that is cheap. `rough` is the solution that remembers none.
    pub fn with_each_group(self, whole: Problem, (rough, evidence): &Solved) -> Result<Self> {
        let (groups, attributes) = (whole.prepared.attributes.tested_groups(), &whole.prepared.attributes);
        // A flag that is tested in the very action with a fault is the likeliest to rule it out, so it is worth more.
        let faulty: BTreeSet<_> = evidence.faults.iter().map(|fault| fault.running.action).collect();
        let ops = faulty.iter().flat_map(|&action| whole.prepared.language.actions[action].ops());
        let tested =
            ops.filter_map(|op| if let Op::Test { register, .. } = op { Some(&register.attribute) } else { None });
        let flags = tested
            .map(|name| attributes.id(name))
            .filter(|&id| attributes.atoms(id).classes.len() <= MAX_CLASSES_OF_FLAG);
        let likely: BTreeSet<_> = flags.map(|id| attributes.list[id].group).collect();
        let (rough_work, suspects) = (rough.work, Suspects::of(&evidence.faults));
        let slice = |group: &usize| {
            let more_work = if likely.contains(group) { 2 * rough_work } else { 0 };
            let problem = whole.remembering(Remembered::Group(*group));
            Ok(Solver::solve_if_cheap(problem, Some(suspects.clone()), more_work)?.as_ref().map(Self::of))
        };
        let count = if groups.len() > 1 { MAX_SLICES } else { 0 };
        let slices = groups.par_iter().take(count).map(slice).collect::<Result<Vec<_>>>()?;
        let meet = |one: Self, other: Self| Self {
            unproved: &one.unproved & &other.unproved,
            seen: one.seen.meet(&other.seen),
        };
        Ok(slices.into_iter().flatten().fold(self, meet))
    }

    pub fn proves_all(&self) -> bool {
        self.unproved.is_empty()
    }

    pub fn leaves_open(&self, fault: &Fault) -> bool {
        self.unproved.contains(&fault.operation())
    }
}
