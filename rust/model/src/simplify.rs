//! Drops what makes no difference from a flow: operations that only pass control on, and doubles of edges and of operations.

use std::collections::VecDeque;

use petgraph::Direction::Incoming;
use petgraph::visit::{DfsPostOrder, EdgeRef, Walker};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use crate::{CastKind, Edge, Exception, Exit, Flow, Handling, Name, Op, OpId, Operand, Register, Test};

/// A larger flow is also searched for copies of its loops, as a recursive helper leaves them.
const SMALL_FLOW: usize = 128;
/// Copies that agree for this many operations, and may differ after that, are left as they are.
const MAX_ROUNDS: usize = 100;
/// A handler with more operations counts as doing something.
const MAX_IDLE_OPS: usize = 8;

pub fn simplified(flow: &Flow) -> Flow {
    // Most actions are a straight line of accesses.
    let is_plain = |op: OpId| {
        let is_kept = !matches!(flow.0[op], Op::Branch | Op::Choose { .. } | Op::Call) || op == flow.entry();
        is_kept && flow.edges(op).all(|(edge, to)| edge == Edge::Next && to.index() == op.index() + 1)
    };
    if flow.0.edge_count() + 1 == flow.0.node_count() && flow.0.node_indices().all(is_plain) {
        return flow.clone();
    }
    let mut simple = rebuilt(flow, &replacements(flow));
    if simple.0.node_count() > SMALL_FLOW {
        simple = rebuilt(&simple, &replacements(&simple));
        if let Some(originals) = originals(&simple) {
            simple = rebuilt(&simple, &originals);
            simple = rebuilt(&simple, &replacements(&simple));
        }
    }
    // A copy has no spare room. Shrinking would leave that to the allocator.
    simple.clone()
}

fn rebuilt(flow: &Flow, stands_for: &[OpId]) -> Flow {
    let mut simple = Flow::default();
    simple.0.reserve_nodes(flow.0.node_count());
    simple.0.reserve_edges(flow.0.edge_count());
    let mut renumbered = vec![None; flow.0.node_count()];
    let mut pending = VecDeque::from([(flow.entry(), simple.entry())]);
    while let Some((old, new)) = pending.pop_front() {
        let mut linked = Edges::new();
        for (edge, target) in flow.edges(old).filter(|edge| !is_idle(flow, old, edge.0)) {
            let target = resolve(stands_for, target);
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
    simple
}

/// Whether the handlers behind `edge` only let the exception go on, as most `finally` blocks do.
fn is_idle(flow: &Flow, op: OpId, edge: Edge) -> bool {
    let Edge::Thrown(exception) = edge else { return false };
    let mut pending: SmallVec<[OpId; 4]> = flow.successors(op, edge).collect();
    for _ in 0..MAX_IDLE_OPS {
        let Some(next) = pending.pop() else { return true };
        match flow.0[next] {
            Op::Exit(Exit::Throw(thrown)) if thrown == exception => {}
            Op::Call if exception == Exception::Other => pending.extend(flow.edges(next).map(|own| own.1)),
            Op::Branch | Op::Change { .. } | Op::Handler(Handling::PassesOn) if flow.edges(next).next().is_some() => {
                pending.extend(flow.edges(next).map(|own| own.1))
            }
            _ => return false,
        }
    }
    false
}

/// For each operation, the first from which all runs look the same. The groups are split until none can be.
fn originals(flow: &Flow) -> Option<Vec<OpId>> {
    let mut first_by_op = FxHashMap::default();
    let first_like = |op| if op == flow.entry() { op } else { *first_by_op.entry(&flow.0[op]).or_insert(op) };
    let mut originals: Vec<_> = flow.0.node_indices().map(first_like).collect();
    for _ in 0..MAX_ROUNDS {
        let mut first_by_edges = FxHashMap::default();
        let first_like = |op: OpId| {
            let mut edges: Edges = flow.edges(op).map(|(edge, to)| (edge, originals[to.index()])).collect();
            edges.sort_unstable();
            edges.dedup();
            *first_by_edges.entry((originals[op.index()], edges)).or_insert(op)
        };
        let split: Vec<_> = flow.0.node_indices().map(first_like).collect();
        if split == originals {
            return Some(split);
        }
        originals = split;
    }
    None
}

fn resolve(stands_for: &[OpId], mut op: OpId) -> OpId {
    while stands_for[op.index()] != op {
        op = stands_for[op.index()];
    }
    op
}

type Edges = SmallVec<[(Edge, OpId); 4]>;

/// Successors come first, so a condition whose ways have all turned out to be one goes as well.
fn replacements(flow: &Flow) -> Vec<OpId> {
    let graph = &flow.0;
    let mut stands_for: Vec<_> = graph.node_indices().collect();
    let mut by_edges = FxHashMap::<Edges, SmallVec<[OpId; 2]>>::default();
    by_edges.reserve(graph.node_count());
    for op in DfsPostOrder::new(graph, flow.entry()).iter(graph).filter(|&op| op != flow.entry()) {
        stands_for[op.index()] =
            successor_in_place_of(flow, op, &stands_for).filter(|&own| own != op).unwrap_or_else(|| {
                let alike = by_edges
                    .entry(flow.edges(op).map(|(edge, to)| (edge, resolve(&stands_for, to))).collect())
                    .or_default();
                alike.iter().copied().find(|&other| graph[other] == graph[op]).unwrap_or_else(|| {
                    alike.push(op);
                    op
                })
            });
    }
    stands_for
}

/// The operation to go to at once, if `op` makes no difference.
fn successor_in_place_of(flow: &Flow, op: OpId, stands_for: &[OpId]) -> Option<OpId> {
    let successors = |op| flow.edges(op).map(|edge| resolve(stands_for, edge.1));
    let is_bare_call =
        |op| flow.0[op] == Op::Call && flow.edges(op).all(|edge| edge.0 == Edge::Next) && flow.edges(op).count() == 1;
    let past_call = |op| if is_bare_call(op) { successors(op).next() } else { Some(op) };
    // Ways that differ only in a call which may throw count as the one with that call.
    let only_way = || {
        let ways = || successors(op).filter(|&next| next != op);
        let way = ways().find(|&next| is_bare_call(next)).or_else(|| ways().next())?;
        ways().all(|other| past_call(other) == past_call(way)).then_some(way)
    };
    let has_both_ways = || [true, false].iter().all(|&holds| flow.successors(op, Edge::Assume(holds)).next().is_some());
    match &flow.0[op] {
        Op::Branch | Op::Choose { .. } => only_way(),
        Op::Ask(_) | Op::Test { explicit: false, .. } if has_both_ways() => only_way(),
        Op::Cast { value: Operand::Register(register), to, kind: CastKind::Checked, .. }
            if is_tested_before(flow, op, register, to) =>
        {
            let mut next = flow.successors(op, Edge::Next).map(|next| resolve(stands_for, next));
            next.next().filter(|_| next.next().is_none())
        }
        // Of two calls in a row that no handler covers, the second says nothing new.
        Op::Call if is_bare_call(op) => successors(op).next().filter(|&next| is_bare_call(next)),
        _ => None,
    }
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{SiteId, Slot};

    fn eval(site: usize) -> Op {
        Op::Eval { slot: Slot::ONLY_CHILD, site: SiteId::new(site) }
    }

    fn count(flow: &Flow, op: &Op) -> usize {
        simplified(flow).ops().filter(|own| *own == op).count()
    }

    #[test]
    fn a_handler_stays_only_if_it_does_something() {
        let rethrow = Op::Exit(Exit::Throw(Exception::Other));
        for (in_handler, stays) in [(Op::Call, 0), (eval(1), 1)] {
            let mut flow = Flow::default();
            let tried = flow.append(flow.entry(), Edge::Next, eval(0));
            let handler = flow.append(tried, Edge::Thrown(Exception::Other), in_handler);
            flow.append(handler, Edge::Next, rethrow.clone());
            assert_eq!(count(&flow, &rethrow), stays);
        }
    }

    #[test]
    fn only_true_copies_of_a_loop_are_joined() {
        let mut flow = Flow::default();
        for copy in 0..SMALL_FLOW {
            let first = flow.append(flow.entry(), Edge::Next, eval(0));
            let second = flow.append(first, Edge::Next, eval(1 + copy % 2));
            flow.0.add_edge(second, first, Edge::Next);
        }
        assert_eq!([0, 1, 2].map(|site| count(&flow, &eval(site))), [2, 1, 1]);
    }
}
