//! Facts about a lowered grammar: its sets, and how each nonterminal chooses a production.

mod decide;
pub(crate) mod graph;
mod sets;
mod shortest;
pub(crate) mod simulate;
mod token_set;

pub(crate) use decide::{Choice, Clash, Decision, Lookahead, MAX_LOOKAHEAD, MAX_STEPS, decide};
pub(crate) use sets::{Sets, derivable, left_corners};
pub(crate) use shortest::Shortest;
pub(crate) use simulate::Callers;
pub(crate) use token_set::TokenSet;
