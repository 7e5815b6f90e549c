//! Puts a run's open conditions into words.

use nlgcheck_model::interpreter::{Choice, ChoiceKind, Place};
use nlgcheck_model::{Edge, Language, Op, OpId, SiteId};

use crate::{Anchor, Remark};

/// Completes "if …".
pub fn describe_choice(language: &Language, choice: &Choice) -> Remark {
    let (place, action) = (choice.point.place, &language.actions[choice.point.place.action]);
    let name = |site: SiteId| action.sites[site].name.as_deref().unwrap_or_default();
    match &choice.kind {
        ChoiceKind::Path { avoids_abort: true, .. } if !place.in_guard => {
            Anchor::Action(place.action).says("this action does not throw")
        }
        ChoiceKind::Path { to, .. } if *to == OpId::end() => Anchor::Action(place.action).says("this action throws"),
        ChoiceKind::Path { edge, to, .. } => describe_path(language, place, choice.op, *edge, *to)
            .unwrap_or_else(|| Anchor::Action(place.action).says("a condition in this action allows it")),
        ChoiceKind::Test { site, test, holds, .. } => {
            Anchor::Site(place.action, *site).says(format!("`{} {test}` is {holds}", name(*site)))
        }
        ChoiceKind::Completes => Anchor::Action(place.action).says("a call inside a `try` here does not throw"),
        ChoiceKind::Stored { site } => {
            Anchor::Site(place.action, *site).says("this gets the stored node that is at fault")
        }
        ChoiceKind::Relies { site } => Anchor::Site(place.action, *site)
            .says(format!("an element of `{}` is used as its declared type", name(*site))),
        ChoiceKind::Variant | ChoiceKind::Text => {
            Anchor::Action(place.action).says("of the variants that match, this one runs")
        }
    }
}

/// Names a choice by an access that it leaves out or leads to.
fn describe_path(language: &Language, place: Place, from: OpId, edge: Edge, to: OpId) -> Option<Remark> {
    let action = &language.actions[place.action];
    let flow = action.flow(place.in_guard);
    let is_access = |op: &&Op| {
        !matches!(op, Op::Unanalysed { .. } | Op::Expose { .. } | Op::Fetch { .. } | Op::StrayPosition { .. })
    };
    let ops = |start: OpId| flow.normally_reachable(start).into_iter().map(|op| &flow.0[op]);
    let sites = |start: OpId| ops(start).filter(is_access).filter_map(|op| Some((op.site()?, op)));
    // A closure is checked on a branch of its own, which leads nowhere.
    let is_dead_end = |op: OpId| flow.0[op] == Op::Branch && flow.edges(op).next().is_none();
    if flow.normally_reachable(to).into_iter().any(is_dead_end)
        && !ops(to).any(|op| *op == Op::Exit(nlgcheck_model::Exit::Return))
    {
        return Some(Anchor::Action(place.action).says("a closure that this action makes or uses is called"));
    }
    let taken: Vec<_> = sites(to).collect();
    let others: Vec<_> = flow
        .edges(from)
        .filter(|other| other.1 != to && other.0 == Edge::Next)
        .flat_map(|other| sites(other.1))
        .collect();
    let is_in = |list: &[(_, &Op)], site| list.iter().any(|entry| entry.0 == site);
    let skipped = others
        .iter()
        .filter(|entry| !is_in(&taken, entry.0))
        .min_by_key(|entry| !matches!(entry.1, Op::Write { .. } | Op::Eval { .. }));
    let reached = taken.iter().find(|entry| !is_in(&others, entry.0));
    let Some((&(site, op), verb)) =
        skipped.map(|skipped| (skipped, "skips")).or(reached.map(|reached| (reached, "leads to")))
    else {
        let holds =
            flow.normally_reachable(to).into_iter().any(|op| flow.0[op] == Op::Exit(nlgcheck_model::Exit::Return));
        let text = match (place.in_guard, holds) {
            (true, true) => "this guard holds",
            (true, false) => "this guard does not hold",
            (false, false) => "this action throws",
            (false, true) => return None,
        };
        return Some(Anchor::Action(place.action).says(text));
    };
    let name = action.sites[site].name.as_deref().unwrap_or_default();
    let access = match op {
        Op::Write { .. } => format!("the write of `{name}`"),
        Op::Eval { .. } => "an `eval`".into(),
        Op::Read { .. } | Op::Cast { .. } | Op::Test { .. } => format!("the read of `{name}`"),
        _ => "this access".into(),
    };
    let subject = if edge == Edge::Next { "a condition" } else { "an exception" };
    Some(Anchor::Site(place.action, site).says(format!("{subject} {verb} {access}")))
}
