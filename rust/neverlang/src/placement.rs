//! Where an action sits in a slice's syntax.

use std::sync::Arc;

use nlgcheck_model::{Mapping, Name, Repetition, Slot};

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Placement {
    pub head_position: i32,
    pub symbols: Vec<Placed>,
    /// The nonterminal at each slot.
    pub names: Vec<Name>,
    pub mapping: Mapping,
    /// The position of each head of the syntax, and then the first position that it does not have.
    pub heads: Arc<[i32]>,
    /// Whether the head is the root of every tree that has it.
    pub is_root: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Placed {
    Nonterminal(Option<Repetition>),
    Keyword(Name),
    Regex(Name),
}

/// What a position in an action's code stands for.
pub enum Position {
    Own(Slot),
    /// It belongs to another production, where it has this offset.
    Stray(Slot),
    Absent,
}

impl Placement {
    fn children(&self) -> impl Iterator<Item = Option<Repetition>> {
        self.symbols
            .iter()
            .filter_map(|symbol| if let Placed::Nonterminal(repeats) = symbol { Some(*repeats) } else { None })
    }

    /// The same with blank terminals, and no names.
    pub fn shape(&self) -> Self {
        let blank = |symbol: &Placed| match symbol {
            Placed::Nonterminal(_) => symbol.clone(),
            Placed::Keyword(_) | Placed::Regex(_) => Placed::Keyword(Name::default()),
        };
        Self { symbols: self.symbols.iter().map(blank).collect(), names: Vec::new(), ..self.clone() }
    }

    pub fn child_count(&self) -> usize {
        self.children().count()
    }

    pub fn repetition_at(&self, slot: Slot) -> Option<Repetition> {
        self.children().nth(slot.child_index()?)?
    }

    pub fn terminal(&self, index: u16) -> Option<&Placed> {
        self.symbols.iter().filter(|symbol| !matches!(symbol, Placed::Nonterminal(_))).nth(index.into())
    }

    pub fn resolve(&self, written: i32) -> Position {
        let position = self.mapping.position(written);
        let slot_from = |head: i32| {
            let offset = u16::try_from(position.checked_sub(head)?).ok()?;
            (usize::from(offset) <= self.child_count()).then_some(Slot(offset))
        };
        let other_head =
            self.heads.windows(2).find(|heads| (heads[0]..heads[1]).contains(&position)).map(|heads| heads[0]);
        match (slot_from(self.head_position), other_head.and_then(slot_from)) {
            (Some(slot), _) => Position::Own(slot),
            (None, Some(slot)) => Position::Stray(slot),
            (None, None) => Position::Absent,
        }
    }
}
