//! Finds the bracket that is open at a token.

use super::alloc::vec::Vec;
use super::language::{Bracket, Language};
use super::records::Records;
use super::token::Lexeme;

/// Where the innermost open bracket is.
pub(super) enum Innermost {
    At(usize),
    /// It lies before the tokens, and this many others that do are closed by them.
    Before {
        closed: usize,
    },
}

/// The innermost bracket that some tokens leave open. They come last first, with their indices.
pub(super) fn innermost(
    language: &Language<'_>,
    backwards: impl Iterator<Item = (usize, Lexeme)>,
) -> Innermost {
    let mut closed = 0;
    for (index, lexeme) in backwards {
        match language.bracket(lexeme.kind) {
            Some(Bracket::Opens(_)) if closed == 0 => return Innermost::At(index),
            Some(Bracket::Opens(_)) => closed -= 1,
            Some(Bracket::Closes) => closed += 1,
            Some(Bracket::Between) | None => {}
        }
    }
    Innermost::Before { closed }
}

/// The brackets that are open in the tree so far. Each record is looked at once, and only on demand.
#[derive(Default)]
pub(super) struct Openers {
    seen: usize,
    open: Vec<Lexeme>,
}

impl Openers {
    /// The innermost one that stays open when `closed` others are closed.
    pub fn find(
        &mut self,
        language: &Language<'_>,
        records: &Records,
        closed: usize,
    ) -> Option<Lexeme> {
        for (index, record) in records.all.iter().enumerate().skip(self.seen) {
            if !record.is_token() {
                continue;
            }
            match language.bracket(record.kind()) {
                Some(Bracket::Opens(_)) => {
                    let start = record.start as usize;
                    self.open.push(Lexeme::new(record.kind(), start, records.end(index)));
                }
                Some(Bracket::Closes) => {
                    self.open.pop();
                }
                Some(Bracket::Between) | None => {}
            }
        }
        self.seen = records.all.len();
        self.open.iter().rev().nth(closed).copied()
    }
}
