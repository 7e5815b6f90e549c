//! Into a method and back. A recursive call becomes a loop.

use std::iter::zip;

use nlgcheck_jvm::{JavaType, ResolvedMethod};
use nlgcheck_model::{Doubt, Edge, Op, Source};

use crate::machine::paths::activations::{Activation, Nesting, Return};
use crate::machine::paths::likeness::Likeness;
use crate::machine::paths::path::{Learnt, State};
use crate::machine::{Machine, Path, Then};
use crate::value::{Id, Nullness};
use crate::{Role, Unknown, Value};

const MAX_CALL_DEPTH: usize = 64;
/// How often a recursive helper is inlined with exact arguments before they are given up.
const EXACT_RECURSIONS: usize = 2;
/// How many results one inlined call may have before they are given up.
const MAX_RESULTS: usize = 64;

impl Machine<'_> {
    pub(crate) fn inline(&mut self, mut path: Path, method: ResolvedMethod, mut arguments: Vec<Value>, then: &Then) {
        let is_same = |&outer: &usize| self.activations[outer].is_like(&method, &arguments);
        let outer: Vec<_> = self.chain(&path).map(|path| path.activation).filter(is_same).collect();
        if !outer.is_empty() {
            for argument in &mut arguments {
                *argument = self.for_recursion(&mut path, argument, outer.len());
            }
        }
        let same = outer.into_iter().find(|&outer| {
            let earlier = &self.activations[outer].arguments;
            let later: Vec<_> = zip(earlier, &arguments).map(|(earlier, later)| coming_from(earlier, later)).collect();
            Likeness::within(None).of_lists(earlier, &later)
        });
        let Some(same) = same else {
            self.out.emit(&mut path, Op::Branch);
            return self.activate(method, arguments, Some((path, then.clone())));
        };
        for (earlier, later) in zip(self.activations[same].arguments.clone(), &arguments) {
            if let Some(home) = earlier.home() {
                self.share(later, &home);
            }
        }
        self.give_up_registers(&mut path, self.activations[same].nesting.held);
        self.may_throw_anything(&mut path);
        self.out.has_forked = true;
        self.out.link(path.tail, self.activations[same].entry);
        self.activations[same].callers.push((path.clone(), then.clone()));
        let returns = self.activations[same].returns.clone();
        returns.iter().for_each(|returning| self.resume_caller(&path, then, returning, false))
    }

    fn for_recursion(&mut self, path: &mut Path, argument: &Value, depth: usize) -> Value {
        let plain = match argument {
            _ if argument.is_mutable() => self.forget(path, argument),
            _ if depth < EXACT_RECURSIONS || argument.as_string().is_some() => return argument.clone(),
            Value::Foreign(_) => return self.host.widen(argument),
            Value::Constant(constant) if constant.as_int().is_none() => return argument.clone(),
            // A closure that is passed on as it is stays known.
            Value::Compound(..) | Value::Read(_) if self.at(path).arguments.contains(argument) => {
                return argument.clone();
            }
            _ => self.put_away_here(path, argument),
        };
        self.given_up(&plain)
    }

    /// An unknown of the same type, of which no test has found out anything.
    fn given_up(&mut self, value: &Value) -> Value {
        let Some(of_type) = value.static_type() else { return value.clone() };
        let mut unknown = match value {
            Value::Unknown(_, unknown) => Unknown::clone(unknown),
            _ => Unknown::new(of_type).depending_on(value.sources().with(Source::Doubt(Doubt::TooManyPaths))),
        };
        unknown.nullness = unknown.nullness.max(Nullness::Unlikely);
        self.unknown(Unknown { answers: Vec::new(), role: Role::Plain, ..unknown })
    }

    /// The loop will reuse every register but `held`.
    fn give_up_registers(&mut self, path: &mut Path, held: u64) {
        self.clear_dead_variables(path);
        path.state.learnt.loaded.clear();
        for index in 0..path.state.variables().count() {
            let reused = path.state.variables().nth(index).filter(|own| own.registers() & !held != 0).cloned();
            let left = match reused {
                Some(value @ Value::Foreign(_)) => self.host.widen(&value),
                Some(value) => self.put_away_here(path, &value),
                None => continue,
            };
            path.state.set_variable(index, left);
        }
    }

    /// The method that the run begins with has no `caller`.
    pub(crate) fn activate(&mut self, method: ResolvedMethod, arguments: Vec<Value>, caller: Option<(Path, Then)>) {
        let Some(code) = self.classes.code(&method) else { return self.give_up("a method has no code") };
        let signature = self.classes.signature(method.method());
        let receivers = arguments.len().saturating_sub(signature.parameters.len());
        let sizes = std::iter::repeat_n(1, receivers).chain(signature.parameters.iter().map(JavaType::slots));
        let in_slots = |(value, slots): (&Value, usize)| [value.clone(), Value::Unset].into_iter().take(slots);
        let mut state = State { locals: arguments.iter().zip(sizes).flat_map(in_slots).collect(), ..State::default() };
        state.locals.resize(code.locals, Value::Unset);
        self.spend(code.locals / 16);

        let (mut tail, mut nesting) =
            ((self.out.flow.entry(), Edge::Next), Nesting { targets: 1, ..Nesting::default() });
        if let Some((path, _)) = &caller {
            (tail, nesting) = (path.tail, self.nesting_below(path, &arguments));
            state.learnt = Learnt { refined: Vec::new(), ..path.state.learnt.clone() };
        }
        if nesting.depth > MAX_CALL_DEPTH {
            return self.give_up("its helpers nest too deeply");
        }
        let (activation, callers, returns) = (self.activations.len(), Vec::from_iter(caller), Vec::new());
        self.pending.push_front(Path { activation, next: 0, state, tail, held: 0, is_aside: false });
        self.activations.push(Activation {
            method,
            code,
            arguments,
            entry: tail.0,
            callers,
            returns,
            nesting,
            steps: 0,
        });
    }

    fn nesting_below(&self, caller: &Path, arguments: &[Value]) -> Nesting {
        let (outer, given) = (self.at(caller).nesting, arguments.iter().fold(0, |all, own| all | own.registers()));
        Nesting {
            depth: outer.depth + 1,
            held: outer.held | caller.held | caller.state.registers() | given,
            targets: self.targets_on_the_way(caller),
            stored_calls: outer.stored_calls + usize::from(self.calls.enters_stored),
            within_try: outer.within_try,
        }
    }

    pub(crate) fn return_from(&mut self, mut path: Path, mut result: Value) {
        let descriptor = &self.at(&path).method.method().descriptor;
        if let [.., b')', letter @ (b'Z' | b'C' | b'I' | b'B' | b'S')] = *descriptor.as_bytes() {
            result = self.typed_as(result, &JavaType::Primitive(letter));
        }
        if path.activation == 0 {
            self.try_untried_closures(&mut path);
            return self.host.finish(self, path, &result);
        }
        let Activation { returns, callers, .. } = self.at(&path);
        if returns.len() >= if callers.len() > 1 { MAX_RESULTS / 2 } else { MAX_RESULTS } {
            let put = self.put_away_here(&mut path, &result);
            result = self.given_up(&put);
        }
        let activation = self.at(&path);
        let mut learnt = std::mem::take(&mut path.state.learnt);
        learnt.refined.retain(|entry| activation.shares(entry.0));
        learnt.loaded.retain(|entry| entry.0 == Id::None || activation.shares(entry.0));
        let is_alike = |earlier: &&Return| {
            let mut likeness = Likeness::within(Some(activation));
            likeness.of(&earlier.result, &result)
                && likeness.of_learnt(&earlier.learnt, &learnt)
                && likeness.wider.is_empty()
        };
        if let Some(earlier) = activation.returns.iter().find(is_alike) {
            return self.out.link(path.tail, earlier.op);
        }
        // Recursive callers that turn up later are resumed from here too.
        let returning = Return { op: self.out.emit(&mut path, Op::Branch), result, learnt };
        self.activations[path.activation].returns.push(returning.clone());
        for (index, (caller, then)) in self.at(&path).callers.clone().iter().enumerate() {
            self.resume_caller(caller, then, &returning, index == 0);
        }
    }

    /// Only the first caller knows the callee's values by the same numbers.
    fn resume_caller(&mut self, caller: &Path, then: &Then, returning: &Return, is_first: bool) {
        let mut path = caller.from(returning.op, Edge::Next);
        if is_first {
            path.take_over(&returning.learnt);
            return self.resume(path, then, returning.result.clone());
        }
        let result = &returning.result;
        let result = if let Value::Unknown(..) = result { self.given_up(result) } else { result.clone() };
        self.resume(path, then, result)
    }
}

/// `later`, as if it came from where `earlier` does. Unfolding a recursion for each place would multiply its code.
fn coming_from(earlier: &Value, later: &Value) -> Value {
    let Value::Unknown(_, earlier) = earlier else { return later.clone() };
    later
        .clone()
        .with_unknown(|own| (own.home, own.nullness) = (earlier.home.clone(), own.nullness.max(earlier.nullness)))
}

impl Path {
    /// Brings a caller up to date with what its callee has learnt.
    pub(crate) fn take_over(&mut self, callee: &Learnt) {
        callee.refined.iter().for_each(|(id, value)| self.refine(Some(*id), value));
        let own = &mut self.state.learnt;
        own.loaded.retain(|entry| {
            entry.0 != Id::None && callee.loaded.iter().all(|other| (other.0, &other.1) != (entry.0, &entry.1))
        });
        own.loaded.extend(callee.loaded.iter().cloned());
        own.untried = callee.untried.clone();
    }
}
