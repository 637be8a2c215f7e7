//! The calculator's language, with the same variables and functions.

pub mod lalrpop;
pub mod winnow;
