//! Which of the project's classes an object can be of.

use std::cmp::Reverse;
use std::collections::BTreeSet;
use std::sync::Arc;

use nlgcheck_jvm::{Class, Name, OBJECT};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Classes;
use crate::classes::Area;
use crate::names::source_name;

/// The classes of one area, by their direct supertypes.
pub(super) type Index = FxHashMap<Name, Vec<Name>>;

impl Classes {
    /// The own classes at or below `class` that can have instances, subclasses before their superclasses.
    pub(crate) fn instantiable_below(&self, class: &Name) -> Arc<[Arc<Class>]> {
        let own = if self.is_own_name(class) { self.class(class) } else { None };
        self.memos.subclasses.get_or(&(self.generation(), class.clone()), || {
            let mut found: Vec<_> = own.iter().cloned().collect();
            let is_final = own.as_ref().is_some_and(|own| own.flags.is_final());
            let areas = if is_final { Vec::new() } else { self.own_areas() };
            let indices = areas.iter().map(|area| self.index(area)).collect::<Vec<_>>();
            let mut pending = vec![class.clone()];
            // An own class may come down from `class` through classes of a library, which no index holds.
            if own.is_none() {
                let supertypes = indices.iter().flat_map(|index| index.keys());
                pending.extend(supertypes.filter(|supertype| self.is_subtype(supertype, class)).cloned());
            }
            let mut seen = FxHashSet::default();
            while let Some(name) = pending.pop() {
                for subclass in indices.iter().filter_map(|index| index.get(&name)).flatten() {
                    if seen.insert(subclass) {
                        pending.push(subclass.clone());
                        found.extend(self.class(subclass));
                    }
                }
            }
            found.retain(|class| !class.flags.is_abstract());
            found.sort_by_cached_key(|class| (Reverse(self.ancestry(&class.name).names.len()), class.name.clone()));
            found.into()
        })
    }

    /// Named as in source code. Empty where that cannot matter.
    pub(super) fn supertypes_of_subclasses(&self, class: &Class) -> Vec<Name> {
        let mut names = BTreeSet::new();
        if !class.flags.is_final() && &*class.name != OBJECT {
            for subclass in self.instantiable_below(&class.name).iter() {
                names.extend(self.ancestry(&subclass.name).names.iter().cloned());
            }
        }
        names.iter().map(|name| source_name(name)).collect()
    }

    fn index(&self, area: &Area) -> Arc<Index> {
        self.memos.indices.get_or(area, || {
            let mut index = Index::default();
            for name in self.names_in(area) {
                if (self.framework.entry_of)(&name) == Some(&name) || (self.framework.owns)(&name) {
                    continue;
                }
                for supertype in self.or_absent(self.path.supertypes(&name)) {
                    index.entry(supertype).or_default().push(name.clone());
                }
            }
            Arc::new(index)
        })
    }
}
