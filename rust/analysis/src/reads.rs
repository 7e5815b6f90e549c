//! Counts the reads in the source, for the report's summary.

use std::collections::BTreeSet;

use nlgcheck_model::{Access, ActionId, CastKind, Language, Op, SiteId, Target};

use crate::inspection::{Inspection, access_key};

#[derive(Clone, Copy, Debug, Default)]
pub struct Reads {
    pub all: usize,
    /// Those that always find their attribute, those whose casts all succeed, and those of which both is true.
    pub defined: usize,
    pub typed: usize,
    pub proved: usize,
    /// The proved reads whose type arguments could not be compared.
    pub up_to_erasure: usize,
}

/// With `counts_idle`, the reads that no program reaches count as proved.
pub fn count(inspection: &Inspection<'_>, counts_idle: bool) -> Reads {
    let language = inspection.language;
    let key = |&(action, site): &(ActionId, SiteId)| access_key(&language.actions[action], site);
    let mut all: Vec<_> = read_sites(language).collect();
    all.sort_unstable_by_key(key);
    all.dedup_by_key(|read| key(read));
    let erased: BTreeSet<_> =
        never_compared(language).chain(inspection.solver.seen.erased.clone()).map(|read| key(&read)).collect();
    let reached: Option<BTreeSet<_>> = (!counts_idle).then(|| {
        let is_checked = |op: &Op| matches!(op, Op::Read { target: Target::Node(..), .. } | Op::Endemic { .. });
        let reads = inspection.operations(|_, op| is_checked(op).then_some(()));
        reads.into_iter().map(|(action, site, ())| key(&(action, site))).collect()
    });

    let mut reads = Reads { all: all.len(), ..Reads::default() };
    for read in all.iter().map(key) {
        let is_checked = reached.as_ref().is_none_or(|reached| reached.contains(&read));
        let (is_defined, is_typed) =
            (is_checked && inspection.is_defined(read), is_checked && inspection.is_typed(read));
        reads.defined += usize::from(is_defined);
        reads.typed += usize::from(is_typed);
        reads.proved += usize::from(is_defined && is_typed);
        reads.up_to_erasure += usize::from(is_defined && is_typed && erased.contains(&read));
    }
    reads
}

pub fn none_proved(language: &Language) -> Reads {
    let all: BTreeSet<_> =
        read_sites(language).map(|(action, site)| access_key(&language.actions[action], site)).collect();
    Reads { all: all.len(), ..Reads::default() }
}

fn read_sites(language: &Language) -> impl Iterator<Item = (ActionId, SiteId)> {
    language.action_ids().flat_map(|action| {
        let sites = language.actions[action].sites.iter().enumerate();
        let reads = sites.filter(|(_, site)| matches!(site.access, Access::Read | Access::Endemic));
        reads.map(move |(site, _)| (action, SiteId::new(site)))
    })
}

/// The reads of a generic class whose code names no type arguments.
fn never_compared(language: &Language) -> impl Iterator<Item = (ActionId, SiteId)> {
    language.action_ids().flat_map(|id| {
        let action = &language.actions[id];
        let is_compared = |read: &SiteId| {
            action.ops().any(
                |op| matches!(op, Op::Cast { kind: CastKind::Arguments | CastKind::Content, site, .. } if site == read),
            )
        };
        action.generic_reads.iter().filter(move |read| !is_compared(read)).map(move |&read| (id, read))
    })
}
