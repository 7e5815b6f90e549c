//! Which of a failing run's open conditions the failure needs.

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
    pub leads_there: bool,
}

/// Runs the program with these picks, and says whether it fails in the same place. `None` once the budget is spent.
pub type Rerun<'a> = &'a mut dyn FnMut(&FxHashMap<Point, usize>) -> Option<(Run, bool)>;

fn is_open(choice: &Choice) -> bool {
    // Any library call may throw, and a closure that is only tried leads nowhere. Neither is a condition worth naming.
    let goes_without_saying = avoids_abort(choice)
        && match choice.basis.doubt {
            Some(Doubt::Timing) => true,
            Some(Doubt::Uncomputed) => choice.basis.nodes.is_empty(),
            _ => is_blank(&choice.basis),
        };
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
    // The calls whose handler does something with the tree that this run does not.
    let mut skips_work = vec![false; run.choices.len()];
    let mut runs_left = MAX_RUNS;
    while let Some((index, turns)) = pending.pop_front() {
        if leads_there[index].is_some() {
            continue;
        }
        // To throw instead never leads to the access, unless a handler takes over.
        if turns.len() == 1 && avoids_abort(&run.choices[index]) && !run.choices[index].is_in_try {
            leads_there[index] = Some(true);
            continue;
        }
        let turned = (runs_left > 0).then(|| rerun(&picks.clone().into_iter().chain(turns.iter().copied()).collect()));
        let Some((turned, fails)) = turned.flatten() else {
            leads_there[index] = (turns.len() == 1).then(|| is_taken_to_lead_there(&run.choices[index]));
            continue;
        };
        runs_left -= 1;
        if turns.len() == 1 && matches!(run.choices[index].kind, ChoiceKind::Completes) {
            skips_work[index] |= turned.does_more_than(run);
        }
        // Which node of a list is meant is no question if there is no other.
        let is_last_choice = turned.choices.last().is_some_and(|last| last.point == run.choices[index].point);
        if turned.lacks_node && is_last_choice && run.choices[index].basis.doubt == Some(Doubt::Identity) {
            continue;
        }
        if !fails && !turned.is_void {
            leads_there[index] = Some(!turned.reaches(run, failure));
            continue;
        }
        // A loop over nodes asks again in its next round, and the failure has only moved on to that round's node.
        let is_in_later_round = |own: &Failure| own.place == failure.place && own.node != failure.node;
        if run.choices[index].point.place == failure.place && turned.failures.last().is_some_and(is_in_later_round) {
            leads_there[index] = Some(true);
            continue;
        }
        let last_turn = turns.last().map(|turn| turn.0);
        let later = turned.choices.iter().skip_while(|choice| Some(choice.point) != last_turn).skip(1);
        let mut new =
            later.filter(|choice| is_open(choice) && !picks.contains_key(&choice.point) && choice.point.visit < 2);
        // A failure that has moved to another node may need that node's own conditions.
        let moved_to = turned.failures.last().map(|own| own.place.node).filter(|&node| node != failure.place.node);
        let is_unturned = |choice: &&Choice| is_open(choice) && turns.iter().all(|turn| turn.0 != choice.point);
        let mut there = turned.choices.iter().filter(|own| Some(own.point.place.node) == moved_to).filter(is_unturned);
        if turns.len() < MAX_TURNS {
            let with = |turn| (index, turns.iter().copied().chain([turn]).collect());
            there.flat_map(other_picks).map(with).for_each(|next| pending.push_front(next));
            pending.extend(new.flat_map(other_picks).map(with));
        } else if fails && (there.next().is_some() || !turned.reaches(run, failure) && new.next().is_some()) {
            // The failure has only moved to another node, where one more turn may remove it.
            leads_there[index] = Some(true);
        }
    }
    // Two conditions may each be enough, so the rest are also turned together.
    let mut together = picks;
    for (index, choice) in open().take(MAX_RUNS) {
        if leads_there[index].is_none() {
            together.extend(other_picks(choice).next());
            let Some((turned, fails)) = rerun(&together) else {
                leads_there[index] = Some(is_taken_to_lead_there(choice));
                continue;
            };
            let is_moot = turned.is_void || turned.lacks_node && choice.basis.doubt == Some(Doubt::Identity);
            if !fails {
                together.insert(choice.point, choice.pick);
                leads_there[index] = (!is_moot).then(|| !turned.reaches(run, failure));
            }
        }
    }
    let keep = |(index, choice): (usize, &Choice)| {
        let is_assumed =
            choice.options == 1 && (choice.basis.doubt.is_some() || matches!(choice.kind, ChoiceKind::Relies { .. }));
        let leads_there = leads_there[index].or(is_assumed.then_some(true))?;
        // It goes without saying that nothing throws on the way there, but not that a handler's work is left out.
        let is_routine = leads_there && !skips_work[index] && matches!(choice.kind, ChoiceKind::Completes);
        (!is_routine).then(|| Needed { choice: choice.clone(), leads_there })
    };
    run.choices.iter().enumerate().filter_map(keep).collect()
}

/// For a condition that no budget is left to turn. One that rests on a doubt may be what skips the write, and so excuses.
fn is_taken_to_lead_there(choice: &Choice) -> bool {
    choice.basis.doubt.is_none() || avoids_abort(choice)
}

pub fn avoids_abort(choice: &Choice) -> bool {
    matches!(choice.kind, ChoiceKind::Path { avoids_abort: true, .. })
}

fn is_blank(basis: &Basis) -> bool {
    basis.subtrees.is_empty()
        && basis.nodes.is_empty()
        && basis.values.is_empty()
        && basis.state.is_empty()
        && basis.doubt.is_none()
}
