//! Whether two values are the same, and which constant a value is.

use nlgcheck_model::{Constant, Test};

use super::conditions::answer_from;
use crate::Value;
use crate::knowledge::{Question, add_new};
use crate::library::enums;
use crate::machine::{Machine, Outcomes, Path};
use crate::names::internal_name;

/// A value that can be more constants than this is not tried as each of them.
const MAX_CONSTANTS: usize = 32;
const MAX_ENUM_CONSTANTS: usize = 120;
/// The classes of an interpreter's usual values, in `java.lang`. All are final.
const VALUE_CLASSES: [&str; 7] = ["Integer", "Double", "String", "Boolean", "Long", "Float", "Character"];

/// A value, tried as each of some constants. The last path may be that on which it is none of them.
pub type Split = Vec<(Path, Option<Constant>)>;

impl Machine<'_> {
    /// `==` on references. It may take several splits, so each part of the result has outcomes of its own.
    pub(crate) fn split_on_identity(&mut self, path: &Path, left: &Value, right: &Value) -> Vec<Outcomes> {
        let is_singleton = |own: &Value| matches!(own.as_constant(), Some(Constant::Singleton { .. }));
        let has_equals = |own: &Value| is_singleton(own) && self.classes.has_equals(&own.type_or_object().class);
        let (mut parts, has_copies) = (Vec::new(), has_equals(left) || has_equals(right));
        for (equal, is_string) in self.split_on_equality(path, left, right) {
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
    /// with whether both are known strings if it holds.
    pub(crate) fn split_on_equality(&mut self, path: &Path, left: &Value, right: &Value) -> Vec<(Outcomes, bool)> {
        for (subject, other) in [(left, right), (right, left)] {
            match (subject, other.as_constant()) {
                // An instance of such a class may be of a subclass.
                (Value::ClassOf(read), Some(Constant::Class(class))) if !self.is_final(class) => {
                    let Outcomes { holds, fails } =
                        self.split(path, &Value::Read(read.clone()), Test::InstanceOf(class.clone()));
                    let exact = holds.map(|instance| self.either_way(&instance, subject.sources()));
                    let parts = exact.into_iter().chain([Outcomes { holds: None, fails }]);
                    return parts.map(|own| (own, false)).collect();
                }
                (_, Some(constant)) => {
                    let outcomes = self.split(path, subject, Test::Equals(constant.as_literal()));
                    return vec![(outcomes, constant.as_text().is_some())];
                }
                _ => {}
            }
        }
        if left.id().is_some() && left.id() == right.id() && !matches!(left, Value::Foreign(_)) {
            return vec![(Outcomes::surely(true, path), false)];
        }
        let mut constants = Vec::new();
        if [left, right].iter().any(|side| matches!(side, Value::Read(_) | Value::ClassOf(_))) {
            constants = self.constants_of(left);
            self.constants_of(right).into_iter().for_each(|constant| add_new(&mut constants, constant));
        }
        constants.retain(|constant| !matches!(constant, Constant::Int(_)));
        if constants.len() > MAX_CONSTANTS {
            constants.clear();
        }
        let (sources, mut parts) = (left.sources().union(&right.sources()), Vec::new());
        for (way, left_is) in self.split_by(path, left, &constants) {
            if let Some(constant) = left_is {
                parts.push((self.split(&way, right, Test::Equals(constant.clone())), constant.as_text().is_some()));
                continue;
            }
            for (way, right_is) in self.split_by(&way, right, &constants) {
                let outcomes = match right_is {
                    Some(_) => Outcomes { holds: None, fails: Some(way) },
                    None => self.either_way(&way, sources.clone()),
                };
                parts.push((outcomes, false));
            }
        }
        parts
    }

    pub(crate) fn is_final(&self, class: &str) -> bool {
        self.classes.class(&internal_name(class)).is_some_and(|class| class.flags.is_final())
    }

    /// The constants that are worth trying `value` as.
    pub(crate) fn constants_of(&mut self, value: &Value) -> Vec<Constant> {
        match (value, self.enum_constants(value)) {
            (Value::ClassOf(_), _) => {
                VALUE_CLASSES.map(|class| Constant::Class(format!("java.lang.{class}").into())).into()
            }
            (Value::Read(read), none) if none.is_empty() => {
                let attribute = &read.register.attribute;
                let mut known = self.ask(Question::Constants(attribute.clone())).constants(attribute);
                known.retain(|own| {
                    self.classes.is_subtype(&internal_name(own.class().unwrap_or_default()), &read.of_type.class)
                });
                if known.len() <= MAX_CONSTANTS { known.into_iter().cloned().collect() } else { none }
            }
            (_, all) => all,
        }
    }

    pub(crate) fn split_by(&mut self, path: &Path, value: &Value, constants: &[Constant]) -> Split {
        let (Value::Unknown(_, unknown), [_, ..]) = (value, constants) else {
            let cases = constants.iter().map(|own| (Test::Equals(own.clone()), own.clone()));
            return self.first_to_pass(path, value, cases, Self::split);
        };
        // A chain of conditions would count as many, where the user wrote one.
        let (mut path, mut split) = (path.clone(), Split::new());
        self.choose(&mut path, unknown.sources.clone());
        let is_possible = |own: &&Constant| answer_from(&unknown.answers, &Test::Equals((*own).clone())) != Some(false);
        for constant in constants.iter().filter(is_possible) {
            let mut case = path.clone();
            case.refine(value.id(), &Value::Constant(constant.clone()));
            split.push((case, Some(constant.clone())));
        }
        split.push((path, None));
        split
    }

    /// Tests `value` for each of `cases` in turn. Each path comes with the label of the case that it has passed.
    pub(crate) fn first_to_pass<L>(
        &mut self,
        path: &Path,
        value: &Value,
        cases: impl Iterator<Item = (Test, L)>,
        split: fn(&mut Self, &Path, &Value, Test) -> Outcomes,
    ) -> Vec<(Path, Option<L>)> {
        let (mut ways, mut rest) = (Vec::new(), path.clone());
        for (test, label) in cases {
            let Outcomes { holds, fails } = split(self, &rest, value, test);
            ways.extend(holds.map(|way| (way, Some(label))));
            let Some(fails) = fails else { return ways };
            rest = fails;
        }
        ways.push((rest, None));
        ways
    }

    /// The ways on, each with `value` as a constant if that is one of a few.
    pub fn as_each_constant(&mut self, path: &Path, value: &Value) -> Vec<(Path, Value)> {
        let mut split = match value {
            Value::Token(token) => self.split_by(path, value, &token.results()),
            Value::Read(_) => self.split_into_constants(path, value),
            _ => return vec![(path.clone(), value.clone())],
        };
        split.pop_if(|last| last.1.is_none() && matches!(value, Value::Token(token) if token.texts.is_some()));
        split.into_iter().map(|(way, own)| (way, own.map_or_else(|| value.clone(), Value::Constant))).collect()
    }

    /// As [`Self::split_by`] with [`Self::constants_of`], for a value that is not null.
    pub(crate) fn split_into_constants(&mut self, path: &Path, value: &Value) -> Split {
        let constants = self.constants_of(value);
        let mut split = self.split_by(path, value, &constants);
        for (case, _) in split.iter_mut().filter(|way| way.1.is_some()) {
            case.state.learnt.behind_constants = case.state.learnt.behind_constants.union(&value.sources());
        }
        split.pop_if(|last| last.1.is_none() && !self.enum_constants(value).is_empty());
        split
    }

    /// All that `value` can be, if it is of a small enum.
    fn enum_constants(&self, value: &Value) -> Vec<Constant> {
        let declared =
            value.static_type().filter(|own| !own.is_immutable()).and_then(|own| self.classes.class(&own.class));
        let small = declared.filter(|class| class.enum_constants().count() <= MAX_ENUM_CONSTANTS);
        small.iter().flat_map(|class| class.enum_constants().map(|name| enums::constant(class, name))).collect()
    }
}
