//! The interpreter's host for declarations. Each call to the runtime becomes a term, such as `nt("Expr")`.

use std::any::Any;
use std::cell::RefCell;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use nlgcheck_java::names::source_name;
use nlgcheck_java::{Foreign, Home, Host, Invocation, Machine, Outcome, Path, Type, Value};
use nlgcheck_jvm::{Member, ResolvedMethod};
use nlgcheck_model::{self as model, Constant, Name, Op};

use crate::runtime;

/// A chained call has its receiver as first argument.
#[derive(Debug)]
pub struct Term {
    pub name: Name,
    pub arguments: Vec<Value>,
    /// For the declaration of an endemic instance: what it is.
    pub instance: Option<model::Value>,
    is_argument: AtomicBool,
}

/// The unit whose declarations are being read, by its class.
#[derive(Debug)]
pub struct Itself(pub Name);

pub struct Declarations {
    class: Name,
    terms: RefCell<Vec<Arc<Term>>>,
}

impl Foreign for Term {
    fn same_as(&self, other: &dyn Foreign) -> bool {
        (other as &dyn Any).downcast_ref::<Self>().is_some_and(|other| std::ptr::eq(self, other))
    }

    fn static_type(&self) -> Type {
        Type::object()
    }

    fn reaches_tree(&self) -> bool {
        false
    }
}

impl Foreign for Itself {
    fn same_as(&self, other: &dyn Foreign) -> bool {
        (other as &dyn Any).is::<Self>()
    }

    fn static_type(&self) -> Type {
        Type::raw(self.0.clone())
    }

    fn reaches_tree(&self) -> bool {
        true
    }
}

impl Declarations {
    pub fn of(class: &Name) -> Self {
        Self { class: class.clone(), terms: RefCell::default() }
    }

    pub fn count(&self) -> usize {
        self.terms.borrow().len()
    }

    /// Forgets the calls of a run that is started again.
    pub fn truncate(&self, count: usize) {
        self.terms.borrow_mut().truncate(count);
    }

    /// The calls whose result went into no other, in order.
    pub fn into_terms(self) -> Vec<Arc<Term>> {
        self.terms.into_inner().into_iter().filter(|term| !term.is_argument.load(Ordering::Relaxed)).collect()
    }
}

fn mark_as_argument(value: &Value) {
    value.as_foreign::<Term>().into_iter().for_each(|term| term.is_argument.store(true, Ordering::Relaxed));
    value.parts().iter().for_each(mark_as_argument);
}

impl Host for Declarations {
    fn call(&self, machine: &mut Machine, path: &mut Path, invocation: Invocation) -> Outcome {
        let is_on_unit = invocation.call.has_receiver && matches!(invocation.arguments[0], Value::Foreign(_));
        if !is_on_unit && *invocation.owner() != *self.class && !runtime::is_runtime(invocation.owner())
            || invocation.name() == "getClass"
        {
            return Outcome::NotModelled;
        }
        if invocation.name() == "<init>" {
            return Outcome::Returns(Value::Unset);
        }
        let arguments: Vec<_> =
            invocation.arguments.iter().filter(|own| own.as_foreign::<Itself>().is_none()).cloned().collect();
        arguments.iter().for_each(mark_as_argument);
        let mut instance = None;
        if let ("declare" | "declareStatic", [Value::Constant(Constant::String(name)), object]) =
            (invocation.name(), &arguments[..])
        {
            instance = Some(machine.described(object));
            machine.put_away(path, object, &Home::Declared(name.clone()));
        }
        let name = invocation.call.method.name.clone();
        // The flow then shows whether a condition decides what is declared.
        if machine.out.has_forked {
            machine.out.emit(path, Op::Store { key: name.clone() });
        }
        let term = Arc::new(Term { name, arguments, instance, is_argument: AtomicBool::new(false) });
        self.terms.borrow_mut().push(term.clone());
        Outcome::Returns(Value::Foreign(term))
    }

    fn field(&self, _: &mut Machine, object: Option<&Value>, field: &Member) -> Option<Value> {
        let is_flag = object.is_none() && runtime::is_runtime(&field.owner);
        is_flag.then(|| Value::Constant(Constant::Enum { class: source_name(&field.owner), name: field.name.clone() }))
    }

    fn must_follow(&self, method: &ResolvedMethod) -> bool {
        method.class.name == self.class
    }

    fn store(&self, machine: &mut Machine, _: &mut Path, _: &Value) -> Value {
        machine.give_up("the unit is handed to other code");
        Value::Unset
    }

    fn lose(&self, machine: &mut Machine, path: &mut Path, value: &Value, _: &Member) {
        if value.reaches_tree() {
            self.store(machine, path, value);
        }
    }
}
