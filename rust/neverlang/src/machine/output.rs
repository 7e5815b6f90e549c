//! Builds the flow and its sites.

use indexmap::IndexSet;
use nlgcheck_model::{Access, CodePoint, Edge, Exit, Flow, Name, Op, OpId, Site, SiteId};
use petgraph::Outgoing;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::{Machine, Path, Subject};

/// What is learnt about an action besides its flows.
#[derive(Default)]
pub struct Notes {
    pub sites: IndexSet<Site, FxBuildHasher>,
    pub words: Vec<Name>,
    pub lists_attributes: bool,
    pub evaluates_unseen: bool,
    /// Whether its flows depend on the constants that other actions use.
    pub needs_constants: bool,
}

impl Machine<'_> {
    pub(super) fn emit(&mut self, path: &mut Path, op: Op) -> OpId {
        let added = self.flow.append(path.tail.0, path.tail.1, op);
        path.tail = (added, Edge::Next);
        added
    }

    /// Puts `op` between `before` and its only successor.
    pub(super) fn insert_after(&mut self, before: OpId, op: Op) {
        let graph = &mut self.flow.0;
        if let Some((edge, (_, after))) =
            graph.first_edge(before, Outgoing).and_then(|edge| Some((edge, graph.edge_endpoints(edge)?)))
        {
            graph.remove_edge(edge);
            let added = self.flow.append(before, Edge::Next, op);
            self.link((added, Edge::Next), after);
        }
    }

    pub(super) fn link(&mut self, (from, edge): (OpId, Edge), to: OpId) {
        self.flow.0.add_edge(from, to, edge);
    }

    pub(super) fn exit(&mut self, (from, edge): (OpId, Edge), exit: Exit) {
        self.flow.append(from, edge, Op::Exit(exit));
    }

    pub(super) fn note_word(&mut self, path: &Path, word: &str) {
        if matches!(self.subject, Subject::Action { .. }) && path.activation == 0 {
            self.notes.words.push(word.into());
        }
    }

    /// The paths suspended in the calls that led to `path`, innermost first, after `path` itself.
    pub(super) fn call_chain<'p>(&'p self, path: &'p Path) -> impl Iterator<Item = &'p Path> {
        std::iter::successors(Some(path), |path| {
            self.activations[path.activation].callers.first().map(|caller| &caller.0)
        })
    }

    /// Whether `path` is in the code that the user wrote in the action, lambdas included.
    pub(super) fn is_in_action(&self, path: &Path) -> bool {
        let method = &self.activations[path.activation].method;
        path.activation == 0
            || method.class.name == self.activations[0].method.class.name && method.method().name.starts_with("lambda$")
    }

    fn code_point(&self, path: &Path) -> CodePoint {
        let activation = &self.activations[path.activation];
        let class = &activation.method.class;
        let (package, simple_name) = class.name.split_at(class.name.rfind('/').map_or(0, |slash| slash + 1));
        let file = match &class.source_file {
            Some(file) => format!("{package}{file}"),
            None => format!("{package}{simple_name}.java"),
        };
        let method = activation.method.method().name.clone();
        CodePoint {
            file: file.into(),
            line: activation.code.lines[path.next].into(),
            method,
            instruction: path.next as u32,
        }
    }

    pub(super) fn site(&mut self, path: &Path, access: Access, position: Option<i32>, name: Option<Name>) -> SiteId {
        let chain: Vec<_> = self.call_chain(path).collect();
        let own = chain.iter().position(|path| self.is_in_action(path)).unwrap_or(0);
        let helper = own.checked_sub(1).map(|called| {
            let method = &self.activations[chain[called].activation].method;
            (written_name(&method.class.name, &method.method().name), self.code_point(path))
        });
        let in_guard = matches!(self.subject, Subject::Action { is_guard: true, .. });
        let site =
            Site { access, position, name, in_guard, timing: path.timing, at: self.code_point(chain[own]), helper };
        SiteId::new(self.notes.sites.insert_full(site).0)
    }
}

/// The name that a call has in Java source.
pub(super) fn written_name(class: &str, method: &Name) -> Name {
    if &**method == "<init>" { class.rsplit(['/', '$']).next().unwrap_or(class).into() } else { method.clone() }
}

/// Drops the operations that only pass control on, and doubled edges and exits.
pub(super) fn simplified(flow: &Flow) -> Flow {
    let graph = &flow.0;
    let only_successor = |op: OpId| {
        let mut edges = flow.edges(op);
        edges.next().filter(|_| edges.next().is_none()).map(|edge| edge.1)
    };
    let mut exits: Vec<OpId> = Vec::new();
    let mut stands_for: Vec<Option<OpId>> = vec![None; graph.node_count()];
    for start in graph.node_indices() {
        let (mut op, mut skipped) = (start, Vec::new());
        let kept = loop {
            if let Some(known) = stands_for[op.index()] {
                break known;
            }
            // Marking it first ends a cycle of such operations.
            stands_for[op.index()] = Some(op);
            skipped.push(op);
            match (&graph[op], only_successor(op)) {
                (Op::Branch, Some(next)) if op != flow.entry() => op = next,
                (exit @ Op::Exit(_), _) => {
                    let same = exits.iter().copied().find(|&other| graph[other] == *exit);
                    exits.extend(same.is_none().then_some(op));
                    break same.unwrap_or(op);
                }
                _ => break op,
            }
        };
        skipped.into_iter().for_each(|op| stands_for[op.index()] = Some(kept));
    }

    let mut simple = Flow::default();
    let mut renumbered = vec![None; graph.node_count()];
    renumbered[flow.entry().index()] = Some(simple.entry());
    let (mut pending, mut linked) =
        (std::collections::VecDeque::from([(flow.entry(), simple.entry())]), FxHashSet::default());
    while let Some((old, new)) = pending.pop_front() {
        for (edge, target) in flow.edges(old) {
            let target = stands_for[target.index()].unwrap_or(target);
            let to = *renumbered[target.index()].get_or_insert_with(|| {
                let added = simple.0.add_node(graph[target].clone());
                pending.push_back((target, added));
                added
            });
            if linked.insert((new, edge, to)) {
                simple.0.add_edge(new, to, edge);
            }
        }
    }
    simple
}
