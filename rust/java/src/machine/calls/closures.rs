//! Calls of lambdas and method references, with the casts and unboxing that the JVM puts around them.

use nlgcheck_jvm::{JavaType, Name};

use crate::machine::{Machine, Path, Then};
use crate::value::Lambda;
use crate::{Type, Unknown, Value};

impl Machine<'_> {
    /// Calls `function`, an instance of the functional `interface`, whatever implements it.
    pub(crate) fn apply(&mut self, path: Path, function: &Value, interface: &Name, arguments: &[Value], then: &Then) {
        if function.is_closure() {
            return self.call_closure(path, function, arguments, then);
        }
        let Some(method) = self.classes.functional_method(interface) else {
            let result = self.unknown(Unknown::new(Type::object()));
            return self.resume(path, then, result);
        };
        let arguments = [function].into_iter().chain(arguments).take(1 + method.signature.parameters.len());
        self.invoke(path, &method, arguments.cloned().collect(), then)
    }

    pub(crate) fn call_closure(&mut self, mut path: Path, closure: &Value, given: &[Value], then: &Then) {
        let Some(Lambda { target, signature: expected, .. }) = closure.lambda() else { return };
        let (mut values, mut then) = (closure.parts().to_vec(), then.clone());
        // The class that the JVM makes for a lambda casts each argument to the type that the lambda was written for.
        for (index, parameter) in expected.parameters.iter().enumerate() {
            let value = given.get(index).cloned().unwrap_or_else(|| self.unknown(Unknown::of(parameter)));
            values.push(match parameter {
                JavaType::Reference(class) => self.cast(&mut path, value, class),
                JavaType::Primitive(_) => value,
            });
        }
        if &*target.method.name == "<init>" {
            let object = self.new_object(&mut path, &target.method.owner);
            values.insert(0, object.clone());
            // The constructor replaces the copies of its object, so one waits on the stack.
            path.push(object);
            then = then.after(|_, path, _| path.pop());
        }
        let skipped = usize::from(target.has_receiver);
        if values.len() != skipped + target.signature.parameters.len() {
            return self.reject(&path, "a lambda does not fit its method");
        }
        for (value, parameter) in values[skipped..].iter_mut().zip(&target.signature.parameters) {
            if let JavaType::Primitive(_) = parameter {
                *value = self.unbox(&mut path, value, parameter);
            }
        }
        if let Some(wanted @ JavaType::Primitive(_)) = expected.result.clone()
            && expected.result != target.signature.result
        {
            then = then.after(move |machine, path, result| {
                let is_uncast = result.static_type() == Some(Type::object());
                let result = if is_uncast { machine.cast(path, result, &Type::of(&wanted).class) } else { result };
                machine.unbox(path, &result, &wanted)
            });
        }
        self.invoke(path, target, values, &then)
    }
}
