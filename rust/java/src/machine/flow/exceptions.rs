//! Edges from whatever can throw to the handlers that it may reach, in this method and in its callers.

use nlgcheck_jvm::{Call, Code, Handler, Instruction, Name};
use nlgcheck_model::{Doubt, Edge, Exception, Exit, Handling, Op, OpId, Source, Sources, Verdict};

use crate::knowledge::{Mark, add_new};
use crate::library::table::Fact;
use crate::machine::paths::path::{State, Tail};
use crate::machine::{Machine, Path};
use crate::{Classes, Home, Type, Unknown, Value};

const GENERAL: [&str; 3] = ["java/lang/RuntimeException", "java/lang/Exception", "java/lang/Throwable"];
pub const NULL_POINTER: &str = "java/lang/NullPointerException";
const CLASS_CAST: &str = "java/lang/ClassCastException";

impl Classes {
    /// Whether a handler for `catches` takes an exception. `class` is that of an [`Exception::Class`].
    pub fn handles(&self, catches: Option<&Name>, exception: Exception, class: Option<&Name>) -> Verdict {
        let Some(catches) = catches.filter(|catches| &***catches != GENERAL[2]) else { return Verdict::Always };
        let is_general = GENERAL.contains(&&**catches);
        match (exception, class) {
            (_, Some(class)) if self.is_subtype(class, catches) => Verdict::Always,
            (_, Some(class)) if self.ancestry(class).is_complete() => Verdict::Never,
            (Exception::MissingAttribute, _) => (is_general || (self.framework.is_missing_attribute)(catches)).into(),
            (Exception::BadCast, _) => (is_general || &**catches == CLASS_CAST).into(),
            _ if (self.framework.is_missing_attribute)(catches) => Verdict::Never,
            // A library throws an own exception only if an override that it calls does.
            (_, None) if !self.is_open && self.is_own_name(catches) && !self.is_thrown_by_override(catches) => {
                Verdict::Never
            }
            _ => Verdict::Maybe,
        }
    }
}

impl Machine<'_> {
    /// Code that we do not look into runs here.
    pub fn may_throw(&mut self, path: &mut Path) {
        let flow = &self.out.flow;
        let follows_call =
            flow.0[path.tail.0] == Op::Call && path.tail.1 == Edge::Next && flow.edges(path.tail.0).next().is_none();
        if follows_call && !self.is_in_try(path) {
            return;
        }
        let op = self.out.emit(path, Op::Call);
        self.attach_handlers(path, op, Exception::Other)
    }

    /// As [`Self::may_throw`], for a library call. With a handler such as one for `NumberFormatException`, the call is a
    /// test of its arguments, which have these `sources`.
    pub(crate) fn may_refuse(&mut self, path: &mut Path, sources: Sources) {
        let is_refusal =
            |class: &Name| class.starts_with("java/") && !GENERAL.contains(&&**class) && &**class != CLASS_CAST;
        if sources.iter().all(|source| matches!(source, Source::Attribute(..) | Source::Doubt(Doubt::Uncomputed)))
            && self.handlers_around(path).any(|handler| handler.catches.as_ref().is_some_and(is_refusal))
        {
            self.choose(path, sources);
            return self.fail(&mut path.clone());
        }
        self.may_throw(path)
    }

    /// For a recursive call, whose callee's own throws reach only the handlers of the first.
    pub(crate) fn may_throw_anything(&mut self, path: &mut Path) {
        if !self.is_in_try(path) {
            return;
        }
        self.may_throw(path);
        let mut classes: Vec<_> = self.all(Mark::Thrown).cloned().collect();
        let caught = self.handlers_around(path).filter_map(|handler| handler.catches.clone());
        caught.filter(|class| !class.starts_with("java/")).for_each(|class| add_new(&mut classes, class));
        self.may_throw_classes(path, &classes, Source::Doubt(Doubt::TooManyPaths).into())
    }

    /// Whether one of `classes` is thrown depends on `sources`.
    pub(crate) fn may_throw_classes(&mut self, path: &mut Path, classes: &[Name], sources: Sources) {
        if !classes.is_empty() {
            self.choose(path, sources);
            classes.iter().for_each(|class| self.throw_class(path, path.tail, class));
        }
    }

    pub(crate) fn throw_class(&mut self, path: &Path, tail: Tail, class: &Name) {
        let thrown = self.unknown(Unknown::exact(Type::raw(class.clone())).at(Home::Thrown));
        self.route(path, tail, &thrown)
    }

    pub(crate) fn expects(&self, path: &Path, class: &str) -> bool {
        self.handlers_around(path).any(|handler| handler.catches.as_deref() == Some(class))
    }

    /// What hardly ever throws `class` counts as doing so only where a handler names that.
    pub(crate) fn may_throw_if_expected(&mut self, path: &mut Path, class: &str) {
        if self.expects(path, class) {
            self.may_throw(path)
        }
    }

    /// For a field access or an unboxing.
    pub(crate) fn may_meet_null(&mut self, path: &mut Path) {
        self.may_throw_if_expected(path, NULL_POINTER)
    }

    /// `op` can throw `exception` itself.
    pub fn attach_handlers(&mut self, path: &Path, op: OpId, exception: Exception) {
        let is_own = self.chain(path).all(|outer| self.other_action(outer).is_none());
        self.attach(path, op, exception, is_own)
    }

    /// `op` runs other actions, and whatever they throw comes out of it.
    pub fn attach_handlers_of_eval(&mut self, path: &Path, op: OpId) {
        if !self.is_in_try(path) {
            return;
        }
        let handlers: Vec<_> = self.handlers_around(path).map(|handler| handler.catches.clone()).collect();
        handlers.into_iter().for_each(|catches| add_new(&mut self.out.notes.handlers, catches));
        Exception::BUILT_IN.into_iter().for_each(|exception| self.attach(path, op, exception, false));
        for class in self.all(Mark::Thrown) {
            let exception = self.number(class);
            self.throw_class(path, (op, Edge::Thrown(exception)), class);
        }
    }

    fn attach(&mut self, path: &Path, op: OpId, exception: Exception, is_own: bool) {
        if !self.is_in_try(path) {
            return;
        }
        let mut tail = (op, Edge::Thrown(exception));
        let handling = if exception.is_fault() { self.handling(path, exception, is_own) } else { Handling::Recovers };
        if handling != Handling::Recovers {
            tail = (self.out.flow.append(op, tail.1, Op::Handler(handling)), Edge::Next);
        }
        if handling != Handling::Hides {
            self.route(path, tail, &Value::Raised(exception));
        }
    }

    /// A handler that names the fault and recovers is a deliberate test. So is a general one, if the fault `is_own`.
    fn handling(&self, path: &Path, fault: Exception, is_own: bool) -> Handling {
        for outer in self.chain(path).filter(|outer| !outer.is_aside) {
            let (code, mut at) = (self.code(outer), outer.next);
            // What a handler throws again goes to the handlers around that one.
            for _ in 0..code.handlers.len() {
                let takes = |own: &&Handler| self.classes.handles(own.catches.as_ref(), fault, None) == Verdict::Always;
                let Some(handler) = code.handlers_at(at).filter(|own| own.target != at).find(takes) else { break };
                let is_general = handler.catches.as_ref().is_none_or(|class| GENERAL.contains(&&**class));
                match self.end_of(&code, handler) {
                    HandlerEnd::Rethrows(from) => at = from,
                    HandlerEnd::Recovers if is_own || !is_general => return Handling::Recovers,
                    HandlerEnd::Recovers | HandlerEnd::Aborts => return Handling::Hides,
                }
            }
        }
        Handling::PassesOn
    }

    fn end_of(&self, code: &Code, handler: &Handler) -> HandlerEnd {
        let is_ordinary = code.reachable(0, |_| true);
        let returns = |call: &Call| {
            !self.classes.row_of(&call.method).has(Fact::EXITS) && self.classes.effects_of_target(call).returns
        };
        let is_dead_end =
            |index: usize| matches!(&code.instructions[index], Instruction::Invoke(call) if !returns(call));
        let is_reached = code.reachable(handler.target, |index| !is_ordinary[index] && !is_dead_end(index));
        let reached = || (0..code.instructions.len()).filter(|&index| is_reached[index]);
        let rejoins =
            |index: usize| is_ordinary[index] || matches!(code.instructions[index], Instruction::Return { .. });
        match reached().find(|&index| !is_ordinary[index] && code.rethrows(handler, index)) {
            Some(index) => HandlerEnd::Rethrows(index),
            None if reached().any(rejoins) => HandlerEnd::Recovers,
            None => HandlerEnd::Aborts,
        }
    }

    /// A library throws here.
    pub fn fail(&mut self, path: &mut Path) {
        self.throw(path, &Value::Raised(Exception::Other))
    }

    pub(crate) fn throw(&mut self, path: &mut Path, thrown: &Value) {
        self.out.emit(path, Op::Branch);
        let of_type = match thrown {
            Value::Unknown(_, unknown) if unknown.is_exact => return self.route(path, path.tail, thrown),
            Value::Compound(..) | Value::Raised(_) => return self.route(path, path.tail, thrown),
            Value::Unknown(..) | Value::Read(_) => thrown.type_or_object(),
            _ => return self.route(path, path.tail, &Value::Raised(Exception::Other)),
        };
        self.put_away(path, thrown, &Home::Thrown);
        let mut classes: Vec<_> =
            self.classes.instantiable_below(&of_type.class).iter().map(|class| class.name.clone()).collect();
        if !classes.contains(&of_type.class) && of_type.class.starts_with("java/") || classes.is_empty() {
            classes.push(of_type.class);
        }
        self.may_throw_classes(path, &classes, thrown.sources().with(Source::Doubt(Doubt::Identity)))
    }

    pub(crate) fn is_in_try(&self, path: &Path) -> bool {
        self.handlers_around(path).next().is_some()
    }

    /// Whether a handler around `path` would take a missing attribute or a failed cast. A `finally` only passes it on.
    pub(crate) fn may_catch_fault(&self, path: &Path) -> bool {
        let may_take = |class, fault| self.classes.handles(Some(class), fault, None) != Verdict::Never;
        let mut caught = self.handlers_around(path).filter_map(|handler| handler.catches.as_ref());
        caught.any(|class| may_take(class, Exception::MissingAttribute) || may_take(class, Exception::BadCast))
    }

    fn handlers_around<'p>(&'p self, path: &'p Path) -> impl Iterator<Item = &'p Handler> {
        self.chain(path).filter(|outer| !outer.is_aside).flat_map(|outer| self.at(outer).code.handlers_at(outer.next))
    }

    fn number(&mut self, class: &Name) -> Exception {
        let number = self.out.notes.exceptions.insert_full(class.clone()).0;
        if number >= Exception::MAX_CLASSES {
            self.give_up("it meets more than 60 classes of exception");
        }
        Exception::Class(number as u8)
    }

    fn route(&mut self, path: &Path, tail: Tail, thrown: &Value) {
        let (exception, class) = match thrown {
            Value::Raised(exception) => (*exception, None),
            _ => (Exception::Other, Some(thrown.type_or_object().class)),
        };
        let mut at = Path { tail, ..path.clone() };
        while !at.is_aside {
            let code = self.code(&at);
            for handler in code.handlers_at(at.next) {
                let verdict = self.classes.handles(handler.catches.as_ref(), exception, class.as_ref());
                if verdict != Verdict::Never {
                    let state = State { stack: vec![thrown.clone()], ..at.state.clone() };
                    self.fork(Path { next: handler.target, state, held: 0, ..at });
                }
                if verdict == Verdict::Always {
                    return;
                }
            }
            let Some((caller, _)) = self.at(&at).callers.first() else { break };
            let mut caller = Path { tail, ..caller.clone() };
            caller.take_over(&at.state.learnt);
            at = caller;
        }
        let Some(class) = class else { return self.out.exit(tail, Exit::Throw(exception)) };
        let mut leaving = Path { tail, ..path.clone() };
        self.put_away(&mut leaving, thrown, &Home::Thrown);
        self.out.notes.facts.mark(&class, Mark::Thrown);
        let exception = self.number(&class);
        self.out.exit(leaving.tail, Exit::Throw(exception));
    }
}

enum HandlerEnd {
    Recovers,
    /// At this instruction.
    Rethrows(usize),
    /// It throws something else, or exits.
    Aborts,
}
