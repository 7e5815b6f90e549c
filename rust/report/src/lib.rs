//! Renders findings and graphs. Decides nothing, and reads no files.

mod diagnostic;
pub mod dot;
mod html;
pub mod mutants;
mod sarif;
mod summary;
mod text;

pub use diagnostic::{Checked, Diagnostic, Location, Note, Program, Report};
pub use text::{TextStyle, printable};

impl Report {
    pub fn json(&self) -> String {
        let (findings, languages) = (&self.diagnostics, &self.languages);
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
