//! Looks for a program that fails at an access. The solver only says where to look: a run on the interpreter decides.

use std::rc::Rc;

use nlgcheck_model::interpreter::{Failure, FailureKind, Limits, Run};
use nlgcheck_model::{ActionId, Language, Tree};
use rustc_hash::FxHashMap;

use super::assemble::Placing;
use super::conditions::{self, Needed};
use super::derive::Derived;
use super::excuses::{self, Excuse};
use super::{Explainer, assemble, program, wording};
use crate::inspection::access_key;
use crate::solver::{Fault, FaultKind, Solver};
use crate::{Detail, Witness};

/// How many programs are taken from the solver's tables.
const DERIVED: usize = 12;
/// If none of those fails, a blind search tries this many programs, of at most so many nodes.
const BLIND_PROGRAMS: usize = 2_000;
const BLIND_NODES: usize = 12;
/// Larger grammars get no search beyond the solver's tables.
const MAX_PRODUCTIONS: usize = 300;
const MAX_RUNS: usize = 400;
const FEW_RUNS: usize = 16;
/// What placing a guest costs, in the steps of a run.
const STEPS_TO_ASSEMBLE: usize = 300;
/// A run may take this many steps for each node.
const STEPS_FOR_EACH_NODE: usize = 200;
/// The runs for one access may take one part in so many of the budget that is left.
const SHARE_OF_ONE_ACCESS: usize = 3;
const FEWEST_STEPS: usize = 4_000;
/// Once a program shows the error, the search for a plainer one gets this many.
const STEPS_FOR_A_PLAINER_PROGRAM: usize = 20_000;
/// What finding the conditions of one failing run may take. Those that are left count as needed.
const MAX_STEPS_FOR_CONDITIONS: usize = 40_000;
/// After so many runs that fail only under conditions, we stop looking for a better one.
const MAX_CONDITIONAL: usize = 10;
/// How many failing runs of one program are looked at.
const FAILING_RUNS: usize = 3;
/// How many programs, and how many choices of tokens for each, are offered for a replay on the real runtime.
const TRIALS: (usize, usize) = (16, 4);

/// A run that fails at the access.
pub struct Failing {
    tree: Rc<Tree>,
    run: Run,
    failure: Failure,
    /// The number of the fault that it shows.
    pub fault: usize,
    pub needed: Vec<Needed>,
    pub excuse: Option<Excuse>,
}

pub enum Found {
    Failing(Box<Failing>),
    /// The shortest candidate, and the number of its fault.
    OnlyCandidate(Rc<Tree>, usize),
    /// The shortest program that gets there is too large to build.
    Nothing,
}

/// The runs for one access.
struct Search<'s, 'a> {
    explainer: &'s Explainer<'a>,
    faults: &'s [&'s Fault],
    /// For each program.
    runs: usize,
    steps: usize,
    allowance: usize,
    best: Option<Failing>,
    conditional: usize,
}

impl Found {
    /// The number of the fault that it shows.
    pub fn fault(&self) -> usize {
        match self {
            Self::Failing(failing) => failing.fault,
            Self::OnlyCandidate(_, fault) => *fault,
            Self::Nothing => 0,
        }
    }
}

impl Failing {
    /// Whether no other access has failed earlier in the run.
    pub fn is_first_failure(&self) -> bool {
        self.run.failures.len() == 1
    }

    /// Lower is better.
    fn rank(&self, language: &Language) -> (bool, bool, usize) {
        (self.excuse.is_some(), !self.needed.is_empty(), self.tree.token_count(&language.grammar))
    }
}

impl Explainer<'_> {
    pub fn search(&mut self, solver: &mut Solver, faults: &[&Fault]) -> Found {
        self.take_budget_for(faults[0]);
        let (language, descents) = (self.language, &self.evidence.descents);
        let derived = self.derivers[0].programs(solver, descents, faults, DERIVED);
        let is_small = language.grammar.productions.len() <= MAX_PRODUCTIONS && self.budget > 0;
        let allowance = (self.budget / SHARE_OF_ONE_ACCESS).max(FEWEST_STEPS);
        let mut search = Search::new(self, faults, allowance);
        derived.iter().for_each(|program| search.try_program(&program.tree, program.fault, false));
        // The solver's tables do not say how a closure gets from its maker to its caller, so only a variation shows that.
        let is_in_closure = language.actions[faults[0].running.action].sites[faults[0].site].written_in.is_some();
        if !search.is_settled() && (!self.is_after_error || is_in_closure) {
            let Search { best, steps, .. } = search;
            let varied = self.varied_programs(solver, faults);
            search = Search { best, steps, ..Search::new(self, faults, steps + allowance / 2) };
            varied.iter().for_each(|(tree, fault)| search.try_program(tree, *fault, false));
        }
        let mut assembled = Vec::new();
        for placing in [Placing::Instead, Placing::Beside] {
            if !is_small || search.is_settled() || self.budget <= search.steps {
                break;
            }
            let programs = with_guests(solver, &derived, placing);
            search.steps += programs.len() * STEPS_TO_ASSEMBLE;
            // Most of these cannot fail, and a right one mostly fails at once.
            for runs in [FEW_RUNS, MAX_RUNS] {
                if !search.is_settled() {
                    (search.runs, search.allowance) = (runs, search.steps + allowance / 4);
                }
                programs.iter().for_each(|(tree, fault)| search.try_program(tree, *fault, false));
            }
            assembled.extend(programs);
        }
        // The first derived program is as short as any can be. After that, a blind search may do better.
        let length = |tree: &Tree| tree.token_count(&language.grammar);
        let bound =
            search.best.as_ref().filter(|best| best.excuse.is_none()).map_or(usize::MAX, |best| length(&best.tree));
        let wants_more = bound == usize::MAX || self.detail != Detail::Verdicts;
        if is_small
            && wants_more
            && !search.is_spent()
            && derived.first().is_some_and(|shortest| length(&shortest.tree) < bound)
        {
            let shorter = blind_programs(self, faults).into_iter().take_while(|program| length(&program.0) < bound);
            shorter.for_each(|(tree, fault)| search.try_program(&tree, fault, false));
        }
        let Search { steps, mut best, .. } = search;
        let mut shortest = derived.into_iter().next();
        if best.is_none() {
            // Perhaps every program that gets here has failed before.
            let hidden = self.derivers[1].programs(solver, descents, faults, DERIVED);
            let mut search = Search::new(self, faults, allowance / 4);
            hidden.iter().for_each(|program| search.try_program(&program.tree, program.fault, true));
            assembled.iter().for_each(|(tree, fault)| search.try_program(tree, *fault, true));
            best = search.best;
            shortest = shortest.or(hidden.into_iter().next());
        }
        self.budget = self.budget.saturating_sub(steps + if best.is_some() { 0 } else { allowance / 4 });
        match (best, shortest) {
            (Some(best), _) => Found::Failing(best.into()),
            (None, Some(shortest)) => Found::OnlyCandidate(shortest.tree, shortest.fault),
            (None, None) => Found::Nothing,
        }
    }

    pub fn witness(&self, found: &Found) -> Option<Witness> {
        let (tree, failing) = match found {
            Found::Failing(failing) => (&failing.tree, Some(failing)),
            Found::OnlyCandidate(tree, _) => (tree, None),
            Found::Nothing => return None,
        };
        let text_of = |node, production, token| {
            let chosen = failing.and_then(|failing| failing.run.tokens.get(&(node, token)).cloned());
            chosen.unwrap_or_else(|| self.interpreter.texts(production, token)[0].clone())
        };
        let nodes = program::outline(self.language, tree, failing.map(|failing| failing.failure.node), text_of);
        let mut choices = Vec::new();
        for needed in failing.iter().flat_map(|failing| &failing.needed) {
            choices.extend(
                Some(wording::describe_choice(self.language, &needed.choice))
                    .filter(|choice| !choices.contains(choice)),
            );
        }
        if failing.is_some() && self.detail != Detail::Verdicts {
            choices.extend(super::ambiguity::parser_choice(self.language, tree));
        }
        let confirmed = failing.is_some_and(|failing| failing.is_first_failure());
        let blamed =
            failing.map(|failing| super::retagging::blame(self.language, &failing.failure)).unwrap_or_default();
        Some(Witness { program: program::text(&nodes), confirmed, choices, tree: nodes, blamed })
    }

    /// The texts of programs that may reach `faults`.
    pub fn trials(&mut self, solver: &mut Solver, faults: &[&Fault]) -> Vec<String> {
        let derived = self.derivers[0].programs(solver, &self.evidence.descents, faults, TRIALS.0);
        let mut trees: Vec<_> = derived.iter().map(|program| program.tree.clone()).collect();
        if self.language.grammar.productions.len() <= MAX_PRODUCTIONS {
            // A program mostly stops early for want of a declaration, so those that have one come first.
            let declared = derived.iter().take(2).flat_map(|base| assemble::with_changers(self.language, &base.tree));
            trees.splice(0..0, declared.take(2 * TRIALS.0));
            for placing in [Placing::Instead, Placing::Beside] {
                trees
                    .extend(with_guests(solver, &derived, placing).into_iter().take(TRIALS.0).map(|program| program.0));
            }
            trees.extend(blind_programs(self, faults).into_iter().take(4 * TRIALS.0).map(|program| program.0));
        }
        let mut random = fastrand::Rng::with_seed(0);
        let mut texts = indexmap::IndexSet::<String>::new();
        for (round, tree) in (0..TRIALS.1).flat_map(|round| trees.iter().map(move |tree| (round, tree))) {
            let text_of = |_, production, token| {
                let all = self.interpreter.all_texts(production, token);
                all[if round == 0 { 0 } else { random.usize(..all.len()) }].clone()
            };
            texts.insert(program::text(&program::outline(self.language, tree, None, text_of)));
        }
        texts.into_iter().collect()
    }
}

impl<'s, 'a> Search<'s, 'a> {
    fn new(explainer: &'s Explainer<'a>, faults: &'s [&'s Fault], allowance: usize) -> Self {
        Self { explainer, faults, runs: MAX_RUNS, steps: 0, allowance, best: None, conditional: 0 }
    }

    fn is_settled(&self) -> bool {
        self.best.as_ref().is_some_and(|best| best.excuse.is_none())
    }

    fn is_spent(&self) -> bool {
        self.steps > self.allowance || self.conditional >= MAX_CONDITIONAL || self.explainer.watch.proceed().is_err()
    }

    fn try_program(&mut self, tree: &Rc<Tree>, fault: usize, carry_on: bool) {
        let (language, interpreter) = (self.explainer.language, &self.explainer.interpreter);
        let is_settled = self.is_settled();
        let cannot_improve = |best: &Failing| {
            is_settled && self.explainer.detail == Detail::Verdicts
                || best.rank(language) <= (false, false, tree.token_count(&language.grammar))
        };
        if self.is_spent() || self.best.as_ref().is_some_and(cannot_improve) {
            return;
        }
        let limits = Limits {
            runs: if is_settled { FEW_RUNS } else { self.runs },
            steps: STEPS_FOR_EACH_NODE * tree.productions().count(),
            carry_on,
        };
        let (mut runs, mut failing) = (self.explainer.scout.runs(tree, limits), 0);
        // Another run of the same program may need no condition that excuses it.
        while failing < FAILING_RUNS && self.steps <= self.allowance && self.is_settled() == is_settled {
            let Some(run) = runs.next() else { break };
            self.steps += run.steps;
            if let Some(index) = failure_in(language, &run, self.faults[fault]) {
                let picks: Vec<_> = run.choices.iter().map(|choice| choice.pick).collect();
                self.weigh((tree, limits), interpreter.scripted_run(tree, limits, &picks), (index, fault));
                failing += if is_settled { FAILING_RUNS } else { 1 };
            }
        }
        if self.is_settled() && !is_settled {
            self.allowance = self.steps + STEPS_FOR_A_PLAINER_PROGRAM.min(self.allowance);
        }
    }

    /// The run's failure with this `index` shows the `fault`. Keeps it if no other has needed less.
    fn weigh(&mut self, (tree, limits): (&Rc<Tree>, Limits), mut run: Run, (index, fault): (usize, usize)) {
        let (language, interpreter, wanted) =
            (self.explainer.language, &self.explainer.interpreter, self.faults[fault]);
        let failure = run.failures[index].clone();
        let allowance = self.steps + MAX_STEPS_FOR_CONDITIONS.min(self.explainer.budget.max(FEWEST_STEPS));
        run.failures.truncate(index + 1);
        let needed = conditions::needed(&run, &failure, &mut |picks| {
            if self.steps > allowance {
                return None;
            }
            let turned =
                interpreter.run(tree, limits, &mut |point, options| picks.get(point).map(|pick| pick % options));
            self.steps += turned.steps;
            let fails = failure_in(language, &turned, wanted).is_some();
            Some((turned, fails))
        });
        let excuse = excuses::excuse(language, &run, &failure, &needed);
        self.conditional += usize::from(!needed.is_empty());
        let failing = Failing { tree: tree.clone(), run, failure, fault, needed, excuse };
        if self.best.as_ref().is_none_or(|best| failing.rank(language) < best.rank(language)) {
            self.best = Some(failing);
        }
    }
}

pub fn failure_kind(fault: &Fault) -> FailureKind {
    match fault.kind {
        FaultKind::Missing { .. } => FailureKind::MissingAttribute,
        FaultKind::BadCast { .. } => FailureKind::BadType,
        FaultKind::MissingEndemic => FailureKind::MissingEndemic,
        FaultKind::BadPosition => FailureKind::BadPosition,
    }
}

/// The number of the run's first failure at the access of `fault`.
fn failure_in(language: &Language, run: &Run, fault: &Fault) -> Option<usize> {
    let key = |action: ActionId, site| access_key(&language.actions[action], site);
    let kind = failure_kind(fault);
    run.failures.iter().position(|failure| {
        failure.kind == kind && key(failure.place.action, failure.site) == key(fault.running.action, fault.site)
    })
}

pub fn with_guests(solver: &Solver, derived: &[Derived], placing: Placing) -> Vec<(Rc<Tree>, usize)> {
    const BASES: usize = 3;
    let prepared = solver.prepared;
    let bases =
        derived.iter().filter(|base| !base.guests.is_empty() || !prepared.guests.storers.is_empty()).take(BASES);
    let around = |base: &Derived| {
        let fault = base.fault;
        assemble::with_guests(prepared, &base.tree, &base.guests, placing).into_iter().map(move |tree| (tree, fault))
    };
    let mut programs: Vec<_> = bases.flat_map(around).collect();
    programs.sort_by_cached_key(|program| {
        (program.0.token_count(&prepared.language.grammar), program.0.productions().collect::<Vec<_>>())
    });
    programs.dedup();
    programs
}

/// The smallest programs that have a production with one of `faults`.
fn blind_programs(explainer: &Explainer, faults: &[&Fault]) -> Vec<(Rc<Tree>, usize)> {
    let mut first_fault = FxHashMap::default();
    for (index, fault) in faults.iter().enumerate() {
        first_fault.entry(fault.frame.production).or_insert(index);
    }
    let with_fault = |tree: Rc<Tree>| {
        let index = tree.productions().find_map(|used| first_fault.get(&used).copied())?;
        Some((tree, index))
    };
    let (language, mut trees) = (explainer.language, explainer.small_trees.borrow_mut());
    let mut programs: Vec<_> =
        trees.up_to(language.start, BLIND_NODES).filter_map(with_fault).take(BLIND_PROGRAMS).collect();
    programs.sort_by_cached_key(|program| program.0.token_count(&language.grammar));
    programs
}
