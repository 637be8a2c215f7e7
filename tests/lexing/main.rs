//! The lexer, both generated and interpreted.

mod cases;
mod compiled;
mod manual;
mod random;
mod sizes;
#[path = "../support/mod.rs"]
mod support;
