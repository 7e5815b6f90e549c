use std::fmt;

use crate::{Name, simple_name};

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Constant {
    Null,
    Bool(bool),
    Int(i32),
    String(Name),
    Class(Name),
    Enum {
        class: Name,
        name: Name,
    },
    /// The object in a `static final` field, named with its owner.
    Singleton {
        class: Name,
        field: Name,
    },
}

/// What an action stores, as far as its code shows.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Value {
    Constant(Constant),
    /// An object of exactly this class.
    Exact(Name),
    /// Anything of this static type.
    Instance(Name),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Test {
    Equals(Constant),
    InstanceOf(Name),
    /// Holds only for a literal `null`. Unlike `Equals(Null)`, it does not suggest that computed values may be null.
    LiteralNull,
}

impl Constant {
    pub fn class(&self) -> Option<&str> {
        Some(match self {
            Self::Null => return None,
            Self::Bool(_) => "java.lang.Boolean",
            Self::Int(_) => "java.lang.Integer",
            Self::String(_) => "java.lang.String",
            Self::Class(_) => "java.lang.Class",
            Self::Enum { class, .. } | Self::Singleton { class, .. } => class,
        })
    }
}

impl Value {
    pub fn class(&self) -> Option<&str> {
        match self {
            Self::Constant(constant) => constant.class(),
            Self::Exact(class) | Self::Instance(class) => Some(class),
        }
    }
}

impl fmt::Display for Constant {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Null => write!(formatter, "null"),
            Self::Bool(value) => write!(formatter, "{value}"),
            Self::Int(value) => write!(formatter, "{value}"),
            Self::String(text) => write!(formatter, "{text:?}"),
            Self::Class(class) => write!(formatter, "{}.class", simple_name(class)),
            Self::Enum { class, name } => write!(formatter, "{}.{name}", simple_name(class)),
            Self::Singleton { field, .. } => formatter.write_str(simple_name(field)),
        }
    }
}

impl fmt::Display for Value {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Constant(constant) => constant.fmt(formatter),
            Self::Exact(class) | Self::Instance(class) => formatter.write_str(simple_name(class)),
        }
    }
}

impl fmt::Display for Test {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Equals(constant) => write!(formatter, "equals {constant}"),
            Self::InstanceOf(class) => write!(formatter, "instanceof {}", simple_name(class)),
            Self::LiteralNull => write!(formatter, "equals null"),
        }
    }
}
