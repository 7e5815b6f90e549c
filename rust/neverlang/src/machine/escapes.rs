//! What happens when a node, the context or a closure goes where we cannot follow.

use std::rc::Rc;

use anyhow::Result;
use nlgcheck_jvm::Instruction;
use nlgcheck_model::{Access, Name, Op, Scope, SiteId, Timing};

use super::calls::Then;
use super::values::{Closure, Node};
use super::{Machine, Path, Subject, TooComplex, Value};

impl Machine<'_> {
    /// `fate` completes "a node …". `method` is the call that takes it, if there is one.
    pub(super) fn escape(&mut self, path: &mut Path, value: &Value, fate: &str, method: Option<&Name>) -> Result<()> {
        self.share(path, value.clone());
        let (subject, node) = match value {
            Value::Unit if matches!(self.subject, Subject::Declarations) => {
                anyhow::bail!(TooComplex("the unit is handed to other code"))
            }
            Value::Closure(closure) if value.reaches_tree() => return self.let_run(path, closure, None),
            Value::Context => ("the context", Node::HEAD),
            Value::Node(node) | Value::Nodes(node) | Value::Attributes(node) if *node != Node::Terminal => {
                ("a node", *node)
            }
            _ => return value.parts().iter().try_for_each(|part| self.escape(path, part, fate, method)),
        };
        self.notes.evaluates_unseen |= *value == Value::Context;
        let site = match (method, node) {
            (None, Node::At { written: written @ Some(_), .. }) => self.site(path, Access::Node, written, None),
            _ => self.site(path, Access::Call, None, method.cloned()),
        };
        self.lose_track(path, site, &format!("{subject} {fate}"), node.scope(), None);
        Ok(())
    }

    /// Reports code that we cannot follow, which may write `attribute`, or anything, within `scope`.
    pub(super) fn lose_track(
        &mut self,
        path: &mut Path,
        site: SiteId,
        reason: &str,
        scope: Option<Scope>,
        attribute: Option<Name>,
    ) {
        self.emit(path, Op::Unanalysed { reason: reason.into(), site });
        let Some(scope) = scope else { return };
        let expose = Op::Expose { scope, attribute, site };
        // We cannot tell how many nodes or names a loop goes over, so a path that skips it proves nothing.
        if self.exposed.insert((site, scope)) && self.is_in_loop(path) {
            self.insert_after(self.flow.entry(), expose.clone());
        }
        // The same goes for a closure that got away, and the path on which it does not run.
        match path.escaped_at {
            Some(before) => self.insert_after(before, expose),
            None => {
                self.emit(path, expose);
            }
        }
    }

    fn is_in_loop(&self, path: &Path) -> bool {
        self.call_chain(path).any(|path| {
            let rest = &self.activations[path.activation].code.instructions[path.next..];
            rest.iter().flat_map(Instruction::jump_targets).any(|target| target <= path.next)
        })
    }

    /// Unseen code has this closure: it may run now, any number of times, and again at the end of the action.
    pub(super) fn let_run(&mut self, path: &mut Path, closure: &Rc<Closure>, argument: Option<Value>) -> Result<()> {
        let escaped = (closure.clone(), argument);
        if path.timing != Timing::Direct {
            return self.run_optionally(path, &escaped, path.timing);
        }
        self.run_optionally(path, &escaped, Timing::AtEscape)?;
        if !path.state.escaped.contains(&escaped) {
            path.state.escaped.push(escaped);
        }
        Ok(())
    }

    pub(super) fn run_escaped_closures(&mut self, path: &mut Path) -> Result<()> {
        // A method reference has no code of its own to report at, and was tried where it was made.
        let has_code = |closure: &Closure| closure.target.method.name.starts_with("lambda$");
        path.state
            .escaped
            .clone()
            .iter()
            .filter(|escaped| has_code(&escaped.0))
            .try_for_each(|escaped| self.run_optionally(path, escaped, Timing::AtEnd))
    }

    fn run_optionally(
        &mut self,
        path: &mut Path,
        (closure, argument): &(Rc<Closure>, Option<Value>),
        timing: Timing,
    ) -> Result<()> {
        let (before, start) = (self.emit(path, Op::Branch), self.emit(path, Op::Branch));
        self.has_forked = true;
        let given: Vec<_> =
            argument.iter().cycle().take(closure.target.signature.parameters.len() + 1).cloned().collect();
        self.call_closure(
            &mut Path { timing, escaped_at: path.escaped_at.or(Some(before)), ..path.clone() },
            closure,
            &given,
            Then::Repeat(start),
        )
        .map(drop)
    }

    /// A node that stands for any in `container`. Nodes from different slots cannot be told apart any more.
    pub(super) fn some_node_in(&mut self, path: &mut Path, container: &Value) -> Result<Option<Node>> {
        if let Value::Nodes(node) = container {
            return Ok(Some(*node));
        }
        let mut nodes = Vec::new();
        for part in container.parts().iter().filter(|part| part.reaches_tree()) {
            match part {
                Value::Node(node) => nodes.push(node.descendant()),
                _ => self.escape(path, part, "is kept in a collection", None)?,
            }
        }
        let is_local = |node: &Node| matches!(node, Node::Below(_));
        Ok(nodes.into_iter().reduce(|one, other| match () {
            () if one == other => one,
            () if is_local(&one) && is_local(&other) => Node::HEAD.descendant(),
            () => Node::Outside,
        }))
    }
}
