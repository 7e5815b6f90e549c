//! Undoes javac's encodings of `switch` on strings, enums and patterns, to get back the tests that the user wrote.

use std::rc::Rc;

use anyhow::Result;
use nlgcheck_jvm::{DynamicCall, Instruction, JavaType, Literal, Member};
use nlgcheck_model::{Constant, Name, Op, Test};

use super::conditions::unboxed_constant;
use super::values::{Read, Selector};
use super::{Machine, Path, Value};
use crate::names::source_name;

fn selector(subject: &Rc<Read>, cases: impl IntoIterator<Item = (Test, i32)>) -> Value {
    Value::Selector(Rc::new(Selector { subject: subject.clone(), cases: cases.into_iter().collect() }))
}

fn java_hash(text: &str) -> i32 {
    text.encode_utf16().fold(0, |hash: i32, unit| hash.wrapping_mul(31).wrapping_add(unit.into()))
}

impl Machine<'_> {
    pub(super) fn switch(&mut self, path: &mut Path, cases: &[(i32, usize)], default: usize) -> Result<bool> {
        let target_of = |key: i32| cases.iter().find(|case| case.0 == key).map_or(default, |case| case.1);
        let tests = match path.pop()? {
            Value::Int(key) => return Ok(self.jump(path, target_of(key))),
            Value::Selector(selector) => Some((selector.subject.clone(), selector.cases.clone())),
            Value::Read(read) => {
                let tests: Option<_> =
                    cases.iter().map(|case| Some((Test::Equals(unboxed_constant(&read, case.0)?), case.0))).collect();
                tests.map(|tests| (read, tests))
            }
            _ => None,
        };
        let mut rest = path.clone();
        match tests {
            Some((subject, tests)) => {
                let is_pattern = |test: &Test| matches!(test, Test::InstanceOf(_));
                for (test, key) in
                    tests.into_iter().filter(|(test, key)| target_of(*key) != default || is_pattern(test))
                {
                    let explicit = is_pattern(&test);
                    if let [Some(holds), Some(fails)] =
                        self.split(&rest, &Value::Read(subject.clone()), test, explicit)?
                    {
                        self.fork(Path { next: target_of(key), ..holds });
                        rest = fails;
                    }
                }
            }
            None => {
                self.emit(&mut rest, Op::Branch);
                let own_cases = cases.iter().filter(|case| case.1 != default);
                own_cases.clone().for_each(|case| self.fork(Path { next: case.1, ..rest.clone() }));
                if self.constants_switched_on(path)? == Some(own_cases.count()) {
                    return Ok(false);
                }
            }
        }
        self.fork(Path { next: default, ..rest });
        Ok(false)
    }

    /// How many constants the enum has, if this `switch` is on one.
    fn constants_switched_on(&self, path: &Path) -> Result<Option<usize>> {
        use Instruction::{Invoke, LoadElement};
        let code = &self.activations[path.activation].code;
        let [.., Invoke(call), LoadElement] = &code.instructions[..path.next] else { return Ok(None) };
        let is_through_table = |instruction: &Instruction| matches!(instruction, Instruction::GetField { field, .. } if field.name.starts_with("$SwitchMap$"));
        if &*call.method.name != "ordinal" || !code.instructions.iter().any(is_through_table) {
            return Ok(None);
        }
        Ok(self.classes.class(&call.method.owner)?.map(|class| class.enum_constants().count()))
    }

    /// `hashCode()` of a string, where a `switch` comes next. Its cases are among the method's string constants.
    pub(super) fn string_selector(&self, path: &Path, subject: &Value) -> Option<Value> {
        let instructions = &self.activations[path.activation].code.instructions;
        let Instruction::Switch { cases, .. } = instructions.get(path.next + 1)? else { return None };
        let Value::Read(read) = subject else { return subject.as_string().map(|text| Value::Int(java_hash(text))) };
        let strings = instructions[path.next..].iter().filter_map(|instruction| match instruction {
            Instruction::Push(Literal::String(text)) => {
                Some((Test::Equals(Constant::String(text.clone())), java_hash(text)))
            }
            _ => None,
        });
        let tests: Vec<_> = strings.filter(|test| cases.iter().any(|case| case.0 == test.1)).collect();
        Some(selector(read, tests))
    }

    /// `ordinal()` of a value of the enum `class`.
    pub(super) fn ordinal_selector(&self, subject: &Value, class: &Name) -> Result<Option<Value>> {
        let Some(declared) = self.classes.class(class)?.filter(|class| class.flags.is_enum()) else { return Ok(None) };
        let constant = |name: &Name| Constant::Enum { class: source_name(class), name: name.clone() };
        let cases = declared.enum_constants().map(|name| Test::Equals(constant(name))).zip(0..);
        Ok(match (subject, subject.as_constant()) {
            (Value::Read(read), _) => Some(selector(read, cases)),
            (_, Some(known)) => {
                cases.into_iter().find(|case| case.0 == Test::Equals(known.clone())).map(|case| Value::Int(case.1))
            }
            _ => None,
        })
    }

    /// The table is filled by lines of the form `table[Kind.A.ordinal()] = 1`.
    pub(super) fn through_switch_map(&self, table: &Member, ordinal: &Selector) -> Result<Value> {
        use Instruction::{GetField, Invoke, Push, StoreElement};
        let Some(code) = self.classes.class(&table.owner)?.map_or(Ok(None), |class| class.code_of("<clinit>"))? else {
            return Ok(Value::Primitive(b'I'));
        };
        let cases = code.instructions.windows(5).filter_map(|line| match line {
            [
                GetField { field, .. },
                GetField { field: constant, .. },
                Invoke(_),
                Push(Literal::Int(key)),
                StoreElement,
            ] if field == table => Some((
                Test::Equals(Constant::Enum { class: source_name(&constant.owner), name: constant.name.clone() }),
                *key,
            )),
            _ => None,
        });
        Ok(selector(&ordinal.subject, cases))
    }

    /// `typeSwitch` and `enumSwitch` give the first label that matches, from the one that their second argument names.
    pub(super) fn pattern_selector(&mut self, path: &Path, call: &DynamicCall, arguments: &[Value]) -> Value {
        let test = |label: &Literal| match (label, &*call.bootstrap.name, call.signature.parameters.first()) {
            (Literal::Class(class), ..) => Some(Test::InstanceOf(source_name(class))),
            (Literal::String(name), "enumSwitch", Some(JavaType::Reference(class))) => {
                Some(Test::Equals(Constant::Enum { class: source_name(class), name: name.clone() }))
            }
            (Literal::String(text), ..) => Some(Test::Equals(Constant::String(text.clone()))),
            _ => None,
        };
        let tests: Option<Vec<_>> = call.arguments.iter().map(test).collect();
        let next = self.activations[path.activation].code.instructions.get(path.next + 1);
        let has_null_case =
            matches!(next, Some(Instruction::Switch { cases, .. }) if cases.iter().any(|case| case.0 == -1));
        match (arguments, tests) {
            ([Value::Read(read), Value::Int(first)], Some(tests)) => {
                let null = has_null_case.then_some((Test::Equals(Constant::Null), -1));
                selector(read, null.into_iter().chain(tests.into_iter().zip(0..).filter(|case| case.1 >= *first)))
            }
            _ => Value::Primitive(b'I'),
        }
    }
}
