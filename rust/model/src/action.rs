use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;

use crate::{Flow, Name, Op, SiteId};

/// One semantic action, fitted to the shape of the productions that it is bound to.
#[derive(Clone, Debug, Default)]
pub struct Action {
    /// The generated class, which tells the variants at one position apart.
    pub class: Name,
    /// Module, role and position as the action's source has them.
    pub module: Name,
    pub role: Name,
    pub position: i32,
    pub priority: i32,
    pub guard: Option<Flow>,
    pub body: Flow,
    pub sites: Vec<Site>,
    /// Words that the action's source should hold, in order: the names and strings in its code.
    pub words: Vec<Word>,
    /// Each string constant in its class, as often as the code has it. `None` if some of its code is in other classes.
    pub literals: Option<Vec<Word>>,
    /// Whether it asks a node for all its attributes.
    pub lists_attributes: bool,
    /// Whether it, or unseen code with its context, may evaluate nodes that got away.
    pub evaluates_unseen: bool,
    /// The names that the code which it does not follow could write.
    pub unseen_writes: UnseenWrites,
    /// The reads whose value is cast to a class that has type parameters.
    pub generic_reads: Vec<SiteId>,
}

/// A hash stands for the text, which is only ever compared and would take much of a large model's memory.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Word(u64);

#[derive(Clone, Debug, Default)]
pub struct UnseenWrites {
    pub names: Vec<Name>,
    /// Whether a name is computed, or the code is absent.
    pub any_name: bool,
    /// Whether a computed name is written on the root, where endemic instances are.
    pub on_root: bool,
}

/// A place where an action touches the tree.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Site {
    pub access: Access,
    /// The position and the name as written, where there are any.
    pub position: Option<i32>,
    pub name: Option<Name>,
    pub in_guard: bool,
    /// For an access in a closure that another action made: the class of that action.
    pub written_in: Option<Name>,
    /// The access in the action's own code, or the call that leads to it.
    pub at: CodePoint,
    /// For an access inside a helper: the method that the action calls, and the access itself.
    pub helper: Option<Box<(Name, CodePoint)>>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Access {
    Read,
    Write,
    Eval,
    Endemic,
    /// A nonterminal named on its own.
    Node,
    /// A call to the method `name`.
    #[default]
    Call,
}

/// Ordered as in the source, given debug information.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct CodePoint {
    /// The Java file, relative to its source root.
    pub file: Name,
    /// 0 if unknown.
    pub line: u32,
    pub method: Name,
    pub instruction: u32,
}

impl Word {
    pub fn of(text: &str) -> Self {
        Self(FxBuildHasher.hash_one(text))
    }
}

impl Action {
    pub fn flows(&self) -> impl Iterator<Item = &Flow> {
        self.guard.iter().chain([&self.body])
    }

    pub fn ops(&self) -> impl Iterator<Item = &Op> {
        self.flows().flat_map(Flow::ops)
    }

    pub fn flow(&self, in_guard: bool) -> &Flow {
        self.guard.as_ref().filter(|_| in_guard).unwrap_or(&self.body)
    }
}
