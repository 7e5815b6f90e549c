//! Runs a language's model on one tree, with every outcome of the conditions that the model leaves open.

mod accesses;
mod choices;
mod guests;
mod machine;
mod objects;
mod ops;
mod steering;
mod texts;

use std::cell::{OnceCell, RefCell};
use std::collections::VecDeque;
use std::rc::Rc;

use petgraph::visit::{Dfs, Reversed, Walker};
use rustc_hash::FxHashMap;

use self::choices::Chooser;
pub use self::choices::{Basis, Choice, ChoiceKind, Point, Question};
use self::machine::Machine;
use self::objects::KnownOutcomes;
use self::texts::Texts;
use crate::{
    ActionId, Exception, Exit, Flow, Language, Name, Op, OpId, ProductionId, RoleId, SiteId, Sources, Tree, Value,
    Writable,
};

#[derive(Clone, Copy, Debug)]
pub struct Limits {
    /// How many combinations of choices to try.
    pub runs: usize,
    /// How many operations one run may take.
    pub steps: usize,
    /// Whether to go on after a failure as if the access had succeeded, to reach the faults that it hides.
    pub carry_on: bool,
}

#[derive(Debug, Default)]
pub struct Run {
    pub failures: Vec<Failure>,
    pub choices: Vec<Choice>,
    /// The actions and guards that began to run.
    pub places: Vec<Place>,
    /// Each with the node whose action it happened in.
    pub events: Vec<(usize, Event)>,
    /// Each cast that was reached: where, of which read, and to which class.
    pub casts: Vec<(Place, SiteId, Name)>,
    pub changes: Vec<Change>,
    pub influences: Vec<Influence>,
    /// The texts that mattered, by node and by the token's number there.
    pub tokens: FxHashMap<(usize, u16), Name>,
    /// By node: the node after its subtree.
    pub ends: Vec<usize>,
    /// Whether it made a choice that turned out not to be one: a variant gave way, and no other guard held.
    pub is_void: bool,
    /// Whether it has ended because the tree has no node for it to fetch.
    pub lacks_node: bool,
    /// Where an exception or a dead end has ended it, if one has.
    pub stop: Option<(Place, OpId)>,
    /// The exception that has ended it, if one has.
    pub thrown: Option<Exception>,
    /// What a lookup finds on the root in the end, by name.
    pub on_root: Vec<(Name, Option<Value>)>,
    pub steps: usize,
}

/// The action of `node` has changed `state`.
#[derive(Debug)]
pub struct Change {
    pub node: usize,
    pub state: Basis,
    /// How many choices had been made by then.
    pub after_choices: usize,
}

/// An action has read an attribute, and what it found may decide how it changes `state`, or whether it does.
#[derive(Debug)]
pub struct Influence {
    pub read: Basis,
    pub state: Basis,
    /// How many choices had been made by then.
    pub after_choices: usize,
}

/// Where an action runs. Nodes are numbered in preorder.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Place {
    pub node: usize,
    pub production: ProductionId,
    pub role: RoleId,
    pub action: ActionId,
    pub in_guard: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum FailureKind {
    MissingAttribute,
    BadType,
    MissingEndemic,
    BadPosition,
}

#[derive(Clone, Debug)]
pub struct Failure {
    pub kind: FailureKind,
    pub place: Place,
    pub site: SiteId,
    /// The node whose attribute is at fault.
    pub node: usize,
    /// Its number in [`Run::casts`], if it is a cast.
    pub cast: Option<usize>,
    /// The nodes whose actions could have written the attribute, or have written the wrong value.
    pub culprits: Vec<usize>,
    /// Whether the same tree has a write that could mend it, if the access came at another time.
    pub may_be_written_later: bool,
    /// For a cast: the writes on the node that came after the value's, each by another action.
    pub later_writes: Vec<(ActionId, SiteId)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Event {
    Wrote(ActionId, SiteId),
    /// A read found the value that this write had stored.
    Used(ActionId, SiteId),
    Read(ActionId, SiteId),
    /// A read found nothing, and a handler took over.
    Caught(ActionId, SiteId),
}

/// Picks one of so many options at a choice, or with `None` leaves it to the interpreter.
pub type Strategy<'a> = &'a mut dyn FnMut(&Point, usize) -> Option<usize>;

/// By operation: whether the flow can return from there.
type CanReturn = Rc<[bool]>;

pub struct Interpreter<'a> {
    language: &'a Language,
    texts: Texts<'a>,
    /// Whether a run says what each of its choices depends on. That is half of its cost.
    notes_bases: bool,
    writable: OnceCell<Writable<'a>>,
    can_return: RefCell<FxHashMap<(ActionId, bool), CanReturn>>,
    steered: RefCell<FxHashMap<(ActionId, bool, OpId), Sources>>,
    outcomes: RefCell<KnownOutcomes>,
}

impl Run {
    /// Whether this run gets to the access at which `other`, a run of the same tree, has this failure.
    pub fn reaches(&self, other: &Self, failure: &Failure) -> bool {
        match failure.cast {
            Some(index) => self.casts.contains(&other.casts[index]),
            None => self.events.contains(&(failure.place.node, Event::Read(failure.place.action, failure.site))),
        }
    }

    /// Whether this run does something with the tree that `other`, a run of the same tree, does not.
    pub fn does_more_than(&self, other: &Self) -> bool {
        self.events.iter().any(|event| !other.events.contains(event))
            || self.places.iter().any(|place| !other.places.contains(place))
    }
}

impl<'a> Interpreter<'a> {
    pub fn new(language: &'a Language) -> Self {
        let (writable, can_return, steered, outcomes) = Default::default();
        Self { language, texts: Texts::new(language), notes_bases: true, writable, can_return, steered, outcomes }
    }

    /// For runs that nobody explains.
    pub fn without_bases(language: &'a Language) -> Self {
        Self { notes_bases: false, ..Self::new(language) }
    }

    pub fn run(&self, tree: &Tree, limits: Limits, strategy: Strategy) -> Run {
        Machine::run(self, tree, limits, Chooser::new(&mut |point, options| strategy(point, options)))
    }

    /// The run that settles its open conditions as `script` says, each number modulo the count of options.
    pub fn scripted_run(&self, tree: &Tree, limits: Limits, script: &[usize]) -> Run {
        let mut script = script.iter();
        self.run(tree, limits, &mut |_, options| script.next().map(|pick| pick % options))
    }

    /// The runs on `tree`. Those that depart least from the first come first. Every other run wanders instead: it
    /// gets to what lies behind several conditions long before the departures do.
    pub fn runs(&self, tree: &Tree, limits: Limits) -> impl Iterator<Item = Run> {
        let mut scripts = VecDeque::from([Vec::new()]);
        (0..limits.runs).map_while(move |done| {
            if done % 2 == 1 && !scripts.is_empty() {
                return Some(Machine::run(self, tree, limits, Chooser::wandering(&mut |_, _| None, done as u64)));
            }
            let script = scripts.pop_front()?;
            let run = self.scripted_run(tree, limits, &script);
            let room = (limits.runs - done).saturating_sub(scripts.len());
            scripts.extend(choices::departures(&run.choices, script.len()).take(room));
            Some(run)
        })
    }

    /// Texts for a token, the most readable first. No action tells any further text from all of these.
    pub fn texts(&self, production: ProductionId, token: u16) -> Rc<[Name]> {
        self.texts.telling_apart(production, token)
    }

    /// More texts for a token, for code that the model does not show.
    pub fn all_texts(&self, production: ProductionId, token: u16) -> Rc<[Name]> {
        self.texts.candidates(production, token)
    }

    fn is_writable(&self, attribute: &Name) -> bool {
        self.writable.get_or_init(|| self.language.writable()).contains(attribute)
    }

    fn steered_state(&self, place: Place, flow: &Flow, read: OpId) -> Sources {
        let compute = || steering::steered_state(flow, read, &self.can_return(place, flow));
        self.steered.borrow_mut().entry((place.action, place.in_guard, read)).or_insert_with(compute).clone()
    }

    fn can_return(&self, place: Place, flow: &Flow) -> CanReturn {
        let compute = || {
            let mut search = Dfs::empty(&flow.0);
            let returns = |op: &_| matches!(flow.0[*op], Op::Exit(Exit::Return | Exit::Reject));
            search.stack.extend(flow.0.node_indices().filter(returns));
            let mut can_return = vec![false; flow.0.node_count()];
            search.iter(Reversed(&flow.0)).for_each(|op| can_return[op.index()] = true);
            can_return.into()
        };
        self.can_return.borrow_mut().entry((place.action, place.in_guard)).or_insert_with(compute).clone()
    }
}
