//! An abstract interpreter for Java bytecode. It knows no Neverlang. Internal to nlgcheck: its API may change.
//!
//! It walks every way through a method, and leaves a [`nlgcheck_model::Flow`] of what matters to attributes. Its words:
//!
//! - A **path** is one way through the code, as far as it has come. A condition that we cannot decide forks it, and
//!   paths that meet in the same state become one again.
//! - A **value** is what a path knows of a variable: a constant, the value of an attribute, a function of a token's
//!   text, an object with known parts, or else an **unknown**, which has a type and the **sources** that it depends on.
//! - The **host** gives meaning to a framework's calls. Its own values, such as nodes, are **foreign** to this crate.
//! - A call is **inlined** if its arguments are worth following. Any other uses the callee's **summary**, which is
//!   worked out once. What we know of the JDK is in `library`, and the rest of it is **unseen** code.
//! - A value that goes into a field, a collection or unseen code is **put away** in a **home**. One function,
//!   [`Machine::put_away`], does so, and no other code may drop a value that holds a node or an attribute's value.
//! - Each run leaves **facts**, such as what it put in which home. Those of all actions are the **knowledge** with
//!   which the next round **recalls** what an unknown value can be.

mod classes;
mod host;
mod knowledge;
mod library;
mod machine;
pub mod names;
mod summary;
mod types;
mod value;

pub use classes::{Classes, Framework};
pub use host::{Foreign, Host, Invocation, Outcome};
pub use knowledge::{Answers, Facts, Home, Knowledge};
pub use machine::{Machine, Notes, Outcomes, Path, Then, TooComplex, Written};
pub use types::Type;
pub use value::{Read, Role, Unknown, Value};
