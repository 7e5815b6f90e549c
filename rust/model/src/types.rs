use rustc_hash::FxHashMap;

use crate::class_names::{UNKNOWN_ARGUMENT, erased, type_arguments};
use crate::{CastKind, Constant, Name, Test, Value};

/// In place of a class, for a value that a library's host gives: it passes the casts that the library makes.
pub const FROM_HOST: &str = "(from the host)";
const OBJECT: &str = "java.lang.Object";
const ARRAY_INTERFACES: [&str; 2] = ["java.lang.Cloneable", "java.io.Serializable"];
const PRIMITIVES: [&str; 8] = ["boolean", "byte", "char", "short", "int", "long", "float", "double"];

/// The classes that a language's actions mention, named as in Java source: `java.lang.String`, `int[]`.
/// A class that is not on the class path has no entry. One with type arguments has an entry for each way it is written.
#[derive(Clone, Debug, Default)]
pub struct Types(pub FxHashMap<Name, TypeInfo>);

#[derive(Clone, Debug, Default)]
pub struct TypeInfo {
    pub supertypes: Vec<Name>,
    /// Whether a supertype is missing from the class path, so that there may be more.
    pub has_unknown_supertypes: bool,
    /// Whether it is one of Neverlang's classes, which extend nothing outside Neverlang and the JDK.
    pub is_framework: bool,
    pub is_interface: bool,
    pub is_final: bool,
    /// Empty unless this is an enum.
    pub enum_constants: Vec<Name>,
    /// Empty unless this is sealed: the classes of which each of its instances is one.
    pub cases: Vec<Name>,
    /// Whether the language's own code declares it, so that no library has a class below it.
    pub is_own: bool,
    /// All the supertypes of the own classes below it.
    pub shares_instances_with: Vec<Name>,
    /// Its supertypes among those that a library's class has no reason to combine, such as `List` and `Map`.
    pub families: Vec<Name>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Verdict {
    Always,
    Maybe,
    Never,
}

impl From<bool> for Verdict {
    fn from(holds: bool) -> Self {
        if holds { Self::Always } else { Self::Never }
    }
}

impl Types {
    /// Whether `value` passes a cast to `class`.
    pub fn cast(&self, value: &Value, class: &str) -> Verdict {
        value
            .class()
            .filter(|own| *own != FROM_HOST)
            .map_or(Verdict::Always, |own| self.belongs(own, !matches!(value, Value::Instance(_)), class))
    }

    /// Whether `value` passes a cast of any kind.
    pub fn demand(&self, value: &Value, class: &str, kind: &CastKind) -> Verdict {
        match kind {
            CastKind::Checked | CastKind::Element => match self.cast(value, erased(class)) {
                Verdict::Maybe if value.class().is_some_and(|own| self.are_strangers(own, erased(class))) => {
                    Verdict::Never
                }
                verdict => verdict,
            },
            CastKind::NotNull(_) => (*value != Value::Constant(Constant::Null)).into(),
            CastKind::Arguments | CastKind::Content => self.compare_arguments(value, class),
        }
    }

    /// Whether no class is of both types, although Java would allow one. This makes an error of a cast, and drops no path.
    fn are_strangers(&self, one: &str, other: &str) -> bool {
        let (Some(first), Some(second)) = (self.0.get(one), self.0.get(other)) else { return false };
        let has_more =
            |own: &TypeInfo, other: &TypeInfo| own.families.iter().any(|name| !other.families.contains(name));
        !self.extends(other, one)
            && [first, second].iter().all(|info| !info.has_unknown_supertypes)
            && first.shares_instances_with.iter().all(|name| **name != *other)
            && (first.is_own || second.is_own || has_more(first, second) && has_more(second, first))
    }

    /// `Never` if no object can be of both `value`'s and `wanted`'s type argument, and `Maybe` if we cannot compare them.
    fn compare_arguments(&self, value: &Value, wanted: &str) -> Verdict {
        let Some(own) = value.generic_class().filter(|own| *own != FROM_HOST) else { return Verdict::Always };
        let supertypes = self.0.get(own).into_iter().flat_map(|info| &info.supertypes).map(|name| &**name);
        let view = [own].into_iter().chain(supertypes).find(|name| erased(name) == erased(wanted));
        let mut own_arguments = type_arguments(view.unwrap_or_default()).into_iter();
        let compare = |wanted: &str| match own_arguments.next() {
            _ if wanted == UNKNOWN_ARGUMENT || wanted == OBJECT => Verdict::Always,
            None | Some(UNKNOWN_ARGUMENT) => Verdict::Maybe,
            Some(own) => match self.belongs(erased(own), false, erased(wanted)) {
                Verdict::Always => self.compare_arguments(&Value::Instance(own.into()), wanted),
                verdict => verdict,
            },
        };
        type_arguments(wanted).into_iter().map(compare).max().unwrap_or(Verdict::Always)
    }

    /// Whether `value` passes `test`, taking a computed value to be non-null except in a test for null.
    pub fn test(&self, value: &Value, test: &Test) -> Verdict {
        if let Value::Constant(constant) = value
            && let Some(holds) = constant.passes(test)
        {
            return holds.into();
        }
        match (value, test) {
            (_, Test::LiteralNull) => Verdict::Never,
            _ if value.class() == Some(FROM_HOST) => Verdict::Maybe,
            (_, Test::InstanceOf(class)) => self.cast(value, class),
            (Value::Exact(own), Test::Equals(constant)) if constant.class() != Some(erased(own)) => Verdict::Never,
            (Value::Instance(own), Test::Equals(constant))
                if constant.class().is_some_and(|class| self.belongs(class, true, erased(own)) == Verdict::Never) =>
            {
                Verdict::Never
            }
            _ => Verdict::Maybe,
        }
    }

    /// The classes of which each instance of a sealed class is one.
    pub fn cases(&self, class: &str) -> &[Name] {
        self.0.get(class).map_or(&[], |info| &info.cases)
    }

    /// Every non-null value of `class`, if they can be listed.
    pub fn all_values(&self, class: &str) -> Option<Vec<Constant>> {
        if class == "java.lang.Boolean" {
            return Some(vec![Constant::Bool(false), Constant::Bool(true)]);
        }
        let (class, info) = self.0.get_key_value(class).filter(|entry| !entry.1.enum_constants.is_empty())?;
        Some(
            info.enum_constants
                .iter()
                .map(|name| Constant::Enum { class: class.clone(), name: name.clone() })
                .collect(),
        )
    }

    pub fn is_fully_known(&self, class: &str) -> bool {
        let element = class.trim_end_matches("[]");
        element == OBJECT
            || PRIMITIVES.contains(&element)
            || self.0.get(element).is_some_and(|info| !info.has_unknown_supertypes)
    }

    fn extends(&self, class: &str, supertype: &str) -> bool {
        let is_it = |name: &Name| name.strip_prefix(supertype).is_some_and(|rest| erased(rest).is_empty());
        class == supertype
            || supertype == OBJECT
            || self.0.get(class).is_some_and(|info| info.supertypes.iter().any(is_it))
    }

    /// Whether an object of class `own`, or unless `exact` of a subclass, is an instance of `class`.
    fn belongs(&self, own: &str, exact: bool, class: &str) -> Verdict {
        match (own.strip_suffix("[]"), class.strip_suffix("[]")) {
            (Some(own), Some(class)) if PRIMITIVES.contains(&own) || PRIMITIVES.contains(&class) => {
                (own == class).into()
            }
            (Some(own), Some(class)) => self.belongs(own, exact, class),
            (Some(_), None) => (class == OBJECT || ARRAY_INTERFACES.contains(&class)).into(),
            (None, Some(_)) if !exact && (own == OBJECT || ARRAY_INTERFACES.contains(&own)) => Verdict::Maybe,
            (None, Some(_)) => Verdict::Never,
            (None, None) if self.extends(own, class) => Verdict::Always,
            (None, None) if self.may_overlap(own, exact, class) => Verdict::Maybe,
            (None, None) => Verdict::Never,
        }
    }

    fn may_overlap(&self, own: &str, exact: bool, class: &str) -> bool {
        let has = |name: &str, property: fn(&TypeInfo) -> bool| self.0.get(name).is_some_and(property);
        let is_closed = |info: &TypeInfo| info.is_final || !info.enum_constants.is_empty();
        if [own, class].iter().any(|name| *name != OBJECT && !self.0.contains_key(*name)) {
            // The class path or the JDK is then not the one that the classes were compiled against.
            true
        } else if has(own, |info| info.is_framework && info.is_final) {
            has(class, |info| info.is_framework) || class.starts_with("java.") && has(class, |info| info.is_interface)
        } else if has(class, is_closed) {
            !exact && (self.extends(class, own) || !self.is_fully_known(class))
        } else if exact && has(own, |info| info.is_interface) {
            class.starts_with("java.") || has(class, |info| info.is_framework)
        } else if exact || has(own, is_closed) {
            !self.is_fully_known(own)
        } else {
            self.extends(class, own)
                || [own, class].iter().any(|name| !self.is_fully_known(name) || has(name, |info| info.is_interface))
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Verdict::*;
    use super::*;

    fn types() -> Types {
        let info = |supertypes: &[&str]| TypeInfo {
            supertypes: supertypes.iter().map(|&name| name.into()).collect(),
            ..TypeInfo::default()
        };
        let table = [
            ("Number", info(&[])),
            ("Integer", TypeInfo { is_final: true, ..info(&["Number"]) }),
            ("Thread", info(&[])),
            ("List", TypeInfo { is_interface: true, ..info(&[]) }),
            ("java.util.RandomAccess", TypeInfo { is_interface: true, ..info(&[]) }),
            ("Orphan", TypeInfo { has_unknown_supertypes: true, ..info(&["Absent"]) }),
        ];
        Types(table.into_iter().map(|(name, info)| (name.into(), info)).collect())
    }

    #[test]
    fn casts_of_a_static_type_and_of_an_exact_class() {
        for (from, to, of_instance, of_exact) in [
            ("Integer", "Number", Always, Always),
            ("Number", "Integer", Maybe, Never),
            ("Number", "Thread", Never, Never),
            ("Number", "List", Maybe, Never),
            ("List", "Thread", Maybe, Never),
            ("List", "java.util.RandomAccess", Maybe, Maybe),
            ("Integer", "List", Never, Never),
            ("List", "Integer", Never, Never),
            ("Orphan", "Thread", Maybe, Maybe),
            ("Orphan", "Integer", Never, Never),
            ("Thread", "Absent", Maybe, Maybe),
            ("Integer", "Absent", Maybe, Maybe),
            ("Absent", "Integer", Maybe, Maybe),
            ("Integer[]", "Number[]", Always, Always),
            ("int[]", "java.lang.Object[]", Never, Never),
            ("int[][]", "java.lang.Object[]", Always, Always),
            (OBJECT, "int[]", Maybe, Never),
        ] {
            assert_eq!(types().cast(&Value::Instance(from.into()), to), of_instance, "{from} as {to}");
            assert_eq!(types().cast(&Value::Exact(from.into()), to), of_exact, "new {from} as {to}");
        }
    }

    #[test]
    fn type_arguments_conflict_only_if_no_object_can_be_of_both() {
        for (own, wanted, verdict) in [
            ("List<Integer>", "List<Number>", Always),
            ("List<Number>", "List<Integer>", Maybe),
            ("List<Thread>", "List<Integer>", Never),
            ("List<List<Thread>>", "List<List<Integer>>", Never),
            ("List", "List<Integer>", Maybe),
            ("List<Thread>", "List<?>", Always),
        ] {
            assert_eq!(types().demand(&Value::Instance(own.into()), wanted, &CastKind::Arguments), verdict, "{own}");
        }
    }

    #[test]
    fn null_passes_every_cast_and_no_type_test() {
        let null = Value::Constant(Constant::Null);
        assert_eq!(types().cast(&null, "Integer"), Always);
        assert_eq!(types().test(&null, &Test::InstanceOf(OBJECT.into())), Never);
    }
}
