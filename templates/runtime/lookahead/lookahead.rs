//! The tests that choose a case where one token cannot.

use super::TokenKind;
use super::explorer::Explorer;
use super::guards::{Guard, Guards};
use super::input::{Context, Haste, Input, Tokens};
use super::paths::{self, Path};
use super::program::{Case, Hint, is_among};

pub(super) const HAS_TESTS: bool = true;

pub(super) enum Test<'a> {
    /// The tokens after the current one follow one of these paths.
    Peek(&'a [Path<'a>]),
    Guard(Guard),
    /// The case leads to a whole parse. It comes last, and only a spacing may stand before it.
    Far(Hint<'a>),
}

impl Hint<'_> {
    #[inline]
    pub fn answer(&self, second: TokenKind) -> Option<bool> {
        if is_among(second, self.yes) {
            Some(true)
        } else if is_among(second, self.no) {
            Some(false)
        } else {
            None
        }
    }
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
        let [nearby @ .., Test::Far(hint)] = case.tests else {
            return hold_nearby(case.tests, tokens, &mut self.guards);
        };
        (nearby.is_empty() || hold_nearby(nearby, tokens, &mut self.guards))
            && self.leads_on(case.row, hint, tokens, context)
    }

    /// Whether a case of this row leads to a whole parse.
    #[inline(always)]
    pub fn leads_on(
        &mut self,
        row: u16,
        hint: &Hint<'_>,
        tokens: &mut impl Tokens,
        context: Context<'_>,
    ) -> bool {
        if context.haste != Haste::None {
            if let Some(holds) = hint.answer(tokens.peek(1).kind) {
                return holds;
            }
        }
        self.explorer.leads_on(row, tokens, context, &mut self.guards)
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
        Test::Far(_) => false,
    })
}
