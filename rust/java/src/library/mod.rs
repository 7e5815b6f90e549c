//! What we know of the JDK, in a file for each family.
//!
//! To model one more method, add a case to the `call` of its family. A pure function of strings or numbers is one line
//! in `strings.rs` or `numbers.rs`. A method without a model is unseen code, and `manners.rs` says what that may do.

pub mod arrays;
mod class_literals;
mod collections;
mod comparables;
pub mod dynamic;
pub mod enums;
mod factories;
mod iteration;
pub mod manners;
pub mod maps;
mod numbers;
pub mod objects;
mod optionals;
pub mod pure;
mod streams;
mod strings;

use anyhow::Result;
use nlgcheck_jvm::{Call, JavaType, Name};

use crate::{Invocation, Machine, Outcome, Path};

type Family = fn(&mut Machine, &mut Path, Invocation) -> Result<Outcome>;

const FAMILIES: [Family; 8] = [
    comparables::call,
    objects::call,
    strings::call,
    numbers::call,
    optionals::call,
    streams::call,
    collections::call,
    maps::call,
];

pub fn call(machine: &mut Machine, path: &mut Path, invocation: Invocation) -> Result<Outcome> {
    factories::refuse_nulls(machine, path, invocation)?;
    for family in FAMILIES {
        match family(machine, path, invocation)? {
            Outcome::NotModelled => {}
            modelled => return Ok(modelled),
        }
    }
    Ok(Outcome::NotModelled)
}

pub fn exits(call: &Call) -> bool {
    matches!((&*call.method.owner, &*call.method.name), ("java/lang/System" | "java/lang/Runtime", "exit" | "halt"))
}

fn done(result: Result<()>) -> Result<Outcome> {
    result.map(|()| Outcome::Done)
}

/// The class of a parameter, not counting the receiver.
fn parameter_class(invocation: Invocation, index: usize) -> Name {
    match invocation.call.signature.parameters.get(index) {
        Some(JavaType::Reference(class)) => class.clone(),
        _ => Name::default(),
    }
}
