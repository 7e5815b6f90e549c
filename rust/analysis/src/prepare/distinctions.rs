//! By which values of attributes one attempt of the solver keeps states apart.

use rustc_hash::FxHashMap;

use super::Prepared;
use super::atoms::{ANY, MISSING, Mask, POISON, UNCHECKED};
use super::attributes::{Attribute, AttributeId};
use super::routine::Read;

const MAX_COMPANIONS: usize = 6;

/// The groups of attributes for which states are kept apart by what tests find out. A test on any other narrows only the
/// value in hand, which is much cheaper.
#[derive(Clone, Copy, PartialEq)]
pub enum Remembered {
    Nothing,
    Group(usize),
    /// All but the tests for a class that helpers and virtual calls make. Those are many, and seldom matter later.
    Written,
    All,
}

pub struct Distinctions {
    pub remembered: Remembered,
    /// By attribute.
    is_value_tested: Vec<bool>,
    /// By attribute: the sets of values that are told apart. Empty if there is only one.
    classes: Vec<Vec<Mask>>,
    /// By attribute: the classes that are one atom, as one mask, and the others.
    classes_by_size: Vec<(Mask, Vec<Mask>)>,
    /// By group: the tested attributes that productions write beside it, and that may tell its type.
    companions: FxHashMap<usize, Vec<AttributeId>>,
}

impl Distinctions {
    pub fn new(prepared: &Prepared, remembered: Remembered) -> Self {
        let attributes = &prepared.attributes;
        let (mut is_value_tested, mut classes) = (Vec::new(), Vec::new());
        for (index, attribute) in attributes.list.iter().enumerate() {
            let by_tests = &attributes.atoms(AttributeId::new(index)).classes;
            let is_tested = by_tests.len() > 1
                && [Remembered::All, Remembered::Written, Remembered::Group(attribute.group)].contains(&remembered);
            is_value_tested.push(is_tested);
            classes.push(if is_tested {
                [&[MISSING, ANY | UNCHECKED, POISON], &by_tests[..]].concat()
            } else {
                attribute.untested_classes.clone()
            });
        }
        let by_size = |classes: &Vec<Mask>| {
            let (single, larger): (Vec<Mask>, _) = classes.iter().partition(|class| class.is_power_of_two());
            (single.into_iter().fold(0, |all, class| all | class), larger)
        };
        let classes_by_size = classes.iter().map(by_size).collect();
        let mut distinctions =
            Self { remembered, is_value_tested, classes, classes_by_size, companions: FxHashMap::default() };
        if attributes.list.iter().any(|attribute| attribute.may_fail) {
            distinctions.find_companions(prepared);
        }
        distinctions
    }

    fn find_companions(&mut self, prepared: &Prepared) {
        let list = &prepared.attributes.list;
        for written in prepared.accesses.iter().map(|accesses| &accesses.writes) {
            for &(slot, suspect) in written.iter().filter(|write| list[write.1].may_fail) {
                let companions = self.companions.entry(list[suspect].group).or_default();
                for &(_, tested) in written.iter().filter(|other| other.0 == slot) {
                    let is_told_apart = !self.classes[tested.index()].is_empty();
                    if is_told_apart && companions.len() < MAX_COMPANIONS && !companions.contains(&tested) {
                        companions.push(tested);
                    }
                }
            }
        }
    }

    pub fn classes(&self, attribute: AttributeId) -> &[Mask] {
        &self.classes[attribute.index()]
    }

    /// The classes that hold one of `values`, as one mask.
    pub fn classes_with(&self, attribute: AttributeId, values: Mask) -> Mask {
        let (single, larger) = &self.classes_by_size[attribute.index()];
        larger.iter().filter(|&class| class & values != 0).fold(single & values, |held, class| held | class)
    }

    pub fn companions(&self, attribute: &Attribute) -> &[AttributeId] {
        self.companions.get(&attribute.group).map_or(&[], Vec::as_slice)
    }

    /// Whether a test or copy needs to know which class of values `read` got.
    pub fn splits_by_value(&self, read: &Read) -> bool {
        let is_needed = if self.remembered == Remembered::Written { read.is_tested_as_written } else { read.is_tested };
        is_needed && self.is_value_tested[read.register.1.index()]
    }
}
