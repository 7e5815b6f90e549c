//! From a request to a report.

use anyhow::Result;
use nlgcheck_analysis::{Analysis, Detail, Finding, Rule};
use nlgcheck_model::{Language, Name};
use nlgcheck_report::{Annotation, Checked};
use rayon::prelude::*;

use crate::causes::{Cause, Causes};
use crate::locate::{Locator, generated_java};
use crate::policy::Judge;
use crate::replay::Case;
use crate::{Diagnostic, Host, Project, Report, Request, Watch, on_workers};

/// With [`Detail::Trials`], also returns what a replay needs to know of each finding that is shown.
pub fn check(request: &Request, host: &Host, detail: Detail, watch: &Watch) -> Result<(Report, Vec<Case>)> {
    on_workers(request.inputs.threads, || {
        let mut judge = Judge::new(&request.policy)?;
        let project = Project::open(&request.inputs, watch)?.hosted_by(host);
        let languages = project.read_languages(watch)?;
        let sources = project.into_sources();
        let analyse = |language: &Language| {
            watch.report(format!("checking {}", language.name))?;
            nlgcheck_analysis::check(language, detail, watch)
        };
        let analyse_all = || languages.readable.par_iter().map(analyse).collect::<Result<Vec<_>>>();
        let analyses = rayon::join(analyse_all, || sources.parse_ahead()).0?;

        let (mut report, mut cases) = (Report::default(), Vec::new());
        for (language, analysis) in languages.readable.iter().zip(analyses) {
            let (mut checked, locator) =
                (summarise(language, &analysis), Locator::new(&request.inputs, &sources, language));
            let mut causes = Causes::default();
            for mut finding in analysis.findings {
                let own_cases =
                    if detail == Detail::Trials { Case::all_of(language, &mut finding) } else { Vec::new() };
                let is_ignored = is_ignored(&mut finding, &locator, &mut judge);
                let fix = finding.rename.as_ref().and_then(|rename| locator.fix(rename));
                let cause = Cause::of(language, &finding);
                let Some(fingerprint) = judge.admit(locator.diagnostic(finding), is_ignored, &mut report) else {
                    continue;
                };
                cases.extend(own_cases.into_iter().map(|case| Case { fingerprint: fingerprint.clone(), ..case }));
                let group = causes.group(cause, &fingerprint);
                checked.annotations.insert(fingerprint, Annotation { group, fix, replay: None });
            }
            report.languages.push(checked);
        }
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

/// A warning at a write is also silent once each of its casts is.
fn is_ignored(finding: &mut Finding, locator: &Locator, judge: &mut Judge) -> bool {
    let covered = std::mem::take(&mut finding.covers);
    let count = covered.len();
    let is_silent = |cast: Finding| locator.is_ignored(&cast) || judge.has_accepted(&locator.diagnostic(cast));
    let silent = covered.into_iter().map(is_silent).filter(|&is_silent| is_silent).count();
    locator.is_ignored(finding) || count > 0 && silent == count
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
    let rule = Rule::named("unanalysed-code")?;
    Ok(Diagnostic {
        rule,
        severity: rule.severity,
        language: name.to_string(),
        role: None,
        module: name.to_string(),
        attribute: None,
        message: format!("the language `{name}` is not checked: {error:#}"),
        location: generated_java(name),
        witness: None,
        label: "declared here".into(),
        related: Vec::new(),
        help: vec!["to leave it out, name the other languages in the `languages` setting (--language)".into()],
        subject: String::new(),
        fingerprint: String::new(),
    })
}
