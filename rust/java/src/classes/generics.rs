//! Works out type arguments from signatures.

use std::sync::Arc;

use anyhow::Result;
use nlgcheck_jvm::generics::{ClassSignature, Generic, MethodSignature};
use nlgcheck_jvm::{Call, Class, JavaType, Member, Name, Origin};

use super::{Classes, FieldInfo};
use crate::Type;
use crate::types::Bindings;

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

    pub fn result(&self) -> Option<Type> {
        Type::instantiate(&self.method.signature.result, &self.bindings)
    }
}

fn signature_of(class: &Class) -> ClassSignature {
    class.signature.as_deref().and_then(ClassSignature::parse).unwrap_or_default()
}

impl Classes {
    pub(crate) fn variables_of(&self, class: &str) -> Result<Vec<Name>> {
        Ok(self.class(class)?.map(|class| signature_of(&class).variables).unwrap_or_default())
    }

    /// The type arguments that `own` gives its supertype `target`.
    pub(crate) fn view(&self, own: &Type, target: &str) -> Result<Vec<Option<Type>>> {
        const MAX_STEPS: usize = 64;
        let mut current = own.clone();
        for _ in 0..MAX_STEPS {
            if current.is(target) {
                return Ok(current.arguments);
            }
            let Some(class) = self.class(&current.class)? else { break };
            let signature = signature_of(&class);
            let bindings = signature.variables.into_iter().zip(current.arguments).collect();
            let generic = signature.supertypes.iter().filter_map(|supertype| Type::instantiate(supertype, &bindings));
            let mut next = None;
            for supertype in generic.chain(class.superclass.iter().chain(&class.interfaces).cloned().map(Type::raw)) {
                if next.is_none() && self.is_subtype(&supertype.class, target)? {
                    next = Some(supertype);
                }
            }
            let Some(next) = next else { break };
            current = next;
        }
        Ok(Vec::new())
    }

    /// One of the two, or a class of the project. Any two have much of the JDK in common, such as `Serializable`.
    pub(crate) fn common_supertype(&self, one: &Type, other: &Type) -> Result<Type> {
        if one.class == other.class {
            return Ok(if one == other { one.clone() } else { Type::raw(one.class.clone()) });
        }
        let (own, theirs) = (self.ancestry(&one.class)?, self.ancestry(&other.class)?);
        let is_telling = |name: &&Name| !name.starts_with("java/") || [&one.class, &other.class].contains(name);
        let common = own.names.iter().filter(is_telling).find(|name| theirs.names.contains(name));
        Ok(common.cloned().map_or_else(Type::object, Type::raw))
    }

    /// `own`, with the type arguments that make it a `declared`.
    pub(crate) fn as_declared(&self, own: &Type, declared: &Type) -> Result<Type> {
        if own.class == declared.class || !self.is_subtype(&own.class, &declared.class)? {
            let merged = declared
                .arguments
                .iter()
                .enumerate()
                .map(|(index, argument)| argument.as_ref().or(own.argument(index)).cloned());
            let arguments = if own.class == declared.class { merged.collect() } else { declared.arguments.clone() };
            return Ok(Type { class: declared.class.clone(), arguments });
        }
        // Each variable stands for itself, to see where in the supertype it ends up.
        let variables: Vec<_> = self.variables_of(&own.class)?.into_iter().map(|name| Some(Type::raw(name))).collect();
        let passed = self.view(&Type { class: own.class.clone(), arguments: variables.clone() }, &declared.class)?;
        let argument = |(index, variable)| {
            let given = passed.iter().position(|own| own == variable).and_then(|place| declared.argument(place));
            given.or(own.argument(index)).cloned()
        };
        Ok(Type { class: own.class.clone(), arguments: variables.iter().enumerate().map(argument).collect() })
    }

    fn generic_method(&self, called: &Member) -> Result<Option<Arc<GenericMethod>>> {
        self.generic_methods.get_or(called, || {
            let find = |class: &Arc<Class>| {
                let method =
                    class.methods.iter().find(|own| own.name == called.name && own.descriptor == called.descriptor)?;
                let signature = method.signature.as_deref().and_then(MethodSignature::parse);
                Some(signature.map(|signature| Arc::new(GenericMethod { class: class.clone(), signature })))
            };
            Ok(self.ancestry(&called.owner)?.classes.iter().find_map(find).flatten())
        })
    }

    /// `None` if the method is not generic. `arguments` are the types of the receiver and the arguments, where known.
    pub(crate) fn instance(&self, call: &Call, arguments: &[Option<Type>]) -> Result<Option<Instance>> {
        let may_be_generic = |own: &JavaType| matches!(own, JavaType::Reference(_)) && !Type::of(own).is_immutable();
        if call.method.owner.starts_with('[')
            || !call.signature.parameters.iter().chain(&call.signature.result).any(may_be_generic)
        {
            return Ok(None);
        }
        let Some(method) = self.generic_method(&call.method)? else { return Ok(None) };
        let (receiver, given) = arguments.split_at(usize::from(call.has_receiver).min(arguments.len()));
        let mut bindings = Bindings::new();
        if let [Some(receiver)] = receiver {
            bindings.extend(
                signature_of(&method.class).variables.into_iter().zip(self.view(receiver, &method.class.name)?),
            );
        }
        let mut inferred = Bindings::new();
        // The project's own `<T> T get(String, T)` may hide an unchecked cast, so only the JDK's variables are inferred.
        if method.class.origin == Origin::Jdk {
            for (parameter, argument) in method.signature.parameters.iter().zip(given) {
                argument.iter().try_for_each(|argument| self.unify(parameter, Some(argument), &mut inferred))?;
            }
        }
        let value_of =
            |name: &Name| inferred.iter().find(|binding| binding.0 == *name).and_then(|binding| binding.1.clone());
        bindings.extend(method.signature.variables.iter().map(|name| (name.clone(), value_of(name))));
        Ok(Some(Instance { method, bindings }))
    }

    /// A variable that meets two classes stays unknown.
    fn unify(&self, generic: &Generic, actual: Option<&Type>, bindings: &mut Bindings) -> Result<()> {
        match (generic, actual) {
            (Generic::Variable(name), _) => match bindings.iter_mut().find(|binding| binding.0 == *name) {
                Some(binding) if binding.1.as_ref() != actual => binding.1 = None,
                Some(_) => {}
                None => bindings.push((name.clone(), actual.cloned())),
            },
            (Generic::Array(element), Some(actual)) => {
                self.unify(element, JavaType::element_of(&actual.class).as_ref().map(Type::of).as_ref(), bindings)?;
            }
            (Generic::Class(class, arguments), Some(actual)) if !arguments.is_empty() => {
                let view = self.view(actual, class)?;
                for (index, argument) in arguments.iter().enumerate() {
                    self.unify(argument, view.get(index).and_then(Option::as_ref), bindings)?;
                }
            }
            _ => {}
        }
        Ok(())
    }

    /// The functional interface of a lambda, with the arguments that its method's erased types show.
    pub(crate) fn lambda_type(&self, interface: &Name, descriptor: &str) -> Result<Type> {
        let Some(method) =
            self.functional_method(interface)?.map(|method| self.generic_method(&method)).transpose()?.flatten()
        else {
            return Ok(Type::raw(interface.clone()));
        };
        let (erased, mut bindings) = (nlgcheck_jvm::Signature::parse(descriptor)?, Bindings::new());
        let generics = method.signature.parameters.iter().chain([&method.signature.result]);
        for (generic, erased) in generics.zip(erased.parameters.iter().chain(&erased.result)) {
            // `Object` is also what a variable of the enclosing method is erased to.
            self.unify(generic, Some(&Type::of(erased)).filter(|own| **own != Type::object()), &mut bindings)?;
        }
        let variables = signature_of(&method.class).variables.into_iter().map(Generic::Variable).collect();
        let declared = Type::instantiate(&Generic::Class(method.class.name.clone(), variables), &bindings);
        declared.map_or_else(
            || Ok(Type::raw(interface.clone())),
            |declared| self.as_declared(&Type::raw(interface.clone()), &declared),
        )
    }

    /// `None` if the field's type has no more to it than its descriptor says.
    pub(crate) fn field_type(&self, field: &FieldInfo, object: Option<&Type>) -> Result<Option<Type>> {
        let Some(generic) = &field.generic else { return Ok(None) };
        let arguments = object.map(|object| self.view(object, &field.class.name)).transpose()?.unwrap_or_default();
        Ok(Type::instantiate(generic, &signature_of(&field.class).variables.into_iter().zip(arguments).collect()))
    }

    /// The number of the type argument of `call`'s owner that its result is, as for `List.get`.
    pub(crate) fn result_variable(&self, call: &Call, receiver: &Type) -> Result<Option<usize>> {
        let variables: Vec<_> =
            self.variables_of(&receiver.class)?.into_iter().map(|name| Some(Type::raw(name))).collect();
        let symbolic = Type { class: receiver.class.clone(), arguments: variables.clone() };
        let result = self.instance(call, &[Some(symbolic)])?.and_then(|instance| instance.result());
        Ok(variables.iter().position(|variable| *variable == result))
    }
}
