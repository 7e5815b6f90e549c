//! Parses a list of tokens with any grammar, in all ways at once.

use std::collections::BTreeSet;
use std::ops::Range;

use crate::{Grammar, NonterminalId, ProductionId, Symbol};

/// A production that derives some of the tokens.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Phrase {
    pub production: ProductionId,
    pub tokens: Range<usize>,
}

pub struct Chart<'a> {
    grammar: &'a Grammar,
    /// Each is the terminal that it is an instance of.
    tokens: &'a [&'a Symbol],
    /// By the number of the first token, and by nonterminal: where it can end.
    ends: Vec<Vec<BTreeSet<usize>>>,
}

impl<'a> Chart<'a> {
    pub fn new(grammar: &'a Grammar, tokens: &'a [&'a Symbol]) -> Self {
        let ends = vec![vec![BTreeSet::new(); grammar.nonterminals.len()]; tokens.len() + 1];
        let mut chart = Self { grammar, tokens, ends };
        for start in (0..=tokens.len()).rev() {
            while chart.grow(start) {}
        }
        chart
    }

    fn grow(&mut self, start: usize) -> bool {
        let mut has_grown = false;
        for production in self.grammar.productions.iter().rev() {
            if !self.can_open(&production.symbols, start) {
                continue;
            }
            for end in self.after(&production.symbols, start) {
                has_grown |= self.ends[start][production.head.index()].insert(end);
            }
        }
        has_grown
    }

    /// A quick look at the first symbol, which rules out most productions.
    fn can_open(&self, symbols: &[Symbol], start: usize) -> bool {
        match symbols.first() {
            Some(Symbol::Nonterminal(id)) => !self.ends[start][id.index()].is_empty(),
            Some(Symbol::Keyword(word)) if word.is_empty() => true,
            Some(terminal) => self.tokens.get(start) == Some(&terminal),
            None => true,
        }
    }

    /// Where `symbols` can end.
    fn after(&self, symbols: &[Symbol], start: usize) -> BTreeSet<usize> {
        let mut positions = BTreeSet::from([start]);
        for symbol in symbols {
            positions = match symbol {
                Symbol::Nonterminal(id) => {
                    positions.iter().flat_map(|&at| &self.ends[at][id.index()]).copied().collect()
                }
                Symbol::Keyword(word) if word.is_empty() => positions,
                _ => positions.iter().filter(|&&at| self.tokens.get(at) == Some(&symbol)).map(|at| at + 1).collect(),
            };
            if positions.is_empty() {
                break;
            }
        }
        positions
    }

    pub fn accepts(&self, start: NonterminalId) -> bool {
        self.ends[0][start.index()].contains(&self.tokens.len())
    }

    /// The phrases of all the trees that `start` has for the tokens, outer ones first.
    pub fn phrases(&self, start: NonterminalId) -> Vec<Phrase> {
        let mut pending = vec![(start, 0, self.tokens.len())];
        let (mut seen, mut phrases) = (BTreeSet::new(), Vec::new());
        while let Some((head, from, to)) = pending.pop() {
            if !seen.insert((head, from, to)) {
                continue;
            }
            for &production in &self.grammar.nonterminals[head].productions {
                let symbols = &self.grammar.productions[production].symbols;
                if self.after(symbols, from).contains(&to) {
                    phrases.push(Phrase { production, tokens: from..to });
                    pending.extend(self.children(symbols, from, to));
                }
            }
        }
        phrases
    }

    /// Each nonterminal of `symbols`, with each range that it can have when they derive `from..to`.
    fn children(&self, symbols: &[Symbol], from: usize, to: usize) -> Vec<(NonterminalId, usize, usize)> {
        let mut children = Vec::new();
        for (index, symbol) in symbols.iter().enumerate() {
            let Symbol::Nonterminal(child) = *symbol else { continue };
            for start in self.after(&symbols[..index], from) {
                let ends = self.ends[start][child.index()].iter();
                let fitting = ends.filter(|&&end| self.after(&symbols[index + 1..], end).contains(&to));
                children.extend(fitting.map(|&end| (child, start, end)));
            }
        }
        children
    }
}
