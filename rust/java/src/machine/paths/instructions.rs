//! One instruction at a time.

use std::sync::Arc;

use nlgcheck_jvm::generics::Generic;
use nlgcheck_jvm::{Code, GenericLocal, Instruction, JavaType, Literal, Operator};
use nlgcheck_model::{Constant, Test};

use crate::library::functions::number;
use crate::library::{arrays, dynamic, pure};
use crate::machine::{Machine, Path, Then};
use crate::names::source_name;
use crate::value::sources_of;
use crate::{Type, Unknown, Value};

const MAX_STACK: usize = 0xFFFF;
const BOOLEAN: JavaType = JavaType::Primitive(b'Z');
const INT: JavaType = JavaType::Primitive(b'I');

impl Machine<'_> {
    /// Takes `path` on until it meets another, or until an instruction queues the paths that follow.
    pub(crate) fn walk(&mut self, mut path: Path) {
        use Instruction::*;
        let code = self.code(&path);
        while self.meet(&mut path) && self.spend(1) {
            let instruction = &code.instructions[path.next];
            if !(instruction.stack_effect().0..=MAX_STACK).contains(&path.state.stack.len()) {
                return self.reject(&path, "the operand stack runs empty or overflows");
            }
            match instruction {
                Push(literal @ Literal::Other(java_type)) => path.push_typed(self.literal(literal), java_type),
                Push(literal) => path.push(self.literal(literal)),
                &Load { local, slots } => path.state.stack.extend_from_slice(&path.state.locals[local..local + slots]),
                &Store { local, slots } => self.store_local(&mut path, &code, local, slots),
                &Increment { local, by } => {
                    path.state.locals[local] =
                        self.operate(Operator::Add, path.state.locals[local].clone(), Value::int(by));
                }
                IntOperation(operator) => return self.int_operation(path, *operator),
                Compute { pops, result, may_throw } => self.compute(&mut path, *pops, result.as_ref(), *may_throw),
                Shuffle { pops, pushes } => {
                    let kept = path.state.stack.len() - pops;
                    pushes.iter().for_each(|index| path.push(path.state.stack[kept + index].clone()));
                    path.state.stack.drain(kept..kept + pops);
                }
                If { comparison, against, on_references, target } => {
                    let right = against.as_ref().map_or_else(|| path.pop(), |literal| self.literal(literal));
                    let left = path.pop();
                    return self.jump_if(path, (&left, *comparison, &right), *on_references, *target);
                }
                Goto(target) => return self.jump(path, *target),
                Switch { cases, default } => return self.switch(path, cases, *default),
                Return { slots } => {
                    let result = path.pop_sized(*slots);
                    return self.return_from(path, result);
                }
                Throw => {
                    let thrown = path.pop();
                    return self.throw(&mut path, &thrown);
                }
                GetField { field, of_type, is_static } => return self.get_field(path, field, of_type, *is_static),
                PutField { field, of_type, is_static } => self.put_field(&mut path, field, of_type, *is_static),
                Invoke(call) => {
                    let arguments = self.pop_arguments(&mut path, &call.signature.parameters, call.has_receiver);
                    return self.invoke(path, call, arguments, &Then::Push(call.signature.result.clone()));
                }
                InvokeDynamic(call) => {
                    let arguments = self.pop_arguments(&mut path, &call.signature.parameters, false);
                    return dynamic::call(self, path, call, arguments);
                }
                New(class) => {
                    let object = self.new_object(&mut path, class);
                    path.push(object);
                }
                NewArray { class, dimensions } => arrays::create(self, &mut path, class, *dimensions),
                ArrayLength => arrays::length(self, &mut path),
                LoadElement => return arrays::load(self, path),
                StoreElement => arrays::store(self, &mut path),
                CheckCast(class) => self.check_cast(&mut path, class),
                InstanceOf(class) => {
                    let value = path.pop();
                    let outcomes = self.split_explicitly(&path, &value, Test::InstanceOf(source_name(class)));
                    return self.resume_each(outcomes.into_flags(), &Then::Push(Some(BOOLEAN)));
                }
                Subroutine => return self.give_up("it uses `jsr`, which predates Java 7"),
            }
            path.next += 1;
        }
    }

    fn compute(&mut self, path: &mut Path, pops: usize, result: Option<&JavaType>, may_throw: bool) {
        let operands = path.pop_slots(pops);
        let sources = path.sources_of(&operands);
        if may_throw {
            self.may_throw(path);
        }
        if let Some(result) = result {
            path.push_typed(self.unknown(Unknown::of(result).depending_on(sources)), result);
        }
    }

    fn store_local(&mut self, path: &mut Path, code: &Code, local: usize, slots: usize) {
        let mut value = path.pop_sized(slots);
        let is_assigned = |own: &&GenericLocal| {
            own.local == local && (own.scope.start == path.next + 1 || own.scope.contains(&path.next))
        };
        let generic = code.generic_locals.iter().find(is_assigned).and_then(|own| Generic::parse(&own.signature));
        if let Some(declared) = generic.and_then(|own| Type::instantiate(&own, &Vec::new())) {
            value = self.declare_as(path, &value, &declared);
        }
        path.state.locals[local] = value;
        path.state.locals[local + 1..local + slots].fill(Value::Unset);
    }

    /// `&`, `|` and `^` on booleans are conditions too, so an operand that can be tested is.
    fn int_operation(&mut self, mut path: Path, operator: Operator) {
        let stack = &path.state.stack;
        let is_open_flag = |&slot: &usize| stack[slot].as_int().is_none() && stack[slot].is_flag();
        let Some(slot) = (stack.len() - 2..stack.len()).find(is_open_flag) else {
            let (right, left) = (path.pop(), path.pop());
            let result = self.operate(operator, left, right);
            return self.resume(path, &Then::Push(Some(INT)), result);
        };
        for (mut outcome, flag) in self.split_on_flag(&path, &stack[slot]).into_flags() {
            outcome.state.stack[slot] = flag;
            self.pending.push_back(outcome);
        }
    }

    fn operate(&mut self, operator: Operator, left: Value, right: Value) -> Value {
        let operands = [left, right];
        let compute =
            move |operands: &[Constant]| Ok(Constant::Int(operator.apply(number(operands, 0)?, number(operands, 1)?)));
        pure::apply(&format!("{operator:?}"), &operands, &INT, Arc::new(compute))
            .unwrap_or_else(|| self.unknown(Unknown::of(&INT).depending_on(sources_of(&operands))))
    }

    fn pop_arguments(&mut self, path: &mut Path, parameters: &[JavaType], has_receiver: bool) -> Vec<Value> {
        let mut arguments = Vec::with_capacity(parameters.len() + 1);
        arguments.extend(parameters.iter().rev().map(|own| self.typed_as(path.pop_sized(own.slots()), own)));
        arguments.extend(has_receiver.then(|| path.pop()));
        arguments.reverse();
        arguments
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
