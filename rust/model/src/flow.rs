use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::{Dfs, EdgeFiltered, EdgeRef, Walker};

use crate::{Exception, Exceptions, Exit, Handling, Op};

pub type OpId = NodeIndex;

/// The control flow of a guard or of an action's body. It starts at [`Flow::entry`].
#[derive(Clone, Debug)]
pub struct Flow(pub DiGraph<Op, Edge>);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Edge {
    Next,
    Assume(bool),
    /// To a handler. Without such an edge, the exception leaves the action at once.
    Thrown(Exception),
}

impl Default for Flow {
    /// A flow that holds only its entry.
    fn default() -> Self {
        let mut graph = DiGraph::new();
        graph.add_node(Op::Branch);
        Self(graph)
    }
}

impl Flow {
    pub fn entry(&self) -> OpId {
        OpId::new(0)
    }

    pub fn ops(&self) -> impl Iterator<Item = &Op> {
        self.0.node_weights()
    }

    /// Adds `op` as a successor of `from`.
    pub fn append(&mut self, from: OpId, edge: Edge, op: Op) -> OpId {
        let added = self.0.add_node(op);
        self.0.add_edge(from, added, edge);
        added
    }

    pub fn edges(&self, from: OpId) -> impl Iterator<Item = (Edge, OpId)> {
        self.0.edges(from).map(|edge| (*edge.weight(), edge.target()))
    }

    pub fn successors(&self, from: OpId, kind: Edge) -> impl Iterator<Item = OpId> {
        self.edges(from).filter(move |edge| edge.0 == kind).map(|edge| edge.1)
    }

    /// The operations that can follow `from` if nothing is thrown, `from` first.
    pub fn normally_reachable(&self, from: OpId) -> Vec<OpId> {
        let normal = EdgeFiltered::from_fn(&self.0, |edge| matches!(edge.weight(), Edge::Next | Edge::Assume(_)));
        Dfs::new(&normal, from).iter(&normal).collect()
    }

    /// The exceptions from `op` after which the program goes on, given those that actions further up catch.
    pub fn caught_at(&self, op: OpId, above: Exceptions) -> Exceptions {
        let mut caught = above;
        for (edge, handler) in self.edges(op) {
            let Edge::Thrown(exception) = edge else { continue };
            match self.0[handler] {
                Op::Handler(Handling::PassesOn) => {}
                Op::Handler(Handling::Hides) => caught.remove(exception),
                _ if exception.is_fault() || self.matters(handler, above) => caught.insert(exception),
                _ => {}
            }
        }
        caught
    }

    /// A handler that only wraps and throws, with no one above to catch that, ends the program like the exception itself.
    fn matters(&self, handler: OpId, above: Exceptions) -> bool {
        Dfs::new(&self.0, handler).iter(&self.0).any(|op| match &self.0[op] {
            Op::Exit(Exit::Throw(exception)) => above.contains(*exception),
            Op::Exit(_) => true,
            Op::Endemic { is_declared, .. } => !is_declared,
            other => other.site().is_some(),
        })
    }
}
