//! Supertypes and method resolution.

use std::sync::Arc;

use anyhow::{Result, ensure};

use crate::{Class, ClassPath, Code, Member, Method, Name, OBJECT};

const MAX_SUPERCLASSES: usize = 1_000;

/// A class and all its supertypes, as far as the class path shows them.
#[derive(Debug)]
pub struct Ancestry {
    /// Superclasses from the class upwards, then interfaces. Names of absent classes are included.
    pub names: Vec<Name>,
    /// The classes among them that were found, in the same order.
    pub classes: Vec<Arc<Class>>,
}

#[derive(Clone, Debug)]
pub struct ResolvedMethod {
    pub class: Arc<Class>,
    index: usize,
}

impl ResolvedMethod {
    /// The first method of `class` that `accepts`.
    pub fn declared_in(class: &Arc<Class>, accepts: impl Fn(&Method) -> bool) -> Option<Self> {
        Some(Self { class: class.clone(), index: class.methods.iter().position(accepts)? })
    }

    pub fn method(&self) -> &Method {
        &self.class.methods[self.index]
    }

    pub fn member(&self) -> Member {
        self.method().member_of(&self.class.name)
    }

    /// `None` for an abstract or native method.
    pub fn code(&self) -> Result<Option<Arc<Code>>> {
        self.class.code(self.method())
    }
}

impl PartialEq for ResolvedMethod {
    fn eq(&self, other: &Self) -> bool {
        self.index == other.index && self.class.name == other.class.name
    }
}

impl Ancestry {
    pub fn includes(&self, name: &str) -> bool {
        self.names.iter().any(|ancestor| **ancestor == *name)
    }

    /// Whether every supertype is on the class path.
    pub fn is_complete(&self) -> bool {
        self.names.iter().all(|name| &**name == OBJECT || self.classes.iter().any(|class| class.name == *name))
    }

    /// The method that an instance of exactly this class runs.
    pub fn resolve(&self, accepts: impl Fn(&Method) -> bool) -> Option<ResolvedMethod> {
        let with_code = |method: &Method| !method.flags.is_abstract() && accepts(method);
        let mut candidates = self.classes.iter().filter_map(|class| ResolvedMethod::declared_in(class, with_code));
        let first = candidates.next()?;
        if !first.class.flags.is_interface() {
            return Some(first);
        }
        // Of the default methods, the one that overrides the others runs.
        Some(
            candidates
                .fold(first, |best, other| if self.extends(&other.class, &best.class.name) { other } else { best }),
        )
    }

    fn extends(&self, interface: &Class, wanted: &Name) -> bool {
        let mut above = interface.interfaces.clone();
        let mut done = 0;
        while let Some(name) = above.get(done).cloned() {
            for class in self.classes.iter().filter(|class| class.name == name) {
                let new: Vec<_> = class.interfaces.iter().filter(|own| !above.contains(own)).cloned().collect();
                above.extend(new);
            }
            done += 1;
        }
        above.contains(wanted)
    }
}

impl ClassPath {
    /// The ancestry of the class `name`. Supertypes for which `is_opaque` holds are named but never read.
    pub fn ancestry(&self, name: &Name, is_opaque: fn(&str) -> bool) -> Result<Ancestry> {
        let load = |name: &Name| if is_opaque(name) { Ok(None) } else { self.class(name) };
        let mut ancestry = Ancestry { names: Vec::new(), classes: Vec::new() };
        let mut next = Some(name.clone());
        while let Some(current) = next {
            if let Some(class) = ancestry.classes.last() {
                let place = || class.origin.describe(&class.name);
                ensure!(
                    !ancestry.includes(&current),
                    "{} has cyclic superclasses: clean and rebuild the project",
                    place()
                );
                ensure!(
                    ancestry.names.len() < MAX_SUPERCLASSES,
                    "{} has over {MAX_SUPERCLASSES} superclasses",
                    place()
                );
            }
            // `Object` is a large class, and none of its methods has a bearing on what we follow.
            let class = if &*current == OBJECT { None } else { load(&current)? };
            next = class.as_ref().and_then(|class| class.superclass.clone());
            ancestry.names.push(current);
            ancestry.classes.extend(class);
        }
        let mut expanded = 0;
        while let Some(class) = ancestry.classes.get(expanded).cloned() {
            for interface in &class.interfaces {
                if !ancestry.includes(interface) {
                    ancestry.names.push(interface.clone());
                    ancestry.classes.extend(load(interface)?);
                }
            }
            expanded += 1;
        }
        Ok(ancestry)
    }
}
