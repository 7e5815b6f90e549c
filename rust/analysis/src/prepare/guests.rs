//! Which nodes actions reach from outside their production, and what that can do to them behind their owner's back.

use nlgcheck_model::{Action, Language, Name, NonterminalId, Op, ProductionId, Slot, Whence};
use petgraph::graph::DiGraph;
use petgraph::visit::Reversed;
use rustc_hash::FxHashMap;

use super::atoms::Mask;
use super::attributes::{AttributeId, Attributes};
use super::reachable;
use super::routine::Routine;
use super::written::{Write, writes_by_action};

/// By attribute.
pub type Values = FxHashMap<AttributeId, Mask>;

#[derive(Default)]
pub struct Guests {
    /// By key: the productions that store their nodes under it.
    pub storers: FxHashMap<Name, Vec<ProductionId>>,
    /// By nonterminal: the places where it is a child. Empty unless some action asks for a parent.
    pub parents: Vec<Vec<(ProductionId, Slot)>>,
    /// The attributes that are read on guests.
    pub reads: Vec<AttributeId>,
    /// By nonterminal: what parents write on it.
    pub handed_down: FxHashMap<NonterminalId, Values>,
    /// Whether any guest is written or evaluated.
    pub can_overwrite: bool,
}

/// The same for one pass. The lists by nonterminal are empty if the language fetches nothing.
#[derive(Default)]
pub struct GuestPlan {
    /// By nonterminal: whether a visit can fetch a node from outside the subtree.
    pub reaches_out: Vec<bool>,
    /// By nonterminal: whether it can lie in a subtree that is evaluated as a guest.
    pub is_guest: Vec<bool>,
    /// By production: what its actions write on its own nodes.
    pub writes: FxHashMap<ProductionId, Vec<Write>>,
    /// What all the actions write.
    pub written: Values,
    /// What the actions in evaluated guests write.
    pub written_in_guests: Values,
    /// What may be on any node: writes on guests so far, and those within guests in earlier passes.
    pub written_anywhere: Values,
}

fn add(values: &mut Values, attribute: AttributeId, mask: Mask) {
    *values.entry(attribute).or_default() |= mask;
}

/// Whether it fetches a node that need not be in its own subtree.
fn reaches_out(action: &Action) -> bool {
    action.ops().any(|op| matches!(op, Op::Fetch { from: Whence::Stored { .. } | Whence::Above(..), .. }))
}

impl Guests {
    pub fn plan(
        language: &Language,
        attributes: &Attributes,
        routines: &[(Option<Routine>, Routine)],
        uses: &DiGraph<(), ()>,
    ) -> (Self, Vec<GuestPlan>) {
        let mut guests = Self::default();
        let mut plans: Vec<_> = language.passes.iter().map(|_| GuestPlan::default()).collect();
        if !language.actions.iter().flat_map(|action| action.ops()).any(|op| matches!(op, Op::Fetch { .. })) {
            return (guests, plans);
        }
        guests.survey(language, attributes);
        let writes = writes_by_action(language, attributes, routines);
        let (grammar, mut anywhere) = (&language.grammar, Values::default());
        for (pass, plan) in language.passes.iter().zip(&mut plans) {
            let (mut fetchers, mut evaluated) = (Vec::new(), Vec::new());
            for (id, binding) in language.bindings().filter(|bound| pass.roles.contains(&bound.1.role)) {
                let (production, action) = (&grammar.productions[id], &language.actions[binding.action]);
                if reaches_out(action) {
                    fetchers.push(production.head);
                }
                evaluated.extend(guests.evaluated_by(language, id, action));
                for &write @ (slot, attribute, mask) in &writes[binding.action.index()] {
                    add(&mut plan.written, attribute, mask);
                    if slot.is_guest() {
                        add(&mut anywhere, attribute, mask);
                        continue;
                    }
                    plan.writes.entry(id).or_default().push(write);
                    if slot != Slot::HEAD {
                        add(guests.handed_down.entry(production.nonterminal_at(slot)).or_default(), attribute, mask);
                    }
                }
            }
            guests.can_overwrite |= !evaluated.is_empty() || !anywhere.is_empty();
            plan.reaches_out = reachable(Reversed(uses), fetchers, grammar.nonterminals.len());
            plan.is_guest = reachable(uses, evaluated, grammar.nonterminals.len());
            plan.written_anywhere = anywhere.clone();
            for (_, writes) in
                plan.writes.iter().filter(|entry| plan.is_guest[grammar.productions[*entry.0].head.index()])
            {
                for &(_, attribute, mask) in writes {
                    add(&mut plan.written_in_guests, attribute, mask);
                    add(&mut anywhere, attribute, mask);
                }
            }
        }
        (guests, plans)
    }

    fn survey(&mut self, language: &Language, attributes: &Attributes) {
        let grammar = &language.grammar;
        for (production, binding) in language.bindings() {
            let action = &language.actions[binding.action];
            let reaches_out = reaches_out(action);
            for op in action.ops() {
                match op {
                    Op::Store { key } => {
                        let storers = self.storers.entry(key.clone()).or_default();
                        storers.extend((!storers.contains(&production)).then_some(production));
                    }
                    Op::Fetch { from: Whence::Above(..), .. } => {
                        self.parents.resize(grammar.nonterminals.len(), Vec::new())
                    }
                    Op::Read { into, .. } if reaches_out && op.slot().is_some_and(Slot::is_guest) => {
                        self.reads.push(attributes.id(&into.attribute))
                    }
                    _ => {}
                }
            }
        }
        self.reads.sort_unstable();
        self.reads.dedup();
        for id in grammar.production_ids() {
            for (slot, child) in grammar.productions[id].child_slots().zip(&grammar.productions[id].children) {
                self.parents.get_mut(child.index()).into_iter().for_each(|places| places.push((id, slot)));
            }
        }
    }

    /// The nonterminals at or above each guest that `action` may evaluate.
    fn evaluated_by(&self, language: &Language, production: ProductionId, action: &Action) -> Vec<NonterminalId> {
        let productions = &language.grammar.productions;
        let evaluated =
            action.ops().filter_map(|op| if let Op::Eval { slot, .. } = op { slot.guest_register() } else { None });
        let (mut pending, mut seen, mut found): (Vec<_>, _, _) = (evaluated.collect(), 0_u64, Vec::new());
        while let Some(register) = pending.pop() {
            let is_new = seen & 1 << register == 0;
            seen |= 1 << register;
            for op in action.ops().filter(|op| is_new && op.defines() & 1 << register != 0) {
                match op {
                    Op::Fetch { from: Whence::Stored { key, .. }, into, .. } => {
                        let slot = Slot((register - into).into());
                        found.extend(
                            self.storers
                                .get(key)
                                .into_iter()
                                .flatten()
                                .map(|&storer| productions[storer].nonterminal_at(slot)),
                        );
                    }
                    Op::Fetch { from: Whence::Below(slot, _), .. } => match slot.guest_register() {
                        Some(parent) => pending.push(parent),
                        None => found.push(productions[production].nonterminal_at(*slot)),
                    },
                    Op::Fetch { .. } => found.push(language.start),
                    _ => {}
                }
            }
        }
        found
    }
}
