//! The text of tokens: what a terminal can match, and what actions compute from it.

mod texts;

use std::fmt;
use std::hash::{Hash, Hasher};

pub use self::texts::{Pattern, all_texts};
use crate::{Constant, Name};

type Evaluate = dyn Fn(&str) -> Option<Constant> + Send + Sync;

/// A pure function of one token's text, such as `#0.text.charAt(0)`.
pub struct Formula {
    /// The token's number among the terminals of its production.
    pub token: u16,
    /// Two formulas that are written alike are the same.
    pub written: Name,
    /// The constants in it, which are worth trying as texts.
    pub hints: Vec<Name>,
    /// Gives `None` where Java throws.
    pub evaluate: Box<Evaluate>,
}

impl Formula {
    pub fn text_of(token: u16) -> Self {
        let evaluate = Box::new(|text: &str| Some(Constant::Text(text.into())));
        Self { token, written: format!("#{token}.text").into(), hints: Vec::new(), evaluate }
    }

    /// For a boolean formula.
    pub fn holds_for(&self, text: &str) -> Option<bool> {
        Some((self.evaluate)(text)?.as_int()? != 0)
    }
}

impl PartialEq for Formula {
    fn eq(&self, other: &Self) -> bool {
        self.written == other.written
    }
}

impl Eq for Formula {}

impl Hash for Formula {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.written.hash(state);
    }
}

impl fmt::Debug for Formula {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(&self.written)
    }
}
