//! The methods of a context.

use nlgcheck_java::{Invocation, Machine, Outcome, Path, Value};
use nlgcheck_model::{Access, Descendants, Name, Op, Slot};

use super::ActionHost;
use super::parts::{Node, Nodes, Owner, Part};
use crate::placement::Position;
use crate::runtime;

impl ActionHost {
    pub(super) fn call_context(
        &self,
        machine: &mut Machine,
        path: &mut Path,
        invocation: Invocation,
        owner: &Owner,
    ) -> Outcome {
        let node =
            |value: &Value| if let Some(Part::Node(node)) = value.as_foreign() { node.clone() } else { Node::Lost };
        let result = match (invocation.name(), &invocation.arguments[1..]) {
            ("node", []) => Node::at(owner, Slot::HEAD).into(),
            ("root", []) => Node::Root.into(),
            ("attr", [_, name]) => name.clone(),
            ("nt", [position]) => return self.nonterminal(machine, path, owner, position),
            ("eval", [target]) => {
                self.eval(machine, path, &node(target));
                Value::Unset
            }
            ("evalChildren", [parent]) => {
                self.eval_children(machine, path, &node(parent));
                Value::Unset
            }
            ("evalReturn", [target, name]) => {
                let evaluated = self.eval(machine, path, &node(target));
                return self.get_value(machine, path, &evaluated, name, invocation.then);
            }
            // Another root changes which endemic instances are found, and that is the host program's business.
            ("derive" | "setRoot", [_]) if invocation.result().is_some() => invocation.arguments[0].clone(),
            (name, _) if runtime::HARMLESS_METHODS.contains(&name) => {
                return super::nodes::harmless(machine, invocation);
            }
            _ => return self.call_unsupported(machine, path, invocation),
        };
        Outcome::Returns(result)
    }

    fn nonterminal(&self, machine: &mut Machine, path: &mut Path, owner: &Owner, position: &Value) -> Outcome {
        let placement = self.placement(owner);
        let written @ Some(number) = position.as_int() else {
            return Outcome::Returns(
                Node::at(owner, Slot::HEAD).route(Descendants::All).map_or(Node::Lost, Node::Somewhere).into(),
            );
        };
        let slot = match placement.resolve(number) {
            Position::Own(slot) => slot,
            Position::Stray(slot) => {
                let site = machine.site(path, Access::Node, written, None);
                machine.out.emit(path, Op::StrayPosition { meant: placement.head_position + i32::from(slot.0), site });
                slot
            }
            Position::Absent => return bad_position(machine, path, Access::Node, written, None),
        };
        Outcome::Returns(Node::At { owner: owner.clone(), slot, written }.into())
    }

    /// Returns the node as it is held afterwards.
    fn eval(&self, machine: &mut Machine, path: &mut Path, node: &Node) -> Node {
        let site = machine.site(path, Access::Eval, node.written_position(), None);
        let node = self.settle(machine, path, node);
        match (&node, node.slot()) {
            (Node::Terminal(..), _) => {}
            (Node::At { slot: Slot::HEAD, .. } | Node::Ancestor { .. }, _) | (_, None) => {
                self.unseen.borrow_mut().evaluates = true;
                self.lose_track(
                    machine,
                    path,
                    site,
                    "a node is evaluated that nlgcheck cannot place",
                    node.scope(),
                    None,
                );
                machine.may_throw(path);
            }
            (_, Some(slot)) => {
                path.unnote(&super::guests::children_prefix(slot));
                let op = machine.out.emit(path, Op::Eval { slot, site });
                machine.attach_handlers_of_eval(path, op);
            }
        }
        node
    }

    fn eval_children(&self, machine: &mut Machine, path: &mut Path, parent: &Node) {
        if let Node::At { owner, slot: Slot::HEAD, .. } = parent {
            for child in 0..self.placement(owner).child_count() {
                self.eval(machine, path, &Node::at(owner, Slot::child(child)));
            }
            return;
        }
        let children = Nodes::list(parent.clone(), Descendants::Children);
        let host = self.clone();
        machine.each(path, &Part::Nodes(children).into(), move |machine, mut path, child, next| {
            if let Some(Part::Node(child)) = child.as_foreign() {
                host.eval(machine, &mut path, child);
            }
            machine.resume(path, next, Value::Unset)
        })
    }
}

pub fn bad_position(
    machine: &mut Machine,
    path: &mut Path,
    access: Access,
    position: Option<i32>,
    name: Option<Name>,
) -> Outcome {
    let site = machine.site(path, access, position, name);
    machine.out.emit(path, Op::BadPosition { site });
    Outcome::Done
}
