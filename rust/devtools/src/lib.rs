//! Tools for developing nlgcheck. The product depends on none of this.

pub mod dump;
pub mod files;
pub mod java;
pub mod oracle;
pub mod translate;
