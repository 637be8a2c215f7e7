//! The tests that choose a case where one token cannot.

use super::explorer::Explorer;
use super::guards::{Guard, Guards};
use super::input::{Context, Input, Tokens};
use super::paths::{self, Path};
use super::program::Case;

pub(super) const HAS_TESTS: bool = true;

pub(super) enum Test<'a> {
    /// The tokens after the current one follow one of these paths.
    Peek(&'a [Path<'a>]),
    Guard(Guard),
    /// The case leads to a whole parse. It comes last, and only a spacing may stand before it.
    Far,
}

pub(super) struct Lookahead<'a> {
    guards: Guards<'a>,
    pub explorer: Explorer<'a>,
}

impl<'a> Lookahead<'a> {
    pub fn new(input: &'a Input<'a>) -> Self {
        Self { guards: Guards::new(input), explorer: Explorer::new(input) }
    }

    #[inline(always)]
    pub fn holds(
        &mut self,
        case: &Case<'a>,
        tokens: &mut impl Tokens,
        context: Context<'_>,
    ) -> bool {
        match case.tests {
            [nearby @ .., Test::Far] => {
                (nearby.is_empty() || hold_nearby(nearby, tokens, &mut self.guards))
                    && self.explorer.leads_on(case.row, tokens, context, &mut self.guards)
            }
            tests => hold_nearby(tests, tokens, &mut self.guards),
        }
    }

    /// What guards remember holds only while the tokens stay the same.
    pub fn forget(&mut self) {
        self.guards.forget();
    }

    /// The steps that guards have taken, besides reading tokens.
    pub fn work(&self) -> usize {
        self.guards.work()
    }
}

/// Answers tests that do not depend on the callers.
#[inline]
pub(super) fn hold_nearby(
    tests: &[Test<'_>],
    tokens: &mut impl Tokens,
    guards: &mut Guards<'_>,
) -> bool {
    tests.iter().all(|test| match test {
        Test::Peek(paths) => paths::follows_any(paths, 0, tokens),
        Test::Guard(guard) => guards.holds(guard, tokens),
        Test::Far => false,
    })
}
