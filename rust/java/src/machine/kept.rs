//! An attribute's value that is put in a home must pass the casts of what comes out there.

use anyhow::Result;
use nlgcheck_jvm::{JavaType, Name, OBJECT};
use nlgcheck_model::{CastKind, Operand};

use super::casts::PAST_FAILURE;
use super::{Machine, Path};
use crate::knowledge::{Downcast, Question, add_new};
use crate::names::{internal_name, source_name};
use crate::summary::Use;
use crate::{Home, Role, Type, Value};

impl Machine<'_> {
    /// `class` is what the home is declared to hold.
    pub(super) fn keep(&mut self, path: &mut Path, value: &Value, home: &Home, class: &Name) -> Result<()> {
        let is_immutable = Type::raw(class.clone()).is_immutable();
        match (value, &mut self.draft) {
            (Value::Unknown(_, unknown), Some(draft)) if !is_immutable => {
                if let Role::Parameter(index) = unknown.role {
                    add_new(&mut draft.summary.uses, (index, Use::Kept { home: home.clone(), class: class.clone() }));
                }
            }
            (Value::Read(read), _) if path.noted(PAST_FAILURE).is_none() => {
                let from = is_immutable.then_some(class);
                for cast in self.ask(Question::Downcasts(home.clone(), from.cloned())).downcasts(home, from) {
                    if cast.from == *class && self.is_wider(&internal_name(&cast.to), class)? {
                        self.keep(path, value, home, &internal_name(&cast.to))?;
                    } else if self.can_meet(class, cast)? {
                        let kind = CastKind::Later { from: source_name(&cast.from), place: cast.place.clone() };
                        self.demand(path, Operand::Register(read.register.clone()), cast.to.clone(), kind, read.site)?;
                    }
                }
            }
            _ => {}
        }
        Ok(())
    }

    /// A `List<Integer>` that is put where a `List<?>` is declared gives out objects from then on.
    pub(super) fn note_wider_content(&mut self, container: &Value, home: &Home, declared: &Type) -> Result<()> {
        let declared = content_of(declared);
        if declared.is_empty() {
            return Ok(());
        }
        let Some(own) = self.type_of(container)? else { return Ok(()) };
        for (own, declared) in content_of(&own).iter().zip(&declared) {
            // A parameter with `? super T` goes the other way.
            for (narrow, wide) in [(own, declared), (declared, own)] {
                if self.is_wider(wide, narrow)? {
                    let (from, to) = (narrow.clone(), source_name(wide));
                    let cast = Downcast { home: home.clone(), from, to, place: Name::default() };
                    add_new(&mut self.out.notes.facts.downcasts, cast);
                }
            }
        }
        Ok(())
    }

    /// An attribute's value that is read as a `List<Integer>` has each of its elements cast so, when that is used.
    pub(super) fn note_declared_elements(&mut self, path: &Path, list: &Value, declared: &Type) -> Result<()> {
        let (Some(home), [Some(element)]) = (list.home(), &declared.arguments[..]) else { return Ok(()) };
        if element.is_immutable() && self.classes.is_subtype(&declared.class, "java/lang/Iterable")? {
            let cast = Downcast { home, from: OBJECT.into(), to: source_name(&element.class), place: self.place(path) };
            add_new(&mut self.out.notes.facts.downcasts, cast);
        }
        Ok(())
    }

    fn is_wider(&self, wide: &Name, narrow: &Name) -> Result<bool> {
        Ok(wide != narrow && self.classes.is_subtype(narrow, wide)?)
    }

    /// A home also holds other things, such as a collection beside its content. So a cast counts for what is kept as a
    /// `class` only if it starts from that class or below, or ends there.
    fn can_meet(&self, class: &Name, cast: &Downcast) -> Result<bool> {
        if self.is_wider(&internal_name(&cast.to), &cast.from)? {
            return Ok(false);
        }
        let may_have_content = class.starts_with('[') || !self.classes.variables_of(class)?.is_empty();
        Ok(self.classes.is_subtype(&cast.from, class)?
            || !may_have_content && self.classes.is_subtype(&internal_name(&cast.to), class)?)
    }
}

/// The classes of an array's elements, or of the type arguments.
fn content_of(container: &Type) -> Vec<Name> {
    match JavaType::element_of(&container.class) {
        Some(element) => vec![Type::of(&element).class],
        None => container.arguments.iter().map(|own| own.clone().unwrap_or_else(Type::object).class).collect(),
    }
}
