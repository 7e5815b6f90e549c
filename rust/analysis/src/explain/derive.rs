//! The solver's tables are a grammar of trees with attributes. This finds its shortest sentences.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::rc::Rc;

use nlgcheck_model::{Language, ProductionId, Reach, Slot, Target, Tree};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::smallvec;

use super::assemble::fetches_stored;
use crate::prepare::atoms::{ABSENT, Mask, POISON, TOUCHED};
use crate::prepare::routine::Holder;
use crate::solver::causes::{Cause, CauseId};
use crate::solver::frame::{Edit, Frame, Frames, Standing};
use crate::solver::subtree::{Constraint, SubtreeId};
use crate::solver::summary::SummaryId;
use crate::solver::{Descent, Fault, FaultKind, Solver};

const MAX_NODES: usize = 10_000;
/// Narrowing a frame multiplies it, so only this many are kept: parts of one frame, and frames of one subtree or error.
const MAX_PARTS: usize = 64;
const MAX_FRAMES: usize = 10_000;

/// What it takes to store a guest, at a guess. A way that needs none is then preferred.
const GUEST_SIZE: Size = (8, 8);

/// Tokens, then nodes.
pub type Size = (usize, usize);

fn sum(one: Size, other: Size) -> Size {
    (one.0.saturating_add(other.0), one.1.saturating_add(other.1))
}

/// The way down to a summary: the production above it, with the summary that this is part of.
struct Surrounding {
    size: Size,
    parent: Option<(SummaryId, Frame, Slot)>,
}

/// A program that may reach a fault.
pub struct Derived {
    pub tree: Rc<Tree>,
    /// The number of the fault.
    pub fault: usize,
    /// The trees that guests must have, which are not part of `tree` yet.
    pub guests: Vec<Rc<Tree>>,
}

pub struct Deriver {
    avoids_earlier_faults: bool,
    /// The root of each subtree's smallest tree. `None` if it has no tree; an opaque symbol has no frame.
    smallest: FxHashMap<SubtreeId, Option<(Size, Option<Frame>)>>,
    surroundings: Option<FxHashMap<SummaryId, Surrounding>>,
    own_sizes: FxHashMap<ProductionId, Size>,
}

impl Deriver {
    pub fn new(avoids_earlier_faults: bool) -> Self {
        Self {
            avoids_earlier_faults,
            smallest: FxHashMap::default(),
            surroundings: None,
            own_sizes: FxHashMap::default(),
        }
    }

    /// Programs that may reach `faults`, shortest first.
    pub fn programs(
        &mut self,
        solver: &mut Solver,
        descents: &[Descent],
        faults: &[&Fault],
        count: usize,
    ) -> Vec<Derived> {
        if self.surroundings.is_none() {
            self.surroundings = Some(self.surround(solver, descents));
        }
        let mut candidates = Vec::new();
        for (index, fault) in faults.iter().enumerate() {
            if candidates.len() > MAX_FRAMES {
                break;
            }
            for frame in solver.settled(|solver| self.failing_frames(solver, fault)) {
                let around =
                    self.surroundings.as_ref().and_then(|all| all.get(&fault.job.summary)).map(|around| around.size);
                candidates.extend(
                    self.measure(solver, &frame, None)
                        .zip(around)
                        .map(|(own, around)| (sum(own, around), index, frame)),
                );
            }
        }
        candidates.sort_by_key(|candidate| candidate.0);
        let mut programs: Vec<Derived> = Vec::new();
        for (_, index, frame) in candidates.into_iter().take(8 * count).filter(|candidate| candidate.0.1 <= MAX_NODES) {
            let guests = frame
                .guests
                .iter()
                .rev()
                .filter_map(|guest| Some(self.build(self.smallest.get(&guest.1)?.as_ref()?.1.as_ref()?, None)));
            let mut program = Derived { tree: self.build(&frame, None), fault: index, guests: guests.collect() };
            self.build_around(&mut program, faults[index].job.summary);
            if programs.len() < count
                && programs.iter().all(|other| other.tree != program.tree || other.guests != program.guests)
            {
                programs.push(program);
            }
        }
        programs
    }

    fn failing_frames(&self, solver: &mut Solver, fault: &Fault) -> Vec<Frame> {
        let frames = match fault.kind {
            FaultKind::Missing { target: Target::Node(slot, reach), attribute } => {
                solver.refine(fault.frame.clone(), slot, Constraint { reach, attribute, wanted: ABSENT }).into_vec()
            }
            FaultKind::BadCast { values, cause } => with_source(solver, &fault.frame, cause, values),
            _ => vec![fault.frame.clone()],
        };
        frames.into_iter().flat_map(|frame| self.viable(solver, frame)).collect()
    }

    /// The parts of `frame` in which no earlier access has failed.
    fn viable(&self, solver: &mut Solver, frame: Frame) -> Frames {
        if self.avoids_earlier_faults && frame.standing == Standing::AfterFault {
            return Frames::new();
        }
        let mut parts: Frames = smallvec![frame.clone()];
        for &((holder, attribute), _) in frame.cells.iter().filter(|_| self.avoids_earlier_faults) {
            if let Holder::Node(slot) = holder
                && solver.look_up(&frame, slot, Reach::Itself, attribute) & POISON != 0
            {
                let sound = Constraint { reach: Reach::Itself, attribute, wanted: !(POISON | TOUCHED) };
                parts = parts.into_iter().flat_map(|part| solver.refine(part, slot, sound)).take(MAX_PARTS).collect();
            }
        }
        parts
    }

    /// The productions of a subtree, with its constraints passed on to the children whose values it copies.
    fn expand(&self, solver: &mut Solver, subtree: SubtreeId) -> Vec<Frame> {
        let mut frames = solver.frames_of(subtree, None);
        for constraint in solver.subtrees.get(subtree).constraints.clone() {
            let sourced = frames.into_iter().flat_map(|frame| {
                let cell = frame.cell((Holder::Node(Slot::HEAD), constraint.attribute));
                with_source(solver, &frame, cell.cause, constraint.wanted)
            });
            frames = sourced.take(MAX_FRAMES).collect();
            frames.iter_mut().for_each(|frame| frame.keep_registers(0));
        }
        frames.into_iter().flat_map(|frame| self.viable(solver, frame)).take(MAX_FRAMES).collect()
    }

    /// A production such as a call is short, but gets no further unless the program also stores the node that it fetches.
    fn own_size(&mut self, language: &Language, id: ProductionId) -> Size {
        *self.own_sizes.entry(id).or_insert_with(|| {
            let to_store = if fetches_stored(language, id) { GUEST_SIZE } else { (0, 0) };
            sum((language.grammar.productions[id].token_count(), 1), to_store)
        })
    }

    /// The size of a frame's smallest tree, without the child at `hole`.
    fn measure(&mut self, solver: &mut Solver, frame: &Frame, hole: Option<Slot>) -> Option<Size> {
        let own = self.own_size(solver.prepared.language, frame.production);
        frame.subtrees().map(|child| child.0).filter(|&slot| Some(slot) != hole).try_fold(own, |size, slot| {
            let child = frame.child(slot);
            if !self.smallest.contains_key(&child) {
                self.shorten(solver, child);
            }
            Some(sum(size, self.smallest[&child].as_ref()?.0))
        })
    }

    /// Knuth's generalisation of Dijkstra's algorithm, over the subtrees below `goal` that are not settled yet.
    fn shorten(&mut self, solver: &mut Solver, goal: SubtreeId) {
        let grammar = &solver.prepared.language.grammar;
        let mut options: Vec<(SubtreeId, Frame, usize)> = Vec::new();
        let mut users = FxHashMap::<SubtreeId, Vec<usize>>::default();
        let (mut open, mut pending) = (FxHashSet::default(), vec![goal]);
        while let Some(subtree) = pending.pop() {
            if self.smallest.contains_key(&subtree) {
                continue;
            }
            let is_opaque = grammar.nonterminals[solver.nonterminal_of(subtree)].is_opaque;
            self.smallest.insert(subtree, is_opaque.then_some(((1, 1), None)));
            if !is_opaque && !solver.is_exhausted() {
                open.insert(subtree);
                let frames = solver.settled(|solver| self.expand(solver, subtree));
                solver.stored_frames += frames.len();
                for frame in frames {
                    pending.extend(&frame.children);
                    options.push((subtree, frame, 0));
                }
            }
        }
        for (index, (_, frame, waiting)) in options.iter_mut().enumerate() {
            for child in frame.children.iter().filter(|child| open.contains(child)) {
                users.entry(*child).or_default().push(index);
                *waiting += 1;
            }
        }
        let mut ready: Vec<_> = (0..options.len()).filter(|&index| options[index].2 == 0).collect();
        let mut queue = BinaryHeap::new();
        loop {
            for index in ready.drain(..) {
                queue.extend(self.measure(solver, &options[index].1, None).map(|size| Reverse((size, index))));
            }
            let Some(Reverse((size, index))) = queue.pop() else { return };
            let subtree = options[index].0;
            if open.remove(&subtree) {
                self.smallest.insert(subtree, Some((size, Some(options[index].1.clone()))));
                for user in users.remove(&subtree).unwrap_or_default() {
                    options[user].2 -= 1;
                    ready.extend((options[user].2 == 0).then_some(user));
                }
            }
        }
    }

    fn surround(&mut self, solver: &mut Solver, descents: &[Descent]) -> FxHashMap<SummaryId, Surrounding> {
        let mut by_caller = FxHashMap::<_, Vec<_>>::default();
        descents.iter().for_each(|descent| by_caller.entry(descent.job.summary).or_default().push(descent));
        let mut best: FxHashMap<_, _> =
            solver.roots.iter().map(|&root| (root, Surrounding { size: (0, 0), parent: None })).collect();
        let mut queue: BinaryHeap<_> = solver.roots.iter().map(|&root| Reverse(((0, 0), root))).collect();
        while let Some(Reverse((size, summary))) = queue.pop() {
            for descent in by_caller.remove(&summary).unwrap_or_default() {
                for frame in solver.settled(|solver| self.viable(solver, descent.frame.clone())) {
                    let detour = if descent.slot.is_guest() { GUEST_SIZE } else { (0, 0) };
                    let Some(size) =
                        self.measure(solver, &frame, Some(descent.slot)).map(|own| sum(sum(size, own), detour))
                    else {
                        continue;
                    };
                    if best.get(&descent.callee).is_none_or(|known| size < known.size) {
                        best.insert(descent.callee, Surrounding { size, parent: Some((summary, frame, descent.slot)) });
                        queue.push(Reverse((size, descent.callee)));
                    }
                }
            }
        }
        best
    }

    fn build(&self, frame: &Frame, filling: Option<(Slot, &Rc<Tree>)>) -> Rc<Tree> {
        let child = |(index, subtree)| match (filling, self.smallest.get(subtree)) {
            (Some((hole, tree)), _) if hole == Slot::child(index) => tree.clone(),
            (_, Some(Some((_, Some(frame))))) => self.build(frame, None),
            _ => Tree::opaque(),
        };
        Tree::new(frame.production, frame.children.iter().enumerate().map(child).collect())
    }

    fn build_around(&self, program: &mut Derived, mut summary: SummaryId) {
        while let Some((outer, frame, slot)) =
            self.surroundings.as_ref().and_then(|all| all.get(&summary)?.parent.as_ref())
        {
            program.guests.extend(slot.is_guest().then(|| program.tree.clone()));
            (program.tree, summary) = (self.build(frame, Some((*slot, &program.tree))), *outer);
        }
    }
}

/// The ways in which a value with this cause is one of `wanted`: `frame`, narrowed to the child that supplies it.
fn with_source(solver: &mut Solver, frame: &Frame, cause: CauseId, wanted: Mask) -> Vec<Frame> {
    let (mut pending, mut seen, mut ways) = (vec![cause], FxHashSet::default(), Vec::new());
    while let Some(cause) = pending.pop().filter(|_| ways.len() < MAX_PARTS) {
        match solver.causes.get(cause) {
            _ if !seen.insert(cause) => {}
            Cause::Write { values, .. } | Cause::Copy { values, .. } if values & wanted == 0 => {}
            Cause::Unknown | Cause::Write { .. } | Cause::Inherited { .. } => return vec![frame.clone()],
            Cause::Copy { from, .. } => pending.push(from),
            Cause::Either(one, other) => pending.extend([one, other]),
            Cause::Below { slot, subtree, reach, attribute } => {
                let subtree = if slot.is_guest() { subtree } else { frame.child(slot) };
                if solver.view(subtree, reach, attribute) & wanted != 0 {
                    let mut way = frame.clone();
                    way.set_child(slot, solver.narrow(subtree, Constraint { reach, attribute, wanted }));
                    ways.push(way);
                }
            }
        }
    }
    // The child may have been written since, and then only a replay can tell.
    if ways.is_empty() { vec![frame.clone()] } else { ways }
}
