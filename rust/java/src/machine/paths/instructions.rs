//! One instruction at a time.

use std::sync::Arc;

use anyhow::{Result, bail, ensure};
use nlgcheck_jvm::{Instruction, JavaType, Literal, Operator};
use nlgcheck_model::{Constant, Test, simple_name};

use crate::library::functions::number;
use crate::library::{arrays, pure};
use crate::machine::{Machine, Path, Then, TooComplex};
use crate::names::source_name;
use crate::value::sources_of;
use crate::{Type, Unknown, Value};

const MAX_STACK: usize = 0xFFFF;
const BOOLEAN: JavaType = JavaType::Primitive(b'Z');
const INT: JavaType = JavaType::Primitive(b'I');

#[allow(clippy::large_enum_variant, reason = "it is returned and taken apart at once")]
pub enum Step {
    Next(Path),
    /// The paths that follow, if there are any, are in the queue.
    Queued,
}

fn queued(result: Result<()>) -> Result<Step> {
    result.map(|()| Step::Queued)
}

impl Machine<'_> {
    pub(crate) fn step(&mut self, mut owned: Path) -> Result<Step> {
        use Instruction::*;
        let path = &mut owned;
        ensure!(path.state.stack.len() <= MAX_STACK, "the operand stack overflows");
        let code = self.code(path);
        match &code.instructions[path.next] {
            Push(literal) => self.push_literal(path, literal),
            &Load { local, slots } => path.state.stack.extend_from_slice(&path.state.locals[local..local + slots]),
            &Store { local, slots } => self.store_local(path, local, slots)?,
            &Increment { local, by } => {
                path.state.locals[local] =
                    self.operate(Operator::Add, path.state.locals[local].clone(), Value::int(by));
            }
            IntOperation(operator) => return self.int_operation(owned, *operator),
            Compute { pops, result, may_throw } => {
                let operands = path.pop_slots(*pops)?;
                let sources = path.sources_of(&operands);
                if *may_throw {
                    self.may_throw(path)?;
                }
                if let Some(result) = result {
                    path.push_typed(self.unknown(Unknown::of(result).depending_on(sources)), result);
                }
            }
            Shuffle { pops, pushes } => {
                let popped = path.pop_slots(*pops)?;
                path.state.stack.extend(pushes.iter().map(|&index| popped[index].clone()));
            }
            If { comparison, against, on_references, target } => {
                let right = against.as_ref().map_or_else(|| path.pop(), |literal| Ok(self.literal(literal)))?;
                let left = path.pop()?;
                return self.jump_if(owned, (&left, *comparison, &right), *on_references, *target);
            }
            Goto(target) => return Ok(Step::Next(self.jump(owned, *target))),
            Switch { cases, default } => return queued(self.switch(owned, cases, *default)),
            Return { slots } => {
                let result = path.pop_slots(*slots)?.into_iter().next().unwrap_or(Value::Unset);
                return queued(self.return_from(owned, result));
            }
            Throw => {
                let thrown = path.pop()?;
                return queued(self.throw(path, &thrown));
            }
            GetField { field, of_type, is_static } => return queued(self.get_field(owned, field, of_type, *is_static)),
            PutField { field, of_type, is_static } => self.put_field(path, field, of_type, *is_static)?,
            Invoke(call) => {
                let mut arguments = self.pop_arguments(path, &call.signature.parameters)?;
                if call.has_receiver {
                    arguments.insert(0, path.pop()?);
                }
                return queued(self.invoke(owned, call, arguments, &Then::Push(call.signature.result.clone())));
            }
            InvokeDynamic(call) => {
                let arguments = self.pop_arguments(path, &call.signature.parameters)?;
                return queued(crate::library::dynamic::call(self, owned, call, arguments));
            }
            New(class) => {
                self.out.note_word(path, simple_name(&source_name(class)));
                let object = self.new_object(path, class)?;
                path.push(object);
            }
            NewArray { class, dimensions } => arrays::create(self, path, class, *dimensions)?,
            ArrayLength => arrays::length(self, path)?,
            LoadElement => return queued(arrays::load(self, owned)),
            StoreElement => arrays::store(self, path)?,
            CheckCast(class) => {
                let value = path.pop()?;
                let cast = self.cast_as_written(path, value, class)?;
                path.push(cast);
            }
            InstanceOf(class) => {
                let value = path.pop()?;
                let outcomes = self.split_explicitly(path, &value, Test::InstanceOf(source_name(class)))?;
                return queued(self.resume_as_boolean(outcomes, &Then::Push(Some(BOOLEAN))));
            }
            Subroutine => bail!(TooComplex("it uses `jsr`, which predates Java 7")),
        }
        owned.next += 1;
        Ok(Step::Next(owned))
    }

    pub(crate) fn jump(&mut self, path: Path, target: usize) -> Path {
        // Only a path that can meet itself gets out of a loop.
        self.out.has_forked |= target <= path.next;
        Path { next: target, ..path }
    }

    fn store_local(&mut self, path: &mut Path, local: usize, slots: usize) -> Result<()> {
        let mut values = path.pop_slots(slots)?;
        let code = self.code(path);
        if let Some(variable) = code.generic_locals.iter().find(|own| (own.local, own.start) == (local, path.next + 1))
        {
            values[0] = self.declare(path, &values[0], &variable.signature)?;
        }
        path.state.locals[local..local + slots].clone_from_slice(&values);
        Ok(())
    }

    /// `&`, `|` and `^` on booleans are conditions too, so an operand that can be tested is.
    fn int_operation(&mut self, mut path: Path, operator: Operator) -> Result<Step> {
        let (right, left) = (path.pop()?, path.pop()?);
        let is_open_flag = |value: &Value| value.as_int().is_none() && value.is_flag();
        let Some(index) = [&left, &right].into_iter().position(is_open_flag) else {
            path.push(self.operate(operator, left, right));
            path.next += 1;
            return Ok(Step::Next(path));
        };
        path.state.stack.extend([left, right]);
        let slot = path.state.stack.len() - 2 + index;
        for (mut outcome, holds) in self.split_on_flag(&path, &path.state.stack[slot])?.into_iter() {
            outcome.state.stack[slot] = Value::bool(holds);
            self.pending.push_back(outcome);
        }
        Ok(Step::Queued)
    }

    fn operate(&mut self, operator: Operator, left: Value, right: Value) -> Value {
        let operands = [left, right];
        let compute =
            move |operands: &[Constant]| Ok(Constant::Int(operator.apply(number(operands, 0)?, number(operands, 1)?)));
        pure::apply(&format!("{operator:?}"), &operands, &INT, Arc::new(compute))
            .unwrap_or_else(|| self.unknown(Unknown::of(&INT).depending_on(sources_of(&operands))))
    }

    fn pop_arguments(&mut self, path: &mut Path, parameters: &[JavaType]) -> Result<Vec<Value>> {
        let mut arguments = Vec::with_capacity(parameters.len() + 1);
        for parameter in parameters.iter().rev() {
            let value = path.pop_typed(parameter)?;
            arguments.push(self.typed_as(value, parameter));
        }
        arguments.reverse();
        Ok(arguments)
    }

    fn push_literal(&mut self, path: &mut Path, literal: &Literal) {
        match literal {
            _ if path.activation != 0 => {}
            Literal::String(text) => self.out.note_word(path, text),
            Literal::Class(class) => self.out.note_word(path, simple_name(&source_name(class))),
            Literal::Int(number) => self.out.note_word(path, &number.to_string()),
            _ => {}
        }
        let value = self.literal(literal);
        match literal {
            Literal::Other(java_type) => path.push_typed(value, java_type),
            _ => path.push(value),
        }
    }

    pub(crate) fn literal(&mut self, literal: &Literal) -> Value {
        match literal {
            Literal::Null => Value::NULL,
            Literal::Int(number) => Value::int(*number),
            Literal::String(text) => Value::Constant(Constant::String(text.clone())),
            Literal::Class(class) => Value::Constant(Constant::Class(source_name(class))),
            Literal::Other(java_type) => self.unknown(Unknown::of(java_type)),
            Literal::MethodHandle(_) | Literal::MethodType(_) => self.unknown(Unknown::new(Type::object())),
        }
    }
}
