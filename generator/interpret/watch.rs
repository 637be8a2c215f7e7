//! Runs the driver without building a tree, to see where it looks ahead.

use super::builder::Sink;
use super::driver::{Stack, drive};
use super::input::Input;
use super::program::Case;
use super::token::Lexeme;
use super::{Interpreter, TokenKind};
use crate::grammar::RuleId;
use crate::table::RowId;

/// The tests of one case, answered once.
#[derive(Clone, Copy)]
pub(crate) struct Look {
    pub row: RowId,
    /// Its index in the row.
    pub case: usize,
    /// The index of the current token, and its first byte.
    pub position: usize,
    pub offset: usize,
    /// How many tokens were looked at. The current one counts, and so does the end of the input.
    pub tokens: usize,
}

/// How far the driver has come.
pub(crate) struct Reach {
    pub tokens: usize,
    /// It has met no error.
    pub is_whole: bool,
}

impl Interpreter<'_> {
    /// Hands each look to `visit`, up to the first error. Nothing if the rule is not an entry.
    pub(crate) fn watch(
        &self,
        source: &str,
        rule: RuleId,
        visit: impl FnMut(Look),
    ) -> Option<Reach> {
        let (_, start) = self.table.entries.iter().find(|(entry, _)| *entry == rule)?;
        let input = self.input(source, start.index() as u16);
        let program = self.language.program;

        let mut watcher = Watcher { input: &input, position: 0, end: end_position(&input), visit };
        let mut stack = Stack::new(program, start.index() as u16);
        let is_whole = drive(program, &input, &mut input.cursor(0), &mut stack, &mut watcher);
        Some(Reach { tokens: watcher.position, is_whole })
    }
}

fn end_position(input: &Input<'_>) -> usize {
    let mut position = 0;
    while input.cursor(position).current.kind != TokenKind::End {
        position += 1;
    }
    position
}

struct Watcher<'a, F> {
    input: &'a Input<'a>,
    position: usize,
    /// The position of the end of the input.
    end: usize,
    visit: F,
}

impl<F: FnMut(Look)> Sink for Watcher<'_, F> {
    const WATCHES: bool = true;

    fn token(&mut self, _: Lexeme) {
        self.position += 1;
    }

    fn looked(&mut self, case: &Case<'_>, distance: usize) {
        let cases = self.input.language.program.cases;
        let first_of_row = &cases[cases.partition_point(|other| other.row < case.row)];
        let bytes_between = (&raw const *case).addr() - (&raw const *first_of_row).addr();
        (self.visit)(Look {
            row: RowId::new(usize::from(case.row)),
            case: bytes_between / size_of::<Case<'_>>(),
            position: self.position,
            offset: self.input.cursor(self.position).current.span().start,
            tokens: 1 + distance.min(self.end - self.position),
        });
    }
}
