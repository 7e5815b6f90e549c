//! The operations that are left of an action once its Java is taken away.

use std::sync::Arc;

use crate::tokens::Formula;
use crate::{Exception, Handling, Name, SiteId, Sources, Test, Value};

/// A nonterminal of a production, where 0 is the head, or a *guest*: a node from elsewhere that the action has fetched.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Slot(pub u16);

/// Which nodes a read looks at, starting from a slot.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Reach {
    Itself,
    /// The node itself, without asking its only child.
    Own,
    Child(u16),
    /// Every element of the list there.
    Elements,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Target {
    Node(Slot, Reach),
    /// A node that we could not identify.
    Unknown,
}

/// Holds a value read from `attribute`. Guests are numbered along with registers.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Register {
    pub index: u8,
    pub attribute: Name,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Operand {
    Value(Value),
    /// Writing a register is a copy.
    Register(Register),
}

/// Where a computed value comes from.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Origin {
    Sources(Sources),
    Token(Arc<Formula>),
}

/// The nodes that unseen code can get at.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Scope {
    Subtree(Slot),
    /// The root alone.
    Root,
    WholeTree,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum CastKind {
    /// `checkcast`.
    Checked,
    /// Fails on null. It completes "null cannot be …", as in "unboxed".
    NotNull(Name),
    /// The type arguments that the code declares. Nothing is thrown here, and perhaps nowhere.
    Arguments,
    /// The type arguments that a cast relies on: of what comes out of the value, or of what goes into it.
    Content,
    /// The value is in a list that the code declares to hold this class. Nothing is thrown here either.
    Element,
}

/// Where a guest comes from.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Whence {
    /// A production whose action ran [`Op::Store`] with `key`. Its head and each of its children become a guest.
    Stored {
        key: Name,
        children: u8,
        /// The attribute's value that holds it, if it is taken from one.
        held_by: Option<Register>,
        sources: Sources,
    },
    /// The next of these nodes since the [`Op::Rewind`] with the same site.
    Below(Slot, Descendants),
    /// The parent of this slot's node, which is so high above the action's own.
    Above(Slot, Height),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Descendants {
    Child(u16),
    Children,
    /// The nodes that hang from a recursive list, or from `X*`. `list` is its symbol, and `element` picks among them.
    Elements {
        list: Option<Name>,
        element: Option<Name>,
    },
    /// The node and all below it.
    All,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Height {
    Exactly(u8),
    Any,
    Root,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Op {
    /// Does nothing. With several successors, it is a condition of which nothing is known.
    Branch,
    /// A condition that we cannot evaluate, and that can lead to any successor.
    Choose {
        sources: Sources,
        site: SiteId,
    },
    /// A question about a token's text. Leaves by an [`crate::Edge::Assume`].
    Ask(Arc<Formula>),
    /// Changes state that conditions may depend on.
    Change {
        state: Sources,
        /// The attributes whose values go into it.
        given: Sources,
    },
    /// Reads the attribute that `into` names.
    Read {
        target: Target,
        into: Register,
        site: SiteId,
    },
    Write {
        slot: Slot,
        attribute: Name,
        value: Operand,
        origin: Origin,
        site: SiteId,
    },
    /// `site` is the read that the value came from.
    Cast {
        value: Operand,
        to: Name,
        kind: CastKind,
        site: SiteId,
    },
    /// Leaves by an [`crate::Edge::Assume`]. `explicit` marks an `instanceof` that the user wrote in the action.
    Test {
        register: Register,
        test: Test,
        explicit: bool,
        site: SiteId,
    },
    Eval {
        slot: Slot,
        site: SiteId,
    },
    Endemic {
        name: Name,
        is_declared: bool,
        site: SiteId,
    },
    /// The action keeps its nodes or its context for later, in a field, a collection or an attribute.
    Store {
        key: Name,
    },
    /// Makes guests of nodes, from the register `into` on. Leaves by `Assume(false)` if there is none, and by `Next` at a token.
    Fetch {
        from: Whence,
        into: u8,
        site: SiteId,
    },
    Rewind {
        site: SiteId,
    },
    /// Java that leaves the tree alone, but may throw.
    Call,
    /// The first operation after a fault is thrown. Without it, the handler recovers.
    Handler(Handling),
    /// Unseen code may write `attribute`, or with `None` any attribute.
    Expose {
        scope: Scope,
        attribute: Option<Name>,
        site: SiteId,
    },
    Unanalysed {
        reason: Name,
        site: SiteId,
    },
    /// Names a position of another production, which works by its offset there.
    StrayPosition {
        meant: i32,
        site: SiteId,
    },
    /// Names a nonterminal that the production does not have. Nothing follows it.
    BadPosition {
        site: SiteId,
    },
    Exit(Exit),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Exit {
    /// The body is done, or the guard holds.
    Return,
    /// The guard does not hold.
    Reject,
    Throw(Exception),
}

impl Slot {
    pub const HEAD: Self = Self(0);
    pub const ONLY_CHILD: Self = Self(1);
    const FIRST_GUEST: u16 = u16::MAX - Register::COUNT as u16;

    pub fn child(index: usize) -> Self {
        Self(index as u16 + 1)
    }

    pub fn guest(register: u8) -> Self {
        Self(Self::FIRST_GUEST + u16::from(register))
    }

    pub fn child_index(self) -> Option<usize> {
        usize::from(self.0).checked_sub(1).filter(|_| !self.is_guest())
    }

    pub fn guest_register(self) -> Option<u8> {
        self.0.checked_sub(Self::FIRST_GUEST).map(|register| register as u8)
    }

    pub fn is_guest(self) -> bool {
        self.0 >= Self::FIRST_GUEST
    }
}

impl Register {
    /// How many registers an action may use.
    pub const COUNT: u8 = 64;

    /// The bit set of `count` registers from `first` on.
    pub fn span(first: u8, count: u8) -> u64 {
        (first..first + count).fold(0, |bits, register| bits | 1 << register)
    }
}

impl Default for Origin {
    fn default() -> Self {
        Self::Sources(Sources::default())
    }
}

impl Whence {
    pub fn guest_count(&self) -> u8 {
        if let Self::Stored { children, .. } = self { 1 + children } else { 1 }
    }
}

impl Op {
    pub fn site(&self) -> Option<SiteId> {
        match self {
            Self::Read { site, .. }
            | Self::Write { site, .. }
            | Self::Cast { site, .. }
            | Self::Test { site, .. }
            | Self::Eval { site, .. }
            | Self::Endemic { site, .. }
            | Self::Fetch { site, .. }
            | Self::Expose { site, .. }
            | Self::Unanalysed { site, .. }
            | Self::StrayPosition { site, .. }
            | Self::BadPosition { site } => Some(*site),
            _ => None,
        }
    }

    /// The register whose value this operation uses.
    pub fn uses(&self) -> Option<&Register> {
        match self {
            Self::Write { value: Operand::Register(register), .. }
            | Self::Cast { value: Operand::Register(register), .. }
            | Self::Test { register, .. } => Some(register),
            _ => None,
        }
    }

    /// The slot whose node this operation uses.
    pub fn slot(&self) -> Option<Slot> {
        match self {
            Self::Read { target: Target::Node(slot, _), .. }
            | Self::Write { slot, .. }
            | Self::Eval { slot, .. }
            | Self::Expose { scope: Scope::Subtree(slot), .. }
            | Self::Fetch { from: Whence::Below(slot, _) | Whence::Above(slot, _), .. } => Some(*slot),
            _ => None,
        }
    }

    /// The registers that this operation fills, as a bit set.
    pub fn defines(&self) -> u64 {
        match self {
            Self::Read { into, .. } => 1 << into.index,
            Self::Fetch { from, into, .. } => Register::span(*into, from.guest_count()),
            _ => 0,
        }
    }
}
