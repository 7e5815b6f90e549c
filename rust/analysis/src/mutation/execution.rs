//! Accounts for a mutant by running programs on the interpreter.

use std::rc::Rc;

use nlgcheck_model::interpreter::{Event, Failure, Interpreter, Limits};
use nlgcheck_model::{ActionId, Language, Op, Operand, Programs, SiteId, Tree};
use rustc_hash::FxHashSet;

use super::Fate;

const LIMITS: Limits = Limits { runs: 16, steps: 6_000, carry_on: false };
/// The smallest programs: how many nodes, how many trees of one shape, and how many in all.
const SMALLEST: (usize, usize, usize) = (12, 20, 500);
/// Random programs: how many nodes at most, and how many.
const RANDOM: (usize, usize) = (60, 2_500);

pub(super) struct Corpus {
    /// Each program, with all that happens when the original language runs it.
    programs: Vec<(Rc<Tree>, FxHashSet<Event>)>,
    /// Where the original fails already.
    failures: FxHashSet<(ActionId, SiteId)>,
}

fn place_of(failure: &Failure) -> (ActionId, SiteId) {
    (failure.place.action, failure.site)
}

impl Corpus {
    pub fn new(language: &Language) -> Self {
        let mut programs = Programs::new(&language.grammar, SMALLEST.1);
        let mut trees: Vec<_> = programs.up_to(language.start, SMALLEST.0).take(SMALLEST.2).collect();
        let mut random = fastrand::Rng::with_seed(0);
        trees.extend((0..RANDOM.1).filter_map(|index| {
            programs.pick(language.start, index % RANDOM.0, &mut |options| random.usize(..options))
        }));
        let (interpreter, mut failures) = (Interpreter::without_bases(language), FxHashSet::default());
        let mut events = |tree: &Tree| {
            let runs = interpreter.runs(tree, LIMITS).inspect(|run| failures.extend(run.failures.iter().map(place_of)));
            runs.flat_map(|run| run.events).map(|event| event.1).collect()
        };
        let programs = trees.into_iter().map(|tree| (tree.clone(), events(&tree))).collect();
        Self { programs, failures }
    }

    pub fn fate(&self, mutated: &Language, sites: &[(ActionId, SiteId)], is_write: bool) -> Fate {
        let has = |events: &FxHashSet<Event>, event: fn(ActionId, SiteId) -> Event| {
            sites.iter().any(|site| events.contains(&event(site.0, site.1)))
        };
        let (interpreter, mut fate) = (Interpreter::without_bases(mutated), Fate::NotSampled);
        let is_copy = |&(action, site): &(ActionId, SiteId)| {
            mutated.actions[action]
                .ops()
                .any(|op| matches!(op, Op::Write { value: Operand::Register(_), site: own, .. } if *own == site))
        };
        let spare = if sites.iter().all(is_copy) { Fate::RedundantCopy } else { Fate::OtherValue };
        for (tree, before) in
            self.programs.iter().filter(|program| has(&program.1, if is_write { Event::Wrote } else { Event::Read }))
        {
            if is_write && !has(before, Event::Used) {
                fate = if fate == Fate::NotSampled { Fate::NeverRead } else { fate };
                continue;
            }
            for run in interpreter.runs(tree, LIMITS) {
                if run.failures.iter().any(|failure| !self.failures.contains(&place_of(failure))) {
                    return Fate::Fails;
                }
                let is_caught = !is_write
                    || run
                        .events
                        .iter()
                        .any(|(_, event)| matches!(event, Event::Caught(..)) && !before.contains(event));
                fate = if is_caught || fate == Fate::Caught { Fate::Caught } else { spare };
            }
        }
        fate
    }
}
