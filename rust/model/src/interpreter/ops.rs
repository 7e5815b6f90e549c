//! The meaning of each operation.

use rustc_hash::FxHashMap;

use super::choices::{Question, Spot};
use super::machine::{Machine, Stop, Stored, Visit};
use super::objects::Object;
use super::{Basis, ChoiceKind, Event, Failure, FailureKind, Place};
use crate::tokens::Formula;
use crate::{
    CastKind, Constant, Descendants, Doubt, Edge, Exception, Exit, Flow, Name, Op, OpId, Operand, Origin, Reach,
    Register, Scope, SiteId, Slot, Source, Sources, Target, Test, Value, Verdict,
};

/// One execution of a guard or a body.
pub(super) struct Activation<'a> {
    visit: Visit<'a>,
    place: Place,
    flow: &'a Flow,
    op: OpId,
    pub registers: FxHashMap<u8, Held>,
    /// By register: the node.
    pub guests: FxHashMap<u8, usize>,
    /// How many nodes each [`Op::Fetch`] has given.
    pub cursors: FxHashMap<SiteId, usize>,
}

#[derive(Clone, Copy)]
pub(super) struct Held {
    pub object: usize,
    /// The node that it was read from.
    node: usize,
}

impl Activation<'_> {
    fn catches(&self, exception: Exception) -> bool {
        self.flow.caught_at(self.op, self.visit.caught).contains(exception)
    }

    pub fn point(&self) -> Spot {
        let question = match self.flow.0[self.op] {
            Op::Choose { site, .. } | Op::Test { site, .. } => Question::Site(site),
            _ => Question::Op(self.op),
        };
        Spot { place: self.place, op: self.op, question }
    }
}

impl<'a> Machine<'_, 'a> {
    /// Returns whether the flow returned, rather than rejected.
    pub(super) fn execute(&mut self, visit: Visit<'a>, place: Place, flow: &'a Flow) -> Result<bool, Stop> {
        let (registers, guests, cursors) = Default::default();
        let mut at = Activation { visit, place, flow, op: flow.entry(), registers, guests, cursors };
        loop {
            self.take_step()?;
            let edge = match flow.0[at.op] {
                Op::Exit(Exit::Return) => return Ok(true),
                Op::Exit(Exit::Reject) => return Ok(false),
                Op::Exit(Exit::Throw(exception)) => Edge::Thrown(exception),
                _ => self.step(&mut at)?,
            };
            let mut successors = flow.successors(at.op, edge);
            at.op = match (successors.next(), successors.next(), edge) {
                (None, _, Edge::Thrown(exception)) => return Err(Stop::Thrown(exception)),
                (None, ..) => return Err(Stop::Halt),
                (Some(only), None, _) => only,
                _ => self.choose_path(&at, edge),
            };
        }
    }

    fn choose_path(&mut self, at: &Activation, edge: Edge) -> OpId {
        let can_return = self.interpreter.can_return(at.place, at.flow);
        let mut options: Vec<_> = at.flow.successors(at.op, edge).collect();
        options.sort_by_key(|option| !can_return[option.index()]);
        let returning = options.iter().filter(|option| can_return[option.index()]).count();
        let basis = if let Op::Choose { sources, .. } = &at.flow.0[at.op] {
            self.basis_of(at, sources)
        } else {
            Basis::default()
        };
        let kind =
            |pick: usize| ChoiceKind::Path { edge, to: options[pick], avoids_abort: returning == 1 && pick == 0 };
        let preferred = if returning == 0 { options.len() } else { returning };
        options[self.choose_preferring(at.point(), (options.len(), preferred), basis, kind)]
    }

    /// Whether an operation that may throw does so.
    fn throws(&mut self, at: &Activation, exception: Exception, basis: Basis) -> bool {
        let kind = |pick| {
            let edge = if pick == 1 { Edge::Thrown(exception) } else { Edge::Next };
            let to = at.flow.successors(at.op, edge).next().unwrap_or(OpId::end());
            ChoiceKind::Path { edge, to, avoids_abort: pick == 0 }
        };
        self.choose_preferring(at.point(), (2, 1), basis, kind) == 1
    }

    pub(super) fn node_of(&self, at: &Activation, slot: Slot) -> Result<usize, Stop> {
        match slot.guest_register() {
            Some(register) => at.guests.get(&register).copied().ok_or(Stop::Halt),
            None => Ok(self.node_at(at.visit.node, slot)),
        }
    }

    pub(super) fn basis_of(&self, at: &Activation, sources: &Sources) -> Basis {
        let mut basis = Basis::default();
        for source in sources.iter() {
            match source {
                Source::Tokens => basis.tokens.push(at.visit.node),
                Source::Subtree(slot) => basis.subtrees.extend(self.node_of(at, *slot).ok()),
                Source::Attribute(slot, name) => {
                    let node = self.node_of(at, *slot).ok();
                    basis.subtrees.extend(node);
                    if let Some(stored) = node.and_then(|node| self.find(node, name).ok()) {
                        basis.absorb(&self.objects[stored.object].basis);
                    }
                }
                Source::State(_) | Source::Made(_) => basis.state.push(source.clone()),
                Source::Draw => basis.is_draw = true,
                Source::Doubt(doubt) => basis.doubt = Some(*doubt),
                Source::Parameter(_) => {}
            }
        }
        basis
    }

    /// `None` where Java throws.
    fn evaluate(&mut self, at: &Activation, formula: &Formula) -> Option<Constant> {
        let token = (at.visit.node, formula.token);
        if !self.run.tokens.contains_key(&token) {
            let texts = self.interpreter.texts(at.place.production, formula.token);
            let pick = self.choose_preferring(at.point(), (texts.len(), 1), Basis::default(), |_| ChoiceKind::Text);
            self.run.tokens.insert(token, texts[pick].clone());
        }
        (formula.evaluate)(&self.run.tokens[&token])
    }

    /// Returns the kind of edge to leave by.
    fn step(&mut self, at: &mut Activation<'a>) -> Result<Edge, Stop> {
        let node = at.visit.node;
        match &at.flow.0[at.op] {
            Op::Read { target, into, site } => return self.read(at, *target, into, *site),
            Op::Cast { value, to, kind, site } => return self.cast(at, value, to, kind, *site),
            Op::Test { register, test, site, .. } => return self.test(at, register, test, *site),
            Op::Fetch { from, into, site } => return self.fetch(at, from, *into, *site),
            Op::Ask(formula) => {
                return Ok(Edge::Assume(self.evaluate(at, formula).ok_or(Stop::Halt)?.as_int() != Some(0)));
            }
            Op::Write { slot, attribute, value, origin, site } => {
                let object = self.written(at, value, origin)?;
                let writer = Some((at.place.action, *site));
                self.store(self.node_of(at, *slot)?, Stored { attribute: attribute.clone(), object, writer });
                self.run.events.push((node, Event::Wrote(at.place.action, *site)));
            }
            Op::Eval { slot, .. } => {
                let caught = at.flow.caught_at(at.op, at.visit.caught);
                match self.visit(Visit {
                    node: self.node_of(at, *slot)?,
                    caught,
                    depth: at.visit.depth + 1,
                    ..at.visit
                }) {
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
            Op::Call if at.catches(Exception::Other) && self.throws(at, Exception::Other, Basis::default()) => {
                return Ok(Edge::Thrown(Exception::Other));
            }
            Op::Expose { scope, attribute, .. } => {
                let top = if let Scope::Subtree(slot) = scope { self.node_of(at, *slot)? } else { 0 };
                let end = if *scope == Scope::Root { 1 } else { self.nodes[top].end };
                self.nodes[top..end].iter_mut().for_each(|node| node.exposed.push(attribute.clone()));
            }
            Op::Store { key } if !self.stored.contains(&(key.clone(), node)) => self.stored.push((key.clone(), node)),
            Op::Rewind { site } => drop(at.cursors.remove(site)),
            Op::Change(sources) => self.run.changes.push((node, self.basis_of(at, sources))),
            _ => {}
        }
        Ok(Edge::Next)
    }

    fn fail(&mut self, at: &Activation, kind: FailureKind, site: SiteId, node: usize) -> Result<(), Stop> {
        self.run.failures.push(Failure { kind, place: at.place, site, node });
        if self.limits.carry_on { Ok(()) } else { Err(Stop::Halt) }
    }

    fn create(&mut self, object: Object) -> usize {
        self.objects.push(object);
        self.objects.len() - 1
    }

    fn operand(&mut self, at: &Activation, operand: &Operand) -> Result<Held, Stop> {
        match operand {
            Operand::Value(value) => {
                Ok(Held { object: self.create(Object::new(Some(value.clone()))), node: at.visit.node })
            }
            Operand::Register(register) => at.registers.get(&register.index).copied().ok_or(Stop::Halt),
        }
    }

    fn written(&mut self, at: &Activation, value: &Operand, origin: &Origin) -> Result<usize, Stop> {
        let object = self.operand(at, value)?.object;
        if let Operand::Value(_) = value {
            self.objects[object].made_by = Some(at.visit.node);
            match origin {
                Origin::Sources(sources) => self.objects[object].basis = self.basis_of(at, sources),
                Origin::Token(formula) => {
                    let constant = self.evaluate(at, formula).ok_or(Stop::Halt)?;
                    self.objects[object].decide(&Test::Equals(constant), true);
                    self.objects[object].basis.tokens.push(at.visit.node);
                }
            }
        }
        Ok(object)
    }

    fn store(&mut self, node: usize, stored: Stored) {
        self.nodes[node].attributes.retain(|old| old.attribute != stored.attribute);
        self.nodes[node].attributes.push(stored);
    }

    /// A node that lacks the attribute asks its only child. The error says whether unseen code may have written it.
    fn find(&self, mut node: usize, attribute: &Name) -> Result<&Stored, bool> {
        let mut exposed = false;
        loop {
            let current = &self.nodes[node];
            if let Some(stored) = current.attributes.iter().find(|stored| stored.attribute == *attribute) {
                return Ok(stored);
            }
            exposed |= current.exposed.iter().any(|exposed| exposed.as_ref().is_none_or(|name| name == attribute));
            if !current.production.is_some_and(|production| self.language.grammar.asks_only_child(production)) {
                return Err(exposed && self.interpreter.is_writable(attribute));
            }
            node = current.children[0];
        }
    }

    fn look_up(&mut self, node: usize, attribute: &Name) -> Option<usize> {
        match self.find(node, attribute).cloned() {
            Ok(stored) => {
                self.run.events.extend(stored.writer.map(|(action, site)| (node, Event::Used(action, site))));
                Some(stored.object)
            }
            Err(exposed) => exposed.then(|| self.create(Object::new(None))),
        }
    }

    /// The nodes that a read looks at. Where the model cannot tell, there are none.
    fn reached(&self, node: usize, reach: Reach) -> Vec<usize> {
        let grammar = &self.language.grammar;
        let is_list = |id: crate::ProductionId| {
            grammar.is_list(grammar.productions[id].head) || grammar.is_repetition(grammar.productions[id].head)
        };
        match reach {
            Reach::Itself | Reach::Own => vec![node],
            Reach::Child(index) => self.descendants(node, &Descendants::Child(index)),
            Reach::Elements if self.nodes[node].production.is_some_and(is_list) => {
                self.descendants(node, &Descendants::Elements { list: None, element: None })
            }
            Reach::Elements => Vec::new(),
        }
    }

    fn read(&mut self, at: &mut Activation, target: Target, into: &Register, site: SiteId) -> Result<Edge, Stop> {
        self.run.events.push((at.visit.node, Event::Read(at.place.action, site)));
        let nodes = match target {
            Target::Node(slot, reach) => self.reached(self.node_of(at, slot)?, reach),
            Target::Unknown => Vec::new(),
        };
        let unknown = self.create(Object::new(None));
        at.registers.insert(into.index, Held { object: unknown, node: at.visit.node });
        for node in nodes {
            let is_own = self.nodes[node].attributes.iter().any(|stored| stored.attribute == into.attribute);
            let may_ask = is_own || !matches!(target, Target::Node(_, Reach::Own));
            if let Some(object) = may_ask.then(|| self.look_up(node, &into.attribute)).flatten() {
                at.registers.insert(into.index, Held { object, node });
            } else if at.catches(Exception::MissingAttribute) {
                self.run.events.push((node, Event::Caught(at.place.action, site)));
                return Ok(Edge::Thrown(Exception::MissingAttribute));
            } else {
                self.fail(at, FailureKind::MissingAttribute, site, node)?;
                self.store(node, Stored { attribute: into.attribute.clone(), object: unknown, writer: None });
            }
        }
        Ok(Edge::Next)
    }

    /// What the outcome of a test on this value depends on.
    fn basis_of_value(&self, held: Held) -> Basis {
        let object = &self.objects[held.object];
        let mut basis = Basis { subtrees: vec![held.node], ..Basis::default() };
        basis.absorb(&object.basis);
        basis.doubt = basis.doubt.or(object.declared.is_none().then_some(Doubt::Identity));
        basis
    }

    fn cast(
        &mut self,
        at: &mut Activation,
        operand: &Operand,
        to: &Name,
        kind: &CastKind,
        site: SiteId,
    ) -> Result<Edge, Stop> {
        let held = self.operand(at, operand)?;
        let (types, object) = (&self.language.types, &self.objects[held.object]);
        let is_null = object.outcomes(&Test::Equals(Constant::Null), types) == [true];
        let declared = object.declared.as_ref().filter(|value| !is_null || **value == Value::Constant(Constant::Null));
        let verdict = declared.map_or(Verdict::Always, |value| types.demand(value, to, kind));
        let result = match (verdict, kind) {
            (Verdict::Never, CastKind::Checked) if at.catches(Exception::BadCast) => {
                return Ok(Edge::Thrown(Exception::BadCast));
            }
            (Verdict::Never, _) => {
                if matches!(kind, CastKind::Arguments | CastKind::Element) {
                    self.choose(at.point(), 1, Basis::default(), |_| ChoiceKind::Relies { site });
                }
                self.fail(at, FailureKind::BadType, site, held.node)?;
                Object::new(None)
            }
            (Verdict::Maybe, CastKind::Checked) => {
                let may_fail = object.outcomes(&Test::InstanceOf(to.clone()), types).contains(&false);
                let narrowed = object.downcast(to, types);
                if may_fail
                    && at.catches(Exception::BadCast)
                    && self.throws(at, Exception::BadCast, self.basis_of_value(held))
                {
                    return Ok(Edge::Thrown(Exception::BadCast));
                }
                let narrowed = narrowed.ok_or(Stop::Halt)?;
                if !may_fail {
                    return Ok(Edge::Next);
                }
                narrowed
            }
            _ => return Ok(Edge::Next),
        };
        if let Operand::Register(register) = operand {
            let object = self.create(result);
            at.registers.insert(register.index, Held { object, ..held });
        }
        Ok(Edge::Next)
    }

    fn test(&mut self, at: &Activation, register: &Register, test: &Test, site: SiteId) -> Result<Edge, Stop> {
        let held @ Held { object, .. } = *at.registers.get(&register.index).ok_or(Stop::Halt)?;
        let holds = match self.objects[object].outcomes(test, &self.language.types)[..] {
            [] => return Err(Stop::Halt),
            [only] => only,
            _ => {
                let mut basis = self.basis_of_value(held);
                let can_return = self.interpreter.can_return(at.place, at.flow);
                let returns =
                    |holds| at.flow.successors(at.op, Edge::Assume(holds)).any(|next| can_return[next.index()]);
                let first = !returns(false);
                let preferred = if returns(!first) { 2 } else { 1 };
                let is_null_test = *test == Test::Equals(Constant::Null);
                basis.doubt = basis.doubt.or(is_null_test.then_some(Doubt::Null));
                let kind = |pick| ChoiceKind::Test { site, test: test.clone(), holds: first == (pick == 0), object };
                first == (self.choose_preferring(at.point(), (2, preferred), basis, kind) == 0)
            }
        };
        self.objects[object].decide(test, holds);
        Ok(Edge::Assume(holds))
    }
}
