//! Predicates and actions in Rust.

mod c;
#[path = "../cli/support.rs"]
mod cli;
mod command;
mod state;
#[path = "../support/mod.rs"]
mod support;
