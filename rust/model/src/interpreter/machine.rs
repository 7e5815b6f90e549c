//! The tree and its traversal.

use super::choices::Chooser;
use super::objects::Object;
use super::{Choice, Limits, Place, Run};
use crate::{ActionId, Exception, Language, Name, OpId, Order, Pass, ProductionId, RoleId, SiteId, Slot, Tree};

/// Keeps deep trees from overflowing the stack.
const MAX_DEPTH: usize = 10_000;

pub(super) struct Node {
    pub production: Option<ProductionId>,
    pub children: Vec<usize>,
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
    /// By [`Exception`]: whether an action further up would catch it.
    pub caught: [bool; 3],
}

pub(super) struct Machine<'a> {
    pub language: &'a Language,
    pub limits: Limits,
    pub nodes: Vec<Node>,
    pub objects: Vec<Object>,
    pub chooser: Chooser,
    pub run: Run,
}

impl<'a> Machine<'a> {
    pub fn run(language: &'a Language, tree: &Tree, limits: Limits, script: Vec<usize>) -> (Run, Chooser) {
        let chooser = Chooser::new(script);
        let mut machine =
            Self { language, limits, nodes: Vec::new(), objects: Vec::new(), chooser, run: Run::default() };
        machine.plant(tree);
        for pass in &language.passes {
            if machine.visit(Visit { node: 0, pass, depth: 0, caught: [false; 3] }).is_err() {
                break;
            }
        }
        (machine.run, machine.chooser)
    }

    fn plant(&mut self, tree: &Tree) -> usize {
        let index = self.nodes.len();
        let exposed = if tree.production.is_none() { vec![None] } else { Vec::new() };
        self.nodes.push(Node {
            production: tree.production,
            children: Vec::new(),
            end: 0,
            attributes: Vec::new(),
            exposed,
        });
        self.nodes[index].children = tree.children.iter().map(|child| self.plant(child)).collect();
        self.nodes[index].end = self.nodes.len();
        index
    }

    pub fn node_at(&self, node: usize, slot: Slot) -> usize {
        slot.child_index().map_or(node, |child| self.nodes[node].children[child])
    }

    pub fn take_step(&mut self) -> Result<(), Stop> {
        self.run.steps += 1;
        if self.run.steps > self.limits.steps { Err(Stop::Halt) } else { Ok(()) }
    }

    pub fn descend(&mut self, visit: Visit<'a>, slot: Slot) -> Result<(), Stop> {
        self.visit(Visit { node: self.node_at(visit.node, slot), depth: visit.depth + 1, ..visit })
    }

    fn visit(&mut self, visit: Visit<'a>) -> Result<(), Stop> {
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
        for rank in self.language.variants(production, role, slot) {
            let mut gave_way = false;
            for (index, &action) in rank.iter().enumerate() {
                let place = Place { node: visit.node, production, role, action, in_guard: false };
                if let Some(guard) = &self.language.actions[action].guard
                    && !self.execute(visit, Place { in_guard: true, ..place }, guard)?
                {
                    continue;
                }
                if index + 1 == rank.len() || self.chooser.pick(2, (place, OpId::end())) == 0 {
                    self.run.choices.extend(gave_way.then_some(Choice::Variant { place }));
                    return Ok(Some(place));
                }
                gave_way = true;
            }
            if gave_way {
                return Err(Stop::Halt);
            }
        }
        Ok(None)
    }
}
