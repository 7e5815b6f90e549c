//! The tree and its traversal.

use super::choices::{Chooser, Question, Spot};
use super::objects::Object;
use super::{Basis, Choice, ChoiceKind, Interpreter, Limits, Place, Run};
use crate::{
    ActionId, Exception, Exceptions, Language, Name, OpId, Order, Pass, ProductionId, Repetition, RoleId, SiteId, Slot,
    Tree,
};

/// Keeps deep trees from overflowing the stack.
const MAX_DEPTH: usize = 10_000;

pub(super) struct Node {
    pub production: Option<ProductionId>,
    pub children: Vec<usize>,
    pub parent: Option<usize>,
    /// The node after this one's subtree.
    pub end: usize,
    pub attributes: Vec<Stored>,
    /// What unseen code may have written here; `None` stands for anything.
    pub exposed: Vec<Option<Name>>,
}

#[derive(Clone)]
pub(super) struct Stored {
    pub attribute: Name,
    pub object: usize,
    pub writer: Option<(ActionId, SiteId)>,
    /// The node whose action wrote it.
    pub written_by: Option<usize>,
}

pub(super) enum Stop {
    Thrown(Exception),
    Halt,
}

#[derive(Clone, Copy)]
pub(super) struct Visit<'a> {
    pub node: usize,
    pub pass: &'a Pass,
    pub depth: usize,
    /// What actions further up would catch.
    pub caught: Exceptions,
}

pub(super) struct Machine<'r, 'a> {
    pub interpreter: &'r Interpreter<'a>,
    pub language: &'a Language,
    pub limits: Limits,
    pub nodes: Vec<Node>,
    pub objects: Vec<Object>,
    /// The key and the node of each [`crate::Op::Store`] so far.
    pub stored: Vec<(Name, usize)>,
    chooser: Chooser<'r>,
    pub run: Run,
}

impl<'a> Machine<'_, 'a> {
    pub fn run<'r>(interpreter: &'r Interpreter<'a>, tree: &Tree, limits: Limits, chooser: Chooser<'r>) -> Run {
        let language = interpreter.language;
        let (nodes, objects, stored, run) = Default::default();
        let mut machine = Machine { interpreter, language, limits, nodes, objects, stored, chooser, run };
        machine.plant(tree, None);
        machine.run.steps = machine.nodes.len();
        for (attribute, value) in &language.root_attributes {
            machine.nodes[0].attributes.push(Stored {
                attribute: attribute.clone(),
                object: machine.objects.len(),
                writer: None,
                written_by: None,
            });
            machine.objects.push(Object::new(Some(value.clone())));
        }
        let visit = |pass| machine.visit(Visit { node: 0, pass, depth: 0, caught: Exceptions::default() });
        match language.passes.iter().try_for_each(visit) {
            Ok(()) => (machine.run.stop, machine.run.on_root) = (None, machine.found_on_root()),
            Err(Stop::Thrown(exception)) => machine.run.thrown = Some(exception),
            Err(Stop::Halt) => {}
        }
        Run { ends: machine.nodes.iter().map(|node| node.end).collect(), ..machine.run }
    }

    fn plant(&mut self, tree: &Tree, parent: Option<usize>) -> usize {
        let (index, grammar) = (self.nodes.len(), &self.language.grammar);
        let repetition =
            |production: Option<ProductionId>| grammar.nonterminals[grammar.productions[production?].head].repeats;
        let has_unknown_parent =
            parent.is_some_and(|parent| repetition(self.nodes[parent].production) == Some(Repetition::Unknown));
        let is_exposed = tree.production.is_none() || repetition(tree.production).is_some() || has_unknown_parent;
        self.nodes.push(Node {
            production: tree.production,
            children: Vec::new(),
            parent,
            end: 0,
            attributes: Vec::new(),
            exposed: if is_exposed { vec![None] } else { Vec::new() },
        });
        self.nodes[index].children = tree.children.iter().map(|child| self.plant(child, Some(index))).collect();
        self.nodes[index].end = self.nodes.len();
        index
    }

    /// Picks one of `options`, and records it.
    pub fn choose(&mut self, at: Spot, options: usize, basis: Basis, kind: impl FnOnce(usize) -> ChoiceKind) -> usize {
        self.choose_preferring(at, (options, options), basis, kind)
    }

    /// Unless told otherwise, picks among the first `preferred` options.
    pub fn choose_preferring(
        &mut self,
        at: Spot,
        (options, preferred): (usize, usize),
        basis: Basis,
        kind: impl FnOnce(usize) -> ChoiceKind,
    ) -> usize {
        let (point, pick) = self.chooser.pick(at, options, preferred);
        self.run.choices.push(Choice {
            point,
            op: at.op,
            pick,
            options,
            kind: kind(pick),
            basis,
            is_in_try: at.is_in_try,
        });
        pick
    }

    pub fn node_at(&self, node: usize, slot: Slot) -> usize {
        slot.child_index().map_or(node, |child| self.nodes[node].children[child])
    }

    pub fn take_step(&mut self) -> Result<(), Stop> {
        self.run.steps += 1;
        if self.run.steps > self.limits.steps { Err(Stop::Halt) } else { Ok(()) }
    }

    fn descend(&mut self, visit: Visit<'a>, slot: Slot) -> Result<(), Stop> {
        self.visit(Visit { node: self.node_at(visit.node, slot), depth: visit.depth + 1, ..visit })
    }

    pub fn visit(&mut self, visit: Visit<'a>) -> Result<(), Stop> {
        self.take_step()?;
        if visit.depth > MAX_DEPTH {
            return Err(Stop::Halt);
        }
        let Some(production) = self.nodes[visit.node].production else { return Ok(()) };
        let order = visit.pass.order;
        if order != Order::Postorder && self.run_position(visit, production, Slot::HEAD)? && order == Order::Manual {
            return Ok(());
        }
        for slot in self.language.grammar.productions[production].child_slots() {
            if order == Order::Preorder {
                self.run_position(visit, production, slot)?;
                self.descend(visit, slot)?;
            } else {
                self.descend(visit, slot)?;
                self.run_position(visit, production, slot)?;
            }
        }
        if order == Order::Postorder {
            self.run_position(visit, production, Slot::HEAD)?;
        }
        Ok(())
    }

    /// Returns whether any action ran.
    fn run_position(&mut self, visit: Visit<'a>, production: ProductionId, slot: Slot) -> Result<bool, Stop> {
        let mut ran = false;
        for &role in &visit.pass.roles {
            if let Some(place) = self.select_variant(visit, production, role, slot)? {
                self.execute(visit, place, &self.language.actions[place.action].body)?;
                ran = true;
            }
        }
        Ok(ran)
    }

    /// Tries the guards in order. A variant whose guard holds runs, or gives way to a later one of its rank.
    fn select_variant(
        &mut self,
        visit: Visit<'a>,
        production: ProductionId,
        role: RoleId,
        slot: Slot,
    ) -> Result<Option<Place>, Stop> {
        // Most positions have no action.
        let bindings = &self.language.grammar.productions[production].bindings;
        if !bindings.iter().any(|bound| bound.role == role && bound.slot == slot) {
            return Ok(None);
        }
        for rank in self.language.variants(production, role, slot) {
            let mut gave_way = false;
            for (index, &action) in rank.iter().enumerate() {
                let place = Place { node: visit.node, production, role, action, in_guard: false };
                if let Some(guard) = &self.language.actions[action].guard
                    && !self.execute(visit, Place { in_guard: true, ..place }, guard)?
                {
                    continue;
                }
                let mut runs = || {
                    self.choose_preferring(
                        Spot { place, op: OpId::end(), question: Question::Op(OpId::end()), is_in_try: false },
                        (2, 1),
                        Basis::default(),
                        |_| ChoiceKind::Variant,
                    ) == 0
                };
                if index + 1 == rank.len() || runs() {
                    return Ok(Some(place));
                }
                gave_way = true;
            }
            if gave_way {
                self.run.is_void = true;
                return Err(Stop::Halt);
            }
        }
        Ok(None)
    }
}
