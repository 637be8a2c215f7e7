//! Look-ahead, where one token decides everything.

use core::convert::Infallible;

use super::input::{Callers, Input, Tokens};
use super::plan::Plan;
use super::program::Case;

pub(crate) const HAS_TESTS: bool = false;

/// There is none.
pub(crate) struct Test<'a>(&'a Infallible);

pub(crate) struct Lookahead<'a> {
    pub plan: Plan<'a>,
}

impl<'a> Lookahead<'a> {
    pub fn new(_: &'a Input<'a>, plan: Plan<'a>) -> Self {
        Self { plan }
    }

    pub fn holds(&mut self, case: &Case<'_>, _: &mut impl Tokens, _: Callers<'_>) -> bool {
        case.tests.is_empty()
    }

    pub fn answer(&mut self, tests: &[Test<'_>], _: &mut impl Tokens) -> Option<bool> {
        Some(tests.is_empty())
    }

    pub fn forget(&mut self) {}

    pub fn work(&self) -> usize {
        0
    }
}
