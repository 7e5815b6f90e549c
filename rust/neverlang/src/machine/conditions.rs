//! Conditions: decided at once if the values are known, tested if they come from attributes, else taken both ways.

use anyhow::Result;
use nlgcheck_jvm::{Comparison, Instruction};
use nlgcheck_model::{self as model, Constant, Edge, Op, Test, Types, Verdict};

use super::calls::Then;
use super::values::Read;
use super::{Machine, Path, Value};

impl Machine<'_> {
    pub(super) fn static_verdict(&self, value: &Value, test: &Test) -> Result<Verdict> {
        let is_null_test = *test == Test::Equals(Constant::Null);
        Ok(match value {
            Value::Context | Value::Node(super::values::Node::At { .. }) | Value::Thrown(_) if is_null_test => {
                Verdict::Never
            }
            Value::Object(_) | Value::Endemic { .. } | Value::Closure(_) | Value::Sequence(_) | Value::Optional(_) => {
                let stored = value.as_stored();
                let mut types = Types::default();
                let tested = match test {
                    Test::InstanceOf(class) => Some(&**class),
                    Test::Equals(constant) => constant.class(),
                    Test::LiteralNull => None,
                };
                for class in tested.into_iter().chain(stored.class()).filter(|_| tested.is_some()) {
                    types.0.extend(self.classes.describe_type(class)?);
                }
                types.test(&stored, test)
            }
            _ => Verdict::Maybe,
        })
    }

    /// The paths on which `test` holds and fails; `None` for one that cannot be taken.
    pub(super) fn split(
        &mut self,
        path: &Path,
        value: &Value,
        test: Test,
        explicit: bool,
    ) -> Result<[Option<Path>; 2]> {
        let mut path = path.clone();
        if let Value::Read(read) = value {
            let op =
                self.emit(&mut path, Op::Test { register: read.register.clone(), test, explicit, site: read.site });
            self.has_forked = true;
            return Ok([true, false].map(|holds| Some(Path { tail: (op, Edge::Assume(holds)), ..path.clone() })));
        }
        Ok(match self.static_verdict(value, &test)? {
            // Within an action, a computed value may well be null.
            Verdict::Always if !matches!(value, Value::Object(model::Value::Instance(_))) => [Some(path), None],
            Verdict::Never => [None, Some(path)],
            _ => self.either_way(&path).map(Some),
        })
    }

    pub(super) fn either_way(&mut self, path: &Path) -> [Path; 2] {
        let mut path = path.clone();
        self.emit(&mut path, Op::Branch);
        self.has_forked = true;
        [path.clone(), path]
    }

    /// `outcomes` are the paths on which the result is true and false.
    pub(super) fn resume_as_boolean(&mut self, outcomes: [Option<Path>; 2], then: &Then) -> Result<bool> {
        for (outcome, result) in outcomes.into_iter().zip([1, 0]) {
            outcome.map(|outcome| self.resume(outcome, then.clone(), Value::Int(result))).transpose()?;
        }
        Ok(false)
    }

    /// The test that tells whether `left` equals `right`, and the value to apply it to.
    pub(super) fn equality(&self, left: &Value, right: &Value) -> Result<Option<(Value, Test)>> {
        for (subject, other) in [(left, right), (right, left)] {
            let test = match (subject, other, other.as_constant()) {
                (Value::Read(read), Value::Int(number), _) => unboxed_constant(read, *number).map(Test::Equals),
                (Value::ClassOf(read), _, Some(Constant::Class(class))) => {
                    let is_final = self
                        .classes
                        .class(&crate::names::internal_name(class))?
                        .is_some_and(|class| class.flags.is_final());
                    return Ok(is_final.then(|| (Value::Read(read.clone()), Test::InstanceOf(class.clone()))));
                }
                (Value::Read(_), _, Some(constant)) => Some(Test::Equals(constant.clone())),
                (_, Value::Read(_) | Value::ClassOf(_), _) => None,
                (_, _, constant) => constant.cloned().map(Test::Equals),
            };
            if let Some(test) = test {
                return Ok(Some((subject.clone(), test)));
            }
        }
        Ok(None)
    }

    pub(super) fn compare(&mut self, path: &mut Path, comparison: Comparison, target: usize) -> Result<bool> {
        let (right, left) = (path.pop()?, path.pop()?);
        if let (Value::Int(left), Value::Int(right)) = (&left, &right) {
            return Ok(self.jump(path, if comparison.holds(*left, *right) { target } else { path.next + 1 }));
        }
        let is_equality = matches!(comparison, Comparison::Equal | Comparison::NotEqual);
        let mut outcomes = match (self.equality(&left, &right)?, &left, &right) {
            (Some((subject, test)), ..) if is_equality => self.split(path, &subject, test, false)?,
            (_, Value::Read(left), Value::Read(right)) if is_equality => self.compare_attributes(path, left, right),
            _ => self.open_comparison(path, &left, &right, is_equality).map(Some),
        };
        if comparison == Comparison::NotEqual {
            outcomes.reverse();
        }
        for (outcome, next) in outcomes.into_iter().zip([target, path.next + 1]) {
            if let Some(mut outcome) = outcome {
                self.jump(&mut outcome, next);
                self.pending.push_back(outcome);
            }
        }
        Ok(false)
    }

    /// For an equality, the first path is the one where the two are equal.
    fn open_comparison(&mut self, path: &mut Path, left: &Value, right: &Value, is_equality: bool) -> [Path; 2] {
        let code = self.activations[path.activation].code.clone();
        // A loop with an unknown bound gains nothing from being unrolled.
        for instruction in &code.instructions {
            if let Instruction::Increment { local, .. } = *instruction
                && !is_equality
                && [left, right].contains(&&path.state.locals[local])
                && matches!(code.instructions[path.next], Instruction::If { against: None, .. })
            {
                path.state.locals[local] = Value::Primitive(b'I');
            }
        }
        let mut outcomes = self.either_way(path);
        // A boolean variable keeps its value, so testing it again gives the same answer.
        if let (
            Value::Primitive(b'Z'),
            Some([Instruction::Load { local, .. }, Instruction::If { against: Some(_), .. }]),
        ) = (left, code.instructions.get(path.next.saturating_sub(1)..=path.next))
            && path.state.locals[*local] == *left
            && !code.is_jump_target(path.next)
        {
            outcomes
                .iter_mut()
                .zip([0, 1])
                .for_each(|(outcome, value)| outcome.state.locals[*local] = Value::Int(value));
        }
        outcomes
    }
}

/// The boxed constant that an unboxed attribute is being compared with.
pub(super) fn unboxed_constant(read: &Read, number: i32) -> Option<Constant> {
    match read.class.as_deref()? {
        "java.lang.Boolean" => Some(Constant::Bool(number != 0)),
        "java.lang.Integer" => Some(Constant::Int(number)),
        _ => None,
    }
}
