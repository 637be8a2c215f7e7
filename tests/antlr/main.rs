//! Grammars in ANTLR's notation.
//!
//! The tests on published grammars are ignored: `cargo test --release --test antlr -- --ignored --nocapture`.

mod cases;
#[path = "../cli/support.rs"]
mod cli;
mod command;
mod corpus;
mod slips;
#[path = "../support/mod.rs"]
mod support;
