//! Casts, unboxing and type arguments: what the code demands of a value.

use std::sync::Arc;

use nlgcheck_jvm::{Instruction, JavaType, Name, OBJECT};
use nlgcheck_model::{self as model, CastKind, Constant, Exception, Op, Operand, SiteId, Test, Verdict};

use crate::classes::Instance;
use crate::knowledge::add_new;
use crate::library::functions::number;
use crate::library::pure;
use crate::machine::{Machine, Path};
use crate::names::{source_name, wrapper_of};
use crate::value::Shape;
use crate::{Invocation, Read, Role, Type, Unknown, Value};

impl Machine<'_> {
    pub(crate) fn cast(&mut self, path: &mut Path, value: Value, class: &Name) -> Value {
        let class = &(self.classes.framework.canonical)(class);
        match &value {
            _ if &**class == OBJECT => value,
            Value::Read(read) if read.of_type.class == *class => value,
            Value::Read(read) => {
                self.demand_of(path, read, source_name(class), CastKind::Checked);
                let of_type = self.narrowed(&read.of_type, class);
                if !of_type.is_immutable() && !self.classes.variables_of(class).is_empty() {
                    add_new(&mut self.out.notes.generic_reads, read.site);
                }
                value.with_type(of_type)
            }
            Value::Unknown(_, unknown) => {
                self.cast_unknown(path, &value, unknown, class);
                let of_type = self.narrowed(&unknown.of_type, class);
                value.with_unknown(|own| own.narrow_to(of_type))
            }
            Value::Constant(_) | Value::Compound(..) | Value::Token(_) if value != Value::NULL => {
                let is_of_other_class =
                    || self.verdict(&value, &Test::InstanceOf(source_name(class))) == Verdict::Never;
                if !self.is_instance(&value, class) && is_of_other_class() {
                    self.may_throw(path);
                }
                value
            }
            _ => value,
        }
    }

    /// A `checkcast`, with the type arguments that it has in the action's source.
    pub(crate) fn check_cast(&mut self, path: &mut Path, class: &Name) {
        let value = path.pop();
        let mut cast = self.cast(path, value, class);
        if let Some(written) = self.host.type_of_cast(class)
            && self.is_in_action(path)
            && self.other_action(path).is_none()
        {
            cast = self.declare_as(path, &cast, &written);
        }
        path.push(cast);
    }

    fn cast_unknown(&mut self, path: &mut Path, value: &Value, unknown: &Unknown, class: &Name) {
        if let Role::Content(holder, index) = &unknown.role {
            let mut wanted = Type { class: holder.of_type.class.clone(), arguments: vec![None; *index] };
            wanted.arguments.push(Some(Type::raw(class.clone())));
            self.demand_of(path, holder, wanted.source_name(), CastKind::Content);
        }
        match unknown.role {
            _ if self.is_instance(value, class) => {}
            Role::Declared(site) => {
                self.demand(path, Operand::Value(self.described(value)), source_name(class), CastKind::Checked, site)
            }
            _ => self.may_throw(path),
        }
    }

    pub(crate) fn demand_of(&mut self, path: &mut Path, read: &Read, to: Name, kind: CastKind) {
        self.demand(path, Operand::Register(read.register.clone()), to, kind, read.site)
    }

    fn demand(&mut self, path: &mut Path, value: Operand, to: Name, kind: CastKind, site: SiteId) {
        let throws = kind == CastKind::Checked;
        let op = self.out.emit(path, Op::Cast { value, to, kind, site });
        if throws {
            self.attach_handlers(path, op, Exception::BadCast)
        }
    }

    /// The host's call at hand gives a `value`. If a cast comes next, the access at `site` is blamed for its failure.
    pub fn demand_next_cast(&mut self, path: &mut Path, value: model::Value, site: SiteId) {
        let [Instruction::CheckCast(class), ..] = self.code_after(path) else { return };
        self.demand(path, Operand::Value(value), source_name(class), CastKind::Checked, site)
    }

    /// Whether its type shows that.
    pub(crate) fn is_instance(&self, value: &Value, class: &str) -> bool {
        self.classes.is_subtype(&value.type_or_object().class, class)
    }

    /// The more specific of the two, with the type arguments that carry over.
    pub(crate) fn narrowed(&self, own: &Type, class: &Name) -> Type {
        if self.classes.is_subtype(&own.class, class) {
            return own.clone();
        }
        let raw = Type::raw(class.clone());
        let carries_over = !own.arguments.is_empty() && self.classes.is_subtype(class, &own.class);
        if carries_over { self.classes.as_declared(&raw, own) } else { raw }
    }

    /// `value` goes where the source declares this type.
    pub(crate) fn declare_as(&mut self, path: &mut Path, value: &Value, declared: &Type) -> Value {
        match value {
            _ if declared.arguments.is_empty() || declared.is_immutable() => return value.clone(),
            Value::Read(read) => self.demand_of(path, read, declared.source_name(), CastKind::Arguments),
            // A list of attribute values is an attribute's value to the user, and its elements must be as declared.
            Value::Foreign(foreign) if foreign.is_collection() => self.check_elements(path, value, declared),
            Value::Unknown(..) | Value::Compound(..) if value.shape() != Some(&Shape::Optional) => {}
            _ => return value.clone(),
        }
        value.clone().with_type(self.classes.as_declared(&value.type_or_object(), declared))
    }

    fn check_elements(&mut self, path: &mut Path, collection: &Value, declared: &Type) {
        let Some(element) = declared.argument(0) else { return };
        let element = Type { class: (self.classes.framework.canonical)(&element.class), ..element.clone() };
        if collection.type_or_object().argument(0) == Some(&element) {
            return;
        }
        let element = element.source_name();
        self.each(path, collection, move |machine, mut path, item, next| {
            if let Value::Read(read) = &item {
                machine.demand_of(&mut path, read, element.clone(), CastKind::Element);
            }
            machine.resume(path, next, Value::Unset)
        })
    }

    /// The JVM does not tell `int` from the smaller primitives, but a box does.
    pub(crate) fn typed_as(&mut self, value: Value, java_type: &JavaType) -> Value {
        let JavaType::Primitive(letter) = *java_type else { return value };
        match (&value, value.as_int()) {
            (_, Some(number)) if matches!(letter, b'I' | b'Z' | b'C') => Value::Constant(typed(number, letter)),
            _ if value.has_class(wrapper_of(letter)) => value,
            (Value::Token(_), _) if matches!(letter, b'I' | b'Z' | b'C') => {
                let convert = move |own: &[Constant]| Ok(typed(number(own, 0)?, letter));
                let name = format!("as{}", char::from(letter));
                pure::apply(&name, std::slice::from_ref(&value), java_type, Arc::new(convert)).unwrap_or(value)
            }
            _ => self.unknown(Unknown::of(java_type).depending_on(value.sources())),
        }
    }

    /// What the model says of `value` when it is stored.
    pub fn described(&self, value: &Value) -> model::Value {
        let of_type = self.type_of(value).unwrap_or_else(Type::object);
        let is_exact = match value {
            Value::Constant(constant) => return model::Value::Constant(constant.clone()),
            Value::Unknown(_, unknown) => unknown.is_exact,
            Value::Compound(_, own) => {
                !matches!(own.shape, Shape::Closure(_) | Shape::Stream(_) | Shape::Cursor { .. })
            }
            Value::Token(_) | Value::ClassOf(_) => true,
            Value::Foreign(foreign) => foreign.is_collection(),
            _ => false,
        };
        let name = of_type.source_name();
        if is_exact { model::Value::Exact(name) } else { model::Value::Instance(name) }
    }

    /// Whether its type is its very class. That of `List.of()` is not.
    pub(crate) fn has_known_class(&self, value: &Value) -> bool {
        let is_abstract = self.classes.class(&value.type_or_object().class).is_some_and(|own| own.flags.is_abstract());
        !is_abstract && matches!(self.described(value), model::Value::Exact(_))
    }

    /// With the type arguments that follow from those of the call's arguments.
    pub(crate) fn result_type(&self, invocation: Invocation) -> Type {
        let erased = invocation.result().map_or_else(Type::object, Type::of);
        if erased.is_immutable() || invocation.result().is_none() {
            return erased;
        }
        let inferred = self.instance_of(invocation).and_then(|instance| instance.result());
        inferred.map_or(erased.clone(), |inferred| self.classes.at_least(inferred, &erased))
    }

    pub(crate) fn instance_of(&self, invocation: Invocation) -> Option<Instance> {
        let types = invocation.arguments.iter().map(|argument| self.type_of(argument)).collect::<Vec<_>>();
        self.classes.instance(invocation.call, &types)
    }

    /// As [`Value::static_type`], with the type arguments that a closure's signature or a list's items show.
    pub(crate) fn type_of(&self, value: &Value) -> Option<Type> {
        let Value::Compound(_, compound) = value else { return value.static_type() };
        let own = &compound.of_type;
        Some(match &compound.shape {
            _ if own.arguments.iter().any(Option::is_some) || own.class.starts_with('[') => own.clone(),
            Shape::Closure(lambda) => self.classes.lambda_type(&own.class, &lambda.signature).unwrap_or(own.clone()),
            Shape::Items { .. } | Shape::Members { .. } => {
                let mut types = compound.parts.iter().filter_map(Value::static_type);
                let common = types.next().filter(|first| !first.is(OBJECT) && types.all(|other| other == *first));
                Type::with(own.class.clone(), common)
            }
            _ => own.clone(),
        })
    }
}

pub fn typed(number: i32, letter: u8) -> Constant {
    match letter {
        b'Z' => Constant::Bool(number != 0),
        b'C' => Constant::Char(number as u16),
        _ => Constant::Int(number),
    }
}
