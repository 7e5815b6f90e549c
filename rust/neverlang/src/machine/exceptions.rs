//! Edges from whatever can throw to the handlers that it may reach, in this method and in its callers.

use anyhow::Result;
use nlgcheck_jvm::Handler;
use nlgcheck_model::{self as model, Edge, Exception, Exit, Name, Op, OpId, Test, Verdict};

use super::calls::Then;
use super::{Machine, Path, State, Value};
use crate::names::source_name;
use crate::runtime;

const THROWABLE: &str = "java/lang/Throwable";
const UNCHECKED_SUPERTYPES: [&str; 3] = ["java/lang/RuntimeException", "java/lang/Exception", THROWABLE];

impl Machine<'_> {
    /// Code that we do not look into runs here.
    pub(super) fn may_throw(&mut self, path: &mut Path) -> Result<()> {
        let follows_call = self.flow.0[path.tail.0] == Op::Call
            && path.tail.1 == Edge::Next
            && self.flow.edges(path.tail.0).next().is_none();
        if follows_call && !self.is_in_try(path) {
            return Ok(());
        }
        let op = self.emit(path, Op::Call);
        self.attach_handlers(path, op, Exception::Other)
    }

    /// A field access or an unboxing counts as throwing only where the user expects it to.
    pub(super) fn may_meet_null(&mut self, path: &mut Path) -> Result<()> {
        let expects_null = |handler: &Handler| handler.catches.as_deref() == Some("java/lang/NullPointerException");
        if self.handlers_around(path).any(expects_null) { self.may_throw(path) } else { Ok(()) }
    }

    pub(super) fn attach_handlers(&mut self, path: &Path, op: OpId, exception: Exception) -> Result<()> {
        if self.is_in_try(path) {
            self.route(path, (op, Edge::Thrown(exception)), &Value::Thrown(exception))?;
        }
        Ok(())
    }

    pub(super) fn throw(&mut self, path: &mut Path, thrown: &Value) -> Result<()> {
        self.emit(path, Op::Branch);
        self.route(path, path.tail, thrown)
    }

    fn is_in_try(&self, path: &Path) -> bool {
        self.handlers_around(path).next().is_some()
    }

    fn handlers_around<'p>(&'p self, path: &'p Path) -> impl Iterator<Item = &'p Handler> {
        self.call_chain(path).flat_map(|path| {
            self.activations[path.activation].code.handlers.iter().filter(|handler| handler.range.contains(&path.next))
        })
    }

    fn route(&mut self, path: &Path, tail: (OpId, Edge), thrown: &Value) -> Result<()> {
        let mut at = path.clone();
        // An exception from a closure that got away reaches a handler out here only if the closure runs at once.
        let mut closure_start = None;
        loop {
            let code = self.activations[at.activation].code.clone();
            for handler in code.handlers.iter().filter(|handler| handler.range.contains(&at.next)) {
                let verdict = self.handles(handler.catches.as_ref(), thrown)?;
                match closure_start {
                    _ if verdict == Verdict::Never => continue,
                    Some(_) if handler.catches.is_none() => continue,
                    Some(start) => self.link(tail, start),
                    None => {
                        let caught = match (thrown, &handler.catches) {
                            (Value::Thrown(Exception::Other), Some(class)) => {
                                Value::Object(model::Value::Instance(source_name(class)))
                            }
                            _ => thrown.clone(),
                        };
                        let state = State {
                            locals: at.state.locals.clone(),
                            stack: vec![caught],
                            escaped: path.state.escaped.clone(),
                        };
                        self.fork(Path { next: handler.target, state, tail, ..at });
                    }
                }
                if verdict == Verdict::Always {
                    return Ok(());
                }
            }
            let Some((caller, then)) = self.activations[at.activation].callers.first() else { break };
            if let Then::Repeat(start) = then {
                closure_start = closure_start.or(Some(*start));
            }
            at = caller.clone();
        }
        self.exit(tail, Exit::Throw(if let Value::Thrown(exception) = thrown { *exception } else { Exception::Other }));
        Ok(())
    }

    fn handles(&self, catches: Option<&Name>, thrown: &Value) -> Result<Verdict> {
        let Some(class) = catches.filter(|&class| &**class != THROWABLE) else { return Ok(Verdict::Always) };
        let is_general = UNCHECKED_SUPERTYPES.contains(&&**class);
        Ok(match thrown {
            Value::Thrown(Exception::MissingAttribute) => (is_general || runtime::is_undefined_attribute(class)).into(),
            Value::Thrown(Exception::BadCast) => (is_general || &**class == "java/lang/ClassCastException").into(),
            Value::Thrown(Exception::Other) if runtime::is_undefined_attribute(class) => Verdict::Never,
            _ => self.static_verdict(thrown, &Test::InstanceOf(source_name(class)))?,
        })
    }
}
