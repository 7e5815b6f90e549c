//! Programs for faults that involve guests. The solver's tables do not say where a guest's tree belongs, so we try places.

use std::rc::Rc;

use nlgcheck_model::{Grammar, Language, NonterminalId, Op, ProductionId, Tree, Whence};

use crate::prepare::Prepared;

/// How many places, guests and storing productions are tried.
const MAX_PLACES: usize = 8;
const MAX_GUESTS: usize = 4;
const MAX_STORERS: usize = 4;
const MAX_CHANGERS: usize = 12;

/// A tree and its number of tokens and nodes.
type Sized = Option<(usize, Rc<Tree>)>;

/// For each run of `parts` and each nonterminal, the smallest tree that holds those parts, in order.
struct Holders<'a> {
    grammar: &'a Grammar,
    /// By the run's start, its end, and the nonterminal.
    best: Vec<Vec<Vec<Sized>>>,
}

fn head_of(grammar: &Grammar, tree: &Tree) -> Option<NonterminalId> {
    Some(grammar.productions[tree.production?].head)
}

impl<'a> Holders<'a> {
    fn new(grammar: &'a Grammar, parts: &[&Rc<Tree>]) -> Self {
        let row = vec![vec![None; grammar.nonterminals.len()]; parts.len() + 1];
        let mut holders = Self { grammar, best: vec![row; parts.len() + 1] };
        for (index, part) in parts.iter().enumerate() {
            if let Some(head) = head_of(grammar, part) {
                holders.best[index][index + 1][head.index()] = Some((0, Rc::clone(part)));
            }
        }
        // Every empty run has the same trees.
        while holders.improve(0, 0) {}
        for start in 1..=parts.len() {
            holders.best[start][start] = holders.best[0][0].clone();
        }
        for length in 1..=parts.len() {
            (0..=parts.len() - length).for_each(|start| while holders.improve(start, start + length) {});
        }
        holders
    }

    fn improve(&mut self, start: usize, end: usize) -> bool {
        let mut has_improved = false;
        // Grammars are mostly written from the top down, so this order settles in fewer rounds.
        for id in self.grammar.production_ids().collect::<Vec<_>>().into_iter().rev() {
            let production = &self.grammar.productions[id];
            let Some((size, _)) = self.best_cut(&production.children, start, end) else { continue };
            let head = production.head.index();
            if self.best[start][end][head]
                .as_ref()
                .is_none_or(|best| size.saturating_add(1 + production.token_count()) < best.0)
            {
                (self.best[start][end][head], has_improved) = (self.through(id, start, end), true);
            }
        }
        has_improved
    }

    fn through(&self, id: ProductionId, mut start: usize, end: usize) -> Sized {
        let production = &self.grammar.productions[id];
        let (size, _) = self.best_cut(&production.children, start, end)?;
        let mut children = Vec::new();
        for (index, child) in production.children.iter().enumerate() {
            let (_, middle) = self.best_cut(&production.children[index..], start, end)?;
            children.push(self.best[start][middle][child.index()].clone()?.1);
            start = middle;
        }
        Some((size.saturating_add(1 + production.token_count()), Tree::new(id, children)))
    }

    /// The size of the cheapest way to share the run out among `children`, and where the first one's share ends.
    fn best_cut(&self, children: &[NonterminalId], start: usize, end: usize) -> Option<(usize, usize)> {
        let Some((first, rest)) = children.split_first() else { return (start == end).then_some((0, end)) };
        let cut_at = |middle: usize| {
            let own = self.best[start][middle][first.index()].as_ref()?.0;
            Some((own.saturating_add(self.best_cut(rest, middle, end)?.0), middle))
        };
        (start..=end).filter_map(cut_at).min_by_key(|way| way.0)
    }

    fn holding_all(&self, nonterminal: NonterminalId) -> Option<Rc<Tree>> {
        Some(self.best[0].last()?[nonterminal.index()].clone()?.1)
    }
}

fn subtrees(tree: &Rc<Tree>) -> Vec<Rc<Tree>> {
    let mut all = vec![tree.clone()];
    let mut next = 0;
    while let Some(parent) = all.get(next).cloned() {
        all.extend(parent.children.iter().cloned());
        next += 1;
    }
    all
}

fn replaced(tree: &Rc<Tree>, old: &Rc<Tree>, new: &Rc<Tree>) -> Rc<Tree> {
    match tree.production {
        _ if Rc::ptr_eq(tree, old) => new.clone(),
        Some(production) => {
            Tree::new(production, tree.children.iter().map(|child| replaced(child, old, new)).collect())
        }
        None => tree.clone(),
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Placing {
    /// In place of a part of the program, or in the smallest program that has room.
    Instead,
    /// Beside a part of the program, as a declaration stands beside its use. This costs far more.
    Beside,
}

/// Programs that have `guests` in, beside or around the parts of `program`.
pub fn with_guests(prepared: &Prepared, program: &Rc<Tree>, guests: &[Rc<Tree>], placing: Placing) -> Vec<Rc<Tree>> {
    let (grammar, start) = (&prepared.language.grammar, prepared.language.start);
    let (places, guests) = (subtrees(program), &guests[..guests.len().min(MAX_GUESTS)]);
    let alike = |tree: &Rc<Tree>| {
        let head = head_of(grammar, tree);
        places.iter().filter(move |place| head_of(grammar, place) == head).take(MAX_PLACES)
    };
    let mut programs = Vec::new();
    for guest in guests.iter().filter(|_| placing == Placing::Instead) {
        programs.extend(alike(guest).map(|place| replaced(program, place, guest)));
        programs.extend(Holders::new(grammar, &[guest]).holding_all(start));
        for child in guest.children.iter().filter(|_| !prepared.guests.parents.is_empty()) {
            let parents = alike(child).map(|place| replaced(guest, child, place));
            programs.extend(parents.filter_map(|parent| Holders::new(grammar, &[&parent]).holding_all(start)));
        }
    }
    let mut storers: Vec<_> = prepared.guests.storers.values().flatten().copied().collect();
    storers.sort_unstable();
    storers.dedup();
    let mut owners = Vec::new();
    for parts in guests.iter().map(|guest| vec![guest]).chain([Vec::new()]).filter(|_| !storers.is_empty()) {
        let holders = Holders::new(grammar, &parts);
        let own = storers.iter().filter_map(|&storer| holders.through(storer, 0, parts.len())).take(MAX_STORERS);
        owners.extend(own.map(|owner| owner.1));
    }
    for owner in &owners {
        if placing == Placing::Instead {
            programs.extend(alike(owner).map(|place| replaced(program, place, owner)));
            programs.extend(Holders::new(grammar, &[owner]).holding_all(start));
            continue;
        }
        programs.extend(beside(prepared.language, program, owner));
    }
    programs
}

/// Programs that have `other` before or after a part of `program`.
fn beside(language: &Language, program: &Rc<Tree>, other: &Rc<Tree>) -> Vec<Rc<Tree>> {
    let (grammar, mut programs) = (&language.grammar, Vec::new());
    // A node that is kept for later runs only if the part that fetches it is there too.
    let mut places = subtrees(program).split_off(1);
    places.sort_by_key(|place| !place.production.is_some_and(|id| fetches_stored(language, id)));
    for place in places.iter().take(MAX_PLACES) {
        let [before, after] = [[other, place], [place, other]].map(|parts| Holders::new(grammar, &parts));
        let both = [&before, &after].map(|holders| holders.holding_all(head_of(grammar, place)?));
        programs.extend(both.into_iter().flatten().map(|both| replaced(program, place, &both)));
        programs.extend(before.holding_all(language.start));
    }
    programs
}

pub fn fetches_stored(language: &Language, id: ProductionId) -> bool {
    let mut ops = language.grammar.productions[id].bindings.iter().flat_map(|own| language.actions[own.action].ops());
    ops.any(|op| matches!(op, Op::Fetch { from: Whence::Stored { .. }, .. }))
}

/// `program`, with each production added that changes some state which the program's own conditions look at.
pub fn with_changers(language: &Language, program: &Rc<Tree>) -> Vec<Rc<Tree>> {
    let grammar = &language.grammar;
    let ops =
        |id: ProductionId| grammar.productions[id].bindings.iter().flat_map(|own| language.actions[own.action].ops());
    let mut looked_at = Vec::new();
    for op in program.productions().flat_map(ops) {
        if let Op::Choose { sources, .. } = op {
            looked_at.extend(sources.iter());
        }
    }
    let changes_it =
        |op: &Op| matches!(op, Op::Change { state, .. } if state.iter().any(|own| looked_at.contains(&own)));
    let (holders, present) = (Holders::new(grammar, &[]), Vec::from_iter(program.productions()));
    let changers = grammar.production_ids().filter(|id| !present.contains(id) && ops(*id).any(changes_it));
    let trees = changers.filter_map(|id| holders.through(id, 0, 0)).take(MAX_CHANGERS);
    let with_all_parts = |tree: &Rc<Tree>| present.iter().all(|id| tree.productions().any(|own| own == *id));
    trees.flat_map(|tree| beside(language, program, &tree.1).into_iter().filter(with_all_parts).take(2)).collect()
}
