//! Checks the attributes of compiled Neverlang languages: [`check`] turns a [`Request`] into a [`Report`].

mod attributes;
mod baseline;
mod causes;
mod checking;
pub mod cli;
mod declarations;
mod files;
mod locate;
mod policy;
mod project;
mod replay;
mod request;

use anyhow::Result;
use nlgcheck_analysis::Detail;
pub use nlgcheck_analysis::Severity;
pub use nlgcheck_model::Watch;
pub use nlgcheck_report::{Diagnostic, Report};
pub use project::{Project, on_workers};
pub use request::{Host, Inputs, Policy, Request, Scope};

pub fn check(request: &Request, watch: &Watch) -> Result<Report> {
    check_hosted(request, &Host::default(), watch)
}

/// For languages that rely on what their host program provides.
pub fn check_hosted(request: &Request, host: &Host, watch: &Watch) -> Result<Report> {
    check_scoped(request, host, &Scope::default(), watch)
}

/// Also for libraries.
pub fn check_scoped(request: &Request, host: &Host, scope: &Scope, watch: &Watch) -> Result<Report> {
    Ok(checking::check(request, (host, scope), Detail::Explanations, watch)?.0)
}
