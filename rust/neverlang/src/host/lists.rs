//! Going through the nodes below a node, and through an attribute of each.

use nlgcheck_java::{Invocation, Machine, Outcome, Path, Then, Value};
use nlgcheck_model::{
    self as model, Access, Descendants, Doubt, Edge, Name, Op, Reach, Repetition, Slot, Source, Target, Whence,
};

use super::ActionHost;
use super::parts::{Node, Nodes, Part};

const ELEMENTS: Descendants = Descendants::Elements { list: None, element: None };

impl ActionHost {
    pub(super) fn open_nodes(&self, machine: &mut Machine, path: &mut Path, collection: &Value) -> Value {
        let Some(Part::Nodes(nodes)) = collection.as_foreign() else { return collection.clone() };
        let site = machine.call_site(path);
        machine.out.emit(path, Op::Rewind { site });
        Part::Nodes(Nodes { cursor: Some(site), ..nodes.clone() }).into()
    }

    pub(super) fn next_node(
        &self,
        machine: &mut Machine,
        mut path: Path,
        cursor: &Value,
    ) -> Vec<(Path, Option<Value>)> {
        let Some(Part::Nodes(nodes)) = cursor.as_foreign() else { return vec![(path, None)] };
        let parent = self.settle(machine, &mut path, &nodes.of);
        // A fetched head has lost its children, but the production that it came with has not.
        let has_subtree = !matches!(&parent, Node::At { slot: Slot::HEAD, .. } if parent.slot() != Some(Slot::HEAD));
        let (Some(slot), Some(route), true) = (parent.slot(), parent.route(nodes.which.clone()), has_subtree) else {
            let lost = machine.either_way(&path, Source::Doubt(Doubt::Identity).into());
            return lost.into_iter().map(|(path, is_found)| (path, is_found.then(|| Node::Lost.into()))).collect();
        };
        let mut steps = Vec::new();
        let start = machine.out.emit(&mut path, Op::Branch);
        let (outcomes, register) =
            self.fetch_from(machine, &mut path, Whence::Below(slot, nodes.which.clone()), nodes.cursor);
        if let (Descendants::Children | Descendants::All, Some(found)) = (&nodes.which, &outcomes.holds) {
            let at_terminal = found.from(found.tail.0, Edge::Next);
            if nodes.is_partial {
                machine.out.link(at_terminal.tail, start);
            } else {
                steps.push((at_terminal, Some(Node::Terminal(None, parent.sources()).into())));
            }
        }
        steps.extend(outcomes.fails.map(|exhausted| (exhausted, None)));
        let Some(mut found) = outcomes.holds else { return steps };
        if nodes.is_partial {
            machine.choose(&mut found, Source::Doubt(Doubt::Identity).into());
            machine.out.link(found.tail, start);
        }
        let item = match &nodes.attribute {
            None => Node::Guest { register, route }.into(),
            Some((name, site)) => {
                // The list was checked when it was made, and only leaves out the elements that lack the attribute.
                found.hold_registers(1 << register);
                let (op, value) = self.emit_read(
                    machine,
                    &mut found,
                    Target::Node(Slot::guest(register), Reach::Itself),
                    name,
                    *site,
                );
                machine.out.link((op, Edge::Thrown(model::Exception::MissingAttribute)), start);
                value
            }
        };
        steps.push((found, Some(item)));
        steps
    }

    /// `collectFrom` and `collectAllFrom`.
    pub(super) fn collect(
        &self,
        machine: &mut Machine,
        path: &mut Path,
        invocation: Invocation,
        list: &Node,
    ) -> Outcome {
        match (invocation.name(), invocation.arguments) {
            (name @ ("collectFrom" | "collectAllFrom"), [_, attribute]) => {
                Outcome::Returns(self.read_elements(machine, path, list, attribute, name == "collectAllFrom"))
            }
            _ => self.call_unsupported(machine, path, invocation),
        }
    }

    fn read_elements(
        &self,
        machine: &mut Machine,
        path: &mut Path,
        list: &Node,
        name: &Value,
        skips_missing: bool,
    ) -> Value {
        let list = self.settle(machine, path, list);
        let target = list.slot().map_or(Target::Unknown, |slot| Target::Node(slot, Reach::Elements));
        let Some((op, Value::Read(read))) = self.read(machine, path, &list, target, name, skips_missing) else {
            return Value::Unset;
        };
        if skips_missing {
            let after = machine.out.emit(path, Op::Branch);
            machine.out.link(Self::absent(path, op).tail, after);
        }
        let attribute = Some((read.register.attribute.clone(), read.site));
        if target == Target::Unknown {
            Value::Unset
        } else {
            Part::Nodes(Nodes { attribute, ..Nodes::list(list, ELEMENTS) }).into()
        }
    }

    /// A read on `X?` gives an `Optional` of the element's attribute, and one on `X*` or `X+` a list.
    pub(super) fn read_repeated(
        &self,
        machine: &mut Machine,
        path: &mut Path,
        (node, repetition): (&Node, Repetition),
        name: &Name,
    ) -> Outcome {
        let (written, is_optional) =
            (Value::Constant(model::Constant::String(name.clone())), repetition == Repetition::Optional);
        let values = self.read_elements(machine, path, node, &written, false);
        let site = machine.site(path, Access::Read, node.written_position(), Some(name.clone()));
        let container = if is_optional {
            model::Value::Exact("java.util.Optional".into())
        } else {
            model::Value::Instance("java.util.List".into())
        };
        machine.demand_next_cast(path, container, site);
        if !is_optional {
            return Outcome::Returns(values);
        }
        let cursor = self.open_nodes(machine, path, &values);
        let mut ways = Vec::new();
        for (mut outcome, element) in self.next_node(machine, path.clone(), &cursor) {
            let optional = machine.optional(&mut outcome, element);
            ways.push((outcome, optional));
        }
        Outcome::Forks(ways)
    }

    /// We take it to search the subtree, beginning with the node itself.
    pub(super) fn look_for_value(
        &self,
        machine: &mut Machine,
        path: &mut Path,
        node: &Node,
        name: &Value,
        then: &Then,
    ) -> Outcome {
        let node = self.settle(machine, path, node);
        let target = node.slot().map_or(Target::Unknown, |slot| Target::Node(slot, Reach::Itself));
        let Some((op, Value::Read(read))) = self.read(machine, path, &node, target, name, true) else {
            return Outcome::Returns(Value::Unset);
        };
        let mut absent = Self::absent(path, op);
        let own = machine.wrap(path, &Value::Read(read.clone()), false);
        machine.resume_each(own, then);
        let attribute = Some((read.register.attribute.clone(), read.site));
        let below = Nodes { attribute, ..Nodes::list(node, Descendants::All) };
        let found = then.clone();
        machine.each(&mut absent, &Part::Nodes(below).into(), move |machine, mut path, value, next| match value {
            Value::Read(_) => {
                let ways = machine.wrap(&mut path, &value, false);
                machine.resume_each(ways, &found)
            }
            _ => machine.resume(path, next, Value::Unset),
        });
        let nothing = machine.optional(&mut absent, None);
        Outcome::Forks(vec![(absent, nothing)])
    }
}
