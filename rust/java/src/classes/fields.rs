//! Who assigns a field, and whether it can be null.

use std::sync::Arc;

use anyhow::Result;
use nlgcheck_jvm::generics::Generic;
use nlgcheck_jvm::{Class, Flags, Instruction, Literal, Member, Name, Origin};

use super::Classes;
use crate::names::source_name;

pub struct FieldInfo {
    /// `pkg.Class.field`, with the class that declares it.
    pub name: Name,
    pub class: Arc<Class>,
    pub flags: Flags,
    pub generic: Option<Generic>,
    /// Whether its class gives it null, or leaves it so in its constructors.
    pub may_be_null: bool,
}

/// One `putfield` or `putstatic`.
struct Assignment {
    is_in_initializer: bool,
    is_null: bool,
}

fn assignments(class: &Class, field: &Member) -> Result<Vec<Assignment>> {
    let mut found = Vec::new();
    for method in &class.methods {
        let Some(code) = class.code(method)? else { continue };
        for pair in code.instructions.windows(2) {
            if matches!(&pair[1], Instruction::PutField { field: own, .. } if (&own.name, &own.descriptor) == (&field.name, &field.descriptor))
            {
                found.push(Assignment {
                    is_in_initializer: method.name.starts_with('<'),
                    is_null: matches!(pair[0], Instruction::Push(Literal::Null)),
                });
            }
        }
    }
    Ok(found)
}

/// Whether a constructor neither assigns the field nor hands over to another constructor of its class.
fn can_be_made_without(class: &Class, field: &Member) -> Result<bool> {
    let sees_to_it = |instruction: &Instruction| match instruction {
        Instruction::PutField { field: own, .. } => own.name == field.name,
        Instruction::Invoke(call) => &*call.method.name == "<init>" && call.method.owner == class.name,
        _ => false,
    };
    for constructor in class.methods.iter().filter(|method| &*method.name == "<init>") {
        if class.code(constructor)?.is_some_and(|code| !code.instructions.iter().any(sees_to_it)) {
            return Ok(true);
        }
    }
    Ok(false)
}

impl Classes {
    /// `None` for a field of the JDK, or of a class that is absent.
    pub(crate) fn field(&self, field: &Member) -> Result<Option<Arc<FieldInfo>>> {
        if field.owner.starts_with("java/") || (self.framework.owns)(&field.owner) {
            return Ok(None);
        }
        self.fields.get_or(field, || {
            let ancestry = self.ancestry(&field.owner)?;
            let mut declared = ancestry.classes.iter().filter(|class| class.origin != Origin::Jdk);
            let Some((class, own)) =
                declared.find_map(|class| Some((class, class.fields.iter().find(|own| own.name == field.name)?)))
            else {
                return Ok(None);
            };
            let assigned = if field.descriptor.len() == 1 { Vec::new() } else { assignments(class, field)? };
            // A field that its class never assigns is filled by a framework, or by the code that makes the object.
            let is_set_late = if assigned.iter().any(|own| own.is_in_initializer) {
                !own.flags.is_static() && can_be_made_without(class, field)?
            } else {
                !assigned.is_empty() || !own.flags.is_private()
            };
            Ok(Some(Arc::new(FieldInfo {
                name: format!("{}.{}", source_name(&class.name), field.name).into(),
                class: class.clone(),
                flags: own.flags,
                generic: own.signature.as_deref().and_then(Generic::parse),
                may_be_null: field.descriptor.len() > 1 && !own.flags.is_final() && is_set_late
                    || assigned.iter().any(|own| own.is_null),
            })))
        })
    }

    /// Whether only the constructors of its class assign it. For a field that is not private, this reads all classes.
    pub(crate) fn is_stable(&self, field: &Member, info: &FieldInfo) -> Result<bool> {
        if info.flags.is_final() {
            return Ok(true);
        }
        self.stable_fields.get_or(&info.name, || {
            let outermost = |name: &Name| name.split('$').next().map(String::from);
            let origins = self.origins_around(Some(&info.class))?;
            for name in self.path.class_names(|origin| origins.contains(origin))? {
                if info.flags.is_private() && outermost(&name) != outermost(&info.class.name) {
                    continue;
                }
                let Some(class) = self.path.read(&name)? else { continue };
                if assignments(&class, field)?.iter().any(|own| !own.is_in_initializer || name != info.class.name) {
                    return Ok(false);
                }
            }
            Ok(true)
        })
    }
}
