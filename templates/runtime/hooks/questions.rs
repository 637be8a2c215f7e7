//! Runs a DFA some of whose states ask a predicate, and read no character.

use super::dfa::{Dfa, Outcome, Table};
use super::readers::after_char;
use super::scan::Ask;

pub(crate) struct Question {
    pub hook: u16,
    /// The predicate stands before the first character. It is asked only once that has been read,
    /// since most tokens begin with another.
    pub is_at_start: bool,
    /// The state after each answer, if a match can still follow.
    pub yes: Option<u32>,
    pub no: Option<u32>,
}

/// The DFA for one scan. The numbers of the questions follow those of the table's states.
pub(crate) struct Asking<'a> {
    pub table: &'a Table<'a>,
    pub questions: &'a [Question],
    pub source: &'a str,
    pub start: usize,
    pub ask: Ask<'a>,
}

impl Dfa for Asking<'_> {
    /// With its offset.
    type Symbol = (char, usize);

    #[inline(always)]
    fn symbol_at(&self, source: &str, at: usize) -> Option<(char, usize)> {
        Some((self.table.symbol_at(source, at)?, at))
    }

    #[inline(always)]
    fn next(&self, state: usize, (symbol, at): (char, usize)) -> Option<usize> {
        let mut state = self.table.next(state, symbol)?;
        while let Some(index) = state.checked_sub(self.table.states.len()) {
            let Question { hook, is_at_start, yes, no } = self.questions[index];
            let place = if is_at_start { self.start } else { after_char(self.source, at) };
            let next = if (self.ask)(hook, place) { yes } else { no };
            state = next? as usize;
        }
        Some(state)
    }

    #[inline(always)]
    fn accepts(&self, state: usize) -> Option<usize> {
        self.table.accepts(state)
    }

    fn accepts_at_end(&self, state: usize) -> Option<usize> {
        self.table.accepts_at_end(state)
    }

    fn watch_number(&self, state: usize) -> Option<usize> {
        self.table.watch_number(state)
    }

    #[inline(always)]
    fn outcome(&self, pattern: usize) -> Outcome {
        self.table.outcome(pattern)
    }
}
