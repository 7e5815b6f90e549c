//! Accounts for a mutant by running programs on the interpreter.

use std::rc::Rc;

use nlgcheck_model::interpreter::{self, Event, Limits};
use nlgcheck_model::{ActionId, Language, Programs, SiteId, Tree};
use rustc_hash::FxHashSet;

use super::Fate;

const LIMITS: Limits = Limits { runs: 16, steps: 20_000, carry_on: false };
/// The smallest programs: how many nodes, how many trees of one shape, and how many in all.
const SMALLEST: (usize, usize, usize) = (12, 20, 500);
/// Random programs: how many nodes at most, and how many.
const RANDOM: (usize, usize) = (60, 2_500);

pub(super) struct Corpus {
    /// Each program, with all that happens when the original language runs it.
    programs: Vec<(Rc<Tree>, FxHashSet<Event>)>,
}

impl Corpus {
    pub fn new(language: &Language) -> Self {
        let mut programs = Programs::new(&language.grammar, SMALLEST.1);
        let mut trees: Vec<_> = programs.up_to(language.start, SMALLEST.0).take(SMALLEST.2).collect();
        let mut random = fastrand::Rng::with_seed(0);
        trees.extend((0..RANDOM.1).filter_map(|index| {
            programs.pick(language.start, index % RANDOM.0, &mut |options| random.usize(..options))
        }));
        let events = |tree: &Tree| interpreter::runs(language, tree, LIMITS).flat_map(|run| run.events).collect();
        Self { programs: trees.into_iter().map(|tree| (tree.clone(), events(&tree))).collect() }
    }

    pub fn fate(&self, mutated: &Language, sites: &[(ActionId, SiteId)], is_write: bool) -> Fate {
        let has = |events: &FxHashSet<Event>, event: fn(ActionId, SiteId) -> Event| {
            sites.iter().any(|site| events.contains(&event(site.0, site.1)))
        };
        let mut fate = Fate::DeadCode;
        for (tree, before) in
            self.programs.iter().filter(|program| has(&program.1, if is_write { Event::Wrote } else { Event::Read }))
        {
            if is_write && !has(before, Event::Used) {
                fate = if fate == Fate::DeadCode { Fate::NeverRead } else { fate };
                continue;
            }
            for run in interpreter::runs(mutated, tree, LIMITS) {
                if !run.failures.is_empty() {
                    return Fate::Fails;
                }
                let is_caught = !is_write
                    || run.events.iter().any(|event| matches!(event, Event::Caught(..)) && !before.contains(event));
                fate = if is_caught || fate == Fate::Caught { Fate::Caught } else { Fate::RedundantCopy };
            }
        }
        fate
    }
}
