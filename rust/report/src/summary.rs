use nlgcheck_analysis::Severity;

use crate::{Checked, ReplayOutcome, Report, counted};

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
        let sum = |count: fn(&Checked) -> usize| self.languages.iter().map(count).sum::<usize>();
        let reads = format!("{} of {}", sum(|own| own.reads_proved), total(|own| own.reads, "read"));
        let findings = format!("{} and {}", counted(errors, "error"), counted(warnings, "warning"));
        let mut line = if self.languages.iter().all(|language| language.proved) {
            let (productions, roles) =
                (total(|own| own.productions, "production"), total(|own| own.roles.len(), "role"));
            let rest = if errors + warnings > 0 { format!("; {findings}") } else { String::new() };
            format!(
                "proved that no program of {names} reads an undefined or ill-typed attribute ({reads}, {productions}, {roles}){rest}"
            )
        } else {
            let causes = self.groups().iter().filter(|group| group.leader.severity == Severity::Error).count();
            let causes = if errors > 0 { format!("{}; ", counted(causes, "cause")) } else { String::new() };
            let claims = format!("{} defined, {} typed", sum(|own| own.reads_defined), sum(|own| own.reads_typed));
            let defined =
                if self.languages.iter().all(|own| own.defined) { "; no attribute can be missing" } else { "" };
            format!("{findings} in {names} ({causes}{reads} proved: {claims}){defined}")
        };
        if self.languages.iter().any(|language| language.needs.is_some()) {
            let needs = counted(self.needs().count(), "need");
            line += &format!(
                "; this holds for a host that meets the {needs}, also in any production that it adds to the library's nonterminals"
            );
        }
        if let erased @ 1.. = sum(|own| own.reads_up_to_erasure) {
            line += &format!("; {} only up to erasure", counted(erased, "read"));
        }
        let replays: Vec<_> = self.diagnostics.iter().filter_map(|own| self.annotation(own)?.replay.as_ref()).collect();
        if !replays.is_empty() {
            let reproduced = replays.iter().filter(|replay| replay.outcome == ReplayOutcome::Reproduced).count();
            line += &format!("; reproduced {reproduced} of {}", replays.len());
        }
        if self.suppressed > 0 {
            line += &format!("; {} suppressed", self.suppressed);
        }
        if let notes @ 1.. = self.count(Severity::Note) {
            line += &format!("; {}", counted(notes, "note"));
        }
        line
    }
}
