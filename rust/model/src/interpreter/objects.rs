//! Run-time values. A computed value is decided bit by bit, as tests ask about it, and never contradicts itself.

use rustc_hash::FxHashMap;

use super::{Basis, Interpreter};
use crate::{Constant, Name, Test, Types, Value, Verdict};

#[derive(Clone, Debug, Default)]
pub(super) struct Object {
    pub facts: Facts,
    pub basis: Basis,
    /// The node whose action computed it.
    pub made_by: Option<usize>,
}

/// What has been decided about an object.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Facts {
    /// What the code shows. `None` is a value from unseen code or a failed access, which passes every cast.
    pub declared: Option<Value>,
    known: Vec<Value>,
    failed_tests: Vec<Test>,
    /// Each a [`Test::Less`] or [`Test::Interned`].
    passed_tests: Vec<Test>,
}

/// The outcomes that have been worked out. All runs of a language ask the same few questions.
pub(super) type KnownOutcomes = FxHashMap<Facts, FxHashMap<Test, &'static [bool]>>;
/// Past this many states of an object, they are forgotten.
const MAX_KNOWN_OUTCOMES: usize = 4_096;

impl Interpreter<'_> {
    /// The outcomes of `test` that agree with everything decided so far.
    pub(super) fn outcomes(&self, object: &Object, test: &Test) -> &'static [bool] {
        let mut known = self.outcomes.borrow_mut();
        if let Some(outcomes) = known.get(&object.facts).and_then(|by_test| by_test.get(test)) {
            return outcomes;
        }
        if known.len() >= MAX_KNOWN_OUTCOMES {
            known.clear();
        }
        let outcomes: &[bool] = match [false, true].map(|holds| object.facts.allows(test, holds, &self.language.types))
        {
            [true, true] => &[false, true],
            [true, false] => &[false],
            [false, true] => &[true],
            [false, false] => &[],
        };
        known.entry(object.facts.clone()).or_default().insert(test.clone(), outcomes);
        outcomes
    }
}

impl Object {
    pub fn new(declared: Option<Value>) -> Self {
        let facts = Facts { known: declared.iter().cloned().collect(), declared, ..Facts::default() };
        Self { facts, ..Self::default() }
    }

    /// The same object once it has passed a cast that it might have failed; `None` if it cannot have.
    pub fn downcast(&self, class: &Name, types: &Types) -> Option<Self> {
        let (mut cast, narrowed) = (self.clone(), Value::Instance(class.clone()));
        if !cast.facts.known.contains(&narrowed) {
            cast.facts.known.push(narrowed.clone());
        }
        cast.facts.declared = Some(narrowed);
        cast.facts.is_consistent(types).then_some(cast)
    }
}

impl Facts {
    /// Whether `test` can come out as `holds`.
    fn allows(&self, test: &Test, holds: bool, types: &Types) -> bool {
        if *test == Test::LiteralNull {
            return holds == (self.declared == Some(Value::Constant(Constant::Null)));
        }
        if self.declared.is_none() {
            return true;
        }
        if self.passed_tests.contains(test) || self.failed_tests.contains(test) {
            return holds == self.passed_tests.contains(test);
        }
        if self.has_passed(test) {
            return holds;
        }
        if let Some(constant) = self.constant() {
            return types.test(&Value::Constant(constant.clone()), test) != Verdict::from(!holds);
        }
        let mut decided = self.clone();
        decided.decide(test, holds);
        decided.is_consistent(types)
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
