//! Calls of lambdas and method references, with the casts and unboxing that the JVM puts around them.

use nlgcheck_jvm::{JavaType, Name};

use crate::machine::{Machine, Path, Then};
use crate::value::{Compound, Shape};
use crate::{Type, Unknown, Value};

impl Machine<'_> {
    /// Calls `function`, an instance of the functional `interface`, whatever implements it.
    pub(crate) fn apply(&mut self, path: Path, function: &Value, interface: &Name, arguments: &[Value], then: &Then) {
        if let Value::Compound(_, closure) = function
            && function.is_closure()
        {
            return self.call_closure(path, closure, arguments, then);
        }
        let Some(method) = self.classes.functional_method(interface) else {
            let result = self.unknown(Unknown::new(Type::object()));
            return self.resume(path, then, result);
        };
        let arguments = [function].into_iter().chain(arguments).take(1 + method.signature.parameters.len());
        self.invoke(path, &method, arguments.cloned().collect(), then)
    }

    pub(crate) fn call_closure(&mut self, mut path: Path, closure: &Compound, given: &[Value], then: &Then) {
        let Shape::Closure(lambda) = &closure.shape else { return };
        let (target, expected) = (&lambda.target, &lambda.signature);
        let mut values = closure.parts.clone();
        // The class that the JVM makes for a lambda casts each argument to the type that the lambda was written for.
        for (index, parameter) in expected.parameters.iter().enumerate() {
            let value = given.get(index).cloned().unwrap_or_else(|| self.unknown(Unknown::of(parameter)));
            values.push(if let JavaType::Reference(class) = parameter {
                self.cast(&mut path, value, class)
            } else {
                value
            });
        }
        let mut then = then.clone();
        if &*target.method.name == "<init>" {
            let object = self.new_object(&mut path, &target.method.owner);
            values.insert(0, object.clone());
            // The constructor replaces the copies of its object, so one waits on the stack.
            path.push(object);
            let outer = then;
            then = Then::run(move |machine, mut path, _| {
                let object = path.pop();
                machine.resume(path, &outer, object)
            });
        }
        let skipped = usize::from(target.has_receiver);
        if values.len() != skipped + target.signature.parameters.len() {
            return self.reject(&path, "a lambda does not fit its method");
        }
        for (value, parameter) in values[skipped..].iter_mut().zip(&target.signature.parameters) {
            if let JavaType::Primitive(_) = parameter {
                let unboxed = self.unbox(&mut path, value);
                *value = self.typed_as(unboxed, parameter);
            }
        }
        if let Some(wanted @ JavaType::Primitive(_)) =
            expected.result.clone().filter(|result| Some(result) != target.signature.result.as_ref())
        {
            let outer = then;
            then = Then::run(move |machine, mut path, result| {
                let is_uncast = result.static_type() == Some(Type::object());
                let result = if is_uncast { machine.cast(&mut path, result, &Type::of(&wanted).class) } else { result };
                let unboxed = machine.unbox(&mut path, &result);
                let result = machine.typed_as(unboxed, &wanted);
                machine.resume(path, &outer, result)
            });
        }
        self.invoke(path, target, values, &then)
    }
}
