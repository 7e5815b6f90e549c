//! Summaries: what one visit does to a set of subtrees, given what their parent has put on them.

use std::collections::BTreeMap;
use std::rc::Rc;

use nlgcheck_model::{Exception, Exceptions, NonterminalId, ProductionId, index_type};
use smallvec::SmallVec;

use super::frame::{Cell, Edit, Frame, FrameData, FrameSet, Standing};
use super::subtree::{Constraint, Exposure, SubtreeId};
use super::{Job, Solver, Task, Watchers};
use crate::prepare::atoms::Mask;
use crate::prepare::attributes::AttributeId;

index_type!(pub SummaryId => Summary);

/// One way in which a visit ends: normally, or with an exception.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct OutcomeId {
    pub summary: SummaryId,
    pub thrown: Option<Exception>,
    /// Lesser states are kept apart from exact ones, so that they cannot make a fault look certain.
    pub standing: Standing,
}

pub struct Summary {
    pub nonterminal: NonterminalId,
    /// `None` for the subtrees as the parser leaves them.
    pub pass: Option<usize>,
    pub context: Context,
    /// A bit for each of the first 64 passes that has visited the node.
    pub visited: u64,
    /// How many visits in this pass this one is known to be.
    count: usize,
    /// The subtree as it was before the first of them.
    origin: Option<SubtreeId>,
    /// `None` for a fresh summary.
    pub start: Option<Start>,
    outcomes: SmallVec<[(OutcomeId, Exits); 1]>,
    /// Callers, who only need to know in which ways a visit can end.
    callers: Watchers,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Context {
    /// What actions further up catch.
    pub caught: Exceptions,
    pub standing: Standing,
}

#[derive(Clone)]
pub struct Start {
    pub source: SubtreeId,
    pub inherited: Vec<(AttributeId, Cell)>,
}

/// The states in which a visit leaves a node and its children. A later visit starts from them.
#[derive(Default)]
pub(super) struct Exits {
    /// By the production's number among its nonterminal's.
    pub by_production: Vec<FrameSet>,
    pub watchers: Watchers,
}

#[derive(PartialEq, Eq, Hash)]
pub struct SummaryKey {
    pass: usize,
    context: Context,
    history: History,
    inherited: Vec<(AttributeId, Mask, Mask)>,
}

#[derive(PartialEq, Eq, Hash)]
enum History {
    Exact(SubtreeId),
    /// All visits past the cap share a summary, which is what makes the table finite.
    Repeated(SubtreeId, Box<[Constraint]>, Exposure),
    Overflow(NonterminalId),
}

impl OutcomeId {
    pub(super) fn normal(summary: SummaryId) -> Self {
        Self { summary, thrown: None, standing: Standing::Exact }
    }
}

impl Summary {
    /// One that has been joined at a limit may stand for any visit.
    pub fn may_be_first_visit(&self) -> bool {
        self.count == 1 || self.context.standing != Standing::Exact
    }

    fn new(nonterminal: NonterminalId, pass: Option<usize>, context: Context) -> Self {
        Self {
            nonterminal,
            pass,
            context,
            visited: 0,
            count: 0,
            origin: None,
            start: None,
            outcomes: SmallVec::new(),
            callers: Watchers::default(),
        }
    }
}

impl Solver<'_> {
    /// Summary number `n` is that of nonterminal `n` before any visit.
    pub(super) fn add_fresh_summaries(&mut self) {
        let prepared = self.prepared;
        let nonterminals = (0..prepared.productions.len()).map(NonterminalId::new);
        self.summaries.extend(nonterminals.map(|nonterminal| Summary::new(nonterminal, None, Context::default())));
        for (nonterminal, productions) in prepared.productions.iter().enumerate() {
            for (number, &production) in productions.iter().enumerate() {
                let children = prepared.language.grammar.productions[production]
                    .children
                    .iter()
                    .map(|&child| self.fresh(child))
                    .collect();
                let frame = FrameData {
                    production,
                    children,
                    guests: Vec::new(),
                    is_stored: false,
                    cells: Vec::new(),
                    exposure: Exposure::NONE,
                    standing: Standing::Exact,
                };
                self.add_exits(OutcomeId::normal(SummaryId::new(nonterminal)), number, vec![Rc::new(frame)]);
            }
        }
    }

    pub(super) fn fresh(&mut self, nonterminal: NonterminalId) -> SubtreeId {
        self.subtrees.after(OutcomeId::normal(SummaryId::new(nonterminal.index())))
    }

    pub fn production_of(&self, job: Job) -> ProductionId {
        self.prepared.productions[self.summaries[job.summary].nonterminal.index()][job.number as usize]
    }

    /// Among the productions of its nonterminal.
    pub(super) fn number_of(&self, production: ProductionId) -> usize {
        let head = self.prepared.language.grammar.productions[production].head;
        self.prepared.productions[head.index()].iter().position(|&own| own == production).unwrap_or_default()
    }

    pub(super) fn jobs_of(&self, summary: SummaryId) -> impl Iterator<Item = Job> + use<> {
        let count = self.prepared.productions[self.summaries[summary].nonterminal.index()].len();
        (0..count as u32).map(move |number| Job { summary, number })
    }

    pub(super) fn exits_mut(&mut self, outcome: OutcomeId) -> &mut Exits {
        let outcomes = &mut self.summaries[outcome.summary].outcomes;
        let index = outcomes.iter().position(|own| own.0 == outcome).unwrap_or_else(|| {
            outcomes.push((outcome, Exits::default()));
            outcomes.len() - 1
        });
        &mut outcomes[index].1
    }

    /// The ways in which a visit is known to end, each with the subtrees that it leaves.
    pub(super) fn results_of(&mut self, summary: SummaryId) -> SmallVec<[(OutcomeId, SubtreeId); 2]> {
        let summary = &mut self.summaries[summary];
        summary.callers.add(self.worklist.current);
        summary.outcomes.iter().map(|(outcome, _)| (*outcome, self.subtrees.after(*outcome))).collect()
    }

    /// By nonterminal and pass: the subtrees that its visits leave if they throw nothing.
    pub fn normal_ends(&mut self) -> BTreeMap<(NonterminalId, usize), Vec<SubtreeId>> {
        let mut ends = BTreeMap::<_, Vec<_>>::new();
        for summary in self.summaries.iter().filter(|summary| summary.start.is_some()) {
            let is_normal = |outcome: &OutcomeId| outcome.thrown.is_none() && outcome.standing != Standing::AfterFault;
            let subtrees =
                summary.outcomes.iter().map(|own| own.0).filter(is_normal).map(|own| self.subtrees.after(own));
            ends.entry((summary.nonterminal, summary.pass.unwrap_or_default())).or_default().extend(subtrees);
        }
        ends
    }

    /// A summary without a visit, which only gathers frames.
    pub(super) fn add_snapshot(&mut self, nonterminal: NonterminalId, pass: usize) -> SummaryId {
        let summary = Summary::new(nonterminal, Some(pass), Context::default());
        self.summaries.push(Summary { count: self.caps.visits, visited: u64::MAX, ..summary });
        SummaryId::new(self.summaries.len() - 1)
    }

    /// Records that the production with this `number` can end in `frames`.
    pub(super) fn finish(
        &mut self,
        summary: SummaryId,
        thrown: Option<Exception>,
        number: usize,
        mut frames: Vec<Frame>,
    ) {
        for standing in [Standing::Exact, Standing::Doubtful, Standing::AfterFault] {
            let own = frames.extract_if(.., |frame| frame.standing == standing).collect();
            frames.extend(self.add_exits(OutcomeId { summary, thrown, standing }, number, own));
        }
    }

    /// Returns the frames that found no room in an exact outcome, as doubtful ones.
    fn add_exits(&mut self, outcome: OutcomeId, number: usize, frames: Vec<Frame>) -> Vec<Frame> {
        if frames.is_empty() {
            return frames;
        }
        if self.exits_mut(outcome).by_production.is_empty() {
            std::mem::take(&mut self.summaries[outcome.summary].callers)
                .0
                .into_iter()
                .for_each(|caller| self.schedule(caller));
        }
        self.seen.has_doubts |= outcome.standing == Standing::Doubtful;
        let productions = self.prepared.productions[self.summaries[outcome.summary].nonterminal.index()].len();
        let sets = &mut self.exits_mut(outcome).by_production;
        if sets.is_empty() {
            *sets = (0..productions.max(1)).map(|_| FrameSet::default()).collect();
        }
        let mut set = std::mem::take(&mut sets[number]);
        let before = set.frames.len();
        let (mut grown, mut overflow) = (false, Vec::new());
        for mut frame in frames {
            if self.has_room(&set, &frame) {
                grown |= self.insert(&mut set, frame).is_some();
            } else {
                self.seen.has_hit_limit = true;
                frame.demote(Standing::Doubtful);
                overflow.push(frame);
            }
        }
        set.frames[before..].iter_mut().for_each(Edit::trim);
        self.stored_frames += set.frames.len() - before;
        let exits = self.exits_mut(outcome);
        exits.by_production[number] = set;
        if grown {
            let watchers = std::mem::take(&mut exits.watchers);
            self.wake(watchers);
        }
        overflow
    }

    pub(super) fn summary_for(&mut self, pass: usize, context: Context, mut start: Start) -> SummaryId {
        let nonterminal = self.nonterminal_of(start.source);
        let (origin, earlier) = (self.origin_of(start.source, pass), self.visits_of(start.source, pass));
        let is_repeated = earlier == self.caps.visits;
        self.seen.has_joined_visits |= is_repeated;
        if is_repeated && self.caps.forgets_tests {
            start.source = self.forget_tests(start.source);
        }

        let source = self.subtrees.get(start.source);
        let history = if is_repeated || self.caps.joins_first_visits {
            History::Repeated(origin, source.constraints.clone(), source.exposure)
        } else {
            History::Exact(start.source)
        };
        let inherited = start.inherited.iter().map(|(attribute, cell)| (*attribute, cell.values, cell.keep)).collect();
        let mut key =
            SummaryKey { pass, context: Context { standing: Standing::Exact, ..context }, history, inherited };
        // A lesser frame adds nothing to a visit that an exact one makes too.
        if let (false, Some(&known)) = (is_repeated, self.summary_ids.get(&key))
            && context.standing != Standing::Exact
        {
            return known;
        }
        let count = self.summary_counts.entry((nonterminal, pass)).or_default();
        if context.standing != Standing::Exact || *count >= self.caps.summaries && !self.summary_ids.contains_key(&key)
        {
            self.seen.has_hit_limit |= context.standing == Standing::Exact;
            key = SummaryKey {
                pass,
                context: Context { standing: context.standing.max(Standing::Doubtful), ..context },
                history: History::Overflow(nonterminal),
                inherited: Vec::new(),
            };
        }
        let context = key.context;
        let id = *self.summary_ids.entry(key).or_insert_with(|| {
            *count += 1;
            let summary = Summary::new(nonterminal, Some(pass), context);
            self.summaries.push(Summary { count: earlier + 1, origin: Some(origin), ..summary });
            SummaryId::new(self.summaries.len() - 1)
        });
        if self.add_start(id, start) {
            self.jobs_of(id).for_each(|job| self.schedule(Task::Job(job)));
        }
        id
    }

    /// The subtree as it was before `pass` visited it.
    pub(super) fn origin_of(&self, subtree: SubtreeId, pass: usize) -> SubtreeId {
        let last = self.subtrees.get(subtree).outcomes.last().map(|outcome| &self.summaries[outcome.summary]);
        last.filter(|last| last.pass == Some(pass)).and_then(|last| last.origin).unwrap_or(subtree)
    }

    /// How often `pass` has surely visited it, up to the cap.
    pub(super) fn visits_of(&self, subtree: SubtreeId, pass: usize) -> usize {
        let first = &self.summaries[self.subtrees.get(subtree).outcomes[0].summary];
        if first.pass == Some(pass) { first.count.min(self.caps.visits) } else { 0 }
    }

    pub(super) fn is_visited_in(&self, subtree: SubtreeId, pass: usize) -> bool {
        self.visits_of(subtree, pass) > 0
    }

    pub fn passes_that_visited(&self, subtree: SubtreeId) -> u64 {
        self.subtrees
            .get(subtree)
            .outcomes
            .iter()
            .fold(0, |visited, outcome| visited | self.summaries[outcome.summary].visited)
    }

    /// Returns whether the summary has more to cover than before.
    fn add_start(&mut self, id: SummaryId, start: Start) -> bool {
        let earlier = self.passes_that_visited(start.source);
        let summary = &mut self.summaries[id];
        summary.visited |= earlier | summary.pass.and_then(|pass| 1_u64.checked_shl(pass as u32)).unwrap_or(0);
        let Some(own) = summary.start.clone() else {
            summary.start = Some(start);
            return true;
        };
        let source = self.either_subtree(own.source, start.source);
        let mut attributes: Vec<_> = own.inherited.iter().chain(&start.inherited).map(|cell| cell.0).collect();
        attributes.sort_unstable();
        attributes.dedup();
        let mut grown = source != own.source;
        let mut join = |attribute: AttributeId| {
            let [one, other] = [&own, &start].map(|start| start.cell(attribute));
            let joined = self.join_cells(one, other);
            grown |= (joined.values, joined.keep) != (one.values, one.keep);
            (attribute, joined)
        };
        let inherited = attributes.into_iter().map(&mut join).collect();
        self.summaries[id].start = Some(Start { source, inherited });
        grown
    }
}

impl Start {
    pub fn cell(&self, attribute: AttributeId) -> Cell {
        self.inherited.iter().find(|cell| cell.0 == attribute).map_or(Cell::UNWRITTEN, |cell| cell.1)
    }
}
