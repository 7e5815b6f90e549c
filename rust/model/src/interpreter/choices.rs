//! The open conditions of a run, and the ways that they went.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{Place, Strategy};
use crate::{Doubt, Edge, OpId, SiteId, Source, Test};

/// One moment of choice, which is the same in every run of a tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Point {
    pub place: Place,
    pub question: Question,
    /// How often the run has been here before.
    pub visit: usize,
}

/// A flow may have several copies of one condition in the source, so a condition goes by its site if it has one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Question {
    Site(SiteId),
    Op(OpId),
}

/// Where a choice is made.
#[derive(Clone, Copy)]
pub(super) struct Spot {
    pub place: Place,
    pub op: OpId,
    pub question: Question,
    pub is_in_try: bool,
}
#[derive(Clone, Debug)]
pub struct Choice {
    pub point: Point,
    pub op: OpId,
    pub pick: usize,
    pub options: usize,
    pub kind: ChoiceKind,
    pub basis: Basis,
    /// Whether a handler, here or in an action further up, could take over if the code threw.
    pub is_in_try: bool,
}
#[derive(Clone, Debug)]
pub enum ChoiceKind {
    /// No condition: a program can have any text that its tokens match.
    Text,
    /// `avoids_abort` if every other way on ends in a throw.
    Path {
        edge: Edge,
        to: OpId,
        avoids_abort: bool,
    },
    /// A library call does not throw, where the action would recover if it did.
    Completes,
    Test {
        site: SiteId,
        test: Test,
        holds: bool,
        object: usize,
    },
    /// One of several variants that could all run.
    Variant,
    /// One of the nodes that have been stored.
    Stored {
        site: SiteId,
    },
    /// The code goes on to rely on a type argument.
    Relies {
        site: SiteId,
    },
}

/// A run makes a basis for each value, and most have one or two entries in a list.
type Few<T> = SmallVec<[T; 2]>;

/// [`crate::Sources`] in one run, with nodes in place of slots.
#[derive(Clone, Debug, Default)]
pub struct Basis {
    pub subtrees: Few<usize>,
    /// The nodes whose own tokens count, or whose actions have written an attribute that does.
    pub nodes: Few<usize>,
    /// The values of those attributes, by number.
    pub values: Few<usize>,
    /// Each a [`Source::State`], a [`Source::Made`] or [`Source::Many`].
    pub state: Few<Source>,
    pub is_draw: bool,
    pub doubt: Option<Doubt>,
}

impl Basis {
    pub(super) fn absorb(&mut self, other: &Self) {
        fn unite<T: Clone + PartialEq>(own: &mut Few<T>, other: &[T]) {
            for item in other {
                if !own.contains(item) {
                    own.push(item.clone());
                }
            }
        }
        unite(&mut self.subtrees, &other.subtrees);
        unite(&mut self.nodes, &other.nodes);
        unite(&mut self.values, &other.values);
        unite(&mut self.state, &other.state);
        self.doubt = self.doubt.or(other.doubt);
    }

    pub fn shares_state_with(&self, other: &Self) -> bool {
        let may_be_same = |one: &Source, other: &Source| one == other || [one, other].contains(&&Source::Many);
        self.state.iter().any(|own| other.state.iter().any(|theirs| may_be_same(own, theirs)))
    }
}

pub(super) struct Chooser<'a> {
    strategy: Strategy<'a>,
    visits: FxHashMap<(Place, Question), usize>,
    dice: Option<fastrand::Rng>,
}

impl<'a> Chooser<'a> {
    pub fn new(strategy: Strategy<'a>) -> Self {
        Self { strategy, visits: FxHashMap::default(), dice: None }
    }

    /// Left to itself, this one picks among the preferred options at random.
    pub fn wandering(strategy: Strategy<'a>, seed: u64) -> Self {
        Self { dice: Some(fastrand::Rng::with_seed(seed)), ..Self::new(strategy) }
    }

    /// Left to itself, it takes the first `preferred` options in turn, which makes loops end. Now and then it skips
    /// one, or a loop that asks two questions at one site would always get the same answers.
    pub fn pick(&mut self, Spot { place, question, .. }: Spot, options: usize, preferred: usize) -> (Point, usize) {
        let visits = self.visits.entry((place, question)).or_default();
        let point = Point { place, question, visit: *visits };
        *visits += 1;
        let in_turn = point.visit + point.visit / preferred.pow(2);
        let own = self.dice.as_mut().map_or(in_turn % preferred, |dice| dice.usize(..preferred));
        (point, (self.strategy)(&point, options).unwrap_or(own))
    }
}

/// The scripts that follow a run beyond its first `scripted` choices, and then choose differently once.
pub(super) fn departures(made: &[Choice], scripted: usize) -> impl Iterator<Item = Vec<usize>> {
    (scripted..made.len()).flat_map(move |index| {
        let others = (0..made[index].options).filter(move |&option| option != made[index].pick);
        others.map(move |other| made[..index].iter().map(|made| made.pick).chain([other]).collect())
    })
}
