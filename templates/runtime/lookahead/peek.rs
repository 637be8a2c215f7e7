//! Look-ahead, where a few tokens decide everything.

use core::marker::PhantomData;

use super::input::{Input, Tokens};
use super::paths::{self, Path};

pub(super) const HAS_TESTS: bool = true;

pub(super) enum Test<'a> {
    /// The tokens after the current one follow one of these paths.
    Peek(&'a [Path<'a>]),
}

pub(super) struct Lookahead<'a>(PhantomData<&'a Input<'a>>);

impl<'a> Lookahead<'a> {
    pub fn new(_: &'a Input<'a>) -> Self {
        Self(PhantomData)
    }

    pub fn holds(&mut self, tests: &[Test<'a>], tokens: &mut impl Tokens) -> bool {
        tests.iter().all(|Test::Peek(paths)| paths::follows_any(paths, 0, tokens))
    }

    /// The steps that tests have taken, besides reading tokens.
    pub fn work(&self) -> usize {
        0
    }
}
