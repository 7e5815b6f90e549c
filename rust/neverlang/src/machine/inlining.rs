//! Into a method and back. A recursive call becomes a loop.

use anyhow::{Context, Result, ensure};
use nlgcheck_jvm::{JavaType, ResolvedMethod};
use nlgcheck_model::{Constant, Edge, Exit, Op, OpId, Test, Timing};

use super::calls::Then;
use super::library::boxed;
use super::{Activation, Machine, Path, State, Subject, TooComplex, Value};

const MAX_CALL_DEPTH: usize = 64;
/// How often a recursive helper is inlined with exact numbers before they are forgotten.
const EXACT_RECURSIONS: usize = 4;

impl Machine<'_> {
    pub(super) fn inline(
        &mut self,
        path: &mut Path,
        method: ResolvedMethod,
        mut arguments: Vec<Value>,
        then: Then,
    ) -> Result<()> {
        let outer: Vec<_> = self
            .call_chain(path)
            .map(|path| path.activation)
            .filter(|&outer| self.activations[outer].method == method)
            .collect();
        if outer.len() >= EXACT_RECURSIONS {
            for argument in
                arguments.iter_mut().filter(|argument| !argument.reaches_tree() && argument.as_string().is_none())
            {
                *argument = without_registers(argument, true);
            }
        }
        let Some(&same) = outer.iter().find(|&&outer| self.activations[outer].arguments == arguments) else {
            let entry = self.emit(path, Op::Branch);
            return self.activate(method, arguments, Some((path.clone(), then, entry)));
        };
        // The loop will reuse this frame's registers.
        self.clear_dead_variables(path);
        let (held, before) = (self.activations[same].held, path.state.uncast_registers());
        for value in
            path.state.locals.iter_mut().chain(&mut path.state.stack).filter(|value| value.registers() & !held != 0)
        {
            ensure!(!value.reaches_tree(), TooComplex("a recursive helper keeps a closure over an attribute"));
            *value = without_registers(value, false);
        }
        self.note_lost_values(path, before);
        self.has_forked = true;
        self.link(path.tail, self.activations[same].entry);
        self.activations[same].callers.push((path.clone(), then.clone()));
        for (returning, result) in self.activations[same].returns.clone() {
            self.resume_caller(path, &then, &returning, result)?;
        }
        Ok(())
    }

    pub(super) fn activate(
        &mut self,
        method: ResolvedMethod,
        arguments: Vec<Value>,
        caller: Option<(Path, Then, OpId)>,
    ) -> Result<()> {
        let code = method.class.code(method.method())?.with_context(|| method.class.damaged_method(method.method()))?;
        let signature = nlgcheck_jvm::Signature::parse(&method.method().descriptor)?;
        let receivers = arguments.len().saturating_sub(signature.parameters.len());
        let sizes = std::iter::repeat_n(1, receivers).chain(signature.parameters.iter().map(JavaType::slots));
        let mut locals: Vec<_> = arguments
            .iter()
            .zip(sizes)
            .flat_map(|(value, slots)| [value.clone(), Value::Unset].into_iter().take(slots))
            .collect();
        locals.resize(code.locals, Value::Unset);

        let mut path = Path {
            activation: self.activations.len(),
            next: 0,
            state: State { locals, ..State::default() },
            tail: (self.flow.entry(), Edge::Next),
            timing: Timing::Direct,
            escaped_at: None,
        };
        let mut activation = Activation {
            method,
            code,
            arguments,
            entry: path.tail.0,
            callers: Vec::new(),
            returns: Vec::new(),
            held: 0,
            depth: 0,
            layout: None,
        };
        if let Some((caller, then, entry)) = caller {
            let outer = &self.activations[caller.activation];
            ensure!(outer.depth < MAX_CALL_DEPTH, TooComplex("its helpers nest too deeply"));
            activation.held = activation
                .arguments
                .iter()
                .fold(outer.held | caller.state.registers(), |held, value| held | value.registers());
            (activation.depth, activation.entry) = (outer.depth + 1, entry);
            (path.tail, path.timing, path.escaped_at) = (caller.tail, caller.timing, caller.escaped_at);
            path.state.escaped = caller.state.escaped.clone();
            activation.callers.push((caller, then));
        }
        self.activations.push(activation);
        self.pending.push_back(path);
        Ok(())
    }

    pub(super) fn return_from(&mut self, mut path: Path, result: Value) -> Result<()> {
        if path.activation == 0 {
            return self.leave(path, &result);
        }
        // Recursive callers that turn up later are resumed from here too.
        self.emit(&mut path, Op::Branch);
        let activation = &mut self.activations[path.activation];
        let result = match (result, activation.method.method().descriptor.bytes().last()) {
            (Value::Primitive(_), Some(b'Z')) => Value::Primitive(b'Z'),
            (result, _) => result,
        };
        activation.returns.push((path.clone(), result.clone()));
        for (caller, then) in activation.callers.clone() {
            self.resume_caller(&caller, &then, &path, result.clone())?;
        }
        Ok(())
    }

    fn resume_caller(&mut self, caller: &Path, then: &Then, returning: &Path, mut result: Value) -> Result<()> {
        let mut path = Path { tail: returning.tail, ..caller.clone() };
        path.state.escaped = returning.state.escaped.clone();
        // A closure's primitive result is boxed on its way out.
        let descriptor = &self.activations[returning.activation].method.method().descriptor;
        if !matches!(then, Then::Push(Some(JavaType::Primitive(_)) | None))
            && !descriptor.ends_with(';')
            && !descriptor.contains(")[")
        {
            result = boxed(result, descriptor.bytes().last());
        }
        self.resume(path, then.clone(), result)
    }

    fn leave(&mut self, mut path: Path, result: &Value) -> Result<()> {
        self.run_escaped_closures(&mut path)?;
        let outcomes = match (self.subject, result) {
            (Subject::Action { is_guard: true, .. }, Value::Int(0)) => [None, Some(path)],
            (Subject::Action { is_guard: true, .. }, Value::Read(_)) => {
                self.split(&path, result, Test::Equals(Constant::Bool(true)), false)?
            }
            (Subject::Action { is_guard: true, .. }, Value::Primitive(_)) => self.either_way(&path).map(Some),
            _ => [Some(path), None],
        };
        for (outcome, exit) in outcomes.into_iter().zip([Exit::Return, Exit::Reject]) {
            outcome.into_iter().for_each(|outcome| self.exit(outcome.tail, exit));
        }
        Ok(())
    }
}

/// What is left of a value once we forget where it came from, and with `forget_constants` which one it is.
fn without_registers(value: &Value, forget_constants: bool) -> Value {
    match value {
        Value::Int(_) if forget_constants => Value::Primitive(b'I'),
        Value::Selector(_) => Value::Primitive(b'I'),
        Value::Unset | Value::Int(_) | Value::Primitive(_) => value.clone(),
        _ => Value::Object(value.as_stored()),
    }
}
