//! Picks the programs from which the variations start, and hands each access those that fail there.

use std::collections::BTreeMap;
use std::rc::Rc;

use nlgcheck_model::interpreter::FailureKind;
use nlgcheck_model::{ProductionId, Tree};

use super::Explainer;
use super::assemble::{Placing, fetches_stored};
use super::variation::Variations;
use super::witness::{failure_kind, with_guests};
use crate::inspection::access_key;
use crate::solver::{Fault, Prospect, Solver};

const MAX_ACCESSES: usize = 40;
const SEEDS_OF_ONE_ACCESS: usize = 4;

impl Explainer<'_> {
    /// The variations that fail at the access of `faults`, each with the number of a fault that it may show.
    pub(super) fn varied_programs(&mut self, solver: &mut Solver, faults: &[&Fault]) -> Vec<(Rc<Tree>, usize)> {
        let variations = self.variations.take().unwrap_or_else(|| {
            let seeds = self.seeds(solver);
            Variations::of(self.language, &self.scout, seeds)
        });
        let access = access_key(&self.language.actions[faults[0].running.action], faults[0].site);
        let with_fault = |tree: &Rc<Tree>| {
            let is_in_tree = |fault: &&Fault| tree.productions().any(|own| own == fault.frame.production);
            Some((tree.clone(), faults.iter().position(is_in_tree)?))
        };
        let programs = variations.failing_at(access, failure_kind(faults[0])).filter_map(with_fault).collect();
        self.variations = Some(variations);
        programs
    }

    /// The best seed of each faulty access comes first, and of those, the ones that may miss an attribute.
    fn seeds(&mut self, solver: &mut Solver) -> Vec<(Rc<Tree>, ProductionId)> {
        let mut accesses = BTreeMap::<_, Vec<_>>::new();
        for fault in self.evidence.faults.iter().filter(|fault| fault.prospect != Prospect::Unknown) {
            let access = access_key(&self.language.actions[fault.running.action], fault.site);
            accesses.entry((failure_kind(fault) == FailureKind::BadType, access)).or_default().push(fault);
        }
        let mut seeds = Vec::new();
        for faults in accesses.values().take(MAX_ACCESSES) {
            seeds.extend(self.seeds_for(solver, faults).into_iter().take(SEEDS_OF_ONE_ACCESS).enumerate());
        }
        seeds.sort_by_key(|seed| seed.0);
        seeds.into_iter().map(|seed| seed.1).collect()
    }

    /// Each with the production in it that has one of `faults`.
    fn seeds_for(&mut self, solver: &mut Solver, faults: &[&Fault]) -> Vec<(Rc<Tree>, ProductionId)> {
        let derived = self.derivers[0].programs(solver, &self.evidence.descents, faults, SEEDS_OF_ONE_ACCESS);
        let as_seed = |(tree, fault): (Rc<Tree>, usize)| {
            let faulty = faults[fault].frame.production;
            let has_it = tree.productions().any(|own| own == faulty);
            has_it.then_some((tree, faulty))
        };
        let mut seeds: Vec<_> = derived.iter().filter_map(|own| as_seed((own.tree.clone(), own.fault))).collect();
        let is_in_guest = seeds.is_empty() && !derived.is_empty();
        seeds.extend(with_guests(solver, &derived, Placing::Instead).into_iter().filter_map(as_seed));
        // A guest runs only in a program that also fetches it.
        let fetches = |seed: &(Rc<Tree>, _)| seed.0.productions().any(|id| fetches_stored(self.language, id));
        if is_in_guest {
            if !seeds.iter().any(fetches) {
                seeds.extend(with_guests(solver, &derived[..1], Placing::Beside).into_iter().filter_map(as_seed));
            }
            seeds.sort_by_key(|seed| !fetches(seed));
        }
        seeds
    }
}
