//! One instruction at a time.

use std::sync::Arc;

use anyhow::{Result, bail, ensure};
use nlgcheck_jvm::{Code, GenericLocal, Instruction, JavaType, Literal, Operator};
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

pub enum Step {
    /// The path is at its next instruction.
    Next,
    /// The paths that follow, if there are any, are in the queue.
    Queued,
}

fn queued(result: Result<()>) -> Result<Step> {
    result.map(|()| Step::Queued)
}

impl Machine<'_> {
    pub(crate) fn step(&mut self, path: &mut Path, code: &Code) -> Result<Step> {
        use Instruction::*;
        ensure!(path.state.stack.len() <= MAX_STACK, "the operand stack overflows");
        match &code.instructions[path.next] {
            Push(literal) => self.push_literal(path, literal),
            &Load { local, slots } => path.state.stack.extend_from_slice(&path.state.locals[local..local + slots]),
            &Store { local, slots } => self.store_local(path, code, local, slots)?,
            &Increment { local, by } => {
                path.state.locals[local] =
                    self.operate(Operator::Add, path.state.locals[local].clone(), Value::int(by));
            }
            IntOperation(operator) => return self.int_operation(path, *operator),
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
                let kept = path.height_without(*pops)?;
                for &index in *pushes {
                    path.push(path.state.stack[kept + index].clone());
                }
                path.state.stack.drain(kept..kept + pops);
            }
            If { comparison, against, on_references, target } => {
                let right = against.as_ref().map_or_else(|| path.pop(), |literal| Ok(self.literal(literal)))?;
                let left = path.pop()?;
                return self.jump_if(path, (&left, *comparison, &right), *on_references, *target);
            }
            Goto(target) => return Ok(self.jump(path, *target)),
            Switch { cases, default } => return queued(self.switch(path.take(), cases, *default)),
            Return { slots } => {
                let result = if *slots == 0 { Value::Unset } else { path.pop_sized(*slots)? };
                return queued(self.return_from(path.take(), result));
            }
            Throw => {
                let thrown = path.pop()?;
                return queued(self.throw(path, &thrown));
            }
            GetField { field, of_type, is_static } => {
                return queued(self.get_field(path.take(), field, of_type, *is_static));
            }
            PutField { field, of_type, is_static } => self.put_field(path, field, of_type, *is_static)?,
            Invoke(call) => {
                let mut arguments = self.pop_arguments(path, &call.signature.parameters)?;
                if call.has_receiver {
                    arguments.insert(0, path.pop()?);
                }
                return queued(self.invoke(path.take(), call, arguments, &Then::Push(call.signature.result.clone())));
            }
            InvokeDynamic(call) => {
                let arguments = self.pop_arguments(path, &call.signature.parameters)?;
                return queued(crate::library::dynamic::call(self, path.take(), call, arguments));
            }
            New(class) => {
                self.out.note_word(path, simple_name(&source_name(class)));
                let object = self.new_object(path, class)?;
                path.push(object);
            }
            NewArray { class, dimensions } => arrays::create(self, path, class, *dimensions)?,
            ArrayLength => arrays::length(self, path)?,
            LoadElement => return queued(arrays::load(self, path.take())),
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
        path.next += 1;
        Ok(Step::Next)
    }

    pub(crate) fn jump(&mut self, path: &mut Path, target: usize) -> Step {
        // Only a path that can meet itself gets out of a loop.
        self.out.has_forked |= target <= path.next;
        path.next = target;
        Step::Next
    }

    fn store_local(&mut self, path: &mut Path, code: &Code, local: usize, slots: usize) -> Result<()> {
        let mut value = path.pop_sized(slots)?;
        let is_assigned = |own: &&GenericLocal| {
            own.local == local && (own.scope.start == path.next + 1 || own.scope.contains(&path.next))
        };
        if let Some(variable) = code.generic_locals.iter().find(is_assigned) {
            value = self.declare(path, &value, &variable.signature)?;
        }
        path.state.locals[local] = value;
        path.state.locals[local + 1..local + slots].fill(Value::Unset);
        Ok(())
    }

    /// `&`, `|` and `^` on booleans are conditions too, so an operand that can be tested is.
    fn int_operation(&mut self, path: &mut Path, operator: Operator) -> Result<Step> {
        let (right, left) = (path.pop()?, path.pop()?);
        let is_open_flag = |value: &Value| value.as_int().is_none() && value.is_flag();
        let Some(index) = [&left, &right].into_iter().position(is_open_flag) else {
            path.push(self.operate(operator, left, right));
            path.next += 1;
            return Ok(Step::Next);
        };
        path.state.stack.extend([left, right]);
        let slot = path.state.stack.len() - 2 + index;
        for (mut outcome, holds) in self.split_on_flag(path, &path.state.stack[slot])?.into_iter() {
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
            let value = path.pop_sized(parameter.slots())?;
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
