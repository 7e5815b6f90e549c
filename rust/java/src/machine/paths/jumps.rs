//! The instructions that jump on a comparison.

use std::sync::Arc;

use nlgcheck_jvm::{Comparison, JavaType};
use nlgcheck_model::{Constant, Test};

use crate::Value;
use crate::library::functions::number;
use crate::library::pure;
use crate::machine::values::casts::typed;
use crate::machine::{Machine, Outcomes, Path};
use crate::value::sources_of;

impl Machine<'_> {
    /// The JVM compares booleans and characters as numbers, so the constant takes the type of the value.
    pub(crate) fn split_on_int(&mut self, path: &Path, value: &Value, test: Test) -> Outcomes {
        let class = value.type_or_object();
        let test = match (test, &*class.class) {
            (Test::Equals(Constant::Int(number)), _) if value.as_int().is_some() => {
                return Outcomes::surely(value.as_int() == Some(number), path);
            }
            (Test::Equals(Constant::Int(number)), "java/lang/Boolean") => Test::Equals(Constant::Bool(number != 0)),
            (Test::Equals(Constant::Int(number)), "java/lang/Character") => match u16::try_from(number) {
                Ok(unit) => Test::Equals(Constant::Char(unit)),
                Err(_) => return Outcomes::surely(false, path),
            },
            (test, "java/lang/Integer" | "java/lang/Character" | "java/lang/Boolean") => test,
            _ => return self.either_way(path, value.sources()),
        };
        self.split(path, value, test)
    }

    pub(crate) fn jump(&mut self, path: Path, target: usize) {
        // Only a path that can meet itself gets out of a loop.
        self.out.has_forked |= target <= path.next;
        self.pending.push_front(Path { next: target, ..path });
    }

    pub(crate) fn jump_if(
        &mut self,
        path: Path,
        (left, comparison, right): (&Value, Comparison, &Value),
        on_references: bool,
        target: usize,
    ) {
        let next = |holds| if holds { target } else { path.next + 1 };
        if let (Some(left), Some(right), false) = (left.as_int(), right.as_int(), on_references) {
            let next = next(comparison.holds(left, right));
            return self.jump(path, next);
        }
        let outcomes = if on_references {
            let parts = self.split_on_identity(&path, left, right).into_iter();
            parts.map(|own| own.negated_if(comparison == Comparison::NotEqual)).collect()
        } else {
            vec![self.compare_ints(&path, left, comparison, right)]
        };
        for (outcome, holds) in outcomes.into_iter().flat_map(Outcomes::into_iter) {
            self.out.has_forked |= next(holds) <= path.next;
            self.pending.push_back(Path { next: next(holds), ..outcome });
        }
    }

    fn compare_ints(&mut self, path: &Path, left: &Value, comparison: Comparison, right: &Value) -> Outcomes {
        use Comparison::*;
        let (subject, number, is_swapped) = match (left.as_int(), right.as_int()) {
            (_, Some(number)) => (left, number, false),
            (Some(number), _) => (right, number, true),
            _ => {
                let operands = [left.clone(), right.clone()];
                let compute =
                    move |own: &[Constant]| Ok(Constant::Bool(comparison.holds(number(own, 0)?, number(own, 1)?)));
                let name = format!("{comparison:?}");
                return match pure::apply(&name, &operands, &JavaType::Primitive(b'Z'), Arc::new(compute)) {
                    Some(flag) => self.split_on_flag(path, &flag),
                    None => self.either_way(path, sources_of(&operands)),
                };
            }
        };
        let (test, is_negated) = match (comparison, is_swapped) {
            (Equal | NotEqual, _) => (Test::Equals(Constant::Int(number)), comparison == NotEqual),
            (Less, false) | (Greater, true) => (Test::Less(number), false),
            (GreaterOrEqual, false) | (LessOrEqual, true) => (Test::Less(number), true),
            _ if number == i32::MAX => return self.either_way(path, subject.sources()),
            (LessOrEqual, false) | (GreaterOrEqual, true) => (Test::Less(number + 1), false),
            (Greater, false) | (Less, true) => (Test::Less(number + 1), true),
        };
        self.split_on_int(path, subject, test).negated_if(is_negated)
    }

    pub(crate) fn switch(&mut self, mut path: Path, cases: &[(i32, usize)], default: usize) {
        let key = path.pop();
        let letter = if key.has_class("java/lang/Character") { b'C' } else { b'I' };
        let key = self.typed_as(key, &JavaType::Primitive(letter));
        let is_open = |case: &&(i32, usize)| case.1 != default && key.as_int().is_none_or(|known| known == case.0);
        let constants: Vec<_> = cases.iter().filter(is_open).map(|case| typed(case.0, letter)).collect();
        for (way, constant) in self.split_by(&path, &key, &constants) {
            let case = constant.and_then(|constant| cases.iter().find(|case| Some(case.0) == constant.as_int()));
            self.fork(Path { next: case.map_or(default, |case| case.1), ..way });
        }
    }
}
