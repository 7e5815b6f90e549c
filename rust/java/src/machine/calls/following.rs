//! Which calls are inlined. One that can touch the tree must be. Any other is if that may tell us something, within a budget.

use std::sync::Arc;

use nlgcheck_jvm::{Instruction, JavaType, Literal, ResolvedMethod};
use nlgcheck_model::Constant;

use crate::effects::Effects;
use crate::library::table::Fact;
use crate::machine::{Machine, Path};
use crate::{Invocation, Type, Value};

/// Getters and the like, which are always inlined. Sizes count the instructions of a method and of all that it calls.
const TINY: usize = 8;
/// Inlined for its result, even if nothing is known of its arguments.
const SHORT: usize = 60;
/// Inlined if anything is known of its arguments.
const SMALL: usize = 300;
/// A larger method is inlined if it has no more instructions of its own than this, and is so few calls below the action.
const MAX_LENGTH: usize = 600;
const MAX_DEPTH: usize = 6;
/// The same for a small one. Each closure that a helper runs takes two or three levels.
const MAX_SMALL_DEPTH: usize = 40;
/// Past this many steps, a run inlines only what it must.
const OPTIONAL_STEPS: usize = 10_000;
/// What one call may cost that need not be inlined.
const MAX_STEPS_OF_TRY: usize = 4_000;
/// A library's checks, such as `checkState`, are this short and this shallow.
const MAX_LIBRARY_DEPTH: usize = 2;

/// Whose code a call runs, and whether to go into it.
pub enum Decision {
    Inline,
    /// It is given up if it turns out to cost too much.
    TryInlining,
    UseEffects(Arc<Effects>),
    Unseen,
}

impl Machine<'_> {
    pub(crate) fn decide(&mut self, path: &Path, invocation: Invocation, method: &ResolvedMethod) -> Decision {
        let arguments = invocation.arguments;
        if self.host.must_follow(method) {
            return Decision::Inline;
        }
        if !self.classes.is_own(&method.class) {
            let follows = self.follows_library(path, invocation, method);
            return if follows { Decision::TryInlining } else { Decision::Unseen };
        }
        // The casts in an action's own lambda are of what it has captured, which is in hand.
        let is_own_lambda =
            method.class.name == self.activations[0].method.class.name && method.method().flags.is_private();
        let may_choose = self.may_choose(path)
            && !self.chain(path).any(|outer| self.at(outer).is_like(method, arguments))
            && !self.out.notes.too_costly.contains(method);
        let is_told = may_choose && self.is_told_by_signature(invocation);
        let code = self.classes.code(method);
        let instructions = code.as_ref().map_or(&[][..], |code| &code.instructions);
        let length = instructions.len();
        let is_new = invocation.name() == "<init>" && arguments[0].shape().is_some();
        // A collection from the tree can be put away like any other, so it only asks for a look inside.
        let is_node =
            |value: &Value| matches!(value, Value::Foreign(own) if own.reaches_tree() && !own.is_collection());
        if arguments.iter().any(|argument| argument.holds(&is_node))
            || may_choose
                && (arguments.iter().any(Value::reaches_tree) && !is_told
                    || is_own_lambda
                    || is_new && self.is_in_initializer())
        {
            return Decision::Inline;
        }
        let effects = self.with_callbacks(self.classes.effects_of(method));
        let is_null = |own: &Instruction| matches!(own, Instruction::Push(Literal::Null));
        let may_give_null = length <= SHORT && self.is_result_kept(path) && instructions.iter().any(is_null);
        let is_worth_it = effects.size <= TINY && !self.out.notes.too_costly.contains(method)
            || may_choose && may_give_null && invocation.result().is_some()
            || may_choose && !is_told && self.is_worth_inlining(path, invocation, length, &effects);
        match (effects.touches_tree, is_worth_it) {
            (true, _) => Decision::Inline,
            (_, true) => Decision::TryInlining,
            _ => Decision::UseEffects(effects),
        }
    }

    pub(crate) fn may_choose(&self, path: &Path) -> bool {
        !self.out.notes.inlines_least && self.steps < OPTIONAL_STEPS && self.at(path).nesting.depth < MAX_SMALL_DEPTH
    }

    /// Ends the run if the call that it is in was only tried, and has taken too many `steps`. The next run leaves it out.
    pub(crate) fn charge(&mut self, activation: usize, steps: usize) {
        let Some(tried) = self.activations[activation].nesting.within_try else { return };
        self.activations[tried].steps += steps;
        if self.activations[tried].steps > MAX_STEPS_OF_TRY && self.failure.is_none() {
            self.out.notes.too_costly.push(self.activations[tried].method.clone());
            self.give_up("it has too many paths");
        }
    }

    fn is_worth_inlining(&mut self, path: &Path, invocation: Invocation, length: usize, effects: &Effects) -> bool {
        let Invocation { call, arguments, .. } = invocation;
        let is_known = |value: &Value| !matches!(value, Value::Unknown(..)) || value.is_flag();
        if effects.size <= SMALL && arguments.iter().any(is_known) {
            return true;
        }
        // A tree of closures or objects would be unfolded in every order.
        if length > MAX_LENGTH || self.at(path).nesting.depth >= MAX_DEPTH || self.has_many_targets(path) {
            return false;
        }
        if invocation.gives_object() && (effects.size <= SHORT || self.is_result_kept(path))
            || invocation.name() == "<init>" && length <= SHORT
        {
            return true;
        }
        let gives_flag = call.signature.result == Some(JavaType::Primitive(b'Z'));
        let decides = gives_flag || !effects.throws.is_empty() || !effects.callbacks.is_empty();
        let is_tag = |value: &Value| {
            use Constant::{Class, Enum, Singleton};
            value.is_flag()
                || value.is_closure()
                || matches!(value.as_constant(), Some(Enum { .. } | Singleton { .. } | Class(_)))
        };
        decides && arguments.iter().any(is_tag) || (decides || effects.casts) && self.is_any_in_hand(arguments)
    }

    /// Whether it is worth telling the targets of a virtual call apart. `effects` are those of them all.
    pub(crate) fn is_worth_dispatching(&mut self, path: &Path, invocation: Invocation, effects: &Effects) -> bool {
        let arguments = invocation.arguments;
        if !effects.touches_tree && self.is_told_by_signature(invocation) {
            return false;
        }
        if effects.touches_tree || arguments.iter().any(Value::reaches_tree) {
            return true;
        }
        let is_telling =
            invocation.gives_object() || arguments.iter().any(|value| !matches!(value, Value::Unknown(..)));
        let is_cast = effects.casts && self.is_any_in_hand(&arguments[1..]);
        self.may_choose(path) && !self.has_many_targets(path) && (is_cast || is_telling && effects.size <= 2 * SMALL)
    }

    /// Whether one of `values` holds an attribute's value that a cast or a test could tell more about.
    pub(crate) fn is_any_in_hand(&mut self, values: &[Value]) -> bool {
        values.iter().any(|value| match value {
            Value::Read(read) => self.can_be_told_apart(value, &read.of_type),
            Value::ClassOf(_) => true,
            other => self.is_any_in_hand(other.parts()),
        })
    }

    pub(super) fn can_be_told_apart(&mut self, value: &Value, of_type: &Type) -> bool {
        if of_type.is_immutable()
            || self.classes.is_function(&of_type.class) && !self.classes.is_own_name(&of_type.class)
        {
            return false;
        }
        let is_only_class = self.classes.is_own_name(&of_type.class)
            && matches!(&self.classes.instantiable_below(&of_type.class)[..], [only] if only.name == of_type.class);
        !is_only_class || !self.constants_of(value).is_empty()
    }

    /// Whether the action itself gets the result: it has made the call, or each helper on the way returns it at once.
    fn is_result_kept(&self, path: &Path) -> bool {
        use Instruction::{CheckCast, Goto, Return};
        let passes_on =
            |outer| matches!(self.code_after(outer), [Return { .. } | Goto(_), ..] | [CheckCast(_), Return { .. }, ..]);
        self.chain(path).take_while(|outer| !self.is_in_action(outer)).all(passes_on)
    }

    /// A library is followed for a closure that touches the tree, and for a short check or a generic method that is
    /// given something known. Its table row says more than its code.
    fn follows_library(&self, path: &Path, invocation: Invocation, method: &ResolvedMethod) -> bool {
        let Invocation { call, arguments, .. } = invocation;
        if self.out.notes.inlines_least
            || self.out.notes.too_costly.contains(method)
            || self.classes.row_of(&call.method).has(Fact::LISTED)
        {
            return false;
        }
        let is_running_function = |value: &Value| value.is_closure() && value.reaches_tree();
        if arguments.iter().any(|argument| argument.holds(&is_running_function)) {
            return self.steps < OPTIONAL_STEPS;
        }
        let may_tell =
            invocation.result().is_none_or(|own| *own == JavaType::Primitive(b'Z') || Type::of(own) == Type::object());
        let is_known =
            |value: &Value| value.is_flag() || matches!(value, Value::Read(_) | Value::Token(_) | Value::Foreign(_));
        let depth = self.chain(path).filter(|outer| !self.classes.is_own(&self.at(outer).method.class)).count();
        may_tell
            && !call.has_receiver
            && arguments.iter().any(is_known)
            && depth < MAX_LIBRARY_DEPTH
            && self.may_choose(path)
            && self.classes.code(method).is_some_and(|code| code.instructions.len() <= SHORT)
    }
}
