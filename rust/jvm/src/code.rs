use std::sync::Arc;

use crate::{JavaType, Name, Signature};

/// A decoded method body. Jump targets and handler ranges are indices into `instructions`.
#[derive(Debug)]
pub struct Code {
    pub instructions: Vec<Instruction>,
    pub handlers: Vec<Handler>,
    pub locals: usize,
    /// The source line of each instruction; 0 without debug information.
    pub lines: Vec<u16>,
    /// Empty without debug information.
    pub generic_locals: Vec<GenericLocal>,
}

/// A variable whose declared type has type arguments.
#[derive(Debug)]
pub struct GenericLocal {
    pub local: usize,
    /// The instruction after the one that first gives it a value.
    pub start: usize,
    pub signature: Name,
}

#[derive(Debug)]
pub struct Handler {
    pub range: std::ops::Range<usize>,
    pub target: usize,
    /// `None` catches everything, as `finally` does.
    pub catches: Option<Name>,
}

/// A field or method reference.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Member {
    pub owner: Name,
    pub name: Name,
    pub descriptor: Name,
}

#[derive(Debug, PartialEq, Eq)]
pub struct Call {
    pub method: Member,
    pub signature: Signature,
    pub has_receiver: bool,
    /// Whether the receiver's class picks the method.
    pub is_virtual: bool,
}

#[derive(Debug)]
pub struct DynamicCall {
    pub name: Name,
    pub signature: Signature,
    pub bootstrap: Member,
    pub arguments: Vec<Literal>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Literal {
    Null,
    Int(i32),
    String(Name),
    Class(Name),
    MethodHandle(Arc<Call>),
    /// Holds a descriptor.
    MethodType(Name),
    /// A constant whose value we have no use for.
    Other(JavaType),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Comparison {
    Equal,
    NotEqual,
    Less,
    GreaterOrEqual,
    Greater,
    LessOrEqual,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    And,
    Or,
    Xor,
}

impl Operator {
    pub fn apply(self, left: i32, right: i32) -> i32 {
        match self {
            Self::Add => left.wrapping_add(right),
            Self::Subtract => left.wrapping_sub(right),
            Self::Multiply => left.wrapping_mul(right),
            Self::And => left & right,
            Self::Or => left | right,
            Self::Xor => left ^ right,
        }
    }
}

/// The JVM's opcodes, grouped by their effect. Counts are in slots: a `long` or `double` takes two.
#[derive(Debug)]
pub enum Instruction {
    Push(Literal),
    Load {
        local: usize,
        slots: usize,
    },
    Store {
        local: usize,
        slots: usize,
    },
    Increment {
        local: usize,
        by: i32,
    },
    IntOperation(Operator),
    /// Other arithmetic, conversions, comparisons, elements of other primitive arrays, and monitors.
    Compute {
        pops: usize,
        result: Option<JavaType>,
        may_throw: bool,
    },
    /// `pop`, `dup` and `swap`: pops slots, then pushes those listed, counted from the deepest.
    Shuffle {
        pops: usize,
        pushes: &'static [usize],
    },
    /// Compares the top of the stack with `against`, or with the slot below it.
    If {
        comparison: Comparison,
        against: Option<Literal>,
        on_references: bool,
        target: usize,
    },
    Goto(usize),
    Switch {
        cases: Vec<(i32, usize)>,
        default: usize,
    },
    Return {
        slots: usize,
    },
    Throw,
    GetField {
        field: Member,
        of_type: JavaType,
        is_static: bool,
    },
    PutField {
        field: Member,
        of_type: JavaType,
        is_static: bool,
    },
    Invoke(Arc<Call>),
    InvokeDynamic(Box<DynamicCall>),
    New(Name),
    NewArray {
        class: Name,
        dimensions: usize,
    },
    ArrayLength,
    /// Of an array of references, or of a type that the JVM computes with as `int`.
    LoadElement,
    StoreElement,
    CheckCast(Name),
    InstanceOf(Name),
    /// `jsr` and `ret`, which class files have not been allowed to use since Java 7.
    Subroutine,
}

impl Instruction {
    pub fn jump_targets(&self) -> Vec<usize> {
        match self {
            Self::If { target, .. } | Self::Goto(target) => vec![*target],
            Self::Switch { cases, default } => cases.iter().map(|case| case.1).chain([*default]).collect(),
            _ => Vec::new(),
        }
    }

    pub fn falls_through(&self) -> bool {
        !matches!(self, Self::Goto(_) | Self::Switch { .. } | Self::Return { .. } | Self::Throw | Self::Subroutine)
    }
}
