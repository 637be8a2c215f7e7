//! Chooses a row's case: the first that has the token and whose tests hold, or else the default.

use super::TokenKind;
use super::language::{Case, Language, Row};
use super::lookahead::HAS_TESTS;

/// Fills in `Language::cells`. For each row and token it has the number of the first case that has
/// the token, counted from 1, or else 0. Written out, the cells would only repeat the cases.
pub(super) const fn index_cases(rows: &[Row<'_>], terminals: usize, cells: &mut [u16]) {
    let mut row = 0;
    while row < rows.len() {
        let mut number = rows[row].cases.len();
        while number > 0 {
            let mut kinds = rows[row].cases[number - 1].on;
            while let [kind, others @ ..] = kinds {
                cells[row * terminals + kind.index()] = number as u16;
                kinds = others;
            }
            number -= 1;
        }
        row += 1;
    }
}

/// The case that a row takes on a token, if `holds` answers the tests of each.
#[inline(always)]
pub(super) fn choose<'a>(
    language: &Language<'a>,
    row: u16,
    kind: TokenKind,
    mut holds: impl FnMut(&'a Case<'a>) -> bool,
) -> Option<&'a Case<'a>> {
    let mut candidate = Candidate::first(language, row, kind)?;
    loop {
        let case = candidate.case;
        if !HAS_TESTS || case.tests.is_empty() || holds(case) {
            return Some(case);
        }
        candidate = candidate.next(kind)?;
    }
}

/// A case that is taken if its tests hold.
#[derive(Clone, Copy)]
pub(super) struct Candidate<'a> {
    pub case: &'a Case<'a>,
    later: &'a [Case<'a>],
    has_default: bool,
}

impl<'a> Candidate<'a> {
    #[inline(always)]
    pub fn first(language: &Language<'a>, row: u16, kind: TokenKind) -> Option<Self> {
        let number = language.cells[usize::from(row) * language.terminals.len() + kind.index()];
        let Row { cases, has_default, .. } = *language.row(row);
        Self::among(cases, usize::from(number).wrapping_sub(1), has_default)
    }

    /// The one to try if the tests of this one fail.
    #[inline(always)]
    pub fn next(self, kind: TokenKind) -> Option<Self> {
        let index = self.later.iter().position(|case| case.on.contains(&kind));
        Self::among(self.later, index.unwrap_or(usize::MAX), self.has_default)
    }

    /// The case at `index`, or the default if there is none there.
    #[inline(always)]
    fn among(cases: &'a [Case<'a>], index: usize, has_default: bool) -> Option<Self> {
        match cases.get(index) {
            Some(case) => Some(Self { case, later: &cases[index + 1..], has_default }),
            None if has_default => Some(Self { case: cases.last()?, later: &[], has_default }),
            None => None,
        }
    }
}
