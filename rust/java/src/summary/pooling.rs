//! A parameter that is passed around a large recursive family of methods, as an interpreter's environment is, gets put
//! in a field of each. Every call would have to go through all of these, so they are joined into one home.

use std::collections::BTreeMap;

use nlgcheck_jvm::Method;
use rustc_hash::FxHashSet;

use super::{Summary, Use};
use crate::Home;
use crate::knowledge::add_new;
use crate::names::fingerprint;

/// For one parameter.
const MAX_FIELDS: usize = 16;

impl Summary {
    pub(super) fn pool_homes(&mut self, method: &Method) {
        let mut shared_with = BTreeMap::<u8, Vec<Home>>::new();
        for pair in &self.on_parameters.aliases {
            if let (Home::Parameter(index), home) | (home, Home::Parameter(index)) = pair
                && matches!(home, Home::Field(_) | Home::Pool(_))
            {
                shared_with.entry(*index).or_default().push(home.clone());
            }
        }
        for (index, homes) in shared_with {
            // A pool takes in all later homes too, or recursion would never settle.
            if homes.len() > MAX_FIELDS || homes.iter().any(|home| matches!(home, Home::Pool(_))) {
                // Methods that override each other get the same one.
                let pool = Home::Pool(fingerprint((&method.name, &method.descriptor, index)));
                self.replace_homes(index, homes, &pool);
            }
        }
    }

    fn replace_homes(&mut self, index: u8, homes: Vec<Home>, pool: &Home) {
        let (parameter, pooled) = (Home::Parameter(index), FxHashSet::from_iter(&homes));
        let is_pooled = |one: &Home, other: &Home| *one == parameter && pooled.contains(other);
        self.on_parameters.aliases.retain(|(one, other)| !is_pooled(one, other) && !is_pooled(other, one));
        self.on_parameters.aliases.push((parameter, pool.clone()));
        for (own, mut used) in std::mem::take(&mut self.uses) {
            if let Use::Kept { home, .. } = &mut used
                && own == index
                && pooled.contains(&*home)
            {
                *home = pool.clone();
            }
            add_new(&mut self.uses, (own, used));
        }
        self.facts.aliases.extend(homes.into_iter().map(|home| (home, pool.clone())));
        self.has_facts = true;
    }
}
