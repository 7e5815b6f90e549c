//! Tells the language's own code from its libraries. Own code is searched whole, and a library only call by call.

use std::sync::Arc;

use nlgcheck_jvm::{Class, Name, Origin};

use super::Classes;
use crate::knowledge::add_new;

/// The packages that are searched without a sign that they use the framework may hold this many bytes of code.
const MAX_SEARCHED_BYTES: u64 = 256 << 10;
/// About what a class takes that has no code.
const BYTES_OF_EMPTY_CLASS: u64 = 600;

/// The classes of one folder or jar whose names start with `prefix`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Area {
    pub origin: Origin,
    pub prefix: Name,
}

impl Area {
    /// The first two parts of the class's package, such as `com/example/`, or as many as it has.
    fn around(class: &Class) -> Self {
        let end = class.name.match_indices('/').take(2).last().map_or(0, |slash| slash.0 + 1);
        Self { origin: class.origin.clone(), prefix: class.name[..end].into() }
    }

    fn holds(&self, class: &Class) -> bool {
        self.origin == class.origin && class.name.starts_with(&*self.prefix)
    }
}

impl Classes {
    /// Whether it lies beside actions, or in packages that use the framework or are small enough to search.
    pub(crate) fn is_own(&self, class: &Class) -> bool {
        if class.origin == Origin::Jdk {
            return false;
        }
        if self.is_wholly_own(&class.origin) || self.adopted().iter().any(|area| area.holds(class)) {
            return true;
        }
        let area = Area::around(class);
        let is_own = self.is_small(&area)
            || self.memos.uses_framework.get_or(&class.name, || class.names_class(self.framework.owns));
        if let (true, Ok(mut adopted)) = (is_own, self.adopted.write()) {
            add_new(Arc::make_mut(&mut adopted), area);
        }
        is_own
    }

    /// False also for a class that is absent.
    pub(crate) fn is_own_name(&self, class: &str) -> bool {
        !class.starts_with("java/") && self.class(class).is_some_and(|class| self.is_own(&class))
    }

    /// Grows when more code turns out to be the language's own. What was worked out before then may be incomplete.
    pub fn generation(&self) -> usize {
        self.adopted().len()
    }

    pub(super) fn own_areas(&self) -> Vec<Area> {
        let whole = self.path.origins().filter(|origin| self.is_wholly_own(origin));
        whole.map(|origin| Area { origin, prefix: Name::default() }).chain(self.adopted().iter().cloned()).collect()
    }

    pub(super) fn names_in(&self, area: &Area) -> Vec<Name> {
        let mut names = self.or_absent(self.path.class_names(|origin| *origin == area.origin));
        names.retain(|name| name.starts_with(&*area.prefix));
        names
    }

    fn adopted(&self) -> Arc<Vec<Area>> {
        self.adopted.read().map(|adopted| adopted.clone()).unwrap_or_default()
    }

    fn is_wholly_own(&self, origin: &Origin) -> bool {
        matches!(origin, Origin::Folder(_)) || self.jars_with_entry_points.contains(origin)
    }

    fn is_small(&self, area: &Area) -> bool {
        self.memos.is_small.get_or(area, || {
            let sizes = self.or_absent(self.path.class_sizes(&area.origin, &area.prefix));
            sizes.iter().map(|size| size.saturating_sub(BYTES_OF_EMPTY_CLASS)).sum::<u64>() <= MAX_SEARCHED_BYTES
        })
    }
}
