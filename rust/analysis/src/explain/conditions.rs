//! Which of a failing run's open conditions the failure needs, and whether they can all hold together.

use std::collections::VecDeque;

use nlgcheck_model::Doubt;
use nlgcheck_model::interpreter::{Basis, Choice, ChoiceKind, Failure, Point, Run};
use rustc_hash::FxHashMap;

/// How many runs may go into one such question, and how many conditions one of them may turn.
const MAX_RUNS: usize = 300;
const MAX_TURNS: usize = 3;

pub struct Needed {
    pub choice: Choice,
    /// Whether the access is not even reached without it. Otherwise it is reached, and succeeds.
    leads_there: bool,
}

/// Why we cannot tell that the conditions can all hold. The numbers count the needed conditions.
#[derive(Clone, Copy)]
pub enum Objection {
    Lost(usize, Doubt),
    /// The condition that leads to the access looks at what the faulty node is, or at what it did.
    Protects(usize),
    Linked(usize, usize),
}

/// Runs the program with these picks, and says whether it fails in the same place.
pub type Rerun<'a> = &'a mut dyn FnMut(&FxHashMap<Point, usize>) -> (Run, bool);

fn is_open(choice: &Choice) -> bool {
    // Any library call may throw, and a closure that is only tried leads nowhere. Neither is a condition worth naming.
    let goes_without_saying = avoids_abort(choice)
        && (is_blank(&choice.basis) || matches!(choice.basis.doubt, Some(Doubt::Timing | Doubt::Uncomputed)));
    choice.options > 1 && !matches!(choice.kind, ChoiceKind::Text) && !goes_without_saying
}

fn other_picks(choice: &Choice) -> impl Iterator<Item = (Point, usize)> {
    (0..choice.options).filter(|&pick| pick != choice.pick).map(|pick| (choice.point, pick))
}

/// Turns each condition, and those that come up only then. One is needed if some such run does not fail.
pub fn needed(run: &Run, failure: &Failure, rerun: Rerun) -> Vec<Needed> {
    let picks: FxHashMap<_, _> = run.choices.iter().map(|choice| (choice.point, choice.pick)).collect();
    let mut leads_there: Vec<Option<bool>> = vec![None; run.choices.len()];
    let open = || run.choices.iter().enumerate().filter(|entry| is_open(entry.1));
    let mut pending: VecDeque<_> =
        open().flat_map(|(index, choice)| other_picks(choice).map(move |turn| (index, vec![turn]))).collect();
    let mut runs_left = MAX_RUNS;
    while let Some((index, turns)) = pending.pop_front() {
        if leads_there[index].is_some() {
            continue;
        }
        if runs_left == 0 {
            leads_there[index] = (turns.len() == 1).then_some(true);
            continue;
        }
        runs_left -= 1;
        let (turned, fails) = rerun(&picks.clone().into_iter().chain(turns.iter().copied()).collect());
        if !fails {
            leads_there[index] = Some(!turned.reaches(run, failure));
        } else if turns.len() < MAX_TURNS {
            let later = turned
                .choices
                .iter()
                .skip_while(|choice| Some(choice.point) != turns.last().map(|turn| turn.0))
                .skip(1);
            let new =
                later.filter(|choice| is_open(choice) && !picks.contains_key(&choice.point) && choice.point.visit < 2);
            pending
                .extend(new.flat_map(other_picks).map(|turn| (index, turns.iter().copied().chain([turn]).collect())));
        }
    }
    // Two conditions may each be enough, so the rest are also turned together.
    let mut together = picks;
    for (index, choice) in open().take(MAX_RUNS) {
        if leads_there[index].is_none() {
            together.extend(other_picks(choice).next());
            let (turned, fails) = rerun(&together);
            if !fails {
                together.insert(choice.point, choice.pick);
                leads_there[index] = Some(!turned.reaches(run, failure));
            }
        }
    }
    let keep = |(choice, leads_there): (&Choice, Option<bool>)| {
        let is_assumed =
            choice.options == 1 && (choice.basis.doubt.is_some() || matches!(choice.kind, ChoiceKind::Relies { .. }));
        let leads_there = leads_there.or(is_assumed.then_some(true))?;
        // It goes without saying that nothing throws on the way there, but not that a handler's write is left out.
        let is_routine = leads_there && matches!(choice.kind, ChoiceKind::Completes);
        (!is_routine).then(|| Needed { choice: choice.clone(), leads_there })
    };
    run.choices.iter().zip(leads_there).filter_map(keep).collect()
}

fn avoids_abort(choice: &Choice) -> bool {
    matches!(choice.kind, ChoiceKind::Path { avoids_abort: true, .. })
}

fn is_blank(basis: &Basis) -> bool {
    basis.subtrees.is_empty() && basis.tokens.is_empty() && basis.state.is_empty() && basis.doubt.is_none()
}

pub fn objection(run: &Run, failure: &Failure, needed: &[Needed]) -> Option<Objection> {
    let lost = needed.iter().enumerate().find_map(|(index, own)| Some(Objection::Lost(index, own.choice.basis.doubt?)));
    let pairs = (0..needed.len()).flat_map(|one| (0..one).map(move |other| (other, one)));
    let linked = || pairs.clone().find(|&(one, other)| are_linked(run, &needed[one], &needed[other]));
    let protects = || needed.iter().position(|own| may_protect(run, failure, own, needed));
    lost.or_else(|| linked().map(|(one, other)| Objection::Linked(one, other)))
        .or_else(|| protects().map(Objection::Protects))
}

fn is_within(run: &Run, node: usize, top: usize) -> bool {
    (top..run.ends[top]).contains(&node)
}

fn looks_at(run: &Run, basis: &Basis, top: usize) -> bool {
    basis.subtrees.iter().any(|&subtree| run.overlap(subtree, top))
        || basis.tokens.iter().any(|&node| is_within(run, node, top))
}

fn are_linked(run: &Run, one: &Needed, other: &Needed) -> bool {
    let (first, second) = (&one.choice, &other.choice);
    // Rounds of one loop, and questions about one value, are kept consistent or differ by nature.
    let is_same_question = (first.point.place, first.point.question) == (second.point.place, second.point.question)
        || matches!((&first.kind, &second.kind), (ChoiceKind::Test { object, .. }, ChoiceKind::Test { object: same, .. }) if object == same);
    let is_routine = |own: &Needed| {
        own.leads_there
            && (avoids_abort(&own.choice)
                || matches!(own.choice.kind, ChoiceKind::Stored { .. } | ChoiceKind::Relies { .. }))
    };
    let only_lead = one.leads_there && other.leads_there && (is_routine(one) || is_routine(other));
    if is_same_question || only_lead || first.basis.is_draw || second.basis.is_draw {
        return false;
    }
    first.basis.shares_state_with(&second.basis)
        || first.basis.subtrees.iter().any(|&top| looks_at(run, &second.basis, top))
        || second.basis.subtrees.iter().any(|&top| looks_at(run, &first.basis, top))
        || first.basis.tokens.iter().any(|node| second.basis.tokens.contains(node))
}

fn may_protect(run: &Run, failure: &Failure, own: &Needed, needed: &[Needed]) -> bool {
    let (place, basis) = (own.choice.point.place, &own.choice.basis);
    // The faulty node's own checks cannot know what its parent will read.
    let is_inside = is_within(run, place.node, failure.node) && place.node != failure.place.node;
    if !own.leads_there || is_inside {
        return false;
    }
    let skips_at = |node: usize| needed.iter().any(|other| !other.leads_there && other.choice.point.place.node == node);
    let is_culprit = |node: usize| is_within(run, node, failure.node) || skips_at(node);
    let is_changed = || run.changes.iter().any(|(node, changed)| is_culprit(*node) && changed.shares_state_with(basis));
    looks_at(run, basis, failure.node)
        || !basis.is_draw && (is_changed() || is_influenced(run, &own.choice, failure.node))
}

/// As when a check of the node's type has added to a list of errors, and `choice` asks whether that is empty.
fn is_influenced(run: &Run, choice: &Choice, node: usize) -> bool {
    let time = run.choices.iter().position(|own| own.point == choice.point).unwrap_or(0);
    let mut earlier = run.influences.iter().take_while(|own| own.after_choices <= time);
    earlier.any(|own| run.overlap(own.node, node) && own.state.shares_state_with(&choice.basis))
}
