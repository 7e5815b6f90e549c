//! Runs a language's model on one tree, with every outcome of the conditions that the model leaves open.

mod choices;
mod machine;
mod objects;
mod ops;

use std::collections::VecDeque;

use self::machine::Machine;
use crate::{ActionId, Edge, Language, OpId, ProductionId, RoleId, SiteId, Test, Tree};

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
    pub events: Vec<Event>,
    pub steps: usize,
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

#[derive(Clone, Copy, Debug)]
pub struct Failure {
    pub kind: FailureKind,
    pub place: Place,
    pub site: SiteId,
    /// The node whose attribute is at fault.
    pub node: usize,
}

/// An open condition, and the way that it went.
#[derive(Clone, Debug)]
pub enum Choice {
    Path {
        place: Place,
        from: OpId,
        edge: Edge,
        to: OpId,
    },
    Test {
        place: Place,
        site: SiteId,
        test: Test,
        holds: bool,
    },
    /// One of several variants that could all run.
    Variant {
        place: Place,
    },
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

/// The run that settles its open conditions as `script` says, each number modulo the count of options.
pub fn scripted_run(language: &Language, tree: &Tree, limits: Limits, script: Vec<usize>) -> Run {
    Machine::run(language, tree, limits, script).0
}

/// The runs of `language` on `tree`. Those that depart least from the first come first.
pub fn runs<'a>(language: &'a Language, tree: &'a Tree, limits: Limits) -> impl Iterator<Item = Run> + 'a {
    let mut scripts = VecDeque::from([Vec::new()]);
    (0..limits.runs).map_while(move |done| {
        let (run, chooser) = Machine::run(language, tree, limits, scripts.pop_front()?);
        let room = (limits.runs - done).saturating_sub(scripts.len());
        scripts.extend(chooser.departures().take(room));
        Some(run)
    })
}
