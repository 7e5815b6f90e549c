//! Puts the findings of one cause into one group.

use nlgcheck_analysis::{Anchor, Finding, Severity};
use nlgcheck_model::Language;

pub(crate) struct Cause {
    /// The places to mend.
    places: Vec<Anchor>,
    /// The action that the finding is in.
    action: Option<Anchor>,
    is_error: bool,
    is_lost_code: bool,
}

impl Cause {
    pub fn of(language: &Language, finding: &Finding) -> Self {
        Self {
            places: finding.cause.iter().map(|anchor| anchor.as_written(language)).collect(),
            action: if let Anchor::Site(action, _) = finding.primary.anchor {
                Some(Anchor::Action(action))
            } else {
                None
            },
            is_error: finding.rule.severity == Severity::Error,
            is_lost_code: finding.rule.name == "unanalysed-code",
        }
    }

    /// Two errors must agree on all their places. Anything less grave follows from what shares one with it.
    fn accounts_for(&self, later: &Self) -> bool {
        if later.is_error {
            return !later.places.is_empty() && self.places == later.places;
        }
        // A value of the wrong class is no node, so what the action does with it cannot be followed.
        let is_after_error =
            self.is_error && later.is_lost_code && self.action.is_some() && self.action == later.action;
        is_after_error || later.places.iter().any(|place| self.places.contains(place))
    }
}

/// The first cause of each group, with the group's name. Errors come first.
#[derive(Default)]
pub(crate) struct Causes(Vec<(Cause, String)>);

impl Causes {
    /// The name of the finding's group: the `fingerprint` of its first member.
    pub fn group(&mut self, cause: Cause, fingerprint: &str) -> String {
        if let Some((_, group)) = self.0.iter().find(|earlier| earlier.0.accounts_for(&cause)) {
            return group.clone();
        }
        if cause.is_error || !cause.places.is_empty() {
            self.0.push((cause, fingerprint.into()));
        }
        fingerprint.into()
    }
}
