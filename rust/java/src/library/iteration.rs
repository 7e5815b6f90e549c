//! Going through a collection of any kind: one with known items, one of the host's, a stream, or an unknown one.

use std::rc::Rc;
use std::sync::Arc;

use nlgcheck_jvm::JavaType;
use nlgcheck_model::{Doubt, Edge, Op, OpId, Source};

use crate::value::{Compound, Shape, Stage, StageKind};
use crate::{Home, Machine, Path, Role, Then, Unknown, Value};

pub const ITERABLE: &str = "java/lang/Iterable";
pub const STREAM: &str = "java/util/stream/Stream";
pub const MAX_UNROLLED_ITEMS: usize = 64;

/// Handles one item, and then resumes the `Then` that it is given, to go on with the next.
type Body = Rc<dyn Fn(&mut Machine, Path, Value, &Then)>;

impl Machine<'_> {
    /// Runs `body` on each item. Afterwards, `path` is the one that has gone through them all.
    pub fn each(&mut self, path: &mut Path, items: &Value, body: impl Fn(&mut Machine, Path, Value, &Then) + 'static) {
        self.each_with(path, items, Rc::new(body))
    }

    fn each_with(&mut self, path: &mut Path, collection: &Value, body: Body) {
        path.hold(collection);
        match (collection.shape(), collection.parts()) {
            (Some(Shape::Stream(stages)), [source, functions @ ..]) => {
                let end = self.out.junction();
                let add =
                    |rest, (stage, function): (&Stage, &Value)| through(stage.clone(), function.clone(), rest, end);
                let mut staged = stages.iter().zip(functions).rfold(body, add);
                // A limit stops the stages before it too.
                let mut kinds = stages.iter().map(|stage| stage.kind);
                if let Some(StageKind::Stop(doubt)) = kinds.find(|kind| matches!(kind, StageKind::Stop(_))) {
                    staged = or_stop(staged, end, doubt);
                }
                self.each_with(path, source, staged);
                self.out.link(path.tail, end);
                path.tail = (end, Edge::Next);
            }
            (Some(Shape::Cursor { .. }), [source, ..]) => self.each_with(path, source, body),
            (Some(Shape::Items { .. } | Shape::Optional), items) if items.len() <= MAX_UNROLLED_ITEMS => {
                for item in items {
                    if !self.spend(1) {
                        return;
                    }
                    let after = self.out.junction();
                    body(self, path.clone(), item.clone(), &Then::link_to(after));
                    path.tail = (after, Edge::Next);
                }
                self.out.has_forked = true;
            }
            _ if matches!(collection, Value::Foreign(_)) => {
                let cursor = self.host.open(self, path, collection);
                let start = self.out.emit(path, Op::Branch);
                let after = self.out.junction();
                for (mut way, item) in self.host.next(self, path, &cursor) {
                    item.iter().for_each(|item| way.hold(item));
                    match item {
                        Some(item) => body(self, way, item, &Then::link_to(start)),
                        None => self.out.link(way.tail, after),
                    }
                }
                path.tail = (after, Edge::Next);
            }
            _ => {
                let collection = self.forget_parts(path, collection);
                let is_stream = collection.static_type().is_some_and(|own| own.class.starts_with("java/util/stream/"));
                let item = self.element_of(&collection, if is_stream { STREAM } else { ITERABLE });
                let start = self.out.emit(path, Op::Branch);
                self.choose(path, collection.sources());
                body(self, path.clone(), item, &Then::link_to(start))
            }
        }
    }

    /// Puts away each item that a stream or an iterator gives. Unless it is `drained`, it may stop at any of them.
    pub(crate) fn put_each_away(&mut self, path: &mut Path, collection: &Value, home: &Home, drained: bool) {
        let mut collection = collection.clone();
        if let (Value::Compound(_, stream), false) = (&mut collection, drained)
            && let Compound { shape: Shape::Stream(stages), parts, .. } = Arc::make_mut(stream)
            && !stages.is_empty()
        {
            stages.push(Stage { kind: StageKind::Stop(Doubt::Timing), interface: Default::default() });
            parts.push(Value::Unset);
        }
        let home = home.clone();
        self.each(path, &collection, move |machine, mut path, item, next| {
            machine.put_away(&mut path, &item, &home);
            machine.resume(path, next, Value::Unset)
        })
    }

    /// Any item of an array, or of an unknown instance of `family`, which has one type parameter.
    pub(crate) fn element_of(&mut self, container: &Value, family: &str) -> Value {
        let own = container.type_or_object();
        let mut item = match JavaType::element_of(&own.class) {
            Some(element) => Unknown::of(&element),
            None => Unknown::new(self.classes.view(&own, family).into_iter().flatten().next().unwrap_or_default()),
        };
        if let Value::Read(read) = container
            && self.classes.variables_of(&own.class).len() == 1
        {
            item.role = Role::Content(read.clone(), 0);
        }
        self.unknown(item.depending_on(container.sources()).at(container.home().unwrap_or(Home::Anywhere)))
    }
}

/// `rest`, unless the stream stops here and goes on at `end`.
fn or_stop(rest: Body, end: OpId, doubt: Doubt) -> Body {
    Rc::new(move |machine, mut path, item, next| {
        machine.choose(&mut path, Source::Doubt(doubt).into());
        machine.out.link(path.tail, end);
        rest(machine, path, item, next)
    })
}

/// `rest`, behind one stage of a stream. The code after the stream starts at `end`.
fn through(stage: Stage, function: Value, rest: Body, end: OpId) -> Body {
    Rc::new(move |machine, mut path, item, next| {
        let (rest, next, given) = (rest.clone(), next.clone(), item.clone());
        let then = match stage.kind {
            StageKind::Stop(doubt) => return or_stop(rest, end, doubt)(machine, path, item, &next),
            StageKind::Skip => {
                machine.choose(&mut path, Source::Doubt(Doubt::Shape).into());
                machine.resume(path.clone(), &next, Value::Unset);
                return rest(machine, path, item, &next);
            }
            StageKind::Map => Then::run(move |machine, mut path, result| {
                path.hold(&result);
                rest(machine, path, result, &next)
            }),
            StageKind::Peek => Then::run(move |machine, path, _| rest(machine, path, given.clone(), &next)),
            StageKind::FlatMap => next.after(move |machine, path, result| {
                machine.each_with(path, &result, rest.clone());
                Value::Unset
            }),
            StageKind::Filter | StageKind::TakeWhile => {
                let refused = if stage.kind == StageKind::Filter { next.clone() } else { Then::link_to(end) };
                Then::on_flag(move |machine, path, holds| match holds {
                    true => rest(machine, path, given.clone(), &next),
                    false => machine.resume(path, &refused, Value::Unset),
                })
            }
        };
        path.hold(&item);
        machine.apply(path, &function, &stage.interface, &[item], &then)
    })
}
