//! Neverlang's API, as the interpreter's host. A call is known by its name and its arguments' values, since
//! descriptors differ between versions.

mod attributes;
mod context;
mod guests;
mod lists;
mod lost;
mod nodes;
mod parts;

use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;
use std::sync::Arc;

use nlgcheck_java::names::{title, written_name};
use nlgcheck_java::{Host, Invocation, Machine, Outcome, Path, Then, Type, Value};
use nlgcheck_jvm::Member;
use nlgcheck_model::{self as model, Exit, Name, UnseenWrites};

use self::parts::{Anchor, Node, Owner, Part};
use crate::placement::Placement;
use crate::runtime;

pub type Endemics = BTreeMap<Name, model::Value>;

/// It is cloned into the continuations of calls.
#[derive(Clone)]
pub struct ActionHost(Arc<Setting>);

pub struct Setting {
    own: Arc<Anchor>,
    endemics: Arc<Endemics>,
    /// The types in the action's casts, as its source has them.
    casts: Vec<Type>,
    pub unseen: RefCell<Unseen>,
    /// Whether the flows would differ in a production with other terminals, or other names.
    pub depends_on_symbols: Cell<bool>,
}

/// What an action does that its flows do not show.
#[derive(Default)]
pub struct Unseen {
    pub lists_attributes: bool,
    pub evaluates: bool,
    pub writes: UnseenWrites,
}

impl std::ops::Deref for ActionHost {
    type Target = Setting;

    fn deref(&self) -> &Setting {
        &self.0
    }
}

impl ActionHost {
    pub fn new(class: &str, placement: &Placement, endemics: &Arc<Endemics>, casts: Vec<Type>) -> Self {
        let key = format!("{class}@{:x}", nlgcheck_java::names::fingerprint(placement)).into();
        let own = Arc::new(Anchor { key, placement: placement.clone() });
        Self(
            Setting {
                own,
                endemics: endemics.clone(),
                casts,
                unseen: RefCell::default(),
                depends_on_symbols: Cell::new(false),
            }
            .into(),
        )
    }

    pub fn context() -> Value {
        Part::Context(Owner::Own).into()
    }

    fn placement<'p>(&'p self, owner: &'p Owner) -> &'p Placement {
        if let Owner::Stored { anchor, .. } = owner { &anchor.placement } else { &self.own.placement }
    }

    /// Makes the call again once it is known which stored node or context an argument is.
    fn recall(&self, machine: &mut Machine, path: &Path, invocation: Invocation, index: usize, class: &str) -> Outcome {
        let (host, call, arguments, then) =
            (self.clone(), invocation.call.clone(), invocation.arguments.to_vec(), invocation.then.clone());
        let lost = if class == runtime::NODE { Part::Node(Node::Lost) } else { Part::Token(None, Default::default()) };
        let again = Then::run(move |machine, mut path, recalled| {
            let mut arguments = arguments.clone();
            let is_found = recalled.as_foreign::<Part>().is_some();
            arguments[index] = if is_found { recalled } else { lost.clone().into() };
            let invocation = Invocation { call: &call, arguments: &arguments, then: &then };
            let outcome = if is_found || matches!(lost, Part::Node(_)) {
                host.call(machine, &mut path, invocation)
            } else {
                host.call_lost_context(machine, &mut path, invocation)
            };
            machine.conclude(path, invocation, outcome)
        });
        machine.recall(path.clone(), &invocation.arguments[index], class, &again);
        Outcome::Done
    }
}

fn is_unresolved(value: &Value) -> bool {
    matches!(value, Value::Unknown(..) | Value::Read(_))
}

impl Host for ActionHost {
    fn call(&self, machine: &mut Machine, path: &mut Path, invocation: Invocation) -> Outcome {
        let (owner, arguments) = (invocation.owner(), invocation.arguments);
        if !arguments.iter().any(|argument| matches!(argument, Value::Foreign(_))) && !runtime::is_runtime(owner) {
            return Outcome::NotModelled;
        }
        let part = |index: usize| arguments.get(index).and_then(Value::as_foreign::<Part>);
        if runtime::touches_tree(&invocation.call.method) {
            // The node is the first argument of a node's or a list's methods, and the second of a context's.
            let node = usize::from(runtime::is_context(owner));
            if runtime::is_context(owner) && arguments.first().is_some_and(is_unresolved) {
                return self.recall(machine, path, invocation, 0, runtime::CONTEXT);
            }
            if (node == 0 || invocation.name().starts_with("eval")) && arguments.get(node).is_some_and(is_unresolved) {
                return self.recall(machine, path, invocation, node, runtime::NODE);
            }
        }
        match part(0).filter(|_| invocation.call.has_receiver || runtime::is_attribute_list(owner)) {
            Some(Part::Node(list)) if runtime::is_attribute_list(owner) => {
                self.collect(machine, path, invocation, list)
            }
            Some(Part::Context(owner)) => self.call_context(machine, path, invocation, owner),
            Some(Part::Node(node)) => self.call_node(machine, path, invocation, node),
            Some(Part::Attributes(node)) => self.call_attributes(machine, path, invocation, node),
            Some(Part::Token(index, sources)) if invocation.name() == "getText" => {
                Outcome::Returns(self.text(machine, *index, sources))
            }
            _ if runtime::is_node(owner) || runtime::is_context(owner) => nodes::harmless(machine, invocation),
            _ => Outcome::NotModelled,
        }
    }

    fn field(&self, machine: &mut Machine, object: Option<&Value>, field: &Member) -> Option<Value> {
        match (object?.as_foreign()?, &*field.name) {
            (Part::Node(Node::Terminal(index, sources)), "token") => Some(Part::Token(*index, sources.clone()).into()),
            (Part::Token(index, sources), "text") => Some(self.text(machine, *index, sources)),
            _ => None,
        }
    }

    fn type_of_cast(&self, class: &str) -> Option<Type> {
        self.casts.iter().find(|written| written.is(class)).cloned()
    }

    fn open(&self, machine: &mut Machine, path: &mut Path, collection: &Value) -> Value {
        self.open_nodes(machine, path, collection)
    }

    fn next(&self, machine: &mut Machine, path: &Path, cursor: &Value) -> Vec<(Path, Option<Value>)> {
        self.next_node(machine, path.clone(), cursor)
    }

    fn store(&self, machine: &mut Machine, path: &mut Path, value: &Value) -> Value {
        self.store_part(machine, path, value)
    }

    fn fetch(&self, machine: &mut Machine, path: &mut Path, value: &Value, taken_from: &Value) -> Value {
        self.fetch_stored(machine, path, value, taken_from)
    }

    fn lose(&self, machine: &mut Machine, path: &mut Path, value: &Value, method: &Member) {
        let fate = format!("is passed to {}, whose code cannot be followed", title(method));
        self.lose_part(machine, path, value, &fate, Some(&written_name(&method.owner, &method.name)));
    }

    fn widen(&self, value: &Value) -> Value {
        match value.as_foreign() {
            Some(Part::Node(Node::Guest { route, .. })) if route.owner == Owner::Own => {
                Node::Somewhere(route.clone()).into()
            }
            Some(Part::Node(Node::Guest { .. } | Node::Ancestor { .. })) => Node::Lost.into(),
            Some(Part::Nodes(nodes)) if value.registers() != 0 => {
                let of = self.widen(&nodes.of.clone().into()).as_foreign::<Part>().cloned();
                Part::Nodes(parts::Nodes {
                    of: if let Some(Part::Node(of)) = of { of } else { Node::Lost },
                    ..nodes.clone()
                })
                .into()
            }
            _ => value.clone(),
        }
    }

    fn finish(&self, machine: &mut Machine, path: Path, result: &Value) {
        if !machine.out.notes.in_guard {
            machine.out.exit(path.tail, Exit::Return);
            return;
        }
        for (outcome, holds) in machine.split_on_flag(&path, result).into_iter() {
            machine.out.exit(outcome.tail, if holds { Exit::Return } else { Exit::Reject });
        }
    }
}
