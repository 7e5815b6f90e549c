//! The own methods that the JDK or a library can call.

use std::sync::Arc;

use nlgcheck_jvm::{Instruction, Method, Name, OBJECT, ResolvedMethod};

use super::Classes;
use crate::Type;
use crate::knowledge::add_new;

/// These have one abstract method or none, and yet are hardly ever a lambda.
const NOT_FUNCTIONS: [&str; 5] =
    ["java/lang/Iterable", "java/lang/Comparable", "java/lang/AutoCloseable", "java/io/Closeable", OBJECT];

const METHODS_OF_OBJECT: [(&str, &str); 3] =
    [("toString", "()Ljava/lang/String;"), ("hashCode", "()I"), ("equals", "(Ljava/lang/Object;)Z")];

impl Classes {
    /// Whether an argument of this type is given to be called, rather than to be kept or looked at.
    pub(crate) fn is_function(&self, interface: &Name) -> bool {
        let is_data = NOT_FUNCTIONS.contains(&&**interface) || interface.starts_with('[');
        !is_data && !Type::raw(interface.clone()).is_immutable() && self.functional_method(interface).is_some()
    }

    /// Whether objects of this class that are not the same can be equal, as those of a record can.
    pub(crate) fn has_equals(&self, class: &Name) -> bool {
        self.ancestry(class).resolve(|method| &*method.name == "equals").is_some()
    }

    /// Whether an own exception of this class may come out of a library, because an override throws it.
    pub(crate) fn is_thrown_by_override(&self, exception: &Name) -> bool {
        self.memos.override_throws.get_or(&(self.generation(), exception.clone()), || {
            let throws = |method: &ResolvedMethod| {
                self.effects_of(method).throws.iter().any(|own| self.is_subtype(own, exception))
            };
            self.instantiable_below(&OBJECT.into()).iter().any(|class| self.overrides(&class.name).iter().any(throws))
        })
    }

    /// The `toString`, `hashCode` or `equals` that javac writes for a record.
    pub(crate) fn is_generated(&self, method: &ResolvedMethod) -> bool {
        let is_bootstrap =
            |own: &Instruction| matches!(own, Instruction::InvokeDynamic(call) if &*call.bootstrap.name == "bootstrap");
        self.code(method).is_some_and(|code| code.instructions.iter().any(is_bootstrap))
    }

    /// What an instance of `class` runs in place of a library's methods. Functions have their own rule, and are left out.
    pub(crate) fn overrides(&self, class: &Name) -> Arc<[ResolvedMethod]> {
        self.memos.overrides.get_or(class, || {
            let ancestry = self.ancestry(class);
            let (mut inherited, mut own) = (Vec::<&Method>::new(), Vec::<&Method>::new());
            for declaring in ancestry.classes.iter() {
                if self.is_own(declaring) {
                    own.extend(&declaring.methods);
                } else if !self.is_function(&declaring.name) {
                    inherited.extend(&declaring.methods);
                }
            }
            let mut overrides = Vec::new();
            for method in own.into_iter().filter(|own| !own.flags.is_static() && !own.name.starts_with('<')) {
                let signature = (&*method.name, &*method.descriptor);
                let is_inherited = inherited.iter().any(|other| (&*other.name, &*other.descriptor) == signature);
                if (METHODS_OF_OBJECT.contains(&signature) || is_inherited)
                    && let Some(target) = self.resolve(class, &method.member_of(class))
                    && !self.is_generated(&target)
                {
                    add_new(&mut overrides, target);
                }
            }
            overrides.into()
        })
    }
}
