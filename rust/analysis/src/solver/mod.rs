//! Works out every state in which each action can run, over all programs. `docs/analysis.md` walks through an example.
//!
//! - A *frame* is the state of one production's nodes: a *cell* for each attribute written there, and a *subtree* for
//!   each child, which stands for all the trees that the child may be.
//! - A *summary* holds the frames in which one visit of a nonterminal can end. A *job* computes one production's part.
//! - A *view* is what a read finds in a subtree. Jobs and views run again when something that they looked at grows.
//! - A *contest* is the variants at one position, whose guards decide which one runs.
//! - A *fault* is a frame in which an access may fail. The solver then *excuses* the cell, and goes on with a *poison*
//!   value, so that one mistake is reported once.
//! - A frame's *standing* says whether it is exact, was joined with others at a limit, or only follows from a fault.
//! - An *exposure* is the attributes that code which we cannot follow may have written in a subtree.
//! - Repeated visits of a node share one summary. Their *origin* is the subtree as it was before the first.
//! - A *guest* is a node from outside the production. It is taken from a *snapshot*: the frames that its own
//!   production can be in at that time.

mod access;
mod attempts;
pub mod causes;
mod elements;
mod evidence;
mod flow;
pub mod frame;
mod guests;
mod limits;
mod lookup;
mod observations;
mod reentry;
mod screen;
pub mod subtree;
pub mod summary;
mod suspects;
mod visit;
mod worklist;

use std::cell::OnceCell;
use std::collections::BTreeSet;
use std::sync::Arc;

use anyhow::Result;
use nlgcheck_model::{NonterminalId, Watch};
use rustc_hash::FxHashMap;

pub use self::attempts::{Problem, Proof, Solved};
use self::causes::{CauseId, Causes};
use self::elements::Gathered;
pub use self::evidence::{Descent, Evidence, Fault, FaultKind, Operation, Prospect};
pub use self::flow::Running;
use self::frame::{Cell, Standing};
use self::guests::Snapshots;
use self::limits::{Budget, Caps};
use self::lookup::Views;
pub use self::observations::Observations;
use self::subtree::{Exposure, Exposures, Subtrees};
use self::summary::{Context, Start, Summary, SummaryId, SummaryKey};
pub use self::suspects::Suspects;
use self::worklist::{Task, Watchers, Worklist};
use crate::prepare::Prepared;
use crate::prepare::distinctions::Distinctions;

/// One production of one summary.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Job {
    pub summary: SummaryId,
    number: u32,
}

pub struct Solver<'a> {
    pub prepared: &'a Prepared<'a>,
    distinctions: Arc<Distinctions>,
    watch: &'a Watch,
    caps: Caps,
    budget: Budget,
    suspects: Option<Suspects>,
    /// Whether an attempt that keeps tests has met all of this one's faults too.
    are_faults_confirmed: bool,
    pub summaries: Vec<Summary>,
    summary_ids: FxHashMap<SummaryKey, SummaryId>,
    summary_counts: FxHashMap<(NonterminalId, usize), usize>,
    /// The visits of the whole tree, one for each pass that runs.
    pub roots: Vec<SummaryId>,
    pub subtrees: Subtrees,
    exposures: Exposures,
    exposed_everywhere: Exposure,
    views: Views,
    snapshots: Snapshots,
    gathered: Gathered,
    pub causes: Causes,
    worklist: Worklist,
    /// Of the job that is running.
    pass: usize,
    /// How many frames it has handled.
    pub work: usize,
    pub stored_frames: usize,
    pub seen: Observations,
    until_first_fault: OnceCell<Option<Observations>>,
    /// From the job that is running. A language without faults needs none, so it is gathered only after the first.
    evidence: Option<Evidence>,
    /// From each job's last run.
    evidence_by_job: FxHashMap<Job, Evidence>,
}

impl<'a> Solver<'a> {
    fn new(problem: Problem<'a>, caps: Caps, budget: Budget) -> Self {
        let Problem { prepared, remembered, watch } = problem;
        let language = prepared.language;
        let mut exposures =
            Exposures::new(prepared.attributes.list.iter().map(|attribute| attribute.is_writable).collect());
        Self {
            prepared,
            distinctions: Arc::new(Distinctions::new(prepared, remembered)),
            watch,
            caps,
            budget,
            suspects: None,
            are_faults_confirmed: false,
            summaries: Vec::new(),
            summary_ids: FxHashMap::default(),
            summary_counts: FxHashMap::default(),
            roots: Vec::new(),
            subtrees: Subtrees::default(),
            exposed_everywhere: exposures.of(prepared.exposed_everywhere.clone()),
            exposures,
            views: Views::default(),
            snapshots: Snapshots::default(),
            gathered: Gathered::default(),
            causes: Causes::default(),
            worklist: Worklist::default(),
            pass: 0,
            work: 0,
            stored_frames: 0,
            seen: Observations::new(language.actions.len()),
            until_first_fault: OnceCell::new(),
            evidence: None,
            evidence_by_job: FxHashMap::default(),
        }
    }

    /// The limit that made some frames doubtful, if one did.
    pub fn limit_hit(&self) -> Option<String> {
        let Caps { frames, summaries, .. } = self.caps;
        self.seen.has_hit_limit.then(|| {
            format!("{frames} states at one point of a production, and {summaries} kinds of visit to one nonterminal")
        })
    }

    /// Returns false if the budget runs out.
    fn run_passes(&mut self) -> Result<bool> {
        self.add_fresh_summaries();
        let mut trees = vec![(Standing::Exact, self.fresh(self.prepared.language.start))];
        let attributes = &self.prepared.attributes;
        let provided = |(name, value)| {
            (attributes.id(name), Cell::written(attributes.atoms(attributes.id(name)).values[value], CauseId::NONE))
        };
        let mut inherited: Vec<_> = self.prepared.language.root_attributes.iter().map(provided).collect();
        for pass in 0..self.prepared.passes.len() {
            self.pass = pass;
            trees.iter().for_each(|tree| self.show_whole_tree(pass, tree.1));
            // Each set of handlers would need summaries of its own. So all count as present, and the root drops the rest.
            let caught = self.prepared.passes[pass].caught_somewhere;
            let start = |(standing, source)| {
                self.summary_for(pass, Context { caught, standing }, Start { source, inherited: inherited.clone() })
            };
            let roots: BTreeSet<_> = trees.into_iter().map(start).collect();
            if !self.drain()? {
                return Ok(false);
            }
            let results = roots.iter().flat_map(|&root| self.results_of(root));
            let ended_normally = results.filter(|(outcome, _)| outcome.thrown.is_none());
            trees = ended_normally.map(|(outcome, subtree)| (outcome.standing, subtree)).collect();
            self.roots.extend(roots);
            inherited.clear();
        }
        Ok(true)
    }
}
