//! Tests the solver's verdicts against the interpreter, on random languages.

pub mod generate;

use std::collections::BTreeSet;
use std::fmt;
use std::ops::Range;
use std::rc::Rc;

use anyhow::Result;
use nlgcheck_analysis::{Anchor, Detail, Severity};
use nlgcheck_model::interpreter::{self, FailureKind, Limits, Run};
use nlgcheck_model::{ActionId, Language, ProductionId, Programs, SiteId, Tree, Watch};
use rayon::prelude::*;

/// Every tree up to this many nodes is run.
pub const NODES: usize = 6;
const LIMITS: Limits = Limits { runs: 64, steps: 1_000, carry_on: false };
/// For errors that the first search leaves open: how many nodes, how many trees of one shape, and how many steps in all.
const DEEP: (usize, usize, usize) = (10, 30, 400_000);

type Failure = (ActionId, SiteId, bool);

#[derive(Debug, Default)]
pub struct Tally {
    pub languages: usize,
    pub clean_languages: usize,
    pub trees: usize,
    /// Trees with more combinations of choices than we run.
    pub cut_short: usize,
    pub failures: usize,
    /// The seed of each failure with no finding, and of each with only a warning.
    pub missed: Vec<u64>,
    pub only_warned: Vec<u64>,
    pub errors: usize,
    /// Errors at which some run stops.
    pub confirmed: usize,
    /// Of those, the ones whose own witness is confirmed.
    pub witnessed: usize,
    /// Errors that runs reach only by going on past another error.
    pub masked: usize,
    pub unconfirmed: Vec<u64>,
}

pub fn run(seeds: Range<u64>) -> Result<Tally> {
    seeds.into_par_iter().map(examine).try_reduce(Tally::default, |one, other| Ok(one.plus(other)))
}

fn failures_of(run: &Run) -> impl Iterator<Item = Failure> {
    run.failures.iter().map(|failure| (failure.place.action, failure.site, failure.kind == FailureKind::BadType))
}

fn run_all_trees(language: &Language, tally: &mut Tally) -> BTreeSet<Failure> {
    let mut met = BTreeSet::new();
    for tree in Programs::new(&language.grammar, usize::MAX).up_to(language.start, NODES) {
        let runs = interpreter::runs(language, &tree, LIMITS).inspect(|run| met.extend(failures_of(run))).count();
        tally.trees += 1;
        tally.cut_short += usize::from(runs == LIMITS.runs);
    }
    met
}

/// Looks further for the `open` errors, on the `suggested` trees and then on small ones, and removes those that it meets.
fn search(language: &Language, suggested: Vec<Rc<Tree>>, open: &mut BTreeSet<Failure>) {
    let (nodes, breadth, mut steps) = DEEP;
    for tree in suggested.into_iter().chain(Programs::new(&language.grammar, breadth).up_to(language.start, nodes)) {
        for run in interpreter::runs(language, &tree, Limits { runs: 400, steps: 20_000, carry_on: true }) {
            if open.is_empty() || run.steps > steps {
                return;
            }
            steps -= run.steps;
            for failure in failures_of(&run) {
                open.remove(&failure);
            }
        }
    }
}

fn rebuild(language: &Language, preorder: &mut impl Iterator<Item = ProductionId>) -> Rc<Tree> {
    let Some(production) = preorder.next() else { return Tree::opaque() };
    Tree::new(
        production,
        language.grammar.productions[production].children.iter().map(|_| rebuild(language, preorder)).collect(),
    )
}

fn examine(seed: u64) -> Result<Tally> {
    let language = generate::language(seed);
    let mut tally = Tally { languages: 1, ..Tally::default() };
    let (mut errors, mut witnessed, mut warned) = (BTreeSet::new(), BTreeSet::new(), BTreeSet::new());
    let mut suggested = Vec::new();
    for finding in nlgcheck_analysis::check(&language, Detail::Explanations, &Watch::default())? {
        let Anchor::Site(action, site) = finding.primary.anchor else { continue };
        let failure = (action, site, finding.rule.name == "bad-attribute-type");
        errors.extend((finding.rule.severity == Severity::Error).then_some(failure));
        suggested.extend(
            finding
                .witness
                .iter()
                .map(|witness| rebuild(&language, &mut witness.tree.iter().filter_map(|node| node.production))),
        );
        witnessed.extend(finding.witness.is_some_and(|witness| witness.confirmed).then_some(failure));
        warned.extend((finding.rule.name == "unproven-attribute").then_some((action, site)));
    }

    let mut met = run_all_trees(&language, &mut tally);
    met.extend(&witnessed);
    let mut open = &errors - &met;
    search(&language, suggested, &mut open);

    for failure in met.difference(&errors) {
        if warned.contains(&(failure.0, failure.1)) { &mut tally.only_warned } else { &mut tally.missed }.push(seed);
    }
    let confirmed = errors.intersection(&met).count();
    Ok(Tally {
        clean_languages: usize::from(errors.is_empty()),
        failures: met.len(),
        errors: errors.len(),
        confirmed,
        witnessed: witnessed.len(),
        masked: errors.len() - confirmed - open.len(),
        unconfirmed: open.iter().map(|_| seed).collect(),
        ..tally
    })
}

impl Tally {
    fn plus(self, other: Self) -> Self {
        Self {
            languages: self.languages + other.languages,
            clean_languages: self.clean_languages + other.clean_languages,
            trees: self.trees + other.trees,
            cut_short: self.cut_short + other.cut_short,
            failures: self.failures + other.failures,
            missed: [self.missed, other.missed].concat(),
            only_warned: [self.only_warned, other.only_warned].concat(),
            errors: self.errors + other.errors,
            confirmed: self.confirmed + other.confirmed,
            witnessed: self.witnessed + other.witnessed,
            masked: self.masked + other.masked,
            unconfirmed: [self.unconfirmed, other.unconfirmed].concat(),
        }
    }
}

impl fmt::Display for Tally {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let share = |part: usize| format!("{part} ({:.2}%)", 100.0 * part as f64 / self.errors.max(1) as f64);
        let seeds = |seeds: &[u64]| format!("{}, first seeds {:?}", seeds.len(), &seeds[..seeds.len().min(12)]);
        writeln!(out, "languages: {}, of which {} have no error", self.languages, self.clean_languages)?;
        writeln!(
            out,
            "trees of up to {NODES} nodes: {}, of which {} were cut short at {} runs",
            self.trees, self.cut_short, LIMITS.runs
        )?;
        writeln!(out, "accesses at which a run fails: {}", self.failures)?;
        writeln!(out, "  missed: {}\n  only warned about: {}", seeds(&self.missed), seeds(&self.only_warned))?;
        writeln!(out, "errors reported: {}", self.errors)?;
        writeln!(
            out,
            "  a run stops there: {}, of which the report's own program shows {}",
            share(self.confirmed),
            self.witnessed
        )?;
        writeln!(out, "  a run fails there after going on past another error: {}", share(self.masked))?;
        write!(out, "  unconfirmed: {}, seeds: {}", share(self.unconfirmed.len()), seeds(&self.unconfirmed))
    }
}
