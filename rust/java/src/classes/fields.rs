//! Who assigns a field, and whether it can be null.

use std::sync::Arc;

use nlgcheck_jvm::generics::Generic;
use nlgcheck_jvm::{Class, Code, Flags, Instruction, JavaType, Literal, Member, Method, Name, Origin};

use super::Classes;
use crate::names::source_name;

pub struct FieldInfo {
    /// `pkg.Class.field`, with the class that declares it.
    pub name: Name,
    pub class: Arc<Class>,
    pub member: Member,
    pub erased: JavaType,
    pub flags: Flags,
    pub generic: Option<Generic>,
    /// Whether its class gives it null, or leaves it so.
    pub may_be_null: bool,
}

fn is_same_field(one: &Member, other: &Member) -> bool {
    (&one.name, &one.descriptor) == (&other.name, &other.descriptor)
}

impl Classes {
    /// `None` for a field of the JDK, or of a class that is absent.
    pub(crate) fn field(&self, field: &Member, erased: &JavaType) -> Option<Arc<FieldInfo>> {
        if field.owner.starts_with("java/") || (self.framework.owns)(&field.owner) {
            return None;
        }
        self.memos.fields.get_or(field, || {
            let ancestry = self.ancestry(&field.owner);
            let mut declared = ancestry.classes.iter().filter(|class| class.origin != Origin::Jdk);
            let (class, own) =
                declared.find_map(|class| Some((class, class.fields.iter().find(|own| own.name == field.name)?)))?;
            Some(Arc::new(FieldInfo {
                name: format!("{}.{}", source_name(&class.name), field.name).into(),
                class: class.clone(),
                member: field.clone(),
                erased: erased.clone(),
                flags: own.flags,
                generic: own.signature.as_deref().and_then(Generic::parse),
                may_be_null: field.descriptor.len() > 1
                    && self.is_own(class)
                    && self.may_be_null(class, field, own.flags),
            }))
        })
    }

    /// Whether only the constructors of its class assign it, each on the object that it makes.
    pub(crate) fn is_stable(&self, info: &FieldInfo) -> bool {
        let is_harmless = |class: &Class, method: &Method, code: &Code, index: usize| match &code.instructions[index] {
            Instruction::PutField { field: own, .. } if is_same_field(own, &info.member) => {
                class.name == info.class.name
                    && &*method.name == "<init>"
                    && matches!(code.first_operand_of(index), Some(Instruction::Load { local: 0, .. }))
            }
            _ => true,
        };
        info.flags.is_final() || self.holds_for_each_use(info, is_harmless)
    }

    /// Whether all code only asks what the set in this static field contains, so that nothing changes the set.
    pub(crate) fn is_only_searched(&self, info: &FieldInfo) -> bool {
        self.holds_for_each_use(info, |_, _, code, index| match &code.instructions[index] {
            Instruction::GetField { field: own, .. } if is_same_field(own, &info.member) => {
                matches!(code.user_of(index), Some(Instruction::Invoke(call)) if call.has_receiver && &*call.method.name == "contains")
            }
            _ => true,
        })
    }

    /// Asks of each instruction that could use the field. If that is not private, this reads all own classes.
    fn holds_for_each_use(&self, info: &FieldInfo, holds: impl Fn(&Class, &Method, &Code, usize) -> bool) -> bool {
        let outermost = |name: &Name| name.split('$').next().map(String::from);
        let can_use = |name: &Name| !info.flags.is_private() || outermost(name) == outermost(&info.class.name);
        let holds_in = |class: Class| {
            self.methods_of(&class)
                .all(|(method, code)| (0..code.instructions.len()).all(|index| holds(&class, method, &code, index)))
        };
        self.is_own(&info.class)
            && self.memos.stable_fields.get_or(&(self.generation(), info.name.clone()), || {
                let names = self.own_areas().into_iter().flat_map(|area| self.names_in(&area)).filter(can_use);
                names.filter_map(|name| self.or_absent(self.path.read(&name))).all(holds_in)
            })
    }

    fn methods_of<'c>(&self, class: &'c Class) -> impl Iterator<Item = (&'c Method, Arc<Code>)> {
        class.methods.iter().filter_map(|method| Some((method, self.or_absent(class.code(method))?)))
    }

    /// Whether its class gives it null, or has a constructor that gives it nothing.
    fn may_be_null(&self, class: &Class, field: &Member, flags: Flags) -> bool {
        let initializer = if flags.is_static() { "<clinit>" } else { "<init>" };
        let assigns =
            |own: &Instruction| matches!(own, Instruction::PutField { field: own, .. } if is_same_field(own, field));
        let delegates = |own: &Instruction| matches!(own, Instruction::Invoke(call) if &*call.method.name == "<init>" && call.method.owner == class.name);
        let gives_null =
            |pair: &[Instruction]| matches!(pair[0], Instruction::Push(Literal::Null)) && assigns(&pair[1]);
        let initializers = || self.methods_of(class).filter(|own| &*own.0.name == initializer).map(|own| own.1);
        self.methods_of(class).any(|own| own.1.instructions.windows(2).any(gives_null))
            || initializers().any(|code| !code.instructions.iter().any(|own| assigns(own) || delegates(own)))
            || !initializers().any(|code| code.instructions.iter().any(assigns))
    }
}
