//! The flow that a run leaves behind.

pub(super) mod exceptions;
pub(super) mod output;
