//! Syntax trees, and ways to list them.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::{Grammar, NonterminalId, ProductionId};

#[derive(Debug, PartialEq, Eq)]
pub struct Tree {
    /// `None` under an opaque symbol.
    pub production: Option<ProductionId>,
    pub children: Vec<Rc<Tree>>,
}

impl Tree {
    pub fn new(production: ProductionId, children: Vec<Rc<Tree>>) -> Rc<Self> {
        Rc::new(Self { production: Some(production), children })
    }

    pub fn opaque() -> Rc<Self> {
        Rc::new(Self { production: None, children: Vec::new() })
    }

    /// The productions of all nodes, in preorder.
    pub fn productions(&self) -> impl Iterator<Item = ProductionId> {
        let mut pending = vec![self];
        let nodes = std::iter::from_fn(move || {
            let node = pending.pop()?;
            pending.extend(node.children.iter().rev().map(Rc::as_ref));
            Some(node)
        });
        nodes.filter_map(|node| node.production)
    }

    pub fn token_count(&self, grammar: &Grammar) -> usize {
        self.productions().map(|production| grammar.productions[production].token_count()).sum()
    }
}

/// Lists a grammar's trees by their number of nodes.
pub struct Programs<'a> {
    grammar: &'a Grammar,
    smallest: Vec<Option<usize>>,
    /// How many trees of one size are kept for each production.
    breadth: usize,
    known: FxHashMap<(NonterminalId, usize), Rc<[Rc<Tree>]>>,
}

impl<'a> Programs<'a> {
    pub fn new(grammar: &'a Grammar, breadth: usize) -> Self {
        Self { grammar, smallest: grammar.smallest_trees(), breadth, known: FxHashMap::default() }
    }

    /// A tree in which `pick` chooses among so many productions, until about `nodes` nodes have been spent.
    pub fn pick(
        &self,
        nonterminal: NonterminalId,
        nodes: usize,
        pick: &mut impl FnMut(usize) -> usize,
    ) -> Option<Rc<Tree>> {
        const MAX_NODES: usize = 5_000;
        if self.grammar.nonterminals[nonterminal].is_opaque {
            return Some(Tree::opaque());
        }
        let sized = self.grammar.nonterminals[nonterminal]
            .productions
            .iter()
            .filter_map(|&id| Some((id, self.smallest[id.index()]?)));
        let least = sized.clone().map(|option| option.1).min().filter(|&least| least <= MAX_NODES)?;
        let options: Vec<_> = sized.filter(|option| option.1 <= nodes.max(least)).collect();
        let (production, size) = options[pick(options.len())];
        let children = &self.grammar.productions[production].children;
        let mut spare = nodes.saturating_sub(size);
        let mut trees = Vec::new();
        for (index, &child) in children.iter().enumerate() {
            let extra = if index + 1 == children.len() { spare } else { pick(spare + 1) };
            spare -= extra;
            let own =
                self.grammar.nonterminals[child].productions.iter().filter_map(|id| self.smallest[id.index()]).min();
            trees.push(self.pick(child, own.unwrap_or(1) + extra, pick)?);
        }
        Some(Tree::new(production, trees))
    }

    /// The trees of `nonterminal` with at most `nodes` nodes, smallest first.
    pub fn up_to(&mut self, nonterminal: NonterminalId, nodes: usize) -> impl Iterator<Item = Rc<Tree>> {
        (1..=nodes).flat_map(move |size| self.of_size(nonterminal, size).to_vec())
    }

    fn of_size(&mut self, nonterminal: NonterminalId, nodes: usize) -> Rc<[Rc<Tree>]> {
        if let Some(known) = self.known.get(&(nonterminal, nodes)) {
            return known.clone();
        }
        let grammar = self.grammar;
        let mut trees = Vec::new();
        if grammar.nonterminals[nonterminal].is_opaque && nodes == 1 {
            trees.push(Tree::opaque());
        }
        for &production in &grammar.nonterminals[nonterminal].productions {
            if self.smallest[production.index()].is_some_and(|smallest| smallest <= nodes) {
                let rows = self.rows(&grammar.productions[production].children, nodes - 1);
                trees.extend(rows.into_iter().map(|children| Tree::new(production, children)));
            }
        }
        self.known.entry((nonterminal, nodes)).or_insert(trees.into()).clone()
    }

    /// The ways to give each of `children` a tree, with `nodes` nodes in all.
    fn rows(&mut self, children: &[NonterminalId], nodes: usize) -> Vec<Vec<Rc<Tree>>> {
        let mut by_size = vec![Vec::new(); nodes + 1];
        by_size[0].push(Vec::new());
        for &child in children {
            let mut longer: Vec<Vec<Vec<Rc<Tree>>>> = vec![Vec::new(); nodes + 1];
            for (used, rows) in by_size.iter().enumerate().filter(|entry| !entry.1.is_empty()) {
                for size in 1..=nodes - used {
                    let trees = self.of_size(child, size);
                    let extended = rows
                        .iter()
                        .flat_map(|row| trees.iter().map(move |tree| [&row[..], std::slice::from_ref(tree)].concat()));
                    let room = self.breadth - longer[used + size].len();
                    longer[used + size].extend(extended.take(room));
                }
            }
            by_size = longer;
        }
        by_size.swap_remove(nodes)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Production, Symbol};

    #[test]
    fn binary_trees_are_counted_by_the_catalan_numbers() {
        let mut grammar = Grammar::default();
        let node = grammar.nonterminal(&"Node".into());
        grammar.add(Production::new(node, Vec::new(), "M".into(), 0));
        grammar.add(Production::new(node, vec![Symbol::Nonterminal(node); 2], "M".into(), 1));
        assert_eq!(Programs::new(&grammar, usize::MAX).up_to(node, 9).count(), 1 + 1 + 2 + 5 + 14);
        assert_eq!(Programs::new(&grammar, 2).up_to(node, 9).count(), 1 + 1 + 2 + 2 + 2);
    }
}
