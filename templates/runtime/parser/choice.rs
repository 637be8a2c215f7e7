//! Chooses a row's case: the first that has the token and whose tests hold, or else the default.

use super::TokenKind;
use super::lookahead::HAS_TESTS;
use super::program::{Case, Instruction, Program};

/// The place of the case that a row takes on a token, if `holds` answers the tests of each.
#[inline(always)]
pub(crate) fn choose<'a>(
    program: Program<'a>,
    row: u16,
    kind: TokenKind,
    holds: impl FnMut(Candidate<'a>) -> bool,
) -> Option<usize> {
    let place = program.cell(row, kind);
    if asks(program, place)? { choose_from(program, place, kind, holds) } else { Some(place) }
}

/// The same, given the place of the first case.
#[inline(always)]
pub(crate) fn choose_from<'a>(
    program: Program<'a>,
    place: usize,
    kind: TokenKind,
    mut holds: impl FnMut(Candidate<'a>) -> bool,
) -> Option<usize> {
    let mut candidate = Candidate::at(program, place)?;
    while !candidate.case.tests.is_empty() && !holds(candidate) {
        candidate = candidate.next(program, kind)?;
    }
    Some(candidate.body)
}

/// Whether the case in a cell has tests. None if the cell is empty.
#[inline(always)]
pub(crate) fn asks(program: Program<'_>, place: usize) -> Option<bool> {
    let first = program.code.get(place)?;
    Some(HAS_TESTS && matches!(first, Instruction::Ask))
}

/// A case that is taken if its tests hold.
#[derive(Clone, Copy)]
pub(crate) struct Candidate<'a> {
    pub case: &'a Case<'a>,
    pub index: usize,
    /// Its place, after any `Ask`.
    pub body: usize,
}

impl<'a> Candidate<'a> {
    #[inline(always)]
    pub fn first(program: Program<'a>, row: u16, kind: TokenKind) -> Option<Self> {
        Self::at(program, program.cell(row, kind))
    }

    /// The one to try if the tests of this one fail.
    #[inline(always)]
    pub fn next(self, program: Program<'a>, kind: TokenKind) -> Option<Self> {
        for (index, later) in program.cases.iter().enumerate().skip(self.index + 1) {
            if later.row != self.case.row {
                break;
            }
            if later.is_default || program.is_on(index, kind) {
                return Some(Self::new(later, index, program.starts[index] as usize));
            }
        }
        None
    }

    /// Its first place.
    #[inline(always)]
    pub fn start(self) -> usize {
        self.body - usize::from(!self.case.tests.is_empty())
    }

    /// The case that begins at this place.
    #[inline(always)]
    pub fn at(program: Program<'a>, place: usize) -> Option<Self> {
        let index = *program.begun.get(place)? as usize - 1;
        Some(Self::new(&program.cases[index], index, place))
    }

    #[inline(always)]
    fn new(case: &'a Case<'a>, index: usize, place: usize) -> Self {
        Self { case, index, body: place + usize::from(!case.tests.is_empty()) }
    }
}
