//! A composed language as the checker sees it: grammar, roles and action graphs. Knows no JVM encoding.
//!
//! [`interpreter`] gives the model its meaning. It lives here so that it cannot depend on the solver.

mod action;
mod flow;
mod grammar;
mod ids;
pub mod interpreter;
mod language;
mod mapping;
mod programs;
mod types;
mod value;
mod watch;

pub use action::{Access, Action, CodePoint, Site, Timing};
pub use flow::{Edge, Exception, Exit, Flow, Op, OpId, Operand, Reach, Register, Scope, Slot, Target};
pub use grammar::{Grammar, Nonterminal, Production, Symbol};
pub use ids::{ActionId, NonterminalId, ProductionId, RoleId, SiteId};
pub use language::{Binding, Language, Order, Pass, Turn, Unsupported};
pub use mapping::Mapping;
pub use programs::{Programs, Tree};
pub use types::{TypeInfo, Types, Verdict, simple_name};
pub use value::{Constant, Test, Value};
pub use watch::{Cancelled, Watch};

pub type Name = std::sync::Arc<str>;
