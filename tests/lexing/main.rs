//! The lexer, both generated and interpreted.

mod cases;
mod compiled;
mod limits;
mod manual;
mod nested;
mod random;
mod sizes;
#[path = "../support/mod.rs"]
mod support;
