//! Look-ahead, where one token decides everything.

use core::convert::Infallible;

use super::explorer::Explorer;
use super::input::{Context, Input, Tokens};
use super::program::{Case, Hint};

pub(super) const HAS_TESTS: bool = false;

/// There is none.
pub(super) struct Test<'a>(&'a Infallible);

pub(super) struct Lookahead<'a> {
    pub explorer: Explorer<'a>,
}

impl<'a> Lookahead<'a> {
    pub fn new(input: &'a Input<'a>) -> Self {
        Self { explorer: Explorer::new(input) }
    }

    pub fn holds(&mut self, case: &Case<'a>, _: &mut impl Tokens, _: Context<'_>) -> bool {
        case.tests.is_empty()
    }

    pub fn leads_on(&mut self, _: u16, _: &Hint<'_>, _: &mut impl Tokens, _: Context<'_>) -> bool {
        false
    }

    pub fn forget(&mut self) {}

    pub fn work(&self) -> usize {
        0
    }
}
