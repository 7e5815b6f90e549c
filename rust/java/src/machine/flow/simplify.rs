//! Drops what makes no difference from a flow: operations that only pass control on, and doubled edges and exits.

use std::collections::VecDeque;

use nlgcheck_model::{CastKind, Edge, Flow, Name, Op, OpId, Operand, Register, Test};
use petgraph::Direction::Incoming;
use petgraph::visit::{DfsPostOrder, EdgeRef, Walker};
use rustc_hash::FxHashSet;
use smallvec::SmallVec;

pub fn simplified(flow: &Flow) -> Flow {
    let stands_for = replacements(flow);
    let mut simple = Flow::default();
    let mut renumbered = vec![None; flow.0.node_count()];
    let mut pending = VecDeque::from([(flow.entry(), simple.entry())]);
    while let Some((old, new)) = pending.pop_front() {
        let mut linked = SmallVec::<[(Edge, OpId); 4]>::new();
        for (edge, target) in flow.edges(old) {
            let target = resolve(&stands_for, target);
            let to = *renumbered[target.index()].get_or_insert_with(|| {
                let added = simple.0.add_node(flow.0[target].clone());
                pending.push_back((target, added));
                added
            });
            if !linked.contains(&(edge, to)) {
                linked.push((edge, to));
                simple.0.add_edge(new, to, edge);
            }
        }
    }
    // A copy has no spare room. Shrinking would leave that to the allocator.
    simple.clone()
}

fn resolve(stands_for: &[OpId], mut op: OpId) -> OpId {
    while stands_for[op.index()] != op {
        op = stands_for[op.index()];
    }
    op
}

/// Successors come first, so a condition whose ways have all turned out to be one goes as well.
fn replacements(flow: &Flow) -> Vec<OpId> {
    let graph = &flow.0;
    let mut stands_for: Vec<_> = graph.node_indices().collect();
    let mut exits: Vec<OpId> = Vec::new();
    for op in DfsPostOrder::new(graph, flow.entry()).iter(graph).filter(|&op| op != flow.entry()) {
        let only_successor = || {
            let mut successors = flow.edges(op).map(|edge| resolve(&stands_for, edge.1));
            successors.next().filter(|&first| first != op && successors.all(|other| other == first))
        };
        let has_both_ways =
            || [true, false].iter().all(|&holds| flow.successors(op, Edge::Assume(holds)).next().is_some());
        let replacement = match &graph[op] {
            Op::Branch | Op::Choose { .. } => only_successor(),
            Op::Cast { value: Operand::Register(register), to, kind: CastKind::Checked, .. }
                if is_tested_before(flow, op, register, to) =>
            {
                let mut next = flow.successors(op, Edge::Next).map(|next| resolve(&stands_for, next));
                next.next().filter(|&first| first != op && next.next().is_none())
            }
            Op::Ask(_) | Op::Test { explicit: false, .. } => only_successor().filter(|_| has_both_ways()),
            // Of two calls in a row that no handler covers, the second says nothing new.
            Op::Call => only_successor()
                .filter(|&next| graph[next] == Op::Call && [op, next].iter().all(|&own| flow.edges(own).count() == 1)),
            exit @ Op::Exit(_) => {
                let same = exits.iter().copied().find(|&other| graph[other] == *exit);
                exits.extend(same.is_none().then_some(op));
                same
            }
            _ => None,
        };
        stands_for[op.index()] = replacement.unwrap_or(op);
    }
    stands_for
}

/// Whether each way to `cast` has found the register to be an instance of `class`.
fn is_tested_before(flow: &Flow, cast: OpId, register: &Register, class: &Name) -> bool {
    let is_that_test = |op: &Op| matches!(op, Op::Test { register: own, test: Test::InstanceOf(tested), .. } if own == register && tested == class);
    let (mut pending, mut seen) = (vec![cast], FxHashSet::default());
    while let Some(op) = pending.pop() {
        if op == flow.entry() || flow.0[op].defines() & 1 << register.index != 0 {
            return false;
        }
        let untested = flow
            .0
            .edges_directed(op, Incoming)
            .filter(|edge| *edge.weight() != Edge::Assume(true) || !is_that_test(&flow.0[edge.source()]));
        pending.extend(untested.map(|edge| edge.source()).filter(|&source| seen.insert(source)));
    }
    true
}
