//! Where a path is, how it steps on, and where it meets others.

pub(super) mod activations;
pub(super) mod instructions;
pub(super) mod jumps;
pub(super) mod likeness;
pub(super) mod meetings;
pub(super) mod path;
