//! The faults that a sharper attempt is meant to remove. Once it has met them all again, it may as well stop.

use rustc_hash::FxHashMap;

use super::{Fault, FaultKind, Operation, Prospect};
use crate::prepare::atoms::{ALL, Mask};

type Key = (Operation, Prospect);

/// Each with the values that have not failed there again yet.
#[derive(Clone)]
pub struct Suspects(FxHashMap<Key, Mask>);

fn describe(fault: &Fault) -> (Key, Mask) {
    let values = if let FaultKind::BadCast { values, .. } = fault.kind { values } else { ALL };
    ((fault.operation(), fault.prospect), values)
}

impl Suspects {
    pub fn of(faults: &[Fault]) -> Self {
        let mut suspects = FxHashMap::default();
        for (key, values) in faults.iter().map(describe) {
            *suspects.entry(key).or_default() |= values;
        }
        Self(suspects)
    }

    pub fn confirm(&mut self, fault: &Fault) {
        let (key, values) = describe(fault);
        if let Some(left) = self.0.get_mut(&key) {
            *left &= !values;
            if *left == 0 {
                self.0.remove(&key);
            }
        }
    }

    pub fn are_all_confirmed(&self) -> bool {
        self.0.is_empty()
    }
}
