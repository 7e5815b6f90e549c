//! The meaning of each operation.

use rustc_hash::FxHashMap;

use super::choices::{Question, Spot};
use super::machine::{Machine, Stop, Stored, Visit};
use super::{Basis, Change, ChoiceKind, Event, FailureKind, Place};
use crate::tokens::Formula;
use crate::{Constant, Doubt, Edge, Exception, Exceptions, Exit, Flow, Op, OpId, Scope, SiteId, Slot, Source, Sources};

/// One execution of a guard or a body.
pub(super) struct Activation<'a> {
    pub visit: Visit<'a>,
    pub place: Place,
    pub flow: &'a Flow,
    pub op: OpId,
    pub registers: FxHashMap<u8, Held>,
    /// By register: the node.
    pub guests: FxHashMap<u8, usize>,
    /// How many nodes each [`Op::Fetch`] has given.
    pub cursors: FxHashMap<SiteId, usize>,
    /// The nodes that have made the values which it has read so far.
    pub makers: Vec<usize>,
}

#[derive(Clone, Copy)]
pub(super) struct Held {
    pub object: usize,
    /// The node that it was read from, and the one whose action wrote it there.
    pub node: usize,
    pub written_by: Option<usize>,
}

impl Activation<'_> {
    pub fn catches(&self, exception: Exception) -> bool {
        self.flow.caught_at(self.op, self.visit.caught).contains(exception)
    }

    pub fn point(&self) -> Spot {
        let question = match self.flow.0[self.op] {
            Op::Choose { site, .. } | Op::Test { site, .. } => Question::Site(site),
            _ => Question::Op(self.op),
        };
        Spot {
            place: self.place,
            op: self.op,
            question,
            is_in_try: self.visit.caught != Exceptions::default() || self.flow.0[self.op] == Op::Call,
        }
    }
}

impl<'a> Machine<'_, 'a> {
    /// Returns whether the flow returned, rather than rejected.
    pub(super) fn execute(&mut self, visit: Visit<'a>, place: Place, flow: &'a Flow) -> Result<bool, Stop> {
        self.run.places.push(place);
        let (registers, guests, cursors, makers) = Default::default();
        let mut at = Activation { visit, place, flow, op: flow.entry(), registers, guests, cursors, makers };
        loop {
            self.take_step()?;
            let edge = match flow.0[at.op] {
                Op::Exit(Exit::Return) => return Ok(true),
                Op::Exit(Exit::Reject) => return Ok(false),
                Op::Exit(Exit::Throw(exception)) => Edge::Thrown(exception),
                _ => self.step(&mut at)?,
            };
            // An exception out of a child has its origin there.
            if !matches!(flow.0[at.op], Op::Eval { .. }) || edge == Edge::Next {
                self.run.stop = Some((place, at.op));
            }
            let mut successors = flow.successors(at.op, edge);
            at.op = match (successors.next(), successors.next(), edge) {
                (None, _, Edge::Thrown(exception)) => return Err(Stop::Thrown(exception)),
                (None, ..) => {
                    self.run.lacks_node = matches!(flow.0[at.op], Op::Fetch { .. });
                    return Err(Stop::Halt);
                }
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
    pub(super) fn throws(&mut self, at: &Activation, exception: Exception, basis: Basis) -> bool {
        let can_return = self.interpreter.can_return(at.place, at.flow);
        let recovers = at.flow.0[at.op] == Op::Call
            && at.flow.successors(at.op, Edge::Thrown(exception)).any(|handler| can_return[handler.index()]);
        let kind = |pick| {
            if recovers && pick == 0 {
                return ChoiceKind::Completes;
            }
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
        if !self.interpreter.notes_bases {
            return basis;
        }
        for source in sources.iter() {
            match source {
                Source::Tokens => basis.nodes.push(at.visit.node),
                Source::Subtree(slot) => basis.subtrees.extend(self.node_of(at, *slot).ok()),
                Source::Spine(slot) => {
                    basis.nodes.extend(self.node_of(at, *slot).into_iter().flat_map(|top| self.spine(top)))
                }
                Source::Attribute(slot, name) => {
                    if let Some(stored) = self.node_of(at, *slot).ok().and_then(|node| self.find(node, name).ok()) {
                        basis.absorb(&self.basis_of_stored(stored));
                    }
                }
                Source::State(_) | Source::Made(_) | Source::Many => basis.state.push(source.clone()),
                Source::Draw => basis.is_draw = true,
                Source::Doubt(doubt) => basis.doubt = Some(*doubt),
            }
        }
        // What is made of constants alone can differ only by the tests that led to them. A flow may lack such a test,
        // if both ways look alike, so each read counts.
        let is_local = |source: &Source| matches!(source, Source::Made(_) | Source::Doubt(_));
        if sources.iter().all(is_local) || basis.doubt == Some(Doubt::Uncomputed) {
            basis.nodes.extend_from_slice(&at.makers);
        }
        basis
    }

    /// `None` where Java throws.
    pub(super) fn evaluate(&mut self, at: &Activation, formula: &Formula) -> Option<Constant> {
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
            Op::Read { target, into, site } => {
                let edge = self.read(at, *target, into, *site)?;
                let maker = at.registers.get(&into.index).and_then(|held| self.objects[held.object].made_by);
                at.makers.extend(maker.filter(|maker| !at.makers.contains(maker)));
                return Ok(edge);
            }
            Op::Cast { value, to, kind, site } => return self.cast(at, value, to, kind, *site),
            Op::Test { register, test, site, .. } => return self.test(at, register, test, *site),
            Op::Fetch { from, into, site } => return self.fetch(at, from, *into, *site),
            Op::Ask(formula) => {
                return Ok(Edge::Assume(self.evaluate(at, formula).ok_or(Stop::Halt)?.as_int() != Some(0)));
            }
            Op::Write { slot, attribute, value, origin, site } => {
                let object = self.written(at, value, origin)?;
                let writer = Some((at.place.action, *site));
                self.store(
                    self.node_of(at, *slot)?,
                    Stored { attribute: attribute.clone(), object, writer, written_by: Some(node) },
                );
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
            Op::Endemic { is_declared: false, site, .. } => {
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
            Op::Change { state, .. } if self.interpreter.notes_bases => {
                let (state, after_choices) = (self.basis_of(at, state), self.run.choices.len());
                self.run.changes.push(Change { node, state, after_choices });
            }
            _ => {}
        }
        Ok(Edge::Next)
    }
}
