//! What a node is given and what it gives, read off the solver's tables.

use std::collections::{BTreeMap, BTreeSet};

use anyhow::{Context, Result};
use nlgcheck_model::{FROM_HOST, Language, Name, NonterminalId, Op, Reach, RoleId, Slot, Target, Watch};

use super::host::{self, Probes};
use super::needs::too_large;
use super::{Debtor, Kind, Need, Sites};
use crate::prepare::Prepared;
use crate::prepare::atoms::{MISSING, Mask, POISON, TOUCHED};
use crate::prepare::attributes::AttributeId;
use crate::prepare::distinctions::Remembered;
use crate::prepare::routine::Holder;
use crate::solver::frame::Standing;
use crate::solver::{Evidence, Problem, Solver};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Direction {
    /// Its parent has written it by the time that the role visits the node.
    Given,
    /// It is there when the role has visited the node.
    Gives,
}

#[derive(Debug)]
pub struct Entry {
    pub nonterminal: NonterminalId,
    pub role: RoleId,
    pub direction: Direction,
    pub attribute: Name,
    /// `None` stands for null.
    pub types: BTreeSet<Option<Name>>,
    pub is_always: bool,
    pub writers: Sites,
    pub readers: Sites,
}

/// The accesses of one attribute on one nonterminal, from its own productions or from its parents.
#[derive(Default)]
struct Accesses {
    own_writes: Sites,
    parent_writes: Sites,
    own_reads: Sites,
    parent_reads: Sites,
}

type Key = (NonterminalId, Name);

pub(super) fn entries(language: &Language, kind: Kind, needs: &[Need], watch: &Watch) -> Result<Vec<Entry>> {
    let mut accesses = accesses(language);
    for need in needs {
        if let Debtor::Production(node) = need.debtor {
            accesses.entry((node, need.attribute.clone())).or_default().parent_reads.extend(&need.readers);
        }
    }
    let mut entries = Vec::new();
    // Only a probe is sure to lack what its parent does not give, but it would hide what the others always give.
    for (direction, probes) in [(Direction::Given, Probes::All), (Direction::Gives, Probes::Open)] {
        let hosted = host::around(language, kind, probes, needs);
        let remembering = |remembered| table(&hosted, direction, remembered, &accesses, watch);
        let rough = remembering(Remembered::Nothing)?.with_context(|| too_large(language))?;
        // Remembering what tests find out costs more, and may turn a `sometimes` into an `always`.
        let sharp = if rough.iter().all(|entry| entry.is_always) { None } else { remembering(Remembered::All)? };
        entries.extend(sharp.unwrap_or(rough));
    }
    entries.retain(|entry| entry.role.index() < language.roles.len());
    Ok(entries)
}

/// `None` if the solver runs out of its budget, which is small when it has tests to remember.
fn table(
    hosted: &Language,
    direction: Direction,
    remembered: Remembered,
    accesses: &BTreeMap<Key, Accesses>,
    watch: &Watch,
) -> Result<Option<Vec<Entry>>> {
    let prepared = Prepared::keeping_classes(hosted);
    let only_if_cheap = remembered != Remembered::Nothing;
    let Some((mut solver, evidence)) =
        Solver::solve_for_tables(Problem { prepared: &prepared, remembered, watch }, only_if_cheap)?
    else {
        return Ok(None);
    };
    let found = solver.settled(|solver| match direction {
        Direction::Given => given(solver, &evidence),
        Direction::Gives => gives(solver, accesses),
    });
    Ok(Some(found.into_iter().filter_map(|found| entry(&solver, direction, found, accesses)).collect()))
}

fn accesses(language: &Language) -> BTreeMap<Key, Accesses> {
    let mut all = BTreeMap::<Key, Accesses>::new();
    for (production, binding) in language.bindings() {
        for op in language.actions[binding.action].ops() {
            let (slot, name, site, is_write) = match op {
                Op::Write { slot, attribute, site, .. } => (*slot, attribute, *site, true),
                Op::Read { target: Target::Node(slot, Reach::Itself | Reach::Own), into, site } => {
                    (*slot, &into.attribute, *site, false)
                }
                _ => continue,
            };
            if slot.is_guest() {
                continue;
            }
            let own =
                all.entry((language.grammar.productions[production].nonterminal_at(slot), name.clone())).or_default();
            let sites = match (slot == Slot::HEAD, is_write) {
                (true, true) => &mut own.own_writes,
                (false, true) => &mut own.parent_writes,
                (true, false) => &mut own.own_reads,
                (false, false) => &mut own.parent_reads,
            };
            sites.insert((binding.action, site));
        }
    }
    all
}

/// A nonterminal and an attribute, the first pass in which that is found, and all that it can be there.
type Found = ((NonterminalId, AttributeId), (usize, Mask));

fn has_value(mask: Mask) -> bool {
    mask & !(MISSING | POISON | TOUCHED) != 0
}

fn given(solver: &mut Solver, evidence: &Evidence) -> Vec<Found> {
    let mut found = BTreeMap::new();
    let exact = || evidence.descents.iter().filter(|descent| descent.frame.standing != Standing::AfterFault);
    for descent in exact() {
        let callee = &solver.summaries[descent.callee];
        let on_child = descent.frame.cells.iter().filter(|cell| cell.0.0 == Holder::Node(descent.slot));
        for &((_, attribute), _) in on_child.filter(|cell| has_value(cell.1.values)) {
            let pass = callee.pass.unwrap_or_default().max(1);
            let first = &mut found.entry((callee.nonterminal, attribute)).or_insert((pass, 0)).0;
            *first = pass.min(*first);
        }
    }
    for descent in exact() {
        let (node, pass) = (solver.summaries[descent.callee].nonterminal, solver.summaries[descent.callee].pass);
        let on_node = found.range_mut((node, AttributeId::new(0))..).take_while(|own| own.0.0 == node);
        for (&(_, attribute), (_, mask)) in on_node.filter(|own| Some(own.1.0) == pass) {
            *mask |= solver.look_up(&descent.frame, descent.slot, Reach::Itself, attribute);
        }
    }
    found.into_iter().collect()
}

fn gives(solver: &mut Solver, accesses: &BTreeMap<Key, Accesses>) -> Vec<Found> {
    let mut found = Vec::new();
    let ends = solver.normal_ends();
    for ((node, name), own) in accesses {
        let is_only_given = own.own_writes.is_empty() && (own.parent_reads.is_empty() || !own.parent_writes.is_empty());
        let attribute = solver.prepared.attributes.id(name);
        let mut after = |pass| {
            let subtrees = ends.get(&(*node, pass)).into_iter().flatten();
            (pass, subtrees.fold(0, |mask, &subtree| mask | solver.view(subtree, Reach::Itself, attribute)))
        };
        let passes = ends.keys().filter(|end| end.0 == *node && end.1 > 0 && !is_only_given).map(|end| end.1);
        let present: Vec<_> = passes.map(&mut after).filter(|own| has_value(own.1)).collect();
        // Some productions may write it in a later role than others.
        let settled = present.iter().find(|own| own.1 & MISSING == 0).or(present.first());
        found.extend(settled.map(|&own| ((*node, attribute), own)));
    }
    found
}

fn entry(solver: &Solver, direction: Direction, found: Found, accesses: &BTreeMap<Key, Accesses>) -> Option<Entry> {
    let ((nonterminal, id), (pass, mask)) = found;
    let (language, attributes) = (solver.prepared.language, &solver.prepared.attributes);
    let attribute = attributes.names[id.index()].clone();
    let (writers, readers) = match (accesses.get(&(nonterminal, attribute.clone())), direction) {
        (Some(own), Direction::Given) => (own.parent_writes.clone(), own.own_reads.clone()),
        (Some(own), Direction::Gives) => (own.own_writes.clone(), &own.parent_reads | &own.own_reads),
        (None, _) => Default::default(),
    };
    let roles = &language.passes[pass].roles;
    let writes = |role: &&RoleId| {
        language.bindings().any(|(_, own)| own.role == **role && writers.iter().any(|site| site.0 == own.action))
    };
    let role = *roles.iter().find(|role| roles.len() == 1 || writes(role)).or(roles.first())?;
    let values = attributes.atoms(id).values.iter().filter(|value| value.1 & mask != 0);
    let classes = values.map(|value| value.0.generic_class()).filter(|class| *class != Some(FROM_HOST));
    let types: BTreeSet<_> = classes.map(|class| class.map(Name::from)).collect();
    let is_always = mask & (MISSING | POISON) == 0;
    // A host may put on a node whatever is tested for, but that is no part of the interface.
    let is_unused = direction == Direction::Given && writers.is_empty() && readers.is_empty() && types.is_empty();
    (has_value(mask) && !is_unused).then_some(Entry {
        nonterminal,
        role,
        direction,
        attribute,
        types,
        is_always,
        writers,
        readers,
    })
}
