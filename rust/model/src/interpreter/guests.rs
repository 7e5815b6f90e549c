//! Finds the nodes that an action fetches from outside its production.

use super::ChoiceKind;
use super::machine::{Machine, Stop};
use super::ops::Activation;
use crate::{Descendants, Edge, Height, SiteId, Symbol, Whence};

impl Machine<'_, '_> {
    pub(super) fn fetch(&mut self, at: &mut Activation, from: &Whence, into: u8, site: SiteId) -> Result<Edge, Stop> {
        let found = match from {
            Whence::Above(_, Height::Root) => Some(0),
            Whence::Above(slot, _) => self.nodes[self.node_of(at, *slot)?].parent,
            Whence::Below(slot, which) => {
                let node = self.node_of(at, *slot)?;
                let items = match which {
                    Descendants::Children | Descendants::All => self.with_tokens(node, *which == Descendants::All),
                    _ => self.descendants(node, which).into_iter().map(Some).collect(),
                };
                let cursor = at.cursors.entry(site).or_default();
                *cursor += 1;
                match items.get(if let Descendants::Child(_) = which { 0 } else { *cursor - 1 }) {
                    Some(None) => return Ok(Edge::Next),
                    item => item.copied().flatten(),
                }
            }
            Whence::Stored { key, held_by, sources, .. } => {
                let stored: Vec<_> = self.stored.iter().filter(|store| store.0 == *key).map(|store| store.1).collect();
                let holder = held_by.as_ref().and_then(|register| at.registers.get(&register.index));
                let maker =
                    holder.and_then(|held| self.objects[held.object].made_by).filter(|node| stored.contains(node));
                if maker.is_some() || stored.is_empty() {
                    maker
                } else {
                    let basis = self.basis_of(at, sources);
                    Some(stored[self.choose(at.point(), stored.len(), basis, |_| ChoiceKind::Stored { site })])
                }
            }
        };
        let Some(node) = found else { return Ok(Edge::Assume(false)) };
        let nodes = [node].into_iter().chain(self.nodes[node].children.iter().copied());
        at.guests.extend((into..into + from.guest_count()).zip(nodes));
        Ok(Edge::Assume(true))
    }

    /// The node's children, or its whole subtree, in order. `None` is a token.
    fn with_tokens(&self, node: usize, is_whole: bool) -> Vec<Option<usize>> {
        let items_of = |node: usize| {
            let mut children = self.nodes[node].children.iter().copied();
            let symbols =
                self.nodes[node].production.iter().flat_map(|&id| &self.language.grammar.productions[id].symbols);
            symbols
                .map(|symbol| if let Symbol::Nonterminal(_) = symbol { children.next() } else { None })
                .collect::<Vec<_>>()
        };
        if !is_whole {
            return items_of(node);
        }
        let (mut pending, mut items) = (vec![Some(node)], Vec::new());
        while let Some(item) = pending.pop() {
            items.push(item);
            pending.extend(item.into_iter().flat_map(items_of).rev());
        }
        items
    }

    /// The nodes of a recursive list, without its elements.
    pub(super) fn spine(&self, top: usize) -> impl Iterator<Item = usize> {
        let head = |node: usize| self.nodes[node].production.map(|id| self.language.grammar.productions[id].head);
        let rest =
            move |&node: &usize| self.nodes[node].children.iter().copied().find(|&child| head(child) == head(top));
        std::iter::successors(Some(top), rest)
    }

    pub(super) fn descendants(&self, node: usize, which: &Descendants) -> Vec<usize> {
        let grammar = &self.interpreter.language.grammar;
        let symbol = |node: usize| self.nodes[node].production.map(|id| grammar.productions[id].head);
        let name = |node: usize| symbol(node).map(|head| &grammar.nonterminals[head].name);
        let children = &self.nodes[node].children;
        match which {
            Descendants::Child(index) => children.get(usize::from(*index)).copied().into_iter().collect(),
            Descendants::Children => children.clone(),
            Descendants::All => (node..self.nodes[node].end).collect(),
            Descendants::Elements { list, element } => {
                let (mut pending, mut elements): (Vec<_>, _) = (children.iter().rev().copied().collect(), Vec::new());
                while let Some(next) = pending.pop() {
                    if name(next) == list.as_ref().or(name(node)) {
                        pending.extend(self.nodes[next].children.iter().rev());
                    } else if element.is_none() || name(next) == element.as_ref() {
                        elements.push(next);
                    }
                }
                elements
            }
        }
    }
}
