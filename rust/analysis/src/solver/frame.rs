//! The state of one production's nodes at one point, and sets of such states.

use std::hash::{Hash, Hasher};
use std::rc::Rc;

use nlgcheck_model::{ProductionId, Slot};
use rustc_hash::{FxBuildHasher, FxHashMap, FxHasher};
use smallvec::SmallVec;

use super::Solver;
use super::causes::CauseId;
use super::subtree::{Exposure, SubtreeId};
use crate::prepare::atoms::{ALL, MISSING, Mask, POISON};
use crate::prepare::attributes::AttributeId;
use crate::prepare::routine::{Holder, Location};

/// Sets up to this size are searched without an index.
const SMALL_SET: usize = 8;

/// What a frame knows about one attribute of one node, on top of what lies underneath it: the child's own state,
/// or for the head, its only child's.
#[derive(Clone, Copy, Debug, PartialEq)]
// Cells are most of the solver's memory, and a third of each would be padding.
#[repr(C, packed(4))]
pub struct Cell {
    /// What may have been written here.
    pub values: Mask,
    /// 0 if it surely has been. Otherwise what lies underneath shows through, as [`POISON`] where its bit is not set:
    /// such a value would have failed an earlier access.
    pub keep: Mask,
    pub cause: CauseId,
}

#[derive(Clone, Debug)]
pub struct FrameData {
    pub production: ProductionId,
    pub children: SmallVec<[SubtreeId; 4]>,
    /// The nodes from elsewhere that the running action holds. Sorted by slot.
    pub guests: Vec<(Slot, SubtreeId)>,
    /// Whether an action has kept these nodes for later.
    pub is_stored: bool,
    /// Sorted by location.
    pub cells: Vec<(Location, Cell)>,
    pub exposure: Exposure,
    pub standing: Standing,
}

/// What a frame's faults are worth. Frames of each kind but the first are all joined into one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Standing {
    #[default]
    Exact,
    /// It may stand for states that cannot arise, so its faults are not certain.
    Doubtful,
    /// It has branched on the result of a failed access, so its faults would only be echoes of that one.
    AfterFault,
}

pub type Frame = Rc<FrameData>;
pub type Frames = SmallVec<[Frame; 2]>;

impl Cell {
    pub const UNWRITTEN: Self = Self { values: 0, keep: ALL, cause: CauseId::NONE };

    pub fn written(values: Mask, cause: CauseId) -> Self {
        Self { values, keep: 0, cause }
    }

    pub fn over(self, underneath: Mask) -> Mask {
        if self.keep == 0 { self.values } else { self.values | poison(underneath, !self.keep) }
    }
}

pub fn poison(mask: Mask, failed: Mask) -> Mask {
    if mask & failed == 0 { mask } else { mask & !failed | POISON }
}

/// A number in the order of locations, which is quicker to compare.
fn rank((holder, attribute): Location) -> u64 {
    let holder = match holder {
        Holder::Node(slot) => u64::from(slot.0),
        Holder::Register(index) => 1 << 16 | u64::from(index),
    };
    holder << 32 | attribute.index() as u64
}

impl FrameData {
    pub fn cell(&self, location: Location) -> Cell {
        let blank =
            if matches!(location.0, Holder::Node(_)) { Cell::UNWRITTEN } else { Cell::written(0, CauseId::NONE) };
        let wanted = rank(location);
        let next = self.cells.iter().find(|cell| rank(cell.0) >= wanted);
        next.filter(|cell| rank(cell.0) == wanted).map_or(blank, |cell| cell.1)
    }

    pub fn child(&self, slot: Slot) -> SubtreeId {
        match slot.child_index() {
            Some(child) => self.children[child],
            None => self.guest(slot).expect("an action fetches a guest before it uses it"),
        }
    }

    pub fn guest(&self, slot: Slot) -> Option<SubtreeId> {
        self.guests.iter().find(|guest| guest.0 == slot).map(|guest| guest.1)
    }

    /// The children and the guests.
    pub fn subtrees(&self) -> impl Iterator<Item = (Slot, SubtreeId)> {
        (0..).map(Slot::child).zip(self.children.iter().copied()).chain(self.guests.iter().copied())
    }

    /// Whether a cell may stand in for what the node at `slot` lacks. It then matters which visits the node has had.
    fn may_hide(&self, slot: Slot) -> bool {
        self.children.len() == 1 && slot == Slot::ONLY_CHILD
            || self.cells.iter().any(|cell| cell.0.0 == Holder::Node(slot) && cell.1.values != 0)
    }

    /// What has been written on the node at `slot`.
    pub fn cells_on(&self, slot: Slot) -> Vec<(AttributeId, Cell)> {
        self.cells.iter().filter(|cell| cell.0.0 == Holder::Node(slot)).map(|cell| (cell.0.1, cell.1)).collect()
    }
}

/// Changes to a frame, which copy it only if it is shared and the change is real.
pub trait Edit {
    fn set(&mut self, location: Location, cell: Cell);
    fn remove_cells(&mut self, is_gone: impl Fn(Location) -> bool);
    /// Gives up the spare room of a frame that is to be kept: such frames are many and small.
    fn trim(&mut self);
    fn set_child(&mut self, slot: Slot, subtree: SubtreeId);
    /// Carries on as if none of `failed` could be there.
    fn excuse(&mut self, location: Location, failed: Mask);
    /// What lies underneath may change now, so only excuses for absence still hold.
    fn forget_type_excuses(&mut self);
    fn keep_registers(&mut self, live: u64);
    fn demote(&mut self, standing: Standing);
}

/// The frame's own copy, with room for `capacity` cells if it has to be made.
fn unshared(frame: &mut Frame, capacity: usize) -> &mut FrameData {
    if Rc::strong_count(frame) > 1 {
        let mut cells = Vec::with_capacity(capacity);
        cells.extend_from_slice(&frame.cells);
        let (children, guests) = (SmallVec::from_slice(&frame.children), frame.guests.clone());
        *frame = Rc::new(FrameData { children, guests, cells, ..**frame });
    }
    Rc::make_mut(frame)
}

impl Edit for Frame {
    fn remove_cells(&mut self, is_gone: impl Fn(Location) -> bool) {
        if self.cells.iter().rev().any(|cell| is_gone(cell.0)) {
            unshared(self, self.cells.len()).cells.retain(|cell| !is_gone(cell.0));
        }
    }

    fn set(&mut self, location: Location, cell: Cell) {
        let (count, wanted) = (self.cells.len(), rank(location));
        let index = self.cells.iter().position(|own| rank(own.0) >= wanted).unwrap_or(count);
        match self.cells.get(index).filter(|own| rank(own.0) == wanted) {
            Some(own) if own.1 == cell => {}
            Some(_) => unshared(self, count + 1).cells[index].1 = cell,
            None => unshared(self, count + 2).cells.insert(index, (location, cell)),
        }
    }

    fn trim(&mut self) {
        if let Some(own) = Rc::get_mut(self).filter(|own| own.cells.capacity() > own.cells.len()) {
            // Shrinking would leave the room to the allocator.
            own.cells = own.cells.clone();
        }
    }

    fn set_child(&mut self, slot: Slot, subtree: SubtreeId) {
        match (slot.child_index(), self.guests.binary_search_by_key(&slot, |guest| guest.0)) {
            (None, Err(index)) => Rc::make_mut(self).guests.insert(index, (slot, subtree)),
            _ if self.child(slot) == subtree => {}
            (None, Ok(index)) => Rc::make_mut(self).guests[index].1 = subtree,
            (Some(child), _) => unshared(self, self.cells.len() + 1).children[child] = subtree,
        }
    }

    fn excuse(&mut self, location: Location, failed: Mask) {
        let cell = self.cell(location);
        self.set(location, Cell { values: poison(cell.values, failed), keep: cell.keep & !failed, ..cell });
    }

    fn forget_type_excuses(&mut self) {
        let has_excuse = |cell: &Cell| cell.keep != 0 && cell.keep | MISSING != ALL;
        if self.cells.iter().any(|cell| has_excuse(&cell.1)) {
            Rc::make_mut(self)
                .cells
                .iter_mut()
                .filter(|cell| has_excuse(&cell.1))
                .for_each(|cell| cell.1.keep |= !MISSING);
        }
    }

    fn keep_registers(&mut self, live: u64) {
        let is_dead = |index: u8| live & 1 << index == 0;
        self.remove_cells(|(holder, _)| match holder {
            Holder::Register(index) => is_dead(index),
            Holder::Node(slot) => slot.guest_register().is_some_and(is_dead),
        });
        let has_left = |guest: &(Slot, SubtreeId)| guest.0.guest_register().is_some_and(is_dead);
        if self.guests.iter().any(has_left) {
            Rc::make_mut(self).guests.retain(|guest| !has_left(guest));
        }
    }

    fn demote(&mut self, standing: Standing) {
        if self.standing < standing {
            Rc::make_mut(self).standing = standing;
        }
    }
}

/// From a frame's key to its position.
#[derive(Default)]
struct Index(FxHashMap<u64, usize>);

/// Frames of one production. Those that agree on their children and on all that is tested are joined.
#[derive(Default)]
pub struct FrameSet {
    pub frames: Frames,
    keys: SmallVec<[u64; 2]>,
    /// Only for a large set.
    index: Option<Box<Index>>,
}

impl FrameSet {
    fn with_capacity(count: usize) -> Self {
        let index =
            (count > SMALL_SET).then(|| Box::new(Index(FxHashMap::with_capacity_and_hasher(count, FxBuildHasher))));
        Self { frames: Frames::with_capacity(count), keys: SmallVec::with_capacity(count), index }
    }

    fn position(&self, key: u64) -> Option<usize> {
        match &self.index {
            None => self.keys.iter().position(|&own| own == key),
            Some(index) => index.0.get(&key).copied(),
        }
    }

    fn push(&mut self, key: u64, frame: Frame) -> usize {
        self.keys.push(key);
        self.frames.push(frame);
        if self.keys.len() > SMALL_SET || self.index.is_some() {
            let index = &mut self.index.get_or_insert_default().0;
            index.extend((index.len()..self.keys.len()).map(|position| (self.keys[position], position)));
        }
        self.frames.len() - 1
    }
}

impl Solver<'_> {
    /// Frames with the same key are joined.
    fn key(&self, frame: &FrameData) -> u64 {
        let mut hasher = FxHasher::default();
        (frame.standing, frame.is_stored).hash(&mut hasher);
        frame.guests.iter().for_each(|guest| (guest.0, self.nonterminal_of(guest.1)).hash(&mut hasher));
        if frame.standing != Standing::Exact {
            return hasher.finish();
        }
        frame.exposure.hash(&mut hasher);
        // A child's visits mostly count as one, or every loop, branch and handler would multiply the frames.
        for (slot, id) in frame.subtrees() {
            (self.origin_of(id, self.pass), self.subtrees.hash_of_narrowing(id)).hash(&mut hasher);
            if self.caps.visits > 1 || frame.may_hide(slot) {
                (self.visits_of(id, self.pass), self.subtrees.get(id).outcomes[0].thrown).hash(&mut hasher);
            }
        }
        for (location, cell) in frame.cells.iter().filter(|cell| cell.1.values != 0) {
            if !self.distinctions.classes(location.1).is_empty() {
                let held = self.distinctions.classes_with(location.1, cell.values);
                (rank(*location), held, cell.keep != 0).hash(&mut hasher);
            }
        }
        hasher.finish()
    }

    pub(super) fn has_room(&self, set: &FrameSet, frame: &Frame) -> bool {
        set.frames.len() < self.caps.frames
            || frame.standing != Standing::Exact
            || set.position(self.key(frame)).is_some()
    }

    /// Returns the index of the frame that is new or has grown, if any.
    pub(super) fn insert(&mut self, set: &mut FrameSet, mut frame: Frame) -> Option<usize> {
        self.work += 1;
        if !self.has_room(set, &frame) {
            self.seen.has_hit_limit = true;
            frame.demote(Standing::Doubtful);
        }
        let key = self.key(&frame);
        match set.position(key) {
            Some(index) => self.join(&mut set.frames[index], &frame).then_some(index),
            None => Some(set.push(key, frame)),
        }
    }

    pub(super) fn merged(&mut self, frames: Vec<Frame>) -> Vec<Frame> {
        if frames.len() < 2 {
            return frames;
        }
        let mut set = FrameSet::with_capacity(frames.len());
        for frame in frames {
            self.insert(&mut set, frame);
        }
        set.frames.into_vec()
    }

    pub(super) fn join_cells(&mut self, one: Cell, other: Cell) -> Cell {
        Cell {
            values: one.values | other.values,
            keep: one.keep | other.keep,
            cause: self.causes.either(one.cause, other.cause),
        }
    }

    /// Returns whether `frame` has grown. A new cause alone does not count.
    fn join(&mut self, frame: &mut Frame, other: &Frame) -> bool {
        if Rc::ptr_eq(frame, other) {
            return false;
        }
        let mut grown = false;
        let differs = frame.cells != other.cells;
        let locations: SmallVec<[Location; 16]> =
            frame.cells.iter().chain(&other.cells).take_while(|_| differs).map(|cell| cell.0).collect();
        for location in locations {
            let (own, theirs) = (frame.cell(location), other.cell(location));
            if own != theirs {
                let joined = self.join_cells(own, theirs);
                grown |= (joined.values, joined.keep) != (own.values, own.keep);
                frame.set(location, joined);
            }
        }
        for (slot, theirs) in other.subtrees() {
            let own = frame.child(slot);
            let joined = self.either_subtree(own, theirs);
            grown |= joined != own;
            frame.set_child(slot, joined);
        }
        let exposure = self.exposures.union(frame.exposure, other.exposure);
        if exposure != frame.exposure {
            Rc::make_mut(frame).exposure = exposure;
            grown = true;
        }
        grown
    }
}
