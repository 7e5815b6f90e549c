//! What happens when a node or the context goes where we cannot follow.

use nlgcheck_java::{Home, Invocation, Machine, Outcome, Path, Value};
use nlgcheck_model::{Access, Name, Op, Scope, SiteId, Slot};

use super::ActionHost;
use super::parts::{Node, Part};

impl ActionHost {
    /// `fate` completes "a node …". `method` is the call that takes it, if there is one.
    pub(super) fn lose_part(
        &self,
        machine: &mut Machine,
        path: &mut Path,
        value: &Value,
        fate: &str,
        method: Option<&Name>,
    ) {
        let (subject, node) = match value.as_foreign() {
            Some(Part::Context(owner)) => ("the context", Node::at(owner, Slot::HEAD)),
            Some(Part::Node(node)) => ("a node", node.clone()),
            Some(Part::Nodes(nodes)) => ("a node", nodes.of.clone()),
            Some(Part::Attributes(node)) => ("the map of a node's attributes", node.clone()),
            _ => return,
        };
        let Some(scope) = node.scope() else { return };
        let unseen = &mut *self.unseen.borrow_mut();
        unseen.evaluates |= matches!(value.as_foreign(), Some(Part::Context(_)));
        unseen.writes.any_name = true;
        let site = match (method, node.written_position()) {
            (None, written @ Some(_)) => machine.site(path, Access::Node, written, None),
            _ => machine.site(path, Access::Call, None, method.cloned()),
        };
        self.lose_track(machine, path, site, &format!("{subject} {fate}"), Some(scope), None);
    }

    /// Reports code that we cannot follow, which may write `attribute`, or anything, within `scope`.
    pub(super) fn lose_track(
        &self,
        machine: &mut Machine,
        path: &mut Path,
        site: SiteId,
        reason: &str,
        scope: Option<Scope>,
        attribute: Option<Name>,
    ) {
        machine.out.emit(path, Op::Unanalysed { reason: reason.into(), site });
        let Some(scope) = scope else { return };
        let expose = Op::Expose { scope, attribute, site };
        // We cannot tell how many nodes or names a loop goes over, so a path that skips it proves nothing.
        if machine.is_in_loop(path) && !machine.out.flow.ops().any(|op| *op == expose) {
            machine.out.prepend(expose.clone());
        }
        machine.out.emit(path, expose);
    }

    pub(super) fn call_unsupported(&self, machine: &mut Machine, path: &mut Path, invocation: Invocation) -> Outcome {
        let name = &invocation.call.method.name;
        for argument in invocation.arguments {
            if argument.as_foreign::<Part>().is_some() {
                self.lose_part(
                    machine,
                    path,
                    argument,
                    &format!("is used with `{name}`, which is unsupported"),
                    Some(name),
                );
            } else {
                machine.put_away(path, argument, &Home::Anywhere);
            }
        }
        machine.may_throw(path);
        Outcome::Returns(Value::Unset)
    }

    pub(super) fn call_lost_context(&self, machine: &mut Machine, path: &mut Path, invocation: Invocation) -> Outcome {
        let site = machine.call_site(path);
        let scope = invocation.name().starts_with("eval").then_some(Scope::WholeTree);
        self.unseen.borrow_mut().evaluates |= scope.is_some();
        self.lose_track(machine, path, site, "a context is used that no action has stored", scope, None);
        machine.may_throw(path);
        let result = match (invocation.name(), invocation.arguments) {
            ("attr", [_, _, name]) => name.clone(),
            ("root", _) => Node::Root.into(),
            _ => Value::Unset,
        };
        Outcome::Returns(result)
    }
}
