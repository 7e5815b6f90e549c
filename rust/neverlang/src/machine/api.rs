//! Neverlang's API. A call is known by its name and its arguments' values, since descriptors differ between versions.

use std::rc::Rc;

use anyhow::{Context, Result};
use nlgcheck_jvm::{Call, JavaType};
use nlgcheck_model::{self as model, Access, Edge, Exception, Name, Op, OpId, Operand, Reach, Register, Slot, Target};

use super::calls::Then;
use super::values::{Node, Read, Sequence};
use super::{Machine, Path, Placement, Subject, TooComplex, Value};
use crate::runtime;

impl<'a> Machine<'a> {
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
        let site = self.site(path, Access::Eval, written_position(node), None);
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

    fn attribute_on(&self, node: Node, written: &Name) -> Name {
        match (self.subject, written_position(node)) {
            (Subject::Action { placement, .. }, Some(position)) => placement.mapping.attribute(position, written),
            _ => written.clone(),
        }
    }

    fn set_value(&mut self, path: &mut Path, node: Node, name: &Value, value: &Value) -> Result<Value> {
        self.escape(path, value, "is stored in an attribute", None)?;
        let site = self.site(path, Access::Write, written_position(node), name.as_string().cloned());
        match (node, name.as_string().map(|name| self.attribute_on(node, name))) {
            (Node::Terminal, _) => {}
            (Node::At { slot, .. }, Some(attribute)) => {
                let value = if let Value::Read(read) = value {
                    Operand::Register(read.register.clone())
                } else {
                    Operand::Value(value.as_stored())
                };
                self.emit(path, Op::Write { slot, attribute, value, site });
            }
            (_, None) => {
                self.lose_track(path, site, "the name of the attribute written is not a constant", node.scope(), None)
            }
            (_, Some(attribute)) => {
                let scope = node.scope().or(Some(model::Scope::WholeTree));
                self.lose_track(
                    path,
                    site,
                    &format!("`{attribute}` is written on a node outside this production"),
                    scope,
                    Some(attribute),
                );
            }
        }
        Ok(Value::Unset)
    }

    fn get_value(&mut self, path: &mut Path, node: Node, name: &Value, is_optional: bool, then: &Then) -> Result<bool> {
        let endemic = name.as_string().and_then(|name| name.strip_prefix(runtime::ENDEMIC_PREFIX));
        if let (Node::Root, Some(name), Subject::Action { endemics, .. }) = (node, endemic, self.subject) {
            let site = self.site(path, Access::Endemic, None, Some(name.into()));
            let value = Value::Endemic { value: endemics.get(name).cloned(), site };
            if is_optional {
                return self.finish(
                    path,
                    then.clone(),
                    Value::Optional(endemics.contains_key(name).then(|| Rc::new(value))),
                );
            }
            let op = self.emit(path, Op::Endemic { name: name.into(), site });
            self.attach_handlers(path, op, Exception::MissingAttribute)?;
            return self.finish(path, then.clone(), value);
        }
        let Some((op, value)) = self.read(path, node, target_of(node), name, is_optional)? else {
            return self.finish(path, then.clone(), Value::anything());
        };
        if !is_optional {
            return self.finish(path, then.clone(), value);
        }
        self.has_forked = true;
        self.resume(
            Path { tail: (op, Edge::Thrown(Exception::MissingAttribute)), ..path.clone() },
            then.clone(),
            Value::Optional(None),
        )?;
        self.wrap_optional(path, value, then.clone())
    }

    /// `containsKey` on a node's map of attributes.
    pub(super) fn has_value(&mut self, path: &mut Path, node: Node, name: &Value, then: &Then) -> Result<bool> {
        if let Some((op, _)) = self.read(path, node, target_of(node), name, true)? {
            self.has_forked = true;
            let absent = Path { tail: (op, Edge::Thrown(Exception::MissingAttribute)), ..path.clone() };
            self.resume(absent, then.clone(), Value::Int(0))?;
        }
        // The map may lack what the node's only child has.
        let placement = if let Subject::Action { placement, .. } = self.subject { Some(placement) } else { None };
        let is_sure = matches!(node, Node::At { slot: Slot::HEAD, .. })
            && placement.is_some_and(|placement| placement.child_count() != 1);
        self.finish(path, then.clone(), if is_sure { Value::Int(1) } else { Value::Primitive(b'Z') })
    }

    fn collect(&mut self, path: &mut Path, call: &Call, list: Node, name: &Value, then: &Then) -> Result<bool> {
        let skips_missing = &*call.method.name == "collectAllFrom";
        let target =
            if let Node::At { slot, .. } = list { Target::Node(slot, Reach::Elements) } else { Target::Unknown };
        if let Some((op, _)) = self.read(path, list, target, name, skips_missing)?.filter(|_| skips_missing) {
            let after = self.emit(path, Op::Branch);
            self.link((op, Edge::Thrown(Exception::MissingAttribute)), after);
        }
        self.finish(path, then.clone(), call.signature.result.as_ref().map_or(Value::Unset, Value::of_type))
    }

    /// Emits a read, unless its name is unknown. The caller of an optional one adds the edge for its absence.
    fn read(
        &mut self,
        path: &mut Path,
        node: Node,
        target: Target,
        name: &Value,
        is_optional: bool,
    ) -> Result<Option<(OpId, Value)>> {
        let site = self.site(path, Access::Read, written_position(node), name.as_string().cloned());
        let Some(name) = name.as_string() else {
            self.notes.lists_attributes = true;
            self.lose_track(path, site, "the name of the attribute read is not a constant", None, None);
            return self.may_throw(path).map(|()| None);
        };
        if target == Target::Unknown && !is_optional {
            self.lose_track(path, site, &format!("`{name}` is read on a node outside this production"), None, None);
        }
        if path.state.registers().count_ones() >= u32::from(Register::COUNT) / 2 {
            self.clear_dead_variables(path);
        }
        let in_use = self.activations[path.activation].held | path.state.registers();
        let index = (0..Register::COUNT)
            .find(|index| in_use & 1 << index == 0)
            .context(TooComplex("it holds too many attribute values at once"))?;
        let register = Register { index, attribute: self.attribute_on(node, name) };
        let op = self.emit(path, Op::Read { target, into: register.clone(), site });
        if !is_optional {
            self.attach_handlers(path, op, Exception::MissingAttribute)?;
        }
        Ok(Some((op, Value::Read(Rc::new(Read { register, site, class: None })))))
    }
}

impl Placement {
    fn child_count(&self) -> usize {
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

fn target_of(node: Node) -> Target {
    match node {
        Node::At { slot, .. } => Target::Node(slot, Reach::Itself),
        Node::ChildOf(slot, index) => Target::Node(slot, Reach::Child(index)),
        _ => Target::Unknown,
    }
}

fn node_of(value: &Value) -> Node {
    if let Value::Node(node) | Value::Nodes(node) = value { *node } else { Node::Stored }
}

fn written_position(node: Node) -> Option<i32> {
    if let Node::At { written, .. } = node { written } else { None }
}
