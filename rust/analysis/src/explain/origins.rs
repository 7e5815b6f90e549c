//! The writes that give a cast a value that it may not pass, through copies.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use nlgcheck_model::{ActionId, Op, Operand, SiteId, Slot, Value};
use rustc_hash::FxHashMap;

use crate::prepare::atoms::Mask;
use crate::solver::causes::{Cause, CauseId};
use crate::solver::{Fault, FaultKind, Solver};

#[derive(Default)]
pub struct Origins<'a> {
    pub writes: BTreeMap<(ActionId, SiteId), &'a Value>,
    /// Those on a shortest way from each write.
    pub copies: BTreeSet<(ActionId, SiteId)>,
}

pub fn origins<'a>(solver: &mut Solver<'a>, faults: &[&Fault]) -> Origins<'a> {
    let mut bad = 0;
    let mut starts = Vec::new();
    for fault in faults {
        if let FaultKind::BadCast { values, cause } = fault.kind {
            bad |= values;
            starts.push(cause);
        }
    }
    solver.settled(|solver| trace(solver, &starts, bad))
}

fn trace<'a>(solver: &mut Solver<'a>, starts: &[CauseId], bad: Mask) -> Origins<'a> {
    let prepared = solver.prepared;
    let mut origins = Origins::default();
    let mut came_from: FxHashMap<_, _> = starts.iter().map(|&start| (start, None)).collect();
    let mut pending: VecDeque<_> = starts.iter().copied().collect();
    while let Some(cause) = pending.pop_front() {
        let earlier = match solver.causes.get(cause) {
            Cause::Write { action, site, values } if values & bad != 0 => {
                let value = prepared.language.actions[action].ops().find_map(|op| match op {
                    Op::Write { value: Operand::Value(value), site: own, attribute, .. } if *own == site => {
                        (prepared.attributes.atoms(prepared.attributes.id(attribute)).values[value] == values)
                            .then_some(value)
                    }
                    _ => None,
                });
                origins.writes.extend(value.map(|value| ((action, site), value)));
                for step in std::iter::successors(Some(cause), |step| came_from[step]) {
                    if let Cause::Copy { action, site, .. } = solver.causes.get(step) {
                        origins.copies.insert((action, site));
                    }
                }
                continue;
            }
            Cause::Unknown | Cause::Write { .. } => continue,
            Cause::Copy { values, .. } if values & bad == 0 => continue,
            Cause::Copy { from, .. } => vec![from],
            Cause::Either(one, other) => vec![one, other],
            Cause::Inherited { summary, attribute } => {
                solver.summaries[summary].start.iter().map(|start| start.cell(attribute).cause).collect()
            }
            Cause::Below { subtree, reach, attribute, .. } => {
                let mut frames = solver.frames_of(subtree, None);
                frames.retain(|frame| solver.look_up(frame, Slot::HEAD, reach, attribute) != 0);
                frames.iter().map(|frame| solver.cause_of(frame, Slot::HEAD, reach, attribute)).collect()
            }
        };
        for next in earlier {
            came_from.entry(next).or_insert_with(|| {
                pending.push_back(next);
                Some(cause)
            });
        }
    }
    origins
}
