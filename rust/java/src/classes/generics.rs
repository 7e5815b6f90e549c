//! Works out type arguments from signatures.

use std::sync::Arc;

use nlgcheck_jvm::generics::{ClassSignature, Generic, MethodSignature};
use nlgcheck_jvm::{Call, Class, JavaType, Member, Name, OBJECT, Signature};

use super::{Classes, FieldInfo};
use crate::types::Bindings;
use crate::{Type, Value};

pub(super) struct GenericMethod {
    class: Arc<Class>,
    signature: MethodSignature,
}

/// The generic types of one call, with what its variables stand for there.
pub struct Instance {
    method: Arc<GenericMethod>,
    bindings: Bindings,
}

impl Instance {
    /// Not counting the receiver.
    pub fn parameter(&self, index: usize) -> Option<Type> {
        Type::instantiate(self.method.signature.parameters.get(index)?, &self.bindings)
    }

    /// Whether the parameter takes anything, as the `E` of `add(E)` does.
    pub fn takes_data(&self, index: usize) -> bool {
        matches!(self.method.signature.parameters.get(index), Some(Generic::Variable(_)))
    }

    /// Whether the result is declared as the very variable that a parameter is, as in `<T> T get(String key, T fallback)`.
    pub fn returns_type_of_argument(&self) -> bool {
        let MethodSignature { variables, parameters, result } = &self.method.signature;
        matches!(result, Generic::Variable(name) if variables.contains(name)) && parameters.contains(result)
    }

    pub fn result(&self) -> Option<Type> {
        Type::instantiate(&self.method.signature.result, &self.bindings)
    }
}

impl Classes {
    fn signature_of(&self, class: &Class) -> Arc<ClassSignature> {
        let parse = || class.signature.as_deref().and_then(ClassSignature::parse).unwrap_or_default();
        self.memos.signatures.get_or(&class.name, || Arc::new(parse()))
    }

    fn bindings_of(&self, class: &Class, arguments: Vec<Option<Type>>) -> Bindings {
        self.signature_of(class).variables.iter().cloned().zip(arguments).collect()
    }

    /// With each of its variables standing for itself, to see where that ends up.
    fn symbolic(&self, class: &Name) -> Type {
        let arguments = self.variables_of(class).into_iter().map(|name| Some(Type::raw(name))).collect();
        Type { class: class.clone(), arguments }
    }

    pub(crate) fn variables_of(&self, class: &str) -> Vec<Name> {
        self.class(class).map_or(Vec::new(), |class| self.signature_of(&class).variables.clone())
    }

    /// The type arguments that `own` gives its supertype `target`.
    pub(crate) fn view(&self, own: &Type, target: &str) -> Vec<Option<Type>> {
        const MAX_STEPS: usize = 64;
        let towards_target = |current: &Type| {
            if current.is(target) {
                return None;
            }
            let class = self.class(&current.class)?;
            let (signature, bindings) =
                (self.signature_of(&class), self.bindings_of(&class, current.arguments.clone()));
            let generic = signature.supertypes.iter().filter_map(|supertype| Type::instantiate(supertype, &bindings));
            let raw = class.superclass.iter().chain(&class.interfaces).cloned().map(Type::raw);
            generic.chain(raw).find(|supertype| self.is_subtype(&supertype.class, target))
        };
        let mut way = std::iter::successors(Some(own.clone()), towards_target).take(MAX_STEPS);
        way.find(|step| step.is(target)).map_or_else(Vec::new, |found| found.arguments)
    }

    /// One of the two, or a class of the project. Any two have much of the JDK in common, such as `Serializable`.
    pub(crate) fn common_supertype(&self, one: &Type, other: &Type) -> Type {
        if one.class == other.class {
            return if one == other { one.clone() } else { Type::raw(one.class.clone()) };
        }
        let (own, theirs) = (self.ancestry(&one.class), self.ancestry(&other.class));
        let is_telling = |name: &&Name| !name.starts_with("java/") || [&one.class, &other.class].contains(name);
        let common = own.names.iter().filter(is_telling).find(|name| theirs.names.contains(name));
        common.cloned().map_or_else(Type::object, Type::raw)
    }

    /// `inferred`, unless the `erased` type says more, as the bound of a variable can.
    pub(crate) fn at_least(&self, inferred: Type, erased: &Type) -> Type {
        let fits = inferred.class.starts_with('[') || self.is_subtype(&inferred.class, &erased.class);
        if fits { inferred } else { erased.clone() }
    }

    /// `own`, with the type arguments that make it a `declared`.
    pub(crate) fn as_declared(&self, own: &Type, declared: &Type) -> Type {
        if declared.is(OBJECT) {
            return own.clone();
        }
        if own.class == declared.class && own.arguments.is_empty() || !self.is_subtype(&own.class, &declared.class) {
            return declared.clone();
        }
        let symbolic = self.symbolic(&own.class);
        let passed = self.view(&symbolic, &declared.class);
        let argument = |(index, variable)| {
            let given = passed.iter().position(|own| own == variable).and_then(|place| declared.argument(place));
            given.or(own.argument(index)).cloned()
        };
        Type { class: own.class.clone(), arguments: symbolic.arguments.iter().enumerate().map(argument).collect() }
    }

    fn generic_method(&self, called: &Member) -> Option<Arc<GenericMethod>> {
        self.memos.generic_methods.get_or(called, || {
            let find = |class: &Arc<Class>| {
                let method =
                    class.methods.iter().find(|own| own.name == called.name && own.descriptor == called.descriptor)?;
                let signature = method.signature.as_deref().and_then(MethodSignature::parse);
                // A bridge has no signature, and the method that it stands for further up has one.
                (!method.flags.is_bridge())
                    .then(|| signature.map(|signature| Arc::new(GenericMethod { class: class.clone(), signature })))
            };
            self.ancestry(&called.owner).classes.iter().find_map(find).flatten()
        })
    }

    /// `None` if the method is not generic. `arguments` are the types of the receiver and the arguments, where known.
    pub(crate) fn instance(&self, call: &Call, arguments: &[Option<Type>]) -> Option<Instance> {
        let may_be_generic = |own: &JavaType| matches!(own, JavaType::Reference(_)) && !Type::of(own).is_immutable();
        if call.method.owner.starts_with('[')
            || !call.signature.parameters.iter().chain(&call.signature.result).any(may_be_generic)
        {
            return None;
        }
        let method = self.generic_method(&call.method)?;
        let (receiver, given) = arguments.split_at(usize::from(call.has_receiver).min(arguments.len()));
        let mut bindings = Bindings::new();
        if let [Some(receiver)] = receiver {
            bindings = self.bindings_of(&method.class, self.view(receiver, &method.class.name));
        }
        let mut inferred = Bindings::new();
        for (parameter, argument) in method.signature.parameters.iter().zip(given) {
            if let Some(argument) = &argument {
                self.unify(parameter, Some(argument), &mut inferred);
            }
        }
        let value_of =
            |name: &Name| inferred.iter().find(|binding| binding.0 == *name).and_then(|binding| binding.1.clone());
        bindings.extend(method.signature.variables.iter().map(|name| (name.clone(), value_of(name))));
        Some(Instance { method, bindings })
    }

    /// A variable that meets two classes stands for what they have in common.
    fn unify(&self, generic: &Generic, actual: Option<&Type>, bindings: &mut Bindings) {
        match (generic, actual) {
            (Generic::Variable(name), _) => match bindings.iter_mut().find(|binding| binding.0 == *name) {
                Some((_, bound)) => {
                    *bound = bound.as_ref().zip(actual).map(|(one, other)| self.common_supertype(one, other));
                }
                None => bindings.push((name.clone(), actual.cloned())),
            },
            (Generic::Array(element), Some(actual)) => {
                self.unify(element, JavaType::element_of(&actual.class).as_ref().map(Type::of).as_ref(), bindings);
            }
            (Generic::Class(class, arguments), Some(actual)) if !arguments.is_empty() => {
                let view = self.view(actual, class);
                for (index, argument) in arguments.iter().enumerate() {
                    self.unify(argument, view.get(index).and_then(Option::as_ref), bindings);
                }
            }
            _ => {}
        }
    }

    /// The functional interface of a lambda, with the arguments that its method's erased types show.
    pub(crate) fn lambda_type(&self, interface: &Name, erased: &Signature) -> Option<Type> {
        let method = self.generic_method(&self.functional_method(interface)?.method)?;
        let mut bindings = Bindings::new();
        let generics = method.signature.parameters.iter().chain([&method.signature.result]);
        for (generic, erased) in generics.zip(erased.parameters.iter().chain(&erased.result)) {
            // `Object` is also what a variable of the enclosing method is erased to.
            self.unify(generic, Some(&Type::of(erased)).filter(|own| **own != Type::object()), &mut bindings);
        }
        let variables = self.signature_of(&method.class).variables.iter().cloned().map(Generic::Variable).collect();
        let declared = Type::instantiate(&Generic::Class(method.class.name.clone(), variables), &bindings)?;
        Some(self.as_declared(&Type::raw(interface.clone()), &declared))
    }

    /// With the type arguments that follow from those of the `object`.
    pub(crate) fn field_type(&self, field: &FieldInfo, object: Option<&Value>) -> Type {
        let instantiate = |generic| {
            let arguments = object.and_then(Value::static_type).map(|own| self.view(&own, &field.class.name));
            Type::instantiate(generic, &self.bindings_of(&field.class, arguments.unwrap_or_default()))
        };
        field.generic.as_ref().and_then(instantiate).unwrap_or_else(|| Type::of(&field.erased))
    }

    /// Which type argument of `receiver` the call's parameter with this number is, or else its result, as for `List.get`.
    pub(crate) fn variable_of(&self, call: &Call, receiver: &Type, parameter: Option<usize>) -> Option<usize> {
        let symbolic = self.symbolic(&receiver.class);
        let instance =
            if symbolic.arguments.is_empty() { None } else { self.instance(call, &[Some(symbolic.clone())]) };
        let picked = instance.and_then(|own| parameter.map_or_else(|| own.result(), |index| own.parameter(index)));
        symbolic.arguments.iter().position(|variable| *variable == picked)
    }
}
