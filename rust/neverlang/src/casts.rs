//! Gives an action's `checkcast`s the type arguments that they have in its source.

use anyhow::Result;
use nlgcheck_java::names::internal_name;
use nlgcheck_java::{Classes, Type};
use nlgcheck_jvm::{Class, Instruction, Name};
use nlgcheck_model::{erased, type_arguments};
use rustc_hash::FxHashMap;

/// By module, role and position.
pub type SourceCasts = FxHashMap<(Name, Name, i32), Casts>;

#[derive(Debug)]
pub struct Casts {
    /// The module's imports, and its own package, as in `java.util.*`.
    pub imports: Vec<String>,
    /// As in `Map<String,Cell>`.
    pub types: Vec<String>,
}

impl Casts {
    /// A type counts only if it is what every cast of `action` to that class says. javac adds casts of its own.
    pub(crate) fn of(&self, classes: &Classes, action: &Class) -> Result<Vec<Type>> {
        let mut compiled = Vec::new();
        for method in &action.methods {
            for instruction in action.code(method)?.iter().flat_map(|code| &code.instructions) {
                if let Instruction::CheckCast(class) = instruction {
                    compiled.push(class.clone());
                }
            }
        }
        let types: Vec<_> = self.types.iter().filter_map(|written| self.resolve(classes, written)).collect();
        let is_every_cast = |own: &&Type| {
            types.iter().filter(|other| other == own).count()
                == compiled.iter().filter(|class| **class == own.class).count()
                && types.iter().all(|other| other.class != own.class || other == *own)
        };
        Ok(types.iter().filter(is_every_cast).cloned().collect())
    }

    fn resolve(&self, classes: &Classes, written: &str) -> Option<Type> {
        let name = erased(written);
        let (outer, nested) = (name.split('.').next().unwrap_or(name), name.replace('.', "$"));
        let by_name = self
            .imports
            .iter()
            .filter_map(|import| import.strip_suffix(outer).filter(|package| package.ends_with('.')));
        let packages =
            by_name.chain(self.imports.iter().filter_map(|import| import.strip_suffix('*'))).chain(["java.lang."]);
        let mut candidates = packages.map(|package| format!("{package}{nested}")).chain([name.into()]);
        let class = candidates.find_map(|candidate| classes.class(&internal_name(&candidate)))?;
        let arguments = type_arguments(written).into_iter().map(|argument| self.resolve(classes, argument));
        Some(Type { class: class.name.clone(), arguments: arguments.collect() })
    }
}
