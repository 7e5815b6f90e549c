//! Where a value came from. Causes ride beside the state and never make it change.

use indexmap::IndexSet;
use nlgcheck_model::{ActionId, Reach, SiteId, Slot};
use rustc_hash::FxBuildHasher;

use super::subtree::SubtreeId;
use super::summary::SummaryId;
use crate::prepare::atoms::Mask;
use crate::prepare::attributes::AttributeId;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct CauseId(u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Cause {
    Unknown,
    Write {
        action: ActionId,
        site: SiteId,
        values: Mask,
    },
    Copy {
        action: ActionId,
        site: SiteId,
        values: Mask,
        from: CauseId,
    },
    /// Found in the child at `slot`.
    Below {
        slot: Slot,
        subtree: SubtreeId,
        reach: Reach,
        attribute: AttributeId,
    },
    /// Put on the node by its parent.
    Inherited {
        summary: SummaryId,
        attribute: AttributeId,
    },
    Either(CauseId, CauseId),
}

pub struct Causes(IndexSet<Cause, FxBuildHasher>);

impl CauseId {
    pub const NONE: Self = Self(0);
}

impl Default for Causes {
    fn default() -> Self {
        Self([Cause::Unknown].into_iter().collect())
    }
}

impl Causes {
    pub fn get(&self, id: CauseId) -> Cause {
        self.0[id.0 as usize]
    }

    pub fn add(&mut self, cause: Cause) -> CauseId {
        CauseId(self.0.insert_full(cause).0 as u32)
    }

    pub fn either(&mut self, one: CauseId, other: CauseId) -> CauseId {
        let (older, newer) = (one.min(other), one.max(other));
        let is_covered = older == CauseId::NONE
            || older == newer
            || matches!(self.get(newer), Cause::Either(left, right) if left == older || right == older);
        if is_covered { newer } else { self.add(Cause::Either(older, newer)) }
    }
}
