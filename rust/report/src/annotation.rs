//! What is known of a finding beyond its [`Diagnostic`], whose fields are released and stay as they are.

use std::collections::BTreeMap;

use serde::Serialize;

use crate::{Diagnostic, Location, Report};

#[derive(Debug, Default, Serialize)]
pub struct Annotation {
    /// Findings with one cause have the same group.
    pub group: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub fix: Option<Fix>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub replay: Option<Replay>,
}

#[derive(Debug, Serialize)]
pub struct Fix {
    pub location: Location,
    pub replacement: String,
}

/// What happened on the user's own runtime.
#[derive(Debug, Serialize)]
pub struct Replay {
    pub outcome: ReplayOutcome,
    /// The program that reproduced it, or else the first that was tried.
    pub program: String,
    pub file: Option<String>,
    pub tried: usize,
    /// The exception, or how the run ended.
    pub detail: String,
    /// If a failure that needs no condition did not happen: the assumptions that it rests on.
    pub assumptions: Vec<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum ReplayOutcome {
    Reproduced,
    Ran,
    StoppedElsewhere,
    DidNotParse,
    TimedOut,
}

/// The findings of one cause. The leader is the gravest, and among those has the shortest program.
pub(crate) struct Group<'a> {
    pub leader: &'a Diagnostic,
    pub replay: Option<&'a Replay>,
    pub fix: Option<&'a Fix>,
    pub others: Vec<(&'a Diagnostic, Option<&'a Replay>)>,
}

impl Replay {
    fn verdict(&self) -> &'static str {
        match self.outcome {
            ReplayOutcome::Reproduced => "reproduced",
            ReplayOutcome::Ran => "not reproduced: the program ran",
            ReplayOutcome::StoppedElsewhere => "not reproduced: the program stopped elsewhere",
            ReplayOutcome::DidNotParse => "not reproduced: the program did not parse",
            ReplayOutcome::TimedOut => "not reproduced: the program timed out",
        }
    }

    pub(crate) fn lines(&self) -> Vec<String> {
        let detail = if self.detail.is_empty() { String::new() } else { format!(": {}", self.detail) };
        let file = self.file.as_ref().map(|file| format!(", in {file}")).unwrap_or_default();
        let mut lines = vec![
            format!("replay: {}{detail}", self.verdict()),
            format!("replayed program ({} tried{file}): {}", self.tried, self.program),
        ];
        lines.extend(
            (!self.assumptions.is_empty())
                .then(|| "one of nlgcheck's assumptions may be wrong for this runtime".into()),
        );
        lines.extend(self.assumptions.iter().map(|assumption| format!("assumed: {assumption}")));
        lines
    }
}

impl Group<'_> {
    pub fn briefly(diagnostic: &Diagnostic, replay: Option<&Replay>) -> String {
        let replayed = replay.map(|replay| format!(" ({})", replay.verdict())).unwrap_or_default();
        format!("{}[{}]: {}{replayed}", diagnostic.severity.name(), diagnostic.rule.name, diagnostic.message)
    }
}

impl Report {
    pub fn annotation(&self, diagnostic: &Diagnostic) -> Option<&Annotation> {
        self.languages.iter().find_map(|language| language.annotations.get(&diagnostic.fingerprint))
    }

    /// In the order of their first findings.
    pub(crate) fn groups(&self) -> Vec<Group<'_>> {
        let mut numbers = BTreeMap::new();
        let mut groups: Vec<Vec<_>> = Vec::new();
        for diagnostic in &self.diagnostics {
            let annotation = self.annotation(diagnostic);
            let number = annotation.map_or(groups.len(), |own| *numbers.entry(&own.group).or_insert(groups.len()));
            groups.resize(groups.len().max(number + 1), Vec::new());
            groups[number].push((diagnostic, annotation.and_then(|own| own.replay.as_ref())));
        }
        let rank = |diagnostic: &Diagnostic| {
            let shown = diagnostic.witness.as_ref().filter(|witness| witness.confirmed);
            (
                std::cmp::Reverse(diagnostic.severity),
                shown.map_or(usize::MAX, |witness| witness.tree.iter().filter(|node| node.is_token).count()),
            )
        };
        let group = |mut members: Vec<_>| {
            let first = (0..members.len()).min_by_key(|&index| {
                let (diagnostic, _) = members[index];
                rank(diagnostic)
            });
            let (leader, replay) = members.remove(first.unwrap_or(0));
            Group { leader, replay, fix: self.annotation(leader).and_then(|own| own.fix.as_ref()), others: members }
        };
        groups.into_iter().map(group).collect()
    }
}
