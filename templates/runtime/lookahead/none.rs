//! Look-ahead, where one token decides everything.

use core::convert::Infallible;
use core::marker::PhantomData;

use super::input::{Input, Tokens};

pub(super) const HAS_TESTS: bool = false;

/// There is none.
pub(super) struct Test<'a>(&'a Infallible);

pub(super) struct Lookahead<'a>(PhantomData<&'a Input<'a>>);

impl<'a> Lookahead<'a> {
    pub fn new(_: &'a Input<'a>) -> Self {
        Self(PhantomData)
    }

    pub fn holds(&mut self, tests: &[Test<'a>], _: &mut impl Tokens) -> bool {
        tests.is_empty()
    }

    /// The steps that tests have taken, besides reading tokens.
    pub fn work(&self) -> usize {
        0
    }
}
