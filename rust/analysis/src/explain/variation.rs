//! The shortest program that the solver's tables give is often one that the language rejects, as it does `if (1)`, or
//! one that takes the wrong branch. So its parts are replaced by specimens, for as long as that leads somewhere new.

use std::collections::VecDeque;
use std::rc::Rc;

use nlgcheck_model::interpreter::{Event, FailureKind, Interpreter, Limits, Run};
use nlgcheck_model::{ActionId, Language, OpId, ProductionId, SiteId, Tree};
use rustc_hash::{FxHashMap, FxHashSet};

use super::specimens::Specimens;
use crate::inspection::{AccessKey, access_key};

const MAX_STEPS: usize = 500_000;
/// For a seed, and for a variation.
const RUNS: (usize, usize) = (24, 3);
const STEPS_FOR_EACH_NODE: usize = 40;
/// How many programs are kept for one access.
const MAX_PROGRAMS: usize = 6;

/// The programs that were seen to fail, by access.
#[derive(Default)]
pub struct Variations<'a>(FxHashMap<(AccessKey<'a>, FailureKind), Vec<Variation>>);

struct Variation {
    tree: Rc<Tree>,
    /// How many conditions its run went through, and its size. Lower is better.
    rank: (usize, usize),
}

/// What makes a program worth varying further, if no earlier one has done it.
#[derive(PartialEq, Eq, Hash)]
enum Deed {
    Writes(ActionId, SiteId),
    Stops(ActionId, OpId),
}

/// A program that is to be varied, so that it keeps the production with the faulty access.
struct Base {
    tree: Rc<Tree>,
    kept: ProductionId,
    /// The node whose action has ended every run of it.
    stop: Option<usize>,
}

impl<'a> Variations<'a> {
    /// Each of `seeds` is a program, and the production in it that may fail.
    pub fn of(language: &'a Language, interpreter: &Interpreter, seeds: Vec<(Rc<Tree>, ProductionId)>) -> Self {
        let specimens = Specimens::find(language, interpreter);
        let (mut found, mut steps) = (Self::default(), 0);
        let mut tried = FxHashSet::<Vec<ProductionId>>::default();
        let mut deeds = FxHashSet::default();
        let mut pending: VecDeque<_> = seeds.into_iter().map(|seed| (seed, true)).collect();
        let mut bases = VecDeque::<Base>::new();
        while steps < MAX_STEPS {
            let Some(((tree, kept), is_seed)) = pending.pop_front() else {
                let Some(base) = bases.pop_front() else { break };
                pending.extend(base.varied(language, &specimens).into_iter().map(|tree| ((tree, base.kept), false)));
                continue;
            };
            let productions: Vec<_> = tree.productions().collect();
            let limits = Limits {
                runs: if is_seed { RUNS.0 } else { RUNS.1 },
                steps: STEPS_FOR_EACH_NODE * productions.len(),
                carry_on: false,
            };
            if !productions.contains(&kept) || !tried.insert(productions) {
                continue;
            }
            let runs: Vec<_> = interpreter.runs(&tree, limits).collect();
            steps += runs.iter().map(|run| run.steps).sum::<usize>();
            runs.iter().for_each(|run| found.note(language, &tree, run));
            let before = deeds.len();
            deeds.extend(runs.iter().flat_map(deeds_of).map(|deed| (kept, deed)));
            if is_seed || deeds.len() > before {
                let furthest = runs.iter().max_by_key(|run| (run.stop.is_none(), run.steps));
                match furthest.and_then(|run| run.stop) {
                    // To get past a check takes few tries, so that comes first.
                    Some((place, _)) if !is_seed => bases.push_front(Base { tree, kept, stop: Some(place.node) }),
                    stop => bases.push_back(Base { tree, kept, stop: stop.map(|stop| stop.0.node) }),
                }
            }
        }
        found
    }

    pub fn failing_at(&self, access: AccessKey<'a>, kind: FailureKind) -> impl Iterator<Item = &Rc<Tree>> {
        self.0.get(&(access, kind)).into_iter().flatten().map(|own| &own.tree)
    }

    fn note(&mut self, language: &'a Language, tree: &Rc<Tree>, run: &Run) {
        let Some(failure) = run.failures.first() else { return };
        let access = access_key(&language.actions[failure.place.action], failure.site);
        let known = self.0.entry((access, failure.kind)).or_default();
        if known.iter().all(|own| !Rc::ptr_eq(&own.tree, tree)) {
            known
                .push(Variation { tree: tree.clone(), rank: (run.choices.len(), tree.token_count(&language.grammar)) });
            known.sort_by_key(|own| own.rank);
            known.truncate(MAX_PROGRAMS);
        }
    }
}

fn deeds_of(run: &Run) -> impl Iterator<Item = Deed> {
    let write = |event: &(usize, Event)| match event.1 {
        Event::Wrote(action, site) => Some(Deed::Writes(action, site)),
        _ => None,
    };
    run.events.iter().filter_map(write).chain(run.stop.map(|(place, op)| Deed::Stops(place.action, op)))
}

impl Base {
    /// Each with one part replaced: a child of the node that has stopped the runs, or else any.
    fn varied(&self, language: &Language, specimens: &Specimens) -> Vec<Rc<Tree>> {
        self.varied_below(language, specimens, &self.tree, &mut 0)
    }

    /// `next` is the number of `tree` in preorder, and is moved past it.
    fn varied_below(&self, language: &Language, specimens: &Specimens, tree: &Tree, next: &mut usize) -> Vec<Rc<Tree>> {
        let number = std::mem::replace(next, *next + 1);
        let Some(id) = tree.production else { return Vec::new() };
        let production = &language.grammar.productions[id];
        // Below a mere link such as `Sum <-- Term`, there is nothing that the node above it cannot become.
        let is_link = production.children.len() == 1 && production.token_count() == 0;
        let is_varied = self.stop.map_or(!is_link, |stop| stop == number);
        let mut varied = Vec::new();
        for (index, child) in tree.children.iter().enumerate() {
            let own = specimens.of(production.children[index]).filter(|_| is_varied).cloned();
            for other in own.chain(self.varied_below(language, specimens, child, next)) {
                let mut children = tree.children.clone();
                children[index] = other;
                varied.push(Tree::new(id, children));
            }
        }
        varied
    }
}
