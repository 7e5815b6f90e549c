//! Which of the project's classes an object can be of.

use std::sync::Arc;

use anyhow::Result;
use nlgcheck_jvm::{Class, Name, Origin};
use rustc_hash::FxHashMap;

use super::Classes;

/// The classes of one folder or jar, by their direct supertypes.
pub(super) type Index = FxHashMap<Name, Vec<Arc<Class>>>;

impl Classes {
    /// The classes at or below `class` that can have instances, subclasses before their superclasses.
    pub(crate) fn instantiable_below(&self, class: &Name) -> Result<Arc<[Arc<Class>]>> {
        self.subclasses.get_or(class, || {
            let own = self.class(class)?.filter(|own| own.origin != Origin::Jdk);
            let mut found: Vec<_> = own.iter().cloned().collect();
            let is_final = own.as_ref().is_some_and(|own| own.flags.is_final());
            let origins = if is_final { Vec::new() } else { self.origins_around(own.as_deref())? };
            let indices = origins.iter().map(|origin| self.index(origin)).collect::<Result<Vec<_>>>()?;
            let mut pending = vec![class.clone()];
            // A project class may come down from `class` through classes of the JDK, which no index holds.
            if own.is_none() {
                for supertype in indices.iter().flat_map(|index| index.keys()).filter(|name| name.starts_with("java/"))
                {
                    pending.extend(self.is_subtype(supertype, class)?.then(|| supertype.clone()));
                }
            }
            while let Some(name) = pending.pop() {
                for subclass in indices.iter().filter_map(|index| index.get(&name)).flatten() {
                    if found.iter().all(|known| known.name != subclass.name) {
                        pending.push(subclass.name.clone());
                        found.push(subclass.clone());
                    }
                }
            }
            found.retain(|class| !class.flags.is_abstract());
            let mut ranked = found
                .into_iter()
                .map(|class| Ok((self.ancestry(&class.name)?.names.len(), class)))
                .collect::<Result<Vec<_>>>()?;
            ranked.sort_by(|one, other| other.0.cmp(&one.0).then_with(|| one.1.name.cmp(&other.1.name)));
            Ok(ranked.into_iter().map(|entry| entry.1).collect())
        })
    }

    /// The class folders, the jars with entry points, and the jar of `class`.
    pub(super) fn origins_around(&self, class: Option<&Class>) -> Result<Vec<Origin>> {
        let mut origins = Vec::new();
        for origin in self.path.origins() {
            if matches!(origin, Origin::Folder(_))
                || class.is_some_and(|class| class.origin == origin)
                || self.survey(&origin)?.1
            {
                origins.push(origin);
            }
        }
        Ok(origins)
    }

    fn index(&self, origin: &Origin) -> Result<Arc<Index>> {
        self.indices.get_or(origin, || {
            let mut index = Index::default();
            for name in self.path.class_names(|own| own == origin)? {
                let is_entry = (self.framework.entry_of)(&name) == Some(&name);
                let Some(class) = (if is_entry { None } else { self.class(&name)? }) else { continue };
                for supertype in class.superclass.iter().chain(&class.interfaces) {
                    index.entry(supertype.clone()).or_default().push(class.clone());
                }
            }
            Ok(Arc::new(index))
        })
    }
}
