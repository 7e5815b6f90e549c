//! Checks the attributes of compiled Neverlang languages: [`check`] turns a [`Request`] into a [`Report`].

mod baseline;
pub mod cli;
mod files;
mod locate;
mod policy;
mod project;
mod request;

use anyhow::Result;
use nlgcheck_analysis::Detail;
pub use nlgcheck_analysis::Severity;
pub use nlgcheck_model::Watch;
use nlgcheck_model::{Access, Language};
use nlgcheck_report::Checked;
pub use nlgcheck_report::{Diagnostic, Report};
pub use project::{Project, on_workers};
pub use request::{Inputs, Policy, Request};

use self::locate::Locator;
use self::policy::Judge;

pub fn check(request: &Request, watch: &Watch) -> Result<Report> {
    on_workers(request.inputs.threads, || {
        let mut judge = Judge::new(&request.policy)?;
        let project = Project::open(&request.inputs, watch)?;
        let mut report = Report::default();
        for language in project.languages(watch)? {
            watch.report(format!("checking {}", language.name))?;
            let analyse = || nlgcheck_analysis::check(&language, Detail::Explanations, watch);
            let findings = rayon::join(analyse, || project.sources.parse_ahead()).0?;
            report.languages.push(summarise(&language, !findings.iter().any(|finding| finding.rule.denies_proof)));
            let locator = Locator::new(&project, &language);
            for finding in findings {
                let is_ignored = locator.is_ignored(&finding);
                judge.admit(locator.diagnostic(finding), is_ignored, &mut report);
            }
        }
        let order = |diagnostic: &Diagnostic| {
            (std::cmp::Reverse(diagnostic.severity), diagnostic.language.clone(), diagnostic.location.clone())
        };
        report.diagnostics.sort_by_cached_key(order);
        report.notices.extend(
            project.sources.problems().map(|problem| format!("{problem}; findings there point at the generated Java")),
        );
        judge.finish(&mut report)?;
        Ok(report)
    })
}

fn summarise(language: &Language, proved: bool) -> Checked {
    let sites = language.actions.iter().flat_map(|action| action.sites.iter().map(move |site| (action, site)));
    let mut reads: Vec<_> = sites
        .filter(|(_, site)| matches!(site.access, Access::Read | Access::Endemic))
        .map(|(action, site)| (&action.class, &site.at, &site.helper))
        .collect();
    reads.sort_unstable();
    reads.dedup();
    let roles = language.roles.iter().map(ToString::to_string).collect();
    Checked {
        name: language.name.to_string(),
        roles,
        productions: language.grammar.productions.len(),
        reads: reads.len(),
        proved,
    }
}
