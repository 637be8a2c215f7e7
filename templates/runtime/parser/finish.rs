//! Makes a tree of what a fast engine has done, through recovery if it is stuck.

use super::alloc::vec::Vec;
use super::errors::SyntaxError;
use super::input::{Attempt, Engine, Input};
use super::locate::locate;
use super::recovery::Strategy;
use super::relay;
use super::tree::Tree;

pub(super) fn finish<'src>(
    input: Input<'src>,
    attempt: Attempt,
    strategy: Strategy,
) -> (Tree<'src>, Vec<SyntaxError>) {
    let Attempt { mut engine, start, mut records, stuck_at } = attempt;
    let mut errors = Vec::new();
    if let Some(position) = stuck_at {
        engine = Engine::Recovery;
        (records, errors) = relay::recover(&input, start, records, position, strategy);
    }
    if input.is_too_long {
        errors.clear();
        errors.push(SyntaxError::new(0..0, "the input is over the limit of 4 GiB".into()));
    }
    if !errors.is_empty() {
        locate(&mut errors, input.source);
    }
    (Tree { input, records, engine }, errors)
}
