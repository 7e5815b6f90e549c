use std::collections::BTreeMap;

use crate::Name;

/// How a slice adapts a module's role to its own syntax. Whatever is not listed stays as it is.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Mapping {
    /// From the position that the module's actions name to the position in the slice's syntax.
    pub positions: BTreeMap<i32, i32>,
    /// From an attribute on one of the module's positions to its name on the tree.
    pub attributes: BTreeMap<(i32, Name), Name>,
}

impl Mapping {
    pub fn position(&self, written: i32) -> i32 {
        self.positions.get(&written).copied().unwrap_or(written)
    }

    pub fn attribute(&self, position: i32, written: &Name) -> Name {
        self.attributes.get(&(position, written.clone())).unwrap_or(written).clone()
    }
}
