//! Control-flow graphs in Graphviz's DOT.

use nlgcheck_model::{
    ActionId, CastKind, Edge, Exception, Exit, Flow, Handling, Language, Op, OpId, Operand, Order, ProductionId, Reach,
    RoleId, Scope, Slot, Target, Turn, Whence, short_name,
};

/// The given actions, each as bound to a production.
pub fn actions(language: &Language, role: RoleId, actions: &[(ProductionId, ActionId)]) -> String {
    let mut graph = Graph::new(language, role, false);
    for &(production, action) in actions {
        graph.cluster(production, |graph| {
            let (entry, exit) = (graph.node("entry", "oval"), graph.node("exit", "oval"));
            let rejected = language.actions[action].guard.as_ref().map_or(exit, |_| graph.node("does not run", "oval"));
            graph.action(production, action, entry, exit, rejected);
        });
    }
    graph.finish()
}

/// A whole role: each production's visit, with dashed edges to the nonterminals that it descends to.
pub fn role(language: &Language, role: RoleId) -> String {
    let mut graph = Graph::new(language, role, true);
    let order = language.pass_of(role).map_or(Order::Postorder, |pass| language.passes[pass].order);
    for nonterminal in &language.grammar.nonterminals {
        graph.node(&nonterminal.name, "hexagon");
    }
    for id in language.grammar.production_ids() {
        let production = &language.grammar.productions[id];
        graph.cluster(id, |graph| {
            let (mut at, exit) = (graph.node("entry", "oval"), graph.node("exit", "oval"));
            graph.calls.push((production.head.index(), at));
            let variants = |slot| language.variants(id, role, slot).concat();
            let mut next = Some(at);
            if order == Order::Manual {
                next = graph.contest(id, &variants(Slot::HEAD), at, exit);
            }
            for turn in order.turns(production) {
                let Some(from) = next else { break };
                at = match turn {
                    Turn::Act(slot) if variants(slot).is_empty() => from,
                    Turn::Act(slot) => {
                        let after = graph.node("", "point");
                        graph
                            .contest(id, &variants(slot), from, after)
                            .into_iter()
                            .for_each(|unmatched| graph.edge(unmatched, after, "no variant"));
                        after
                    }
                    Turn::Descend(slot) => {
                        let visit = graph.node(&format!("visit ${}", slot.0), "box");
                        graph.edge(from, visit, "");
                        graph.calls.push((visit, production.nonterminal_at(slot).index()));
                        visit
                    }
                };
                next = Some(at);
            }
            next.into_iter().for_each(|last| graph.edge(last, exit, ""));
        });
    }
    graph.finish()
}

struct Graph<'a> {
    language: &'a Language,
    out: String,
    nodes: usize,
    /// Edges between clusters. In a role's graph, nonterminal `n` is node `n`.
    calls: Vec<(usize, usize)>,
    has_nonterminals: bool,
}

fn quoted(text: &str) -> String {
    format!("\"{}\"", crate::printable(text).replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;"))
}

impl<'a> Graph<'a> {
    fn new(language: &'a Language, role: RoleId, has_nonterminals: bool) -> Self {
        let title = quoted(&format!("{}, role {}", language.name, language.roles[role]));
        let out = format!(
            "digraph nlgcheck {{\nlabel={title}; labelloc=t; fontname=monospace;\nnode [fontname=monospace]; edge [fontname=monospace];\n"
        );
        Self { language, out, nodes: 0, calls: Vec::new(), has_nonterminals }
    }

    fn finish(mut self) -> String {
        self.out.extend(self.calls.iter().map(|(from, to)| format!("n{from} -> n{to} [style=dashed];\n")));
        self.out + "}\n"
    }

    fn cluster(&mut self, production: ProductionId, fill: impl FnOnce(&mut Self)) {
        self.out += &format!(
            "subgraph cluster_{} {{\nlabel={};\n",
            self.nodes,
            quoted(&self.language.grammar.describe(production))
        );
        fill(self);
        self.out += "}\n";
    }

    fn node(&mut self, label: &str, shape: &str) -> usize {
        self.out += &format!("n{} [label={}, shape={shape}];\n", self.nodes, quoted(label));
        self.nodes += 1;
        self.nodes - 1
    }

    fn edge(&mut self, from: usize, to: usize, label: &str) {
        let attributes = if label.is_empty() { String::new() } else { format!(" [label={}]", quoted(label)) };
        self.out += &format!("n{from} -> n{to}{attributes};\n");
    }

    /// Returns the node that is reached if no variant runs, if that can happen.
    fn contest(&mut self, production: ProductionId, variants: &[ActionId], from: usize, done: usize) -> Option<usize> {
        let mut unmatched = from;
        for &action in variants {
            let entry = unmatched;
            if self.language.actions[action].guard.is_some() {
                unmatched = self.node("", "point");
            }
            self.action(production, action, entry, done, unmatched);
        }
        variants.iter().all(|&action| self.language.actions[action].guard.is_some()).then_some(unmatched)
    }

    fn action(&mut self, production: ProductionId, action: ActionId, mut entry: usize, done: usize, rejected: usize) {
        let action = &self.language.actions[action];
        if let Some(guard) = &action.guard {
            let holds = self.node("guard holds", "oval");
            self.flow(production, guard, entry, holds, rejected);
            entry = holds;
        }
        self.flow(production, &action.body, entry, done, rejected);
    }

    fn flow(&mut self, production: ProductionId, flow: &Flow, entry: usize, returned: usize, rejected: usize) {
        // Java that no handler covers only clutters the picture.
        let passes_to = |op: OpId| {
            flow.edges(op)
                .next()
                .filter(|_| {
                    matches!(flow.0[op], Op::Call | Op::Change { .. } | Op::Rewind { .. })
                        && flow.edges(op).count() == 1
                })
                .map(|edge| edge.1)
        };
        let mut draw = |op: OpId| match &flow.0[op] {
            _ if op == flow.entry() => Some(entry),
            Op::Exit(Exit::Return) => Some(returned),
            Op::Exit(Exit::Reject) => Some(rejected),
            _ if passes_to(op).is_some() => None,
            other => Some(self.node(
                &label(other),
                if matches!(other, Op::Branch | Op::Choose { .. } | Op::Ask(_) | Op::Test { .. }) {
                    "diamond"
                } else {
                    "box"
                },
            )),
        };
        let drawn: Vec<_> = flow.0.node_indices().map(&mut draw).collect();
        for (op, from) in flow.0.node_indices().filter_map(|op| Some((op, drawn[op.index()]?))) {
            if let (Op::Eval { slot, .. }, true) = (&flow.0[op], self.has_nonterminals)
                && !slot.is_guest()
            {
                self.calls.push((from, self.language.grammar.productions[production].nonterminal_at(*slot).index()));
            }
            for (edge, to) in flow.edges(op) {
                let to = std::iter::successors(Some(to), |&to| passes_to(to))
                    .take(drawn.len())
                    .find_map(|to| drawn[to.index()]);
                to.into_iter().for_each(|to| self.edge(from, to, edge_label(edge)));
            }
        }
    }
}

fn edge_label(edge: Edge) -> &'static str {
    match edge {
        Edge::Next => "",
        Edge::Assume(true) => "yes",
        Edge::Assume(false) => "no",
        Edge::Thrown(Exception::MissingAttribute) => "undefined",
        Edge::Thrown(Exception::BadCast) => "bad cast",
        Edge::Thrown(Exception::Other | Exception::Class(_)) => "throws",
    }
}

/// `$0` is the production's head, and `g0` a node from elsewhere.
fn node_name(slot: Slot) -> String {
    slot.guest_register().map_or_else(|| format!("${}", slot.0), |register| format!("g{register}"))
}

/// An operation in words. `r0` is a value that was read.
pub fn label(op: &Op) -> String {
    let operand = |operand: &Operand| match operand {
        Operand::Value(value) => value.to_string(),
        Operand::Register(register) => format!("r{}", register.index),
    };
    let node = op.slot().map(node_name).unwrap_or_default();
    match op {
        Op::Branch | Op::Choose { .. } => "branch".into(),
        Op::Ask(formula) => formula.written.to_string(),
        Op::Read { target, into, .. } => {
            let node = match target {
                Target::Node(_, Reach::Itself | Reach::Own) => node,
                Target::Node(_, Reach::Child(child)) => format!("{node}.ntchild({child})"),
                Target::Node(_, Reach::Elements) => format!("(each of {node})"),
                Target::Unknown => "(unknown node)".into(),
            };
            format!("r{} = read {node}.{}", into.index, into.attribute)
        }
        Op::Write { attribute, value: value @ Operand::Register(_), .. } => {
            format!("copy {node}.{attribute} = {}", operand(value))
        }
        Op::Write { attribute, value, .. } => format!("write {node}.{attribute} = {}", operand(value)),
        Op::Cast { value, kind: CastKind::NotNull(_), .. } => format!("require {} != null", operand(value)),
        Op::Cast { value, to, .. } => format!("cast {} to {}", operand(value), short_name(to)),
        Op::Test { register, test, .. } => format!("r{} {test}", register.index),
        Op::Eval { .. } => format!("eval {node}"),
        Op::Endemic { name, .. } => format!("read $${name}"),
        Op::Store { .. } => "store these nodes".into(),
        Op::Fetch { from: Whence::Stored { .. }, into, .. } => format!("g{into} = a stored production"),
        Op::Fetch { from: Whence::Below(..), into, .. } => format!("g{into} = a node below {node}"),
        Op::Fetch { from: Whence::Above(..), into, .. } => format!("g{into} = a node above {node}"),
        Op::Call | Op::Change { .. } | Op::Rewind { .. } => "Java".into(),
        Op::Handler(Handling::Recovers) => "recover".into(),
        Op::Handler(Handling::PassesOn) => "pass the exception on".into(),
        Op::Handler(Handling::Hides) => "hide the exception".into(),
        Op::Expose { scope, attribute, .. } => {
            let place = match scope {
                Scope::Subtree(_) => format!("under {node}"),
                Scope::Root => "on the root".into(),
                Scope::WholeTree => "anywhere".into(),
            };
            format!("unseen code may write {} {place}", attribute.as_deref().unwrap_or("anything"))
        }
        Op::Unanalysed { reason, .. } => format!("unanalysed: {reason}"),
        Op::StrayPosition { meant, .. } => format!("stray position, taken as ${meant}"),
        Op::BadPosition { .. } => "bad position".into(),
        Op::Exit(Exit::Return) => "return".into(),
        Op::Exit(Exit::Reject) => "reject".into(),
        Op::Exit(Exit::Throw(_)) => "abort".into(),
    }
}
