//! Whether two values are the same, and which constant a value is.

use nlgcheck_model::{Constant, Test};

use super::conditions::answer_from;
use crate::Value;
use crate::knowledge::{Question, add_new};
use crate::library::enums;
use crate::machine::{Machine, Outcomes, Path};
use crate::names::{internal_name, source_name};

/// A value that can be more constants than this is not tried as each of them.
const MAX_CONSTANTS: usize = 32;
const MAX_ENUM_CONSTANTS: usize = 120;
/// The classes of an interpreter's usual values. All are final.
const VALUE_CLASSES: [&str; 7] = [
    "java/lang/Integer",
    "java/lang/Double",
    "java/lang/String",
    "java/lang/Boolean",
    "java/lang/Long",
    "java/lang/Float",
    "java/lang/Character",
];

/// A value, tried as each of some constants.
pub struct Split {
    pub cases: Vec<(Path, Constant)>,
    /// The path on which it is none of them.
    pub otherwise: Option<Path>,
}

impl Split {
    pub fn ways(self) -> impl Iterator<Item = (Path, Option<Constant>)> {
        let cases = self.cases.into_iter().map(|(path, constant)| (path, Some(constant)));
        cases.chain(self.otherwise.map(|path| (path, None)))
    }
}

impl Machine<'_> {
    /// `==` on references. It may take several splits, so each part of the result has outcomes of its own.
    pub(crate) fn split_on_identity(&mut self, path: &Path, left: &Value, right: &Value) -> Vec<Outcomes> {
        let (mut parts, mut has_copies) = (Vec::new(), false);
        for side in
            [left, right].into_iter().filter(|own| matches!(own.as_constant(), Some(Constant::Singleton { .. })))
        {
            has_copies |= self.classes.has_equals(&side.type_or_object().class);
        }
        for (equal, constant) in self.split_on_equality(path, left, right) {
            let is_string = constant.is_some_and(|own| own.as_text().is_some());
            let is_large = |value: &Value| value.as_int().is_some_and(|number| !(-128..128).contains(&number));
            let mut same = equal.holds;
            // Equal strings and large numbers are one object only if both are literals.
            if (is_string || has_copies)
                && ![left, right].contains(&&Value::NULL)
                && (left.id().is_none() || left.id() != right.id())
            {
                for side in [left, right] {
                    let Some(open) = same.take() else { break };
                    let interned = self.split(&open, side, Test::Interned);
                    parts.push(Outcomes { holds: None, fails: interned.fails });
                    same = interned.holds;
                }
            } else if let Some(open) = same.take_if(|_| is_large(left) || is_large(right)) {
                parts.push(self.either_way(&open, left.sources().union(&right.sources())));
            }
            parts.push(Outcomes { holds: same, fails: equal.fails });
        }
        parts
    }

    /// `equals`, for classes whose instances are equal only if they are the same constant. Each part of the result comes
    /// with the constant that both are if it holds.
    pub(crate) fn split_on_equality(
        &mut self,
        path: &Path,
        left: &Value,
        right: &Value,
    ) -> Vec<(Outcomes, Option<Constant>)> {
        for (subject, other) in [(left, right), (right, left)] {
            match (subject, other.as_constant()) {
                // An instance of such a class may be of a subclass.
                (Value::ClassOf(read), Some(Constant::Class(class))) if !self.is_final(class) => {
                    let Outcomes { holds, fails } =
                        self.split(path, &Value::Read(read.clone()), Test::InstanceOf(class.clone()));
                    let exact = holds.map(|instance| self.either_way(&instance, subject.sources()));
                    let parts = exact.into_iter().chain([Outcomes { holds: None, fails }]);
                    return parts.map(|own| (own, None)).collect();
                }
                (_, Some(constant)) => {
                    let outcomes = self.split(path, subject, Test::Equals(constant.as_literal()));
                    return vec![(outcomes, Some(constant.clone()))];
                }
                _ => {}
            }
        }
        if left.id().is_some() && left.id() == right.id() && !matches!(left, Value::Foreign(_)) {
            return vec![(Outcomes::surely(true, path), None)];
        }
        let mut constants = Vec::new();
        if [left, right].iter().any(|side| matches!(side, Value::Read(_) | Value::ClassOf(_))) {
            for side in [left, right] {
                self.constants_of(side).into_iter().for_each(|constant| add_new(&mut constants, constant));
            }
        }
        constants.retain(|constant| !matches!(constant, Constant::Int(_)));
        constants.truncate(if constants.len() > MAX_CONSTANTS { 0 } else { MAX_CONSTANTS });
        let (left_is, mut parts) = (self.split_by(path, left, &constants), Vec::new());
        for (case, constant) in left_is.cases {
            parts.push((self.split(&case, right, Test::Equals(constant.clone())), Some(constant)));
        }
        let Some(rest) = left_is.otherwise else { return parts };
        let right_is = self.split_by(&rest, right, &constants);
        parts.extend(right_is.cases.into_iter().map(|case| (Outcomes { holds: None, fails: Some(case.0) }, None)));
        parts.extend(
            right_is.otherwise.map(|rest| (self.either_way(&rest, left.sources().union(&right.sources())), None)),
        );
        parts
    }

    pub(crate) fn is_final(&self, class: &str) -> bool {
        self.classes.class(&internal_name(class)).is_some_and(|class| class.flags.is_final())
    }

    /// The constants that are worth trying `value` as.
    pub(crate) fn constants_of(&mut self, value: &Value) -> Vec<Constant> {
        if let Value::ClassOf(_) = value {
            return VALUE_CLASSES.map(|class| Constant::Class(source_name(class))).into();
        }
        let of_type = value.type_or_object();
        let declared = if of_type.is_immutable() { None } else { self.classes.class(&of_type.class) };
        if let Some(class) =
            declared.filter(|class| class.flags.is_enum() && class.enum_constants().count() <= MAX_ENUM_CONSTANTS)
        {
            return class.enum_constants().map(|name| enums::constant(&class, name)).collect();
        }
        let Value::Read(read) = value else { return Vec::new() };
        let attribute = &read.register.attribute;
        let mut constants = Vec::new();
        for constant in self.ask(Question::Constants(attribute.clone())).constants(attribute) {
            if self.classes.is_subtype(&internal_name(constant.class().unwrap_or_default()), &of_type.class) {
                constants.push(constant.clone());
            }
        }
        if constants.len() <= MAX_CONSTANTS { constants } else { Vec::new() }
    }

    pub(crate) fn split_by(&mut self, path: &Path, value: &Value, constants: &[Constant]) -> Split {
        let mut split = Split { cases: Vec::new(), otherwise: Some(path.clone()) };
        if let (Value::Unknown(_, unknown), [_, ..]) = (value, constants) {
            let mut path = path.clone();
            self.choose(&mut path, unknown.sources.clone());
            for constant in
                constants.iter().filter(|&own| answer_from(&unknown.answers, &Test::Equals(own.clone())) != Some(false))
            {
                let mut case = path.clone();
                case.refine(value.id(), &Value::Constant(constant.clone()));
                split.cases.push((case, constant.clone()));
            }
            split.otherwise = Some(path);
        } else {
            for constant in constants {
                let Some(open) = split.otherwise.take() else { break };
                let outcomes = self.split(&open, value, Test::Equals(constant.clone()));
                split.cases.extend(outcomes.holds.map(|case| (case, constant.clone())));
                split.otherwise = outcomes.fails;
            }
        }
        split
    }

    /// The ways on, each with `value` as a constant if that is one of a few.
    pub fn as_each_constant(&mut self, path: &Path, value: &Value) -> Vec<(Path, Value)> {
        let mut split = match value {
            Value::Token(token) => self.split_by(path, value, &token.results()),
            Value::Read(_) => self.split_into_constants(path, value),
            _ => return vec![(path.clone(), value.clone())],
        };
        split.otherwise.take_if(|_| matches!(value, Value::Token(token) if token.texts.is_some()));
        split.ways().map(|(path, constant)| (path, constant.map_or_else(|| value.clone(), Value::Constant))).collect()
    }

    /// As [`Self::split_by`] with [`Self::constants_of`], for a value that is not null.
    pub(crate) fn split_into_constants(&mut self, path: &Path, value: &Value) -> Split {
        let constants = self.constants_of(value);
        let mut split = self.split_by(path, value, &constants);
        for (case, _) in &mut split.cases {
            case.state.learnt.behind_constants = case.state.learnt.behind_constants.union(&value.sources());
        }
        let is_enum = |constant: &Constant| matches!(constant, Constant::Enum { class, .. } if value.static_type().is_some_and(|own| source_name(&own.class) == *class));
        if constants.first().is_some_and(is_enum)
            && self.constants_of(&Value::Constant(constants[0].clone())).len() == constants.len()
        {
            split.otherwise = None;
        }
        split
    }
}
