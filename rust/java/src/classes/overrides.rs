//! The methods of the project that the JDK can call.

use std::sync::Arc;

use anyhow::Result;
use nlgcheck_jvm::{Instruction, Member, Method, Name, OBJECT, Origin, ResolvedMethod};

use super::Classes;
use crate::Type;
use crate::knowledge::add_new;

/// These have one abstract method or none, and yet are hardly ever a lambda.
const NOT_FUNCTIONS: [&str; 5] =
    ["java/lang/Iterable", "java/lang/Comparable", "java/lang/AutoCloseable", "java/io/Closeable", OBJECT];

impl Classes {
    /// Whether an argument of this type is given to be called, rather than to be kept or looked at.
    pub(crate) fn is_function(&self, interface: &Name) -> Result<bool> {
        let is_data = NOT_FUNCTIONS.contains(&&**interface) || interface.starts_with('[');
        Ok(!is_data && !Type::raw(interface.clone()).is_immutable() && self.functional_method(interface)?.is_some())
    }

    /// What an instance of `class` runs in place of the JDK's methods. Functions have their own rule, and are left out.
    pub(crate) fn jdk_overrides(&self, class: &Name) -> Result<Arc<[ResolvedMethod]>> {
        self.overrides.get_or(class, || {
            let (ancestry, root) = (self.ancestry(class)?, self.class(OBJECT)?);
            let (mut inherited, mut own) = (Vec::<&Method>::new(), Vec::<&Method>::new());
            for declaring in ancestry.classes.iter().chain(&root) {
                if declaring.origin != Origin::Jdk {
                    own.extend(&declaring.methods);
                } else if !self.is_function(&declaring.name)? {
                    inherited.extend(&declaring.methods);
                }
            }
            let mut overrides = Vec::new();
            for method in own.into_iter().filter(|own| !own.flags.is_static() && !own.name.starts_with('<')) {
                if inherited.iter().any(|other| (&other.name, &other.descriptor) == (&method.name, &method.descriptor))
                {
                    let called = Member {
                        owner: class.clone(),
                        name: method.name.clone(),
                        descriptor: method.descriptor.clone(),
                    };
                    if let Some(target) = self.resolve(class, &called)?
                        && !is_generated(&target)?
                    {
                        add_new(&mut overrides, target);
                    }
                }
            }
            Ok(overrides.into())
        })
    }
}

/// The `toString`, `hashCode` or `equals` that javac writes for a record.
fn is_generated(method: &ResolvedMethod) -> Result<bool> {
    let is_bootstrap =
        |own: &Instruction| matches!(own, Instruction::InvokeDynamic(call) if &*call.bootstrap.name == "bootstrap");
    Ok(method.code()?.is_some_and(|code| code.instructions.iter().any(is_bootstrap)))
}
