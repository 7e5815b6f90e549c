use std::collections::BTreeSet;

use nlgcheck_model::Name;

use super::{Finding, Inspection, Rule, Severity};
use crate::Anchor;
use crate::explain::nearest;

pub static RULE: Rule = Rule {
    name: "idle-role",
    severity: Severity::Warning,
    denies_proof: true,
    summary: "The language lists a role that none of its modules has.",
    explanation: r"
Nothing runs in that role, so nothing was checked there. Often the name is misspelt, or the host program runs other
roles than the language lists.

Correct the name, or give the roles that really run in the `roles` setting (`--roles`).
",
    check,
};

/// Neverlang's own roles, which need no module.
const BUILT_IN: [&str; 2] = ["syntax", "terminal_evaluation"];

fn check(inspection: &mut Inspection) -> Vec<Finding> {
    let language = inspection.language;
    let plain = |role: &Name| Name::from(role.replace('-', "_"));
    let bound = language.bindings().map(|(_, binding)| &language.roles[binding.role]);
    let offered: BTreeSet<_> = language.actions.iter().map(|action| &action.role).chain(bound).map(plain).collect();
    let listed: BTreeSet<_> = language.roles.iter().map(plain).collect();
    let describe = |role: &Name| {
        let primary = Anchor::Unit(language.name.clone()).says("listed in this language's roles");
        let mut finding = Finding::new(&RULE, format!("no module has the role `{role}`"), primary, role.to_string());
        let unlisted = || offered.difference(&listed);
        let names: Vec<_> = unlisted().map(|other| format!("`{other}`")).collect();
        finding.role = Some(role.clone());
        finding.help.extend(match nearest(&plain(role), unlisted()) {
            Some(near) => Some(format!("did you mean `{near}`?")),
            None => (!names.is_empty())
                .then(|| format!("the modules have {}, which the language does not list", names.join(", "))),
        });
        finding.help.push("if the host program picks the roles, give them in the `roles` setting (--roles)".into());
        finding
    };
    language
        .roles
        .iter()
        .filter(|role| !offered.contains(&plain(role)) && !BUILT_IN.contains(&&*plain(role)))
        .map(describe)
        .collect()
}
