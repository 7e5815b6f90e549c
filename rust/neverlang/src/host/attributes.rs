//! Reading and writing attributes.

use std::sync::Arc;

use nlgcheck_java::{Home, Invocation, Machine, Outcome, Path, Read, Role, Then, Type, Unknown, Value};
use nlgcheck_model::{
    self as model, Access, Constant, Doubt, Exception, Name, Op, OpId, Reach, Register, Repetition, Scope, SiteId,
    Source, Sources, Target,
};

use super::ActionHost;
use super::guests::fetched_child;
use super::parts::{Node, Part};
use crate::runtime;

impl ActionHost {
    fn attribute_on(&self, node: &Node, written: &Name) -> Name {
        match node {
            Node::At { owner, written: Some(position), .. } => {
                self.placement(owner).mapping.attribute(*position, written)
            }
            _ => written.clone(),
        }
    }

    fn target(&self, machine: &mut Machine, path: &mut Path, node: &Node) -> Target {
        match node {
            Node::ChildOf(slot, index) if fetched_child(path, *slot, *index).is_none() => {
                Target::Node(*slot, Reach::Child(*index))
            }
            _ => self
                .settle(machine, path, node)
                .slot()
                .map_or(Target::Unknown, |slot| Target::Node(slot, Reach::Itself)),
        }
    }

    fn repetition_of(&self, node: &Node) -> Option<Repetition> {
        let Node::At { owner, slot, .. } = node else { return None };
        self.placement(owner).repetition_at(*slot).filter(|repetition| *repetition != Repetition::Unknown)
    }

    pub(super) fn get_value(
        &self,
        machine: &mut Machine,
        path: &mut Path,
        node: &Node,
        name: &Value,
        then: &Then,
    ) -> Outcome {
        if let Some(endemic) = endemic_name(node, name) {
            let site = machine.site(path, Access::Endemic, None, Some(endemic.into()));
            let is_declared = self.endemics.contains_key(endemic);
            let op = machine.out.emit(path, Op::Endemic { name: endemic.into(), is_declared, site });
            if !is_declared {
                machine.attach_handlers(path, op, Exception::MissingAttribute);
            }
            return Outcome::Returns(self.endemic(machine, endemic, site));
        }
        if let (Some(repetition), Some(name)) = (self.repetition_of(node), name.as_string()) {
            return self.read_repeated(machine, path, (node, repetition), name);
        }
        self.for_each_name(machine, path, name, |machine, mut path, name| {
            let target = self.target(machine, &mut path, node);
            let read = self.read(machine, &mut path, node, target, name, false);
            machine.resume(path, then, read.map_or(Value::Unset, |read| read.1))
        })
    }

    /// A name that a token or an attribute gives is tried as each text that it can have.
    fn for_each_name(
        &self,
        machine: &mut Machine,
        path: &mut Path,
        name: &Value,
        mut access: impl FnMut(&mut Machine, Path, &Value),
    ) -> Outcome {
        if name.as_constant().is_some() {
            access(machine, path.take(), name);
            return Outcome::Done;
        }
        for (path, name) in machine.as_each_constant(path, name) {
            access(machine, path, &name);
        }
        Outcome::Done
    }

    fn endemic(&self, machine: &mut Machine, name: &str, site: SiteId) -> Value {
        let declared = match self.endemics.get(name) {
            Some(model::Value::Constant(constant)) => return Value::Constant(constant.clone()),
            Some(model::Value::Exact(class)) => {
                Unknown { role: Role::Declared(site), ..Unknown::exact(Type::from_source_name(class)) }
            }
            Some(model::Value::Instance(class)) => {
                Unknown { role: Role::Declared(site), ..Unknown::new(Type::from_source_name(class)) }
            }
            None => Unknown::new(Type::object()),
        };
        machine.unknown(
            declared.depending_on(Source::State(format!("$${name}").into()).into()).at(Home::Declared(name.into())),
        )
    }

    pub(super) fn get_optional_value(
        &self,
        machine: &mut Machine,
        path: &mut Path,
        node: &Node,
        name: &Value,
        then: &Then,
    ) -> Outcome {
        if let Some(endemic) = endemic_name(node, name) {
            let site = machine.site(path, Access::Endemic, None, Some(endemic.into()));
            let instance = self.endemics.contains_key(endemic).then(|| self.endemic(machine, endemic, site));
            return Outcome::Returns(machine.optional(path, instance));
        }
        if let Node::Terminal(..) = node {
            return Outcome::Returns(machine.optional(path, None));
        }
        let target = self.target(machine, path, node);
        let Some((op, value)) = self.read(machine, path, node, target, name, true) else {
            return Outcome::Returns(Value::Unset);
        };
        let mut absent = Self::absent(path, op);
        let nothing = machine.optional(&mut absent, None);
        machine.out.has_forked = true;
        machine.resume(absent, then, nothing);
        Outcome::Forks(machine.wrap(path, &value, false))
    }

    /// Emits a read, unless its name is unknown. The caller of an optional one adds the edge for its absence.
    pub(super) fn read(
        &self,
        machine: &mut Machine,
        path: &mut Path,
        node: &Node,
        target: Target,
        name: &Value,
        is_optional: bool,
    ) -> Option<(OpId, Value)> {
        let site = machine.site(path, Access::Read, node.written_position(), name.as_string().cloned());
        let Some(name) = name.as_string() else {
            self.unseen.borrow_mut().lists_attributes = true;
            self.lose_track(machine, path, site, "the name of the attribute read is not a constant", None, None);
            machine.may_throw(path);
            return None;
        };
        if target == Target::Unknown {
            let place =
                if let Node::Terminal(..) = node { "that may be a terminal" } else { "that nlgcheck cannot place" };
            self.lose_track(machine, path, site, &format!("`{name}` is read on a node {place}"), None, None);
        }
        let (op, value) = self.emit_read(machine, path, target, &self.attribute_on(node, name), site);
        if !is_optional {
            machine.attach_handlers(path, op, Exception::MissingAttribute);
        }
        Some((op, value))
    }

    pub(super) fn emit_read(
        &self,
        machine: &mut Machine,
        path: &mut Path,
        target: Target,
        attribute: &Name,
        site: SiteId,
    ) -> (OpId, Value) {
        let register = Register { index: machine.fresh_registers(path, 1), attribute: attribute.clone() };
        let op = machine.out.emit(path, Op::Read { target, into: register.clone(), site });
        let sources = match target {
            Target::Node(slot, Reach::Itself | Reach::Own) => Source::Attribute(slot, attribute.clone()).into(),
            Target::Node(slot, _) => Source::Subtree(slot).into(),
            Target::Unknown => Sources::from(Source::Doubt(Doubt::Identity)),
        };
        (op, Value::Read(Arc::new(Read { register, site, of_type: Type::object(), sources })))
    }

    pub(super) fn set_value(
        &self,
        machine: &mut Machine,
        path: &mut Path,
        node: &Node,
        name: &Value,
        value: &Value,
        then: &Then,
    ) -> Outcome {
        self.for_each_name(machine, path, name, |machine, path, name| {
            self.write(machine, path, node, name, value)
                .into_iter()
                .for_each(|path| machine.resume(path, then, Value::Unset))
        })
    }

    fn write(&self, machine: &mut Machine, mut path: Path, node: &Node, name: &Value, value: &Value) -> Vec<Path> {
        let site = machine.site(&path, Access::Write, node.written_position(), name.as_string().cloned());
        let attribute = name.as_string().map(|name| self.attribute_on(node, name));
        if *node == Node::Root && attribute.as_ref().is_none_or(|name| name.starts_with(runtime::ENDEMIC_PREFIX)) {
            // An instance that is put there is found by the same reads as a declared one.
            machine.put_away(
                &mut path,
                value,
                &endemic_name(node, name).map_or(Home::Anywhere, |name| Home::Declared(name.into())),
            );
            let writes = &mut self.unseen.borrow_mut().writes;
            writes.on_root |= attribute.is_none();
            writes.names.extend(attribute.clone());
            machine.out.emit(&mut path, Op::Expose { scope: Scope::Root, attribute, site });
            return vec![path];
        }
        let node = if attribute.is_some() { self.settle(machine, &mut path, node) } else { node.clone() };
        let (Some(slot), Some(attribute)) = (node.slot(), &attribute) else {
            machine.put_away(&mut path, value, &attribute.clone().map_or(Home::Anywhere, Home::Attribute));
            let reason = match &attribute {
                _ if matches!(node, Node::Terminal(..)) => return vec![path],
                Some(attribute) => format!("`{attribute}` is written on a node that nlgcheck cannot place"),
                None => "the name of the attribute written is not a constant".into(),
            };
            self.unseen.borrow_mut().writes.any_name |= attribute.is_none();
            self.lose_track(machine, &mut path, site, &reason, node.scope(), attribute);
            return vec![path];
        };
        let mut paths = Vec::new();
        for mut way in machine.write(path, value, attribute) {
            machine.out.emit(
                &mut way.path,
                Op::Write { slot, attribute: attribute.clone(), value: way.operand, origin: way.origin, site },
            );
            paths.push(way.path);
        }
        paths
    }

    /// The paths on which the map of `node`'s attributes has `name`, with its value, and those on which it does not.
    fn entry(&self, machine: &mut Machine, path: &mut Path, node: &Node, name: &Value) -> Vec<(Path, Option<Value>)> {
        let node = self.settle(machine, path, node);
        let [own, looked_up] = [Reach::Own, Reach::Itself]
            .map(|reach| node.slot().map_or(Target::Unknown, |slot| Target::Node(slot, reach)));
        let Some((op, value)) = self.read(machine, path, &node, own, name, true) else { return Vec::new() };
        let mut absent = Self::absent(path, op);
        let mut entries = vec![(path.clone(), Some(value))];
        // We do not know whether the map also holds what the node's only child has.
        if let Some((op, value)) = self.read(machine, &mut absent, &node, looked_up, name, true) {
            entries.push((Self::absent(&absent, op), None));
            let unsure = machine.either_way(&absent, Source::Doubt(Doubt::Shape).into());
            entries.extend(unsure.into_iter().map(|(path, is_held)| (path, is_held.then(|| value.clone()))));
        }
        entries
    }

    /// The methods of the map that `getValues()` gives.
    pub(super) fn call_attributes(
        &self,
        machine: &mut Machine,
        path: &mut Path,
        invocation: Invocation,
        node: &Node,
    ) -> Outcome {
        let (name, rest) = (invocation.name(), &invocation.arguments[1..]);
        match (name, rest) {
            ("containsKey" | "get" | "getOrDefault", [key, ..]) if key.as_string().is_some() => {
                for (outcome, value) in self.entry(machine, path, node, key) {
                    let result = if name == "containsKey" {
                        Value::bool(value.is_some())
                    } else {
                        value.or(rest.get(1).cloned()).unwrap_or(Value::NULL)
                    };
                    machine.resume(outcome, invocation.then, result);
                }
                Outcome::Done
            }
            ("put", [key, value]) => self.set_value(machine, path, node, key, value, invocation.then),
            ("putAll", [values]) => self.set_values(machine, path, node, values),
            ("containsKey" | "containsValue" | "isEmpty" | "size" | "toString", _) => {
                self.unseen.borrow_mut().lists_attributes = true;
                let sources = node.sources().with(Source::Doubt(Doubt::Shape));
                let result = invocation.result().map(|own| machine.unknown(Unknown::of(own).depending_on(sources)));
                Outcome::Returns(result.unwrap_or(Value::Unset))
            }
            _ => self.call_unsupported(machine, path, invocation),
        }
    }

    /// Copies each attribute that some action writes, if the source has it.
    pub(super) fn set_values(&self, machine: &mut Machine, path: &mut Path, node: &Node, values: &Value) -> Outcome {
        let Some(Part::Attributes(source)) = values.as_foreign() else {
            let any_name = machine.unknown(Unknown::new(Type::object()));
            self.write(machine, path.take(), node, &any_name, values).into_iter().for_each(|written| *path = written);
            return Outcome::Returns(Value::Unset);
        };
        for attribute in machine.written_attributes() {
            let (name, after) = (Value::Constant(Constant::String(attribute)), machine.out.junction());
            for (mut outcome, value) in self.entry(machine, &mut path.clone(), source, &name) {
                value.iter().for_each(|value| outcome.hold(value));
                let written = if let Some(value) = value {
                    self.write(machine, outcome, node, &name, &value)
                } else {
                    vec![outcome]
                };
                written.into_iter().for_each(|written| machine.out.link(written.tail, after));
            }
            path.tail = (after, model::Edge::Next);
        }
        Outcome::Returns(Value::Unset)
    }
}

fn endemic_name<'v>(node: &Node, name: &'v Value) -> Option<&'v str> {
    name.as_string()?.strip_prefix(runtime::ENDEMIC_PREFIX).filter(|_| *node == Node::Root)
}
