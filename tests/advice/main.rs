//! The fixes that messages offer, and the warnings of what a grammar loses.

#[path = "../cli/support.rs"]
mod command;
mod edits;
