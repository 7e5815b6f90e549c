use nlgcheck_analysis::Severity;

use crate::{Checked, Report, counted};

impl Report {
    /// One line that says what was found, or what was proved.
    pub fn summary(&self) -> String {
        let names = match &self.languages[..] {
            [] => return "no language to check".into(),
            languages if languages.len() > 3 => counted(languages.len(), "language"),
            languages => languages.iter().map(|language| &*language.name).collect::<Vec<_>>().join(", "),
        };
        let total = |count: fn(&Checked) -> usize, noun| counted(self.languages.iter().map(count).sum(), noun);
        let (errors, warnings) = (self.count(Severity::Error), self.count(Severity::Warning));
        let mut line = if errors + warnings == 0 && self.languages.iter().all(|language| language.proved) {
            let (reads, productions, roles) = (
                total(|own| own.reads, "read"),
                total(|own| own.productions, "production"),
                total(|own| own.roles.len(), "role"),
            );
            format!(
                "proved that no program of {names} reads an undefined or ill-typed attribute ({reads}, {productions}, {roles})"
            )
        } else {
            format!("{} and {} in {names}", counted(errors, "error"), counted(warnings, "warning"))
        };
        if self.suppressed > 0 {
            line += &format!("; {} suppressed", self.suppressed);
        }
        if let notes @ 1.. = self.count(Severity::Note) {
            line += &format!("; {}", counted(notes, "note"));
        }
        line
    }
}
