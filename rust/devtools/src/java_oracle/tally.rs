//! Compares a report with the ways that programs really ended.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;

use serde::Deserialize;

/// The parts of the JSON report that every release has.
#[derive(Deserialize)]
pub struct Report {
    findings: Vec<Finding>,
    languages: Vec<Language>,
}

#[derive(Deserialize)]
struct Language {
    proved: bool,
}

#[derive(Deserialize)]
struct Finding {
    rule: String,
    severity: String,
    message: String,
    location: Location,
    #[serde(default)]
    related: Vec<Related>,
    witness: Option<Witness>,
}

#[derive(Deserialize)]
struct Related {
    location: Location,
}

#[derive(Deserialize)]
struct Location {
    file: String,
    line: Option<u32>,
}

#[derive(Deserialize)]
struct Witness {
    program: String,
    confirmed: bool,
    choices: Vec<serde_json::Value>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Count {
    Correct,
    /// Those without decisions, which we should prove. The next two count only these.
    CorrectAndPlain,
    CorrectWithWarning,
    CorrectWithConditionalError,
    FailingMutant,
    FailingMutantWithoutError,
    FalseProof,
    FailureWithoutFinding,
    /// No proof covers null, so the two counts above leave such failures to this one.
    NullWithoutFinding,
    /// It "fails on" a program that, in some run, does not fail there.
    FalseFailure,
    /// The JVM did something to the tree that the action's flow does not allow.
    ForbiddenTrace,
    /// The generator's own fault.
    CorrectButFails,
}

/// The seeds that each count applies to.
#[derive(Debug, Default)]
pub struct Tally(BTreeMap<Count, Vec<u64>>);

impl Report {
    pub fn programs(&self) -> impl Iterator<Item = &String> {
        self.findings.iter().filter_map(|finding| Some(&finding.witness.as_ref()?.program))
    }
}

impl Location {
    /// `ending` is like "undefined Main.java:12".
    fn has_missing_attribute(&self, ending: &str) -> bool {
        ending == format!("undefined {}:{}", self.file_name(), self.line.unwrap_or(0))
    }

    /// A cast may be lines away from its read, so only its file counts.
    fn has_bad_cast(&self, ending: &str) -> bool {
        ["cast", "null"].iter().any(|kind| ending.starts_with(&format!("{kind} {}:", self.file_name())))
    }

    fn file_name(&self) -> &str {
        self.file.rsplit('/').next().unwrap_or_default()
    }
}

impl Finding {
    fn is_about(&self, ending: &str) -> bool {
        let fails_at = |place: &Location| place.has_missing_attribute(ending) || place.has_bad_cast(ending);
        match &*self.rule {
            "missing-attribute" => self.location.has_missing_attribute(ending),
            "bad-attribute-type" => self.location.has_bad_cast(ending),
            "unanalysed-code" if self.message.contains("is not analysed") => ending.contains(self.location.file_name()),
            // A warning stands at its cause, and lists the reads that rest on that.
            "unproven-attribute" | "unanalysed-code" => {
                fails_at(&self.location) || self.related.iter().any(|related| fails_at(&related.location))
            }
            _ => false,
        }
    }
}

impl Tally {
    pub const MUST_BE_ZERO: [Count; 5] = [
        Count::FalseProof,
        Count::FailureWithoutFinding,
        Count::FalseFailure,
        Count::ForbiddenTrace,
        Count::CorrectButFails,
    ];

    /// `endings` has a line for each of the report's programs, and then for the generated ones.
    pub(super) fn add(&mut self, seed: u64, report: &Report, endings: &str) {
        let is_correct = seed.is_multiple_of(2);
        let is_plain = is_correct && !super::generate::has_decisions(seed);
        let failures: BTreeSet<_> = endings.split(['\t', '\n']).filter(|ending| ending.contains(':')).collect();
        let has = |severity: &str| report.findings.iter().any(|finding| finding.severity == severity);
        let shown = report
            .findings
            .iter()
            .filter_map(|finding| Some((finding, finding.witness.as_ref()?)))
            .zip(endings.lines());
        let mut sure = shown.filter(|((_, witness), _)| witness.confirmed && witness.choices.is_empty());
        let fails = !failures.is_empty();
        let (nulls, claimed): (Vec<&str>, Vec<&str>) = failures.iter().partition(|ending| ending.starts_with("null "));
        let is_missed = |failure: &&str| {
            // A read that may lack its attribute gets no second doubt for its cast.
            let as_absence = failure.replacen("cast ", "undefined ", 1);
            !report.findings.iter().any(|finding| finding.is_about(failure) || finding.is_about(&as_absence))
        };
        for (count, applies) in [
            (Count::Correct, is_correct),
            (Count::CorrectAndPlain, is_plain),
            (Count::CorrectWithWarning, is_plain && has("warning")),
            (Count::CorrectWithConditionalError, is_plain && has("error")),
            (Count::FailingMutant, !is_correct && fails),
            (Count::FailingMutantWithoutError, !is_correct && fails && !has("error")),
            (Count::FalseProof, !claimed.is_empty() && report.languages[0].proved),
            (Count::FailureWithoutFinding, claimed.iter().any(is_missed)),
            (Count::NullWithoutFinding, nulls.iter().any(is_missed)),
            (
                Count::FalseFailure,
                sure.any(|((finding, _), own)| !own.split('\t').all(|ending| finding.is_about(ending))),
            ),
            (Count::CorrectButFails, is_correct && fails),
        ] {
            self.count(count, seed, applies);
        }
    }

    pub(super) fn count(&mut self, count: Count, seed: u64, applies: bool) {
        self.0.entry(count).or_default().extend(applies.then_some(seed));
    }

    pub fn seeds(&self, count: Count) -> &[u64] {
        self.0.get(&count).map_or(&[], Vec::as_slice)
    }

    pub(super) fn plus(mut self, other: Self) -> Self {
        other.0.into_iter().for_each(|(count, seeds)| self.0.entry(count).or_default().extend(seeds));
        self
    }
}

impl fmt::Display for Tally {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        self.0.iter().try_for_each(|(count, seeds)| {
            writeln!(out, "{count:?}: {}, first seeds {:?}", seeds.len(), &seeds[..seeds.len().min(12)])
        })
    }
}
