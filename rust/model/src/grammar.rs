use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use crate::{Binding, Name, NonterminalId, ProductionId, Slot};

#[derive(Clone, Debug, Default)]
pub struct Grammar {
    pub nonterminals: Vec<Nonterminal>,
    pub productions: Vec<Production>,
    by_name: FxHashMap<Name, NonterminalId>,
}

#[derive(Clone, Debug)]
pub struct Nonterminal {
    pub name: Name,
    pub productions: Vec<ProductionId>,
    /// Stands for a symbol of unknown form, such as `X*`: nothing is known about what lies below it.
    pub is_opaque: bool,
    /// For `X?`, `X*` and `X+`, whose productions are our own. A lookup does not pass through such a node.
    pub repeats: Option<Repetition>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Repetition {
    Optional,
    Any,
    AtLeastOne,
    /// The symbol's form is unknown, and these are the nonterminals that it may stand for.
    Unknown,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Symbol {
    Nonterminal(NonterminalId),
    Keyword(Name),
    Regex(Name),
}

#[derive(Clone, Debug)]
pub struct Production {
    pub head: NonterminalId,
    pub symbols: Vec<Symbol>,
    /// The nonterminals among `symbols`.
    pub children: Vec<NonterminalId>,
    /// The module that declares the production, and its number there.
    pub module: Name,
    pub number: usize,
    pub bindings: Vec<Binding>,
}

impl Production {
    pub fn new(head: NonterminalId, symbols: Vec<Symbol>, module: Name, number: usize) -> Self {
        let children = symbols.iter().filter_map(|symbol| match symbol {
            Symbol::Nonterminal(child) => Some(*child),
            _ => None,
        });
        Self { head, children: children.collect(), symbols, module, number, bindings: Vec::new() }
    }

    pub fn nonterminal_at(&self, slot: Slot) -> NonterminalId {
        slot.child_index().map_or(self.head, |child| self.children[child])
    }

    pub fn terminals(&self) -> impl Iterator<Item = &Symbol> {
        self.symbols.iter().filter(|symbol| !matches!(symbol, Symbol::Nonterminal(_)))
    }

    pub fn token_count(&self) -> usize {
        self.symbols.len() - self.children.len()
    }

    pub fn child_slots(&self) -> impl Iterator<Item = Slot> + use<> {
        (0..self.children.len()).map(Slot::child)
    }
}

impl Grammar {
    /// The nonterminal called `name`, added if it is new.
    pub fn nonterminal(&mut self, name: &Name) -> NonterminalId {
        *self.by_name.entry(name.clone()).or_insert_with(|| {
            self.nonterminals.push(Nonterminal {
                name: name.clone(),
                productions: Vec::new(),
                is_opaque: false,
                repeats: None,
            });
            NonterminalId::new(self.nonterminals.len() - 1)
        })
    }

    pub fn add(&mut self, production: Production) -> ProductionId {
        let id = ProductionId::new(self.productions.len());
        self.nonterminals[production.head].productions.push(id);
        self.productions.push(production);
        id
    }

    pub fn production_ids(&self) -> impl Iterator<Item = ProductionId> + use<> {
        (0..self.productions.len()).map(ProductionId::new)
    }

    pub fn is_undefined(&self, nonterminal: NonterminalId) -> bool {
        self.nonterminals[nonterminal].productions.is_empty() && !self.nonterminals[nonterminal].is_opaque
    }

    /// Whether a production of `nonterminal` has it as a child, as a list's does.
    pub fn is_list(&self, nonterminal: NonterminalId) -> bool {
        self.nonterminals[nonterminal]
            .productions
            .iter()
            .any(|&id| self.productions[id].children.contains(&nonterminal))
    }

    /// Whether a node of this production that lacks an attribute asks its child.
    pub fn asks_only_child(&self, id: ProductionId) -> bool {
        self.productions[id].children.len() == 1 && !self.is_repetition(self.productions[id].head)
    }

    pub fn is_repetition(&self, nonterminal: NonterminalId) -> bool {
        self.nonterminals[nonterminal].repeats.is_some()
    }

    /// The production as the user would write it.
    pub fn describe(&self, id: ProductionId) -> String {
        let production = &self.productions[id];
        let symbols = production.symbols.iter().map(|symbol| match symbol {
            Symbol::Nonterminal(child) => self.nonterminals[*child].name.to_string(),
            Symbol::Keyword(keyword) => format!("{keyword:?}"),
            Symbol::Regex(pattern) => format!("/{pattern}/"),
        });
        let body = if production.symbols.is_empty() { "\"\"".into() } else { symbols.collect::<Vec<_>>().join(" ") };
        format!("{} <-- {body}", self.nonterminals[production.head].name)
    }

    /// For each production, the number of nodes in its smallest tree; `None` if it derives no text.
    pub fn smallest_trees(&self) -> Vec<Option<usize>> {
        let is_opaque = |child: &NonterminalId| self.nonterminals[*child].is_opaque;
        let mut users = vec![Vec::new(); self.nonterminals.len()];
        let mut progress = Vec::new();
        let mut ready = BinaryHeap::new();
        for (index, production) in self.productions.iter().enumerate() {
            let opaque = production.children.iter().filter(|child| is_opaque(child)).count();
            production.children.iter().for_each(|child| users[child.index()].push(index));
            progress.push((production.children.len() - opaque, 1 + opaque));
            if opaque == production.children.len() {
                ready.push(Reverse((1 + opaque, index)));
            }
        }
        while let Some(Reverse((size, index))) = ready.pop() {
            for user in std::mem::take(&mut users[self.productions[index].head.index()]) {
                let (waiting, total) = &mut progress[user];
                (*waiting, *total) = (*waiting - 1, total.saturating_add(size));
                if *waiting == 0 {
                    ready.push(Reverse((*total, user)));
                }
            }
        }
        progress.into_iter().map(|(waiting, size)| (waiting == 0).then_some(size)).collect()
    }
}
