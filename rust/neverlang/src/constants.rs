//! The constants that each attribute holds somewhere in a language.

use std::collections::{BTreeMap, BTreeSet};

use nlgcheck_model::{Action, Constant, Name, Op, Operand, Test, Value};

/// Comparing two attributes makes a state for each pair of constants, so beyond this many it goes both ways.
const MAX_CONSTANTS: usize = 16;

/// Class literals, strings, enum constants and singletons that are written to an attribute, or tested for.
#[derive(Default)]
pub struct Constants(BTreeMap<Name, BTreeSet<Constant>>);

impl Constants {
    pub fn of<'a>(actions: impl Iterator<Item = &'a Action>) -> Self {
        let mut constants = Self::default();
        for op in actions.flat_map(Action::ops) {
            let (attribute, constant) = match op {
                Op::Write { attribute, value: Operand::Value(Value::Constant(constant)), .. } => (attribute, constant),
                Op::Test { register, test: Test::Equals(constant), .. } => (&register.attribute, constant),
                _ => continue,
            };
            if !matches!(constant, Constant::Null | Constant::Bool(_) | Constant::Int(_)) {
                constants.0.entry(attribute.clone()).or_default().insert(constant.clone());
            }
        }
        constants
    }

    pub fn held_by(&self, attributes: &[&Name]) -> BTreeSet<&Constant> {
        let held: BTreeSet<_> = attributes.iter().filter_map(|&attribute| self.0.get(attribute)).flatten().collect();
        if held.len() <= MAX_CONSTANTS { held } else { BTreeSet::new() }
    }
}
