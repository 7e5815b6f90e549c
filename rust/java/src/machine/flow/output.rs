//! The flow that a run builds, and what it notes beside it.

use indexmap::IndexSet;
use nlgcheck_jvm::ResolvedMethod;
use nlgcheck_model::{Edge, Exit, Flow, Name, Op, OpId, Site, SiteId, Sources};
use petgraph::Outgoing;
use rustc_hash::FxBuildHasher;

use crate::machine::Path;
use crate::machine::paths::path::Tail;
use crate::{Answers, Facts, Value};

/// What is learnt about an action besides its flows. Its guard and its body share these.
#[derive(Default)]
pub struct Notes {
    pub in_guard: bool,
    /// Whether to inline only what must be, after a run that had too many paths.
    pub inlines_least: bool,
    pub too_costly: Vec<ResolvedMethod>,
    /// The classes whose static initializers are being run, each waiting for the next. The last one's run is this.
    pub initializing: Vec<Name>,
    /// What that initializer has given to its fields so far.
    pub statics: Vec<(Name, Value)>,
    /// The fields that it has filled with something that we do not keep.
    pub filled: Sources,
    pub has_met_cycle: bool,
    pub sites: IndexSet<Site, FxBuildHasher>,
    pub generic_reads: Vec<SiteId>,
    /// The classes that [`nlgcheck_model::Exception::Class`] numbers in these flows.
    pub exceptions: IndexSet<Name, FxBuildHasher>,
    /// The classes that the handlers around an `eval` name. `None` catches everything.
    pub handlers: Vec<Option<Name>>,
    pub facts: Facts,
    pub answers: Answers,
}

pub struct Output<'a> {
    pub flow: Flow,
    pub notes: &'a mut Notes,
    /// Until there is a second path, none can meet another.
    pub has_forked: bool,
}

impl Output<'_> {
    pub fn emit(&mut self, path: &mut Path, op: Op) -> OpId {
        let added = self.flow.append(path.tail.0, path.tail.1, op);
        path.tail = (added, Edge::Next);
        added
    }

    /// Puts `op` before all else.
    pub fn prepend(&mut self, op: Op) {
        let (entry, graph) = (self.flow.entry(), &mut self.flow.0);
        if let Some((edge, (_, after))) =
            graph.first_edge(entry, Outgoing).and_then(|edge| Some((edge, graph.edge_endpoints(edge)?)))
        {
            graph.remove_edge(edge);
            let added = self.flow.append(entry, Edge::Next, op);
            self.link((added, Edge::Next), after);
        }
    }

    pub fn link(&mut self, (from, edge): Tail, to: OpId) {
        self.flow.0.add_edge(from, to, edge);
    }

    pub fn exit(&mut self, (from, edge): Tail, exit: Exit) {
        self.flow.append(from, edge, Op::Exit(exit));
    }

    /// An operation that several paths can be linked to.
    pub fn junction(&mut self) -> OpId {
        self.flow.0.add_node(Op::Branch)
    }
}
