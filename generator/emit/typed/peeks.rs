//! Writes the arms of the function `judge`, which says what a child ahead means in a state.

use askama::Template;

use super::patterns::{Pattern, Patterns};
use crate::typed::{ChildKind, Slot, group_by_verdict};

#[derive(Template)]
#[template(path = "typed/peek.rs.j2", escape = "none")]
pub(super) struct PeekArm<'a> {
    state: String,
    pattern: Pattern<'a>,
    outcome: Outcome,
}

/// Each holds the name of the next state.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Outcome {
    /// One more child must be seen.
    Peek(String),
    /// The evaluator goes on.
    Resume(String),
    /// The child that the question was about belongs to these fields.
    Assign { fields: Slot, next: String },
}

/// The arms of one state. Kinds with the same outcome share one.
pub(super) fn arms<'a>(
    state: &str,
    outcomes: Vec<(ChildKind, Outcome)>,
    patterns: &mut Patterns<'a>,
) -> Vec<PeekArm<'a>> {
    let branches = group_by_verdict(outcomes);
    let mut arms = Vec::new();
    for (pattern, branch) in patterns.for_branches(&branches).into_iter().zip(branches) {
        arms.push(PeekArm { state: state.to_owned(), pattern, outcome: branch.verdict });
    }
    arms
}
