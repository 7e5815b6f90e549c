//! What the code asks or demands of one value.

pub(super) mod casts;
pub(super) mod conditions;
pub(super) mod equality;
pub(super) mod nulls;
pub(super) mod writing;
