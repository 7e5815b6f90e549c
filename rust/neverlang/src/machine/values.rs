//! What the machine knows about a local variable or a stack slot.

use std::cell::Cell;
use std::rc::Rc;
use std::sync::Arc;

use nlgcheck_jvm::{Call, JavaType, Member};
use nlgcheck_model::{self as model, Constant, Exception, Name, Register, Scope, SiteId, Slot, Test};

use crate::names::{source_name, wrapper_of};
use crate::runtime;

const OBJECT: &str = "java.lang.Object";

#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    /// A dead variable, or the second slot of a `long` or `double`.
    Unset,
    Int(i32),
    /// Holds the descriptor's letter.
    Primitive(u8),
    Object(model::Value),
    Read(Rc<Read>),
    Endemic {
        value: Option<model::Value>,
        site: SiteId,
    },
    Context,
    Node(Node),
    /// A collection, stream or iterator of nodes.
    Nodes(Node),
    /// The map of a node's attributes.
    Attributes(Node),
    /// An array, list, stream or iterator whose items are all known.
    Sequence(Rc<Sequence>),
    Optional(Option<Rc<Value>>),
    Closure(Rc<Closure>),
    /// `getClass()` of an attribute's value.
    ClassOf(Rc<Read>),
    /// An `int` that a `switch` on an attribute computes.
    Selector(Rc<Selector>),
    /// javac's table from an enum's ordinals to the cases of a `switch`.
    SwitchMap(Rc<Member>),
    Thrown(Exception),
    /// The unit whose declarations are being read.
    Unit,
    Term(Rc<Term>),
}

/// A value read from an attribute, boxed or not.
#[derive(Clone, Debug, PartialEq)]
pub struct Read {
    pub register: Register,
    pub site: SiteId,
    /// The class that it was last cast to.
    pub class: Option<Name>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Node {
    /// `written` is the position that the action named it by.
    At {
        slot: Slot,
        written: Option<i32>,
    },
    ChildOf(Slot, u16),
    /// Somewhere in the subtree at this slot.
    Below(Slot),
    Root,
    /// Above this production.
    Outside,
    /// Taken from a field or collection. It was reported when it was put there.
    Stored,
    Terminal,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Sequence {
    /// The instruction that made the array, which tells aliases from lookalikes.
    pub made_at: usize,
    pub class: model::Value,
    pub items: Vec<Value>,
    pub is_mutable: bool,
}

#[derive(Debug, PartialEq)]
pub struct Closure {
    pub class: model::Value,
    /// The interface method that runs it.
    pub method: Name,
    pub target: Arc<Call>,
    pub captured: Vec<Value>,
}

#[derive(Debug, PartialEq)]
pub struct Selector {
    pub subject: Rc<Read>,
    /// The first test that holds gives the number. With none, it is one that no case has.
    pub cases: Vec<(Test, i32)>,
}

/// A call to the runtime in a declaration, such as `nt("Expr")`. A chained call has its receiver as first argument.
#[derive(Debug, PartialEq)]
pub struct Term {
    pub name: Name,
    pub arguments: Vec<Value>,
    pub is_argument: Cell<bool>,
}

impl Node {
    pub const HEAD: Self = Self::At { slot: Slot::HEAD, written: None };

    /// What is within reach of whoever holds this node.
    pub fn scope(self) -> Option<Scope> {
        match self {
            Self::At { slot, .. } | Self::ChildOf(slot, _) | Self::Below(slot) => Some(Scope::Subtree(slot)),
            Self::Root | Self::Outside => Some(Scope::WholeTree),
            Self::Stored | Self::Terminal => None,
        }
    }

    pub fn written_position(self) -> Option<i32> {
        if let Self::At { written, .. } = self { written } else { None }
    }

    pub fn descendant(self) -> Self {
        match self.scope() {
            Some(Scope::Subtree(slot)) => Self::Below(slot),
            Some(Scope::WholeTree) => Self::Outside,
            None => self,
        }
    }
}

impl Closure {
    pub fn takes_nodes(&self) -> bool {
        let is_node = |parameter: &JavaType| matches!(parameter, JavaType::Reference(class) if runtime::is_node(class));
        runtime::is_node(&self.target.method.owner) || self.target.signature.parameters.iter().any(is_node)
    }
}

impl Value {
    pub fn of_type(java_type: &JavaType) -> Self {
        match java_type {
            JavaType::Primitive(letter) => Self::Primitive(*letter),
            JavaType::Reference(class) if runtime::is_node(class) => Self::Node(Node::Stored),
            JavaType::Reference(class) => Self::Object(model::Value::Instance(source_name(class))),
        }
    }

    pub fn constant(constant: Constant) -> Self {
        Self::Object(model::Value::Constant(constant))
    }

    pub fn exact(class: &str) -> Self {
        Self::Object(model::Value::Exact(class.into()))
    }

    pub fn anything() -> Self {
        Self::Object(model::Value::Instance(OBJECT.into()))
    }

    pub fn as_constant(&self) -> Option<&Constant> {
        if let Self::Object(model::Value::Constant(constant)) = self { Some(constant) } else { None }
    }

    pub fn as_string(&self) -> Option<&Name> {
        if let Constant::String(text) = self.as_constant()? { Some(text) } else { None }
    }

    /// Indices are boxed in some versions of the runtime.
    pub fn as_int(&self) -> Option<i32> {
        match self {
            Self::Int(value) | Self::Object(model::Value::Constant(Constant::Int(value))) => Some(*value),
            _ => None,
        }
    }

    /// The values directly inside this one.
    pub fn parts(&self) -> &[Value] {
        match self {
            Self::Sequence(sequence) => &sequence.items,
            Self::Closure(closure) => &closure.captured,
            Self::Optional(Some(content)) => std::slice::from_ref(content),
            _ => &[],
        }
    }

    /// Whether code that gets this value can touch the tree, or declare something.
    pub fn reaches_tree(&self) -> bool {
        match self {
            Self::Node(Node::Terminal) => false,
            Self::Context | Self::Node(_) | Self::Nodes(_) | Self::Attributes(_) | Self::Unit => true,
            Self::Closure(closure) if closure.takes_nodes() => true,
            _ => self.parts().iter().any(Self::reaches_tree),
        }
    }

    /// The registers that it keeps in use, as a bit set.
    pub fn registers(&self) -> u64 {
        match self {
            Self::Read(read) | Self::ClassOf(read) => 1 << read.register.index,
            Self::Selector(selector) => 1 << selector.subject.register.index,
            _ => self.parts().iter().fold(0, |registers, part| registers | part.registers()),
        }
    }

    /// How deeply values are nested in it.
    pub fn depth(&self) -> usize {
        self.parts().iter().map(|part| 1 + part.depth()).max().unwrap_or(0)
    }

    /// What an attribute holds once this is stored in it, if we no longer follow where it came from.
    pub fn as_stored(&self) -> model::Value {
        let exact = |class: &str| model::Value::Exact(class.into());
        match self {
            Self::Object(value) | Self::Endemic { value: Some(value), .. } => value.clone(),
            Self::Int(_) | Self::Selector(_) => exact(wrapper_of(b'I')),
            Self::Primitive(letter) => exact(wrapper_of(*letter)),
            Self::Read(read) => model::Value::Instance(read.class.clone().unwrap_or_else(|| OBJECT.into())),
            Self::Sequence(sequence) => sequence.class.clone(),
            Self::Closure(closure) => closure.class.clone(),
            Self::Optional(_) => exact("java.util.Optional"),
            Self::ClassOf(_) => exact("java.lang.Class"),
            Self::Node(_) => model::Value::Instance("neverlang.runtime.ASTNode".into()),
            _ => model::Value::Instance(OBJECT.into()),
        }
    }

    /// A value that covers both. Whatever reaches the tree has none, unless they are equal.
    pub fn join(&self, other: &Self) -> Option<Self> {
        Some(match (self, other) {
            _ if self == other => self.clone(),
            (Self::Unset, _) | (_, Self::Unset) => Self::Unset,
            _ if self.reaches_tree() || other.reaches_tree() => return None,
            (Self::Int(_) | Self::Primitive(_) | Self::Selector(_), _) | (_, Self::Int(_) | Self::Primitive(_)) => {
                Self::Primitive(b'I')
            }
            _ => {
                let (one, other) = (self.as_stored(), other.as_stored());
                let is_exact = |value: &model::Value| !matches!(value, model::Value::Instance(_));
                match (one.class(), other.class()) {
                    (Some(class), Some(same)) if class == same && is_exact(&one) && is_exact(&other) => {
                        Self::exact(class)
                    }
                    (Some(class), Some(different)) if class != different => Self::anything(),
                    (class, same) => Self::Object(model::Value::Instance(class.or(same).unwrap_or(OBJECT).into())),
                }
            }
        })
    }
}
