//! Finds a language's failures by running it.

use std::collections::BTreeSet;
use std::rc::Rc;

use fastrand::Rng;
use nlgcheck_model::interpreter::{FailureKind, Interpreter, Limits, Run};
use nlgcheck_model::{ActionId, Language, Programs, SiteId, Tree};

/// Every tree up to this many nodes is run.
pub const NODES: usize = 6;
pub const EXHAUSTIVE: Limits = Limits { runs: 64, steps: 1_000, carry_on: false };

const SEARCH: Limits = Limits { runs: 400, steps: 20_000, carry_on: true };
/// How many nodes, how many trees of one shape, and how many steps in all.
const SEARCH_BOUNDS: (usize, usize, usize) = (10, 30, 400_000);

const RANDOM: Limits = Limits { runs: 1, steps: 5_000, carry_on: true };
const RANDOM_NODES: usize = 24;
const RANDOM_CHOICES: usize = 200;
/// The steps of one language's random runs: at least, and at most while some error has not been met.
const RANDOM_STEPS: (usize, usize) = (20_000, 3_000_000);

/// An access, and whether it is its cast that fails.
pub type Failure = (ActionId, SiteId, bool);

#[derive(Default)]
pub struct Executions {
    pub trees: usize,
    /// Trees with more combinations of choices than we run.
    pub cut_short: usize,
    /// The first failure of each run, where a real one would stop.
    pub stops: BTreeSet<Failure>,
    /// The failures of runs that went on past another.
    pub later: BTreeSet<Failure>,
}

impl Executions {
    pub fn has_met(&self, failure: &Failure) -> bool {
        self.stops.contains(failure) || self.later.contains(failure)
    }

    fn has_met_all(&self, errors: &BTreeSet<Failure>) -> bool {
        errors.iter().all(|error| self.has_met(error))
    }

    fn record(&mut self, run: &Run) {
        let mut failures = run
            .failures
            .iter()
            .map(|failure| (failure.place.action, failure.site, failure.kind == FailureKind::BadType));
        self.stops.extend(failures.next());
        self.later.extend(failures);
    }

    pub fn run_small_trees(&mut self, language: &Language) {
        let interpreter = Interpreter::new(language);
        for tree in Programs::new(&language.grammar, usize::MAX).up_to(language.start, NODES) {
            let runs = interpreter.runs(&tree, EXHAUSTIVE).inspect(|run| self.record(run)).count();
            self.trees += 1;
            self.cut_short += usize::from(runs == EXHAUSTIVE.runs);
        }
    }

    /// While one of `errors` is not met, runs the `suggested` trees and then the smallest ones, past their failures.
    pub fn search(&mut self, language: &Language, suggested: Vec<Rc<Tree>>, errors: &BTreeSet<Failure>) {
        let (nodes, breadth, mut steps) = SEARCH_BOUNDS;
        let interpreter = Interpreter::new(language);
        let mut programs = Programs::new(&language.grammar, breadth);
        for tree in suggested.into_iter().chain(programs.up_to(language.start, nodes)) {
            for run in interpreter.runs(&tree, SEARCH) {
                self.record(&run);
                if self.has_met_all(errors) || run.steps > steps {
                    return;
                }
                steps -= run.steps;
            }
        }
    }

    /// Makes random choices on random trees, and for longer while one of `errors` is not met.
    pub fn run_at_random(&mut self, language: &Language, seed: u64, errors: &BTreeSet<Failure>) {
        let (programs, mut random) = (Programs::new(&language.grammar, 0), Rng::with_seed(seed));
        let (interpreter, mut steps) = (Interpreter::new(language), 0);
        while steps < RANDOM_STEPS.0 || steps < RANDOM_STEPS.1 && !self.has_met_all(errors) {
            let nodes = random.usize(..RANDOM_NODES);
            let Some(tree) = programs.pick(language.start, nodes, &mut |count| random.usize(..count)) else { return };
            // With fair coins alone, long loops and long paths past a `throw` would hardly ever run.
            let bias = random.u8(..);
            let script: Vec<_> = (0..RANDOM_CHOICES).map(|_| usize::from(random.u8(..) < bias)).collect();
            let run = interpreter.scripted_run(&tree, RANDOM, &script);
            steps += run.steps;
            self.record(&run);
        }
    }
}
