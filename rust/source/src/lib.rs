//! Parses `.nl` files, and finds in them the places that a model speaks of. Knows nothing of class files or verdicts.
//! Internal to nlgcheck: its API may change.

pub mod ast;
mod bare_words;
mod casts;
pub use casts::WrittenCasts;
mod locate;
mod mentions;
mod parser;
mod sources;
mod stale;
mod text;
pub mod tokens;

pub use bare_words::mark_bare_words;
pub use locate::ActionSource;
pub use parser::{ParseError, parse, parse_roles};
pub use sources::{Place, Sources};
pub use text::{Span, Text};
