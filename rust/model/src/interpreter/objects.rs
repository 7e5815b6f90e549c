//! Run-time values. A computed value is decided bit by bit, as tests ask about it, and never contradicts itself.

use super::Basis;
use crate::{Constant, Name, Test, Types, Value, Verdict};

#[derive(Clone, Debug, Default)]
pub(super) struct Object {
    /// What the code shows. `None` is a value from unseen code or a failed access, which passes every cast.
    pub declared: Option<Value>,
    known: Vec<Value>,
    failed_tests: Vec<Test>,
    /// Each a [`Test::Less`] or [`Test::Interned`].
    passed_tests: Vec<Test>,
    pub basis: Basis,
    /// The node whose action computed it.
    pub made_by: Option<usize>,
}

impl Object {
    pub fn new(declared: Option<Value>) -> Self {
        Self { known: declared.iter().cloned().collect(), declared, ..Self::default() }
    }

    /// The outcomes of `test` that agree with everything decided so far.
    pub fn outcomes(&self, test: &Test, types: &Types) -> Vec<bool> {
        if *test == Test::LiteralNull {
            return vec![self.declared == Some(Value::Constant(Constant::Null))];
        }
        if self.declared.is_none() {
            return vec![false, true];
        }
        if self.passed_tests.contains(test) || self.failed_tests.contains(test) {
            return vec![self.passed_tests.contains(test)];
        }
        if self.has_passed(test) {
            return vec![true];
        }
        if let Some(constant) = self.constant() {
            return match types.test(&Value::Constant(constant.clone()), test) {
                Verdict::Maybe => vec![false, true],
                verdict => vec![verdict == Verdict::Always],
            };
        }
        let possible = |&holds: &bool| {
            let (known, failed_tests, passed_tests) =
                (self.known.clone(), self.failed_tests.clone(), self.passed_tests.clone());
            let mut decided =
                Self { known, failed_tests, passed_tests, declared: self.declared.clone(), ..Self::default() };
            decided.decide(test, holds);
            decided.is_consistent(types)
        };
        [false, true].into_iter().filter(possible).collect()
    }

    pub fn decide(&mut self, test: &Test, holds: bool) {
        let is_settled = self.constant().is_some_and(|constant| constant.passes(test).is_some());
        if is_settled || self.failed_tests.contains(test) || self.passed_tests.contains(test) || self.has_passed(test) {
            return;
        }
        match test {
            Test::LiteralNull => {}
            _ if !holds => self.failed_tests.push(test.clone()),
            Test::Less(_) | Test::Interned => self.passed_tests.push(test.clone()),
            Test::Equals(Constant::String(text)) => self.known.push(Value::Constant(Constant::Text(text.clone()))),
            Test::Equals(constant) => self.known.push(Value::Constant(constant.clone())),
            Test::InstanceOf(class) => self.known.push(Value::Instance(class.clone())),
        }
        // A computed value is null only if that is the first thing asked about it.
        let is_null = Test::Equals(Constant::Null);
        let rules_out_null = self.constant().is_none() || holds && matches!(test, Test::InstanceOf(_));
        if rules_out_null && *test != Test::LiteralNull && *test != is_null && !self.failed_tests.contains(&is_null) {
            self.failed_tests.push(is_null);
        }
    }

    /// The same object once it has passed a cast that it might have failed; `None` if it cannot have.
    pub fn downcast(&self, class: &Name, types: &Types) -> Option<Self> {
        let narrowed = Value::Instance(class.clone());
        let mut cast = Self { declared: Some(narrowed.clone()), ..self.clone() };
        cast.known.extend(Some(narrowed).filter(|narrowed| !self.known.contains(narrowed)));
        cast.is_consistent(types).then_some(cast)
    }

    fn has_passed(&self, test: &Test) -> bool {
        matches!(test, Test::InstanceOf(class) if self.known.contains(&Value::Instance(class.clone())))
            && self.failed_tests.contains(&Test::Equals(Constant::Null))
    }

    fn constant(&self) -> Option<&Constant> {
        self.known.iter().find_map(|value| if let Value::Constant(constant) = value { Some(constant) } else { None })
    }

    fn is_consistent(&self, types: &Types) -> bool {
        let fits = |constant: &Constant| {
            let equals = Test::Equals(constant.clone());
            let value = Value::Constant(constant.clone());
            self.known.iter().all(|known| types.test(known, &equals) != Verdict::Never)
                && self.failed_tests.iter().all(|test| types.test(&value, test) != Verdict::Always)
                && self.passed_tests.iter().all(|test| constant.passes(test) != Some(false))
        };
        if let Some(constant) = self.constant() {
            return fits(constant);
        }
        if let Some(all) = self.known.iter().find_map(|value| types.all_values(value.class()?)) {
            return all.iter().any(fits);
        }
        let bound = |test: &Test| if let Test::Less(bound) = *test { Some(bound) } else { None };
        let (least, above) =
            (self.failed_tests.iter().filter_map(bound).max(), self.passed_tests.iter().filter_map(bound).min());
        if let (Some(least), Some(above)) = (least, above)
            && (least..above).all(|number| self.failed_tests.contains(&Test::Equals(Constant::Int(number))))
        {
            return false;
        }
        let is_excluded = |case: &Name| {
            self.failed_tests.iter().any(|test| types.test(&Value::Instance(case.clone()), test) == Verdict::Always)
        };
        let mut sealed = self.known.iter().filter_map(Value::class).map(|class| types.cases(class));
        if sealed.any(|cases| !cases.is_empty() && cases.iter().all(is_excluded)) {
            return false;
        }
        self.known.iter().all(|value| {
            let classes =
                self.known.iter().filter(|other| matches!(other, Value::Instance(_))).filter_map(Value::class);
            classes.into_iter().all(|class| types.cast(value, class) != Verdict::Never)
                && self.failed_tests.iter().all(|test| types.test(value, test) != Verdict::Always)
        })
    }
}
