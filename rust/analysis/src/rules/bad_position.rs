use super::{Finding, Inspection, Rule, Severity};
use crate::Anchor;
use crate::solver::{Fault, FaultKind};

pub static RULE: Rule = Rule {
    name: "bad-position",
    severity: Severity::Error,
    denies_proof: true,
    summary: "An action names a nonterminal that the production that it is bound to does not have.",
    explanation: r"
Positions number the nonterminals of a whole syntax, and a slice applies a module's actions to its own syntax by
position. This happens when a number is off, or when a slice pairs actions with a shorter production.

Use a label such as `$sum[2]`, or give the slice a `mapping`.
",
    check,
};

fn check(inspection: &mut Inspection) -> Vec<Finding> {
    inspection.errors(|kind| matches!(kind, FaultKind::BadPosition), describe)
}

fn describe(inspection: &mut Inspection, faults: &[&Fault]) -> Finding {
    let fault = faults[0];
    let grammar = &inspection.language.grammar;
    let production = fault.frame.production;
    let named = inspection
        .site_of(fault)
        .position
        .map_or_else(|| "this child".into(), |position| format!("position {position}"));
    let mut finding =
        inspection.finding_for(&RULE, fault, format!("{named} is outside `{}`", grammar.describe(production)), "named");
    let children = grammar.productions[production].children.len();
    finding
        .related
        .push(Anchor::Production(production).says(format!("the action is bound here, to a head and {children} more")));
    finding
}
