//! Who leaves an attribute out.

use std::collections::{BTreeSet, VecDeque};

use nlgcheck_model::{ActionId, Binding, Edge, Exit, Name, Op, Order, ProductionId, Reach, SiteId, Slot, Target};
use petgraph::visit::{Dfs, EdgeFiltered, EdgeRef, Walker};
use rustc_hash::FxHashSet;

use super::{Explainer, nearest};
use crate::prepare::atoms::ABSENT;
use crate::prepare::attributes::{AttributeId, writes};
use crate::solver::frame::Frame;
use crate::solver::subtree::{Constraint, SubtreeId};
use crate::solver::{Fault, FaultKind, Solver};
use crate::{Anchor, Finding, Remark, Rename};

/// How many subtrees the search for culprits may open, and how many culprits a finding names.
const MAX_SUBTREES: usize = 50_000;
const MAX_CULPRITS: usize = 100;

/// A node of a production that lacks the attribute.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Gap {
    pub production: ProductionId,
    pub slot: Slot,
    /// The passes that have visited the production's node, as a bit set.
    pub visited: u64,
    /// The production above it, and the slot there.
    parent: Option<(ProductionId, Slot)>,
    /// Whether nothing below it could have supplied the attribute.
    is_last_resort: bool,
}

struct Search<'a, 'l> {
    explainer: &'a Explainer<'l>,
    attribute: &'a Name,
    reader: &'a Fault,
    pass: usize,
    remarks: Vec<Remark>,
    help: Vec<String>,
    renames: Vec<Rename>,
}

impl Explainer<'_> {
    pub fn explain_absence(&self, solver: &mut Solver, faults: &[&Fault], finding: &mut Finding) {
        let FaultKind::Missing { attribute: id, .. } = faults[0].kind else { return };
        let attribute = &solver.prepared.attributes.names[id.index()];
        let pass = solver.summaries[faults[0].job.summary].pass.unwrap_or_default();
        let mut search = Search::new(self, attribute, faults[0], pass);
        let gaps = solver.settled(|solver| self.gaps(solver, faults, id, &|_| false));
        // A parent that may overwrite its child's attribute is not to blame when the child should have had it anyway.
        let is_synthesized = gaps.iter().any(|gap| gap.is_last_resort && gap.parent.is_some())
            && self.is_written_on(attribute, |slot| slot == Slot::HEAD);
        let grammar = &self.language.grammar;
        // Nor is the only child of a production that meant to set it.
        let is_misspelt = |gap: &&Gap| gap.slot == Slot::HEAD && search.misspelt_write(**gap).is_some();
        let meant_to: FxHashSet<_> = gaps.iter().filter(is_misspelt).map(|gap| gap.production).collect();
        for gap in gaps
            .into_iter()
            .filter(|gap| {
                !gap.parent.is_some_and(|parent| meant_to.contains(&parent.0) && grammar.asks_only_child(parent.0))
            })
            .filter(|gap| !gap.slot.is_guest())
            .filter(|gap| gap.slot == Slot::HEAD || !is_synthesized || gap.is_last_resort)
        {
            if search.remarks.len() < MAX_CULPRITS {
                search.explain(gap);
            }
        }
        let misspelt: Vec<_> = search.renames.iter().map(|rename| rename.at.clone()).collect();
        finding.cause = if misspelt.is_empty() {
            search.remarks.iter().map(|remark| remark.anchor.clone()).collect()
        } else {
            misspelt
        };
        finding.rename = search.renames.pop().filter(|_| search.renames.is_empty());
        if !self.written.contains(attribute) {
            let near = nearest(attribute, self.written.iter().copied());
            let surely_meant = near.filter(|near| self.read.contains(near));
            finding.rename = surely_meant.map(|near| Rename {
                at: finding.primary.anchor.clone(),
                from: attribute.clone(),
                to: near.clone(),
            });
            finding.cause.retain(|_| surely_meant.is_none());
            let guess = near.map(|near| {
                if self.read.contains(near) {
                    format!(": did you mean `{near}`?")
                } else {
                    format!(", and none reads `{near}`: one of the two is misspelt")
                }
            });
            search.help = vec![format!("no action of this language writes `{attribute}`{}", guess.unwrap_or_default())];
            let is_on_root = |fault: &&Fault| match fault.kind {
                FaultKind::Missing { target: Target::Node(slot, _), .. } if slot.is_guest() => {
                    solver.nonterminal_of(fault.frame.child(slot)) == self.language.start
                }
                FaultKind::Missing { target: Target::Node(Slot::HEAD, _), .. } => {
                    self.language.grammar.productions[fault.frame.production].head == self.language.start
                }
                _ => false,
            };
            if near.is_none() && faults.iter().any(is_on_root) {
                let setting = format!("the `rootAttributes` setting (--root-attribute {attribute}=TYPE)");
                search.help.push(format!("if the host program puts it on the root, declare it in {setting}"));
            }
        }
        finding.related.extend(search.remarks);
        finding.help.extend(search.help);
    }

    /// Whether a production that lacks the attribute writes a near name instead, which nothing reads.
    pub fn has_misspelt_write(&self, solver: &mut Solver, faults: &[&Fault]) -> bool {
        let FaultKind::Missing { attribute: id, .. } = faults[0].kind else { return false };
        let attribute = &solver.prepared.attributes.names[id.index()];
        if nearest(attribute, self.written.difference(&self.read).copied()).is_none() {
            return false;
        }
        let gaps = solver.settled(|solver| self.gaps(solver, faults, id, &|_| false));
        let search = Search::new(self, attribute, faults[0], 0);
        gaps.into_iter().any(|gap| {
            search.writes(gap).iter().all(|write| write.2 != attribute) && search.misspelt_write(gap).is_some()
        })
    }

    /// By nonterminal: whether some production gives it the attribute, or means to.
    fn suppliers(&self, attribute: &Name) -> Vec<bool> {
        let (language, grammar) = (self.language, &self.language.grammar);
        let is_meant =
            |name: &Name| name == attribute || !self.read.contains(name) && nearest(attribute, [name]).is_some();
        let mut supplies: Vec<_> = grammar.nonterminals.iter().map(|own| own.is_opaque).collect();
        let mut pending = Vec::new();
        let mut askers = vec![Vec::new(); supplies.len()];
        for id in grammar.production_ids() {
            let production = &grammar.productions[id];
            let written = writes(language, production).filter(|write| !write.0.is_guest() && is_meant(write.1));
            pending.extend(written.map(|write| production.nonterminal_at(write.0)));
            if grammar.asks_only_child(id) {
                askers[production.children[0].index()].push(production.head);
            }
        }
        while let Some(next) = pending.pop() {
            supplies[next.index()] = true;
            pending.append(&mut askers[next.index()]);
        }
        supplies
    }

    fn is_written_on(&self, name: &Name, accepts: fn(Slot) -> bool) -> bool {
        let mut ops = self.language.actions.iter().flat_map(|action| action.ops());
        ops.any(|op| matches!(op, Op::Write { slot, attribute, .. } if accepts(*slot) && attribute == name))
    }

    /// Follows the lookup from the read down to the productions where it ends, and up to those that visit the reader.
    /// `relays` picks the productions that count on their only child, even if nothing gives it the attribute.
    pub fn gaps(
        &self,
        solver: &mut Solver,
        faults: &[&Fault],
        attribute: AttributeId,
        relays: &dyn Fn(ProductionId) -> bool,
    ) -> BTreeSet<Gap> {
        let name = &solver.prepared.attributes.names[attribute.index()];
        let absent = |reach| Constraint { reach, attribute, wanted: ABSENT };
        let mut gaps = BTreeSet::new();
        let mut pending = VecDeque::<(Frame, Slot, Reach, u64, Option<(ProductionId, Slot)>)>::new();
        for fault in faults {
            let FaultKind::Missing { target: Target::Node(slot, reach), .. } = fault.kind else { continue };
            let visited = solver.summaries[fault.job.summary].visited;
            pending.extend(
                solver
                    .refine(fault.frame.clone(), slot, absent(reach))
                    .into_iter()
                    .map(|frame| (frame, slot, reach, visited, None)),
            );
        }
        let is_inherited = self.is_written_on(name, |slot| slot != Slot::HEAD);
        let heads: BTreeSet<_> = faults
            .iter()
            .filter(|fault| {
                matches!(fault.kind, FaultKind::Missing { target: Target::Node(Slot::HEAD, Reach::Itself), .. })
            })
            .map(|fault| fault.job.summary)
            .collect();
        for descent in heads.iter().filter_map(|summary| self.callers.get(summary)).flatten() {
            let visited = solver.summaries[descent.job.summary].visited;
            gaps.insert(Gap {
                production: descent.frame.production,
                slot: descent.slot,
                visited,
                parent: None,
                is_last_resort: is_inherited,
            });
        }

        let (mut opened, supplies) = (FxHashSet::<(SubtreeId, Reach)>::default(), self.suppliers(name));
        let grammar = &self.language.grammar;
        while let Some((frame, slot, reach, visited, parent)) = pending.pop_front() {
            let production = frame.production;
            // A child of a kind that never has the attribute is not to blame: the production above it has forgotten it.
            let can_ask = grammar.asks_only_child(production)
                && (supplies[grammar.productions[production].children[0].index()] || relays(production));
            let is_leaf = slot == Slot::HEAD && !can_ask;
            if reach == Reach::Itself {
                gaps.insert(Gap {
                    production,
                    slot,
                    visited,
                    parent,
                    is_last_resort: is_leaf && (parent.is_some() || !is_inherited),
                });
            }
            if is_leaf && reach == Reach::Itself {
                continue;
            }
            if slot == Slot::HEAD {
                for (child, reach) in solver.onward(&frame, reach).unwrap_or_default() {
                    pending.extend(
                        solver
                            .refine(frame.clone(), child, absent(reach))
                            .into_iter()
                            .map(|frame| (frame, child, reach, visited, None)),
                    );
                }
            } else if opened.len() < MAX_SUBTREES && opened.insert((frame.child(slot), reach)) {
                let visited = solver.passes_that_visited(frame.child(slot));
                for below in solver.frames_of(frame.child(slot), None) {
                    let parts = solver.refine(below, Slot::HEAD, absent(reach));
                    pending.extend(
                        parts.into_iter().map(|below| (below, Slot::HEAD, reach, visited, Some((production, slot)))),
                    );
                }
            }
        }
        gaps
    }
}

impl<'a, 'l> Search<'a, 'l> {
    fn new(explainer: &'a Explainer<'l>, attribute: &'a Name, reader: &'a Fault, pass: usize) -> Self {
        Self { explainer, attribute, reader, pass, remarks: Vec::new(), help: Vec::new(), renames: Vec::new() }
    }

    fn remark(&mut self, anchor: Anchor, text: String) {
        let remark = anchor.says(text);
        if !self.remarks.contains(&remark) {
            self.remarks.push(remark);
        }
    }

    fn suggest(&mut self, help: String) {
        if !self.help.contains(&help) && self.help.len() < 3 {
            self.help.push(help);
        }
    }

    fn writes(&self, gap: Gap) -> Vec<(Binding, SiteId, &'a Name)> {
        let language = self.explainer.language;
        let of_binding = |&binding: &Binding| {
            language.actions[binding.action].ops().filter_map(move |op| match op {
                Op::Write { slot, attribute, site, .. } if *slot == gap.slot => Some((binding, *site, attribute)),
                _ => None,
            })
        };
        language.grammar.productions[gap.production].bindings.iter().flat_map(of_binding).collect()
    }

    /// A name that something reads is another attribute, not a misspelling, unless nothing writes the one we look for.
    fn misspelt_write(&self, gap: Gap) -> Option<(Binding, SiteId, &'a Name)> {
        let writes = self.writes(gap);
        let is_written = self.explainer.written.contains(self.attribute);
        let names = writes.iter().map(|write| write.2);
        let near = nearest(self.attribute, names.filter(|name| !is_written || !self.explainer.read.contains(name)))?;
        writes.iter().copied().find(|write| write.2 == near)
    }

    fn explain(&mut self, gap: Gap) {
        let (language, attribute) = (self.explainer.language, self.attribute);
        if language.grammar.is_repetition(language.grammar.productions[gap.production].head) {
            return;
        }
        let production = language.grammar.describe(gap.production);
        let writes = self.writes(gap);
        let mut own = writes.iter().filter(|write| write.2 == attribute).peekable();
        if own.peek().is_some() {
            return own.for_each(|&(binding, site, _)| self.explain_missed_write(gap, binding, site));
        }
        if let Some((binding, site, near)) = self.misspelt_write(gap) {
            let rename = Rename { at: Anchor::Site(binding.action, site), from: near.clone(), to: attribute.clone() };
            self.renames.extend((!self.renames.contains(&rename)).then_some(rename));
            self.suggest(format!("rename `{near}` to `{attribute}`"));
            return self.remark(
                Anchor::Site(binding.action, site),
                format!("`{production}` sets `{near}`, not `{attribute}`"),
            );
        }
        if gap.is_last_resort && self.explainer.written.contains(attribute) {
            let is_idle = language.grammar.productions[gap.production].bindings.is_empty();
            match gap.slot.child_index() {
                Some(child) => self.remark(
                    Anchor::Child(gap.production, child),
                    format!("`{production}` visits this child without setting `{attribute}` on it"),
                ),
                None if is_idle => self.remark(
                    Anchor::Production(gap.production),
                    format!("`{production}` has no action, so it does not set `{attribute}`"),
                ),
                None => self
                    .remark(Anchor::Production(gap.production), format!("`{production}` does not set `{attribute}`")),
            }
        }
    }

    fn explain_missed_write(&mut self, gap: Gap, binding: Binding, site: SiteId) {
        let (language, attribute) = (self.explainer.language, self.attribute);
        let (writer, reader) = (&language.roles[binding.role], &language.roles[self.reader.running.role]);
        let pass = language.pass_of(binding.role).unwrap_or_default();
        let layer = |role| language.passes[pass].roles.iter().position(|&own| own == role);
        let is_same_node = gap.production == self.reader.frame.production && gap.parent.is_none();
        let write = Anchor::Site(binding.action, site);
        if pass > self.pass
            || pass == self.pass && is_same_node && layer(binding.role) > layer(self.reader.running.role)
        {
            self.suggest(format!("role `{writer}` runs too late: put it before `{reader}` in the language's `roles`"));
            self.remark(write, format!("`{attribute}` is written in role `{writer}`, which runs after `{reader}`"));
        } else if let Some((parent, slot)) = gap.parent.filter(|parent| {
            !parent.1.is_guest() && 1_u64.checked_shl(pass as u32).is_some_and(|bit| gap.visited & bit == 0)
        }) {
            self.remark(write, format!("`{attribute}` is written here, but role `{writer}` has not visited this node"));
            self.suggest(self.visit_advice(parent, slot, pass, writer));
        } else if self.can_skip(binding.action, gap.slot) {
            self.remark(Anchor::Condition(binding.action, site), format!("this can skip the write of `{attribute}`"));
        } else if !self.explain_variants(gap, binding) {
            self.remark(write, format!("this write of `{attribute}` has not always run by then"));
        }
    }

    /// Blames the variants that may run instead of `writer`, and a gap between their guards. False if there is neither.
    fn explain_variants(&mut self, gap: Gap, writer: Binding) -> bool {
        let (language, attribute, writes) = (self.explainer.language, self.attribute, self.writes(gap));
        let variants =
            language.variants(gap.production, writer.role, writer.slot).into_iter().flatten().collect::<Vec<_>>();
        let has_write = |variant| writes.iter().any(|write| write.0.action == variant && write.2 == attribute);
        let forgets = |&variant: &ActionId| !has_write(variant) && self.can_skip(variant, gap.slot);
        let forgetful: Vec<_> = variants.iter().copied().filter(forgets).collect();
        for &variant in &forgetful {
            self.remark(Anchor::Action(variant), format!("this variant does not set `{attribute}`"));
        }
        let are_all_guarded = variants.iter().all(|&variant| language.actions[variant].guard.is_some());
        if are_all_guarded {
            let production = language.grammar.describe(gap.production);
            self.suggest(format!("add a variant that sets `{attribute}` when no guard holds"));
            self.remark(
                Anchor::Production(gap.production),
                format!("`{production}` sets `{attribute}` only under guards, and none of those may hold"),
            );
        }
        are_all_guarded || !forgetful.is_empty()
    }

    fn visit_advice(&self, parent: ProductionId, slot: Slot, pass: usize, role: &Name) -> String {
        let language = self.explainer.language;
        let production = &language.grammar.productions[parent];
        let (child, parent) =
            (&language.grammar.nonterminals[production.nonterminal_at(slot)].name, language.grammar.describe(parent));
        match language.passes[pass].order {
            Order::Manual => format!(
                "role `{role}` is manual: `eval` the `{child}` of `{parent}` before the read, or open its action with `@{{`"
            ),
            _ => format!(
                "role `{role}` reaches the `{child}` of `{parent}` only after the read: `eval` it first, or read later"
            ),
        }
    }

    /// Whether the body can return without writing the attribute.
    fn can_skip(&self, action: ActionId, on: Slot) -> bool {
        let flow = &self.explainer.language.actions[action].body;
        let is_write =
            |op: &Op| matches!(op, Op::Write { slot, attribute, .. } if *slot == on && attribute == self.attribute);
        let avoiding =
            EdgeFiltered::from_fn(&flow.0, |edge| !(is_write(&flow.0[edge.source()]) && *edge.weight() == Edge::Next));
        Dfs::new(&avoiding, flow.entry()).iter(&avoiding).any(|op| flow.0[op] == Op::Exit(Exit::Return))
    }
}
