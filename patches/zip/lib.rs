//! `zip` without its ciphers and codecs. `classy` names it in a function for jars, which nlgcheck does not call.

pub use current::{ZipArchive, result};
