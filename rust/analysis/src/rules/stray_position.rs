use nlgcheck_model::{ActionId, Op, SiteId};

use super::{Finding, Inspection, Rule, Severity};

pub static RULE: Rule = Rule {
    name: "stray-position",
    severity: Severity::Warning,
    denies_proof: false,
    summary: "An action names a position of another production.",
    explanation: r"
Neverlang uses only the position's offset from its production's head, so this works while both productions have a
nonterminal at that offset. The access is checked at the position that it reaches. It breaks when someone edits the
other production.

Write the action's own position, or use a label such as `$sum[2]`.
",
    check,
};

fn check(inspection: &mut Inspection) -> Vec<Finding> {
    let strays =
        inspection.operations(|_, op| if let Op::StrayPosition { meant, .. } = op { Some(*meant) } else { None });
    let describe = |(action, site, meant): (ActionId, SiteId, i32)| {
        let written = inspection.language.actions[action].sites[site].position.unwrap_or_default();
        let message = format!("position {written} belongs to another production");
        let mut finding = inspection.finding(&RULE, (action, site), message, format!("reaches position {meant}"));
        finding.help.push(format!("write `${meant}`"));
        finding
    };
    strays.into_iter().map(describe).collect()
}
