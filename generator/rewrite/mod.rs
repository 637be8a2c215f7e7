//! Rewrites a lowered grammar until each nonterminal can choose its production.
//!
//! `cycles` finds what is beyond help. `operators`, `precedence` and `left_corner` then remove left
//! recursion, once. An `attempt` goes round for as long as there are clashes, with the rewrites in
//! `factor`, `absorb` and `specialise`. `resolve` leaves to the order what those cannot do.

mod absorb;
mod attempt;
mod cycles;
mod factor;
#[cfg(feature = "cli")]
mod far;
mod left_corner;
mod limits;
mod operators;
mod precedence;
mod prune;
mod reordering;
mod resolve;
mod round;
mod specialise;
#[cfg(feature = "cli")]
mod summary;
mod workspace;

pub(crate) use cycles::{Cycle, CycleKind, find_cycles};
pub(crate) use left_corner::{Excess, remove_left_recursion};
pub(crate) use limits::*;
pub(crate) use operators::Operators;
pub(crate) use prune::prune;
pub(crate) use resolve::{Order, Resolved, Safety, Tie, resolve};
pub(crate) use round::Findings;
#[cfg(feature = "cli")]
pub(crate) use summary::Summary;
