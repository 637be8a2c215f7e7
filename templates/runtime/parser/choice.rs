//! Chooses a row's case: the first that has the token and whose tests hold, or else the default.

use super::TokenKind;
use super::lookahead::HAS_TESTS;
use super::program::{Case, Instruction, Program};

/// The place of the case that a row takes on a token, if `holds` answers the tests of each.
#[inline(always)]
pub(super) fn choose<'a>(
    program: Program<'a>,
    row: u16,
    kind: TokenKind,
    mut holds: impl FnMut(Candidate<'a>) -> bool,
) -> Option<usize> {
    let place = program.cell(row, kind);
    let first = program.code.get(place)?;
    if !HAS_TESTS || !matches!(first, Instruction::Ask) {
        return Some(place);
    }
    let mut candidate = Candidate::at(program, place)?;
    while !candidate.case.tests.is_empty() && !holds(candidate) {
        candidate = candidate.next(program, kind)?;
    }
    Some(candidate.body)
}

/// A case that is taken if its tests hold.
#[derive(Clone, Copy)]
pub(super) struct Candidate<'a> {
    pub case: &'a Case<'a>,
    /// Its place, after any `Ask`.
    pub body: usize,
}

impl<'a> Candidate<'a> {
    #[inline(always)]
    pub fn first(program: Program<'a>, row: u16, kind: TokenKind) -> Option<Self> {
        Self::at(program, program.cell(row, kind))
    }

    /// The one to try if the tests of this one fail.
    #[inline]
    pub fn next(self, program: Program<'a>, kind: TokenKind) -> Option<Self> {
        let mut later = self;
        loop {
            let length = program.code[later.body..].iter().position(|next| next.returns())?;
            later = Self::at(program, later.body + length + 1)?;
            if later.case.row != self.case.row {
                return None;
            }
            if later.case.is_default || later.case.on.contains(&kind) {
                return Some(later);
            }
        }
    }

    /// The case that begins at this place.
    #[inline(always)]
    fn at(program: Program<'a>, place: usize) -> Option<Self> {
        let case = program.case_at(place)?;
        Some(Self { case, body: place + usize::from(!case.tests.is_empty()) })
    }
}
