//! An abstract interpreter for Java bytecode. It knows no Neverlang. Internal to nlgcheck: its API may change.
//!
//! It walks every way through a method, and leaves a [`nlgcheck_model::Flow`] of what matters to attributes. Its words:
//!
//! - A **path** is one way through the code, as far as it has come. A condition that we cannot decide forks it, and
//!   paths that meet in the same state become one again.
//! - A **value** is what a path knows of a variable: a constant, the value of an attribute, a function of a token's
//!   text, an object with known parts, or else an **unknown**, which has a type and the **sources** that it depends on.
//! - The **host** gives meaning to a framework's calls. Its own values, such as nodes, are **foreign** to this crate.
//! - A call is **inlined** if it can touch the tree, or if what it is given or gives is worth following. Any other call
//!   of the language's **own** code is known by its **effects**. The rest is **unseen**: the JDK, of which `library`
//!   has a table, and other people's libraries.
//! - An attribute's value is **in hand** while a path knows it as such. It is in a **register** of the flow, and its
//!   casts are checked. A register is **held** while a caller or a model still needs it.
//! - A value that goes into a field, a collection or unseen code is **put away** in a **home**. One function,
//!   [`Machine::put_away`], does so, and no other code may drop a value that holds a node.
//! - Each run leaves **facts**, such as what it put in which home. Those of all actions are the **knowledge** with
//!   which the next round **recalls** what an unknown value can be.
//! - A **site** is a place in the user's code where a flow touches the tree or makes a choice.

mod classes;
mod effects;
mod host;
mod initializer;
mod knowledge;
mod library;
mod machine;
pub mod names;
mod types;
mod value;

pub use classes::{Classes, Framework};
pub use host::{Foreign, Host, Invocation, Outcome};
pub use knowledge::{Answers, Facts, Home, Knowledge};
pub use library::functions::NoValue;
pub use library::table::pure_methods;
pub use machine::{Machine, Notes, Outcomes, Path, Then, TooComplex, Written};
pub use types::Type;
pub use value::{Read, Role, Unknown, Value, sources_of};
