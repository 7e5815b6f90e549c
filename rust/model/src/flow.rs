use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::{Dfs, EdgeFiltered, EdgeRef, Walker};

use crate::{Name, SiteId, Test, Value};

pub type OpId = NodeIndex;

/// The control flow of a guard or of an action's body. It starts at [`Flow::entry`].
#[derive(Clone, Debug)]
pub struct Flow(pub DiGraph<Op, Edge>);

/// A nonterminal of a production: 0 is the head.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Slot(pub u16);

/// Which nodes a read looks at, starting from a slot.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Reach {
    Itself,
    Child(u16),
    /// Every element of the list there.
    Elements,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Target {
    Node(Slot, Reach),
    /// A node that we could not identify.
    Unknown,
}

/// Holds a value read from `attribute`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Register {
    pub index: u8,
    pub attribute: Name,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Operand {
    Value(Value),
    /// Writing a register is a copy.
    Register(Register),
}

/// The nodes that unseen code can get at.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Scope {
    Subtree(Slot),
    WholeTree,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Op {
    /// Does nothing. With several successors, it is a condition that can go either way.
    Branch,
    /// Reads the attribute that `into` names.
    Read {
        target: Target,
        into: Register,
        site: SiteId,
    },
    Write {
        slot: Slot,
        attribute: Name,
        value: Operand,
        site: SiteId,
    },
    /// `site` is the read that the value came from.
    Cast {
        value: Operand,
        to: Name,
        site: SiteId,
    },
    /// Leaves by an [`Edge::Assume`]. `explicit` marks an `instanceof` that the user wrote.
    Test {
        register: Register,
        test: Test,
        explicit: bool,
        site: SiteId,
    },
    Eval {
        slot: Slot,
        site: SiteId,
    },
    Endemic {
        name: Name,
        site: SiteId,
    },
    /// Java that leaves the tree alone, but may throw.
    Call,
    /// Unseen code may write `attribute`, or with `None` any attribute.
    Expose {
        scope: Scope,
        attribute: Option<Name>,
        site: SiteId,
    },
    Unanalysed {
        reason: Name,
        site: SiteId,
    },
    /// Names a nonterminal that the production does not have. Nothing follows it.
    BadPosition {
        site: SiteId,
    },
    Exit(Exit),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Exit {
    /// The body is done, or the guard holds.
    Return,
    /// The guard does not hold.
    Reject,
    Throw(Exception),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Exception {
    MissingAttribute,
    BadCast,
    Other,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Edge {
    Next,
    Assume(bool),
    /// To a handler. Without such an edge, the exception leaves the action at once.
    Thrown(Exception),
}

impl Slot {
    pub const HEAD: Self = Self(0);

    pub fn child(index: usize) -> Self {
        Self(index as u16 + 1)
    }

    pub fn child_index(self) -> Option<usize> {
        usize::from(self.0).checked_sub(1)
    }
}

impl Exception {
    pub const ALL: [Self; 3] = [Self::MissingAttribute, Self::BadCast, Self::Other];
}

impl Register {
    /// How many registers an action may use.
    pub const COUNT: u8 = 64;
}

impl Op {
    pub fn site(&self) -> Option<SiteId> {
        match self {
            Self::Read { site, .. }
            | Self::Write { site, .. }
            | Self::Cast { site, .. }
            | Self::Test { site, .. }
            | Self::Eval { site, .. }
            | Self::Endemic { site, .. }
            | Self::Expose { site, .. }
            | Self::Unanalysed { site, .. }
            | Self::BadPosition { site } => Some(*site),
            Self::Branch | Self::Call | Self::Exit(_) => None,
        }
    }

    /// The register whose value this operation uses.
    pub fn uses(&self) -> Option<&Register> {
        match self {
            Self::Write { value: Operand::Register(register), .. }
            | Self::Cast { value: Operand::Register(register), .. }
            | Self::Test { register, .. } => Some(register),
            _ => None,
        }
    }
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

    /// Whether the action deals with `exception` from `op`. A handler that passes it on, like `finally`, does not.
    pub fn catches(&self, op: OpId, exception: Exception) -> bool {
        let is_rethrow = |op: OpId| self.0[op] == Op::Exit(Exit::Throw(exception));
        self.successors(op, Edge::Thrown(exception)).any(|handler| match exception {
            Exception::Other => !is_rethrow(handler),
            _ => !self.normally_reachable(handler).into_iter().any(is_rethrow),
        })
    }
}
