//! Run-time values. A computed value is decided bit by bit, as tests ask about it, and never contradicts itself.

use crate::{Constant, Name, Test, Types, Value, Verdict};

#[derive(Clone, Debug)]
pub(super) struct Object {
    /// What the code shows. `None` is a value from unseen code or a failed access, which passes every cast.
    pub declared: Option<Value>,
    known: Vec<Value>,
    failed_tests: Vec<Test>,
}

impl Object {
    pub fn new(declared: Option<Value>) -> Self {
        Self { known: declared.iter().cloned().collect(), declared, failed_tests: Vec::new() }
    }

    /// The outcomes of `test` that agree with everything decided so far.
    pub fn outcomes(&self, test: &Test, types: &Types) -> Vec<bool> {
        if self.declared.is_none() {
            return vec![false, true];
        }
        if *test == Test::LiteralNull {
            return vec![self.declared == Some(Value::Constant(Constant::Null))];
        }
        if let Some(constant) = self.constant() {
            return vec![types.test(&Value::Constant(constant.clone()), test) == Verdict::Always];
        }
        let possible = |&holds: &bool| {
            let mut decided = self.clone();
            decided.decide(test, holds);
            decided.is_consistent(types)
        };
        [false, true].into_iter().filter(possible).collect()
    }

    pub fn decide(&mut self, test: &Test, holds: bool) {
        if self.constant().is_some() || !holds && self.failed_tests.contains(test) {
            return;
        }
        match test {
            Test::LiteralNull => {}
            _ if !holds => self.failed_tests.push(test.clone()),
            Test::Equals(constant) => self.known.push(Value::Constant(constant.clone())),
            Test::InstanceOf(class) => {
                self.known.push(Value::Instance(class.clone()));
                self.failed_tests.push(Test::Equals(Constant::Null));
            }
        }
        // A computed value is null only if that is the first thing asked about it.
        if !matches!(test, Test::LiteralNull | Test::Equals(Constant::Null)) && self.constant().is_none() {
            self.failed_tests.push(Test::Equals(Constant::Null));
        }
    }

    /// The same object once it has passed a cast that it might have failed; `None` if it cannot have.
    pub fn downcast(&self, class: &Name, types: &Types) -> Option<Self> {
        let narrowed = Value::Instance(class.clone());
        let mut cast = Self { declared: Some(narrowed.clone()), ..self.clone() };
        cast.known.push(narrowed);
        cast.is_consistent(types).then_some(cast)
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
        };
        if let Some(constant) = self.constant() {
            return fits(constant);
        }
        if let Some(all) = self.known.iter().find_map(|value| types.all_values(value.class()?)) {
            return all.iter().any(fits);
        }
        self.known.iter().all(|value| {
            let classes =
                self.known.iter().filter(|other| matches!(other, Value::Instance(_))).filter_map(Value::class);
            classes.into_iter().all(|class| types.cast(value, class) != Verdict::Never)
                && self.failed_tests.iter().all(|test| types.test(value, test) != Verdict::Always)
        })
    }
}
