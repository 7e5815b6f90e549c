//! Arrays, lists, streams and iterators whose items are known, for as long as nothing else can change them.

use std::rc::Rc;

use anyhow::{Result, ensure};
use nlgcheck_jvm::{Call, JavaType};
use nlgcheck_model::{self as model, Constant, Name};

use super::calls::Then;
use super::values::Sequence;
use super::{Machine, Path, Subject, TooComplex, Value};
use crate::names::source_name;

const MAX_KNOWN_ITEMS: i32 = 20_000;
const MAX_UNROLLED_ITEMS: usize = 64;
pub(super) const MAX_NESTING: usize = 16;
/// These keep the items of a sequence, and their order.
const CONVERSIONS: [&str; 6] = ["stream", "asList", "toList", "of", "copyOf", "iterator"];

pub(super) fn new_array(class: &Name, lengths: &[Value], made_at: usize) -> Value {
    let empty = match JavaType::element_of(class) {
        Some(JavaType::Reference(_)) => Some(Value::constant(Constant::Null)),
        Some(JavaType::Primitive(b'I')) => Some(Value::Int(0)),
        _ => None,
    };
    let class = model::Value::Exact(source_name(class));
    match (lengths, empty) {
        (&[Value::Int(length @ 0..=MAX_KNOWN_ITEMS)], Some(empty)) => {
            Value::Sequence(Rc::new(Sequence { made_at, class, items: vec![empty; length as usize], is_mutable: true }))
        }
        _ => Value::Object(class),
    }
}

impl Machine<'_> {
    /// Other code may change `value` from now on. Returns what is still known of it.
    ///
    /// A sequence that holds part of the tree stays as it is: whoever gets that is either followed or reported.
    pub(super) fn share(&self, path: &mut Path, value: Value) -> Value {
        let is_mutable = matches!(&value, Value::Sequence(sequence) if sequence.is_mutable);
        if !is_mutable || value.reaches_tree() || matches!(self.subject, Subject::Declarations) {
            return value;
        }
        let unknown = Value::Object(value.as_stored());
        replace_copies(path, &value, &unknown);
        unknown
    }

    /// Changes a sequence in place, which only works if all its copies are this method's variables.
    fn change(&self, path: &mut Path, old: &Value, new: &Value) -> Result<()> {
        let mut values = path.state.locals.iter().chain(&path.state.stack);
        let has_other_copies = self.activations[path.activation].arguments.contains(old)
            || values.any(|value| value.parts().contains(old));
        ensure!(!has_other_copies || !old.reaches_tree(), TooComplex("it changes a shared array or list of nodes"));
        replace_copies(path, old, new);
        Ok(())
    }

    pub(super) fn load_element(&mut self, path: &mut Path) -> Result<()> {
        let (index, array) = (path.pop()?, path.pop()?);
        let known = index.as_int().and_then(|index| array.parts().get(usize::try_from(index).ok()?));
        let element = match (&array, &index, known) {
            (Value::Sequence(_), _, Some(item)) => item.clone(),
            (Value::SwitchMap(table), Value::Selector(ordinal), _) => self.through_switch_map(table, ordinal)?,
            _ => {
                self.may_throw(path)?;
                match (
                    self.some_node_in(path, &array)?,
                    array.as_stored().class().and_then(|class| class.strip_suffix("[]")),
                ) {
                    (Some(node), _) => Value::Node(node),
                    (None, Some("int")) => Value::Primitive(b'I'),
                    (None, Some(class)) => Value::Object(model::Value::Instance(class.into())),
                    (None, None) => Value::anything(),
                }
            }
        };
        path.push(element);
        Ok(())
    }

    pub(super) fn store_element(&mut self, path: &mut Path) -> Result<()> {
        let item = path.pop()?;
        let (item, index, array) = (self.share(path, item), path.pop()?, path.pop()?);
        let index = index.as_int().and_then(|index| usize::try_from(index).ok());
        let index = index.filter(|&index| index < array.parts().len() && item.depth() < MAX_NESTING);
        match (&array, index, path.state.stack.last_mut()) {
            // In an initializer the array is on the stack and nowhere else, so a long one is not copied for each item.
            (Value::Sequence(stored), Some(index), Some(Value::Sequence(top)))
                if Rc::ptr_eq(stored, top) && Rc::strong_count(top) == 2 =>
            {
                drop(array);
                Rc::make_mut(top).items[index] = item;
                Ok(())
            }
            (Value::Sequence(old), Some(index), _) if !self.activations[path.activation].arguments.contains(&array) => {
                let mut new = Sequence::clone(old);
                new.items[index] = item;
                self.change(path, &array, &Value::Sequence(Rc::new(new)))
            }
            _ => {
                self.may_throw(path)?;
                for value in [&item, &array] {
                    self.escape(path, value, "is stored in an array", None)?;
                }
                if matches!(array, Value::Sequence(_)) {
                    self.change(path, &array, &Value::Object(array.as_stored()))?;
                }
                Ok(())
            }
        }
    }

    /// Returns `None` for a call that we know nothing special about, else as [`Self::invoke`] does.
    pub(super) fn call_collection(
        &mut self,
        path: &mut Path,
        call: &Call,
        arguments: &[Value],
        then: &Then,
    ) -> Result<Option<bool>> {
        let (owner, name, made_at) = (&*call.method.owner, &*call.method.name, path.next);
        let class = call.signature.result.as_ref().map_or(Value::Unset, Value::of_type).as_stored();
        let is_mutable = matches!(name, "asList" | "iterator" | "copyOf") || owner == "java/util/EnumSet";
        let sequence = |items| Value::Sequence(Rc::new(Sequence { made_at, class, items, is_mutable }));
        // The order of a set is unknown, but among constants it hardly matters.
        let is_of_constants = arguments.iter().all(|item| item.as_constant().is_some());
        let makes_list = name == "of"
            && (matches!(owner, "java/util/List" | "java/util/stream/Stream")
                || matches!(owner, "java/util/Set" | "java/util/EnumSet") && is_of_constants);
        let keeps_order = !owner.ends_with("Set") && (makes_list || name != "of");
        let takes_array =
            matches!(call.signature.parameters.first(), Some(JavaType::Reference(class)) if class.starts_with('['));
        let result = match (name, arguments) {
            _ if makes_list && !takes_array => {
                sequence(arguments.iter().map(|item| self.share(path, item.clone())).collect())
            }
            (_, [Value::Sequence(known)]) if CONVERSIONS.contains(&name) && keeps_order => {
                sequence(known.items.clone())
            }
            ("size", [Value::Sequence(known)]) => Value::Int(known.items.len() as i32),
            ("isEmpty" | "hasNext", [Value::Sequence(known)]) => {
                Value::Int((known.items.is_empty() == (name == "isEmpty")).into())
            }
            ("get", [Value::Sequence(known), Value::Int(index)]) if (*index as usize) < known.items.len() => {
                known.items[*index as usize].clone()
            }
            ("next", [iterator @ Value::Sequence(known)]) if (1..=MAX_UNROLLED_ITEMS).contains(&known.items.len()) => {
                let rest = Sequence { items: known.items[1..].into(), ..Sequence::clone(known) };
                self.change(path, iterator, &Value::Sequence(Rc::new(rest)))?;
                known.items[0].clone()
            }
            ("forEach" | "forEachOrdered", [Value::Sequence(known), Value::Closure(closure)])
                if known.items.len() <= MAX_UNROLLED_ITEMS =>
            {
                let items = known.items.iter().rev().cloned().collect();
                return self
                    .finish(path, Then::Each(closure.clone(), items, Box::new(then.clone())), Value::Unset)
                    .map(Some);
            }
            (_, [container @ (Value::Sequence(_) | Value::Nodes(_)), rest @ ..]) if container.reaches_tree() => {
                self.call_on_nodes(path, call, container, rest)?
            }
            _ => return Ok(None),
        };
        self.finish(path, then.clone(), result).map(Some)
    }

    /// Any other call on a collection of nodes gives its closures some of them, and returns some of them.
    fn call_on_nodes(&mut self, path: &mut Path, call: &Call, container: &Value, rest: &[Value]) -> Result<Value> {
        let (name, result_type) = (&*call.method.name, call.signature.result.as_ref());
        let nodes = self.some_node_in(path, container)?.map(Value::Nodes);
        for argument in rest {
            match argument {
                Value::Closure(closure) => self.let_run(path, closure, nodes.clone())?,
                _ => self.escape(path, argument, "is put in a collection", Some(&call.method.name))?,
            }
        }
        self.may_throw(path)?;
        let may_reorder = result_type.is_none() || matches!(name, "set" | "next");
        if may_reorder && matches!(container, Value::Sequence(sequence) if sequence.is_mutable) {
            self.change(path, container, &nodes.clone().unwrap_or_else(|| Value::Object(container.as_stored())))?;
        }
        let keeps_nodes = matches!(result_type, Some(JavaType::Reference(_)))
            && !name.starts_with("map")
            && !name.starts_with("flatMap");
        Ok(nodes.filter(|_| keeps_nodes).unwrap_or_else(|| result_type.map_or(Value::Unset, Value::of_type)))
    }
}

fn replace_copies(path: &mut Path, old: &Value, new: &Value) {
    let copies = path.state.locals.iter_mut().chain(&mut path.state.stack).filter(|value| *value == old);
    copies.for_each(|copy| *copy = new.clone());
}
