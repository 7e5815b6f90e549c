//! One instruction at a time.

use std::rc::Rc;

use anyhow::{Result, bail, ensure};
use nlgcheck_jvm::{DynamicCall, Instruction, JavaType, Literal};
use nlgcheck_model::{self as model, Constant, Exception, Name, Op, Operand, Test, simple_name};

use super::calls::Then;
use super::sequences::{MAX_NESTING, new_array};
use super::values::{Closure, Node, Read};
use super::{Machine, Path, TooComplex, Value};
use crate::names::source_name;
use crate::runtime;

const MAX_STACK: usize = 0xFFFF;

impl Machine<'_> {
    /// Executes the next instruction. Returns false if the path has ended, or has been queued in other forms.
    pub(super) fn step(&mut self, path: &mut Path) -> Result<bool> {
        use Instruction::*;
        ensure!(path.state.stack.len() <= MAX_STACK, "the operand stack overflows");
        let code = self.activations[path.activation].code.clone();
        match &code.instructions[path.next] {
            Push(literal) => self.push_literal(path, literal),
            &Load { local, slots } => path.state.stack.extend_from_slice(&path.state.locals[local..local + slots]),
            &Store { local, slots } => {
                let values = path.pop_slots(slots)?;
                path.state.locals[local..local + slots].clone_from_slice(&values);
            }
            &Increment { local, by } => {
                path.state.locals[local] = arithmetic(&path.state.locals[local], &Value::Int(by), i32::wrapping_add)
            }
            instruction @ (AddInt | SubtractInt) => {
                let (right, left) = (path.pop()?, path.pop()?);
                path.push(arithmetic(
                    &left,
                    &right,
                    if matches!(instruction, AddInt) { i32::wrapping_add } else { i32::wrapping_sub },
                ));
            }
            Compute { pops, result, may_throw } => {
                path.pop_slots(*pops)?;
                if *may_throw {
                    self.may_throw(path)?;
                }
                result.iter().for_each(|result| path.push_typed(Value::of_type(result), result));
            }
            Shuffle { pops, pushes } => {
                let popped = path.pop_slots(*pops)?;
                path.state.stack.extend(pushes.iter().map(|&index| popped[index].clone()));
            }
            If { comparison, against, target } => {
                if let Some(against) = against {
                    path.push(literal_value(against));
                }
                return self.compare(path, *comparison, *target);
            }
            Goto(target) => return Ok(self.jump(path, *target)),
            Switch { cases, default } => return self.switch(path, cases, *default),
            Return { slots } => {
                let result = path.pop_slots(*slots)?.into_iter().next().unwrap_or(Value::Unset);
                return self.return_from(path.clone(), result).map(|()| false);
            }
            Throw => {
                let thrown = path.pop()?;
                return self.throw(path, &thrown).map(|()| false);
            }
            GetField { field, of_type, is_static } => {
                let value = if *is_static {
                    self.static_field(path, field, of_type)?
                } else {
                    self.may_meet_null(path)?;
                    instance_field(&path.pop()?, of_type)
                };
                path.push_typed(value, of_type);
            }
            PutField { field, of_type, is_static } => {
                let value = path.pop_typed(of_type)?;
                path.pop_slots(usize::from(!is_static))?;
                self.may_meet_null(path)?;
                self.escape(path, &value, &format!("is stored in the field `{}`", field.name), None)?;
            }
            Invoke(call) => {
                let mut arguments = pop_arguments(path, &call.signature.parameters)?;
                if call.has_receiver {
                    arguments.insert(0, path.pop()?);
                }
                return self.invoke(path, call, arguments, Then::Push(call.signature.result.clone()));
            }
            InvokeDynamic(call) => return self.invoke_dynamic(path, call),
            New(class) => {
                let class = source_name(class);
                self.note_word(path, simple_name(&class));
                path.push(Value::Object(model::Value::Exact(class)));
            }
            NewArray { class, dimensions } => {
                let array = new_array(class, &path.pop_slots(*dimensions)?, path.next);
                path.push(array);
            }
            ArrayLength => {
                self.may_meet_null(path)?;
                let length = if let Value::Sequence(array) = path.pop()? {
                    Value::Int(array.items.len() as i32)
                } else {
                    Value::Primitive(b'I')
                };
                path.push(length);
            }
            LoadElement => self.load_element(path)?,
            StoreElement => self.store_element(path)?,
            CheckCast(class) => {
                let value = path.pop()?;
                let cast = self.cast(path, value, class)?;
                path.push(cast);
            }
            InstanceOf(class) => {
                let value = path.pop()?;
                let outcomes = self.split(path, &value, Test::InstanceOf(source_name(class)), true)?;
                return self.resume_as_boolean(outcomes, &Then::Push(Some(JavaType::Primitive(b'Z'))));
            }
            Subroutine => bail!(TooComplex("it uses `jsr`, which predates Java 7")),
        }
        path.next += 1;
        Ok(true)
    }

    pub(super) fn jump(&mut self, path: &mut Path, target: usize) -> bool {
        // Only a path that can meet itself gets out of a loop.
        self.has_forked |= target <= path.next;
        path.next = target;
        true
    }

    fn push_literal(&mut self, path: &mut Path, literal: &Literal) {
        match literal {
            Literal::String(text) => self.note_word(path, text),
            Literal::Class(class) => self.note_word(path, simple_name(&source_name(class))),
            Literal::Int(number) => self.note_word(path, &number.to_string()),
            _ => {}
        }
        match literal {
            Literal::Other(java_type) => path.push_typed(Value::of_type(java_type), java_type),
            _ => path.push(literal_value(literal)),
        }
    }

    pub(super) fn cast(&mut self, path: &mut Path, value: Value, class: &Name) -> Result<Value> {
        if &**class == nlgcheck_jvm::OBJECT {
            return Ok(value);
        }
        let to = source_name(class);
        let (checked, result) = match &value {
            Value::Read(read) if read.class.as_ref() == Some(&to) => return Ok(value),
            Value::Read(read) => {
                let narrowed = Value::Read(Rc::new(Read { class: Some(to.clone()), ..Read::clone(read) }));
                (Some((Operand::Register(read.register.clone()), read.site)), narrowed)
            }
            Value::Endemic { value: Some(declared), site } => {
                (Some((Operand::Value(declared.clone()), *site)), value.clone())
            }
            Value::Endemic { value: None, .. } | Value::Object(model::Value::Instance(_)) => {
                self.may_throw(path)?;
                let is_upcast = self.static_verdict(&value, &Test::InstanceOf(to.clone()))? == model::Verdict::Always;
                (None, if is_upcast { value } else { Value::of_type(&JavaType::Reference(class.clone())) })
            }
            Value::Nodes(node) if runtime::is_node(class) => (None, Value::Node(*node)),
            _ => (None, value),
        };
        if let Some((value, site)) = checked {
            let op = self.emit(path, Op::Cast { value, to, site });
            self.attach_handlers(path, op, Exception::BadCast)?;
        }
        Ok(result)
    }

    fn invoke_dynamic(&mut self, path: &mut Path, call: &DynamicCall) -> Result<bool> {
        let arguments = pop_arguments(path, &call.signature.parameters)?;
        let then = Then::Push(call.signature.result.clone());
        let opaque = call.signature.result.as_ref().map_or(Value::Unset, Value::of_type);
        let result = match (&*call.bootstrap.name, call.arguments.get(1), &opaque) {
            (
                factory @ ("metafactory" | "altMetafactory"),
                Some(Literal::MethodHandle(target)),
                Value::Object(interface),
            ) => {
                ensure!(
                    arguments.iter().all(|value| value.depth() < MAX_NESTING),
                    TooComplex("its closures nest too deeply")
                );
                let exact = interface
                    .class()
                    .filter(|_| factory == "metafactory")
                    .map(|class| model::Value::Exact(class.into()));
                let class = exact.unwrap_or_else(|| interface.clone());
                Value::Closure(Rc::new(Closure {
                    class,
                    method: call.name.clone(),
                    target: target.clone(),
                    captured: arguments.into_iter().map(|value| self.share(path, value)).collect(),
                }))
            }
            ("makeConcat" | "makeConcatWithConstants", ..) => Value::exact("java.lang.String"),
            ("typeSwitch" | "enumSwitch", ..) => self.pattern_selector(path, call, &arguments),
            _ => {
                for argument in &arguments {
                    self.escape(path, argument, "is passed to a dynamic call", None)?;
                }
                self.may_throw(path)?;
                opaque
            }
        };
        self.finish(path, then, result)
    }
}

fn literal_value(literal: &Literal) -> Value {
    match literal {
        Literal::Null => Value::constant(Constant::Null),
        Literal::Int(number) => Value::Int(*number),
        Literal::String(text) => Value::constant(Constant::String(text.clone())),
        Literal::Class(class) => Value::constant(Constant::Class(source_name(class))),
        Literal::MethodHandle(_) | Literal::Other(_) => Value::anything(),
    }
}

fn arithmetic(left: &Value, right: &Value, operator: fn(i32, i32) -> i32) -> Value {
    match (left, right) {
        (Value::Int(left), Value::Int(right)) => Value::Int(operator(*left, *right)),
        _ => Value::Primitive(b'I'),
    }
}

fn instance_field(object: &Value, of_type: &JavaType) -> Value {
    let holds_nodes =
        matches!(of_type, JavaType::Reference(class) if class.contains("ASTNode") || class.starts_with("java/util/"));
    match object {
        Value::Node(node) if holds_nodes && node.scope().is_some() => Value::Nodes(Node::Outside),
        _ => Value::of_type(of_type),
    }
}

fn pop_arguments(path: &mut Path, parameters: &[JavaType]) -> Result<Vec<Value>> {
    let mut arguments =
        parameters.iter().rev().map(|parameter| path.pop_typed(parameter)).collect::<Result<Vec<_>>>()?;
    arguments.reverse();
    Ok(arguments)
}
