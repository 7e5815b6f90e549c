//! Takes the place of a crate that only the demo program of `classy` uses. See `[patch]` in the root `Cargo.toml`.
