//! Fields: those of constants and of known objects have known values, and any other is a home.

use std::sync::Arc;

use anyhow::Result;
use nlgcheck_jvm::{JavaType, Member, ResolvedMethod};
use nlgcheck_model::{Constant, Op, Source, Sources};

use super::{Machine, Path, Then};
use crate::classes::FieldInfo;
use crate::names::{internal_name, source_name};
use crate::value::{Compound, Nullness, Shape};
use crate::{Home, Type, Unknown, Value, library};

impl Machine<'_> {
    pub(super) fn get_field(
        &mut self,
        mut path: Path,
        field: &Member,
        of_type: &JavaType,
        is_static: bool,
    ) -> Result<()> {
        let then = Then::Push(Some(of_type.clone()));
        if is_static {
            self.out.note_word(&path, &field.name);
            let value = self.static_field(&mut path, field, of_type)?;
            return self.resume(path, &then, value);
        }
        self.may_meet_null(&mut path)?;
        let object = path.pop()?;
        self.dereference(&mut path, &object)?;
        let Some(info) = self.classes.field(field)? else {
            let value = self.host.field(self, Some(&object), field);
            let value = value.unwrap_or_else(|| self.unknown(Unknown::of(of_type).depending_on(object.sources())));
            return self.resume(path, &then, value);
        };
        if let Value::Read(_) = object {
            let pinned = self.pin_to_constants(&path, &object)?;
            for (mut case, constant) in pinned.cases {
                let value = self.instance_field(&mut case, &Value::Constant(constant), field, &info, of_type)?;
                self.resume(case, &then, value)?;
            }
            let Some(rest) = pinned.otherwise else { return Ok(()) };
            path = rest;
        }
        let value = self.instance_field(&mut path, &object, field, &info, of_type)?;
        self.resume(path, &then, value)
    }

    fn instance_field(
        &mut self,
        path: &mut Path,
        object: &Value,
        field: &Member,
        info: &FieldInfo,
        of_type: &JavaType,
    ) -> Result<Value> {
        let of_constant = object.as_constant().map(|constant| self.object_of(constant)).transpose()?.flatten();
        if let Value::Compound(_, known) = of_constant.as_ref().unwrap_or(object)
            && let Shape::Object { fields: names, .. } = &known.shape
            && let Some(index) = names.iter().position(|name| *name == info.name)
        {
            return Ok(if of_constant.is_some() {
                self.renumbered(&known.parts[index])
            } else {
                known.parts[index].clone()
            });
        }
        let loaded = path.state.learnt.loaded.iter().find(|entry| Some(entry.0) == object.id() && entry.1 == info.name);
        if let Some(entry) = loaded {
            return Ok(entry.2.clone());
        }
        let value = self.load_from_home(info, object.static_type().as_ref(), of_type, object.sources())?;
        // What is loaded twice must be the same: a node to evaluate and then to read, or an object to test and then to cast.
        let is_own_object =
            &*field.descriptor == "Ljava/lang/Object;" && (info.flags.is_final() || info.flags.is_private());
        if let (Some(id), true) = (object.id(), is_own_object || self.is_framework_type(of_type))
            && self.classes.is_stable(field, info)?
        {
            path.state.learnt.loaded.push((id, info.name.clone(), value.clone()));
        }
        Ok(value)
    }

    fn is_framework_type(&self, of_type: &JavaType) -> bool {
        matches!(of_type, JavaType::Reference(class) if (self.classes.framework.owns)(class))
    }

    fn load_from_home(
        &mut self,
        info: &FieldInfo,
        object: Option<&Type>,
        of_type: &JavaType,
        sources: Sources,
    ) -> Result<Value> {
        let mut unknown = Unknown::of(of_type).depending_on(sources.with(Source::State(info.name.clone())));
        unknown.of_type = self.classes.field_type(info, object)?.unwrap_or(unknown.of_type);
        unknown.nullness = if info.may_be_null { Nullness::Possible } else { unknown.nullness };
        Ok(self.unknown(unknown.at(Home::Field(info.name.clone()))))
    }

    fn static_field(&mut self, path: &mut Path, field: &Member, of_type: &JavaType) -> Result<Value> {
        if let Some(known) = library::objects::static_field(self, path, field, of_type)? {
            return Ok(known);
        }
        let Some(info) = self.classes.field(field)? else {
            let state = Source::State(source_name(&field.owner));
            return Ok(self
                .host
                .field(self, None, field)
                .unwrap_or_else(|| self.unknown(Unknown::of(of_type).depending_on(state.into()))));
        };
        // Asking for the initial value also brings in what the initializer has stored.
        match self.initial_value(&info.class, &info.name)?.filter(|_| info.flags.is_final()) {
            Some(Value::Compound(_, object)) if matches!(object.shape, Shape::Object { .. }) => {
                Ok(Value::Constant(Constant::Singleton {
                    class: source_name(&object.of_type.class),
                    field: info.name.clone(),
                }))
            }
            Some(known) => Ok(self.renumbered(&known)),
            None => {
                self.account_for_initializer(path, &info, of_type)?;
                self.load_from_home(&info, None, of_type, Sources::default())
            }
        }
    }

    /// A static initializer's summary ends where code on nodes would run, as in `Comparator.comparing(node -> …)`.
    fn account_for_initializer(&mut self, path: &mut Path, info: &FieldInfo, of_type: &JavaType) -> Result<()> {
        let Some(initializer) = self.initializer_of(&info.class)? else { return Ok(()) };
        if Type::of(of_type).is_immutable() || self.is_in_initializer() || !self.summary_of(&initializer)?.touches_tree
        {
            return Ok(());
        }
        if let Some(draft) = &mut self.draft {
            draft.summary.touches_tree = true;
            return Ok(());
        }
        let reason = format!("`{}` may hold code on nodes, since its static initializer cannot be followed", info.name);
        let site = self.call_site(path);
        self.out.emit(path, Op::Unanalysed { reason: reason.into(), site });
        Ok(())
    }

    fn initializer_of(&self, class: &Arc<nlgcheck_jvm::Class>) -> Result<Option<ResolvedMethod>> {
        match ResolvedMethod::declared_in(class, |method| &*method.name == "<clinit>") {
            Some(initializer) if self.classes.is_project(&class.origin)? => Ok(Some(initializer)),
            _ => Ok(None),
        }
    }

    /// What the static initializer of `class` gives to a field, if that is known and always the same.
    fn initial_value(&mut self, class: &Arc<nlgcheck_jvm::Class>, field: &str) -> Result<Option<Value>> {
        let Some(initializer) = self.initializer_of(class)? else { return Ok(None) };
        let find = |statics: &[(nlgcheck_jvm::Name, Value)]| {
            statics.iter().find(|entry| *entry.0 == *field).map(|entry| entry.1.clone())
        };
        let value = match &self.draft {
            Some(draft) if self.activations[0].method == initializer => find(&draft.summary.statics),
            _ => find(&self.summary_of(&initializer)?.statics),
        };
        Ok(value.filter(|value| *value != Value::Unset))
    }

    /// The object that an enum constant or a singleton is, with the fields that are known.
    pub(crate) fn object_of(&mut self, constant: &Constant) -> Result<Option<Value>> {
        let field = match constant {
            Constant::Enum { class, name } => format!("{class}.{name}"),
            Constant::Singleton { field, .. } => field.to_string(),
            _ => return Ok(None),
        };
        let Some(class) = self.classes.class(&internal_name(field.rsplit_once('.').map_or("", |parts| parts.0)))?
        else {
            return Ok(None);
        };
        self.initial_value(&class, &field)
    }

    pub(super) fn put_field(
        &mut self,
        path: &mut Path,
        field: &Member,
        of_type: &JavaType,
        is_static: bool,
    ) -> Result<()> {
        let value = path.pop_typed(of_type)?;
        let mut value = self.typed_as(value, of_type);
        let object = if is_static { None } else { Some(path.pop()?) };
        object.iter().try_for_each(|object| self.dereference(path, object))?;
        self.may_meet_null(path)?;
        let Some(info) = self.classes.field(field)? else {
            return self
                .put_away(path, &value, &object.and_then(|object| object.home()).unwrap_or(Home::Anywhere))
                .map(drop);
        };
        let home = Home::Field(info.name.clone());
        let declared = self.classes.field_type(&info, object.as_ref().and_then(Value::static_type).as_ref())?;
        let declared = declared.unwrap_or_else(|| Type::of(of_type));
        value = self.declare_as(path, &value, &declared)?;
        let is_initializer = self.activations[path.activation].method.method().name.starts_with('<');
        let is_followed = |object: &Value| object.is_mutable() && !value.holds(&|own| own.id() == object.id());
        match &object {
            Some(own @ Value::Compound(id, known))
                if is_followed(own)
                    || is_initializer
                        && !own.is_mutable()
                        && self.is_worth_knowing(field, &info, &value, of_type)? =>
            {
                let Shape::Object { fields: names, is_mutable } = &known.shape else { return Ok(()) };
                if value.is_mutable()
                    || value.holds(&|own| own.id() == Some(*id))
                    || value.depth() >= super::MAX_NESTING
                {
                    value = self.put_away(path, &value, &home)?;
                }
                let (mut names, mut parts) = (names.clone(), known.parts.clone());
                match names.iter().position(|name| *name == info.name) {
                    Some(index) => parts[index] = value,
                    None => (names, parts) = ([names, vec![info.name.clone()]].concat(), [parts, vec![value]].concat()),
                }
                let grown = Compound {
                    shape: Shape::Object { fields: names, is_mutable: *is_mutable },
                    parts,
                    ..Compound::clone(known)
                };
                path.refine(Some(*id), &Value::Compound(*id, Arc::new(grown)));
            }
            _ => {
                let left = self.put_away_as(path, &value, &home, Some(&declared))?;
                if is_static && is_initializer {
                    self.note_initial_value(path, &info, &value, left)?;
                } else if !is_initializer {
                    self.change(path, Source::State(info.name.clone()).into());
                    if let Some(holder) = object.as_ref().filter(|_| value.reaches_tree()) {
                        self.try_overrides(path, holder, &info.class.name)?;
                    }
                }
            }
        }
        Ok(())
    }

    /// Finding out whether any class assigns a field is costly, so it is done only where much depends on it.
    fn is_worth_knowing(&self, field: &Member, info: &FieldInfo, value: &Value, of_type: &JavaType) -> Result<bool> {
        let matters = info.flags.is_final()
            || self.is_framework_type(of_type)
            || value.as_constant().is_some() && self.is_in_initializer();
        Ok(matters && self.classes.is_stable(field, info)?)
    }

    fn note_initial_value(&mut self, path: &mut Path, info: &FieldInfo, value: &Value, left: Value) -> Result<()> {
        let is_steady = |own: &Value| {
            !own.is_mutable()
                && !matches!(own, Value::Foreign(_) | Value::Raised(_))
                && !matches!(own.shape(), Some(Shape::Stream(_)))
        };
        let known = if value.holds(&|own| !is_steady(own)) || matches!(value, Value::Unknown(..)) {
            Value::Unset
        } else {
            value.clone()
        };
        let known =
            if known == Value::Unset && left.as_constant().is_some() { left } else { self.detached(path, &known)? };
        if let Some(draft) = &mut self.draft {
            match draft.summary.statics.iter_mut().find(|entry| entry.0 == info.name) {
                Some(earlier) if earlier.1 != known => earlier.1 = Value::Unset,
                Some(_) => {}
                None => draft.summary.statics.push((info.name.clone(), known)),
            }
        }
        Ok(())
    }

    /// The code changes the state behind `sources`.
    pub(crate) fn change(&mut self, path: &mut Path, sources: Sources) {
        let is_state =
            |source: &&Source| !matches!(source, Source::Tokens | Source::Subtree(_) | Source::Draw | Source::Doubt(_));
        let state: Sources = sources.iter().filter(is_state).cloned().collect();
        match &mut self.draft {
            Some(draft) => draft.summary.changes = draft.summary.changes.union(&state),
            None if !state.is_empty() => drop(self.out.emit(path, Op::Change(state))),
            None => {}
        }
    }
}
