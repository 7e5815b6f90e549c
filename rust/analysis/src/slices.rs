//! Flags that have nothing to do with each other multiply the solver's frames. A *slice* heeds the tests on one group of
//! attributes, and lets all others go both ways. That only adds paths, so an access that one slice proves is proved.

use std::collections::BTreeSet;

use anyhow::Result;
use nlgcheck_model::{ActionId, OpId, Watch};
use rayon::prelude::*;

use crate::prepare::Prepared;
use crate::solver::{Fault, Observations, Solver};

/// With fewer combinations of tested values, solving the whole is cheaper.
const MIN_COMBINATIONS: usize = 48;
const MAX_SLICES: usize = 16;

/// What all slices agree on.
pub struct Sliced {
    unproved: BTreeSet<(ActionId, bool, OpId)>,
    pub seen: Observations,
}

fn operation_of(fault: &Fault) -> (ActionId, bool, OpId) {
    (fault.running.action, fault.running.in_guard, fault.op)
}

impl Sliced {
    /// `None` if slices are not worth it.
    pub fn solve(whole: &Prepared, watch: &Watch) -> Result<Option<Self>> {
        let groups = whole.attributes.tested_groups();
        let combinations = groups.iter().fold(1_usize, |product, group| product.saturating_mul(group.1));
        if groups.len() < 3 || combinations < MIN_COMBINATIONS {
            return Ok(None);
        }
        let slice = |&(group, _): &(usize, usize)| {
            let prepared = Prepared::heeding(whole.language, Some(group));
            let (solver, evidence) = Solver::solve(&prepared, watch)?;
            Ok(Self { unproved: evidence.faults.iter().map(operation_of).collect(), seen: solver.seen })
        };
        let slices = groups.par_iter().take(MAX_SLICES).map(slice).collect::<Result<Vec<_>>>()?;
        Ok(slices
            .into_iter()
            .reduce(|one, other| Self { unproved: &one.unproved & &other.unproved, seen: one.seen.meet(&other.seen) }))
    }

    pub fn proves_all(&self) -> bool {
        self.unproved.is_empty()
    }

    pub fn leaves_open(&self, fault: &Fault) -> bool {
        self.unproved.contains(&operation_of(fault))
    }
}
