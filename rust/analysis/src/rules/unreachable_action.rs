use std::collections::BTreeMap;

use nlgcheck_model::{ActionId, Op};
use rustc_hash::FxHashSet;

use super::{Finding, Inspection, Rule, Severity};
use crate::Anchor;

pub static RULE: Rule = Rule {
    name: "unreachable-action",
    severity: Severity::Note,
    denies_proof: false,
    summary: "No program runs this action.",
    explanation: r"
Its production is not part of any program, a manual role never evaluates its node, its guard never holds, or the
language does not list its role. A misspelt attribute in a guard shows up this way, since the guard is then false.

An action that does not run is not checked. The rule is silent in a language with a symbol of unknown form.
",
    check,
};

fn check(inspection: &mut Inspection) -> Vec<Finding> {
    let (language, solver) = (inspection.language, &inspection.solver);
    if language.grammar.nonterminals.iter().any(|nonterminal| nonterminal.is_opaque) {
        return Vec::new();
    }
    // A module's action may be bound in many slices, and one that runs is enough.
    let place = |action: ActionId| {
        (&language.actions[action].module, &language.actions[action].role, language.actions[action].position)
    };
    let running = || language.action_ids().filter(|action| solver.seen.has_run[action.index()]);
    let (classes, places): (FxHashSet<_>, FxHashSet<_>) =
        running().map(|action| (&language.actions[action].class, place(action))).unzip();
    let is_unbound = |action: ActionId| inspection.uses[action.index()].is_empty();
    let idle = language.action_ids().filter(|&action| {
        !(classes.contains(&language.actions[action].class) || is_unbound(action) && places.contains(&place(action)))
    });
    let idle: BTreeMap<_, _> = idle.map(|action| (&language.actions[action].class, action)).collect();
    idle.into_values().map(|action| describe(inspection, action)).collect()
}

fn describe(inspection: &Inspection, id: ActionId) -> Finding {
    let (language, action) = (inspection.language, &inspection.language.actions[id]);
    let used = inspection.uses[id.index()].first();
    let role = used.map_or(&action.role, |used| &language.roles[used.1]);
    let reason = match used {
        None if language.roles.contains(role) => "the slice's syntax has no such position".into(),
        None => format!("the language has no role `{role}`"),
        Some(_) if !inspection.solver.seen.was_considered[id.index()] => format!("role `{role}` never gets here"),
        Some(_) if action.guard.is_some() => "its guard never holds".into(),
        Some(_) => "another variant always runs instead".to_string(),
    };
    let subject = used.map(|used| language.grammar.describe(used.0)).unwrap_or_default();
    let mut finding =
        Finding::new(&RULE, "no program runs this action".into(), Anchor::Action(id).says(reason), subject);
    finding.role = Some(role.clone());
    let is_written = |name| {
        language
            .actions
            .iter()
            .flat_map(|action| action.ops())
            .any(|op| matches!(op, Op::Write { attribute, .. } if attribute == name))
    };
    let unwritten = action.guard.iter().flat_map(|guard| guard.ops()).find_map(|op| match op {
        Op::Read { into, .. } if !is_written(&into.attribute) => Some(&into.attribute),
        _ => None,
    });
    finding.help.extend(unwritten.map(|name| format!("its guard reads `{name}`, which no action writes")));
    finding
}
