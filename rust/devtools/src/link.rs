//! Checks that a jar would link against another version of a library.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use nlgcheck_jvm::{ClassPath, Instruction, Jdk, Member, Origin};

/// How many uses `jar` makes of classes under `package`, and those that `library` does not have.
pub fn missing(jar: &Path, package: &str, library: &[PathBuf]) -> Result<(usize, BTreeSet<String>)> {
    let path = ClassPath::open(&[&[jar.into()], library].concat(), Jdk::locate(None)?, None)?;
    let (mut uses, mut missing) = (0, BTreeSet::new());
    for name in path.class_names(|origin| matches!(origin, Origin::Jar(own) if **own == *jar))? {
        let class = path.class(&name)?.context("a listed class is gone")?;
        let mut classes: Vec<_> = class.superclass.iter().chain(&class.interfaces).cloned().collect();
        for method in &class.methods {
            for instruction in class.code(method)?.iter().flat_map(|code| &code.instructions) {
                let member = match instruction {
                    Instruction::Invoke(call) => &call.method,
                    Instruction::GetField { field, .. } | Instruction::PutField { field, .. } => field,
                    Instruction::New(class) | Instruction::CheckCast(class) | Instruction::InstanceOf(class) => {
                        classes.push(class.clone());
                        continue;
                    }
                    _ => continue,
                };
                // Inherited members are named through our own classes.
                if member.owner.starts_with(package) || member.owner == name {
                    uses += 1;
                    missing.extend(
                        (!has_member(&path, member)?)
                            .then(|| format!("{}.{}{}", member.owner, member.name, member.descriptor)),
                    );
                }
            }
        }
        for class in classes.iter().filter(|class| class.starts_with(package)) {
            uses += 1;
            missing.extend(path.class(class)?.is_none().then(|| class.to_string()));
        }
    }
    Ok((uses, missing))
}

fn has_member(path: &ClassPath, member: &Member) -> Result<bool> {
    let classes = path.ancestry(&member.owner, |_| false)?.classes.into_iter().chain(path.class(nlgcheck_jvm::OBJECT)?);
    Ok(classes.into_iter().any(|class| {
        class.methods.iter().any(|method| method.name == member.name && method.descriptor == member.descriptor)
            || !member.descriptor.starts_with('(') && class.fields.iter().any(|field| field.name == member.name)
    }))
}
