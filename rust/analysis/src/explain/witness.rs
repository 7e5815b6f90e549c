//! Finds a failing program, and replays it on the interpreter.

use std::rc::Rc;

use nlgcheck_model::interpreter::{self, Choice, Failure, FailureKind, Limits, Place, Run};
use nlgcheck_model::{ActionId, Edge, Language, Op, OpId, Programs, SiteId, Symbol, Tree};

use super::Explainer;
use super::samples::sample;
use crate::inspection::access_key;
use crate::solver::{Fault, FaultKind, Solver};
use crate::{Anchor, Remark, TreeNode, Witness};

/// How many programs are taken from the solver's tables.
const DERIVED: usize = 12;
/// If none of those fails: how many nodes, how many trees of one shape, and how many programs a blind search tries.
const BLIND: (usize, usize, usize) = (12, 40, 2_000);
const MAX_RUNS: usize = 400;
/// A run may take this many steps for each node, and an error's replays this many for each production.
const STEPS_FOR_EACH_NODE: usize = 2_000;
const STEPS_FOR_EACH_PRODUCTION: usize = 10_000;
/// How many more runs are looked at, once one has failed, to see which of its choices are needed.
const COMPARED_RUNS: usize = 32;

struct Replay {
    failure: Failure,
    choices: Vec<Remark>,
}

impl Explainer<'_> {
    /// A program for one access's faults, and the number of the fault that it shows.
    pub(super) fn witness(&mut self, solver: &mut Solver, faults: &[&Fault]) -> Option<(Witness, usize)> {
        self.watch.proceed().ok()?;
        let (language, descents) = (self.language, &self.evidence.descents);
        let allowance = self.budget.min(STEPS_FOR_EACH_PRODUCTION * language.grammar.productions.len().min(200));
        let mut steps = 0;
        let mut confirm = |(tree, index): &(Rc<Tree>, usize)| {
            let replay =
                (steps <= allowance).then(|| replay(language, tree, faults[*index], &mut steps, allowance))??;
            Some((tree.clone(), *index, replay))
        };
        let derived = self.derivers[0].programs(solver, descents, faults, DERIVED);
        // With none, every program that gets there has failed before.
        let Some(shortest) = derived.first() else {
            let (tree, index) = self.derivers[1].programs(solver, descents, faults, 1).pop()?;
            let replay = confirm(&(tree.clone(), index)).map(|found| found.2);
            return Some((describe(language, &tree, replay), index));
        };
        let mut found = derived.iter().find_map(&mut confirm);
        // The first derived program is as short as any can be. After that, a blind search may do better.
        let length = |tree: &Tree| tree.token_count(&language.grammar);
        let bound = found.as_ref().map_or(usize::MAX, |found| length(&found.0));
        if allowance > 0 && length(&shortest.0) < bound {
            found = blind_programs(language, faults)
                .iter()
                .take_while(|program| length(&program.0) < bound)
                .find_map(&mut confirm)
                .or(found);
        }
        self.budget = self.budget.saturating_sub(steps + if found.is_some() { 0 } else { allowance / 10 });
        Some(match found {
            Some((tree, index, replay)) => (describe(language, &tree, Some(replay)), index),
            None => (describe(language, &shortest.0, None), shortest.1),
        })
    }
}

fn blind_programs(language: &Language, faults: &[&Fault]) -> Vec<(Rc<Tree>, usize)> {
    const MAX_PRODUCTIONS: usize = 300;
    let (nodes, breadth, count) = BLIND;
    if language.grammar.productions.len() > MAX_PRODUCTIONS {
        return Vec::new();
    }
    let with_fault = |tree: Rc<Tree>| {
        let index =
            tree.productions().find_map(|used| faults.iter().position(|fault| fault.frame.production == used))?;
        Some((tree, index))
    };
    let mut programs: Vec<_> = Programs::new(&language.grammar, breadth)
        .up_to(language.start, nodes)
        .filter_map(with_fault)
        .take(count)
        .collect();
    programs.sort_by_cached_key(|program| program.0.token_count(&language.grammar));
    programs
}

fn replay(language: &Language, tree: &Tree, fault: &Fault, steps: &mut usize, allowance: usize) -> Option<Replay> {
    let key =
        |action: ActionId, site: SiteId| access_key(&language.actions[action], &language.actions[action].sites[site]);
    let kind = match fault.kind {
        FaultKind::Missing { .. } => FailureKind::MissingAttribute,
        FaultKind::BadCast { .. } => FailureKind::BadType,
        FaultKind::MissingEndemic => FailureKind::MissingEndemic,
        FaultKind::BadPosition => FailureKind::BadPosition,
    };
    let is_wanted = |failure: &&Failure| {
        failure.kind == kind && key(failure.place.action, failure.site) == key(fault.running.action, fault.site)
    };
    let failure_in = |run: &Run| run.failures.iter().find(is_wanted).copied();
    let limits = Limits { runs: MAX_RUNS, steps: STEPS_FOR_EACH_NODE * tree.productions().count(), carry_on: false };
    let mut runs = interpreter::runs(language, tree, limits).take_while(|run| {
        let is_allowed = *steps <= allowance;
        *steps += run.steps;
        is_allowed
    });
    let (run, failure) = runs.find_map(|run| failure_in(&run).map(|failure| (run, failure)))?;
    let mut choices = describe_choices(language, &run);
    for other in runs.take(COMPARED_RUNS).filter(|other| failure_in(other).is_some()) {
        let also = describe_choices(language, &other);
        choices.retain(|choice| also.contains(choice));
    }
    Some(Replay { failure, choices })
}

fn describe_choices(language: &Language, run: &Run) -> Vec<Remark> {
    const MAX_CHOICES: usize = 1_000;
    let mut remarks = Vec::new();
    for choice in run.choices.iter().take(MAX_CHOICES) {
        let remark = match choice {
            Choice::Path { place, from, edge, to } => describe_path(language, *place, *from, *edge, *to),
            Choice::Variant { place } => {
                Some(Anchor::Action(place.action).says("of the variants that match, this one runs"))
            }
            Choice::Test { place, site, test, holds } => {
                let name = language.actions[place.action].sites[*site].name.as_deref().unwrap_or_default();
                Some(Anchor::Site(place.action, *site).says(format!("`{name} {test}` is {holds}")))
            }
        };
        remarks.extend(remark.filter(|remark| !remarks.contains(remark)));
    }
    remarks
}

/// Names a choice by an access that it leaves out or leads to. One that makes no such difference needs no mention.
fn describe_path(language: &Language, place: Place, from: OpId, edge: Edge, to: OpId) -> Option<Remark> {
    let action = &language.actions[place.action];
    let flow = action.guard.as_ref().filter(|_| place.in_guard).unwrap_or(&action.body);
    let is_access = |op: &&Op| !matches!(op, Op::Unanalysed { .. } | Op::Expose { .. });
    let ops = |start: OpId| flow.normally_reachable(start).into_iter().map(|op| &flow.0[op]);
    let sites = |start: OpId| ops(start).filter(is_access).filter_map(|op| Some((op.site()?, op)));
    let taken: Vec<_> = sites(to).collect();
    let others: Vec<_> = flow
        .edges(from)
        .filter(|other| other.1 != to && other.0 == Edge::Next)
        .flat_map(|other| sites(other.1))
        .collect();
    let is_in = |list: &[(_, &Op)], site| list.iter().any(|entry| entry.0 == site);
    let skipped = others
        .iter()
        .filter(|entry| !is_in(&taken, entry.0))
        .min_by_key(|entry| !matches!(entry.1, Op::Write { .. } | Op::Eval { .. }));
    let reached = taken.iter().find(|entry| !is_in(&others, entry.0));
    let Some((&(site, op), verb)) =
        skipped.map(|skipped| (skipped, "skips")).or(reached.map(|reached| (reached, "leads to")))
    else {
        let holds =
            flow.normally_reachable(to).into_iter().any(|op| flow.0[op] == Op::Exit(nlgcheck_model::Exit::Return));
        let text = match (place.in_guard, holds) {
            (true, true) => "this guard holds",
            (true, false) => "this guard does not hold",
            (false, false) => "this action throws",
            (false, true) => return None,
        };
        return Some(Anchor::Action(place.action).says(text));
    };
    let name = action.sites[site].name.as_deref().unwrap_or_default();
    let access = match op {
        Op::Write { .. } => format!("the write of `{name}`"),
        Op::Eval { .. } => "an `eval`".into(),
        Op::Read { .. } | Op::Cast { .. } | Op::Test { .. } => format!("the read of `{name}`"),
        _ => "this access".into(),
    };
    let subject = if edge == Edge::Next { "a condition" } else { "an exception" };
    Some(Anchor::Site(place.action, site).says(format!("{subject} {verb} {access}")))
}

fn describe(language: &Language, tree: &Tree, replay: Option<Replay>) -> Witness {
    enum Item<'a> {
        Node(&'a Tree, &'a str),
        Token(String),
    }
    let grammar = &language.grammar;
    let is_keyword = |text: &str| {
        grammar
            .productions
            .iter()
            .flat_map(|own| &own.symbols)
            .any(|symbol| matches!(symbol, Symbol::Keyword(keyword) if **keyword == *text))
    };
    let mut samples = rustc_hash::FxHashMap::default();
    let (mut nodes, mut number) = (Vec::new(), 0);
    let mut pending = vec![(0, Item::Node(tree, &grammar.nonterminals[language.start].name))];
    while let Some((depth, item)) = pending.pop() {
        let (tree, name) = match item {
            Item::Token(label) => {
                nodes.push(TreeNode { depth, label, production: None, is_token: true, is_faulty: false });
                continue;
            }
            Item::Node(tree, name) => (tree, name),
        };
        let is_faulty = replay.as_ref().is_some_and(|replay| replay.failure.node == number);
        nodes.push(TreeNode { depth, label: name.into(), production: tree.production, is_token: false, is_faulty });
        number += 1;
        let Some(production) = tree.production else {
            pending.push((depth + 1, Item::Token(format!("<{name}>"))));
            continue;
        };
        let mut children = tree.children.iter().rev();
        for symbol in grammar.productions[production].symbols.iter().rev() {
            let item = match symbol {
                Symbol::Nonterminal(child) => {
                    children.next().map(|tree| Item::Node(tree, &grammar.nonterminals[*child].name))
                }
                Symbol::Keyword(keyword) => Some(Item::Token(keyword.to_string())),
                Symbol::Regex(pattern) => {
                    Some(Item::Token(samples.entry(pattern).or_insert_with(|| sample(pattern, is_keyword)).clone()))
                }
            };
            pending.extend(item.map(|item| (depth + 1, item)));
        }
    }
    let tokens: Vec<_> = nodes.iter().filter(|node| node.is_token).map(|node| &*node.label).collect();
    Witness {
        program: tokens.join(" "),
        confirmed: replay.is_some(),
        choices: replay.map(|replay| replay.choices).unwrap_or_default(),
        tree: nodes,
    }
}
