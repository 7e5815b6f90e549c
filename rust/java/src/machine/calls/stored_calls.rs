//! Calls of a function that was put away, here or in another action.

use std::sync::Arc;

use nlgcheck_jvm::{Instruction, Name};
use nlgcheck_model::{CastKind, Op, Source};
use rustc_hash::FxHashMap;

use super::dispatch::Target;
use crate::effects::Effects;
use crate::knowledge::Stored;
use crate::machine::paths::path::State;
use crate::machine::{Machine, Path, Then};
use crate::{Invocation, Type, Value};

impl<'a> Machine<'a> {
    /// The closures that are worth following, and what all the other functions that the receiver can be may do.
    pub(crate) fn stored_targets(
        &mut self,
        path: &mut Path,
        interface: &Name,
        invocation: Invocation,
    ) -> (Vec<Target<'a>>, Option<Arc<Effects>>) {
        let (receiver, given) = (&invocation.arguments[0], &invocation.arguments[1..]);
        self.rely_on_type_arguments(path, invocation);
        let is_outermost = self.at(path).nesting.stored_calls == 0;
        let follows_all = given.iter().any(Value::reaches_tree)
            || self.may_choose(path)
                && !self.has_many_targets(path)
                && (self.is_any_in_hand(given) || is_outermost && self.gives_any_object(invocation));
        let can_pass_carrier = given.iter().any(|own| self.may_carry(own))
            || invocation.result().is_some() && self.classes.may_carry(&self.result_type(invocation));
        let (mut followed, mut others) = (Vec::new(), None::<Arc<Effects>>);
        // Closures that call the same interfaces reach the same code through them.
        let mut reaches_tree = FxHashMap::<&[Name], bool>::default();
        for stored in self.stored_as(receiver, interface) {
            let callbacks = &stored.effects.callbacks;
            if !reaches_tree.contains_key(&callbacks[..]) {
                let only_calls = Effects { callbacks: callbacks.clone(), ..Effects::default() };
                reaches_tree.insert(callbacks, self.with_callbacks(only_calls.into()).touches_tree);
            }
            if stored.value.is_closure() && (follows_all || stored.effects.touches_tree || reaches_tree[&callbacks[..]])
            {
                followed.push(Target::Closure(stored));
            } else {
                // A closure that is not followed may give out what it has captured, or put its arguments there.
                if can_pass_carrier {
                    stored.value.parts().iter().for_each(|part| self.share(part, &stored.home));
                }
                Arc::make_mut(others.get_or_insert_default()).or(&stored.effects);
            }
        }
        (followed, others.map(|others| self.with_callbacks(others)))
    }

    fn gives_any_object(&self, invocation: Invocation) -> bool {
        invocation.result().is_some() && self.result_type(invocation) == Type::object()
    }

    /// A function in an attribute casts each argument to the type that it was written for, and its caller casts the result.
    fn rely_on_type_arguments(&mut self, path: &mut Path, invocation: Invocation) {
        let Value::Read(function) = &invocation.arguments[0] else { return };
        let given = invocation.arguments[1..].iter().enumerate();
        let mut uses: Vec<_> = given.map(|(index, own)| (Some(index), own.type_or_object().class)).collect();
        if let [Instruction::Invoke(call), Instruction::CheckCast(class), ..] =
            &self.code(path).instructions[path.next..]
        {
            uses.extend((call.method == invocation.call.method).then(|| (None, class.clone())));
        }
        let mut wanted = Type::raw(function.of_type.class.clone());
        for (parameter, class) in uses {
            if let Some(variable) = self.classes.variable_of(invocation.call, &function.of_type, parameter) {
                wanted.arguments.resize(wanted.arguments.len().max(variable + 1), None);
                wanted.arguments[variable] = Some(Type::raw(class)).filter(|own| *own != Type::object());
            }
        }
        if wanted.arguments.iter().any(Option::is_some) {
            self.demand_of(path, function, wanted.source_name(), CastKind::Content);
        }
    }

    pub(crate) fn call_stored(&mut self, mut path: Path, stored: &'a Stored, invocation: Invocation) {
        let effects = self.with_callbacks(stored.effects.clone());
        let (given, depth) = (&invocation.arguments[1..], self.at(&path).nesting.stored_calls);
        let is_deep = depth > usize::from(self.gives_any_object(invocation)) || !self.may_choose(&path);
        let needs_arguments = given.iter().any(Value::reaches_tree) || self.is_any_in_hand(given);
        if is_deep && !needs_arguments && !effects.changes_tree && !self.may_catch_fault(&path) {
            self.check_aside(&mut path, stored, &invocation.arguments[0]);
            // With no handler in between, the other branch throws what the closure throws.
            let throws = if self.is_in_try(&path) { effects.throws.clone() } else { Vec::new() };
            return self.call_by_effects(path, invocation, &Effects { throws, ..Effects::clone(&effects) });
        }
        let closure = self.take_out(&mut path, stored, &invocation.arguments[0]);
        let then = self.with_declared_result(invocation);
        self.run_stored(path, &closure, given, &then)
    }

    /// Closures that call each other would be unfolded in every order. One that only reads leaves the tree as it is, so
    /// its code can be a branch that ends when it returns, and all its calls can share that branch.
    fn check_aside(&mut self, path: &mut Path, stored: &'a Stored, function: &Value) {
        self.choose(path, Source::Draw.into());
        let outermost = self.chain(path).last().unwrap_or(path);
        let mut aside = Path { state: State::default(), held: 0, is_aside: true, tail: path.tail, ..*outermost };
        let closure = self.take_out(&mut aside, stored, function);
        if let Some(known) = self.calls.asides.iter().find(|known| std::ptr::eq(known.0, stored)) {
            return self.out.link(aside.tail, known.1);
        }
        let start = self.out.emit(&mut aside, Op::Branch);
        self.calls.asides.push((stored, start));
        let outer = self.calls.targets.take();
        self.run_stored(aside, &closure, &[], &Then::end());
        self.calls.targets = outer;
    }

    /// The stored functions that it calls in turn are followed only where they must be.
    pub(crate) fn run_stored(&mut self, path: Path, closure: &Value, given: &[Value], then: &Then) {
        self.calls.enters_stored = true;
        self.call_closure(path, closure, given, then);
        self.calls.enters_stored = false;
    }
}
