//! What one method's own instructions do.

use std::sync::Arc;

use nlgcheck_jvm::{Call, Code, DynamicCall, Handler, Instruction, JavaType, Literal, Member, Name, OBJECT};
use nlgcheck_model::{Source, Sources};

use super::{Callee, Effects};
use crate::knowledge::add_new;
use crate::library::table::Fact;
use crate::{Classes, Home, Type};

#[derive(Default)]
pub struct Scanned {
    /// `None` for a virtual call, whose `calls` are its targets.
    code: Option<Arc<Code>>,
    pub own: Effects,
    pub calls: Vec<OwnCall>,
    /// The fields that it reads and whose content a call can change.
    pub containers: Sources,
    /// The instructions that end the process.
    exits: Vec<usize>,
}

pub struct OwnCall {
    pub callee: Callee,
    /// `None` for a lambda's body or a virtual call's target, which need not run there.
    pub instruction: Option<usize>,
}

impl Scanned {
    pub fn strings(&self) -> impl Iterator<Item = &Name> {
        let instructions = self.code.iter().flat_map(|code| &code.instructions);
        instructions
            .filter_map(|own| if let Instruction::Push(Literal::String(text)) = own { Some(text) } else { None })
    }

    /// Whether a handler around that instruction takes `class`, and does not throw it again.
    pub fn catches(&self, classes: &Classes, instruction: Option<usize>, class: &Name) -> bool {
        let Some((code, index)) = self.code.as_ref().zip(instruction) else { return false };
        let takes =
            |handler: &&Handler| handler.catches.as_ref().is_none_or(|catches| classes.is_subtype(class, catches));
        let rethrows = |handler| (0..code.instructions.len()).any(|index| code.rethrows(handler, index));
        code.handlers_at(index).find(takes).is_some_and(|handler| !rethrows(handler))
    }

    /// Whether it can return, though `dead_ends` never do.
    pub fn returns_despite(&self, dead_ends: &[&OwnCall]) -> bool {
        let Some(code) = &self.code else { return dead_ends.len() < self.calls.len() };
        let is_return = |index: usize| matches!(code.instructions[index], Instruction::Return { .. });
        let passes = |index| !self.exits.contains(&index) && dead_ends.iter().all(|end| end.instruction != Some(index));
        let is_reached = code.reachable(0, passes);
        (0..code.instructions.len()).any(|index| is_return(index) && (is_reached[index] || !code.handlers.is_empty()))
    }
}

impl Classes {
    pub(super) fn scan(&self, callee: &Callee) -> Scanned {
        match callee {
            Callee::AnyOverride(member) => self.scan_overrides(member),
            Callee::Method(member) => match self.resolve(&member.owner, member) {
                Some(method) if self.is_own(&method.class) => {
                    self.code(&method).map_or_else(Scanned::default, |code| self.scan_code(code))
                }
                _ => Scanned { own: Effects::of_unknown_function(), ..Scanned::default() },
            },
        }
    }

    fn scan_overrides(&self, member: &Member) -> Scanned {
        let mut scanned = Scanned::default();
        let mut targets = Vec::new();
        let declared = self.resolve(&member.owner, member);
        if declared.is_some_and(|method| method.method().flags.is_private() || method.method().flags.is_final()) {
            targets.push(member.clone());
        } else {
            for class in self.instantiable_below(&member.owner).iter() {
                let inherited = || Member { owner: class.name.clone(), ..member.clone() };
                targets.push(self.resolve(&class.name, member).map_or_else(inherited, |method| method.member()));
            }
        }
        if self.is_function(&member.owner) {
            // A lambda runs the interface's default methods.
            targets.push(member.clone());
            scanned.own.callbacks.push(member.owner.clone());
        }
        if targets.is_empty() {
            scanned.own = Effects::of_unknown_function();
        }
        let calls = targets.into_iter().map(|target| OwnCall { callee: Callee::Method(target), instruction: None });
        Scanned { calls: calls.collect(), ..scanned }
    }

    fn scan_code(&self, code: Arc<Code>) -> Scanned {
        let mut scanned = Scanned { code: Some(code.clone()), ..Scanned::default() };
        scanned.own.size = code.instructions.len();
        for (index, instruction) in code.instructions.iter().enumerate() {
            let own = &mut scanned.own;
            match instruction {
                Instruction::Invoke(call) => self.scan_call(&mut scanned, call, Some(index)),
                Instruction::InvokeDynamic(call) => self.scan_lambda(&mut scanned, call),
                Instruction::GetField { field, of_type, .. } => self.scan_field(&mut scanned, field, of_type),
                Instruction::PutField { field, of_type, .. } => {
                    if let Some(info) = self.field(field, of_type).filter(|info| !info.flags.is_final()) {
                        own.changes = own.changes.with(Source::State(info.name.clone()));
                    }
                    own.stores |= self.may_carry(&Type::of(of_type));
                    self.scan_field(&mut scanned, field, of_type);
                }
                Instruction::Throw => self.scan_throw(&mut scanned, &code, index),
                // Only following an action shows which of its anonymous classes get away.
                Instruction::New(class) => own.touches_tree |= (self.framework.entry_of)(class).is_some(),
                Instruction::CheckCast(_) => (own.casts, own.may_throw) = (true, true),
                Instruction::StoreElement => (own.changes_arguments, own.may_throw) = (true, true),
                Instruction::LoadElement | Instruction::NewArray { .. } | Instruction::ArrayLength => {
                    own.may_throw = true
                }
                Instruction::Compute { may_throw, .. } => own.may_throw |= may_throw,
                _ => {}
            }
        }
        scanned
    }

    fn scan_call(&self, scanned: &mut Scanned, call: &Call, instruction: Option<usize>) {
        let (own, method) = (&mut scanned.own, &call.method);
        // The receiver may be null.
        own.may_throw |= call.is_virtual;
        if (self.framework.owns)(&method.owner) {
            own.touches_tree |= (self.framework.touches_tree)(method);
            own.changes_tree |= (self.framework.changes_tree)(method);
            return;
        }
        let is_callback = call.is_virtual && self.is_function(&method.owner);
        if is_callback || self.is_own_name(&method.owner) {
            scanned.calls.push(OwnCall { callee: Callee::of(call), instruction });
            if self.resolve(&method.owner, method).is_some() || call.is_virtual && !is_callback {
                return;
            }
        }
        let row = self.row_of(method);
        scanned.exits.extend(instruction.filter(|_| row.has(Fact::EXITS)));
        own.may_throw |= !row.has(Fact::TOTAL);
        own.casts |= &*method.owner == "java/lang/Class";
        own.changes_arguments |= !row.has(Fact::READS) && &*method.name != "<init>" && !row.only_prints(call);
        if let Some(source) = row.other_source(call).filter(|_| !call.has_receiver) {
            own.reads = own.reads.with(source);
        }
        self.scan_functions(scanned, call, instruction)
    }

    /// A library runs the functions that it is given, and may give out functions of its own.
    fn scan_functions(&self, scanned: &mut Scanned, call: &Call, instruction: Option<usize>) {
        let mut depth = 0;
        for parameter in call.signature.parameters.iter().rev() {
            depth += parameter.slots();
            let JavaType::Reference(class) = parameter else { continue };
            let source = scanned.code.as_ref().zip(instruction).and_then(|(code, index)| code.operand_of(index, depth));
            // The body of a lambda that is written in place has been counted.
            if !matches!(source, Some(Instruction::InvokeDynamic(_))) && self.is_function(class) {
                let callee = self.functional_method(class).map(|call| Callee::of(&call));
                scanned.calls.extend(callee.map(|callee| OwnCall { callee, instruction: None }));
            }
        }
        if let Some(JavaType::Reference(class)) = &call.signature.result
            && self.is_function(class)
        {
            add_new(&mut scanned.own.lambdas, class.clone());
        }
    }

    fn scan_lambda(&self, scanned: &mut Scanned, call: &DynamicCall) {
        let [_, Literal::MethodHandle(target), ..] = &call.arguments[..] else { return };
        let Some(JavaType::Reference(interface)) = &call.signature.result else { return };
        add_new(&mut scanned.own.lambdas, interface.clone());
        // A closure that takes nodes must be known where it is called.
        scanned.own.touches_tree |= self.framework.takes_tree(&target.signature);
        self.scan_call(scanned, target, None)
    }

    fn scan_field(&self, scanned: &mut Scanned, field: &Member, of_type: &JavaType) {
        let Some(info) = self.field(field, of_type) else { return };
        let declared = self.field_type(&info, None);
        let (own, state) = (&mut scanned.own, Source::State(info.name.clone()));
        if info.flags.is_enum() || field.name.starts_with('$') {
            return;
        }
        own.reads = own.reads.with(state.clone());
        if !declared.is_immutable() {
            scanned.containers = scanned.containers.with(state);
        }
        if self.may_carry(&declared) {
            add_new(&mut own.homes, Home::Field(info.name.clone()));
            if info.flags.is_static() || info.class.flags.is_enum() {
                add_new(&mut own.initializers, info.class.name.clone());
            }
        }
    }

    fn scan_throw(&self, scanned: &mut Scanned, code: &Code, index: usize) {
        let is_caught_local = |local| code.handlers.iter().any(|handler| code.caught_local(handler) == Some(local));
        let declared = match code.first_operand_of(index) {
            // What is thrown again has been counted where it was first thrown.
            Some(Instruction::Load { local, .. }) if is_caught_local(*local) => return,
            Some(Instruction::GetField { of_type, .. }) => Some(Type::of(of_type).class),
            Some(Instruction::Invoke(call)) => call.signature.result.as_ref().map(|result| Type::of(result).class),
            Some(Instruction::CheckCast(class)) => Some(class.clone()),
            _ => None,
        };
        let mut classes = match index.checked_sub(1).map(|before| &code.instructions[before]) {
            Some(Instruction::Invoke(call)) if &*call.method.name == "<init>" && !code.has_goto(index) => {
                vec![call.method.owner.clone()]
            }
            _ => {
                scanned.own.may_throw = true;
                let declared =
                    declared.filter(|class| &**class != OBJECT).unwrap_or_else(|| "java/lang/Throwable".into());
                self.instantiable_below(&declared).iter().map(|class| class.name.clone()).collect()
            }
        };
        classes.retain(|class| !scanned.catches(self, Some(index), class));
        classes.into_iter().for_each(|class| add_new(&mut scanned.own.throws, class));
    }
}
