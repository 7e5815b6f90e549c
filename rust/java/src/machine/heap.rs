//! Values that leave a path's variables. Whatever holds a node or an attribute's value is accounted for here.

use std::sync::Arc;

use anyhow::Result;
use nlgcheck_jvm::{Name, Signature};
use nlgcheck_model::{Constant, Doubt, LABEL_MARK, Source};

use super::{Machine, Path};
use crate::knowledge::{Question, Stored, add_new};
use crate::names::{fingerprint, source_name};
use crate::value::{Compound, Id, Nullness, Shape};
use crate::{Home, Role, Type, Unknown, Value};

/// Where a value is put.
#[derive(Clone, Copy)]
pub struct Place<'p> {
    pub home: &'p Home,
    /// The static type of what comes out there, if that is known.
    pub of_type: Option<&'p Type>,
    pub key: Option<&'p Constant>,
}

impl Machine<'_> {
    /// `value` goes where we do not follow it. Returns what is still known of it, which holds no node and no register.
    pub fn put_away(&mut self, path: &mut Path, value: &Value, home: &Home) -> Result<Value> {
        self.put_away_as(path, value, home, None)
    }

    pub(crate) fn put_away_as(
        &mut self,
        path: &mut Path,
        value: &Value,
        home: &Home,
        of_type: Option<&Type>,
    ) -> Result<Value> {
        Ok(self.put_in(path, value, Place { home, of_type, key: None })?.0)
    }

    /// Other code may change `value` from now on.
    pub(crate) fn forget(&mut self, path: &mut Path, value: &Value) -> Result<Value> {
        match value {
            Value::Compound(_, compound) if value.is_mutable() => self.put_away(path, value, &compound.home.clone()),
            _ => Ok(value.clone()),
        }
    }

    /// Also returns the label of a value that can be recalled.
    pub(crate) fn put_in(&mut self, path: &mut Path, value: &Value, place: Place) -> Result<(Value, Option<Name>)> {
        if let Some(own) = value.home() {
            self.alias(&own, place.home);
            place.of_type.map(|declared| self.note_wider_content(value, place.home, declared)).transpose()?;
        }
        let plain = |value: &Value| {
            Unknown::new(value.static_type().unwrap_or_else(Type::object))
                .depending_on(value.sources())
                .at(place.home.clone())
        };
        let left = match value {
            Value::Read(read) => {
                self.keep(path, value, place.home, &place.of_type.unwrap_or(&read.of_type).class)?;
                plain(value)
            }
            Value::Unknown(id, unknown) => {
                self.keep(path, value, place.home, &place.of_type.unwrap_or(&unknown.of_type).class)?;
                return Ok((
                    Value::Unknown(*id, Arc::new(Unknown { role: Role::Plain, ..Unknown::clone(unknown) })),
                    None,
                ));
            }
            Value::ClassOf(_) => plain(value),
            Value::Foreign(foreign) if foreign.is_collection() => {
                self.put_each_away(path, value, place.home)?;
                plain(value)
            }
            Value::Foreign(foreign) if !foreign.reaches_tree() => plain(value),
            Value::Foreign(_) => return self.store(path, value, place),
            Value::Compound(..) if value.is_closure() => return self.store(path, value, place),
            Value::Compound(id, compound) => return Ok((self.put_parts_away(path, value, *id, compound)?, None)),
            Value::Unset | Value::Constant(_) | Value::Token(_) | Value::Raised(_) => return Ok((value.clone(), None)),
        };
        Ok((self.unknown(left), None))
    }

    fn put_parts_away(&mut self, path: &mut Path, value: &Value, id: Id, compound: &Compound) -> Result<Value> {
        let mut left = Unknown { nullness: Nullness::Never, ..Unknown::new(compound.of_type.clone()) }
            .depending_on(value.sources())
            .at(compound.home.clone());
        left.is_exact = matches!(self.described(value)?, nlgcheck_model::Value::Exact(_));
        match &compound.shape {
            Shape::Object { fields, .. } => {
                self.try_overrides(path, value, &compound.of_type.class)?;
                if (self.classes.framework.entry_of)(&compound.of_type.class).is_some() {
                    add_new(&mut self.out.notes.facts.escaped, compound.of_type.class.clone());
                }
                for (field, part) in fields.iter().zip(&compound.parts) {
                    let declared = self.declared_type(field, &compound.of_type)?;
                    self.put_away_as(path, part, &Home::Field(field.clone()), declared.as_ref())?;
                }
            }
            Shape::Entries { keys, .. } => {
                for (key, part) in keys.iter().zip(&compound.parts) {
                    self.put_in(
                        path,
                        part,
                        Place { home: &compound.home, of_type: compound.of_type.argument(1), key: Some(key) },
                    )?;
                }
            }
            Shape::Stream(_) | Shape::Cursor { .. } => self.put_each_away(path, value, &compound.home)?,
            _ => {
                let element = nlgcheck_jvm::JavaType::element_of(&compound.of_type.class).as_ref().map(Type::of);
                for part in &compound.parts {
                    self.put_away_as(path, part, &compound.home, element.as_ref().or(compound.of_type.argument(0)))?;
                }
                if !value.is_mutable() {
                    left.of_type = self.type_of(value)?.unwrap_or(left.of_type);
                }
            }
        }
        if !value.is_mutable() {
            return Ok(self.unknown(left));
        }
        if let Home::Made(place) = compound.home {
            left.sources = left.sources.with(Source::Made(place));
            if !compound.parts.is_empty() || !matches!(compound.shape, Shape::Entries { .. }) {
                left.sources = left.sources.with(Source::Doubt(Doubt::Shared));
            }
        }
        let left = Value::Unknown(id, Arc::new(left));
        path.refine(Some(id), &left);
        Ok(left)
    }

    fn declared_type(&self, field: &Name, object: &Type) -> Result<Option<Type>> {
        let Some((class, name)) = field.rsplit_once('.') else { return Ok(None) };
        let Some(class) = self.classes.class(&crate::names::internal_name(class))? else { return Ok(None) };
        let Some(descriptor) = class.fields.iter().find(|own| *own.name == *name).map(|own| own.descriptor.clone())
        else {
            return Ok(None);
        };
        let erased = Type::of(&nlgcheck_jvm::JavaType::parse(&descriptor)?);
        let info =
            self.classes.field(&nlgcheck_jvm::Member { owner: class.name.clone(), name: name.into(), descriptor })?;
        Ok(Some(info.map(|info| self.classes.field_type(&info, Some(object))).transpose()?.flatten().unwrap_or(erased)))
    }

    fn put_each_away(&mut self, path: &mut Path, collection: &Value, home: &Home) -> Result<()> {
        let home = home.clone();
        self.each(path, collection, &move |machine, mut path, item, next| {
            machine.put_away(&mut path, &item, &home)?;
            machine.resume(path, next, Value::Unset)
        })
    }

    pub(crate) fn alias(&mut self, one: &Home, other: &Home) {
        if one != other {
            add_new(&mut self.out.notes.facts.aliases, (one.clone(), other.clone()));
        }
    }

    /// Records a node or a closure, so that other actions can recall it.
    fn store(&mut self, path: &mut Path, value: &Value, place: Place) -> Result<(Value, Option<Name>)> {
        let of_type = self.type_of(value)?.unwrap_or_else(Type::object);
        let left =
            self.unknown(Unknown { nullness: Nullness::Never, ..Unknown::new(of_type.clone()) }.at(place.home.clone()));
        let detached = self.detached(path, value)?;
        let mut stored = Stored {
            home: place.home.clone(),
            key: place.key.cloned(),
            value: detached,
            label: Name::default(),
            is_active: false,
            throws: Vec::new(),
        };
        let identity = match (&stored.value, stored.value.shape()) {
            (Value::Unset, _) => return Ok((left, None)),
            (_, Some(Shape::Closure(lambda))) => fingerprint(&lambda.target.method),
            (other, _) => fingerprint(format!("{other:?}")),
        };
        stored.label = format!("{}{LABEL_MARK}{identity:x}", source_name(&of_type.class)).into();
        if value.is_closure() {
            self.describe_closure(path, &mut stored)?;
            if stored.is_active
                && self.draft.is_none()
                && !self.ask(Question::IsRecalled(stored.label.clone())).is_recalled(&stored.label)
            {
                add_new(&mut path.state.learnt.deferred, value.clone());
            }
        }
        let label = stored.label.clone();
        add_new(&mut self.out.notes.facts.stored, stored);
        Ok((left, Some(label)))
    }

    /// A summary may call the closure without knowing it, so what the closure does to values is noted here.
    fn describe_closure(&mut self, path: &mut Path, stored: &mut Stored) -> Result<()> {
        let Value::Compound(_, closure) = stored.value.clone() else { return Ok(()) };
        let Shape::Closure(lambda) = &closure.shape else { return Ok(()) };
        stored.is_active = stored.value.reaches_tree() || (self.classes.framework.touches_tree)(&lambda.target.method);
        let target = if stored.is_active { None } else { self.resolve(&lambda.target.method.owner, &lambda.target)? };
        let Some(target) = target else { return Ok(()) };
        let summary = self.summary_of(&target)?;
        (stored.is_active, stored.throws) = (summary.touches_tree, summary.throws.clone());
        let given = Signature::parse(&lambda.descriptor)?.parameters;
        let given = given.iter().map(|own| self.unknown(Unknown::of(own).at(Home::Callback)));
        let arguments: Vec<_> = closure.parts.iter().cloned().chain(given).collect();
        self.apply_uses(path, &summary, &arguments)
    }

    /// `value` in a form that other runs can use: its nodes are the host's to translate, and its registers are put away.
    pub(crate) fn detached(&mut self, path: &mut Path, value: &Value) -> Result<Value> {
        let nameless = |value: Value| match value {
            Value::Unknown(_, unknown) => {
                let sources = unknown.sources.iter().filter(|source| {
                    !matches!(source, Source::Tokens | Source::Subtree(_) | Source::Attribute(..) | Source::Draw)
                });
                Value::Unknown(
                    Id::None,
                    Arc::new(Unknown {
                        sources: sources.cloned().collect(),
                        answers: Vec::new(),
                        ..Unknown::clone(&unknown)
                    }),
                )
            }
            other => other,
        };
        Ok(match value {
            Value::Unset | Value::Constant(_) => value.clone(),
            Value::Foreign(foreign) if foreign.reaches_tree() && !foreign.is_collection() => {
                self.host.store(self, path, value)?
            }
            Value::Compound(_, compound) if !value.is_mutable() && !matches!(compound.shape, Shape::Stream(_)) => {
                let mut parts = Vec::new();
                for part in &compound.parts {
                    let own = self.detached(path, part)?;
                    parts.push(if own == Value::Unset {
                        nameless(self.unknown(Unknown::new(Type::object())))
                    } else {
                        own
                    });
                }
                Value::Compound(Id::None, Arc::new(Compound { parts, ..Compound::clone(compound) }))
            }
            Value::Unknown(_, unknown) if !matches!(unknown.role, Role::Content(..)) => nameless(value.clone()),
            Value::Token(_) | Value::Raised(_) => {
                nameless(self.unknown(Unknown::new(value.static_type().unwrap_or_else(Type::object))))
            }
            _ => {
                let home = value.home().unwrap_or_else(|| self.home_here(path));
                let left = self.put_away(path, value, &home)?;
                nameless(left)
            }
        })
    }
}
