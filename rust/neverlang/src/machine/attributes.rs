//! The calls of Neverlang's API that read and write attributes.

use std::rc::Rc;

use anyhow::{Context, Result};
use nlgcheck_jvm::Call;
use nlgcheck_model::{self as model, Access, Edge, Exception, Name, Op, OpId, Operand, Reach, Register, Slot, Target};

use super::calls::Then;
use super::values::{Node, Read};
use super::{Machine, Path, Subject, TooComplex, Value};
use crate::runtime;

impl Machine<'_> {
    fn attribute_on(&self, node: Node, written: &Name) -> Name {
        match (self.subject, node.written_position()) {
            (Subject::Action { placement, .. }, Some(position)) => placement.mapping.attribute(position, written),
            _ => written.clone(),
        }
    }

    pub(super) fn set_value(&mut self, path: &mut Path, node: Node, name: &Value, value: &Value) -> Result<Value> {
        self.escape(path, value, "is stored in an attribute", None)?;
        let site = self.site(path, Access::Write, node.written_position(), name.as_string().cloned());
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

    pub(super) fn get_value(
        &mut self,
        path: &mut Path,
        node: Node,
        name: &Value,
        is_optional: bool,
        then: &Then,
    ) -> Result<bool> {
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

    pub(super) fn collect(
        &mut self,
        path: &mut Path,
        call: &Call,
        list: Node,
        name: &Value,
        then: &Then,
    ) -> Result<bool> {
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
        let site = self.site(path, Access::Read, node.written_position(), name.as_string().cloned());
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

fn target_of(node: Node) -> Target {
    match node {
        Node::At { slot, .. } => Target::Node(slot, Reach::Itself),
        Node::ChildOf(slot, index) => Target::Node(slot, Reach::Child(index)),
        _ => Target::Unknown,
    }
}
