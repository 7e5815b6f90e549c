//! Tests of the whole product. They are one binary, which saves linking many and lets them share fixtures.

mod adoption;
mod attributes;
mod bad_input;
mod cases;
mod class_path;
mod command_line;
mod compiled_trees;
mod damaged_input;
mod examples;
mod host;
mod jdk_table;
mod languages;
mod libraries;
mod limits;
mod past_limits;
mod promises;
mod properties;
mod replay;
mod reports;
mod snippets;
mod stale;
mod support;
