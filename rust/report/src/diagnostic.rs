//! Findings with their locations. The serialised form of these types is the JSON report.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use nlgcheck_analysis::{Rule, Severity, TreeNode};
use serde::{Serialize, Serializer};

use crate::Annotation;
use crate::manual::Need;

#[derive(Debug, Default)]
pub struct Report {
    pub languages: Vec<Checked>,
    pub diagnostics: Vec<Diagnostic>,
    /// How many errors and warnings a comment, the baseline or a severity of `off` has hidden.
    pub suppressed: usize,
    /// Things to know that are not findings, such as a source that could not be read.
    pub notices: Vec<String>,
}

#[derive(Debug, Default, Serialize)]
pub struct Checked {
    pub name: String,
    pub roles: Vec<String>,
    pub productions: usize,
    pub reads: usize,
    pub reads_proved: usize,
    /// Those that always find their attribute, and those whose casts all succeed. A proved read is both.
    pub reads_defined: usize,
    pub reads_typed: usize,
    /// The proved reads whose type arguments could not be compared.
    pub reads_up_to_erasure: usize,
    /// Whether no read can fail, counting the findings that are hidden too.
    pub proved: bool,
    /// Whether no attribute can be missing, whatever is known of types.
    pub defined: bool,
    /// For a library: what the proof takes its host to provide.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub needs: Option<Vec<Need>>,
    /// By fingerprint.
    #[serde(skip)]
    pub annotations: BTreeMap<String, Annotation>,
}

#[derive(Debug, Serialize)]
pub struct Diagnostic {
    #[serde(serialize_with = "rule_name")]
    pub rule: &'static Rule,
    #[serde(serialize_with = "severity_name")]
    pub severity: Severity,
    pub language: String,
    pub role: Option<String>,
    pub module: String,
    pub attribute: Option<String>,
    pub message: String,
    pub location: Location,
    pub witness: Option<Program>,
    pub label: String,
    pub related: Vec<Note>,
    pub help: Vec<String>,
    pub subject: String,
    pub fingerprint: String,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize)]
pub struct Location {
    pub file: String,
    pub line: Option<usize>,
    pub column: Option<usize>,
    /// The column after the last character, on the same line.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub end_column: Option<usize>,
    /// The text of the line, if the file is at hand.
    #[serde(skip)]
    pub excerpt: Option<String>,
}

#[derive(Debug, PartialEq, Serialize)]
pub struct Note {
    pub message: String,
    pub location: Location,
}

#[derive(Debug, Serialize)]
pub struct Program {
    pub program: String,
    pub confirmed: bool,
    pub choices: Vec<Note>,
    #[serde(skip)]
    pub tree: Vec<TreeNode>,
}

fn rule_name<S: Serializer>(rule: &&Rule, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_str(rule.name)
}

fn severity_name<S: Serializer>(severity: &Severity, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_str(severity.name())
}

impl Report {
    pub(crate) fn needs(&self) -> impl Iterator<Item = String> {
        self.languages.iter().flat_map(|language| language.needs.iter().flatten()).map(Need::in_full)
    }

    pub fn count(&self, severity: Severity) -> usize {
        self.diagnostics.iter().filter(|diagnostic| diagnostic.severity == severity).count()
    }
}

impl Diagnostic {
    /// The line that shows the failing program, or says that there is none to trust.
    pub(crate) fn verdict_on_program(&self) -> Option<String> {
        let Some(witness) = &self.witness else {
            return (self.rule.severity == Severity::Error)
                .then(|| "unconfirmed: no failing program was found within the search's bounds".into());
        };
        let verb = if witness.choices.is_empty() { "fails" } else { "can fail" };
        Some(match (witness.confirmed, witness.program.is_empty()) {
            (true, true) => format!("{verb} on the empty program"),
            (true, false) => format!("{verb} on the program: {}", witness.program),
            (false, _) => format!(
                "unconfirmed: no run failed here first, perhaps since another error comes before; the shortest candidate is: {}",
                witness.program
            ),
        })
    }
}

impl Location {
    /// Generated Java is known only by its name, so no folder can be put before it.
    pub(crate) fn path_from(&self, root: Option<&Path>) -> PathBuf {
        root.filter(|_| self.excerpt.is_some()).map_or_else(|| (&self.file).into(), |root| root.join(&self.file))
    }

    /// The line before, at and after the place. A very long line is cut to what is near it.
    pub(crate) fn excerpt_parts(&self) -> Option<[String; 3]> {
        const CONTEXT: usize = 160;
        let line: Vec<char> = self.excerpt.as_ref()?.trim_end().chars().collect();
        let start = self
            .column
            .map_or_else(|| line.iter().take_while(|character| character.is_whitespace()).count(), |column| column - 1)
            .min(line.len());
        let end = self.end_column.map_or(line.len(), |column| column - 1).clamp(start, line.len()).min(start + CONTEXT);
        Some(
            [&line[start.saturating_sub(CONTEXT)..start], &line[start..end], &line[end..line.len().min(end + CONTEXT)]]
                .map(String::from_iter),
        )
    }
}

impl std::fmt::Display for Location {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.write_str(&self.file)?;
        self.line.iter().chain(&self.column).try_for_each(|number| write!(formatter, ":{number}"))
    }
}
