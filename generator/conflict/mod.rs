//! Says what is wrong with a grammar's choices, in its author's terms.
//!
//! `verdict` judges the ties, by the proof and by `ambiguities`. It gives `Conflict`s, which `wording` words.

mod ambiguities;
mod atlas;
mod blame;
mod causes;
#[cfg(feature = "unstable")]
mod cells;
mod derivation;
mod finding;
mod forks;
mod hints;
#[cfg(feature = "cli")]
mod ll1;
mod refusals;
mod search;
mod stacks;
mod surroundings;
mod verdict;
mod wording;
mod words;

#[cfg(feature = "unstable")]
pub(crate) use self::cells::{CellGroup, cell_groups, ll1_conflicts};
pub(crate) use self::derivation::{Derivation, Event};
pub(crate) use self::finding::{Conflict, ConflictKind};
pub(crate) use self::hints::idle_hints;
#[cfg(feature = "cli")]
pub(crate) use self::ll1::demand_ll1;
pub(crate) use self::refusals::{refuse_cycles, too_large, too_recursive};
pub(crate) use self::surroundings::{Surroundings, surroundings};
pub(crate) use self::verdict::{Rewritten, Trial, Verdict, judge};
pub(crate) use self::words::Words;
