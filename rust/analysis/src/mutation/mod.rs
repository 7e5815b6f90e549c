//! Mutation testing, on the model: renames each attribute access in turn, and checks the language again.

mod execution;

use std::cell::OnceCell;
use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use anyhow::Result;
use nlgcheck_model::{Action, ActionId, Edge, Flow, Language, Name, Op, OpId, Operand, SiteId, Watch};
use rayon::prelude::*;
use rustc_hash::FxHashSet;

use self::execution::Corpus;
use crate::inspection::access_key;
use crate::{Anchor, Detail, Finding, Severity};

#[derive(Debug)]
pub struct Mutant {
    /// The sites of one access in the source.
    pub sites: Vec<(ActionId, SiteId)>,
    pub is_write: bool,
    /// The rule of the gravest finding that the original does not have.
    pub flagged_by: Option<&'static crate::Rule>,
    pub fate: Fate,
}

/// What running programs shows about a mutant. The checker has no say in this.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fate {
    Fails,
    /// Nothing reads the value that the write stores.
    NeverRead,
    /// The write copies a value, and reads find the attribute anyway: in the only child, or from another write.
    RedundantCopy,
    /// The write computes a value, and reads silently find another one in the same way.
    OtherValue,
    /// No program gets to the action.
    DeadCode,
    /// Some program may get there, but none of those that were run did.
    NotSampled,
    /// The read that now finds nothing is optional, in a guard, or in a `try`.
    Caught,
}

impl Mutant {
    pub fn severity(&self) -> Option<Severity> {
        self.flagged_by.map(|rule| rule.severity)
    }
}

pub fn mutate(language: &Language, watch: &Watch) -> Result<Vec<Mutant>> {
    let original = crate::check(language, Detail::Verdicts, watch)?.findings;
    let identity = |finding: &Finding| format!("{} {:?}", finding.rule.name, finding.primary.anchor);
    let known: BTreeSet<_> = original.iter().map(identity).collect();

    let mut accesses = BTreeMap::<_, (BTreeSet<_>, bool)>::new();
    for id in language.action_ids() {
        let action = &language.actions[id];
        for op in action.ops() {
            if let Op::Read { site, .. } | Op::Write { site, .. } = op {
                let is_write = matches!(op, Op::Write { .. });
                accesses
                    .entry((access_key(action, *site), is_write))
                    .or_insert((BTreeSet::new(), is_write))
                    .0
                    .insert((id, *site));
            }
        }
    }
    let accesses: Vec<_> = accesses.into_values().map(|(sites, is_write)| (Vec::from_iter(sites), is_write)).collect();
    let done = AtomicUsize::new(0);
    let unreachable = original.iter().filter(|finding| finding.rule.name == "unreachable-action");
    let idle: Vec<_> = unreachable.map(|finding| finding.primary.anchor.clone()).collect();
    let judge = |corpus: &mut OnceCell<Corpus>, (sites, is_write): &(Vec<_>, bool)| {
        watch.report(format!(
            "mutant {} of {} in {}",
            done.fetch_add(1, Ordering::Relaxed) + 1,
            accesses.len(),
            language.name
        ))?;
        let mutated = renamed(language, sites);
        let mut new = crate::check(&mutated, Detail::Verdicts, watch)?.findings;
        new.retain(|finding| !known.contains(&identity(finding)));
        let flagged_by = new.iter().map(|finding| finding.rule).rev().max_by_key(|rule| rule.severity);
        // The corpus is a sample. A program that the checker suggests counts too, if running it fails.
        let is_shown = new.iter().any(|finding| finding.witness.as_ref().is_some_and(|witness| witness.confirmed));
        let fate = match is_shown {
            true => Fate::Fails,
            false if sites.iter().all(|site| idle.contains(&Anchor::Action(site.0))) => Fate::DeadCode,
            false => corpus.get_or_init(|| Corpus::new(language)).fate(&mutated, sites, *is_write),
        };
        Ok(Mutant { sites: sites.clone(), is_write: *is_write, flagged_by, fate })
    };
    // Trees cannot be shared between threads, so each has its own corpus, and takes the next mutant when it is free.
    let next = AtomicUsize::new(0);
    let judge_some = |_| {
        let mut corpus = OnceCell::new();
        let numbers = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
        numbers.map_while(|number| Some((number, judge(&mut corpus, accesses.get(number)?)))).collect::<Vec<_>>()
    };
    let judged: BTreeMap<_, _> = (0..rayon::current_num_threads()).into_par_iter().flat_map_iter(judge_some).collect();
    judged.into_values().collect()
}

/// `language`, with the attribute at `sites` given a name that nothing else has.
fn renamed(language: &Language, sites: &[(ActionId, SiteId)]) -> Language {
    let mut mutated = language.clone();
    for &(action, site) in sites {
        let Action { guard, body, sites, .. } = Arc::make_mut(&mut mutated.actions[action]);
        let name: Name = format!("{}?", sites[site].name.as_deref().unwrap_or_default()).into();
        for flow in guard.iter_mut().chain([body]) {
            flow.0.node_indices().for_each(|op| rename(flow, op, site, &name));
        }
    }
    mutated
}

fn rename(flow: &mut Flow, op: OpId, renamed: SiteId, name: &Name) {
    let register = match &mut flow.0[op] {
        Op::Write { attribute, site, .. } if *site == renamed => return *attribute = name.clone(),
        Op::Read { into, site, .. } if *site == renamed => {
            into.attribute = name.clone();
            into.index
        }
        _ => return,
    };
    // The uses of the register name its attribute too.
    let (mut pending, mut seen): (Vec<_>, _) = (flow.successors(op, Edge::Next).collect(), FxHashSet::default());
    while let Some(next) = pending.pop() {
        match &mut flow.0[next] {
            _ if !seen.insert(next) => continue,
            Op::Read { into, .. } if into.index == register => continue,
            Op::Write { value: Operand::Register(used), .. }
            | Op::Cast { value: Operand::Register(used), .. }
            | Op::Test { register: used, .. }
                if used.index == register =>
            {
                used.attribute = name.clone();
            }
            _ => {}
        }
        pending.extend(flow.edges(next).map(|edge| edge.1));
    }
}
