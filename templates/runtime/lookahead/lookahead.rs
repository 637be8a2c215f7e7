//! The tests that choose a case where one token cannot.

use super::guards::{Guard, Guards};
use super::input::{Callers, Input, Tokens};
use super::paths::{self, Path};
use super::plan::Plan;
use super::program::{Case, Hint};
use super::states::Hook;

pub(crate) const HAS_TESTS: bool = true;

pub(crate) enum Test<'a> {
    /// The tokens after the current one follow one of these paths.
    Peek(&'a [Path<'a>]),
    Guard(Guard),
    /// The case leads to a whole parse. It comes last, and only a spacing may stand before it.
    Far(Hint<'a>),
    /// Only the search can call it.
    Hook(Hook),
}

pub(crate) struct Lookahead<'a> {
    guards: Guards<'a>,
    pub plan: Plan<'a>,
}

impl<'a> Lookahead<'a> {
    pub fn new(input: &'a Input<'a>, plan: Plan<'a>) -> Self {
        Self { guards: Guards::new(input), plan }
    }

    #[inline(always)]
    pub fn holds(
        &mut self,
        case: &Case<'_>,
        tokens: &mut impl Tokens,
        callers: Callers<'_>,
    ) -> bool {
        match self.answer(case.tests, tokens) {
            Some(holds) => holds,
            None => self.plan.leads_on(case.row, tokens, callers, &mut self.guards),
        }
    }

    /// Whether tests hold at the current token. None if that takes a search.
    #[inline(always)]
    pub fn answer(&mut self, tests: &[Test<'_>], tokens: &mut impl Tokens) -> Option<bool> {
        answer(tests, 0, tokens, &mut self.guards)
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

/// Whether tests hold at the token that lies `distance` ahead. None if that takes a search.
#[inline(always)]
pub(crate) fn answer(
    tests: &[Test<'_>],
    distance: usize,
    tokens: &mut impl Tokens,
    guards: &mut Guards<'_>,
) -> Option<bool> {
    for test in tests {
        let holds = match test {
            Test::Peek(paths) => paths::follows_any(paths, distance, tokens),
            Test::Guard(guard) => guards.holds(guard, distance, tokens),
            Test::Far(hint) => hint.answer(tokens.peek(distance + 1).kind)?,
            Test::Hook(_) => return None,
        };
        if !holds {
            return Some(false);
        }
    }
    Some(true)
}
