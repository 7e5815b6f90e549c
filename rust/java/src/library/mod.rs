//! What we know of the JDK. `jdk.txt` has a row of facts for each method, and the files here hold the models that rows name.
//!
//! To add a method, add its row. If it computes something, also add a function to `functions.rs`, or a model to `table.rs`.

pub mod arrays;
mod class_literals;
mod collections;
pub mod dynamic;
pub mod enums;
pub mod functions;
mod iteration;
mod maps;
pub mod objects;
mod optionals;
pub mod pure;
mod streams;
mod strings;
pub mod table;

use nlgcheck_jvm::{JavaType, Name};
use nlgcheck_model::{Constant, Op};

use self::table::{Fact, Model};
use crate::names::title;
use crate::{Invocation, Machine, Outcome, Path, Value};

/// Does what the method's row says, and then asks its model. What that leaves over is an unseen call.
pub fn call(machine: &mut Machine, path: &mut Path, invocation: Invocation) -> Outcome {
    let row = machine.classes.row_of(&invocation.call.method);
    if row.has(Fact::EXITS) {
        machine.out.emit(path, Op::Branch);
        return Outcome::Done;
    }
    if row.has(Fact::REFUSES_NULL) {
        refuse_nulls(machine, path, invocation);
    }
    match row.model {
        None => Outcome::NotModelled,
        Some(Model::Pure(name, function)) => strings::evaluate(machine, path, invocation, row, (name, function)),
        Some(Model::Exact(evaluate)) => evaluate(machine, path, invocation),
        Some(Model::Partial(evaluate)) => {
            if !row.has(Fact::TOTAL) {
                machine.may_throw(path);
            }
            evaluate(machine, path, invocation)
        }
    }
}

/// Makes the call again for each constant that its first open argument can be. `path` is left with none of them.
fn call_on_constants(machine: &mut Machine, path: &mut Path, invocation: Invocation) -> Outcome {
    let open = invocation.arguments.iter().position(|own| own.as_constant().is_none());
    let Some(index) = open else { return Outcome::NotModelled };
    let Some(rest) = machine.call_on_each(path, invocation, index, Machine::call_library) else { return Outcome::Done };
    *path = rest;
    Outcome::NotModelled
}

fn refuse_nulls(machine: &mut Machine, path: &mut Path, invocation: Invocation) {
    // This is the user's own test for null, and javac's before each method reference.
    if invocation.name() == "requireNonNull" {
        return;
    }
    let given = invocation.arguments;
    let items = if takes_all_items(invocation) { given[0].items().unwrap_or_default() } else { given };
    let used = format!("given to {}", title(&invocation.call.method));
    items.iter().for_each(|item| machine.refuse_null(path, item, &used))
}

/// Whether a factory's only parameter is an array or a collection of its items.
fn takes_all_items(invocation: Invocation) -> bool {
    matches!(&invocation.call.signature.parameters[..], [JavaType::Reference(class)] if class.starts_with('[') || class.starts_with("java/util/"))
}

/// Tries `subject` as each of `keys`. `result` gets the number of the one that it is, and gives `None` if the call throws.
fn look_up(
    machine: &mut Machine,
    path: &Path,
    subject: &Value,
    keys: &[Constant],
    result: impl Fn(Option<usize>) -> Option<Value>,
) -> Outcome {
    let mut ways = Vec::new();
    for (mut way, key) in machine.split_by(path, subject, keys) {
        match result(key.and_then(|key| keys.iter().position(|own| *own == key))) {
            Some(value) => ways.push((way, value)),
            None => machine.fail(&mut way),
        }
    }
    Outcome::Forks(ways)
}

/// The class of a parameter, not counting the receiver.
fn parameter_class(invocation: Invocation, index: usize) -> Name {
    match invocation.call.signature.parameters.get(index) {
        Some(JavaType::Reference(class)) => class.clone(),
        _ => Name::default(),
    }
}
