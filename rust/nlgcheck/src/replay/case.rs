//! What to run for one finding, and how to tell that it has happened.

use std::collections::BTreeSet;

use nlgcheck_analysis::{Anchor, Finding, Witness};
use nlgcheck_model::{Grammar, Language, Name, NonterminalId, Order};
use nlgcheck_report::ReplayOutcome;

use super::jvm::{Ending, Thrown};

/// Generated action classes have this in their names.
const ACTION_MARK: &str = "$role$";

pub struct Case {
    pub fingerprint: String,
    pub language: Name,
    pub grammar: Grammar,
    pub start: NonterminalId,
    /// At least one.
    pub programs: Vec<String>,
    /// Empty if the failure needs a condition, so that a run which does not fail contradicts nothing.
    pub assumptions: Vec<String>,
    pub action_class: Name,
    /// The generated line of the read, or 0.
    pub line: u32,
    pub rule: &'static str,
    pub is_about_null: bool,
}

impl Case {
    /// Takes the trials of the finding, or of the casts that it stands for.
    pub fn all_of(language: &Language, finding: &mut Finding) -> Vec<Self> {
        let covered: Vec<_> = finding.covers.iter_mut().filter_map(|cast| Self::of(language, cast)).collect();
        if finding.covers.is_empty() { Vec::from_iter(Self::of(language, finding)) } else { covered }
    }

    /// `None` if it has no program.
    fn of(language: &Language, finding: &mut Finding) -> Option<Self> {
        let Anchor::Site(action, site) = finding.primary.anchor else { return None };
        let sure = finding.witness.as_ref().filter(|witness| witness.confirmed && witness.choices.is_empty());
        let mut programs = Vec::from_iter(finding.witness.as_ref().map(|witness| witness.program.clone()));
        let others: Vec<_> =
            finding.trials.drain(..).filter(|trial| sure.is_none() && !programs.contains(trial)).collect();
        programs.extend(others);
        (!programs.is_empty()).then(|| Self {
            fingerprint: String::new(),
            language: language.name.clone(),
            grammar: language.grammar.clone(),
            start: language.start,
            programs,
            assumptions: sure.map(|witness| assumptions(language, witness)).unwrap_or_default(),
            action_class: language.actions[action].class.clone(),
            line: language.actions[action].sites[site].at.line,
            rule: finding.rule.name,
            is_about_null: finding.is_about_null,
        })
    }

    pub(super) fn judge(&self, ending: &Ending) -> (ReplayOutcome, String) {
        let chain = match ending {
            Ending::Returned => return (ReplayOutcome::Ran, String::new()),
            Ending::TimedOut => return (ReplayOutcome::TimedOut, String::new()),
            Ending::Exited(status) => {
                return (
                    ReplayOutcome::StoppedElsewhere,
                    format!("it ended the JVM, as `System.exit` does ({status})"),
                );
            }
            Ending::Threw(chain) => chain,
        };
        if let Some(ours) = chain.iter().find(|thrown| self.is_ours(thrown)) {
            return (ReplayOutcome::Reproduced, ours.describe());
        }
        let is_from_parser = |thrown: &Thrown| ["Pars", "Lex", "Syntax"].iter().any(|word| thrown.class.contains(word));
        let has_acted = chain.iter().any(|thrown| innermost_action(thrown).is_some());
        let outcome = if !has_acted && chain.iter().any(is_from_parser) {
            ReplayOutcome::DidNotParse
        } else {
            ReplayOutcome::StoppedElsewhere
        };
        (outcome, chain.last().map(Thrown::describe).unwrap_or_default())
    }

    fn is_ours(&self, thrown: &Thrown) -> bool {
        let Some((class, line)) = innermost_action(thrown) else { return false };
        let is_undefined = thrown.class.ends_with("UndefinedAttributeException");
        let is_cast = thrown.class == "java.lang.ClassCastException"
            || self.is_about_null && thrown.class == "java.lang.NullPointerException";
        let is_of_kind = match self.rule {
            "bad-attribute-type" => is_cast,
            "bad-position" => !is_undefined && !is_cast,
            "unproven-attribute" => is_undefined || is_cast,
            _ => is_undefined,
        };
        // A cast may be far from its read, but an undefined attribute throws on the read's own line.
        let is_on_line = !is_undefined
            || self.line == 0
            || *line == 0
            || thrown.frames.iter().any(|frame| frame.0 == *class && frame.1 == self.line);
        is_of_kind
            && is_on_line
            && class.strip_prefix(&*self.action_class).is_some_and(|rest| rest.is_empty() || rest.starts_with('$'))
    }
}

fn innermost_action(thrown: &Thrown) -> Option<&(String, u32)> {
    thrown.frames.iter().find(|frame| frame.0.contains(ACTION_MARK))
}

/// Those of `docs/neverlang.md` that decide what happens on this program.
fn assumptions(language: &Language, witness: &Witness) -> Vec<String> {
    let mut used = BTreeSet::from([
        "the parser gives the program the tree that nlgcheck shows",
        "a read that finds no attribute throws",
    ]);
    used.extend((language.passes.len() > 1).then_some("roles run in the order in which the language lists them"));
    used.extend(language.passes.iter().map(|pass| match pass.order {
        Order::Postorder => "a postorder role runs a production's action after those of its children",
        Order::Preorder => "a preorder role runs a production's action before those of its children",
        Order::Manual => "in a manual role, a production with an action visits only the children that it evaluates",
    }));
    for production in witness.tree.iter().filter_map(|node| node.production) {
        used.insert(if language.grammar.asks_only_child(production) {
            "a node that lacks an attribute asks its only nonterminal child"
        } else {
            "a node with no nonterminal child, or with several, asks no other node for an attribute"
        });
        let mut bindings = language.grammar.productions[production].bindings.iter();
        let has_guard = bindings.any(|binding| language.actions[binding.action].guard.is_some());
        used.extend(has_guard.then_some("of the variants whose guards hold, one of the highest priority runs"));
    }
    used.into_iter().map(String::from).collect()
}
