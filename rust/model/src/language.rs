use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::sync::Arc;

use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use crate::{
    Action, ActionId, Grammar, Name, Nonterminal, NonterminalId, Op, Production, ProductionId, RoleId, Site, SiteId,
    Slot, Types, Value,
};

#[derive(Clone, Debug, Default)]
pub struct Language {
    pub name: Name,
    pub grammar: Grammar,
    pub start: NonterminalId,
    pub roles: Vec<Name>,
    pub passes: Vec<Pass>,
    pub actions: Vec<Arc<Action>>,
    pub endemics: BTreeMap<Name, Value>,
    pub types: Types,
    /// What the host program puts on the root before the first role.
    pub root_attributes: BTreeMap<Name, Value>,
    /// The classes that [`crate::Exception::Class`] numbers.
    pub exceptions: Vec<Name>,
    pub unsupported: Vec<Unsupported>,
    /// The jar that holds each unit that does not come from a class folder.
    pub jars: BTreeMap<Name, Name>,
}

/// One traversal of the tree. Layered roles share one, and run in this order at each node.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Pass {
    pub order: Order,
    pub roles: Vec<RoleId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Order {
    /// Each child's subtree and then the action on its position; last the head's action.
    Postorder,
    /// The head's action; then for each child the action on its position, then its subtree.
    Preorder,
    /// Only the head's action. If none runs, each child's subtree and then the action on its position.
    Manual,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Turn {
    Act(Slot),
    Descend(Slot),
}

impl Order {
    /// What a visit does at a node of `production`. In a manual pass, this is when no action on the head runs.
    pub fn turns(self, production: &Production) -> Vec<Turn> {
        let slots = production.child_slots();
        match self {
            Self::Preorder => [Turn::Act(Slot::HEAD)]
                .into_iter()
                .chain(slots.flat_map(|slot| [Turn::Act(slot), Turn::Descend(slot)]))
                .collect(),
            _ => {
                let head = (self == Self::Postorder).then_some(Turn::Act(Slot::HEAD));
                slots.flat_map(|slot| [Turn::Descend(slot), Turn::Act(slot)]).chain(head).collect()
            }
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Binding {
    pub role: RoleId,
    pub slot: Slot,
    pub action: ActionId,
}

/// Nearly every position has one action, which then takes no allocation.
pub type Ranks = SmallVec<[SmallVec<[ActionId; 4]>; 1]>;

/// A declaration whose meaning we do not know.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Unsupported {
    pub unit: Name,
    pub feature: String,
    /// Whether it could supply an attribute that seems to be missing, so that no error is certain.
    pub casts_doubt: bool,
}

/// The attributes that some code could write, whether or not we can follow it.
pub struct Writable<'a> {
    names: FxHashSet<&'a Name>,
    any_name: bool,
}

impl Writable<'_> {
    pub fn contains(&self, attribute: &Name) -> bool {
        self.any_name || self.names.contains(attribute)
    }
}

impl Language {
    pub fn writable(&self) -> Writable<'_> {
        let is_hidden = |nonterminal: &Nonterminal| nonterminal.is_opaque;
        let mut writable = Writable {
            names: self.root_attributes.keys().collect(),
            any_name: self.grammar.nonterminals.iter().any(is_hidden),
        };
        for action in &self.actions {
            writable.any_name |= action.unseen_writes.any_name || action.unseen_writes.on_root;
            writable.names.extend(&action.unseen_writes.names);
            writable.names.extend(action.ops().filter_map(|op| match op {
                Op::Write { attribute, .. } | Op::Expose { attribute: Some(attribute), .. } => Some(attribute),
                _ => None,
            }));
        }
        writable
    }

    /// The actions that compete for one position, in ranks: one whose guard holds runs, from the best rank that has any.
    pub fn variants(&self, production: ProductionId, role: RoleId, slot: Slot) -> Ranks {
        let bindings = self.grammar.productions[production].bindings.iter();
        let mut actions: Vec<_> =
            bindings.filter(|bound| bound.role == role && bound.slot == slot).map(|bound| bound.action).collect();
        let rank = |&action: &ActionId| (Reverse(self.actions[action].priority), self.actions[action].guard.is_none());
        actions.sort_by_key(rank);
        actions.chunk_by(|first, second| rank(first) == rank(second)).map(SmallVec::from_slice).collect()
    }

    /// Where the source has an access: a closure's is in the action that made the closure.
    pub fn written_at(&self, action: ActionId, site: SiteId) -> (ActionId, SiteId) {
        let own = &self.actions[action].sites[site];
        let find = |class: &Name| {
            let wanted = Site { written_in: None, ..own.clone() };
            let mut makers = self.action_ids().filter(|&maker| self.actions[maker].class == *class);
            makers.find_map(|maker| {
                Some((maker, SiteId::new(self.actions[maker].sites.iter().position(|site| *site == wanted)?)))
            })
        };
        // Slices that share a module each have their own copy of its actions.
        find(own.written_in.as_ref().unwrap_or(&self.actions[action].class)).unwrap_or((action, site))
    }

    pub fn pass_of(&self, role: RoleId) -> Option<usize> {
        self.passes.iter().position(|pass| pass.roles.contains(&role))
    }

    pub fn action_ids(&self) -> impl Iterator<Item = ActionId> + use<> {
        (0..self.actions.len()).map(ActionId::new)
    }

    /// Every binding, with its production.
    pub fn bindings(&self) -> impl Iterator<Item = (ProductionId, Binding)> {
        self.grammar
            .production_ids()
            .flat_map(|id| self.grammar.productions[id].bindings.iter().map(move |&bound| (id, bound)))
    }
}
