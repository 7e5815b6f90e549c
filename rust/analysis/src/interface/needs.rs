//! Finds the needs: solves with probes, lets them write what was missed, and solves again until nothing new is missed.

use std::collections::BTreeMap;

use anyhow::{Context, Result};
use nlgcheck_model::{CastKind, Language, Name, NonterminalId, Op, ProductionId, RoleId, Slot, Target, Watch};

use super::host::{self, HOST_MODULE, Probes};
use super::{Debtor, Kind, Need};
use crate::Detail;
use crate::explain::{Explainer, Gap};
use crate::prepare::Prepared;
use crate::prepare::distinctions::Remembered;
use crate::solver::{Fault, FaultKind, Problem, Solver};

/// A need that is found later than this stays a finding.
const MAX_ROUNDS: usize = 8;

/// The writes of the language itself, by attribute.
struct Writes<'a>(BTreeMap<&'a Name, Vec<Write>>);

struct Write {
    node: NonterminalId,
    is_on_head: bool,
    role: RoleId,
}

pub(super) fn find(language: &Language, kind: Kind, watch: &Watch) -> Result<Vec<Need>> {
    let (writes, mut needs) = (Writes::of(language), Vec::new());
    for _ in 0..MAX_ROUNDS {
        let hosted = host::around(language, kind, Probes::All, &needs);
        let prepared = Prepared::new(&hosted);
        let solved =
            Solver::solve_for_tables(Problem { prepared: &prepared, remembered: Remembered::Nothing, watch }, false)?;
        let (mut solver, evidence) = solved.with_context(|| too_large(language))?;
        let explainer = Explainer::new(&hosted, &evidence, Detail::Verdicts, watch);
        let mut by_read = BTreeMap::<_, Vec<&Fault>>::new();
        for fault in &evidence.faults {
            if let FaultKind::Missing { attribute, .. } = fault.kind {
                by_read.entry((fault.running.action, fault.site, attribute)).or_default().push(fault);
            }
        }
        let mut has_grown = false;
        for ((_, _, id), faults) in by_read {
            let attribute = &prepared.attributes.names[id.index()];
            let relays = |production| writes.relays(&hosted, production, attribute);
            let gaps = solver.settled(|solver| explainer.gaps(solver, &faults, id, &relays));
            for (debtor, visited) in writes.debtors(&hosted, faults[0], attribute, gaps.into_iter()) {
                let role = match debtor {
                    Debtor::Production(node) => writes.role_for(language, attribute, node, visited),
                    Debtor::Parent(_) => Some(faults[0].running.role),
                    Debtor::Root => None,
                };
                has_grown |= add(language, &mut needs, need_of(language, debtor, attribute, role, faults[0]));
            }
        }
        if !has_grown {
            break;
        }
    }
    needs.sort_by(|one: &Need, other| (one.debtor, &one.attribute).cmp(&(other.debtor, &other.attribute)));
    Ok(needs)
}

pub(super) fn too_large(language: &Language) -> String {
    format!("`{}` is past the solver's limits: name one of its bundles with --library", language.name)
}

fn need_of(language: &Language, debtor: Debtor, attribute: &Name, role: Option<RoleId>, fault: &Fault) -> Need {
    let casts = language.actions[fault.running.action].ops().filter_map(|op| match op {
        Op::Cast { to, kind: CastKind::Checked | CastKind::Element, site, .. } if *site == fault.site => {
            Some(to.clone())
        }
        _ => None,
    });
    let readers = [(fault.running.action, fault.site)].into();
    Need { debtor, attribute: attribute.clone(), role, read_as: casts.collect(), readers }
}

/// Returns whether a probe now has more to write, or has to write it sooner.
fn add(language: &Language, needs: &mut Vec<Need>, new: Need) -> bool {
    let Some(known) = needs.iter_mut().find(|own| own.debtor == new.debtor && own.attribute == new.attribute) else {
        needs.push(new);
        return true;
    };
    known.read_as.extend(new.read_as);
    known.readers.extend(new.readers);
    let time = |role: Option<RoleId>| role.and_then(|role| language.pass_of(role));
    let is_sooner = time(new.role) < time(known.role);
    if is_sooner {
        known.role = new.role;
    }
    is_sooner
}

impl<'a> Writes<'a> {
    fn of(language: &'a Language) -> Self {
        let mut writes = BTreeMap::<_, Vec<_>>::new();
        for (production, binding) in language.bindings() {
            for op in language.actions[binding.action].ops() {
                if let Op::Write { slot, attribute, .. } = op {
                    let node = language.grammar.productions[production].nonterminal_at(*slot);
                    let write = Write { node, is_on_head: *slot == Slot::HEAD, role: binding.role };
                    writes.entry(attribute).or_default().push(write);
                }
            }
        }
        Self(writes)
    }

    fn all(&self, attribute: &Name) -> impl Iterator<Item = &Write> + Clone {
        self.0.get(attribute).into_iter().flatten()
    }

    fn on_head(&self, attribute: &Name, node: NonterminalId) -> impl Iterator<Item = &Write> {
        self.all(attribute).filter(move |write| write.is_on_head && write.node == node)
    }

    /// A production that acts where its siblings write the attribute has forgotten it. Any other leaves it to its child.
    fn relays(&self, language: &Language, id: ProductionId, attribute: &Name) -> bool {
        let production = &language.grammar.productions[id];
        let acts = |role| production.bindings.iter().any(|binding| binding.role == role);
        !self.on_head(attribute, production.head).any(|write| acts(write.role))
    }

    /// Those of the host's parts at which a read has failed, each with the passes that had visited it.
    fn debtors(
        &self,
        hosted: &Language,
        fault: &Fault,
        attribute: &Name,
        gaps: impl Iterator<Item = Gap>,
    ) -> Vec<(Debtor, u64)> {
        let is_inherited = self.all(attribute).any(|write| !write.is_on_head);
        let is_on_head = matches!(fault.kind, FaultKind::Missing { target: Target::Node(Slot::HEAD, _), .. });
        let debtor = |gap: Gap| {
            let production = &hosted.grammar.productions[gap.production];
            let debtor = match (gap.slot.child_index(), production.children.first()) {
                _ if *production.module != *HOST_MODULE => return None,
                (None, None) => Debtor::Production(production.head),
                (None, Some(_)) => Debtor::Root,
                (_, Some(&child))
                    if is_on_head && (is_inherited || self.on_head(attribute, child).next().is_none()) =>
                {
                    Debtor::Parent(child)
                }
                _ => return None,
            };
            Some((debtor, gap.visited))
        };
        let (parents, others): (Vec<_>, Vec<_>) =
            gaps.filter_map(debtor).partition(|own| matches!(own.0, Debtor::Parent(_)));
        // A read on the head asks the only child too, but one of the two is enough.
        if others.is_empty() || is_inherited && !parents.is_empty() { parents } else { others }
    }

    /// The role in which others write the attribute, if that is in time, or else the last one that is.
    fn role_for(&self, language: &Language, attribute: &Name, node: NonterminalId, visited: u64) -> Option<RoleId> {
        // The first bit is that of the host's own pass.
        let is_in_time = |role: &RoleId| {
            language
                .pass_of(*role)
                .is_some_and(|pass| visited.checked_shr(pass as u32 + 1).is_some_and(|bits| bits & 1 == 1))
        };
        let usual = self.on_head(attribute, node).chain(self.all(attribute).filter(|write| write.is_on_head));
        let latest = language.passes.iter().rev().flat_map(|pass| pass.roles.iter().copied());
        usual.map(|write| write.role).chain(latest).find(is_in_time)
    }
}
