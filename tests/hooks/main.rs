//! Predicates and actions in Rust.

#[path = "../cli/support.rs"]
mod cli;
mod command;
mod state;
#[path = "../support/mod.rs"]
mod support;
