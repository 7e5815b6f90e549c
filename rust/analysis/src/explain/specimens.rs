//! A few small trees for each nonterminal that pass the language's own checks, and differ in what they give: a number, a
//! text, a truth value, a variable. They are found from the leaves up, by running each candidate as if it were a program.

use std::collections::BTreeSet;
use std::rc::Rc;

use nlgcheck_model::interpreter::{Interpreter, Limits, Run};
use nlgcheck_model::{Exception, Grammar, Language, Name, NonterminalId, Op, ProductionId, Tree, Value};
use rustc_hash::FxHashSet;

/// For one nonterminal.
const MAX_SPECIMENS: usize = 16;
/// How many of a child's specimens go into its parent's candidates.
const MAX_COMBINED: usize = 10;
const MAX_STEPS: usize = 150_000;
const LIMITS: Limits = Limits { runs: 3, steps: 1_000, carry_on: true };

type Names = BTreeSet<Name>;

struct Specimen {
    tree: Rc<Tree>,
    gives: Gives,
}

#[derive(PartialEq)]
enum Gives {
    Attributes(Vec<(Name, Option<Value>)>),
    /// One that a handler around an `eval` names. The code in that handler runs only over such a tree.
    Exception(Exception),
    Unknown,
}

/// By nonterminal, the plainest first.
pub struct Specimens(Vec<Vec<Specimen>>);

impl Specimens {
    pub fn find(language: &Language, interpreter: &Interpreter) -> Self {
        let (grammar, wanted) = (&language.grammar, wanted_by_parents(language));
        let opaque = |is_opaque: bool| {
            is_opaque.then(|| Specimen { tree: Tree::opaque(), gives: Gives::Attributes(Vec::new()) })
        };
        let mut found = Self(grammar.nonterminals.iter().map(|own| Vec::from_iter(opaque(own.is_opaque))).collect());
        let sizes = grammar.smallest_trees();
        let mut productions: Vec<_> = grammar.production_ids().collect();
        productions.sort_by_key(|id| sizes[id.index()]);
        let (mut tried, mut steps) = (FxHashSet::default(), 0);
        // Each round reaches one specimen further, so that the steps go to plain combinations first.
        let mut reach = 1;
        while steps < MAX_STEPS {
            let before = tried.len();
            for &id in &productions {
                for picks in found.combinations(grammar, id, reach) {
                    if steps < MAX_STEPS && tried.insert((id, picks.clone())) {
                        steps += found.try_one((grammar, interpreter), &wanted, id, &picks);
                    }
                }
            }
            if tried.len() == before && reach == MAX_COMBINED {
                break;
            }
            reach = MAX_COMBINED.min(reach + 1);
        }
        found
    }

    pub fn of(&self, nonterminal: NonterminalId) -> impl Iterator<Item = &Rc<Tree>> {
        self.0[nonterminal.index()].iter().map(|specimen| &specimen.tree)
    }

    /// Which specimen each child gets. The first child with a choice has its own number, and the others share one, as a
    /// condition and two branches of one type do.
    fn combinations(&self, grammar: &Grammar, id: ProductionId, reach: usize) -> Vec<Vec<usize>> {
        let counts: Vec<_> = grammar.productions[id].children.iter().map(|child| self.0[child.index()].len()).collect();
        match counts[..] {
            _ if counts.contains(&0) => return Vec::new(),
            [only] => return (0..only).map(|pick| vec![pick]).collect(),
            _ => {}
        }
        let first = counts.iter().position(|&count| count > 1);
        let picks = |(own, shared): (usize, usize)| {
            let pick = |(index, count): (usize, &usize)| if Some(index) == first { own } else { shared }.min(count - 1);
            counts.iter().enumerate().map(pick).collect()
        };
        (0..reach).flat_map(|own| (0..reach).map(move |shared| (own, shared))).map(picks).collect()
    }

    /// Returns the steps that it took.
    fn try_one(
        &mut self,
        (grammar, interpreter): (&Grammar, &Interpreter),
        wanted: &[Names],
        id: ProductionId,
        picks: &[usize],
    ) -> usize {
        let production = &grammar.productions[id];
        if self.0[production.head.index()].len() >= MAX_SPECIMENS {
            return 0;
        }
        let child = |(child, &pick): (&NonterminalId, &usize)| self.0[child.index()][pick].tree.clone();
        let tree = Tree::new(id, production.children.iter().zip(picks).map(child).collect());
        // With no parent, an action misses what its own node inherits. That is no fault of the tree.
        let is_sound = |run: &Run| run.failures.iter().all(|own| own.node == own.place.node);
        let is_wanted = |own: &(Name, _)| wanted[production.head.index()].contains(&own.0);
        let (mut steps, mut gives) = (0, None);
        for run in interpreter.runs(&tree, LIMITS) {
            steps += run.steps;
            match (run.stop, run.thrown) {
                _ if !is_sound(&run) => {}
                (None, _) => {
                    gives = Some(Gives::Attributes(run.on_root.into_iter().filter(is_wanted).collect()));
                    break;
                }
                (_, Some(exception @ Exception::Class(_))) => gives = Some(Gives::Exception(exception)),
                _ => {}
            }
        }
        let specimens = &mut self.0[production.head.index()];
        match gives {
            Some(gives) if specimens.iter().all(|known| known.gives != gives) => {
                specimens.push(Specimen { tree, gives })
            }
            // Something may lie behind a check that only a whole program can pass, such as a call of a stored node.
            None if specimens.is_empty() && picks.iter().all(|&pick| pick == 0) => {
                specimens.push(Specimen { tree, gives: Gives::Unknown })
            }
            _ => {}
        }
        steps
    }
}

/// By nonterminal: the attributes that are read on it from above.
fn wanted_by_parents(language: &Language) -> Vec<Names> {
    let grammar = &language.grammar;
    let (mut wanted, mut pending) = (vec![Names::new(); grammar.nonterminals.len()], Vec::new());
    for (id, binding) in language.bindings() {
        for op in language.actions[binding.action].ops() {
            if let (Op::Read { into, .. }, Some(child)) = (op, op.slot().and_then(|slot| slot.child_index())) {
                pending.push((grammar.productions[id].children[child], &into.attribute));
            }
        }
    }
    while let Some((nonterminal, name)) = pending.pop() {
        if wanted[nonterminal.index()].insert(name.clone()) {
            let passes_on = |id: &&ProductionId| grammar.asks_only_child(**id) || grammar.is_list(nonterminal);
            let productions = grammar.nonterminals[nonterminal].productions.iter().filter(passes_on);
            pending.extend(productions.flat_map(|&id| &grammar.productions[id].children).map(|&child| (child, name)));
        }
    }
    wanted
}
