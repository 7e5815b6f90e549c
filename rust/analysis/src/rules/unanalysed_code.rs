use std::collections::BTreeMap;

use nlgcheck_model::{Language, Op, Repetition};

use super::{Finding, Inspection, Rule, Severity};
use crate::Anchor;

pub static RULE: Rule = Rule {
    name: "unanalysed-code",
    severity: Severity::Warning,
    denies_proof: true,
    summary: "A node or the context goes where nlgcheck cannot follow, or a name is not constant.",
    explanation: r"
nlgcheck follows helpers on the class path, closures, and nodes that are stored. It cannot follow a node into a method
that is absent, native or reflective, or an attribute whose name is computed from the program. This rule also names
every declaration or symbol whose compiled form is unsupported.

The code's own reads go unchecked. A read that only this code could satisfy becomes `unproven-attribute` instead of
an error. Other reads are checked as usual, on the assumption that the code keeps the types of existing attributes.

Pass attribute values rather than nodes, and add missing jars to the class path.
",
    check,
};

fn check(inspection: &mut Inspection) -> Vec<Finding> {
    let language = inspection.language;
    let code = inspection.operations(|_, op| if let Op::Unanalysed { reason, .. } = op { Some(reason) } else { None });
    let mut first_by_helper = BTreeMap::new();
    let mut findings: Vec<_> = code
        .into_iter()
        .map(|(action, site, reason)| {
            let mut finding = inspection.finding(&RULE, (action, site), reason.to_string(), "not followed".into());
            // One line of a helper is one cause, whichever actions call it.
            let own = finding.primary.anchor.clone();
            finding.cause = vec![match &language.actions[action].sites[site].helper {
                Some(helper) => first_by_helper.entry(&helper.1).or_insert(own).clone(),
                None => own,
            }];
            finding
        })
        .collect();
    for unsupported in &language.unsupported {
        let (unit, feature) = (&unsupported.unit, &unsupported.feature);
        let primary = Anchor::Unit(unit.clone()).says("declared here");
        findings.push(Finding::new(&RULE, format!("unsupported in `{unit}`: {feature}"), primary, feature.clone()));
    }
    for production in language.grammar.production_ids() {
        let children = language.grammar.productions[production]
            .children
            .iter()
            .map(|&child| &language.grammar.nonterminals[child]);
        for (index, child) in children.enumerate().filter(|child| child.1.repeats == Some(Repetition::Unknown)) {
            let message = format!("the symbol `{}` is unsupported, so nothing below it is checked", child.name);
            findings.push(Finding::new(
                &RULE,
                message,
                Anchor::Child(production, index).says("of unknown form"),
                language.grammar.describe(production),
            ));
        }
    }
    findings
}

pub fn past_solver_limit(language: &Language) -> Finding {
    let message =
        format!("`{}` is not checked, since it takes the solver past its limit on work and memory", language.name);
    let mut finding =
        Finding::new(&RULE, message, Anchor::Unit(language.name.clone()).says("declared here"), String::new());
    finding.help.push("check its bundles one by one, in the `libraries` setting (--library)".into());
    finding
}
