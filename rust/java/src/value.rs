//! What a path knows about a local variable or a stack slot.

use std::sync::Arc;

use nlgcheck_jvm::{Call, JavaType, Name, Signature};
use nlgcheck_model::tokens::Formula;
use nlgcheck_model::{Constant, Doubt, Exception, Register, SiteId, Source, Sources, Test};

use crate::knowledge::add_new;
use crate::names::internal_name;
use crate::types::STRING;
use crate::{Foreign, Home, Type};

/// A primitive and its box are one value.
#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    /// A dead variable, the result of a `void` method, or the second slot of a `long` or `double`.
    Unset,
    Constant(Constant),
    Read(Arc<Read>),
    /// `getClass()` of an attribute's value.
    ClassOf(Arc<Read>),
    Token(Arc<Token>),
    Compound(Id, Arc<Compound>),
    Unknown(Id, Arc<Unknown>),
    /// An exception that no `throw` of the project has made.
    Raised(Exception),
    Foreign(Arc<dyn Foreign>),
}

/// Copies of a value share this, so what a test finds out about one holds for all.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Id {
    Fresh(u32),
    Register(u8),
    /// Of one of the host's collections.
    Foreign(u32),
    /// Of a value that has left the run that made it.
    None,
}

/// A value read from an attribute.
#[derive(Clone, Debug, PartialEq)]
pub struct Read {
    pub register: Register,
    pub site: SiteId,
    /// The type that it was last cast to.
    pub of_type: Type,
    pub sources: Sources,
}

#[derive(Debug, PartialEq)]
pub struct Token {
    pub formula: Arc<Formula>,
    pub of_type: Type,
    /// Every text that the token can have, if there are few.
    pub texts: Option<Arc<[Name]>>,
}

/// An object of which we know the exact class and some parts.
#[derive(Clone, Debug, PartialEq)]
pub struct Compound {
    pub shape: Shape,
    pub of_type: Type,
    pub parts: Vec<Value>,
    pub home: Home,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Shape {
    /// The parts are the values of these fields. Unless it is mutable, they are fields that only constructors assign.
    Object { fields: Vec<Name>, is_mutable: bool },
    /// A map that has these keys and no others. The parts are their values.
    Entries(Vec<Constant>),
    /// The parts are what it has captured.
    Closure(Lambda),
    /// An array or a list, and all its items.
    Items { is_mutable: bool },
    /// A set, and all its members. Their order is not known.
    Members { is_mutable: bool },
    /// With one part or none.
    Optional,
    /// The first part is the collection, and then comes a function for each stage.
    Stream(Vec<Stage>),
    /// An iterator. The first part is the collection, and a second is the item that `hasNext` has found.
    Cursor { given: usize },
}

#[derive(Clone, Debug, PartialEq)]
pub struct Lambda {
    /// The interface method that runs it, and its signature with the erased type arguments filled in.
    pub method: Name,
    pub signature: Arc<Signature>,
    pub target: Arc<Call>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Stage {
    pub kind: StageKind,
    /// The functional interface of its function.
    pub interface: Name,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum StageKind {
    Map,
    FlatMap,
    Filter,
    Peek,
    TakeWhile,
    /// The rest have no function. This one leaves out items that we cannot name.
    Skip,
    /// May stop the stream, as `limit` does, or a terminal operation that has no model.
    Stop(Doubt),
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Unknown {
    pub of_type: Type,
    pub is_exact: bool,
    pub nullness: Nullness,
    pub sources: Sources,
    pub home: Home,
    pub role: Role,
    /// How the tests on it have come out on this path.
    pub answers: Vec<(Test, bool)>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Nullness {
    Never,
    /// Null only where the code itself asks.
    #[default]
    Unlikely,
    /// A lookup's result, or a field that may not be set.
    Possible,
}

/// Who must hear of a cast of an unknown value.
#[derive(Clone, Debug, Default, PartialEq)]
pub enum Role {
    #[default]
    Plain,
    /// The host has declared its class, and this access is blamed if that is wrong.
    Declared(SiteId),
    /// It was taken out of an attribute's value, and has that one's type argument with this number.
    Content(Arc<Read>, usize),
}

impl Token {
    /// Every value that it can have, if the token has few texts.
    pub fn results(&self) -> Vec<Constant> {
        let mut results = Vec::new();
        let texts = self.texts.iter().flat_map(|texts| texts.iter());
        texts.filter_map(|text| (self.formula.evaluate)(text)).for_each(|own| add_new(&mut results, own));
        results
    }
}

impl Unknown {
    pub fn new(of_type: Type) -> Self {
        Self { of_type, ..Self::default() }
    }

    /// Not null, and of exactly this class.
    pub fn exact(of_type: Type) -> Self {
        Self { is_exact: true, nullness: Nullness::Never, ..Self::new(of_type) }
    }

    pub fn of(java_type: &JavaType) -> Self {
        match java_type {
            JavaType::Primitive(_) => Self::exact(Type::of(java_type)),
            JavaType::Reference(_) => Self::new(Type::of(java_type)),
        }
    }

    /// A cast to this type is safe now, whatever the collection that it came from was declared to hold.
    pub(crate) fn narrow_to(&mut self, of_type: Type) {
        self.of_type = of_type;
        if let Role::Content(..) = self.role {
            self.role = Role::Plain;
        }
    }

    pub fn depending_on(self, sources: Sources) -> Self {
        Self { sources, ..self }
    }

    pub fn at(self, home: Home) -> Self {
        Self { home, ..self }
    }
}

impl Value {
    pub const NULL: Self = Self::Constant(Constant::Null);

    pub fn int(number: i32) -> Self {
        Self::Constant(Constant::Int(number))
    }

    pub fn bool(holds: bool) -> Self {
        Self::Constant(Constant::Bool(holds))
    }

    /// The text of one of the production's own tokens.
    pub fn token_text(token: u16, texts: Option<Arc<[Name]>>) -> Self {
        let formula = Arc::new(Formula::text_of(token));
        Self::Token(Arc::new(Token { formula, of_type: Type::raw(STRING), texts }))
    }

    pub fn as_constant(&self) -> Option<&Constant> {
        if let Self::Constant(constant) = self { Some(constant) } else { None }
    }

    pub fn as_string(&self) -> Option<&Name> {
        self.as_constant()?.as_text()
    }

    pub fn as_int(&self) -> Option<i32> {
        self.as_constant()?.as_int()
    }

    pub fn as_foreign<T: Foreign>(&self) -> Option<&T> {
        let Self::Foreign(foreign) = self else { return None };
        (&**foreign as &dyn std::any::Any).downcast_ref()
    }

    pub(crate) fn shape(&self) -> Option<&Shape> {
        if let Self::Compound(_, compound) = self { Some(&compound.shape) } else { None }
    }

    /// The items of an array or a list, if all are known.
    pub fn items(&self) -> Option<&[Value]> {
        matches!(self.shape()?, Shape::Items { .. }).then(|| self.parts())
    }

    /// Whether the code shows that it can be null. An attribute's value is left to the solver.
    pub(crate) fn may_be_null(&self) -> bool {
        *self == Self::NULL || matches!(self, Self::Unknown(_, unknown) if unknown.nullness == Nullness::Possible)
    }

    pub(crate) fn lambda(&self) -> Option<&Lambda> {
        if let Shape::Closure(lambda) = self.shape()? { Some(lambda) } else { None }
    }

    pub(crate) fn is_closure(&self) -> bool {
        self.lambda().is_some()
    }

    /// Whether a call could change what we know of it.
    pub(crate) fn is_mutable(&self) -> bool {
        match self.shape() {
            Some(Shape::Object { is_mutable, .. } | Shape::Items { is_mutable } | Shape::Members { is_mutable }) => {
                *is_mutable
            }
            other => matches!(other, Some(Shape::Cursor { .. })),
        }
    }

    pub(crate) fn id(&self) -> Option<Id> {
        match self {
            Self::Compound(id, _) | Self::Unknown(id, _) => Some(*id).filter(|id| *id != Id::None),
            Self::Read(read) => Some(Id::Register(read.register.index)),
            Self::Foreign(foreign) => foreign.identity().map(Id::Foreign),
            _ => None,
        }
    }

    pub fn parts(&self) -> &[Value] {
        if let Self::Compound(_, compound) = self { &compound.parts } else { &[] }
    }

    /// Whether `accepts` holds for this value or for one inside it.
    pub(crate) fn holds(&self, accepts: &impl Fn(&Self) -> bool) -> bool {
        accepts(self) || self.parts().iter().any(|part| part.holds(accepts))
    }

    /// Whether code that gets this value can touch the tree.
    pub fn reaches_tree(&self) -> bool {
        self.holds(&|value| matches!(value, Self::Foreign(foreign) if foreign.reaches_tree()))
    }

    /// The registers that it keeps in use, as a bit set.
    pub fn registers(&self) -> u64 {
        match self {
            Self::Read(read) | Self::ClassOf(read) => 1 << read.register.index,
            Self::Unknown(_, unknown) => match &unknown.role {
                Role::Content(holder, _) => 1 << holder.register.index,
                _ => 0,
            },
            Self::Foreign(foreign) => foreign.registers(),
            _ => self.parts().iter().fold(0, |registers, part| registers | part.registers()),
        }
    }

    /// How deeply values are nested in it.
    pub(crate) fn depth(&self) -> usize {
        self.parts().iter().map(|part| 1 + part.depth()).max().unwrap_or(0)
    }

    /// A copy in which `change` has replaced some of the values that are no compounds.
    pub fn map_leaves(&self, change: &mut impl FnMut(&Self) -> Self) -> Self {
        let Self::Compound(id, compound) = self else { return change(self) };
        let parts = compound.parts.iter().map(|part| part.map_leaves(change)).collect();
        Self::Compound(*id, Arc::new(Compound { parts, ..Compound::clone(compound) }))
    }

    pub(crate) fn replace(&mut self, id: Id, new: &Self) {
        if self.id() == Some(id) {
            *self = new.clone();
        } else if self.holds(&|value| value.id() == Some(id))
            && let Self::Compound(_, compound) = self
        {
            Arc::make_mut(compound).parts.iter_mut().for_each(|part| part.replace(id, new));
        }
    }

    /// `None` for null.
    pub fn static_type(&self) -> Option<Type> {
        Some(match self {
            Self::Unset => return None,
            Self::Constant(constant) => Type::raw(internal_name(constant.class()?)),
            Self::Read(read) => read.of_type.clone(),
            Self::ClassOf(_) => Type::raw("java/lang/Class"),
            Self::Token(token) => token.of_type.clone(),
            Self::Compound(_, compound) => compound.of_type.clone(),
            Self::Unknown(_, unknown) => unknown.of_type.clone(),
            Self::Raised(_) => Type::raw("java/lang/Throwable"),
            Self::Foreign(foreign) => foreign.static_type(),
        })
    }

    pub fn type_or_object(&self) -> Type {
        self.static_type().unwrap_or_default()
    }

    pub(crate) fn has_class(&self, class: &str) -> bool {
        self.static_type().is_some_and(|own| own.is(class))
    }

    pub(crate) fn is_flag(&self) -> bool {
        self.has_class("java/lang/Boolean")
    }

    /// The same value, with a type that says more.
    pub(crate) fn with_type(mut self, of_type: Type) -> Self {
        match &mut self {
            Self::Read(read) => Arc::make_mut(read).of_type = of_type,
            Self::Compound(_, compound) => Arc::make_mut(compound).of_type = of_type,
            Self::Unknown(_, unknown) => Arc::make_mut(unknown).of_type = of_type,
            Self::Foreign(foreign) => return foreign.with_type(of_type).unwrap_or(self),
            _ => {}
        }
        self
    }

    /// The same value, after a `change` to what we know of it if it is an unknown.
    pub(crate) fn with_unknown(mut self, change: impl FnOnce(&mut Unknown)) -> Self {
        if let Self::Unknown(_, unknown) = &mut self {
            change(Arc::make_mut(unknown));
        }
        self
    }

    pub(crate) fn doubted(self, doubt: Doubt) -> Self {
        self.with_unknown(|own| own.sources = own.sources.with(Source::Doubt(doubt)))
    }

    pub(crate) fn not_null(&self) -> Self {
        self.clone().with_unknown(|own| own.nullness = Nullness::Never)
    }

    pub fn sources(&self) -> Sources {
        match self {
            Self::Unset | Self::Constant(_) | Self::Raised(_) => Sources::default(),
            Self::Read(read) | Self::ClassOf(read) => read.sources.clone(),
            Self::Token(_) => Source::Tokens.into(),
            Self::Unknown(_, unknown) => unknown.sources.clone(),
            Self::Foreign(foreign) => foreign.sources(),
            Self::Compound(_, compound) => match (&compound.shape, &compound.home) {
                // To hold a node is not to look at it.
                (Shape::Object { .. }, Home::Made(place)) => {
                    let data = compound.parts.iter().filter(|part| !part.reaches_tree());
                    data.fold(Source::Made(*place).into(), |sources: Sources, part| sources.union(&part.sources()))
                }
                _ => sources_of(&compound.parts),
            },
        }
    }

    /// Where the things are that were put into this object. `None` if nothing can be.
    pub(crate) fn home(&self) -> Option<Home> {
        match self {
            Self::Read(read) if !read.of_type.is_immutable() => Some(Home::Attribute(read.register.attribute.clone())),
            Self::Unknown(_, unknown) if !unknown.of_type.is_immutable() => Some(unknown.home.clone()),
            Self::Compound(_, compound) => Some(compound.home.clone()),
            Self::Constant(Constant::Singleton { field, .. }) => Some(Home::Field(field.clone())),
            Self::Raised(_) => Some(Home::Thrown),
            _ => None,
        }
    }
}

pub fn sources_of(values: &[Value]) -> Sources {
    values.iter().fold(Sources::default(), |sources, value| sources.union(&value.sources()))
}
