//! Runs a fast engine, and runs it again if a guess of far look-ahead may have misled it.

use super::cursor::Cursor;
use super::input::Input;
use super::plan::Plan;
use super::records::Records;

/// What built a tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Engine {
    Descent,
    Table,
    Recovery,
    /// Eager evaluation, which keeps only a fragment of the tree.
    Eager,
}

/// How far a fast engine has come. It reads valid input, and leaves all else to recovery.
pub(crate) struct Attempt {
    pub engine: Engine,
    /// The row that it began with.
    pub start: u16,
    pub records: Records,
    /// The position of the token that it could not take.
    pub stuck_at: Option<usize>,
    pub has_guessed: bool,
    /// The search through the whole input has run out of steps, so the input may be valid.
    pub is_past_budget: bool,
}

pub(crate) type FastEngine<'e> = &'e dyn for<'a> Fn(&'a Input<'a>, Cursor<'a>, Plan<'a>) -> Attempt;

#[inline]
pub(crate) fn run(input: &Input<'_>, engine: FastEngine<'_>) -> Attempt {
    let attempt = engine(input, input.cursor(0), Plan::guessing(input));
    if attempt.stuck_at.is_none() || !attempt.has_guessed {
        return attempt;
    }
    drop(attempt.records);
    run_without_guessing(input, attempt.start, engine)
}

pub(crate) fn run_without_guessing(
    input: &Input<'_>,
    start: u16,
    engine: FastEngine<'_>,
) -> Attempt {
    let plan = Plan::whole(input, start);
    let (stuck_at, is_past_budget) = (plan.stuck_at, plan.is_past_budget());
    // The input is invalid, and recovery builds its tree anew.
    if stuck_at.is_some() {
        let records = Records::for_source(input.source);
        let engine = Engine::Recovery;
        return Attempt { engine, start, records, stuck_at, has_guessed: false, is_past_budget };
    }
    Attempt { is_past_budget, ..engine(input, input.cursor(0), plan) }
}
