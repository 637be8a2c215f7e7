//! Drives the engine's panic-mode parser one move at a time, so that each can be shown.

use super::cursor::Lexed;
use super::driver::Stack;
use super::growth::settle;
use super::input::Input;
use super::lookahead::Lookahead;
use super::plan::Plan;
use super::program::{Instruction, Program};
use super::synch::{Action, derive, next_move};
use super::token::Lexeme;
use super::{Interpreter, TokenKind};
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
    /// Parses tokens, the last of which is the end, and hands each move to `visit` until that fails.
    /// The table must have no markers.
    pub(crate) fn trace<E>(
        &self,
        start: RowId,
        tokens: &[TokenId],
        mut visit: impl FnMut(Move) -> Result<(), E>,
    ) -> Result<(), E> {
        let mut lexed = Lexed::default();
        for (offset, &token) in tokens.iter().enumerate() {
            lexed.push(Lexeme::new(TokenKind::of(token), offset, offset), false);
        }
        let input = Input::new("", &self.language, |_| lexed);

        let program = self.language.program;
        let mut stack = Stack::new(program, start.index() as u16);
        let mut lookahead = Lookahead::new(&input, Plan::exact(&input));
        let mut position = 0;
        loop {
            settle(program, &mut stack, &mut |_| {});
            let next = match next_move(&input, &mut lookahead, &stack, position) {
                Action::Derive(body) => {
                    derive(&input, &mut stack, body);
                    Move::Derive(index_in_row(program, body))
                }
                Action::Match if matches!(program.code[stack.next], Instruction::End) => {
                    return Ok(());
                }
                Action::Match => {
                    // A `$` in a rule leaves the end of the input where it is.
                    position += usize::from(tokens[position] != TokenId::END);
                    stack.next += 1;
                    Move::Match
                }
                Action::SkipInput => {
                    position += 1;
                    Move::SkipInput
                }
                Action::SkipTop => {
                    stack.next += 1;
                    Move::SkipTop
                }
            };
            visit(next)?;
        }
    }
}

/// The index in its row of the case at a place.
fn index_in_row(program: Program<'_>, place: usize) -> usize {
    let begun = &program.cases[..program.begun[place] as usize];
    let Some((last, earlier)) = begun.split_last() else { return 0 };
    earlier.iter().rev().take_while(|case| case.row == last.row).count()
}
