//! A condition excuses a fault only if it can tell the faulty alternative from the sound ones: it looks at something
//! that the forgetful production or branch writes or changes. So does a condition that only our own imprecision leaves open.

use nlgcheck_model::interpreter::{Basis, Choice, ChoiceKind, Event, Failure, FailureKind, Question, Run};
use nlgcheck_model::{Access, CodePoint, Constant, Doubt, Flow, Language, Op, OpId, Operand, Test, Value, Whence};

use super::conditions::{Needed, avoids_abort};

/// The numbers count the needed conditions.
#[derive(Clone, Copy)]
pub enum Excuse {
    Lost(usize, Doubt),
    TellsApart(usize),
    /// The first skips a write, and the second may be the same question.
    Linked(usize, usize),
}

pub fn excuse(language: &Language, run: &Run, failure: &Failure, needed: &[Needed]) -> Option<Excuse> {
    let numbers = || 0..needed.len();
    let losses = numbers().filter_map(|index| Some((index, imprecision(language, run, failure, &needed[index])?)));
    // A limit is what a user can do most about.
    let lost = losses.min_by_key(|loss| loss.1 != Doubt::TooManyPaths).map(|(index, doubt)| Excuse::Lost(index, doubt));
    let linked = || {
        let mut pairs = numbers()
            .filter(|&index| !needed[index].leads_there && !is_only_not_null(language, &needed[index].choice))
            .flat_map(|one| numbers().map(move |other| (one, other)));
        pairs
            .find(|&(one, other)| {
                are_linked(run, &needed[one], &needed[other])
                    && !are_in_one_predicate(language, &needed[one].choice, &needed[other].choice)
                    && !agree(language, &needed[one].choice, &needed[other].choice)
            })
            .map(|(one, other)| Excuse::Linked(one, other))
    };
    let excuses = |own| tells_apart(run, failure, own, needed) || may_go_against_tag(run, failure, own);
    let telling = || needed.iter().position(excuses).map(Excuse::TellsApart);
    lost.or_else(linked).or_else(telling)
}

/// The doubt behind a condition, if the fault may come from it alone.
fn imprecision(language: &Language, run: &Run, failure: &Failure, own: &Needed) -> Option<Doubt> {
    // We do not know which nodes a table holds, so a loop over it may well be sure to get to this one.
    if leaves_writer_unvisited(run, failure, &own.choice) && ends_loop_over_stored(language, &own.choice) {
        return Some(Doubt::Identity);
    }
    let doubt = own.choice.basis.doubt?;
    let matters = match doubt {
        // A host can keep to the tags that the library knows, but a flag has both values.
        Doubt::Host => {
            !own.leads_there
                && !matches!(own.choice.kind, ChoiceKind::Test { test: Test::Equals(Constant::Bool(_)), .. })
        }
        _ if is_only_not_null(language, &own.choice) => false,
        _ if !own.leads_there => true,
        // That some code may throw excuses nothing, however little we know of it.
        _ if avoids_abort(&own.choice) => false,
        Doubt::Timing => failure.may_be_written_later,
        // Such a question elsewhere only has to let the program go on.
        Doubt::Shape | Doubt::Uncomputed | Doubt::Null => {
            let asked = own.choice.point.place;
            asked.role == failure.place.role && (asked.node..run.ends[asked.node]).contains(&failure.place.node)
        }
        Doubt::Identity | Doubt::TooManyPaths => true,
        Doubt::Shared | Doubt::Unfollowed => false,
    };
    matters.then_some(doubt)
}

/// Whether all that the run assumes here is that a computed value is not null. That it may also be null excuses nothing.
fn is_only_not_null(language: &Language, choice: &Choice) -> bool {
    let to = match (&choice.kind, choice.basis.doubt) {
        (ChoiceKind::Test { test: Test::Equals(Constant::Null), holds, .. }, Some(Doubt::Null)) => return !holds,
        (ChoiceKind::Path { to, .. }, Some(Doubt::Null)) => *to,
        _ => return false,
    };
    let null = Operand::Value(Value::Constant(Constant::Null));
    matches!(flow_of(language, choice).0.node_weight(to), Some(Op::Write { value, .. }) if *value != null)
}

/// Whether the choice comes in an earlier role or in the reader itself, and its role never gets to a node that has the write.
fn leaves_writer_unvisited(run: &Run, failure: &Failure, choice: &Choice) -> bool {
    let chosen_in = choice.point.place;
    let is_visited = |node: &usize| run.places.iter().any(|place| (place.node, place.role) == (*node, chosen_in.role));
    failure.kind == FailureKind::MissingAttribute
        && failure.may_be_written_later
        && (chosen_in.role != failure.place.role || chosen_in == failure.place)
        && !failure.culprits.iter().all(is_visited)
}

/// Whether the run leaves a loop whose next round would have fetched a stored node.
fn ends_loop_over_stored(language: &Language, choice: &Choice) -> bool {
    let ChoiceKind::Path { to, avoids_abort: false, .. } = choice.kind else { return false };
    let flow = flow_of(language, choice);
    // The first round may have a copy of the condition to itself.
    let is_same_question =
        |op: OpId| matches!(flow.0[op], Op::Choose { site, .. } if choice.point.question == Question::Site(site));
    let comes_back =
        |from| flow.0.node_weight(from).is_some() && flow.normally_reachable(from).into_iter().any(is_same_question);
    let is_fetch = |op: &OpId| matches!(flow.0[*op], Op::Fetch { from: Whence::Stored { .. }, .. });
    !comes_back(to) && flow.normally_reachable(choice.op).into_iter().filter(is_fetch).any(comes_back)
}

fn flow_of<'l>(language: &'l Language, choice: &Choice) -> &'l Flow {
    language.actions[choice.point.place.action].flow(choice.point.place.in_guard)
}

/// Whether a cast fails for the class that its action takes another value to have, though what an earlier role has written on
/// that value's node has been read, as by a type checker. That may have settled the class.
fn may_go_against_tag(run: &Run, failure: &Failure, own: &Needed) -> bool {
    let (ChoiceKind::Test { test: Test::InstanceOf(_), .. }, Some(maker)) =
        (&own.choice.kind, own.choice.basis.nodes.first())
    else {
        return false;
    };
    let is_earlier = |action| run.places.iter().any(|place| place.action == action && place.role != failure.place.role);
    let reads_tag = |&(node, event): &(usize, Event)| matches!(event, Event::Used(writer, _) if (node..run.ends[node]).contains(maker) && is_earlier(writer));
    failure.kind == FailureKind::BadType && own.choice.point.place == failure.place && run.events.iter().any(reads_tag)
}

fn are_linked(run: &Run, skipping: &Needed, other: &Needed) -> bool {
    let (first, second) = (&skipping.choice, &other.choice);
    // Rounds of one loop, and questions about one value, are kept consistent or differ by nature.
    let is_same_question = (first.point.place, first.point.question) == (second.point.place, second.point.question)
        || matches!((&first.kind, &second.kind), (ChoiceKind::Test { object, .. }, ChoiceKind::Test { object: same, .. }) if object == same);
    let (first, second) = (&first.basis, &second.basis);
    !is_same_question
        && !first.is_draw
        && !second.is_draw
        && (first.shares_state_with(second)
            || first.values.iter().any(|value| second.values.contains(value))
            || first.nodes.iter().any(|&node| looks_at(run, second, node))
            || first.subtrees.iter().any(|&top| (top..run.ends[top]).any(|node| looks_at(run, second, node))))
}

/// Whether both are in one call of a helper that writes nothing. To the action, such a call is one condition.
fn are_in_one_predicate(language: &Language, one: &Choice, other: &Choice) -> bool {
    let action = &language.actions[one.point.place.action];
    let call_of = |choice: &Choice| match choice.point.question {
        Question::Site(site) if choice.point.place == one.point.place => {
            action.sites[site].helper.is_some().then_some(&action.sites[site].at)
        }
        _ => None,
    };
    let writes_there =
        |call: &CodePoint| action.sites.iter().any(|site| site.access == Access::Write && site.at == *call);
    call_of(one).is_some_and(|call| Some(call) == call_of(other) && !writes_there(call))
}

/// Two like tests of one attribute with one outcome can both hold, also if they are the same question.
fn agree(language: &Language, one: &Choice, other: &Choice) -> bool {
    let outcome = |choice: &Choice| match &choice.kind {
        ChoiceKind::Test { site, test, holds, .. } => {
            Some((language.actions[choice.point.place.action].sites[*site].name.clone(), test.clone(), *holds))
        }
        _ => None,
    };
    outcome(one).is_some_and(|own| Some(own) == outcome(other))
}

/// Whether it depends on that node's tokens, its shape, or what its actions have written.
fn looks_at(run: &Run, basis: &Basis, node: usize) -> bool {
    basis.nodes.contains(&node) || basis.subtrees.iter().any(|&top| (top..run.ends[top]).contains(&node))
}

fn tells_apart(run: &Run, failure: &Failure, own: &Needed, needed: &[Needed]) -> bool {
    let (node, basis) = (own.choice.point.place.node, &own.choice.basis);
    // The faulty node's own checks cannot know what its parent will read.
    let is_inside = (failure.node..run.ends[failure.node]).contains(&node) && node != failure.place.node;
    if !own.leads_there || is_inside || matches!(own.choice.kind, ChoiceKind::Stored { .. }) {
        return false;
    }
    let skipping = needed.iter().filter(|other| !other.leads_there).map(|other| other.choice.point.place.node);
    let culprits: Vec<_> = failure.culprits.iter().copied().chain(skipping).collect();
    let time = run.choices.iter().position(|choice| choice.point == own.choice.point).unwrap_or(0);
    let is_changed = || {
        let mut earlier = run.changes.iter().take_while(|change| change.after_choices <= time);
        // A condition in the faulty alternative itself has no other to tell it from.
        earlier.any(|change| {
            change.node != node && culprits.contains(&change.node) && change.state.shares_state_with(basis)
        })
    };
    // As when a check of the node's type has added to a list of errors, and the condition asks whether that is empty.
    let is_influenced = || {
        let mut earlier = run.influences.iter().take_while(|influence| influence.after_choices <= time);
        earlier.any(|influence| {
            culprits.iter().any(|node| influence.read.nodes.contains(node)) && influence.state.shares_state_with(basis)
        })
    };
    culprits.iter().any(|&node| looks_at(run, basis, node)) || !basis.is_draw && (is_changed() || is_influenced())
}
