//! Tools for developing nlgcheck. The product depends on none of this.

pub mod bench;
pub mod dump;
pub mod evaluation;
pub mod fixtures;
pub mod fuzz;
pub mod oracle;
pub mod paper;
