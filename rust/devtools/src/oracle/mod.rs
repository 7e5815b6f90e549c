//! Tests the solver's verdicts against the interpreter, on random languages.

mod execution;
pub mod generate;

use std::collections::BTreeSet;
use std::fmt;
use std::ops::Range;
use std::rc::Rc;
use std::sync::atomic::{AtomicUsize, Ordering};

use anyhow::Result;
use nlgcheck_analysis::{Anchor, Detail, Finding, Remark, Severity};
use nlgcheck_model::{ActionId, Language, ProductionId, SiteId, Tree, Watch};
use rayon::prelude::*;

use self::execution::{EXHAUSTIVE, Executions, NODES};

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
    let done = AtomicUsize::new(0);
    let show_progress = |_: &Result<Tally>| {
        let done = done.fetch_add(1, Ordering::Relaxed) + 1;
        if done.is_multiple_of(5_000) {
            eprintln!("{done} languages done");
        }
    };
    // Some languages take a thousand times as long as others, so the threads share them one by one.
    let tallies = seeds.collect::<Vec<_>>().into_par_iter().with_max_len(1).map(examine).inspect(show_progress);
    tallies.try_reduce(Tally::default, |one, other| Ok(one.plus(other)))
}

fn rebuild(language: &Language, preorder: &mut impl Iterator<Item = ProductionId>) -> Rc<Tree> {
    let Some(production) = preorder.next() else { return Tree::opaque() };
    Tree::new(
        production,
        language.grammar.productions[production].children.iter().map(|_| rebuild(language, preorder)).collect(),
    )
}

/// The accesses that a finding warns of. A limit gets one warning, which lists the others.
fn left_open_by(finding: &Finding) -> Vec<(ActionId, SiteId)> {
    if finding.rule.name != "unproven-attribute" {
        return Vec::new();
    }
    let names_a_limit = finding.help.iter().any(|help| help.starts_with("the solver reached its limit"));
    let listed = if names_a_limit { finding.related.as_slice() } else { &[] };
    let site_of = |remark: &Remark| match remark.anchor {
        Anchor::Site(action, site) => Some((action, site)),
        _ => None,
    };
    let covered = finding.covers.iter().map(|cast| &cast.primary);
    listed.iter().chain(covered).chain([&finding.primary]).filter_map(site_of).collect()
}

fn examine(seed: u64) -> Result<Tally> {
    let language = generate::language(seed);
    let (mut errors, mut witnessed, mut warned) = (BTreeSet::new(), BTreeSet::new(), BTreeSet::new());
    let mut suggested = Vec::new();
    for finding in nlgcheck_analysis::check(&language, Detail::Explanations, &Watch::default())?.findings {
        let Anchor::Site(action, site) = finding.primary.anchor else { continue };
        let failure = (action, site, finding.rule.name == "bad-attribute-type");
        errors.extend((finding.rule.severity == Severity::Error).then_some(failure));
        suggested.extend(
            finding
                .witness
                .iter()
                .map(|witness| rebuild(&language, &mut witness.tree.iter().filter_map(|node| node.production))),
        );
        warned.extend(left_open_by(&finding));
        witnessed.extend(finding.witness.is_some_and(|witness| witness.confirmed).then_some(failure));
    }

    let mut executions = Executions { stops: witnessed.clone(), ..Executions::default() };
    executions.run_small_trees(&language);
    executions.search(&language, suggested, &errors);
    executions.run_at_random(&language, seed, &errors);

    // A doubt about the cast goes under an error about the same read.
    let is_mentioned =
        |&(action, site, _): &_| warned.contains(&(action, site)) || errors.contains(&(action, site, false));
    let (only_warned, missed): (Vec<_>, Vec<_>) = executions.stops.difference(&errors).copied().partition(is_mentioned);
    let confirmed = errors.intersection(&executions.stops).count();
    let unconfirmed = errors.iter().filter(|error| !executions.has_met(error)).count();
    Ok(Tally {
        languages: 1,
        clean_languages: usize::from(errors.is_empty()),
        trees: executions.trees,
        cut_short: executions.cut_short,
        failures: executions.stops.len(),
        missed: vec![seed; missed.len()],
        only_warned: vec![seed; only_warned.len()],
        errors: errors.len(),
        confirmed,
        witnessed: witnessed.len(),
        masked: errors.len() - confirmed - unconfirmed,
        unconfirmed: vec![seed; unconfirmed],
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
        let seeds = |seeds: &[u64]| format!("{}, first seeds {:?}", seeds.len(), &seeds[..seeds.len().min(24)]);
        writeln!(out, "languages: {}, of which {} have no error", self.languages, self.clean_languages)?;
        writeln!(
            out,
            "trees of up to {NODES} nodes: {}, of which {} were cut short at {} runs",
            self.trees, self.cut_short, EXHAUSTIVE.runs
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
