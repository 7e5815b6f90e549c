//! Tools for developing nlgcheck. Internal: the product depends on none of this.

pub mod bench;
pub mod dump;
pub mod evaluation;
pub mod fixtures;
pub mod fuzz;
pub mod java_oracle;
pub mod languages;
pub mod oracle;
pub mod paper;
