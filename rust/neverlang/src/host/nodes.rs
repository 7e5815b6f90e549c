//! The methods of a node.

use nlgcheck_java::{Invocation, Machine, Outcome, Path, Type, Unknown, Value, sources_of};
use nlgcheck_model::tokens::all_texts;
use nlgcheck_model::{Access, Constant, Descendants, Doubt, Height, Name, Slot, Source, Sources, Whence};

use super::ActionHost;
use super::context::bad_position;
use super::parts::{Node, Nodes, Owner, Part, Route};
use crate::placement::Placed;
use crate::runtime;

/// Ancestors above this height are not told apart.
const MAX_HEIGHT: u8 = 3;

impl ActionHost {
    pub(super) fn call_node(
        &self,
        machine: &mut Machine,
        path: &mut Path,
        invocation: Invocation,
        node: &Node,
    ) -> Outcome {
        let (then, of_type) = (invocation.then, invocation.result().map_or_else(Type::object, Type::of));
        let below = |which| Nodes { of_type: of_type.clone(), ..Nodes::list(node.clone(), which) };
        let nodes = |which| Value::from(Part::Nodes(below(which)));
        let is_terminal = matches!(node, Node::Terminal(..));
        let result = match (invocation.name(), &invocation.arguments[1..]) {
            ("getValue", [name]) => return self.get_value(machine, path, node, name, then),
            ("getOptValue", [name]) => return self.get_optional_value(machine, path, node, name, then),
            ("lookForValue", [name]) => return self.look_for_value(machine, path, node, name, then),
            ("setValue", [name, value]) => return self.set_value(machine, path, node, name, value, then),
            ("setValues", [values]) => return self.set_values(machine, path, node, values),
            ("getValues", []) => Part::Attributes(node.clone()).into(),
            ("isTerminal", []) if *node != Node::Lost => Value::bool(is_terminal),
            ("isNonTerminal", []) if *node != Node::Lost => Value::bool(!is_terminal),
            ("getToken", []) => match node {
                Node::Terminal(index, sources) => Part::Token(*index, sources.clone()).into(),
                _ => return harmless(machine, invocation),
            },
            ("tchild", [index]) => match node {
                Node::At { owner: Owner::Own, slot: Slot::HEAD, .. } => {
                    Node::Terminal(index.as_int().and_then(|own| own.try_into().ok()), Source::Tokens.into())
                }
                _ => Node::Terminal(None, node.sources()),
            }
            .into(),
            ("ntchild", [index]) => return self.child(machine, path, invocation, node, index),
            ("getChildren" | "streamChildren" | "preorder", []) if is_terminal => {
                machine.items(path, of_type, Vec::new())
            }
            ("getChildren" | "streamChildren", []) => match node {
                Node::At { owner, slot: Slot::HEAD, .. } => machine.items(path, of_type, self.children(owner)),
                _ => nodes(Descendants::Children),
            },
            ("preorder", []) => nodes(Descendants::All),
            ("getSymbol", []) => match self.symbol_of(node) {
                Some(name) => Value::Constant(Constant::Text(name)),
                None => return harmless(machine, invocation),
            },
            ("streamSymbolList", [list, element]) if list.as_string().is_some() && element.as_constant().is_some() => {
                nodes(Descendants::Elements { list: list.as_string().cloned(), element: element.as_string().cloned() })
            }
            ("streamSymbolList", _) => Part::Nodes(Nodes { is_partial: true, ..below(Descendants::All) }).into(),
            ("getParent", []) => return self.parent(machine, path, invocation, node),
            (name, _) if runtime::HARMLESS_METHODS.contains(&name) => return harmless(machine, invocation),
            _ => return self.call_unsupported(machine, path, invocation),
        };
        Outcome::Returns(result)
    }

    fn child(
        &self,
        machine: &mut Machine,
        path: &mut Path,
        invocation: Invocation,
        node: &Node,
        index: &Value,
    ) -> Outcome {
        let child = match (node, index.as_int().map(u16::try_from)) {
            (Node::At { owner, slot: Slot::HEAD, .. }, Some(Ok(index)))
                if usize::from(index) < self.placement(owner).child_count() =>
            {
                Node::at(owner, Slot::child(index.into()))
            }
            (Node::At { slot: Slot::HEAD, .. }, Some(_)) if machine.is_in_action(path) => {
                return bad_position(machine, path, Access::Call, None, Some(invocation.call.method.name.clone()));
            }
            // A helper may serve productions of several shapes, and ask what it has been given.
            (Node::At { slot: Slot::HEAD, .. }, Some(_)) => return Outcome::Throws,
            (Node::At { owner: Owner::Own, slot, .. }, Some(Ok(index))) => Node::ChildOf(*slot, index),
            (_, Some(Ok(index))) => self.fetch_child(machine, path, node, index),
            _ => node.route(Descendants::Children).map_or(Node::Lost, Node::Somewhere),
        };
        Outcome::Returns(child.into())
    }

    /// The name of its nonterminal, if the production or the way to the node shows it.
    fn symbol_of(&self, node: &Node) -> Option<Name> {
        match node {
            Node::At { owner, slot, .. } if self.placement(owner).repetition_at(*slot).is_none() => {
                self.depends_on_symbols.set(true);
                self.placement(owner).names.get(usize::from(slot.0)).cloned()
            }
            Node::Guest { route: Route { which: Descendants::Elements { element, .. }, .. }, .. } => element.clone(),
            _ => None,
        }
    }

    /// A node's children include its terminals.
    fn children(&self, owner: &Owner) -> Vec<Value> {
        let (mut slots, mut tokens) = ((0..).map(Slot::child), 0..);
        let child = |symbol: &Placed| match (symbol, owner) {
            (Placed::Nonterminal(_), _) => Node::at(owner, slots.next().unwrap_or(Slot::HEAD)),
            (_, Owner::Own) => Node::Terminal(tokens.next(), Source::Tokens.into()),
            _ => Node::Terminal(None, Node::at(owner, Slot::HEAD).sources()),
        };
        self.placement(owner).symbols.iter().map(child).map(Value::from).collect()
    }

    fn parent(&self, machine: &mut Machine, path: &mut Path, invocation: Invocation, node: &Node) -> Outcome {
        let (slot, height) = match node {
            Node::At { owner: Owner::Own, slot: Slot::HEAD, .. } => (Slot::HEAD, Height::Exactly(1)),
            Node::At { owner, slot: Slot(1..), .. } => return Outcome::Returns(Node::at(owner, Slot::HEAD).into()),
            Node::Terminal(Some(_), _) => return Outcome::Returns(Node::at(&Owner::Own, Slot::HEAD).into()),
            Node::ChildOf(slot, _) => return Outcome::Returns(Node::at(&Owner::Own, *slot).into()),
            Node::Root | Node::Ancestor { height: Height::Root, .. } => return Outcome::Returns(Value::NULL),
            Node::Ancestor { register, height: Height::Exactly(below @ ..MAX_HEIGHT) } => {
                (Slot::guest(*register), Height::Exactly(below + 1))
            }
            Node::Ancestor { register, .. } => (Slot::guest(*register), Height::Any),
            _ => return Outcome::Returns(Node::Lost.into()),
        };
        let (outcomes, register) = self.fetch_from(machine, path, Whence::Above(slot, height), None);
        for (outcome, is_found) in outcomes.into_iter() {
            machine.resume(
                outcome,
                invocation.then,
                if is_found { Node::Ancestor { register, height }.into() } else { Value::NULL },
            );
        }
        Outcome::Done
    }

    pub(super) fn text(&self, machine: &mut Machine, index: Option<u16>, sources: &Sources) -> Value {
        self.depends_on_symbols.set(true);
        match index.and_then(|index| Some((index, self.own.placement.terminal(index)?))) {
            Some((_, Placed::Keyword(keyword))) => Value::Constant(Constant::Text(keyword.clone())),
            Some((index, Placed::Regex(pattern))) => Value::token_text(index, all_texts(pattern).map(Into::into)),
            _ => machine.unknown(Unknown::exact(Type::raw("java/lang/String")).depending_on(sources.clone())),
        }
    }
}

/// A call that uses only a node's tokens or its place.
pub fn harmless(machine: &mut Machine, invocation: Invocation) -> Outcome {
    let Some(result) = invocation.result() else { return Outcome::Returns(Value::Unset) };
    let mut sources = sources_of(invocation.arguments);
    if runtime::SHAPE_METHODS.contains(&invocation.name()) {
        sources = sources.of_spines().with(Source::Doubt(Doubt::Shape));
    }
    Outcome::Returns(
        machine
            .unknown(Unknown::of(result).depending_on(sources).at(nlgcheck_java::Home::Declared("the runtime".into()))),
    )
}
