use crate::{Flow, Name, Op};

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
    pub words: Vec<Name>,
    /// Whether it asks a node for all its attributes.
    pub lists_attributes: bool,
    /// Whether it, or unseen code with its context, may evaluate nodes that got away.
    pub evaluates_unseen: bool,
}

/// A place where an action touches the tree.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Site {
    pub access: Access,
    /// The position and the name as written, where there are any.
    pub position: Option<i32>,
    pub name: Option<Name>,
    pub in_guard: bool,
    pub timing: Timing,
    /// The access in the action's own code, or the call that leads to it.
    pub at: CodePoint,
    /// For an access inside a helper: the method that the action calls, and the access itself.
    pub helper: Option<(Name, CodePoint)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Access {
    Read,
    Write,
    Eval,
    Endemic,
    /// A nonterminal named on its own.
    Node,
    /// A call to the method `name`.
    Call,
}

/// A closure that gets away may run at any time, so it is tried both where it leaves and at the end of the action.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Timing {
    Direct,
    AtEscape,
    AtEnd,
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

impl Action {
    pub fn flows(&self) -> impl Iterator<Item = &Flow> {
        self.guard.iter().chain([&self.body])
    }

    pub fn ops(&self) -> impl Iterator<Item = &Op> {
        self.flows().flat_map(Flow::ops)
    }
}
