//! Which findings are shown, and how grave they are.

use std::collections::{BTreeMap, BTreeSet};

use anyhow::{Context, Result, bail};
use nlgcheck_analysis::{Rule, Severity};
use nlgcheck_report::{Diagnostic, Report};

use crate::Policy;
use crate::baseline::{Baseline, Identity};

pub(crate) struct Judge<'a> {
    policy: &'a Policy,
    /// `None` turns a rule off.
    severities: BTreeMap<&'static str, Option<Severity>>,
    baseline: Baseline,
    accepted: BTreeSet<Identity>,
    recorded: Baseline,
    seen: BTreeMap<Identity, usize>,
}

fn parse_severity(setting: &str) -> Result<(&'static str, Option<Severity>)> {
    let (rule, level) =
        setting.split_once('=').with_context(|| format!("cannot read the severity `{setting}`: write RULE=LEVEL"))?;
    let severity = match level {
        "error" => Some(Severity::Error),
        "warning" => Some(Severity::Warning),
        "note" => Some(Severity::Note),
        "off" => None,
        _ => bail!("`{level}` is not a severity for `{rule}`: use error, warning, note or off"),
    };
    Ok((Rule::named(rule)?.name, severity))
}

impl<'a> Judge<'a> {
    pub fn new(policy: &'a Policy) -> Result<Self> {
        let severities = policy.severities.iter().map(|setting| parse_severity(setting)).collect::<Result<_>>()?;
        let existing = policy.baseline.as_ref().or(policy.write_baseline.as_ref().filter(|path| path.exists()));
        let baseline = existing.map(|path| Baseline::read(path)).transpose()?.unwrap_or_default();
        Ok(Self {
            policy,
            severities,
            baseline,
            accepted: BTreeSet::new(),
            recorded: Baseline::default(),
            seen: BTreeMap::new(),
        })
    }

    /// Whether the baseline has this finding, which a warning elsewhere now stands for. Earlier releases recorded those.
    pub fn has_accepted(&mut self, covered: &Diagnostic) -> bool {
        let identity = Identity::of(covered);
        if self.policy.write_baseline.is_none() && self.baseline.take(&identity) {
            self.accepted.insert(identity.clone());
        }
        self.accepted.contains(&identity)
    }

    /// Counts findings that are alike, so that each gets its own.
    pub fn fingerprint(&mut self, diagnostic: &Diagnostic) -> String {
        let identity = Identity::of(diagnostic);
        let earlier = self.seen.entry(identity.clone()).or_default();
        *earlier += 1;
        identity.fingerprint(*earlier - 1)
    }

    /// Returns the finding's fingerprint, if it is shown. One that has none yet gets it here.
    pub fn admit(&mut self, mut diagnostic: Diagnostic, is_ignored: bool, report: &mut Report) -> Option<String> {
        let identity = Identity::of(&diagnostic);
        if diagnostic.fingerprint.is_empty() {
            diagnostic.fingerprint = self.fingerprint(&diagnostic);
        }

        let Some(severity) = self
            .severities
            .get(diagnostic.rule.name)
            .copied()
            .unwrap_or(Some(diagnostic.severity))
            .filter(|_| !is_ignored)
        else {
            report.suppressed += usize::from(diagnostic.severity != Severity::Note);
            return None;
        };
        diagnostic.severity =
            if severity == Severity::Warning && self.policy.warnings_as_errors { Severity::Error } else { severity };
        if self.policy.write_baseline.is_some() && severity != Severity::Note {
            self.recorded.add(identity, 1);
        } else if !self.baseline.take(&identity) {
            let fingerprint = diagnostic.fingerprint.clone();
            report.diagnostics.push(diagnostic);
            return Some(fingerprint);
        }
        report.suppressed += 1;
        None
    }

    pub fn finish(mut self, report: &mut Report) -> Result<()> {
        let is_checked =
            |identity: &Identity| report.languages.iter().any(|language| language.name == identity.language);
        let (unmatched, others): (Vec<_>, Vec<_>) = self.baseline.entries().partition(|entry| is_checked(&entry.0));
        if let Some(path) = &self.policy.write_baseline {
            // Entries for languages that this run did not look at are not ours to drop.
            others.into_iter().for_each(|(identity, count)| self.recorded.add(identity, count));
            self.recorded.write(path)?;
            report.notices.push(format!("wrote the baseline {}", path.display()));
        } else if let (Some(path), stale @ 1..) =
            (&self.policy.baseline, unmatched.iter().map(|entry| entry.1).sum::<usize>())
        {
            report.notices.push(format!(
                "{stale} of the findings in {} no longer occur: write the baseline again to drop them",
                path.display()
            ));
        }
        Ok(())
    }
}
