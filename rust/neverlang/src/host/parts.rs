//! The runtime's objects, as the interpreter holds them.

use std::any::Any;
use std::sync::Arc;

use nlgcheck_java::{Foreign, Type, Value};
use nlgcheck_model::{Descendants, Height, Name, Register, Scope, SiteId, Slot, Source, Sources};

use crate::placement::Placement;
use crate::runtime;

#[derive(Clone, Debug, PartialEq)]
pub enum Part {
    Context(Owner),
    Node(Node),
    Nodes(Nodes),
    /// The map of a node's attributes.
    Attributes(Node),
    /// With its number, if it is one of the production's own.
    Token(Option<u16>, Sources),
}

/// The production that a context or a node belongs to.
#[derive(Clone, Debug, PartialEq)]
pub enum Owner {
    /// The one whose action is being lifted.
    Own,
    /// One whose action has stored it. Once it is fetched, its nodes are the guests from `first` on.
    Stored { anchor: Arc<Anchor>, first: Option<u8> },
}

/// An action that stores its nodes.
#[derive(Debug, PartialEq)]
pub struct Anchor {
    pub key: Name,
    pub placement: Placement,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Node {
    /// `written` is the position that the action named it by.
    At {
        owner: Owner,
        slot: Slot,
        written: Option<i32>,
    },
    /// A child of one of the production's own children. It can be read without being fetched.
    ChildOf(Slot, u16),
    /// A node that has been fetched from below the production.
    Guest {
        register: u8,
        route: Route,
    },
    /// One of the nodes on this route. Each use fetches any of them.
    Somewhere(Route),
    /// A node that has been fetched from above the production.
    Ancestor {
        register: u8,
        height: Height,
    },
    Root,
    /// With its number, if it is one of the production's own.
    Terminal(Option<u16>, Sources),
    /// One that we cannot place.
    Lost,
}

/// The way to a guest from a production's slot.
#[derive(Clone, Debug, PartialEq)]
pub struct Route {
    pub owner: Owner,
    pub slot: Slot,
    pub which: Descendants,
}

/// An array, a list or a stream of the nodes below `of`, or of an attribute of each.
#[derive(Clone, Debug, PartialEq)]
pub struct Nodes {
    pub of: Node,
    pub which: Descendants,
    pub attribute: Option<(Name, SiteId)>,
    /// With the type argument that the user has declared for the attribute's values.
    pub of_type: Type,
    /// Whether only some of them are meant, and we cannot tell which.
    pub is_partial: bool,
    /// Once an iteration has begun: its site.
    pub cursor: Option<SiteId>,
}

impl Nodes {
    pub fn list(of: Node, which: Descendants) -> Self {
        Self { of, which, attribute: None, of_type: Type::raw(runtime::LIST), is_partial: false, cursor: None }
    }
}

impl Owner {
    /// The slot that the flow has for one of this production's nodes.
    pub fn slot(&self, own: Slot) -> Option<Slot> {
        match self {
            Self::Own => Some(own),
            Self::Stored { first, .. } => first.map(|first| Slot::guest(first + own.0 as u8)),
        }
    }

    pub fn unfetched(&self) -> Self {
        if let Self::Stored { anchor, .. } = self {
            Self::Stored { anchor: anchor.clone(), first: None }
        } else {
            Self::Own
        }
    }

    fn registers(&self) -> u64 {
        let Self::Stored { anchor, first: Some(first) } = self else { return 0 };
        Register::span(*first, 1 + anchor.placement.child_count() as u8)
    }
}

impl Node {
    pub fn at(owner: &Owner, slot: Slot) -> Self {
        Self::At { owner: owner.clone(), slot, written: None }
    }

    /// `None` for a node that must be fetched first, or cannot be.
    pub fn slot(&self) -> Option<Slot> {
        match self {
            Self::At { owner, slot, .. } => owner.slot(*slot),
            Self::Guest { register, .. } | Self::Ancestor { register, .. } => Some(Slot::guest(*register)),
            _ => None,
        }
    }

    pub fn written_position(&self) -> Option<i32> {
        if let Self::At { written, .. } = self { *written } else { None }
    }

    /// The way to some of this node's descendants.
    pub fn route(&self, which: Descendants) -> Option<Route> {
        match self {
            Self::At { owner, slot, .. } => Some(Route { owner: owner.unfetched(), slot: *slot, which }),
            Self::ChildOf(slot, _) => Some(Route { owner: Owner::Own, slot: *slot, which: Descendants::All }),
            Self::Guest { route, .. } | Self::Somewhere(route) => {
                Some(Route { which: Descendants::All, ..route.clone() })
            }
            _ => None,
        }
    }

    /// What is within reach of whoever holds this node.
    pub fn scope(&self) -> Option<Scope> {
        match (self, self.route(Descendants::All)) {
            (Self::Terminal(..), _) => None,
            (_, Some(Route { owner: Owner::Own, slot, .. })) => Some(Scope::Subtree(slot)),
            _ => Some(Scope::WholeTree),
        }
    }

    pub fn sources(&self) -> Sources {
        match (self, self.slot(), self.scope()) {
            (Self::Terminal(_, sources), ..) => sources.clone(),
            (_, Some(slot), _) | (_, _, Some(Scope::Subtree(slot))) => Source::Subtree(slot).into(),
            _ => Source::Subtree(Slot::HEAD).into(),
        }
    }

    fn registers(&self) -> u64 {
        match self {
            Self::At { owner, .. } | Self::Somewhere(Route { owner, .. }) => owner.registers(),
            Self::Guest { register, .. } | Self::Ancestor { register, .. } => 1 << register,
            _ => 0,
        }
    }
}

impl From<Part> for Value {
    fn from(part: Part) -> Self {
        Self::Foreign(Arc::new(part))
    }
}

impl From<Node> for Value {
    fn from(node: Node) -> Self {
        Part::Node(node).into()
    }
}

impl Foreign for Part {
    fn same_as(&self, other: &dyn Foreign) -> bool {
        (other as &dyn Any).downcast_ref() == Some(self)
    }

    fn static_type(&self) -> Type {
        match self {
            Self::Context(_) => Type::raw(runtime::CONTEXT),
            Self::Node(_) => Type::raw(runtime::NODE),
            Self::Nodes(nodes) if nodes.attribute.is_some() || nodes.of_type.class.starts_with('[') => {
                nodes.of_type.clone()
            }
            Self::Nodes(nodes) => Type::with(nodes.of_type.class.clone(), Some(Type::raw(runtime::NODE))),
            Self::Attributes(_) => Type::raw("java/util/Map"),
            Self::Token(..) => Type::raw(runtime::TOKEN),
        }
    }

    fn reaches_tree(&self) -> bool {
        !matches!(self, Self::Token(..) | Self::Node(Node::Terminal(..)))
    }

    fn registers(&self) -> u64 {
        match self {
            Self::Context(owner) => owner.registers(),
            Self::Node(node) | Self::Attributes(node) | Self::Nodes(Nodes { of: node, .. }) => node.registers(),
            Self::Token(..) => 0,
        }
    }

    fn sources(&self) -> Sources {
        match self {
            Self::Context(_) => Sources::default(),
            Self::Node(node) | Self::Attributes(node) | Self::Nodes(Nodes { of: node, .. }) => node.sources(),
            Self::Token(_, sources) => sources.clone(),
        }
    }

    fn as_list(&self) -> Value {
        let Self::Nodes(nodes) = self else { return self.clone().into() };
        let of_type = Type { class: runtime::LIST.into(), ..nodes.of_type.clone() };
        Self::Nodes(Nodes { of_type, ..nodes.clone() }).into()
    }

    fn with_type(&self, of_type: Type) -> Option<Value> {
        let Self::Nodes(nodes @ Nodes { attribute: Some(_), .. }) = self else { return None };
        Some(Self::Nodes(Nodes { of_type, ..nodes.clone() }).into())
    }

    fn identity(&self) -> Option<u32> {
        let Self::Nodes(Nodes { of, which, attribute, cursor: None, .. }) = self else { return None };
        Some(nlgcheck_java::names::fingerprint((of.slot(), which, attribute)) as u32)
    }

    fn is_collection(&self) -> bool {
        matches!(self, Self::Nodes(_))
    }
}
