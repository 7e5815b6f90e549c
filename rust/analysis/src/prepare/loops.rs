//! Finds the loops that write or evaluate every element of a list, so that the list can be credited with that.

use nlgcheck_model::{Descendants, Edge, Flow, Op, OpId, SiteId, Slot, Whence};
use rustc_hash::{FxHashMap, FxHashSet};

/// What an operation is to such a loop, which is known by the site of its fetches.
#[derive(Clone, Copy)]
pub enum InLoop {
    /// It gives the next element of the list at this slot, or ends the loop.
    Fetches(SiteId, Slot),
    /// It may be the last in its round to change the element at this slot.
    Finishes(SiteId, Slot),
}

pub fn loops_over_elements(flow: &Flow) -> FxHashMap<OpId, InLoop> {
    let mut by_site = FxHashMap::<SiteId, Vec<OpId>>::default();
    for op in flow.0.node_indices() {
        if let Op::Fetch { site, .. } = flow.0[op] {
            by_site.entry(site).or_default().push(op);
        }
    }
    let mut found = FxHashMap::default();
    for (site, fetches) in by_site {
        let parts = parts_of_loop(flow, site, &fetches).unwrap_or_default();
        if parts.iter().all(|part| !found.contains_key(&part.0)) {
            found.extend(parts);
        }
    }
    found
}

/// `None` unless all `fetches` are from one own list, and each way round changes the element that was fetched.
fn parts_of_loop(flow: &Flow, site: SiteId, fetches: &[OpId]) -> Option<Vec<(OpId, InLoop)>> {
    let mut parts = Vec::new();
    for &fetch in fetches {
        let Op::Fetch { from: from @ Whence::Below(list, Descendants::Elements { .. }), into, .. } = &flow.0[fetch]
        else {
            return None;
        };
        list.child_index()?;
        matches!(&flow.0[fetches[0]], Op::Fetch { from: first, .. } if first == from).then_some(())?;
        parts.push((fetch, InLoop::Fetches(site, *list)));
        let last = Round { flow, fetches, list: *list, register: *into }.last_changes(fetch)?;
        parts.extend(last.into_iter().map(|op| (op, InLoop::Finishes(site, Slot::guest(*into)))));
    }
    (parts.len() > fetches.len()).then_some(parts)
}

/// The ways from one fetch to the next.
struct Round<'a> {
    flow: &'a Flow,
    fetches: &'a [OpId],
    list: Slot,
    register: u8,
}

impl Round<'_> {
    /// `None` if some way round leaves the element alone, or changes the list otherwise.
    fn last_changes(&self, fetch: OpId) -> Option<Vec<OpId>> {
        // With each operation: what last changed the element, whether the register still holds it, and whether the list has changed.
        let starts = self.flow.successors(fetch, Edge::Assume(true));
        let mut pending: Vec<_> = starts.map(|op| (op, None, true, false)).collect();
        let (mut seen, mut last_changes) = (FxHashSet::default(), Vec::new());
        while let Some(state @ (op, last, is_held, is_disturbed)) = pending.pop() {
            if self.fetches.contains(&op) {
                last_changes.push(last.filter(|_| !is_disturbed)?);
            } else if seen.insert(state) {
                let own = &self.flow.0[op];
                let changed =
                    own.slot().filter(|_| matches!(own, Op::Write { .. } | Op::Eval { .. } | Op::Expose { .. }));
                let changes_element = is_held && changed == Some(Slot::guest(self.register));
                let changes_list =
                    !matches!(own, Op::Write { .. }) && [Some(self.list), Some(Slot::HEAD)].contains(&changed);
                let is_held = is_held && own.defines() & 1 << self.register == 0;
                let last = if changes_element { Some(op) } else { last };
                pending.extend(self.flow.edges(op).map(|edge| (edge.1, last, is_held, is_disturbed || changes_list)));
            }
        }
        Some(last_changes)
    }
}
