use nlgcheck_model::{ActionId, Language, Name, ProductionId, SiteId};

use crate::Rule;

#[derive(Clone, Debug)]
pub struct Finding {
    pub rule: &'static Rule,
    pub message: String,
    pub primary: Remark,
    pub role: Option<Name>,
    pub attribute: Option<Name>,
    /// Tells findings in one module apart, in terms that moving lines or renumbering positions leaves alone.
    pub subject: String,
    pub related: Vec<Remark>,
    pub help: Vec<String>,
    pub witness: Option<Witness>,
    /// The places to mend. Findings that agree on them have one cause. Empty if it is the finding's own place.
    pub cause: Vec<Anchor>,
    /// A change that surely mends it.
    pub rename: Option<Rename>,
    /// For a warning at a write: the casts that rest on it, each as a finding of its own.
    pub covers: Vec<Finding>,
    /// Whether it doubts a value's type, and not that the attribute is there.
    pub is_about_type: bool,
    /// Whether a null is one of the ways in which it fails.
    pub is_about_null: bool,
    /// With [`crate::Detail::Trials`]: programs that may fail here, to try on the real runtime.
    pub trials: Vec<String>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rename {
    pub at: Anchor,
    pub from: Name,
    pub to: Name,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Remark {
    pub anchor: Anchor,
    pub text: String,
}

/// A place in the model, which sources can turn into a line and column.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Anchor {
    Site(ActionId, SiteId),
    /// The condition that decides whether the site is reached.
    Condition(ActionId, SiteId),
    Action(ActionId),
    Production(ProductionId),
    /// A nonterminal on the right-hand side, by its number there.
    Child(ProductionId, usize),
    Unit(Name),
}

#[derive(Clone, Debug)]
pub struct Witness {
    /// The places to mend, where this run shows better ones than the solver's tables do.
    pub blamed: Vec<Remark>,
    pub program: String,
    /// Whether running the model on the program fails at the finding's own site.
    pub confirmed: bool,
    /// The conditions that the failure needs.
    pub choices: Vec<Remark>,
    /// In preorder.
    pub tree: Vec<TreeNode>,
}

#[derive(Clone, Debug)]
pub struct TreeNode {
    pub depth: usize,
    pub label: String,
    pub production: Option<ProductionId>,
    pub is_token: bool,
    pub is_faulty: bool,
}

impl Anchor {
    /// The same place in the action whose source has it: a closure's code is in the action that made the closure.
    pub fn as_written(&self, language: &Language) -> Self {
        match *self {
            Self::Site(action, site) => {
                let (action, site) = language.written_at(action, site);
                Self::Site(action, site)
            }
            Self::Condition(action, site) => {
                let (action, site) = language.written_at(action, site);
                Self::Condition(action, site)
            }
            _ => self.clone(),
        }
    }

    pub fn module<'a>(&'a self, language: &'a Language) -> &'a Name {
        match self {
            Self::Site(action, _) | Self::Condition(action, _) | Self::Action(action) => {
                &language.actions[*action].module
            }
            Self::Production(production) | Self::Child(production, _) => {
                &language.grammar.productions[*production].module
            }
            Self::Unit(name) => name,
        }
    }

    pub(crate) fn says(self, text: impl Into<String>) -> Remark {
        Remark { anchor: self, text: text.into() }
    }
}

impl Finding {
    pub(crate) fn new(rule: &'static Rule, message: String, primary: Remark, subject: String) -> Self {
        Self {
            rule,
            message,
            primary,
            role: None,
            attribute: None,
            subject,
            related: Vec::new(),
            help: Vec::new(),
            witness: None,
            cause: Vec::new(),
            rename: None,
            covers: Vec::new(),
            is_about_type: false,
            is_about_null: false,
            trials: Vec::new(),
        }
    }
}
