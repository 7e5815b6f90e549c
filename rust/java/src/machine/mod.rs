//! The walk over bytecode. The crate's page defines its words.

mod calls;
mod flow;
mod heap;
mod paths;
mod values;

use std::collections::VecDeque;
use std::sync::Arc;

use anyhow::anyhow;
use nlgcheck_jvm::{Field, Name, ResolvedMethod};
use nlgcheck_model::{Flow, Source, simplified};

use self::calls::Calls;
pub use self::calls::Then;
pub use self::flow::output::{Notes, Output};
use self::paths::activations::Activation;
use self::paths::meetings::Meetings;
pub use self::paths::path::Path;
pub use self::values::conditions::Outcomes;
pub use self::values::equality::Split;
pub use self::values::writing::Written;
use crate::knowledge::{Mark, Question};
use crate::names::fingerprint;
use crate::value::{Compound, Id, Shape};
use crate::{Classes, Home, Host, Knowledge, Type, Unknown, Value};

/// What one run may spend. An instruction is one step, and keeping a state takes one for every 16 variables.
const MAX_STEPS: usize = 60_000;
/// How many calls may turn out to cost too much before none is tried any more.
const MAX_LEFT_OUT: usize = 6;
/// How deeply known objects may be nested in each other.
const MAX_NESTING: usize = 8;

/// Code that is beyond the machine. The text says why.
pub struct TooComplex(pub &'static str);

pub struct Machine<'a> {
    pub classes: &'a Classes,
    pub(crate) host: &'a dyn Host,
    knowledge: &'a Knowledge,
    pub out: Output<'a>,
    activations: Vec<Activation>,
    meetings: Meetings,
    pending: VecDeque<Path>,
    steps: usize,
    calls: Calls<'a>,
    fresh_ids: u32,
    /// Once this is set, no call is made any more, and the run ends with the instruction at hand.
    failure: Option<TooComplex>,
}

impl<'a> Machine<'a> {
    /// Runs `method` again without each call that costs too much, and at last with as little inlined as can be.
    /// What the run finds out besides its flow is added to `notes`.
    pub fn run_within_budget(
        (classes, host, knowledge): (&Classes, &dyn Host, &Knowledge),
        notes: &mut Notes,
        method: &ResolvedMethod,
        arguments: impl Fn(&mut Machine) -> Vec<Value>,
    ) -> Result<Flow, TooComplex> {
        notes.inlines_least = false;
        loop {
            let left_out = notes.too_costly.len();
            (notes.statics, notes.filled) = Default::default();
            let mut machine = Machine::new(classes, host, knowledge, notes);
            let arguments = arguments(&mut machine);
            let result = machine.run(method.clone(), arguments);
            if result.is_ok() || notes.inlines_least {
                return result;
            }
            notes.inlines_least = notes.too_costly.len() == left_out || left_out >= MAX_LEFT_OUT;
        }
    }

    fn new(classes: &'a Classes, host: &'a dyn Host, knowledge: &'a Knowledge, notes: &'a mut Notes) -> Self {
        let out = Output { flow: Flow::default(), notes, has_forked: false };
        let (activations, meetings, calls, pending, steps, fresh_ids, failure) = Default::default();
        Self { classes, host, knowledge, out, activations, meetings, calls, pending, steps, fresh_ids, failure }
    }

    fn run(mut self, method: ResolvedMethod, arguments: Vec<Value>) -> Result<Flow, TooComplex> {
        self.activate(method, arguments, None);
        while self.failure.is_none()
            && let Some(path) = self.pending.pop_front()
        {
            let (activation, before) = (path.activation, self.steps);
            self.walk(path);
            self.charge(activation, self.steps - before);
        }
        self.failure.map_or_else(|| Ok(simplified(&self.out.flow)), Err)
    }

    /// The run will yield no flow. `reason` completes "this is not analysed, since …".
    pub fn give_up(&mut self, reason: &'static str) {
        self.failure.get_or_insert(TooComplex(reason));
    }

    /// The code at `path` is not as a compiler makes it.
    pub(crate) fn reject(&mut self, path: &Path, cause: &'static str) {
        let method = &self.at(path).method;
        self.classes.note_damage(anyhow!(cause).context(method.class.damaged_method(method.method())));
        self.give_up(cause);
    }

    /// Returns whether the run may go on.
    pub(crate) fn spend(&mut self, steps: usize) -> bool {
        self.steps += steps;
        // The last attempt has nothing left to leave out.
        if self.steps >= if self.out.notes.inlines_least { 4 * MAX_STEPS } else { MAX_STEPS } {
            self.give_up("it has too many paths");
        }
        self.failure.is_none()
    }

    /// Queues one of several ways on.
    fn fork(&mut self, path: Path) {
        self.out.has_forked = true;
        self.pending.push_back(path);
    }

    /// The knowledge, to get the answer to `question` from.
    pub(crate) fn ask(&mut self, question: Question) -> &'a Knowledge {
        self.out.notes.answers.note(self.knowledge, question);
        self.knowledge
    }

    /// The names that have this mark.
    pub(crate) fn all(&mut self, mark: Mark) -> impl Iterator<Item = &'a Name> + use<'a> {
        self.ask(Question::All(mark.clone())).all(&mark)
    }

    /// The answer to a question of yes or no.
    pub(crate) fn knows(&mut self, question: Question) -> bool {
        self.out.notes.answers.note(self.knowledge, question) > 0
    }

    /// Whether the run is that of a static initializer.
    pub(crate) fn is_in_initializer(&self) -> bool {
        !self.out.notes.initializing.is_empty()
    }

    pub(crate) fn fresh_id(&mut self) -> Id {
        self.fresh_ids += 1;
        Id::Fresh(self.fresh_ids)
    }

    pub fn unknown(&mut self, unknown: Unknown) -> Value {
        Value::Unknown(self.fresh_id(), Arc::new(unknown))
    }

    /// The home of an object that is made where `path` is.
    pub(crate) fn home_here(&self, path: &Path) -> Home {
        let method = &self.at(path).method;
        Home::Made(fingerprint((&method.class.name, &method.method().name, &method.method().descriptor, path.next)))
    }

    /// An unknown object that is made where `path` is.
    pub(crate) fn made_here(&self, path: &Path, unknown: Unknown) -> Unknown {
        match self.home_here(path) {
            home @ Home::Made(place) if !unknown.of_type.is_immutable() => {
                Unknown { sources: unknown.sources.with(Source::Made(place)), home, ..unknown }
            }
            _ => unknown,
        }
    }

    pub fn compound(&mut self, path: &mut Path, shape: Shape, of_type: Type, mut parts: Vec<Value>) -> Value {
        let home = self.home_here(path);
        for part in parts.iter_mut().filter(|part| part.depth() >= MAX_NESTING) {
            *part = self.put_away(path, part, &home);
        }
        Value::Compound(self.fresh_id(), Arc::new(Compound { shape, of_type, parts, home }))
    }

    /// An object that holds any `Object` is followed through changes until it gets away: its field's type says nothing.
    pub(crate) fn new_object(&mut self, path: &mut Path, class: &Name) -> Value {
        let is_slot =
            |own: &Field| !own.flags.is_final() && !own.flags.is_static() && &*own.descriptor == "Ljava/lang/Object;";
        let declared = if self.classes.is_own_name(class) { self.classes.class(class) } else { None };
        declared.iter().for_each(|own| self.share_content(path, &own.name));
        let is_mutable = declared.is_some_and(|own| !own.flags.is_enum() && own.fields.iter().any(is_slot));
        self.compound(path, Shape::Object { fields: Vec::new(), is_mutable }, Type::raw(class.clone()), Vec::new())
    }

    /// An array or a list with these items.
    pub fn items(&mut self, path: &mut Path, of_type: Type, items: Vec<Value>) -> Value {
        self.compound(path, Shape::Items { is_mutable: of_type.class.starts_with('[') }, of_type, items)
    }

    pub fn optional(&mut self, path: &mut Path, content: Option<Value>) -> Value {
        let argument = content.as_ref().and_then(Value::static_type).filter(|own| *own != Type::object());
        self.compound(path, Shape::Optional, Type::with("java/util/Optional", argument), content.into_iter().collect())
    }
}
