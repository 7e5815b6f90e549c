//! From a request to a report.

use std::collections::BTreeMap;

use anyhow::Result;
use nlgcheck_analysis::interface::{CheckedLibrary, check_library};
use nlgcheck_analysis::{Analysis, Detail, Finding, Rule};
use nlgcheck_model::{Language, Name};
use nlgcheck_report::{Annotation, Checked, Location};
use nlgcheck_source::Sources;
use rayon::prelude::*;

use crate::causes::{Cause, Causes};
use crate::locate::{Locator, generated_java};
use crate::policy::Judge;
use crate::replay::Case;
use crate::{Diagnostic, Host, Project, Report, Request, Scope, Watch, attributes, on_workers};

/// With [`Detail::Trials`], also returns what a replay needs to know of each finding that is shown.
pub fn check(
    request: &Request,
    (host, scope): (&Host, &Scope),
    detail: Detail,
    watch: &Watch,
) -> Result<(Report, Vec<Case>)> {
    on_workers(request.inputs.threads, || {
        let mut judge = Judge::new(&request.policy)?;
        let project = Project::open_scoped(&request.inputs, scope, watch)?.hosted_by(host);
        let languages = project.read_languages(watch)?;
        let sources = project.into_sources();
        let analyse = |language: &Language| {
            watch.report(format!("checking {}", language.name))?;
            nlgcheck_analysis::check(language, detail, watch)
        };
        let analyse_all = || languages.readable.par_iter().map(analyse).collect::<Result<Vec<_>>>();
        let analyses = rayon::join(analyse_all, || sources.parse_ahead()).0?;

        let mut reporter =
            Reporter { request, sources: &sources, judge: &mut judge, report: Report::default(), cases: Vec::new() };
        for (language, analysis) in languages.readable.iter().zip(analyses) {
            reporter.add(language, summarise(language, &analysis), analysis, detail == Detail::Trials)?;
        }
        for library in &languages.libraries {
            watch.report(format!("checking {}", library.name))?;
            let CheckedLibrary { hosted, analysis, needs } = check_library(library, detail, watch)?;
            let needs = attributes::needs(library, &needs, &Locator::new(&request.inputs, &sources, library));
            reporter.add(&hosted, Checked { needs: Some(needs), ..summarise(library, &analysis) }, analysis, false)?;
        }
        let Reporter { mut report, cases, .. } = reporter;
        for (name, error) in &languages.unreadable {
            report.languages.push(Checked { name: name.to_string(), ..Checked::default() });
            judge.admit(unreadable(name, error)?, false, &mut report);
        }
        sort(&mut report);
        report
            .notices
            .extend(sources.problems().map(|problem| format!("{problem}; findings there point at the generated Java")));
        judge.finish(&mut report)?;
        Ok((report, cases))
    })
}

struct Reporter<'a, 'p> {
    request: &'a Request,
    sources: &'a Sources,
    judge: &'a mut Judge<'p>,
    report: Report,
    cases: Vec<Case>,
}

impl Reporter<'_, '_> {
    fn add(&mut self, language: &Language, mut checked: Checked, analysis: Analysis, will_replay: bool) -> Result<()> {
        let (locator, mut causes) = (Locator::new(&self.request.inputs, self.sources, language), Causes::default());
        let stale = self.sources.stale_modules(language);
        let stale: BTreeMap<_, _> =
            stale.into_iter().map(|(module, place)| (module, locator.location_of(place))).collect();
        for (module, location) in &stale {
            (checked.proved, checked.defined) = (false, false);
            self.judge.admit(out_of_date(language, module, location)?, false, &mut self.report);
        }
        for mut finding in analysis.findings {
            let anchors = finding.related.iter().chain([&finding.primary]).map(|remark| &remark.anchor);
            if let Some(location) = anchors.into_iter().find_map(|anchor| stale.get(&**anchor.module(language))) {
                finding.help =
                    vec![format!("this is about the classes, which are older than {}: rebuild first", location.file)];
                finding.rename = None;
            }
            let cases = if will_replay { Case::all_of(language, &mut finding) } else { Vec::new() };
            let (is_ignored, fingerprint) = take_covered_casts(&mut finding, &locator, self.judge);
            let fix = finding.rename.as_ref().and_then(|rename| locator.fix(rename));
            let cause = Cause::of(language, &finding);
            let diagnostic = Diagnostic { fingerprint, ..locator.diagnostic(finding) };
            let Some(fingerprint) = self.judge.admit(diagnostic, is_ignored, &mut self.report) else {
                continue;
            };
            self.cases.extend(cases.into_iter().map(|case| Case { fingerprint: fingerprint.clone(), ..case }));
            let group = causes.group(cause, &fingerprint);
            checked.annotations.insert(fingerprint, Annotation { group, fix, replay: None });
        }
        self.report.languages.push(checked);
        Ok(())
    }
}

/// Whether the finding is ignored, and its fingerprint if it takes that of a cast.
///
/// A warning at a write stands for casts, which earlier releases reported one by one. So it is silent once each of
/// them is, and it keeps the first one's fingerprint, by which a service that reads SARIF knows it.
fn take_covered_casts(finding: &mut Finding, locator: &Locator, judge: &mut Judge) -> (bool, String) {
    let (mut are_all_silent, mut fingerprint) = (!finding.covers.is_empty(), None);
    for cast in std::mem::take(&mut finding.covers) {
        let is_ignored = locator.is_ignored(&cast);
        let cast = locator.diagnostic(cast);
        are_all_silent &= is_ignored || judge.has_accepted(&cast);
        fingerprint.get_or_insert_with(|| judge.fingerprint(&cast));
    }
    (are_all_silent || locator.is_ignored(finding), fingerprint.unwrap_or_default())
}

pub fn sort(report: &mut Report) {
    let order = |diagnostic: &Diagnostic| {
        (std::cmp::Reverse(diagnostic.severity), diagnostic.language.clone(), diagnostic.location.clone())
    };
    report.diagnostics.sort_by_cached_key(order);
}

fn summarise(language: &Language, analysis: &Analysis) -> Checked {
    Checked {
        name: language.name.to_string(),
        roles: language.roles.iter().map(ToString::to_string).collect(),
        productions: language.grammar.productions.len(),
        reads: analysis.reads.all,
        reads_proved: analysis.reads.proved,
        reads_defined: analysis.reads.defined,
        reads_typed: analysis.reads.typed,
        defined: analysis.is_defined(),
        reads_up_to_erasure: analysis.reads.up_to_erasure,
        proved: !analysis.findings.iter().any(|finding| finding.rule.denies_proof),
        ..Checked::default()
    }
}

fn unreadable(name: &Name, error: &anyhow::Error) -> Result<Diagnostic> {
    Ok(Diagnostic {
        message: format!("the language `{name}` is not checked: {error:#}"),
        label: "declared here".into(),
        help: vec!["to leave it out, name the other languages in the `languages` setting (--language)".into()],
        ..not_checked(name, name, generated_java(name))?
    })
}

fn out_of_date(language: &Language, module: &str, location: &Location) -> Result<Diagnostic> {
    Ok(Diagnostic {
        message: format!("{} has changed since it was compiled, and needs a rebuild", location.file),
        label: format!("the classes of `{module}` have other accesses"),
        subject: "out of date".into(),
        ..not_checked(&language.name, module, location.clone())?
    })
}

fn not_checked(language: &str, module: &str, location: Location) -> Result<Diagnostic> {
    let rule = Rule::named("unanalysed-code")?;
    Ok(Diagnostic {
        rule,
        severity: rule.severity,
        language: language.into(),
        role: None,
        module: module.into(),
        attribute: None,
        message: String::new(),
        location,
        witness: None,
        label: String::new(),
        related: Vec::new(),
        help: Vec::new(),
        subject: String::new(),
        fingerprint: String::new(),
    })
}
