//! Conditions: decided at once on known values, tested on attributes and tokens, and else taken both ways.

use std::sync::Arc;

use nlgcheck_model::{self as model, Constant, Doubt, Edge, Op, Source, Sources, Test, Types, Verdict};

use crate::knowledge::add_new;
use crate::library::pure;
use crate::machine::{Machine, Path};
use crate::names::internal_name;
use crate::value::{Id, Nullness, Token};
use crate::{Unknown, Value};

/// The paths on which a condition holds and fails. One that cannot be taken is `None`.
pub struct Outcomes {
    pub holds: Option<Path>,
    pub fails: Option<Path>,
}

impl Outcomes {
    pub fn surely(holds: bool, path: &Path) -> Self {
        Self { holds: Some(path.clone()), fails: None }.negated_if(!holds)
    }

    /// Each path, with the condition's value there.
    pub fn into_flags(self) -> Vec<(Path, Value)> {
        self.into_iter().map(|(path, holds)| (path, Value::bool(holds))).collect()
    }

    pub fn negated_if(self, negate: bool) -> Self {
        if negate { Self { holds: self.fails, fails: self.holds } } else { self }
    }

    #[allow(clippy::should_implement_trait, reason = "the iterator's type cannot be named")]
    pub fn into_iter(self) -> impl Iterator<Item = (Path, bool)> {
        self.holds.map(|path| (path, true)).into_iter().chain(self.fails.map(|path| (path, false)))
    }
}

impl Machine<'_> {
    /// Emits an operation that leaves by `Assume`.
    pub fn assume(&mut self, path: &Path, op: Op) -> Outcomes {
        let op = self.out.flow.append(path.tail.0, path.tail.1, op);
        self.out.has_forked = true;
        Outcomes { holds: Some(path.from(op, Edge::Assume(true))), fails: Some(path.from(op, Edge::Assume(false))) }
    }

    /// Emits a condition that we cannot evaluate. Each copy of `path` is then one of the ways that it can go.
    pub fn choose(&mut self, path: &mut Path, sources: Sources) {
        let site = self.call_site(path);
        // What the code has only just made is the same in every program.
        let is_settled = sources.iter().all(|source| matches!(source, Source::Made(_)));
        let sources = if is_settled { sources.with(Source::Doubt(Doubt::Uncomputed)) } else { sources };
        self.out.emit(path, Op::Choose { sources, site });
        self.out.has_forked = true;
    }

    pub fn either_way(&mut self, path: &Path, sources: Sources) -> Outcomes {
        let mut path = path.clone();
        self.choose(&mut path, sources);
        Outcomes { holds: Some(path.clone()), fails: Some(path) }
    }

    /// On a boolean.
    pub fn split_on_flag(&mut self, path: &Path, flag: &Value) -> Outcomes {
        self.split_on_int(path, flag, Test::Equals(Constant::Int(0))).negated_if(true)
    }

    /// For a test that the user spelt out as `instanceof` or a pattern.
    pub(crate) fn split_explicitly(&mut self, path: &Path, value: &Value, test: Test) -> Outcomes {
        let Value::Read(read) = value else { return self.split(path, value, test) };
        let explicit = self.is_in_action(path) && matches!(test, Test::InstanceOf(_));
        self.assume(path, Op::Test { register: read.register.clone(), test, explicit, site: read.site })
    }

    pub fn split(&mut self, path: &Path, value: &Value, test: Test) -> Outcomes {
        if let (Value::ClassOf(read), Test::Equals(Constant::Class(class))) = (value, &test)
            && self.is_final(class)
        {
            return self.split(path, &Value::Read(read.clone()), Test::InstanceOf(class.clone()));
        }
        match (value, self.verdict(value, &test)) {
            (Value::Read(read), _) => {
                if let Test::Equals(constant) = &test {
                    self.note_constant(&read.register.attribute, constant);
                }
                self.assume(path, Op::Test { register: read.register.clone(), test, explicit: false, site: read.site })
            }
            (_, Verdict::Always) => Outcomes::surely(true, path),
            (_, Verdict::Never) => Outcomes::surely(false, path),
            (Value::Token(token), _) if test != Test::Interned => self.ask_token(path, token, test),
            (Value::Unknown(id, unknown), _) => {
                let mut outcomes = self.either_way(path, unknown.sources.clone());
                for (outcome, holds) in [(&mut outcomes.holds, true), (&mut outcomes.fails, false)] {
                    let refined = self.after_test(*id, unknown, &test, holds);
                    outcome.iter_mut().for_each(|outcome| outcome.refine(Some(*id), &refined));
                }
                outcomes
            }
            _ => self.either_way(path, value.sources()),
        }
    }

    pub(crate) fn note_constant(&mut self, attribute: &model::Name, constant: &Constant) {
        if !matches!(constant, Constant::Null | Constant::Bool(_)) {
            add_new(&mut self.out.notes.facts.constants, (attribute.clone(), constant.as_literal()));
        }
    }

    fn ask_token(&mut self, path: &Path, token: &Token, test: Test) -> Outcomes {
        let is_negated = test == Test::Equals(Constant::Bool(false));
        let formula = if matches!(test, Test::Equals(Constant::Bool(_))) {
            token.formula.clone()
        } else {
            pure::testing(&token.formula, test)
        };
        let answers = token.texts.iter().flat_map(|texts| texts.iter()).filter_map(|text| formula.holds_for(text));
        match answers.collect::<Vec<_>>().split_first() {
            Some((&first, rest)) if rest.iter().all(|&other| other == first) => Outcomes::surely(first, path),
            _ => self.assume(path, Op::Ask(formula)),
        }
        .negated_if(is_negated)
    }

    fn after_test(&self, id: Id, unknown: &Unknown, test: &Test, holds: bool) -> Value {
        let mut refined = unknown.clone();
        match (test, holds) {
            (Test::Equals(Constant::String(text)), true) => return Value::Constant(Constant::Text(text.clone())),
            (Test::Equals(constant), true) => return Value::Constant(constant.clone()),
            (Test::Equals(Constant::Bool(other)), false) if unknown.nullness == Nullness::Never => {
                return Value::bool(!other);
            }
            (Test::Equals(Constant::Null), false) => refined.nullness = Nullness::Never,
            (Test::InstanceOf(class), true) => {
                refined.nullness = Nullness::Never;
                refined.narrow_to(self.narrowed(&unknown.of_type, &internal_name(class)));
            }
            _ => refined.answers.push((test.clone(), holds)),
        }
        Value::Unknown(id, Arc::new(refined))
    }

    /// What can be said of a test without running it. An attribute's value is left to the solver.
    pub(crate) fn verdict(&self, value: &Value, test: &Test) -> Verdict {
        let is_null_test = matches!(test, Test::Equals(Constant::Null) | Test::LiteralNull);
        let (stored, may_be_null) = match value {
            Value::Read(_) | Value::Unset => return Verdict::Maybe,
            Value::Constant(constant) => match constant.passes(test) {
                Some(holds) => return holds.into(),
                None => (model::Value::Constant(constant.clone()), false),
            },
            Value::Unknown(_, unknown) => match answer_from(&unknown.answers, test) {
                Some(holds) => return holds.into(),
                None => (self.described(value), unknown.nullness != Nullness::Never),
            },
            _ => (self.described(value), false),
        };
        if is_null_test {
            return if may_be_null { Verdict::Maybe } else { Verdict::Never };
        }
        let tested = match test {
            Test::InstanceOf(class) => Some(&**class),
            Test::Equals(constant) => constant.class(),
            _ => None,
        };
        let verdict = match (tested, stored.class()) {
            (Some(one), Some(other)) if one != other => self.types_of([one, other]).test(&stored, test),
            _ => Types::default().test(&stored, test),
        };
        if verdict == Verdict::Always && value.may_be_null() { Verdict::Maybe } else { verdict }
    }

    pub(crate) fn types_of(&self, classes: [&str; 2]) -> Types {
        Types(classes.into_iter().filter_map(|class| self.classes.describe_type(class)).collect())
    }
}

/// What earlier answers about a value say of `test`.
pub(crate) fn answer_from(answers: &[(Test, bool)], test: &Test) -> Option<bool> {
    answers.iter().find_map(|(asked, holds)| match (asked, test) {
        _ if asked == test => Some(*holds),
        (Test::Less(known), Test::Less(bound)) if (known < bound) == *holds => Some(*holds),
        (Test::Less(_), Test::Equals(constant))
            if constant.as_int().is_some() && constant.passes(asked) != Some(*holds) =>
        {
            Some(false)
        }
        _ => None,
    })
}
