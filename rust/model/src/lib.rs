//! A composed language as the checker sees it: grammar, roles and action graphs. Knows no JVM encoding.
//!
//! [`interpreter`] gives the model its meaning. It lives here so that it cannot depend on the solver.
//!
//! Internal to nlgcheck: its API may change.

mod action;
mod chart;
mod class_names;
mod exception;
mod flow;
mod grammar;
mod ids;
pub mod interpreter;
mod language;
mod mapping;
mod op;
mod programs;
mod simplify;
mod sources;
pub mod tokens;
mod types;
mod value;
mod watch;

pub use action::{Access, Action, CodePoint, Site, UnseenWrites, Word};
pub use chart::{Chart, Phrase};
pub use class_names::{COMPUTED_CLASS, LABEL_MARK, UNKNOWN_ARGUMENT, erased, short_name, simple_name, type_arguments};
pub use exception::{Exception, Exceptions, Handling};
pub use flow::{Edge, Flow, OpId};
pub use grammar::{Grammar, Nonterminal, Production, Repetition, Symbol};
pub use ids::{ActionId, NonterminalId, ProductionId, RoleId, SiteId};
pub use language::{Binding, Language, Order, Pass, Ranks, Turn, Unsupported, Writable};
pub use mapping::Mapping;
pub use op::{CastKind, Descendants, Exit, Height, Op, Operand, Origin, Reach, Register, Scope, Slot, Target, Whence};
pub use programs::{Programs, Tree};
pub use simplify::simplified;
pub use sources::{Doubt, Source, Sources};
pub use types::{FROM_HOST, TypeInfo, Types, Verdict};
pub use value::{Constant, Test, Value};
pub use watch::{Cancelled, Watch};

pub type Name = std::sync::Arc<str>;
