//! A flow in the form that the solver runs: numbered in reverse postorder, with names and types resolved to masks.

use nlgcheck_model::{
    ActionId, CastKind, Constant, Edge, Exceptions, Exit, Flow, Language, Op, OpId, Operand, Reach, Register, Scope,
    SiteId, Slot, Target, Test, Verdict, Whence,
};
use petgraph::Direction::Incoming;
use petgraph::visit::{DfsPostOrder, Walker};
use smallvec::SmallVec;

use super::atoms::{CastMasks, Mask, TestMasks};
use super::attributes::{AttributeId, Attributes};
use super::loops::{InLoop, loops_over_elements};
use super::screen::Screen;
use super::tokens::Tokens;

/// Where a cell of a frame is: on a node of the production, or in a register.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Holder {
    Node(Slot),
    Register(u8),
}

pub type Location = (Holder, AttributeId);

pub struct Routine {
    pub steps: Vec<Step>,
    /// Only a guard has one.
    pub screen: Option<Box<Screen>>,
}

/// What a flow's names and types are resolved against.
#[derive(Clone, Copy)]
pub struct Resolver<'a> {
    pub language: &'a Language,
    pub attributes: &'a Attributes,
    pub tokens: &'a Tokens,
    pub action: ActionId,
}

pub struct Step {
    pub op: OpId,
    pub site: SiteId,
    pub kind: Kind,
    /// The guest that it works on.
    pub guest: Option<Slot>,
    pub edges: SmallVec<[(Edge, u32); 2]>,
    /// What the action catches here by itself. `None` if no handler covers the step.
    pub catches: Option<Exceptions>,
    /// The registers needed from here on, as a bit set.
    pub live: u64,
    /// Whether a register may be needed no more after it.
    pub frees_registers: bool,
    pub is_join: bool,
    pub is_loop_head: bool,
    pub in_loop: Option<InLoop>,
}

pub enum Kind {
    Read(Read),
    Write {
        slot: Slot,
        attribute: AttributeId,
        value: Source,
    },
    Cast(Box<Cast>),
    /// A cast that may fail, of a value that no attribute holds. It says whether a handler can catch the failure.
    DoubtfulCast(Verdict, bool),
    Test {
        register: Location,
        masks: Box<TestMasks>,
    },
    /// A question about a token. `answers` are the bits of the token's cell for which it holds, and fails.
    Ask {
        cell: Option<AttributeId>,
        answers: Box<TestMasks>,
    },
    Eval(Slot),
    Store,
    Fetch {
        from: Box<Whence>,
        into: u8,
    },
    MissingEndemic,
    Expose(Slot, Option<AttributeId>),
    BadPosition,
    Call,
    Pass,
    Exit(Exit),
}

pub struct Cast {
    pub register: Location,
    pub masks: CastMasks,
    pub kind: CastKind,
    /// The node that the value was read from just before.
    pub read_from: Option<Slot>,
}

pub struct Read {
    pub target: Target,
    pub register: Location,
    /// Whether a test or copy needs to know which class of values it got.
    pub is_tested: bool,
    /// The same, without the tests for a class that helpers and virtual calls make.
    pub is_tested_as_written: bool,
    /// Whether the value is copied, or cast later, so that a later test on another attribute may tell its type.
    pub is_cast_later: bool,
}

pub enum Source {
    /// A box keeps every step small.
    Value(Box<Mask>),
    Register(Location),
}

fn location(register: &Register, attributes: &Attributes) -> Location {
    (Holder::Register(register.index), attributes.id(&register.attribute))
}

impl Routine {
    pub fn new(flow: &Flow, resolver: Resolver) -> Self {
        let (graph, attributes) = (&flow.0, resolver.attributes);
        let mut order: Vec<_> = DfsPostOrder::new(graph, flow.entry()).iter(graph).collect();
        order.reverse();
        let mut number = vec![0; graph.node_count()];
        order.iter().zip(0..).for_each(|(op, index)| number[op.index()] = index);

        let loops = loops_over_elements(flow);
        let live = needed_registers(flow, &order, |_| true);
        let tested = needed_registers(flow, &order, |op| !matches!(graph[op], Op::Cast { .. }));
        let tested_as_written = graph.node_weights().any(is_implicit_class_test).then(|| {
            needed_registers(flow, &order, |op| {
                !matches!(graph[op], Op::Cast { .. }) && !is_implicit_class_test(&graph[op])
            })
        });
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
                    Kind::Read(Read {
                        target: *target,
                        register,
                        is_tested: is_needed(&tested, into),
                        is_tested_as_written: is_needed(tested_as_written.as_ref().unwrap_or(&tested), into),
                        is_cast_later: attribute.may_fail && is_needed(&travelling, into),
                    })
                }
                _ => resolve(flow, op, resolver),
            };
            let held = live[op.index()] | graph[op].defines();
            let predecessors = || graph.neighbors_directed(op, Incoming);
            Step {
                op,
                site: graph[op].site().unwrap_or_default(),
                kind,
                guest: graph[op].slot().filter(|slot| slot.is_guest()),
                edges: flow.edges(op).map(|(edge, to)| (edge, number[to.index()])).collect(),
                catches: flow
                    .edges(op)
                    .any(|edge| matches!(edge.0, Edge::Thrown(_)))
                    .then(|| flow.caught_at(op, Exceptions::default())),
                live: live[op.index()],
                frees_registers: flow.edges(op).any(|(_, to)| held & !live[to.index()] != 0),
                in_loop: loops.get(&op).copied(),
                is_join: predecessors().nth(1).is_some(),
                is_loop_head: predecessors().any(|from| number[from.index()] >= number[op.index()]),
            }
        };
        let steps: Vec<_> = order.iter().map(step).collect();
        let can_reject = steps.iter().any(|step| matches!(step.kind, Kind::Exit(Exit::Reject)));
        Self { screen: can_reject.then(|| Screen::of(&steps)).flatten().map(Box::new), steps }
    }
}

fn is_implicit_class_test(op: &Op) -> bool {
    matches!(op, Op::Test { test: Test::InstanceOf(_) | Test::Equals(Constant::Singleton { .. }), explicit: false, .. })
}

fn resolve(flow: &Flow, op: OpId, resolver: Resolver) -> Kind {
    let Resolver { language, attributes, tokens, action, .. } = resolver;
    match &flow.0[op] {
        Op::Write { slot, attribute, value, origin, .. } => {
            let attribute = attributes.id(attribute);
            let value = match value {
                Operand::Value(value) => {
                    let masks = tokens
                        .values_of(action, value, origin)
                        .into_iter()
                        .map(|value| attributes.atoms(attribute).values[&value]);
                    Source::Value(Box::new(masks.fold(0, |all, mask| all | mask)))
                }
                Operand::Register(register) => Source::Register(location(register, attributes)),
            };
            Kind::Write { slot: *slot, attribute, value }
        }
        Op::Cast { value: Operand::Register(register), to, kind, .. } => {
            let register = location(register, attributes);
            let masks = attributes.atoms(register.1).casts[&(to.clone(), kind.clone())];
            Kind::Cast(Box::new(Cast { register, masks, kind: kind.clone(), read_from: read_before(flow, op) }))
        }
        Op::Cast { value: Operand::Value(value), to, kind, .. } => match language.types.demand(value, to, kind) {
            Verdict::Always => Kind::Pass,
            Verdict::Maybe if *kind == CastKind::Arguments => Kind::Pass,
            verdict => Kind::DoubtfulCast(verdict, *kind == CastKind::Checked),
        },
        Op::Ask(formula) => {
            let (cell, answers) = tokens.answers(action, formula);
            Kind::Ask { cell: cell.map(|name| attributes.id(&name)), answers: Box::new(answers) }
        }
        Op::Store { .. } => Kind::Store,
        Op::Fetch { from, into, .. } => Kind::Fetch { from: Box::new(from.clone()), into: *into },
        Op::Test { register, test, .. } => {
            let register = location(register, attributes);
            Kind::Test { register, masks: Box::new(attributes.atoms(register.1).tests[test]) }
        }
        Op::Eval { slot, .. } => Kind::Eval(*slot),
        Op::Endemic { is_declared: false, .. } => Kind::MissingEndemic,
        Op::Expose { scope: Scope::Subtree(slot), attribute, .. } => {
            Kind::Expose(*slot, attribute.as_ref().map(|name| attributes.id(name)))
        }
        Op::BadPosition { .. } => Kind::BadPosition,
        Op::Call => Kind::Call,
        Op::Exit(exit) => Kind::Exit(*exit),
        _ => Kind::Pass,
    }
}

/// The slot whose attribute was read into `op`'s register by the only operation before it, casts aside.
pub fn read_before(flow: &Flow, mut op: OpId) -> Option<Slot> {
    const MAX_CASTS: usize = 4;
    let register = flow.0[op].uses()?;
    for _ in 0..MAX_CASTS {
        let mut predecessors = flow.0.neighbors_directed(op, Incoming);
        op = predecessors.next().filter(|_| predecessors.next().is_none())?;
        match &flow.0[op] {
            Op::Read { target: Target::Node(slot, Reach::Itself), into, .. } if into == register => return Some(*slot),
            Op::Cast { .. } if flow.0[op].uses() == Some(register) => {}
            _ => break,
        }
    }
    None
}

/// For each operation, the registers that a use for which `counts` holds may need from there on.
fn needed_registers(flow: &Flow, order: &[OpId], counts: impl Fn(OpId) -> bool) -> Vec<u64> {
    let mut needed = vec![0; flow.0.node_count()];
    // A flow with one way into each operation has no loop, so one round settles it.
    let is_tree = flow.0.edge_count() < flow.0.node_count() && order.len() == flow.0.node_count();
    loop {
        let mut changed = false;
        for &op in order.iter().rev() {
            let defined = flow.0[op].defines();
            let guest = flow.0[op].slot().and_then(Slot::guest_register);
            let value = flow.0[op].uses().filter(|_| counts(op)).map(|register| register.index);
            let used = guest.into_iter().chain(value).fold(0, |used, register| used | 1 << register);
            let after = flow.edges(op).map(|(edge, to)| {
                needed[to.index()] & if matches!(edge, Edge::Next | Edge::Assume(true)) { !defined } else { u64::MAX }
            });
            let now = after.fold(used, |all, registers| all | registers);
            changed |= std::mem::replace(&mut needed[op.index()], now) != now;
        }
        if !changed || is_tree {
            return needed;
        }
    }
}
