//! The paper's control-flow graph of one role, built from our model.

use nlgcheck_model::{
    ActionId, Edge, Exit, Flow, Language, Name, NonterminalId, Op, Operand, Order, Pass, ProductionId, Reach, SiteId,
    Slot, Target, Test, Turn,
};
use rustc_hash::FxHashSet;

pub type Access = (ActionId, SiteId);

/// A node of a production, or a register, which stands for the paper's `CopyAttr` and for the type in its `ReadAttr`.
pub type Holder = u16;
pub const FIRST_REGISTER: Holder = 1_000;

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Node {
    Nop,
    Write(Holder, Name, Name),
    /// From, then to. It reports at the access, unless the action catches a missing attribute.
    Copy((Holder, Name), (Holder, Name), Option<Access>),
    Cast((Holder, Name), Name, Access),
    /// The path goes on only if the value's type passes, or fails, a type guard.
    TypeGuard((Holder, Name), Name, bool),
    Eval(Holder, NonterminalId),
    ForgetRegisters,
    PropagateAttrs,
    Leave,
}

#[derive(Default)]
pub struct Graph {
    pub nodes: Vec<Node>,
    pub successors: Vec<Vec<usize>>,
    /// By nonterminal: the first node of each production.
    pub entries: Vec<Vec<usize>>,
}

impl Graph {
    pub fn new(language: &Language, pass: &Pass, deduplicates: bool) -> Self {
        let mut graph = Self { entries: vec![Vec::new(); language.grammar.nonterminals.len()], ..Self::default() };
        let mut shapes = FxHashSet::default();
        for id in language.grammar.production_ids() {
            let (first, head) = (graph.nodes.len(), language.grammar.productions[id].head);
            graph.add_production(language, pass, id);
            if deduplicates && !shapes.insert((head, graph.shape_from(first))) {
                graph.nodes.truncate(first);
                graph.successors.truncate(first);
            } else {
                graph.entries[head.index()].push(first);
            }
        }
        graph
    }

    /// Isomorphism is taken to be equality up to numbering and to the accesses reported at.
    fn shape_from(&self, first: usize) -> Vec<(Node, Vec<usize>)> {
        let anonymous = |node: &Node| match node.clone() {
            Node::Copy(from, to, access) => Node::Copy(from, to, access.map(|_| Access::default())),
            Node::Cast(register, class, _) => Node::Cast(register, class, Access::default()),
            other => other,
        };
        (first..self.nodes.len())
            .map(|node| (anonymous(&self.nodes[node]), self.successors[node].iter().map(|next| next - first).collect()))
            .collect()
    }

    fn add(&mut self, from: &[usize], node: Node) -> usize {
        from.iter().for_each(|&from| self.successors[from].push(self.nodes.len()));
        self.nodes.push(node);
        self.successors.push(Vec::new());
        self.nodes.len() - 1
    }

    fn add_production(&mut self, language: &Language, pass: &Pass, id: ProductionId) {
        let production = &language.grammar.productions[id];
        let is_manual = pass.order == Order::Manual
            && pass.roles.iter().any(|&role| !language.variants(id, role, Slot::HEAD).is_empty());
        let mut last = self.add(&[], Node::Nop);
        for turn in if is_manual { vec![Turn::Act(Slot::HEAD)] } else { pass.order.turns(production) } {
            match turn {
                Turn::Descend(slot) => last = self.add(&[last], Node::Eval(slot.0, production.nonterminal_at(slot))),
                Turn::Act(slot) => {
                    // Variants are alternatives, and one of them is taken to match.
                    for variants in pass
                        .roles
                        .iter()
                        .map(|&role| language.variants(id, role, slot).concat())
                        .filter(|variants| !variants.is_empty())
                    {
                        let mut ends = Vec::new();
                        for action in variants {
                            ends.extend(
                                language.actions[action]
                                    .flows()
                                    .fold(vec![last], |from, flow| self.add_flow(language, id, action, flow, &from)),
                            );
                        }
                        last = self.add(&ends, Node::ForgetRegisters);
                    }
                }
            }
        }
        if production.children.len() == 1 {
            last = self.add(&[last], Node::PropagateAttrs);
        }
        self.add(&[last], Node::Leave);
    }

    /// Returns the nodes at which the flow returns. Throws end a path, and handlers are never entered.
    fn add_flow(
        &mut self,
        language: &Language,
        production: ProductionId,
        action: ActionId,
        flow: &Flow,
        from: &[usize],
    ) -> Vec<usize> {
        let register = |register: &nlgcheck_model::Register| {
            (FIRST_REGISTER + Holder::from(register.index), register.attribute.clone())
        };
        let first = self.nodes.len();
        for op in flow.0.node_indices() {
            let node = match &flow.0[op] {
                // The paper has no nodes from outside the production.
                other if other.slot().is_some_and(nlgcheck_model::Slot::is_guest) => Node::Nop,
                Op::Read { target: Target::Node(slot, Reach::Itself), into, site } => {
                    let is_caught =
                        flow.caught_at(op, Default::default()).contains(nlgcheck_model::Exception::MissingAttribute);
                    Node::Copy(
                        (slot.0, into.attribute.clone()),
                        register(into),
                        (!is_caught).then_some((action, *site)),
                    )
                }
                Op::Write { slot, attribute, value: Operand::Value(value), .. } => {
                    Node::Write(slot.0, attribute.clone(), value.class().unwrap_or("null").into())
                }
                Op::Write { slot, attribute, value: Operand::Register(source), .. } => {
                    Node::Copy(register(source), (slot.0, attribute.clone()), None)
                }
                Op::Cast { value: Operand::Register(source), to, kind: nlgcheck_model::CastKind::Checked, site } => {
                    Node::Cast(register(source), to.clone(), (action, *site))
                }
                Op::Eval { slot, .. } => {
                    Node::Eval(slot.0, language.grammar.productions[production].nonterminal_at(*slot))
                }
                _ => Node::Nop,
            };
            self.add(if op == flow.entry() { from } else { &[] }, node);
        }
        for op in flow.0.node_indices() {
            for (edge, to) in flow.edges(op).filter(|edge| !matches!(edge.0, Edge::Thrown(_))) {
                let mut source = first + op.index();
                if let (Op::Test { register: tested, test: Test::InstanceOf(class), site, .. }, Edge::Assume(holds)) =
                    (&flow.0[op], edge)
                    && language.actions[action].sites[*site].in_guard
                {
                    source = self.add(&[source], Node::TypeGuard(register(tested), class.clone(), holds));
                }
                self.successors[source].push(first + to.index());
            }
        }
        flow.0.node_indices().filter(|&op| flow.0[op] == Op::Exit(Exit::Return)).map(|op| first + op.index()).collect()
    }
}
