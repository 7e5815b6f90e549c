//! Who assigns a field, and whether it can be null.

use std::sync::Arc;

use anyhow::Result;
use nlgcheck_jvm::generics::Generic;
use nlgcheck_jvm::{Class, Code, Flags, Instruction, Literal, Member, Method, Name, Origin};

use super::Classes;
use crate::names::source_name;

pub struct FieldInfo {
    /// `pkg.Class.field`, with the class that declares it.
    pub name: Name,
    pub class: Arc<Class>,
    pub flags: Flags,
    pub generic: Option<Generic>,
    /// Whether its class gives it null, or leaves it so.
    pub may_be_null: bool,
}

fn is_same_field(one: &Member, other: &Member) -> bool {
    (&one.name, &one.descriptor) == (&other.name, &other.descriptor)
}

/// Whether its class gives it null, or has a constructor that gives it nothing.
fn may_be_null(class: &Class, field: &Member, flags: Flags) -> Result<bool> {
    let initializer = if flags.is_static() { "<clinit>" } else { "<init>" };
    let assigns =
        |own: &Instruction| matches!(own, Instruction::PutField { field: own, .. } if is_same_field(own, field));
    let delegates = |own: &Instruction| matches!(own, Instruction::Invoke(call) if &*call.method.name == "<init>" && call.method.owner == class.name);
    let mut is_initialized = false;
    for method in &class.methods {
        let Some(code) = class.code(method)? else { continue };
        let all = &code.instructions;
        if all.windows(2).any(|pair| matches!(pair[0], Instruction::Push(Literal::Null)) && assigns(&pair[1])) {
            return Ok(true);
        }
        if &*method.name == initializer {
            if all.iter().any(assigns) {
                is_initialized = true;
            } else if !all.iter().any(delegates) {
                return Ok(true);
            }
        }
    }
    Ok(!is_initialized)
}

impl Classes {
    /// `None` for a field of the JDK, or of a class that is absent.
    pub(crate) fn field(&self, field: &Member) -> Result<Option<Arc<FieldInfo>>> {
        if field.owner.starts_with("java/") || (self.framework.owns)(&field.owner) {
            return Ok(None);
        }
        self.memos.fields.get_or(field, || {
            let ancestry = self.ancestry(&field.owner)?;
            let mut declared = ancestry.classes.iter().filter(|class| class.origin != Origin::Jdk);
            let Some((class, own)) =
                declared.find_map(|class| Some((class, class.fields.iter().find(|own| own.name == field.name)?)))
            else {
                return Ok(None);
            };
            Ok(Some(Arc::new(FieldInfo {
                name: format!("{}.{}", source_name(&class.name), field.name).into(),
                class: class.clone(),
                flags: own.flags,
                generic: own.signature.as_deref().and_then(Generic::parse),
                may_be_null: field.descriptor.len() > 1 && self.is_own(class)? && may_be_null(class, field, own.flags)?,
            })))
        })
    }

    /// Whether only the constructors of its class assign it, each on the object that it makes.
    pub(crate) fn is_stable(&self, field: &Member, info: &FieldInfo) -> Result<bool> {
        let is_harmless = |class: &Class, method: &Method, code: &Code, index: usize| match &code.instructions[index] {
            Instruction::PutField { field: own, .. } if is_same_field(own, field) => {
                class.name == info.class.name
                    && &*method.name == "<init>"
                    && matches!(code.first_operand_of(index), Some(Instruction::Load { local: 0, .. }))
            }
            _ => true,
        };
        Ok(info.flags.is_final() || self.holds_for_each_use(info, is_harmless)?)
    }

    /// Whether all code only asks what the set in this static field contains, so that nothing changes the set.
    pub(crate) fn is_only_searched(&self, field: &Member, info: &FieldInfo) -> Result<bool> {
        self.holds_for_each_use(info, |_, _, code, index| match &code.instructions[index] {
            Instruction::GetField { field: own, .. } if is_same_field(own, field) => {
                matches!(code.user_of(index), Some(Instruction::Invoke(call)) if call.has_receiver && &*call.method.name == "contains")
            }
            _ => true,
        })
    }

    /// Asks of each instruction that could use the field. If that is not private, this reads all own classes.
    fn holds_for_each_use(
        &self,
        info: &FieldInfo,
        holds: impl Fn(&Class, &Method, &Code, usize) -> bool,
    ) -> Result<bool> {
        if !self.is_own(&info.class)? {
            return Ok(false);
        }
        self.memos.stable_fields.get_or(&(self.generation(), info.name.clone()), || {
            let outermost = |name: &Name| name.split('$').next().map(String::from);
            for area in self.own_areas() {
                for name in self.names_in(&area)? {
                    if info.flags.is_private() && outermost(&name) != outermost(&info.class.name) {
                        continue;
                    }
                    let Some(class) = self.path.read(&name)? else { continue };
                    for method in &class.methods {
                        let Some(code) = class.code(method)? else { continue };
                        if !(0..code.instructions.len()).all(|index| holds(&class, method, &code, index)) {
                            return Ok(false);
                        }
                    }
                }
            }
            Ok(true)
        })
    }
}
