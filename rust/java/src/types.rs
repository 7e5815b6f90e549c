use nlgcheck_jvm::generics::Generic;
use nlgcheck_jvm::{JavaType, Name, OBJECT};
use nlgcheck_model::{UNKNOWN_ARGUMENT, erased, type_arguments};

use crate::names::{internal_name, source_name, wrapped_by, wrapper_of};

pub const STRING: &str = "java/lang/String";
/// Type arguments that are nested deeper than this count as unknown.
const MAX_DEPTH: usize = 4;

/// A class with the type arguments that we know. A primitive has its wrapper's type.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Type {
    pub class: Name,
    pub arguments: Vec<Option<Type>>,
}

/// What type variables stand for.
pub type Bindings = Vec<(Name, Option<Type>)>;

impl Default for Type {
    fn default() -> Self {
        Self::object()
    }
}

impl Type {
    pub fn raw(class: impl Into<Name>) -> Self {
        Self { class: class.into(), arguments: Vec::new() }
    }

    pub fn object() -> Self {
        Self::raw(OBJECT)
    }

    pub fn of(java_type: &JavaType) -> Self {
        match java_type {
            JavaType::Primitive(letter) => Self::raw(wrapper_of(*letter)),
            JavaType::Reference(class) => Self::raw(class.clone()),
        }
    }

    pub fn with(class: impl Into<Name>, argument: Option<Type>) -> Self {
        Self { class: class.into(), arguments: vec![argument.filter(|argument| argument.depth() < MAX_DEPTH)] }
    }

    pub fn argument(&self, index: usize) -> Option<&Type> {
        self.arguments.get(index)?.as_ref()
    }

    pub fn is(&self, class: &str) -> bool {
        *self.class == *class
    }

    pub fn is_wrapper(&self) -> bool {
        wrapped_by(&self.class).is_some()
    }

    /// Whether nothing can be put into such an object.
    pub fn is_immutable(&self) -> bool {
        self.is(STRING) || self.is("java/lang/Class") || self.is_wrapper() || self.class.starts_with("java/math/")
    }

    fn depth(&self) -> usize {
        1 + self.arguments.iter().flatten().map(Self::depth).max().unwrap_or(0)
    }

    /// `None` if `generic` is a variable without a binding.
    pub(crate) fn instantiate(generic: &Generic, bindings: &Bindings) -> Option<Self> {
        match generic {
            Generic::Class(class, arguments) => {
                let argument = |own| Self::instantiate(own, bindings).filter(|own| own.depth() < MAX_DEPTH);
                Some(Self { class: class.clone(), arguments: arguments.iter().map(argument).collect() })
            }
            Generic::Variable(name) => bindings.iter().rfind(|binding| binding.0 == *name)?.1.clone(),
            Generic::Array(element) => Some(Self::instantiate(element, bindings)?.array()),
            Generic::Other => None,
        }
    }

    fn array(&self) -> Self {
        Self::raw(if self.class.starts_with('[') { format!("[{}", self.class) } else { format!("[L{};", self.class) })
    }

    /// As the model writes it.
    pub fn source_name(&self) -> Name {
        if self.arguments.iter().all(Option::is_none) {
            return source_name(&self.class);
        }
        let written = |argument: &Option<Self>| match argument {
            Some(known) if !known.class.starts_with('[') => known.source_name(),
            _ => UNKNOWN_ARGUMENT.into(),
        };
        format!("{}<{}>", source_name(&self.class), self.arguments.iter().map(written).collect::<Vec<_>>().join(","))
            .into()
    }

    pub fn from_source_name(name: &str) -> Self {
        if let Some(element) = name.strip_suffix("[]") {
            let primitive =
                b"ZBCSIJFD".iter().find(|&&letter| wrapped_by(wrapper_of(letter)).is_some_and(|own| own.1 == element));
            return primitive.map_or_else(
                || Self::from_source_name(element).array(),
                |&letter| Self::raw(format!("[{}", char::from(letter))),
            );
        }
        let argument = |written| (written != UNKNOWN_ARGUMENT).then(|| Self::from_source_name(written));
        Self { class: internal_name(erased(name)), arguments: type_arguments(name).into_iter().map(argument).collect() }
    }
}
