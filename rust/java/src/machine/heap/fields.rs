//! Fields: those of constants and of known objects have known values, and any other is a home.

use std::sync::Arc;

use nlgcheck_jvm::{Class, Instruction, JavaType, Member};
use nlgcheck_model::{Constant, Doubt, Name, Op, Source, Sources};

use crate::classes::FieldInfo;
use crate::initializer::Initializer;
use crate::machine::{MAX_NESTING, Machine, Path, Then};
use crate::names::{declaring_class, source_name};
use crate::value::{Compound, Nullness, Shape};
use crate::{Home, Type, Unknown, Value, library};

impl Machine<'_> {
    pub fn get_field(&mut self, mut path: Path, field: &Member, of_type: &JavaType, is_static: bool) {
        let then = Then::Push(Some(of_type.clone()));
        if is_static {
            let value = self.static_field(&mut path, field, of_type);
            return self.resume(path, &then, value);
        }
        self.may_meet_null(&mut path);
        let object = path.pop();
        self.dereference(&mut path, &object);
        let Some(info) = self.classes.field(field, of_type) else {
            let value = self.host.field(self, Some(&object), field);
            let value = value.unwrap_or_else(|| self.unknown(Unknown::of(of_type).depending_on(object.sources())));
            return self.resume(path, &then, value);
        };
        let ways =
            if let Value::Read(_) = object { self.as_each_constant(&path, &object) } else { vec![(path, object)] };
        for (mut way, object) in ways {
            let value = self.instance_field(&mut way, &object, &info);
            self.resume(way, &then, value);
        }
    }

    fn instance_field(&mut self, path: &mut Path, object: &Value, info: &FieldInfo) -> Value {
        let of_constant = object.as_constant().and_then(|constant| self.object_of(constant));
        if let Value::Compound(_, known) = of_constant.as_ref().unwrap_or(object)
            && let Shape::Object { fields: names, .. } = &known.shape
            && let Some(index) = names.iter().position(|name| *name == info.name)
        {
            let part = &known.parts[index];
            return if of_constant.is_some() { self.renumbered(part) } else { part.clone() };
        }
        let loaded = path.state.learnt.loaded.iter().find(|entry| Some(entry.0) == object.id() && entry.1 == info.name);
        if let Some(entry) = loaded {
            return entry.2.clone();
        }
        let value = self.load_from_home(info, Some(object));
        // A node that is loaded twice, to evaluate and then to read, must be the same.
        if let Some(id) = object.id().filter(|_| self.is_of_framework(info) && self.classes.is_stable(info)) {
            path.state.learnt.loaded.push((id, info.name.clone(), value.clone()));
        }
        value
    }

    fn is_of_framework(&self, info: &FieldInfo) -> bool {
        matches!(&info.erased, JavaType::Reference(class) if (self.classes.framework.owns)(class))
    }

    /// A library's unseen methods use the fields of its objects too, so those have no home of their own.
    fn home_of_field(&self, info: &FieldInfo, object: Option<&Value>) -> Home {
        match object.and_then(Value::home) {
            Some(home) if !self.classes.is_own(&info.class) => home,
            _ => Home::Field(info.name.clone()),
        }
    }

    fn load_from_home(&mut self, info: &FieldInfo, object: Option<&Value>) -> Value {
        let mut sources = object.map(Value::sources).unwrap_or_default().with(Source::State(info.name.clone()));
        let is_open = !info.flags.is_final() && !info.flags.is_private() && !self.is_of_framework(info);
        if is_open && object.is_some_and(|own| own.shape().is_some()) {
            // The code at hand has made the object, and has most likely set the field too.
            sources = sources.with(Source::Doubt(Doubt::Uncomputed));
        }
        let (of_type, home) = (self.classes.field_type(info, object), self.home_of_field(info, object));
        let mut unknown = Unknown { of_type, sources, home, ..Unknown::of(&info.erased) };
        unknown.nullness = if info.may_be_null { Nullness::Possible } else { unknown.nullness };
        if info.class.flags.is_enum() && self.classes.may_carry(&unknown.of_type) {
            self.initializer_of(&info.class);
        }
        self.unknown(unknown)
    }

    fn static_field(&mut self, path: &mut Path, field: &Member, of_type: &JavaType) -> Value {
        if let Some(known) = library::objects::static_field(self, path, field, of_type) {
            return known;
        }
        let Some(info) = self.classes.field(field, of_type) else {
            let unknown = Unknown::of(of_type).depending_on(Source::State(source_name(&field.owner)).into());
            return self.host.field(self, None, field).unwrap_or_else(|| self.unknown(unknown));
        };
        // Asking for the initializer also brings in what it has stored.
        let initializer = self.initializer_of(&info.class);
        let statics = initializer.as_ref().map_or(&self.out.notes.statics, |own| &own.statics);
        match initial_value(statics, &info.name).filter(|_| info.flags.is_final()).cloned() {
            Some(Value::Compound(_, object)) if self.is_told_apart(&object, &info.name, statics) => {
                let class = source_name(&object.of_type.class);
                return Value::Constant(Constant::Singleton { class, field: info.name.clone() });
            }
            Some(known) => return self.renumbered(&known),
            None => {}
        }
        if initializer.as_ref().is_some_and(|own| own.hides_tree_code) && !Type::of(of_type).is_immutable() {
            let reason =
                format!("`{}` may hold code on nodes, since its static initializer cannot be followed", info.name);
            self.report_unanalysed(path, &reason);
        }
        let is_filled = initializer.is_some_and(|own| own.filled.contains(&Source::State(info.name.clone())));
        let value = self.load_from_home(&info, None);
        if is_filled { value.doubted(Doubt::Uncomputed) } else { value }
    }

    /// Whether the object in `field` is surely neither the same as another of `statics`, nor equal to it.
    fn is_told_apart(&self, object: &Compound, field: &Name, statics: &[(Name, Value)]) -> bool {
        let has_equals = self.classes.has_equals(&object.of_type.class);
        let differ = |(one, other): (&Value, &Value)| {
            one.as_constant().zip(other.as_constant()).is_some_and(|(one, other)| !one.equals(other))
        };
        let is_twin = |(name, other): &(Name, Value)| match other {
            Value::Compound(_, other) if name != field && other.of_type.class == object.of_type.class => {
                (has_equals || other.home == object.home) && !object.parts.iter().zip(&other.parts).any(differ)
            }
            _ => false,
        };
        matches!(object.shape, Shape::Object { .. }) && !statics.iter().any(is_twin)
    }

    /// `None` if this run is that initializer's.
    pub(crate) fn initializer_of(&mut self, class: &Arc<Class>) -> Option<Arc<Initializer>> {
        let notes = &mut self.out.notes;
        if notes.initializing.last() == Some(&class.name) {
            return None;
        }
        let initializer = self.classes.initializer(class, &notes.initializing);
        notes.has_met_cycle |= initializer.is_cyclic;
        if notes.facts.initializers.iter().all(|known| known.class != class.name) {
            notes.facts.initializers.push(initializer.clone());
        }
        Some(initializer)
    }

    /// The object that an enum constant or a singleton is, with the fields that are known.
    pub(crate) fn object_of(&mut self, constant: &Constant) -> Option<Value> {
        let field = match constant {
            Constant::Enum { class, name } => format!("{class}.{name}"),
            Constant::Singleton { field, .. } => field.to_string(),
            _ => return None,
        };
        let class = self.classes.class(&declaring_class(&field))?;
        let initializer = self.initializer_of(&class);
        initial_value(initializer.as_ref().map_or(&self.out.notes.statics, |own| &own.statics), &field).cloned()
    }

    pub fn put_field(&mut self, path: &mut Path, field: &Member, of_type: &JavaType, is_static: bool) {
        let value = path.pop_sized(of_type.slots());
        let mut value = self.typed_as(value, of_type);
        let object = if is_static { None } else { Some(path.pop()) };
        if let Some(object) = &object {
            self.dereference(path, object);
        }
        self.may_meet_null(path);
        let Some(info) = self.classes.field(field, of_type) else {
            let home = object.and_then(|object| object.home()).unwrap_or(Home::Anywhere);
            self.put_away(path, &value, &home);
            return;
        };
        let home = self.home_of_field(&info, object.as_ref());
        value = self.declare_as(path, &value, &self.classes.field_type(&info, object.as_ref()));
        let is_initializer = self.at(path).method.method().name.starts_with('<');
        if let Some(holder @ Value::Compound(id, known)) = &object
            && let Shape::Object { fields: names, is_mutable } = &known.shape
            && let is_cycle = value.holds(&|own| own.id() == Some(*id))
            && if *is_mutable { !is_cycle } else { is_initializer && self.is_worth_knowing(&info, &value) }
        {
            if value.is_mutable() || is_cycle || value.depth() >= MAX_NESTING {
                value = self.put_away(path, &value, &home);
            }
            let others = names.iter().cloned().zip(known.parts.iter().cloned()).filter(|own| own.0 != info.name);
            let (fields, parts) = others.chain([(info.name.clone(), value)]).unzip();
            let shape = Shape::Object { fields, is_mutable: *is_mutable };
            return path.update(holder, |own| (own.shape, own.parts) = (shape, parts));
        }
        if is_static && self.out.notes.initializing.last() == Some(&info.class.name) {
            self.note_initial_value(path, &info, value.clone());
        }
        self.put_away(path, &value, &home);
        if !is_initializer {
            self.change(path, Source::State(info.name.clone()).into(), std::slice::from_ref(&value));
            if let Some(holder) = object.as_ref().filter(|_| value.reaches_tree()) {
                self.try_overrides(path, holder, &info.class.name);
            }
        }
    }

    /// Finding out whether any class assigns a field is costly, so it is done only where much depends on it.
    fn is_worth_knowing(&self, info: &FieldInfo, value: &Value) -> bool {
        let matters = info.flags.is_final()
            || self.is_of_framework(info)
            || value.as_constant().is_some() && self.is_in_initializer();
        matters && self.classes.is_stable(info)
    }

    fn note_initial_value(&mut self, path: &mut Path, info: &FieldInfo, mut value: Value) {
        // A set that goes straight from its factory into the field, and is only ever searched, cannot change.
        let is_fresh = matches!(self.code(path).instructions[..path.next].last(), Some(Instruction::Invoke(call)) if call.method.owner.starts_with("java/"));
        if let Value::Compound(_, set) = &mut value
            && set.shape == (Shape::Members { is_mutable: true })
            && is_fresh
            && self.classes.is_only_searched(info)
        {
            Arc::make_mut(set).shape = Shape::Members { is_mutable: false };
        }
        let can_change = |own: &Value| {
            own.is_mutable()
                || matches!(own, Value::Foreign(_) | Value::Raised(_))
                || matches!(own.shape(), Some(Shape::Stream(_)))
        };
        let is_known = !value.holds(&can_change) && !matches!(value, Value::Unknown(..));
        if !is_known && (!value.parts().is_empty() || value.sources().iter().any(|own| matches!(own, Source::Doubt(_))))
        {
            self.out.notes.filled = self.out.notes.filled.with(Source::State(info.name.clone()));
        }
        let known = if is_known { self.portable(path, &value) } else { Value::Unset };
        match self.out.notes.statics.iter_mut().find(|entry| entry.0 == info.name) {
            Some(earlier) if earlier.1 != known => earlier.1 = Value::Unset,
            Some(_) => {}
            None => self.out.notes.statics.push((info.name.clone(), known)),
        }
    }

    /// The code changes the state behind `sources`, with the values that it is `given`.
    pub(crate) fn change(&mut self, path: &mut Path, sources: Sources, given: &[Value]) {
        let is_state = |source: &&Source| {
            matches!(source, Source::State(_) | Source::Made(_) | Source::Attribute(..) | Source::Many)
        };
        let state: Sources = sources.iter().filter(is_state).cloned().collect();
        if self.is_in_initializer() {
            self.out.notes.filled = self.out.notes.filled.union(&state);
        } else if !state.is_empty() {
            let is_read = |source: &&Source| matches!(source, Source::Attribute(..) | Source::Subtree(_));
            let given = path.sources_of(given).iter().filter(is_read).cloned().collect();
            self.out.emit(path, Op::Change { state, given });
        }
    }
}

/// What a static initializer gives to `field`, if that is known and always the same.
fn initial_value<'s>(statics: &'s [(Name, Value)], field: &str) -> Option<&'s Value> {
    statics.iter().find(|entry| *entry.0 == *field && entry.1 != Value::Unset).map(|entry| &entry.1)
}
