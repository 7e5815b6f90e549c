use std::fmt;

use crate::{Name, erased, short_name, simple_name};

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Constant {
    Null,
    Bool(bool),
    Int(i32),
    Char(u16),
    /// The one object that all literals with this text are.
    String(Name),
    /// A string that was made at run time, which `equals` the literal but may be another object.
    Text(Name),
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

/// What an action stores, as far as its code shows. A class may have type arguments: `java.util.List<java.lang.String>`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Value {
    Constant(Constant),
    /// An object of exactly this class. For an interface: one that the JDK or Neverlang has made, as `List.of` does.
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
    /// Holds for a string that is the same object as the literals with its text.
    Interned,
    /// For an `int` or a `char`.
    Less(i32),
}

impl Constant {
    pub fn class(&self) -> Option<&str> {
        Some(match self {
            Self::Null => return None,
            Self::Bool(_) => "java.lang.Boolean",
            Self::Int(_) => "java.lang.Integer",
            Self::Char(_) => "java.lang.Character",
            Self::String(_) | Self::Text(_) => "java.lang.String",
            Self::Class(_) => "java.lang.Class",
            Self::Enum { class, .. } | Self::Singleton { class, .. } => class,
        })
    }

    /// The number that the JVM computes with.
    pub fn as_int(&self) -> Option<i32> {
        match *self {
            Self::Bool(holds) => Some(holds.into()),
            Self::Int(number) => Some(number),
            Self::Char(unit) => Some(unit.into()),
            _ => None,
        }
    }

    pub fn as_text(&self) -> Option<&Name> {
        if let Self::String(text) | Self::Text(text) = self { Some(text) } else { None }
    }

    /// The same value as source code would write it.
    pub fn as_literal(&self) -> Self {
        self.as_text().map_or_else(|| self.clone(), |text| Self::String(text.clone()))
    }

    /// As Java's `equals`.
    pub fn equals(&self, other: &Self) -> bool {
        self == other || self.as_text().is_some() && self.as_text() == other.as_text()
    }

    /// The outcome of a test that needs no knowledge of classes, if the constant settles it.
    pub fn passes(&self, test: &Test) -> Option<bool> {
        match test {
            Test::Equals(other) => Some(self.equals(other)),
            Test::LiteralNull => Some(*self == Self::Null),
            Test::Less(bound) => Some(self.as_int().is_some_and(|number| number < *bound)),
            Test::Interned if matches!(self, Self::Text(_)) => None,
            Test::Interned => Some(true),
            Test::InstanceOf(_) => (*self == Self::Null).then_some(false),
        }
    }
}

impl Value {
    /// Without type arguments.
    pub fn class(&self) -> Option<&str> {
        self.generic_class().map(erased)
    }

    pub fn generic_class(&self) -> Option<&str> {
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
            Self::Char(unit) => {
                write!(formatter, "{:?}", char::from_u32((*unit).into()).unwrap_or(char::REPLACEMENT_CHARACTER))
            }
            Self::String(text) | Self::Text(text) => write!(formatter, "{text:?}"),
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
            Self::Exact(class) | Self::Instance(class) => formatter.write_str(&short_name(class)),
        }
    }
}

impl fmt::Display for Test {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Equals(constant) => write!(formatter, "equals {constant}"),
            Self::InstanceOf(class) => write!(formatter, "instanceof {}", simple_name(class)),
            Self::LiteralNull => write!(formatter, "equals null"),
            Self::Interned => write!(formatter, "is the same object as the literal"),
            Self::Less(bound) => write!(formatter, "< {bound}"),
        }
    }
}
