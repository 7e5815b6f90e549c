//! Numbers the attributes, and groups those that copies connect.

use indexmap::IndexSet;
use nlgcheck_model::{Edge, Exception, Language, Name, Op, Operand, Production, Slot, index_type};
use petgraph::unionfind::UnionFind;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::atoms::{Atoms, MISSING, Mask, TOUCHED, Usage};
use super::tokens::Tokens;

index_type!(pub AttributeId => Attribute);

pub struct Attribute {
    pub group: usize,
    /// The sets of values that handlers, or questions about a token, tell apart. Empty if none does.
    pub untested_classes: Vec<Mask>,
    /// Whether any code could write it, seen or unseen.
    pub is_writable: bool,
    /// Whether some cast of its values may fail.
    pub may_fail: bool,
}

pub struct Attributes {
    pub names: IndexSet<Name, FxBuildHasher>,
    pub list: Vec<Attribute>,
    /// For the attributes that copies connect.
    groups: Vec<Atoms>,
}

pub const BY_PRESENCE: [Mask; 2] = [MISSING, !(MISSING | TOUCHED)];

/// The writes of all the actions bound to a production.
pub fn writes<'a>(language: &'a Language, production: &'a Production) -> impl Iterator<Item = (Slot, &'a Name)> {
    let ops = production.bindings.iter().flat_map(|binding| language.actions[binding.action].ops());
    ops.filter_map(|op| if let Op::Write { slot, attribute, .. } = op { Some((*slot, attribute)) } else { None })
}

impl Attributes {
    pub fn new(language: &Language, tokens: &Tokens, keeps_classes: bool) -> Self {
        let ops = || language.actions.iter().flat_map(|action| action.ops());
        let mut names: IndexSet<Name, FxBuildHasher> = language.root_attributes.keys().cloned().collect();
        names.extend(tokens.cells.keys().cloned());
        for op in ops() {
            if let Op::Read { into: nlgcheck_model::Register { attribute, .. }, .. }
            | Op::Write { attribute, .. }
            | Op::Expose { attribute: Some(attribute), .. } = op
                && !names.contains(attribute)
            {
                names.insert(attribute.clone());
            }
        }
        let index = |name: &Name| names.get_index_of(name).unwrap_or_default();
        let mut connected = UnionFind::new(names.len());
        for op in ops() {
            if let Op::Write { attribute, value: Operand::Register(source), .. } = op {
                connected.union(index(attribute), index(&source.attribute));
            }
        }
        let group_of = connected.into_labeling();
        let mut usages: Vec<Usage> = group_of.iter().map(|_| Usage { keeps_classes, ..Usage::default() }).collect();
        for (attribute, value) in &language.root_attributes {
            usages[group_of[index(attribute)]].values.insert(value.clone());
        }
        for (action, op) in language.action_ids().flat_map(|id| language.actions[id].ops().map(move |op| (id, op))) {
            match op {
                Op::Write { attribute, value: Operand::Value(value), origin, .. } => {
                    usages[group_of[index(attribute)]].values.extend(tokens.values_of(action, value, origin));
                }
                Op::Test { register, test, .. } => {
                    usages[group_of[index(&register.attribute)]].tests.insert(test);
                }
                Op::Cast { value: Operand::Register(register), to, kind, .. } => {
                    usages[group_of[index(&register.attribute)]].casts.insert((to, kind));
                }
                _ => {}
            }
        }
        let groups: Vec<_> = usages.into_iter().map(|usage| Atoms::new(usage, &language.types)).collect();

        let presence_matters = presence_matters(language);
        let writable = language.writable();
        let describe = |(name, &group): (&Name, &usize)| {
            let atoms = &groups[group];
            let untested_classes = if presence_matters.contains(name) {
                BY_PRESENCE.into()
            } else {
                tokens.cells.get(name).cloned().unwrap_or_default()
            };
            Attribute { group, untested_classes, is_writable: writable.contains(name), may_fail: atoms.may_fail() }
        };
        let list = names.iter().zip(&group_of).map(describe).collect();
        Self { names, list, groups }
    }

    pub fn id(&self, name: &Name) -> AttributeId {
        AttributeId::new(self.names.get_index_of(name).unwrap_or_default())
    }

    pub fn atoms(&self, attribute: AttributeId) -> &Atoms {
        &self.groups[self.list[attribute].group]
    }

    /// The groups whose values are tested.
    pub fn tested_groups(&self) -> Vec<usize> {
        (0..self.groups.len()).filter(|&group| self.groups[group].classes.len() > 1).collect()
    }

    /// Every value that the attribute can be given.
    pub fn all_values(&self, attribute: AttributeId) -> Mask {
        self.atoms(attribute).values.values().fold(0, |all, mask| all | mask)
    }
}

/// The attributes whose absence is caught, and those that may sit on a node or on its only child.
fn presence_matters(language: &Language) -> FxHashSet<&Name> {
    let mut names = FxHashSet::default();
    for flow in language.actions.iter().flat_map(|action| action.flows()) {
        for op in flow.0.node_indices() {
            if let Op::Read { into, .. } = &flow.0[op]
                && flow.successors(op, Edge::Thrown(Exception::MissingAttribute)).next().is_some()
            {
                names.insert(&into.attribute);
            }
        }
    }
    for production in language.grammar.productions.iter().filter(|production| production.children.len() == 1) {
        let on_head: FxHashSet<_> =
            writes(language, production).filter(|write| write.0 == Slot::HEAD).map(|write| write.1).collect();
        names.extend(
            writes(language, production)
                .filter(|write| write.0 != Slot::HEAD && on_head.contains(write.1))
                .map(|write| write.1),
        );
    }
    names
}
