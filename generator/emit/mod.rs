//! Writes the generated file.

mod docs;
mod format;
mod lexer;
pub(crate) mod names;
mod notation;
mod typed;
