//! Facts about a lowered grammar: its sets, and how each nonterminal chooses a production.

mod callers;
mod contest;
mod decide;
mod decision;
mod gaps;
pub(crate) mod graph;
mod guards;
mod lockstep;
pub(crate) mod lr;
pub(crate) mod moves;
mod order;
pub(crate) mod pairs;
mod second;
mod sets;
mod shortest;
pub(crate) mod simulate;
mod token_set;
mod waiting;

pub(crate) use callers::Callers;
pub(crate) use contest::MAX_LOOKAHEAD;
pub(crate) use decide::{decide, decide_in_order};
pub(crate) use decision::{Choice, Clash, Decision, Lookahead};
pub(crate) use guards::guard_holds;
pub(crate) use second::Seconds;
pub(crate) use sets::{Sets, derivable, left_corners};
pub(crate) use shortest::Shortest;
pub(crate) use token_set::TokenSet;
pub(crate) use waiting::Waiting;
