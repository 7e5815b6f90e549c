//! Tests of the whole product. They are one binary, which saves linking many and lets them share fixtures.

mod adoption;
mod bad_input;
mod cases;
mod class_path;
mod command_line;
mod examples;
mod limits;
mod properties;
mod reports;
mod support;
