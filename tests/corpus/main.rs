//! Holds the example grammars against real files and against each language's own parser.
//!
//! The tests that need outside data are ignored: `cargo test --release --test corpus -- --ignored --nocapture`.

mod c;
mod javascript;
mod json;
mod language;
mod lua;
mod mutants;
mod oracle;
mod python;
#[path = "../support/mod.rs"]
mod support;
mod toml;
