//! Drives the engine's panic-mode parser one step at a time, so that each step can be shown.

use super::{Action, Interpreter, Lexeme, Piece, Recovery, Symbol, Taken, TokenKind};
use crate::grammar::TokenId;
use crate::table::RowId;

#[derive(Clone, Copy)]
pub(crate) enum Move {
    /// By this case of the row on top.
    Derive(usize),
    Match,
    SkipInput,
    SkipTop,
}

impl Interpreter<'_> {
    /// Parses tokens, the last of which is the end, and hands each step to `visit` until that fails.
    /// The table must have no markers.
    pub(crate) fn trace<E>(
        &self,
        start: RowId,
        tokens: &[TokenId],
        mut visit: impl FnMut(Move) -> Result<(), E>,
    ) -> Result<(), E> {
        let (input, start) = (self.input(""), [Symbol::Call(start.0 as u16)]);
        let mut parser = Recovery::new(&input, &start);
        let piece = |token: &TokenId| Piece {
            lexeme: Lexeme::new(TokenKind::from_index(token.index()), 0, 0),
            is_missing: false,
        };
        parser.ahead = tokens.iter().rev().map(piece).collect();
        loop {
            let step = match parser.step() {
                Action::Derive => Move::Derive(parser.case_on_top()),
                Action::Match if parser.ahead.len() == 1 => return Ok(()),
                Action::Match => {
                    parser.take_match();
                    Move::Match
                }
                Action::SkipInput => {
                    parser.ahead.pop();
                    Move::SkipInput
                }
                Action::SkipTop => Move::SkipTop,
            };
            visit(step)?;
        }
    }
}

impl Recovery<'_> {
    fn case_on_top(&self) -> usize {
        let cases = self.input.language.rows[usize::from(self.state.row)].cases;
        cases.iter().position(|case| case.2 == self.state.rest).expect("a case was just derived")
    }

    fn take_match(&mut self) {
        let taken = |piece| Taken { piece, state: self.state, logged: 0, looked: 0 };
        self.taken.extend(self.ahead.pop().map(taken));
        self.state.rest = &self.state.rest[1..];
    }
}
