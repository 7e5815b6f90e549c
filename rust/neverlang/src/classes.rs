use std::sync::Arc;

use anyhow::Result;
use nlgcheck_jvm::{Ancestry, Class, ClassPath, Member, Memo, Method, Name, Origin, ResolvedMethod};
use nlgcheck_model::TypeInfo;

use crate::names::{internal_name, source_name};
use crate::runtime::{self, UnitKind};

/// A class path as a Neverlang project sees it: the runtime's own classes are names only.
pub struct Classes {
    pub(crate) path: ClassPath,
    ancestries: Memo<Name, Arc<Ancestry>>,
    overridden: Memo<Member, bool>,
    /// By method and by how deep its call is: whether it may return.
    pub(crate) returning: Memo<(Member, usize), bool>,
}

impl Classes {
    pub fn new(path: ClassPath) -> Self {
        Self { path, ancestries: Memo::default(), overridden: Memo::default(), returning: Memo::default() }
    }

    pub(crate) fn class(&self, name: &str) -> Result<Option<Arc<Class>>> {
        if runtime::is_runtime(name) { Ok(None) } else { self.path.class(name) }
    }

    pub(crate) fn ancestry(&self, class: &Name) -> Result<Arc<Ancestry>> {
        self.ancestries.get_or(class, || self.path.ancestry(class, runtime::is_runtime).map(Arc::new))
    }

    pub(crate) fn unit_kind(&self, class: &Class) -> Result<Option<UnitKind>> {
        let Some(superclass) = &class.superclass else { return Ok(None) };
        Ok(self.ancestry(superclass)?.names.iter().find_map(|name| UnitKind::of_base_class(name)))
    }

    /// A method of `class` or of its supertypes.
    pub(crate) fn method(
        &self,
        class: &Arc<Class>,
        accepts: impl Fn(&Method) -> bool,
    ) -> Result<Option<ResolvedMethod>> {
        match ResolvedMethod::declared_in(class, |method| !method.flags.is_abstract() && accepts(method)) {
            None => Ok(self.ancestry(&class.name)?.resolve(accepts)),
            own => Ok(own),
        }
    }

    /// Whether a subclass of `class` redefines `method`, among the class folders and in the jar that `class` is in.
    pub(crate) fn is_overridden(&self, class: &Class, method: &Method) -> Result<bool> {
        self.overridden.get_or(&class.member(method), || self.has_override(class, method))
    }

    fn has_override(&self, class: &Class, method: &Method) -> Result<bool> {
        for name in self.path.class_names(|origin| matches!(origin, Origin::Folder(_)) || *origin == class.origin)? {
            if name != class.name
                && !name.contains(runtime::ROLE_INFIX)
                && let Some(other) = self.class(&name)?
                && other.methods.iter().any(|own| own.name == method.name && own.descriptor == method.descriptor)
                && self.ancestry(&name)?.includes(&class.name)
            {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The model's entry for `name` or its element type, if that is on the class path.
    pub(crate) fn describe_type(&self, name: &str) -> Result<Option<(Name, TypeInfo)>> {
        let name = name.trim_end_matches("[]");
        let ancestry = self.ancestry(&internal_name(name))?;
        let Some(class) = ancestry.classes.first() else { return Ok(None) };
        let info = TypeInfo {
            supertypes: ancestry.names[1..].iter().map(|name| source_name(name)).collect(),
            has_unknown_supertypes: !ancestry.is_complete(),
            is_interface: class.flags.is_interface(),
            is_final: class.flags.is_final(),
            enum_constants: class.enum_constants().cloned().collect(),
        };
        Ok(Some((name.into(), info)))
    }
}
