//! Static fields whose value is a constant.

use std::rc::Rc;

use anyhow::Result;
use nlgcheck_jvm::{Instruction, JavaType, Literal, Member, Origin};
use nlgcheck_model::{Constant, Name};

use super::{Machine, Path, Subject, Value};
use crate::names::{source_name, wrapped_by};
use crate::runtime;

impl Machine<'_> {
    pub(super) fn static_field(&mut self, path: &Path, field: &Member, of_type: &JavaType) -> Result<Value> {
        self.note_word(path, &field.name);
        let owner = source_name(&field.owner);
        let is_own_type = *of_type == JavaType::Reference(field.owner.clone());
        Ok(match (&*owner, &*field.name, wrapped_by(&owner)) {
            ("java.lang.Boolean", name @ ("TRUE" | "FALSE"), _) => Value::constant(Constant::Bool(name == "TRUE")),
            (_, "TYPE", Some((_, keyword))) => Value::constant(Constant::Class(keyword.into())),
            (_, name, _) if name.starts_with("$SwitchMap$") => Value::SwitchMap(Rc::new(field.clone())),
            _ if is_own_type && self.is_enum_constant(field)? => {
                Value::constant(Constant::Enum { class: owner, name: field.name.clone() })
            }
            _ => self.final_value(field)?.map_or_else(|| Value::of_type(of_type), Value::constant),
        })
    }

    fn is_enum_constant(&self, field: &Member) -> Result<bool> {
        Ok(match self.classes.class(&field.owner)? {
            Some(class) => class.enum_constants().any(|name| *name == field.name),
            None => runtime::is_runtime(&field.owner) && matches!(self.subject, Subject::Declarations),
        })
    }

    /// What a final field is given, if that is a class literal or a singleton.
    fn final_value(&self, field: &Member) -> Result<Option<Constant>> {
        if field.owner.starts_with("java/") {
            return Ok(None);
        }
        let Some(owner) = self.classes.class(&field.owner)?.filter(|owner| owner.origin != Origin::Jdk) else {
            return Ok(None);
        };
        if !owner.fields.iter().any(|own| own.name == field.name && own.flags.is_final()) {
            return Ok(None);
        }
        let Some(code) = owner.code_of("<clinit>")? else { return Ok(None) };
        let mut assignments = code.instructions.iter().enumerate().filter_map(|(index, instruction)| {
            matches!(instruction, Instruction::PutField { field: own, .. } if own == field).then_some(index)
        });
        let (Some(only), None) = (assignments.next(), assignments.next()) else { return Ok(None) };
        match &code.instructions[..only] {
            _ if code.is_jump_target(only) => Ok(None),
            [.., Instruction::Push(Literal::Class(class))] => Ok(Some(Constant::Class(source_name(class)))),
            [.., Instruction::Invoke(call)] if &*call.method.name == "<init>" => {
                self.singleton(field, &call.method.owner)
            }
            _ => Ok(None),
        }
    }

    /// A new object that equals no other serves as an enum constant does.
    fn singleton(&self, field: &Member, class: &Name) -> Result<Option<Constant>> {
        let ancestry = self.classes.ancestry(class)?;
        let has_identity = ancestry.is_complete() && ancestry.resolve(|method| &*method.name == "equals").is_none();
        let (class, field) = (source_name(class), format!("{}.{}", source_name(&field.owner), field.name));
        Ok(has_identity.then(|| Constant::Singleton { class, field: field.into() }))
    }
}
