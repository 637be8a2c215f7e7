//! Drives the engine's panic-mode parser one move at a time, so that each can be shown.

use super::builder::Builder;
use super::cursor::Lexed;
use super::driver::Stack;
use super::input::Input;
use super::language::Language;
use super::program::Instruction;
use super::records::Records;
use super::recovery::{Progress, Recovery};
use super::synch::{self, Action};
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
        // Each token is to get its moves: none is taken for a fault, or runs into the next.
        let language = Language { faults: &[], ..self.language };
        let mut lexed = Lexed::default();
        for (offset, &token) in tokens.iter().enumerate() {
            lexed.push(Lexeme::new(TokenKind::of(token), offset, offset), false);
        }
        let input = Input::new("", &language, |_| lexed);

        let program = language.program;
        let builder = Builder::new(Records::for_source(""));
        let mut parser = Recovery::new(&input, None, Progress::new(builder), synch::STRATEGY);
        parser.window.open(input.cursor(0), 0);
        parser.stack = parser.machine.load(Stack::new(program, start.index() as u16));
        loop {
            let next = match parser.make_move() {
                Action::Derive => Move::Derive(case_on_top(&parser)),
                Action::Match if matches!(program.code[parser.stack.place()], Instruction::End) => {
                    return Ok(());
                }
                Action::Match => {
                    // A `$` in a rule leaves the end of the input where it is.
                    if program.token_at(parser.stack.place()) != Some(TokenKind::End) {
                        parser.window.take(parser.stack, 0, 0, false);
                    }
                    parser.stack = parser.stack.at(parser.stack.place() + 1);
                    Move::Match
                }
                Action::SkipInput => {
                    parser.window.remove(parser.window.next());
                    Move::SkipInput
                }
                Action::SkipTop => Move::SkipTop,
            };
            visit(next)?;
        }
    }
}

/// The index in its row of the case that has just been derived.
fn case_on_top(parser: &Recovery<'_>) -> usize {
    let program = parser.input.language.program;
    let begun = &program.cases[..program.begun[parser.stack.place()] as usize];
    let Some((last, earlier)) = begun.split_last() else { return 0 };
    earlier.iter().rev().take_while(|case| case.row == last.row).count()
}
