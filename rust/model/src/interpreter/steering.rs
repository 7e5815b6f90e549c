//! Which of an action's changes of state a read has a say in.

use std::collections::BTreeSet;

use petgraph::visit::{Dfs, Walker};

use crate::{Flow, Op, OpId, Reach, Source, Sources, Target};

/// The state that gets the value which `read` finds, or that a test on it decides whether to change.
pub fn steered_state(flow: &Flow, read: OpId, can_return: &[bool]) -> Sources {
    let Op::Read { target, into, .. } = &flow.0[read] else { return Sources::default() };
    let reached_from = |start: OpId| Dfs::new(&flow.0, start).iter(&flow.0).collect::<BTreeSet<_>>();
    let is_it = |source: &Source| match (source, target) {
        (Source::Attribute(slot, name), Target::Node(own, _)) => slot == own && *name == into.attribute,
        (Source::Subtree(slot), Target::Node(own, reach)) => slot == own && *reach != Reach::Itself,
        _ => false,
    };
    let has_it = |sources: &Sources| sources.iter().any(is_it);
    let later = reached_from(read);
    let changes = || {
        later.iter().filter_map(|op| match &flow.0[*op] {
            Op::Change { state, given } => Some((op, state, given)),
            _ => None,
        })
    };
    let mut steered: Vec<_> = changes().filter(|change| has_it(change.2)).map(|change| change.1).collect();
    for &op in later.iter().filter(|_| changes().next().is_some()) {
        let is_test = match &flow.0[op] {
            Op::Test { register, .. } => register == into,
            Op::Choose { sources, .. } => has_it(sources),
            _ => op == read,
        };
        // A way that throws ends the program, whatever it has changed.
        let ways: Vec<_> = flow.edges(op).map(|edge| edge.1).filter(|way| can_return[way.index()]).collect();
        if is_test && ways.len() > 1 {
            let ways: Vec<_> = ways.into_iter().map(reached_from).collect();
            let is_sure = |change: &OpId| ways.iter().all(|way| way.contains(change) && !way.contains(&op));
            let is_steered = |change: &OpId| ways.iter().any(|way| way.contains(change)) && !is_sure(change);
            steered.extend(changes().filter(|change| is_steered(change.0)).map(|change| change.1));
        }
    }
    steered.into_iter().fold(Sources::default(), |all, own| all.union(own))
}
