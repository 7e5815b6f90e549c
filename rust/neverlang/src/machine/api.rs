//! Neverlang's API. A call is known by its name and its arguments' values, since descriptors differ between versions.

use std::rc::Rc;

use anyhow::Result;
use nlgcheck_jvm::{Call, JavaType};
use nlgcheck_model::{Access, Exception, Name, Op, Slot};

use super::calls::Then;
use super::values::{Node, Sequence};
use super::{Machine, Path, Placement, Subject, Value};
use crate::runtime;

impl Machine<'_> {
    /// Returns `None` if this is not a call to the API, else as [`Self::invoke`] does.
    pub(super) fn call_api(
        &mut self,
        path: &mut Path,
        call: &Call,
        arguments: &[Value],
        then: &Then,
    ) -> Result<Option<bool>> {
        let Subject::Action { placement, .. } = self.subject else { return Ok(None) };
        let (owner, name) = (&*call.method.owner, &*call.method.name);
        let has_receiver = |is_kind: fn(&str) -> bool| call.has_receiver && is_kind(owner);
        let done = match arguments {
            [list, attribute]
                if runtime::is_attribute_list(owner) && matches!(name, "collectFrom" | "collectAllFrom") =>
            {
                self.collect(path, call, node_of(list), attribute, then)?
            }
            [Value::Context, rest @ ..] if call.has_receiver => self.call_context(path, placement, call, rest, then)?,
            [Value::Node(node), rest @ ..] if call.has_receiver => {
                self.call_node(path, placement, call, *node, rest, then)?
            }
            [_, rest @ ..] if has_receiver(runtime::is_node) => {
                self.call_node(path, placement, call, node_of(&arguments[0]), rest, then)?
            }
            [_, rest @ ..] if has_receiver(runtime::is_context) => {
                let site = self.site(path, Access::Call, None, Some(call.method.name.clone()));
                self.lose_track(path, site, "a context that was stored earlier is used", None, None);
                rest.iter().try_for_each(|argument| {
                    self.escape(path, argument, "is passed to a stored context", Some(&call.method.name))
                })?;
                self.call_unseen(path, call, then.clone())?
            }
            _ => return Ok(None),
        };
        Ok(Some(done))
    }

    fn call_context(
        &mut self,
        path: &mut Path,
        placement: &Placement,
        call: &Call,
        arguments: &[Value],
        then: &Then,
    ) -> Result<bool> {
        let result = match (&*call.method.name, arguments) {
            ("node", []) => Value::Node(Node::HEAD),
            ("root", []) => Value::Node(Node::Root),
            ("attr", [_, name]) => name.clone(),
            ("nt", [position]) => match position.as_int() {
                None => Value::Node(Node::HEAD.descendant()),
                written @ Some(position) => {
                    let offset = placement.mapping.position(position).checked_sub(placement.head_position);
                    match offset
                        .and_then(|offset| u16::try_from(offset).ok())
                        .filter(|&slot| usize::from(slot) <= placement.child_count())
                    {
                        Some(slot) => Value::Node(Node::At { slot: Slot(slot), written }),
                        None => return Ok(self.bad_position(path, Access::Node, written, None)),
                    }
                }
            },
            ("eval", [node]) => self.eval(path, node_of(node))?,
            ("evalChildren", [node]) => match node_of(node) {
                Node::At { slot: Slot::HEAD, .. } => {
                    for child in 0..placement.child_count() {
                        self.eval(path, Node::At { slot: Slot::child(child), written: None })?;
                    }
                    Value::Unset
                }
                other => self.eval(path, other.descendant())?,
            },
            ("evalReturn", [node, name]) => {
                self.eval(path, node_of(node))?;
                return self.get_value(path, node_of(node), name, false, then);
            }
            _ => return self.unsupported(path, call, &Value::Context, arguments, then),
        };
        self.finish(path, then.clone(), result)
    }

    fn call_node(
        &mut self,
        path: &mut Path,
        placement: &Placement,
        call: &Call,
        node: Node,
        arguments: &[Value],
        then: &Then,
    ) -> Result<bool> {
        let result = match (&*call.method.name, arguments) {
            ("getValue", [name]) => return self.get_value(path, node, name, false, then),
            ("getOptValue", [name]) => return self.get_value(path, node, name, true, then),
            ("setValue", [name, value]) => self.set_value(path, node, name, value)?,
            ("getValues", []) => {
                self.notes.lists_attributes = true;
                Value::Attributes(node)
            }
            ("tchild", [_]) => Value::Node(Node::Terminal),
            ("ntchild", [index]) => Value::Node(match (node, index.as_int().map(u16::try_from)) {
                (Node::At { slot: Slot::HEAD, .. }, Some(Ok(index)))
                    if usize::from(index) < placement.child_count() =>
                {
                    Node::At { slot: Slot::child(index.into()), written: None }
                }
                (Node::At { slot: Slot::HEAD, .. }, Some(_)) if self.is_in_action(path) => {
                    return Ok(self.bad_position(path, Access::Call, None, Some(call.method.name.clone())));
                }
                (Node::At { slot, .. }, Some(Ok(index))) if slot != Slot::HEAD => Node::ChildOf(slot, index),
                _ => node.descendant(),
            }),
            ("getChildren" | "streamChildren", []) => match (node, &call.signature.result) {
                (Node::At { slot: Slot::HEAD, .. }, Some(result @ JavaType::Reference(_))) => {
                    Value::Sequence(Rc::new(Sequence {
                        made_at: path.next,
                        class: Value::of_type(result).as_stored(),
                        items: placement.children(),
                        is_mutable: true,
                    }))
                }
                _ => Value::Nodes(node.descendant()),
            },
            ("streamSymbolList", _) => Value::Nodes(node.descendant()),
            ("getParent", []) => Value::Node(match node {
                Node::At { slot, .. } if slot != Slot::HEAD => Node::HEAD,
                Node::ChildOf(slot, _) => Node::At { slot, written: None },
                _ => Node::Outside,
            }),
            (name, _) if runtime::HARMLESS_NODE_METHODS.contains(&name) => {
                return self.finish(
                    path,
                    then.clone(),
                    call.signature.result.as_ref().map_or(Value::Unset, Value::of_type),
                );
            }
            _ => return self.unsupported(path, call, &Value::Node(node), arguments, then),
        };
        self.finish(path, then.clone(), result)
    }

    fn unsupported(
        &mut self,
        path: &mut Path,
        call: &Call,
        receiver: &Value,
        arguments: &[Value],
        then: &Then,
    ) -> Result<bool> {
        let name = &call.method.name;
        for value in arguments.iter().filter(|value| !matches!(value, Value::Attributes(_))).chain([receiver]) {
            self.escape(path, value, &format!("is used with `{name}`, which is unsupported"), Some(name))?;
        }
        self.call_unseen(path, call, then.clone())
    }

    fn bad_position(&mut self, path: &mut Path, access: Access, position: Option<i32>, name: Option<Name>) -> bool {
        let site = self.site(path, access, position, name);
        self.emit(path, Op::BadPosition { site });
        false
    }

    fn eval(&mut self, path: &mut Path, node: Node) -> Result<Value> {
        let site = self.site(path, Access::Eval, node.written_position(), None);
        match node {
            Node::Terminal => {}
            Node::At { slot, .. } if slot != Slot::HEAD => {
                let op = self.emit(path, Op::Eval { slot, site });
                Exception::ALL.into_iter().try_for_each(|exception| self.attach_handlers(path, op, exception))?;
            }
            _ => {
                self.notes.evaluates_unseen = true;
                self.lose_track(
                    path,
                    site,
                    "a node other than a child of this production is evaluated",
                    node.scope(),
                    None,
                );
                self.may_throw(path)?;
            }
        }
        Ok(Value::Unset)
    }
}

impl Placement {
    pub(super) fn child_count(&self) -> usize {
        self.shape.iter().filter(|&&is_nonterminal| is_nonterminal).count()
    }

    /// A node's children include its terminals.
    fn children(&self) -> Vec<Value> {
        let mut slots = (0..).map(|child| Node::At { slot: Slot::child(child), written: None });
        self.shape
            .iter()
            .map(|&is_nonterminal| {
                Value::Node(is_nonterminal.then(|| slots.next()).flatten().unwrap_or(Node::Terminal))
            })
            .collect()
    }
}

fn node_of(value: &Value) -> Node {
    if let Value::Node(node) | Value::Nodes(node) = value { *node } else { Node::Stored }
}
