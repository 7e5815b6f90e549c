//! A flow in the form that the solver runs: numbered in reverse postorder, with names and types resolved to masks.

use nlgcheck_model::{
    Edge, Exception, Exit, Flow, Language, Op, OpId, Operand, Reach, Register, Scope, SiteId, Slot, Target, Verdict,
};
use petgraph::Direction::Incoming;
use petgraph::visit::{DfsPostOrder, Walker};
use smallvec::SmallVec;

use super::atoms::{CastMasks, Mask, TestMasks};
use super::attributes::{AttributeId, Attributes};

/// Where a cell of a frame is: on a node of the production, or in a register.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Holder {
    Node(Slot),
    Register(u8),
}

pub type Location = (Holder, AttributeId);

pub struct Routine {
    pub steps: Vec<Step>,
}

pub struct Step {
    pub op: OpId,
    pub site: SiteId,
    pub kind: Kind,
    pub edges: SmallVec<[(Edge, u32); 2]>,
    /// By [`Exception`].
    pub catches: [bool; 3],
    /// The registers needed from here on, as a bit set.
    pub live: u64,
    pub is_join: bool,
    pub is_loop_head: bool,
}

pub enum Kind {
    Read(Read),
    Write {
        slot: Slot,
        attribute: AttributeId,
        value: Source,
    },
    /// `read_from` is the node that the value was read from just before.
    Cast {
        register: Location,
        masks: Box<CastMasks>,
        read_from: Option<Slot>,
    },
    /// A cast of an endemic instance that may fail.
    DoubtfulCast(Verdict),
    Test {
        register: Location,
        masks: Box<TestMasks>,
    },
    Eval(Slot),
    MissingEndemic,
    Expose(Slot, Option<AttributeId>),
    BadPosition,
    Call,
    Pass,
    Exit(Exit),
}

pub struct Read {
    pub target: Target,
    pub register: Location,
    /// Whether a test or copy needs to know which class of values it got.
    pub splits_by_value: bool,
    /// Whether the value is copied, or cast later, so that a later test on another attribute may tell its type.
    pub travels: bool,
}

pub enum Source {
    Value(Mask),
    Register(Location),
}

fn location(register: &Register, attributes: &Attributes) -> Location {
    (Holder::Register(register.index), attributes.id(&register.attribute))
}

impl Routine {
    pub fn new(flow: &Flow, language: &Language, attributes: &Attributes) -> Self {
        let graph = &flow.0;
        let mut order: Vec<_> = DfsPostOrder::new(graph, flow.entry()).iter(graph).collect();
        order.reverse();
        let mut number = vec![0; graph.node_count()];
        order.iter().zip(0..).for_each(|(op, index)| number[op.index()] = index);

        let live = needed_registers(flow, &order, |_| true);
        let tested = needed_registers(flow, &order, |op| !matches!(graph[op], Op::Cast { .. }));
        let travelling = needed_registers(flow, &order, |op| {
            matches!(graph[op], Op::Write { .. })
                || matches!(graph[op], Op::Cast { .. }) && read_before(flow, op).is_none()
        });
        let step = |&op: &OpId| {
            let is_needed = |needs: &[u64], register: &Register| {
                flow.successors(op, Edge::Next).any(|next| needs[next.index()] & 1 << register.index != 0)
            };
            let kind = match &graph[op] {
                Op::Read { target, into, .. } => {
                    let register = location(into, attributes);
                    let attribute = &attributes.list[register.1];
                    let splits_by_value = attribute.is_value_tested && is_needed(&tested, into);
                    Kind::Read(Read {
                        target: *target,
                        register,
                        splits_by_value,
                        travels: attribute.is_suspect && is_needed(&travelling, into),
                    })
                }
                _ => resolve(flow, op, language, attributes),
            };
            let predecessors = || graph.neighbors_directed(op, Incoming);
            Step {
                op,
                site: graph[op].site().unwrap_or_default(),
                kind,
                edges: flow.edges(op).map(|(edge, to)| (edge, number[to.index()])).collect(),
                catches: Exception::ALL.map(|exception| flow.catches(op, exception)),
                live: live[op.index()],
                is_join: predecessors().nth(1).is_some(),
                is_loop_head: predecessors().any(|from| number[from.index()] >= number[op.index()]),
            }
        };
        Self { steps: order.iter().map(step).collect() }
    }
}

fn resolve(flow: &Flow, op: OpId, language: &Language, attributes: &Attributes) -> Kind {
    match &flow.0[op] {
        Op::Write { slot, attribute, value, .. } => {
            let attribute = attributes.id(attribute);
            let value = match value {
                Operand::Value(value) => Source::Value(attributes.atoms(attribute).values[value]),
                Operand::Register(register) => Source::Register(location(register, attributes)),
            };
            Kind::Write { slot: *slot, attribute, value }
        }
        Op::Cast { value: Operand::Register(register), to, .. } => {
            let register = location(register, attributes);
            Kind::Cast {
                register,
                masks: Box::new(attributes.atoms(register.1).casts[to]),
                read_from: read_before(flow, op),
            }
        }
        Op::Cast { value: Operand::Value(value), to, .. } => match language.types.cast(value, to) {
            Verdict::Always => Kind::Pass,
            verdict => Kind::DoubtfulCast(verdict),
        },
        Op::Test { register, test, .. } => {
            let register = location(register, attributes);
            Kind::Test { register, masks: Box::new(attributes.atoms(register.1).tests[test]) }
        }
        Op::Eval { slot, .. } => Kind::Eval(*slot),
        Op::Endemic { name, .. } if !language.endemics.contains_key(name) => Kind::MissingEndemic,
        Op::Expose { scope: Scope::Subtree(slot), attribute, .. } => {
            Kind::Expose(*slot, attribute.as_ref().map(|name| attributes.id(name)))
        }
        Op::BadPosition { .. } => Kind::BadPosition,
        Op::Call => Kind::Call,
        Op::Exit(exit) => Kind::Exit(*exit),
        Op::Read { .. } | Op::Endemic { .. } | Op::Expose { .. } | Op::Branch | Op::Unanalysed { .. } => Kind::Pass,
    }
}

/// The slot whose attribute was read into `op`'s register by the only operation before it.
pub fn read_before(flow: &Flow, op: OpId) -> Option<Slot> {
    let mut predecessors = flow.0.neighbors_directed(op, Incoming);
    let only = predecessors.next().filter(|_| predecessors.next().is_none())?;
    match &flow.0[only] {
        Op::Read { target: Target::Node(slot, Reach::Itself), into, .. } if flow.0[op].uses() == Some(into) => {
            Some(*slot)
        }
        _ => None,
    }
}

/// For each operation, the registers that a use for which `counts` holds may need from there on.
fn needed_registers(flow: &Flow, order: &[OpId], counts: impl Fn(OpId) -> bool) -> Vec<u64> {
    let mut needed = vec![0; flow.0.node_count()];
    loop {
        let mut changed = false;
        for &op in order.iter().rev() {
            let defined = if let Op::Read { into, .. } = &flow.0[op] { 1 << into.index } else { 0 };
            let used = flow.0[op].uses().filter(|_| counts(op)).map_or(0, |register| 1 << register.index);
            let after = flow
                .edges(op)
                .map(|(edge, to)| needed[to.index()] & if edge == Edge::Next { !defined } else { u64::MAX });
            let now = after.fold(used, |all, registers| all | registers);
            changed |= std::mem::replace(&mut needed[op.index()], now) != now;
        }
        if !changed {
            return needed;
        }
    }
}
