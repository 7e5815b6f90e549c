//! Reads class paths, class files and instructions. Knows nothing of Neverlang, and never runs a class.
//!
//! Class names are in the JVM's internal form: `java/lang/String`, and `[I` for arrays.
//!
//! Internal to nlgcheck: its API may change.

mod bytes;
mod classfile;
mod classpath;
mod code;
mod decode;
mod descriptor;
pub mod generics;
mod hierarchy;
mod liveness;
mod memo;

pub use classfile::{Class, Field, Flags, Method};
pub use classpath::{ClassPath, Jdk, Origin};
pub use code::{Call, Code, Comparison, DynamicCall, GenericLocal, Handler, Instruction, Literal, Member, Operator};
pub use descriptor::{JavaType, Signature};
pub use hierarchy::{Ancestry, ResolvedMethod};
pub use liveness::Layout;
pub use memo::Memo;

pub type Name = std::sync::Arc<str>;

pub const OBJECT: &str = "java/lang/Object";
