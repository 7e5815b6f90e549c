//! One line for each cause: for editors, and for annotations on a pull request.

use std::path::Path;

use nlgcheck_analysis::Severity;

use crate::annotation::Group;
use crate::{Report, TextStyle, counted, printable};

impl Report {
    /// `file:line:column: severity: message`.
    pub fn short(&self, style: TextStyle) -> String {
        let line = |group: &Group| {
            let (diagnostic, location) = (group.leader, &group.leader.location);
            let (line, column) = (location.line.unwrap_or(1), location.column.unwrap_or(1));
            let (severity, rule) = (diagnostic.severity.name(), diagnostic.rule.name);
            let file = location.path_from(style.root);
            printable(&format!("{}:{line}:{column}: {severity}: {} [{rule}]", file.display(), gist(group).join("; ")))
        };
        self.lines(style, line)
    }

    /// GitHub's workflow commands. Paths are relative to `repository`, where they can be.
    pub fn github(&self, style: TextStyle, repository: Option<&Path>) -> String {
        let line = |group: &Group| {
            let (diagnostic, location) = (group.leader, &group.leader.location);
            let file = location.path_from(style.root.filter(|_| repository.is_some()));
            let file = repository.and_then(|root| file.strip_prefix(root).ok()).unwrap_or(&file).display().to_string();
            let mut properties = format!("file={}", property(&file));
            for (name, number) in
                [("line", location.line), ("col", location.column), ("endColumn", location.end_column)]
            {
                properties.extend(number.map(|number| format!(",{name}={number}")));
            }
            let level = if diagnostic.severity == Severity::Note { "notice" } else { diagnostic.severity.name() };
            let message: Vec<_> = gist(group).iter().map(|line| data(line)).collect();
            format!("::{level} {properties},title={}::{}", property(diagnostic.rule.name), message.join("%0A"))
        };
        self.lines(style, line)
    }

    fn lines(&self, style: TextStyle, line: impl Fn(&Group) -> String) -> String {
        let groups = self.groups();
        let shown = groups.iter().filter(|group| style.shows_notes || group.leader.severity != Severity::Note);
        let lines: String = shown.map(|group| line(group) + "\n").collect();
        format!("{lines}nlgcheck: {}\n", printable(&self.summary()))
    }
}

/// What is wrong, where to mend it, and what fails.
fn gist(group: &Group) -> Vec<String> {
    let diagnostic = group.leader;
    let culprit = diagnostic.related.first().map(|note| format!("{}: {}", note.location, note.message));
    let others = (!group.others.is_empty())
        .then(|| format!("{} of the same cause", counted(group.others.len(), "more finding")));
    [diagnostic.message.clone()]
        .into_iter()
        .chain(culprit)
        .chain(diagnostic.verdict_on_program())
        .chain(others)
        .collect()
}

fn data(text: &str) -> String {
    printable(text).replace('%', "%25")
}

fn property(text: &str) -> String {
    data(text).replace(':', "%3A").replace(',', "%2C")
}
