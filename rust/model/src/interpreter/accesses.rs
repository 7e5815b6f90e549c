//! Reads, writes, casts and tests.

use std::collections::BTreeSet;

use smallvec::smallvec;

use super::machine::{Machine, Node, Stop, Stored};
use super::objects::Object;
use super::ops::{Activation, Held};
use super::{Basis, ChoiceKind, Event, Failure, FailureKind, Influence};
use crate::{
    CastKind, Constant, Descendants, Doubt, Edge, Exception, Name, Op, Operand, Origin, Reach, Register, SiteId,
    Target, Test, Value, Verdict,
};

impl Machine<'_, '_> {
    pub(super) fn fail(&mut self, at: &Activation, kind: FailureKind, site: SiteId, node: usize) -> Result<(), Stop> {
        self.record(Failure {
            later_writes: Vec::new(),
            kind,
            place: at.place,
            site,
            node,
            cast: None,
            culprits: Vec::new(),
            may_be_written_later: false,
        })
    }

    fn record(&mut self, failure: Failure) -> Result<(), Stop> {
        self.run.failures.push(failure);
        if self.limits.carry_on { Ok(()) } else { Err(Stop::Halt) }
    }

    /// The nodes that a lookup on `node` asks in turn.
    fn asked(&self, node: usize) -> impl Iterator<Item = usize> {
        let asks_child = |node: &Node| node.production.is_some_and(|id| self.language.grammar.asks_only_child(id));
        std::iter::successors(Some(node), move |&node| {
            asks_child(&self.nodes[node]).then(|| self.nodes[node].children[0])
        })
    }

    pub(super) fn found_on_root(&self) -> Vec<(Name, Option<Value>)> {
        let written = self.asked(0).flat_map(|node| &self.nodes[node].attributes).filter(|own| own.writer.is_some());
        let mut found: Vec<_> =
            written.map(|own| (own.attribute.clone(), self.objects[own.object].facts.declared.clone())).collect();
        found.sort_by(|one, other| one.0.cmp(&other.0));
        found.dedup_by(|one, other| one.0 == other.0);
        found
    }

    /// The nodes among those asked, and their parents, that have a write of `attribute` for them, in any role.
    fn writers(&self, node: usize, attribute: &Name) -> Vec<usize> {
        let count = |owner: usize, target: usize| {
            let bindings =
                self.nodes[owner].production.iter().flat_map(|&id| &self.language.grammar.productions[id].bindings);
            let is_write = |op: &&Op| matches!(op, Op::Write { slot, attribute: own, .. } if own == attribute && (slot.is_guest() || self.node_at(owner, *slot) == target));
            let sites = |binding: &crate::Binding| {
                let writes = self.language.actions[binding.action].ops().filter(is_write);
                writes.filter_map(Op::site).collect::<BTreeSet<_>>().len()
            };
            bindings.map(sites).sum()
        };
        let owners = |target: usize| {
            [Some(target), self.nodes[target].parent].into_iter().flatten().map(move |owner| (owner, target))
        };
        self.asked(node)
            .flat_map(owners)
            .flat_map(|(owner, target)| std::iter::repeat_n(owner, count(owner, target)))
            .collect()
    }

    /// Whether the production of `node` writes `attribute` on one of its children.
    fn hands_down(&self, node: usize, attribute: &Name) -> bool {
        let bindings =
            self.nodes[node].production.iter().flat_map(|&id| &self.language.grammar.productions[id].bindings);
        let mut ops = bindings.flat_map(|binding| self.language.actions[binding.action].ops());
        ops.any(|op| matches!(op, Op::Write { slot, attribute: own, .. } if own == attribute && slot.child_index().is_some()))
    }

    fn lack(&mut self, at: &Activation, site: SiteId, node: usize, attribute: &Name) -> Result<(), Stop> {
        let writers = self.writers(node, attribute);
        // An action that reads its own head is most likely owed the attribute by its parent.
        let parent = self.nodes[node].parent.filter(|_| node == at.visit.node);
        // With one production, a node has no sound alternative that a condition could tell from it.
        let grammar = &self.language.grammar;
        let has_alternative = |node: &usize| {
            let head = self.nodes[*node].production.map(|id| grammar.productions[id].head);
            head.is_none_or(|head| grammar.nonterminals[head].productions.len() > 1)
        };
        // If the parent gives it to another child and not to this one, nothing can make up for that.
        let is_left_out = writers.is_empty() && parent.is_some_and(|parent| self.hands_down(parent, attribute));
        let own = self.asked(node).filter(has_alternative).chain(parent);
        let culprits = own.filter(|_| !is_left_out).chain(writers.iter().copied()).collect();
        let (kind, may_be_written_later) = (FailureKind::MissingAttribute, !writers.is_empty());
        self.record(Failure {
            kind,
            place: at.place,
            site,
            node,
            cast: None,
            culprits,
            may_be_written_later,
            later_writes: Vec::new(),
        })
    }

    fn miscast(&mut self, at: &Activation, site: SiteId, operand: &Operand, held: Held) -> Result<(), Stop> {
        let culprits = [self.objects[held.object].made_by, held.written_by].into_iter().flatten().collect();
        let may_be_written_later =
            matches!(operand, Operand::Register(own) if self.writers(held.node, &own.attribute).len() > 1);
        let (kind, cast) = (FailureKind::BadType, Some(self.run.casts.len() - 1));
        let newest_first = self.nodes[held.node].attributes.iter().rev();
        let own_writer =
            newest_first.clone().find(|stored| stored.object == held.object).and_then(|stored| stored.writer);
        let later = newest_first.take_while(|stored| stored.object != held.object).filter_map(|stored| stored.writer);
        let later_writes = later.filter(|write| own_writer.is_none_or(|own| own.0 != write.0)).collect();
        self.record(Failure {
            kind,
            place: at.place,
            site,
            node: held.node,
            cast,
            culprits,
            may_be_written_later,
            later_writes,
        })
    }

    /// What a condition on this attribute looks at.
    pub(super) fn basis_of_stored(&self, stored: &Stored) -> Basis {
        self.basis_of_object(stored.object, stored.written_by)
    }

    fn basis_of_object(&self, object: usize, written_by: Option<usize>) -> Basis {
        // A copy says nothing of the production that has passed it on.
        let nodes = self.objects[object].made_by.or(written_by).into_iter().collect();
        let mut basis = Basis { nodes, values: smallvec![object], ..Basis::default() };
        basis.absorb(&self.objects[object].basis);
        basis
    }

    fn create(&mut self, object: Object) -> usize {
        self.objects.push(object);
        self.objects.len() - 1
    }

    fn operand(&mut self, at: &Activation, operand: &Operand) -> Result<Held, Stop> {
        match operand {
            Operand::Value(value) => Ok(Held {
                object: self.create(Object::new(Some(value.clone()))),
                node: at.visit.node,
                written_by: None,
            }),
            Operand::Register(register) => at.registers.get(&register.index).copied().ok_or(Stop::Halt),
        }
    }

    pub(super) fn written(&mut self, at: &Activation, value: &Operand, origin: &Origin) -> Result<usize, Stop> {
        let object = self.operand(at, value)?.object;
        if let Operand::Value(_) = value {
            self.objects[object].made_by = Some(at.visit.node);
            match origin {
                Origin::Sources(sources) => self.objects[object].basis = self.basis_of(at, sources),
                Origin::Token(formula) => {
                    let constant = self.evaluate(at, formula).ok_or(Stop::Halt)?;
                    self.objects[object].facts.decide(&Test::Equals(constant), true);
                }
            }
        }
        Ok(object)
    }

    pub(super) fn store(&mut self, node: usize, stored: Stored) {
        self.nodes[node].attributes.retain(|old| old.attribute != stored.attribute);
        self.nodes[node].attributes.push(stored);
    }

    /// A node that lacks the attribute asks its only child. The error says whether unseen code may have written it.
    pub(super) fn find(&self, mut node: usize, attribute: &Name) -> Result<&Stored, bool> {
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

    fn look_up(&mut self, node: usize, attribute: &Name) -> Option<Held> {
        match self.find(node, attribute).cloned() {
            Ok(stored) => {
                self.run.events.extend(stored.writer.map(|(action, site)| (node, Event::Used(action, site))));
                Some(Held { object: stored.object, node, written_by: stored.written_by })
            }
            Err(exposed) => exposed.then(|| Held { object: self.create(Object::new(None)), node, written_by: None }),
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

    pub(super) fn read(
        &mut self,
        at: &mut Activation,
        target: Target,
        into: &Register,
        site: SiteId,
    ) -> Result<Edge, Stop> {
        self.run.events.push((at.visit.node, Event::Read(at.place.action, site)));
        let nodes = match target {
            Target::Node(slot, reach) => self.reached(self.node_of(at, slot)?, reach),
            Target::Unknown => Vec::new(),
        };
        let unknown = self.create(Object::new(None));
        at.registers.insert(into.index, Held { object: unknown, node: at.visit.node, written_by: None });
        let steered = || self.interpreter.steered_state(at.place, at.flow, at.op);
        let changed = self.interpreter.notes_bases.then(steered).unwrap_or_default();
        for node in nodes {
            if !changed.is_empty() {
                let (state, after_choices) = (self.basis_of(at, &changed), self.run.choices.len());
                // What is not there can steer a handler.
                let read = self.find(node, &into.attribute).map_or_else(
                    |_| Basis { nodes: self.asked(node).collect(), ..Basis::default() },
                    |stored| self.basis_of_stored(stored),
                );
                self.run.influences.push(Influence { read, state, after_choices });
            }
            let is_own = self.nodes[node].attributes.iter().any(|stored| stored.attribute == into.attribute);
            let may_ask = is_own || !matches!(target, Target::Node(_, Reach::Own));
            if let Some(held) = may_ask.then(|| self.look_up(node, &into.attribute)).flatten() {
                at.registers.insert(into.index, held);
            } else if at.catches(Exception::MissingAttribute) {
                self.run.events.push((node, Event::Caught(at.place.action, site)));
                return Ok(Edge::Thrown(Exception::MissingAttribute));
            } else {
                self.lack(at, site, node, &into.attribute)?;
                self.store(
                    node,
                    Stored { attribute: into.attribute.clone(), object: unknown, writer: None, written_by: None },
                );
            }
        }
        Ok(Edge::Next)
    }

    /// What the outcome of a test on this value depends on.
    fn basis_of_value(&self, held: Held) -> Basis {
        let object = &self.objects[held.object];
        let mut basis = self.basis_of_object(held.object, held.written_by);
        basis.doubt = basis.doubt.or(object.facts.declared.is_none().then_some(Doubt::Identity));
        basis
    }

    pub(super) fn cast(
        &mut self,
        at: &mut Activation,
        operand: &Operand,
        to: &Name,
        kind: &CastKind,
        site: SiteId,
    ) -> Result<Edge, Stop> {
        let held = self.operand(at, operand)?;
        self.run.casts.push((at.place, site, to.clone()));
        let (types, object) = (&self.language.types, &self.objects[held.object]);
        let is_null = self.interpreter.outcomes(object, &Test::Equals(Constant::Null)) == [true];
        let declared =
            object.facts.declared.as_ref().filter(|value| !is_null || **value == Value::Constant(Constant::Null));
        let verdict = declared.map_or(Verdict::Always, |value| types.demand(value, to, kind));
        let result = match (verdict, kind) {
            (Verdict::Never, CastKind::Checked) if at.catches(Exception::BadCast) => {
                return Ok(Edge::Thrown(Exception::BadCast));
            }
            (_, CastKind::Arguments) => return Ok(Edge::Next),
            (Verdict::Never, _) => {
                if matches!(kind, CastKind::Content | CastKind::Element) {
                    self.choose(at.point(), 1, Basis::default(), |_| ChoiceKind::Relies { site });
                }
                self.miscast(at, site, operand, held)?;
                Object::new(None)
            }
            (Verdict::Maybe, CastKind::Checked) => {
                let may_fail = self.interpreter.outcomes(object, &Test::InstanceOf(to.clone())).contains(&false);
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

    pub(super) fn test(
        &mut self,
        at: &mut Activation,
        register: &Register,
        test: &Test,
        site: SiteId,
    ) -> Result<Edge, Stop> {
        let held @ Held { object, .. } = *at.registers.get(&register.index).ok_or(Stop::Halt)?;

        let holds = match *self.interpreter.outcomes(&self.objects[object], test) {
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
        self.objects[object].facts.decide(test, holds);
        Ok(Edge::Assume(holds))
    }
}
