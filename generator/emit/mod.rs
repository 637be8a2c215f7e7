//! Writes the generated file.

mod format;
mod lexer;
mod names;
mod typed;
