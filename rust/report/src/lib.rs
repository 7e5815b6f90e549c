//! Renders findings and graphs. Decides nothing, and reads no files.
//! Internal to nlgcheck: its API may change.

mod annotation;
mod diagnostic;
pub mod dot;
mod html;
mod lines;
pub mod manual;
pub mod mutants;
mod page;
mod sarif;
mod summary;
mod text;

pub use annotation::{Annotation, Fix, Replay, ReplayOutcome};
pub use diagnostic::{Checked, Diagnostic, Location, Note, Program, Report};
pub use text::{TextStyle, printable};

impl Report {
    pub fn json(&self) -> String {
        #[derive(serde::Serialize)]
        struct Entry<'a> {
            #[serde(flatten)]
            diagnostic: &'a Diagnostic,
            #[serde(flatten)]
            annotation: Option<&'a Annotation>,
        }
        let entry = |diagnostic| Entry { diagnostic, annotation: self.annotation(diagnostic) };
        let (findings, languages): (Vec<_>, _) = (self.diagnostics.iter().map(entry).collect(), &self.languages);
        pretty(
            &serde_json::json!({ "schema": 1, "findings": findings, "languages": languages, "suppressed": self.suppressed }),
        )
    }
}

fn pretty(json: &serde_json::Value) -> String {
    format!("{json:#}\n")
}

fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
