use std::sync::{Arc, OnceLock};

use crate::{JavaType, Layout, Name, Signature};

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
    pub(crate) layout: OnceLock<Layout>,
}

/// A variable whose declared type has type arguments.
#[derive(Debug)]
pub struct GenericLocal {
    pub local: usize,
    /// Starts at the instruction after the one that first gives it a value.
    pub scope: std::ops::Range<usize>,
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
    MethodType(Arc<Signature>),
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

impl Comparison {
    pub fn holds(self, left: i32, right: i32) -> bool {
        match self {
            Self::Equal => left == right,
            Self::NotEqual => left != right,
            Self::Less => left < right,
            Self::GreaterOrEqual => left >= right,
            Self::Greater => left > right,
            Self::LessOrEqual => left <= right,
        }
    }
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
        field: Box<Member>,
        of_type: JavaType,
        is_static: bool,
    },
    PutField {
        field: Box<Member>,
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

impl Code {
    pub fn layout(&self) -> &Layout {
        self.layout.get_or_init(|| Layout::of(self))
    }

    /// By instruction: whether it can follow `start` with nothing thrown, going on only past those that `passes` accepts.
    pub fn reachable(&self, start: usize, passes: impl Fn(usize) -> bool) -> Vec<bool> {
        let (mut is_reached, mut pending) = (vec![false; self.instructions.len()], vec![start]);
        while let Some(index) = pending.pop() {
            if !std::mem::replace(&mut is_reached[index], true) && passes(index) {
                let instruction = &self.instructions[index];
                pending.extend(instruction.falls_through().then_some(index + 1));
                pending.extend(instruction.jump_targets());
            }
        }
        is_reached
    }

    /// The handlers around an instruction, in the order in which they are tried.
    pub fn handlers_at(&self, index: usize) -> impl Iterator<Item = &Handler> {
        self.handlers.iter().filter(move |handler| handler.range.contains(&index))
    }

    /// The variable in which `handler` keeps its exception.
    pub fn caught_local(&self, handler: &Handler) -> Option<usize> {
        if let Instruction::Store { local, .. } = self.instructions[handler.target] { Some(local) } else { None }
    }

    /// Whether the instruction at `index` throws what `handler` has caught.
    pub fn rethrows(&self, handler: &Handler, index: usize) -> bool {
        let [.., Instruction::Load { local, .. }, Instruction::Throw] = self.instructions[..=index] else {
            return false;
        };
        self.caught_local(handler) == Some(local)
    }

    pub fn has_goto(&self, target: usize) -> bool {
        self.instructions.iter().any(|instruction| matches!(instruction, Instruction::Goto(own) if *own == target))
    }

    /// The instruction that pushed the first operand of the one at `user`, such as the receiver of a call.
    pub fn first_operand_of(&self, user: usize) -> Option<&Instruction> {
        self.operand_of(user, self.instructions[user].stack_effect().0)
    }

    /// The instruction that pushed the slot which is `depth` from the top at `user`, counting from 1.
    /// `None` if a jump lies between the two.
    pub fn operand_of(&self, user: usize, depth: usize) -> Option<&Instruction> {
        let mut wanted = depth;
        for index in (0..user).rev() {
            let instruction = &self.instructions[index];
            let (pops, pushes) = instruction.stack_effect();
            if !instruction.falls_through() || matches!(instruction, Instruction::If { .. }) {
                return None;
            }
            if pushes >= wanted {
                // The second arm of `a ? b : c` is only one of the instructions that may have pushed it.
                let is_joined =
                    |own: &Instruction| matches!(own, Instruction::Goto(to) if (index + 1..=user).contains(to));
                return (!self.instructions[..index].iter().any(is_joined)).then_some(instruction);
            }
            wanted = wanted - pushes + pops;
        }
        None
    }

    /// The instruction whose first operand is the one slot that `maker` pushes. `None` as above.
    pub fn user_of(&self, maker: usize) -> Option<&Instruction> {
        let mut height = 1;
        for instruction in &self.instructions[maker + 1..] {
            let (pops, pushes) = instruction.stack_effect();
            if pops >= height {
                return (pops == height).then_some(instruction);
            }
            if !instruction.falls_through() || matches!(instruction, Instruction::If { .. }) {
                return None;
            }
            height = height - pops + pushes;
        }
        None
    }
}

impl Instruction {
    pub fn jump_targets(&self) -> impl Iterator<Item = usize> {
        let (cases, last) = match self {
            Self::If { target, .. } | Self::Goto(target) => (&[][..], Some(*target)),
            Self::Switch { cases, default } => (&cases[..], Some(*default)),
            _ => (&[][..], None),
        };
        cases.iter().map(|case| case.1).chain(last)
    }

    /// How many slots it takes from the stack, and how many it puts there.
    pub fn stack_effect(&self) -> (usize, usize) {
        let slots = |types: &[JavaType]| types.iter().map(JavaType::slots).sum::<usize>();
        let of_call = |signature: &Signature| (slots(&signature.parameters), slots(signature.result.as_slice()));
        match self {
            Self::Push(Literal::Other(of_type)) => (0, of_type.slots()),
            Self::Push(_) | Self::New(_) => (0, 1),
            Self::Load { slots, .. } => (0, *slots),
            Self::Store { slots, .. } | Self::Return { slots } => (*slots, 0),
            Self::Increment { .. } | Self::Goto(_) | Self::Subroutine => (0, 0),
            Self::IntOperation(_) | Self::LoadElement => (2, 1),
            Self::Compute { pops, result, .. } => (*pops, slots(result.as_slice())),
            Self::Shuffle { pops, pushes } => (*pops, pushes.len()),
            Self::If { against, .. } => (1 + usize::from(against.is_none()), 0),
            Self::Switch { .. } | Self::Throw => (1, 0),
            Self::GetField { of_type, is_static, .. } => (usize::from(!is_static), of_type.slots()),
            Self::PutField { of_type, is_static, .. } => (usize::from(!is_static) + of_type.slots(), 0),
            Self::Invoke(call) => {
                let (pops, pushes) = of_call(&call.signature);
                (usize::from(call.has_receiver) + pops, pushes)
            }
            Self::InvokeDynamic(call) => of_call(&call.signature),
            Self::NewArray { dimensions, .. } => (*dimensions, 1),
            Self::ArrayLength | Self::CheckCast(_) | Self::InstanceOf(_) => (1, 1),
            Self::StoreElement => (3, 0),
        }
    }

    pub fn falls_through(&self) -> bool {
        !matches!(self, Self::Goto(_) | Self::Switch { .. } | Self::Return { .. } | Self::Throw | Self::Subroutine)
    }
}
