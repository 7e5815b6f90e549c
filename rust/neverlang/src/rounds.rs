//! Lifts all of a language's actions, and again those that gain from what the others have shown.

use std::collections::BTreeSet;
use std::sync::Arc;

use anyhow::Result;
use nlgcheck_java::{Classes, Facts, Knowledge};
use nlgcheck_model::{Action, Edge, Exception, Exit, Language, Name, Op, Site, Unsupported, Verdict, Watch};

use crate::SourceCasts;
use crate::actions::{ActionGroup, Lifted, Twins};
use crate::catalog::try_map;

/// Each round follows a stored node or closure one more step.
const MAX_ROUNDS: usize = 12;

/// The actions of each group. `declared` are the facts of the language's declarations.
pub fn lift_all<'f>(
    classes: &Classes,
    groups: &[ActionGroup],
    casts: &SourceCasts,
    language: &mut Language,
    declared: impl Iterator<Item = &'f Facts>,
    watch: &Watch,
) -> Result<Vec<Vec<Arc<Action>>>> {
    let endemics = Arc::new(language.endemics.clone());
    let mut knowledge = Knowledge::default();
    knowledge.learn(declared);
    let twins = Twins::among(groups);
    let mut lifted: Vec<Vec<Vec<Lifted>>> = twins.iter().map(|_| Vec::new()).collect();
    let mut stale: Vec<_> = (0..twins.len()).collect();
    let mut rounds = 0;
    while rounds < MAX_ROUNDS {
        let lift = |&index: &usize| {
            watch.proceed()?;
            twins[index].lift(|group| group.lift(classes, casts, &endemics, &knowledge))
        };
        let generation = classes.generation();
        let fresh = try_map(&stale, lift)?;
        if classes.generation() != generation {
            // More code has turned out to be the language's own, and any action may gain from it.
            stale = (0..twins.len()).collect();
            continue;
        }
        rounds += 1;
        knowledge.learn(fresh.iter().flatten().flatten().map(|action| &action.facts));
        for (&index, mut actions) in stale.iter().zip(fresh) {
            actions.iter_mut().flatten().for_each(|action| action.facts = Facts::default());
            lifted[index] = actions;
        }
        stale = (0..twins.len())
            .filter(|&index| lifted[index].iter().flatten().any(|action| !action.answers.still_hold(&knowledge)))
            .collect();
        if stale.is_empty() {
            break;
        }
    }
    if !stale.is_empty() {
        let feature = format!("nodes or closures that are stored and passed on more than {MAX_ROUNDS} times over");
        language.unsupported.push(Unsupported { unit: language.name.clone(), feature, casts_doubt: false });
    }
    let mut all: Vec<_> = lifted.iter_mut().flatten().flatten().collect();
    number_exceptions(classes, &mut all, language)?;
    share_sites(&mut all);
    let mut by_group = vec![Vec::new(); groups.len()];
    for (twins, lifted) in twins.iter().zip(lifted) {
        let into_actions = |group: Vec<Lifted>| group.into_iter().map(|own| Arc::new(own.action)).collect();
        let actions: Vec<Vec<_>> = lifted.into_iter().map(into_actions).collect();
        for (&(number, _), own) in twins.groups.iter().zip(actions.iter().cycle()) {
            by_group[number] = own.clone();
        }
    }
    Ok(by_group)
}

/// Gives the classes one numbering for the language. Those that no handler around an `eval` tells apart share a number.
fn number_exceptions(classes: &Classes, lifted: &mut [&mut Lifted], language: &mut Language) -> Result<()> {
    let handlers: BTreeSet<_> = lifted.iter().flat_map(|action| action.handlers.iter().cloned()).collect();
    let reactions = |class: Option<&Name>| -> Vec<Verdict> {
        handlers.iter().map(|catches| classes.handles(catches.as_ref(), Exception::Other, class)).collect()
    };
    let mut kinds = vec![reactions(None)];
    for Lifted { action, exceptions, .. } in lifted.iter_mut().filter(|own| !own.exceptions.is_empty()) {
        let mut numbers = Vec::new();
        for class in exceptions.iter() {
            let own = reactions(Some(class));
            if !kinds.contains(&own) {
                anyhow::ensure!(
                    language.exceptions.len() < Exception::MAX_CLASSES,
                    "`{}` catches over {} kinds of exception around `eval`, which is the limit",
                    language.name,
                    Exception::MAX_CLASSES
                );
                kinds.push(own.clone());
                language.exceptions.push(nlgcheck_java::names::source_name(class));
            }
            let kind = kinds.iter().position(|known| *known == own).unwrap_or(0);
            numbers.push(kind.checked_sub(1).map_or(Exception::Other, |number| Exception::Class(number as u8)));
        }
        let renumber = |exception: &mut Exception| {
            if let Exception::Class(own) = *exception {
                *exception = numbers[usize::from(own)];
            }
        };
        for flow in action.guard.iter_mut().chain([&mut action.body]) {
            flow.0.node_weights_mut().for_each(|op| {
                if let Op::Exit(Exit::Throw(exception)) = op {
                    renumber(exception)
                }
            });
            flow.0.edge_weights_mut().for_each(|edge| {
                if let Edge::Thrown(exception) = edge {
                    renumber(exception)
                }
            });
        }
    }
    Ok(())
}

/// An access in a closure is found in the source through the action that made the closure, so that one gets its site too.
fn share_sites(lifted: &mut [&mut Lifted]) {
    let sites = lifted.iter().flat_map(|own| &own.action.sites);
    let shared: indexmap::IndexSet<_> =
        sites.filter_map(|site| Some((site.written_in.clone()?, Site { written_in: None, ..site.clone() }))).collect();
    for Lifted { action, .. } in lifted {
        for (_, site) in shared.iter().filter(|entry| entry.0 == action.class) {
            if !action.sites.contains(site) {
                action.sites.push(site.clone());
            }
        }
    }
}
