//! Conditions: decided at once on known values, tested on attributes and tokens, and else taken both ways.

use std::sync::Arc;

use anyhow::Result;
use nlgcheck_jvm::{Comparison, Instruction, JavaType};
use nlgcheck_model::{self as model, Constant, Edge, Op, Sources, Test, Types, Verdict};

use super::instructions::Step;
use super::{Machine, Path, Then};
use crate::knowledge::{Question, add_new};
use crate::library::pure;
use crate::names::{internal_name, source_name};
use crate::value::{Nullness, sources_of};
use crate::{Type, Unknown, Value};

/// A value that can be more constants than this is not tried as each of them.
const MAX_CONSTANTS: usize = 32;
const MAX_ENUM_CONSTANTS: usize = 120;

/// The paths on which a condition holds and fails. One that cannot be taken is `None`.
#[derive(Default)]
pub struct Outcomes {
    pub holds: Option<Path>,
    pub fails: Option<Path>,
}

/// A value, tried as each of some constants.
pub struct Pinned {
    pub cases: Vec<(Path, Constant)>,
    /// The path on which it is none of them.
    pub otherwise: Option<Path>,
}

impl Outcomes {
    pub fn surely(holds: bool, path: &Path) -> Self {
        Self { holds: Some(path.clone()), fails: None }.negated_if(!holds)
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
        if let Some(draft) = &mut self.draft {
            draft.summary.steering = draft.summary.steering.union(&sources);
            self.out.emit(path, Op::Branch);
        } else {
            let site = self.call_site(path);
            self.out.emit(path, Op::Choose { sources, site });
        }
        self.out.has_forked = true;
    }

    pub fn either_way(&mut self, path: &Path, sources: Sources) -> Outcomes {
        let mut path = path.clone();
        self.choose(&mut path, sources);
        Outcomes { holds: Some(path.clone()), fails: Some(path) }
    }

    pub fn resume_as_boolean(&mut self, outcomes: Outcomes, then: &Then) -> Result<()> {
        outcomes.into_iter().try_for_each(|(path, holds)| self.resume(path, then, Value::bool(holds)))
    }

    /// On a boolean.
    pub fn split_on_flag(&mut self, path: &Path, flag: &Value) -> Result<Outcomes> {
        Ok(self.split_on_int(path, flag, Test::Equals(Constant::Int(0)))?.negated_if(true))
    }

    /// For a test that the user spelt out as `instanceof` or a pattern.
    pub(crate) fn split_explicitly(&mut self, path: &Path, value: &Value, test: Test) -> Result<Outcomes> {
        let Value::Read(read) = value else { return self.split(path, value, test) };
        let explicit = self.is_in_action(path) && matches!(test, Test::InstanceOf(_));
        Ok(self.assume(path, Op::Test { register: read.register.clone(), test, explicit, site: read.site }))
    }

    pub fn split(&mut self, path: &Path, value: &Value, test: Test) -> Result<Outcomes> {
        match (value, self.verdict(value, &test)?) {
            (Value::Read(read), _) => {
                if let Test::Equals(constant) = &test {
                    self.note_constant(&read.register.attribute, constant);
                }
                Ok(self
                    .assume(path, Op::Test { register: read.register.clone(), test, explicit: false, site: read.site }))
            }
            (_, Verdict::Always) => Ok(Outcomes::surely(true, path)),
            (_, Verdict::Never) => Ok(Outcomes::surely(false, path)),
            (Value::Token(token), _) if test != Test::Interned => Ok(self.ask_token(path, token, test)),
            (Value::Unknown(id, unknown), _) => {
                let mut outcomes = self.either_way(path, unknown.sources.clone());
                for (outcome, holds) in [(&mut outcomes.holds, true), (&mut outcomes.fails, false)] {
                    let refined = self.after_test(value, unknown, &test, holds)?;
                    outcome.iter_mut().for_each(|outcome| outcome.refine(Some(*id), &refined));
                }
                Ok(outcomes)
            }
            _ => Ok(self.either_way(path, value.sources())),
        }
    }

    pub(crate) fn note_constant(&mut self, attribute: &model::Name, constant: &Constant) {
        if !matches!(constant, Constant::Null | Constant::Bool(_)) {
            let literal = constant.as_text().map_or_else(|| constant.clone(), |text| Constant::String(text.clone()));
            add_new(&mut self.out.notes.facts.constants, (attribute.clone(), literal));
        }
    }

    fn ask_token(&mut self, path: &Path, token: &crate::value::Token, test: Test) -> Outcomes {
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

    fn after_test(&self, value: &Value, unknown: &Unknown, test: &Test, holds: bool) -> Result<Value> {
        let mut refined = unknown.clone();
        match (test, holds) {
            (Test::Equals(Constant::String(text)), true) => return Ok(Value::Constant(Constant::Text(text.clone()))),
            (Test::Equals(constant), true) => return Ok(Value::Constant(constant.clone())),
            (Test::Equals(Constant::Bool(other)), false) if unknown.nullness == Nullness::Never => {
                return Ok(Value::bool(!other));
            }
            (Test::Equals(Constant::Null), false) => refined.nullness = Nullness::Never,
            (Test::InstanceOf(class), true) => {
                refined.nullness = Nullness::Never;
                refined.of_type = self.narrowed(&unknown.of_type, &internal_name(class))?;
            }
            _ => refined.answers.push((test.clone(), holds)),
        }
        Ok(Value::Unknown(value.id().unwrap_or(crate::value::Id::None), Arc::new(refined)))
    }

    /// What can be said of a test without running it. An attribute's value is left to the solver.
    pub(crate) fn verdict(&self, value: &Value, test: &Test) -> Result<Verdict> {
        let is_null_test = matches!(test, Test::Equals(Constant::Null) | Test::LiteralNull);
        let (stored, may_be_null) = match value {
            Value::Read(_) | Value::Unset => return Ok(Verdict::Maybe),
            Value::Constant(constant) => match constant.passes(test) {
                Some(holds) => return Ok(holds.into()),
                None => (model::Value::Constant(constant.clone()), false),
            },
            Value::Unknown(_, unknown) => match answer_from(&unknown.answers, test) {
                Some(holds) => return Ok(holds.into()),
                None => (self.described(value)?, unknown.nullness != Nullness::Never),
            },
            _ => (self.described(value)?, false),
        };
        if is_null_test {
            return Ok(if may_be_null { Verdict::Maybe } else { Verdict::Never });
        }
        let tested = match test {
            Test::InstanceOf(class) => Some(&**class),
            Test::Equals(constant) => constant.class(),
            _ => None,
        };
        let verdict = match (tested, stored.class()) {
            (Some(one), Some(other)) if one != other => self.types_of([one, other])?.test(&stored, test),
            _ => Types::default().test(&stored, test),
        };
        let is_null_possible = matches!(value, Value::Unknown(_, unknown) if unknown.nullness == Nullness::Possible);
        Ok(if verdict == Verdict::Always && is_null_possible { Verdict::Maybe } else { verdict })
    }

    pub(crate) fn types_of(&self, classes: [&str; 2]) -> Result<Types> {
        let described = classes.into_iter().map(|class| self.classes.describe_type(class));
        Ok(Types(described.filter_map(Result::transpose).collect::<Result<_>>()?))
    }

    /// The JVM compares booleans and characters as numbers, so the constant takes the type of the value.
    fn split_on_int(&mut self, path: &Path, value: &Value, test: Test) -> Result<Outcomes> {
        let class = value.static_type().unwrap_or_else(Type::object);
        let test = match (test, &*class.class) {
            (Test::Equals(Constant::Int(number)), _) if value.as_int().is_some() => {
                return Ok(Outcomes::surely(value.as_int() == Some(number), path));
            }
            (Test::Equals(Constant::Int(number)), "java/lang/Boolean") => Test::Equals(Constant::Bool(number != 0)),
            (Test::Equals(Constant::Int(number)), "java/lang/Character") => match u16::try_from(number) {
                Ok(unit) => Test::Equals(Constant::Char(unit)),
                Err(_) => return Ok(Outcomes::surely(false, path)),
            },
            (test, "java/lang/Integer" | "java/lang/Character" | "java/lang/Boolean") => test,
            _ => return Ok(self.either_way(path, value.sources())),
        };
        self.split(path, value, test)
    }

    pub(super) fn jump_if(
        &mut self,
        path: Path,
        (left, comparison, right): (&Value, Comparison, &Value),
        on_references: bool,
        target: usize,
    ) -> Result<Step> {
        if let (Some(left), Some(right), false) = (left.as_int(), right.as_int(), on_references) {
            let next = if holds_between(left, comparison, right) { target } else { path.next + 1 };
            return Ok(Step::Next(self.jump(path, next)));
        }
        let outcomes = if on_references {
            self.split_on_identity(&path, left, right)?
                .into_iter()
                .flat_map(|own| own.negated_if(comparison == Comparison::NotEqual).into_iter())
                .collect()
        } else {
            Vec::from_iter(self.compare_ints(&path, left, comparison, right)?.into_iter())
        };
        for (mut outcome, holds) in outcomes {
            if !on_references && !matches!(comparison, Comparison::Equal | Comparison::NotEqual) {
                self.stop_counting(&mut outcome, [left, right]);
            }
            let outcome = self.jump(outcome, if holds { target } else { path.next + 1 });
            self.pending.push_back(outcome);
        }
        Ok(Step::Queued)
    }

    /// A loop with an unknown bound gains nothing from being unrolled past its first test.
    fn stop_counting(&mut self, path: &mut Path, compared: [&Value; 2]) {
        let code = self.code(path);
        let is_loaded = |local| {
            code.instructions[path.next.saturating_sub(8)..path.next]
                .iter()
                .any(|own| matches!(own, Instruction::Load { local: loaded, .. } if *loaded == local))
        };
        for instruction in &code.instructions {
            if let Instruction::Increment { local, .. } = *instruction
                && compared.contains(&&path.state.locals[local])
                && is_loaded(local)
            {
                let sources = compared[0].sources().union(&compared[1].sources());
                path.state.locals[local] = self.unknown(Unknown::of(&JavaType::Primitive(b'I')).depending_on(sources));
            }
        }
    }

    fn compare_ints(&mut self, path: &Path, left: &Value, comparison: Comparison, right: &Value) -> Result<Outcomes> {
        use Comparison::*;
        let (subject, number, is_swapped) = match (left.as_int(), right.as_int()) {
            (_, Some(number)) => (left, number, false),
            (Some(number), _) => (right, number, true),
            _ => {
                let operands = [left.clone(), right.clone()];
                let compute = move |own: &[Constant]| {
                    Some(Constant::Bool(holds_between(own[0].as_int()?, comparison, own[1].as_int()?)))
                };
                return match pure::apply(
                    &format!("{comparison:?}"),
                    &operands,
                    &JavaType::Primitive(b'Z'),
                    Arc::new(compute),
                ) {
                    Some(flag) => self.split_on_flag(path, &flag),
                    None => Ok(self.either_way(path, sources_of(&operands))),
                };
            }
        };
        let (test, is_negated) = match (comparison, is_swapped) {
            (Equal | NotEqual, _) => (Test::Equals(Constant::Int(number)), comparison == NotEqual),
            (Less, false) | (Greater, true) => (Test::Less(number), false),
            (GreaterOrEqual, false) | (LessOrEqual, true) => (Test::Less(number), true),
            _ if number == i32::MAX => return Ok(self.either_way(path, subject.sources())),
            (LessOrEqual, false) | (GreaterOrEqual, true) => (Test::Less(number + 1), false),
            (Greater, false) | (Less, true) => (Test::Less(number + 1), true),
        };
        Ok(self.split_on_int(path, subject, test)?.negated_if(is_negated))
    }

    pub(super) fn switch(&mut self, mut path: Path, cases: &[(i32, usize)], default: usize) -> Result<()> {
        let key = path.pop()?;
        let mut rest = Some(path);
        for &(number, target) in cases.iter().filter(|case| case.1 != default) {
            let Some(open) = &mut rest else { break };
            let outcomes = match (&key, key.as_int()) {
                (_, Some(known)) if known != number => continue,
                // A chain of conditions would count as many, where the user wrote one.
                (Value::Unknown(..), _) => {
                    if !matches!(self.out.flow.0[open.tail.0], Op::Choose { .. }) || number == cases[0].0 {
                        self.choose(open, key.sources());
                    }
                    let mut taken = open.clone();
                    let constant = self.typed_like(number, &key);
                    taken.refine(key.id(), &constant);
                    Outcomes { holds: Some(taken), fails: rest }
                }
                _ => self.split_on_int(open, &key, Test::Equals(Constant::Int(number)))?,
            };
            outcomes.holds.into_iter().for_each(|taken| self.fork(Path { next: target, ..taken }));
            rest = outcomes.fails;
        }
        rest.into_iter().for_each(|rest| self.fork(Path { next: default, ..rest }));
        Ok(())
    }

    fn typed_like(&mut self, number: i32, other: &Value) -> Value {
        let is_character = other.static_type().is_some_and(|own| own.is("java/lang/Character"));
        self.typed_as(Value::int(number), &JavaType::Primitive(if is_character { b'C' } else { b'I' }))
    }

    /// `==` on references. It may take several splits, so each part of the result has outcomes of its own.
    fn split_on_identity(&mut self, path: &Path, left: &Value, right: &Value) -> Result<Vec<Outcomes>> {
        let mut parts = Vec::new();
        for equal in self.split_on_equality(path, left, right)? {
            let is_string = |value: &&Value| value.static_type().is_some_and(|own| own.is(crate::types::STRING));
            let is_large = |value: &Value| value.as_int().is_some_and(|number| !(-128..128).contains(&number));
            let mut same = equal.holds;
            // Equal strings and large numbers are one object only if both are literals.
            if ([left, right].iter().any(is_string) || self.has_equal_copies(left)? || self.has_equal_copies(right)?)
                && (left.id().is_none() || left.id() != right.id())
            {
                for side in [left, right] {
                    let Some(open) = same.take() else { break };
                    let interned = self.split(&open, side, Test::Interned)?;
                    parts.push(Outcomes { holds: None, fails: interned.fails });
                    same = interned.holds;
                }
            } else if let Some(open) = same.take_if(|_| is_large(left) || is_large(right)) {
                parts.push(self.either_way(&open, left.sources().union(&right.sources())));
            }
            parts.push(Outcomes { holds: same, fails: equal.fails });
        }
        Ok(parts)
    }

    /// Whether `value` is a constant that other objects can be equal to, as those of a record can.
    fn has_equal_copies(&self, value: &Value) -> Result<bool> {
        let Some(Constant::Singleton { class, .. }) = value.as_constant() else { return Ok(false) };
        Ok(self.classes.ancestry(&internal_name(class))?.resolve(|method| &*method.name == "equals").is_some())
    }

    /// `equals`, for classes whose instances are equal only if they are the same constant.
    pub(crate) fn split_on_equality(&mut self, path: &Path, left: &Value, right: &Value) -> Result<Vec<Outcomes>> {
        for (subject, other) in [(left, right), (right, left)] {
            match (subject, other.as_constant()) {
                (Value::ClassOf(read), Some(Constant::Class(class))) => {
                    let instance = self.split(path, &Value::Read(read.clone()), Test::InstanceOf(class.clone()))?;
                    let has_subclasses =
                        self.classes.class(&internal_name(class))?.is_none_or(|class| !class.flags.is_final());
                    let Some(holds) = instance.holds.as_ref().filter(|_| has_subclasses) else {
                        return Ok(vec![instance]);
                    };
                    return Ok(vec![
                        self.either_way(holds, subject.sources()),
                        Outcomes { holds: None, fails: instance.fails },
                    ]);
                }
                (_, Some(constant)) => {
                    let literal =
                        constant.as_text().map_or_else(|| constant.clone(), |text| Constant::String(text.clone()));
                    return Ok(vec![self.split(path, subject, Test::Equals(literal))?]);
                }
                _ => {}
            }
        }
        if left.id().is_some() && left.id() == right.id() {
            return Ok(vec![Outcomes::surely(true, path)]);
        }
        let mut constants = Vec::new();
        if [left, right].iter().any(|side| matches!(side, Value::Read(_))) {
            for side in [left, right] {
                self.constants_of(side)?.into_iter().for_each(|constant| add_new(&mut constants, constant));
            }
        }
        constants.retain(|constant| !matches!(constant, Constant::Int(_)));
        constants.truncate(if constants.len() > MAX_CONSTANTS { 0 } else { MAX_CONSTANTS });
        let (left_is, mut parts) = (self.pin(path, left, &constants)?, Vec::new());
        for (case, constant) in left_is.cases {
            parts.push(self.split(&case, right, Test::Equals(constant))?);
        }
        let Some(rest) = left_is.otherwise else { return Ok(parts) };
        let right_is = self.pin(&rest, right, &constants)?;
        parts.extend(right_is.cases.into_iter().map(|case| Outcomes { holds: None, fails: Some(case.0) }));
        parts.extend(right_is.otherwise.map(|rest| self.either_way(&rest, left.sources().union(&right.sources()))));
        Ok(parts)
    }

    /// The constants that are worth trying `value` as.
    pub(crate) fn constants_of(&mut self, value: &Value) -> Result<Vec<Constant>> {
        let of_type = value.static_type().unwrap_or_else(Type::object);
        let declared = if of_type.is_immutable() { None } else { self.classes.class(&of_type.class)? };
        if let Some(class) =
            declared.filter(|class| class.flags.is_enum() && class.enum_constants().count() <= MAX_ENUM_CONSTANTS)
        {
            return Ok(class
                .enum_constants()
                .map(|name| Constant::Enum { class: source_name(&class.name), name: name.clone() })
                .collect());
        }
        let Value::Read(read) = value else { return Ok(Vec::new()) };
        let attribute = &read.register.attribute;
        let mut constants = Vec::new();
        for constant in self.ask(Question::Constants(attribute.clone())).constants(attribute) {
            if self.classes.is_subtype(&internal_name(constant.class().unwrap_or_default()), &of_type.class)? {
                constants.push(constant.clone());
            }
        }
        Ok(if constants.len() <= MAX_CONSTANTS { constants } else { Vec::new() })
    }

    pub(crate) fn pin(&mut self, path: &Path, value: &Value, constants: &[Constant]) -> Result<Pinned> {
        let mut pinned = Pinned { cases: Vec::new(), otherwise: Some(path.clone()) };
        if let (Value::Unknown(_, unknown), [_, ..]) = (value, constants) {
            let mut path = path.clone();
            self.choose(&mut path, unknown.sources.clone());
            for constant in
                constants.iter().filter(|&own| answer_from(&unknown.answers, &Test::Equals(own.clone())) != Some(false))
            {
                let mut case = path.clone();
                case.refine(value.id(), &Value::Constant(constant.clone()));
                pinned.cases.push((case, constant.clone()));
            }
            pinned.otherwise = Some(path);
        } else {
            for constant in constants {
                let Some(open) = pinned.otherwise.take() else { break };
                let outcomes = self.split(&open, value, Test::Equals(constant.clone()))?;
                pinned.cases.extend(outcomes.holds.map(|case| (case, constant.clone())));
                pinned.otherwise = outcomes.fails;
            }
        }
        Ok(pinned)
    }

    /// The ways on, each with `value` as a constant if that is one of a few.
    pub fn as_each_constant(&mut self, path: &Path, value: &Value) -> Result<Vec<(Path, Value)>> {
        let mut pinned = match value {
            Value::Token(token) => self.pin(path, value, &token.results())?,
            Value::Read(_) => self.pin_to_constants(path, value)?,
            _ => return Ok(vec![(path.clone(), value.clone())]),
        };
        pinned.otherwise.take_if(|_| matches!(value, Value::Token(token) if token.texts.is_some()));
        let cases = pinned.cases.into_iter().map(|(path, constant)| (path, Value::Constant(constant)));
        Ok(cases.chain(pinned.otherwise.map(|path| (path, value.clone()))).collect())
    }

    /// As [`Self::pin`] with [`Self::constants_of`], for a value that is not null.
    pub(crate) fn pin_to_constants(&mut self, path: &Path, value: &Value) -> Result<Pinned> {
        let constants = self.constants_of(value)?;
        let mut pinned = self.pin(path, value, &constants)?;
        let is_enum = |constant: &Constant| matches!(constant, Constant::Enum { class, .. } if value.static_type().is_some_and(|own| source_name(&own.class) == *class));
        if constants.first().is_some_and(is_enum)
            && self.constants_of(&Value::Constant(constants[0].clone()))?.len() == constants.len()
        {
            pinned.otherwise = None;
        }
        Ok(pinned)
    }
}

fn holds_between(left: i32, comparison: Comparison, right: i32) -> bool {
    match comparison {
        Comparison::Equal => left == right,
        Comparison::NotEqual => left != right,
        Comparison::Less => left < right,
        Comparison::GreaterOrEqual => left >= right,
        Comparison::Greater => left > right,
        Comparison::LessOrEqual => left <= right,
    }
}

/// What earlier answers about a value say of `test`.
fn answer_from(answers: &[(Test, bool)], test: &Test) -> Option<bool> {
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
