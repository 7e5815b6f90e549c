//! The meaning of each operation.

use rustc_hash::FxHashMap;

use super::machine::{Machine, Stop, Stored, Visit};
use super::objects::Object;
use super::{Choice, Event, Failure, FailureKind, Place};
use crate::{
    Constant, Edge, Exception, Exit, Flow, Name, Op, OpId, Operand, Reach, Register, Scope, SiteId, Target, Test,
    Timing, Verdict,
};

/// One execution of a guard or a body.
struct Activation<'a> {
    visit: Visit<'a>,
    place: Place,
    flow: &'a Flow,
    op: OpId,
    /// An object, and the node that it was read from.
    registers: FxHashMap<u8, (usize, usize)>,
}

impl Activation<'_> {
    fn catches(&self, exception: Exception) -> bool {
        self.visit.caught[exception as usize] || self.flow.catches(self.op, exception)
    }
}

impl<'a> Machine<'a> {
    /// Returns whether the flow returned, rather than rejected.
    pub(super) fn execute(&mut self, visit: Visit<'a>, place: Place, flow: &'a Flow) -> Result<bool, Stop> {
        let mut at = Activation { visit, place, flow, op: flow.entry(), registers: FxHashMap::default() };
        loop {
            self.take_step()?;
            let edge = match flow.0[at.op] {
                Op::Exit(Exit::Return) => return Ok(true),
                Op::Exit(Exit::Reject) => return Ok(false),
                Op::Exit(Exit::Throw(exception)) => Edge::Thrown(exception),
                _ => self.step(&mut at)?,
            };
            let options = flow.successors(at.op, edge).count();
            let Some(to) = flow.successors(at.op, edge).nth(self.chooser.pick(options, (place, at.op))) else {
                return Err(if let Edge::Thrown(exception) = edge { Stop::Thrown(exception) } else { Stop::Halt });
            };
            if options > 1 || edge == Edge::Thrown(Exception::Other) {
                self.run.choices.push(Choice::Path { place, from: at.op, edge, to });
            }
            at.op = to;
        }
    }

    fn flip(&mut self, at: &Activation) -> bool {
        self.chooser.pick(2, (at.place, at.op)) == 1
    }

    /// Returns the kind of edge to leave by.
    fn step(&mut self, at: &mut Activation<'a>) -> Result<Edge, Stop> {
        let node = at.visit.node;
        match &at.flow.0[at.op] {
            Op::Read { target, into, site } => return self.read(at, *target, into, *site),
            Op::Cast { value, to, site } => return self.cast(at, value, to, *site),
            Op::Test { register, test, site, .. } => return self.test(at, register, test, *site),
            Op::Write { slot, attribute, value, site } => {
                let object = self.operand(at, value)?.0;
                self.store(
                    self.node_at(node, *slot),
                    Stored { attribute: attribute.clone(), object, writer: Some((at.place.action, *site)) },
                );
                self.run.events.push(Event::Wrote(at.place.action, *site));
            }
            Op::Eval { slot, .. } => {
                let caught = Exception::ALL.map(|exception| at.catches(exception));
                match self.descend(Visit { caught, ..at.visit }, *slot) {
                    Err(Stop::Thrown(exception)) => return Ok(Edge::Thrown(exception)),
                    result => result?,
                }
            }
            Op::Endemic { name, site } if !self.language.endemics.contains_key(name) => {
                if at.catches(Exception::MissingAttribute) {
                    return Ok(Edge::Thrown(Exception::MissingAttribute));
                }
                self.fail(at, FailureKind::MissingEndemic, *site, node)?;
            }
            Op::BadPosition { site } => self.fail(at, FailureKind::BadPosition, *site, node)?,
            Op::Call if at.catches(Exception::Other) && self.flip(at) => return Ok(Edge::Thrown(Exception::Other)),
            Op::Expose { scope, attribute, .. } => {
                let top = if let Scope::Subtree(slot) = scope { self.node_at(node, *slot) } else { 0 };
                let end = self.nodes[top].end;
                self.nodes[top..end].iter_mut().for_each(|node| node.exposed.push(attribute.clone()));
            }
            Op::Endemic { .. } | Op::Call | Op::Branch | Op::Unanalysed { .. } | Op::Exit(_) => {}
        }
        Ok(Edge::Next)
    }

    fn fail(&mut self, at: &Activation, kind: FailureKind, site: SiteId, node: usize) -> Result<(), Stop> {
        // A closure may run as late as the end of its action, so only a failure there counts.
        if self.language.actions[at.place.action].sites[site].timing != Timing::AtEscape {
            self.run.failures.push(Failure { kind, place: at.place, site, node });
        }
        if self.limits.carry_on { Ok(()) } else { Err(Stop::Halt) }
    }

    fn create(&mut self, object: Object) -> usize {
        self.objects.push(object);
        self.objects.len() - 1
    }

    fn operand(&mut self, at: &Activation, operand: &Operand) -> Result<(usize, usize), Stop> {
        match operand {
            Operand::Value(value) => Ok((self.create(Object::new(Some(value.clone()))), at.visit.node)),
            Operand::Register(register) => at.registers.get(&register.index).copied().ok_or(Stop::Halt),
        }
    }

    fn store(&mut self, node: usize, stored: Stored) {
        self.nodes[node].attributes.retain(|old| old.attribute != stored.attribute);
        self.nodes[node].attributes.push(stored);
    }

    /// A node that lacks the attribute asks its only child.
    fn look_up(&mut self, mut node: usize, attribute: &Name) -> Option<usize> {
        let mut exposed = false;
        loop {
            let current = &self.nodes[node];
            if let Some(stored) = current.attributes.iter().find(|stored| stored.attribute == *attribute) {
                self.run.events.extend(stored.writer.map(|(action, site)| Event::Used(action, site)));
                return Some(stored.object);
            }
            exposed |= current.exposed.iter().any(|exposed| exposed.as_ref().is_none_or(|name| name == attribute));
            match current.children[..] {
                [only] => node = only,
                _ => return exposed.then(|| self.create(Object::new(None))),
            }
        }
    }

    /// The nodes that a read looks at; `None` if the model cannot tell.
    fn reached(&self, node: usize, reach: Reach) -> Option<Vec<usize>> {
        let head = |node: usize| self.nodes[node].production.map(|id| self.language.grammar.productions[id].head);
        match reach {
            Reach::Itself => Some(vec![node]),
            Reach::Child(index) => Some(vec![*self.nodes[node].children.get(usize::from(index))?]),
            Reach::Elements => {
                let list = head(node).filter(|&list| self.language.grammar.is_list(list))?;
                let (mut pending, mut elements) = (vec![node], Vec::new());
                while let Some(node) = pending.pop() {
                    if head(node) == Some(list) {
                        pending.extend(self.nodes[node].children.iter().rev())
                    } else {
                        elements.push(node)
                    }
                }
                Some(elements)
            }
        }
    }

    fn read(&mut self, at: &mut Activation, target: Target, into: &Register, site: SiteId) -> Result<Edge, Stop> {
        self.run.events.push(Event::Read(at.place.action, site));
        let nodes = match target {
            Target::Node(slot, reach) => self.reached(self.node_at(at.visit.node, slot), reach),
            Target::Unknown => None,
        };
        let unknown = self.create(Object::new(None));
        at.registers.insert(into.index, (unknown, at.visit.node));
        for node in nodes.unwrap_or_default() {
            if let Some(object) = self.look_up(node, &into.attribute) {
                at.registers.insert(into.index, (object, node));
            } else if at.catches(Exception::MissingAttribute) {
                self.run.events.push(Event::Caught(at.place.action, site));
                return Ok(Edge::Thrown(Exception::MissingAttribute));
            } else {
                self.fail(at, FailureKind::MissingAttribute, site, node)?;
                self.store(node, Stored { attribute: into.attribute.clone(), object: unknown, writer: None });
            }
        }
        Ok(Edge::Next)
    }

    fn cast(&mut self, at: &mut Activation, operand: &Operand, to: &Name, site: SiteId) -> Result<Edge, Stop> {
        let (object, node) = self.operand(at, operand)?;
        let types = &self.language.types;
        let is_null = self.objects[object].outcomes(&Test::Equals(Constant::Null), types) == [true];
        let declared = self.objects[object].declared.as_ref().filter(|_| !is_null);
        let verdict = declared.map_or(Verdict::Always, |value| types.cast(value, to));
        let result = match verdict {
            Verdict::Always => return Ok(Edge::Next),
            Verdict::Never if at.catches(Exception::BadCast) => return Ok(Edge::Thrown(Exception::BadCast)),
            Verdict::Never => {
                self.fail(at, FailureKind::BadType, site, node)?;
                Object::new(None)
            }
            Verdict::Maybe => {
                let may_fail = self.objects[object].outcomes(&Test::InstanceOf(to.clone()), types).contains(&false);
                if may_fail && at.catches(Exception::BadCast) && self.flip(at) {
                    return Ok(Edge::Thrown(Exception::BadCast));
                }
                let narrowed = self.objects[object].downcast(to, types).ok_or(Stop::Halt)?;
                if !may_fail {
                    return Ok(Edge::Next);
                }
                narrowed
            }
        };
        if let Operand::Register(register) = operand {
            let result = self.create(result);
            at.registers.insert(register.index, (result, node));
        }
        Ok(Edge::Next)
    }

    fn test(&mut self, at: &Activation, register: &Register, test: &Test, site: SiteId) -> Result<Edge, Stop> {
        let object = at.registers.get(&register.index).ok_or(Stop::Halt)?.0;
        let holds = match self.objects[object].outcomes(test, &self.language.types)[..] {
            [] => return Err(Stop::Halt),
            [only] => only,
            _ => {
                let holds = self.flip(at);
                self.run.choices.push(Choice::Test { place: at.place, site, test: test.clone(), holds });
                holds
            }
        };
        self.objects[object].decide(test, holds);
        Ok(Edge::Assume(holds))
    }
}
