//! What a value that we cannot compute depends on. Two conditions that share a source may be one and the same.

use std::sync::Arc;

use crate::{Name, Slot};

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Source {
    /// The text of the production's own tokens.
    Tokens,
    /// The shape or the tokens of this node's subtree.
    Subtree(Slot),
    /// Only what this node is, and if it is a list, how long.
    Spine(Slot),
    /// The value of an attribute, and with it all that the value came from.
    Attribute(Slot, Name),
    /// An endemic instance, a field, or the world outside the program.
    State(Name),
    /// An object that was made at the place with this hash.
    Made(u64),
    /// A fresh draw, as of a random number: asking changes the state that gives the answer.
    Draw,
    /// The Java may well settle the value, and it is we who lost track of it.
    Doubt(Doubt),
    /// More state than we list, and so any.
    Many,
}

impl Source {
    fn is_among_many(&self) -> bool {
        matches!(self, Self::State(_) | Self::Made(_))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Doubt {
    /// Unseen code decides when a closure runs, and whether it does.
    Timing,
    /// An action had more paths than we keep apart.
    TooManyPaths,
    /// A lookup may find nothing.
    Null,
    /// We know that it is one of several nodes or closures, but not which.
    Identity,
    /// An array or a list that the action made, and that other code could change.
    Shared,
    /// A helper was too large or too deep to follow with its arguments.
    Unfollowed,
    /// The shape of the tree settles it, in a way that we do not evaluate.
    Shape,
    /// It follows from constants alone, by an operation that we do not evaluate.
    Uncomputed,
    /// A library's host gives the value.
    Host,
}

impl Doubt {
    /// Completes "it depends on …".
    pub fn reason(self) -> &'static str {
        match self {
            Self::Timing => "when a closure runs, which code that nlgcheck cannot follow decides",
            Self::TooManyPaths => {
                "a variable that was given up when an action reached the limit of 64 states at one point"
            }
            Self::Null => "whether a computed value is null: test it, or give it a default, where it is written",
            Self::Identity => "which of several stored nodes or closures is used",
            Self::Shared => "the content of an array or a list that other code can change",
            Self::Unfollowed => "a helper that is recursive, or too large or too deep to follow",
            Self::Shape => "a question about the shape of the tree that nlgcheck does not evaluate",
            Self::Host => "a value that the host gives: add a case for the values that you do not expect",
            Self::Uncomputed => "a computation on constants that nlgcheck does not evaluate",
        }
    }
}

/// A sorted set.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Sources(Option<Arc<[Source]>>);

impl Sources {
    /// More pieces of state become [`Source::Many`], which takes in all later ones too, so that loops and recursion settle.
    const MAX: usize = 24;

    pub fn iter(&self) -> std::slice::Iter<'_, Source> {
        self.0.as_deref().unwrap_or_default().iter()
    }

    /// For a question that does not look at what lies below a node.
    pub fn of_spines(&self) -> Self {
        self.iter()
            .map(|own| if let Source::Subtree(slot) = own { Source::Spine(*slot) } else { own.clone() })
            .collect()
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_none()
    }

    pub fn contains(&self, source: &Source) -> bool {
        self.iter().as_slice().contains(source)
    }

    fn covers(&self, source: &Source) -> bool {
        self.iter().as_slice().last() == Some(&Source::Many) && source.is_among_many() || self.contains(source)
    }

    pub fn includes(&self, other: &Self) -> bool {
        self == other || other.iter().all(|source| self.covers(source))
    }

    pub fn union(&self, other: &Self) -> Self {
        if self.includes(other) {
            self.clone()
        } else if other.includes(self) {
            other.clone()
        } else {
            self.iter().chain(other.iter()).cloned().collect()
        }
    }

    pub fn with(&self, source: Source) -> Self {
        if self.covers(&source) { self.clone() } else { self.iter().cloned().chain([source]).collect() }
    }
}

impl From<Source> for Sources {
    fn from(source: Source) -> Self {
        Self(Some([source].into()))
    }
}

impl FromIterator<Source> for Sources {
    fn from_iter<T: IntoIterator<Item = Source>>(sources: T) -> Self {
        let mut sorted: Vec<_> = sources.into_iter().collect();
        sorted.sort_unstable();
        sorted.dedup();
        if sorted.iter().filter(|source| source.is_among_many()).count() > Self::MAX
            && sorted.last() != Some(&Source::Many)
        {
            sorted.push(Source::Many);
        }
        if sorted.last() == Some(&Source::Many) {
            sorted.retain(|source| !source.is_among_many());
        }
        Self((!sorted.is_empty()).then(|| sorted.into()))
    }
}
