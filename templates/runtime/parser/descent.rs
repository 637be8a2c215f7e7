//! What the rules' functions are written in. They read valid input, and stop at an error.

use super::TokenKind;
use super::cursor::Cursor;
use super::driver;
use super::input::{Attempt, Context, Engine, Input, Tokens};
use super::lookahead::{Lookahead, Test};
use super::program::{Case, PLAIN};
use super::records::Records;

/// How many bytes of the machine's stack the functions may use.
const STACK_LIMIT: usize = 64 * 1024;

/// Parses the whole input with `rule`, the function of the row `start`.
#[inline(always)]
pub(super) fn attempt<'a>(
    input: &'a Input<'a>,
    start: u16,
    rule: impl FnOnce(&mut Parser<'a>) -> Parsed,
) -> Attempt {
    let mut parser = Parser {
        cursor: input.cursor(0),
        lookahead: Lookahead::new(input),
        records: Records::for_source(input.source),
        stack_base: stack_address(),
        is_too_deep: false,
    };
    let is_valid = rule(&mut parser).is_ok() && parser.current() == TokenKind::End;
    // An error may also come of a wrong guess, which the table engine has no need to make.
    let is_in_doubt = !is_valid && parser.lookahead.explorer.has_guessed();
    if parser.is_too_deep || is_in_doubt {
        let engine = if parser.is_too_deep { Engine::Table } else { Engine::TableAfterGuess };
        drop(parser);
        return Attempt { engine, ..attempt_by_table(input, start) };
    }
    let stuck_at = if is_valid { None } else { Some(parser.cursor.position()) };
    Attempt { engine: Engine::Descent, start, records: parser.records, stuck_at }
}

/// The table engine keeps its stack on the heap, so no nesting is too deep for it.
#[inline(never)]
fn attempt_by_table(input: &Input<'_>, start: u16) -> Attempt {
    driver::attempt(input.language.program, input, start)
}

/// The functions have met an error, or are too deep in the stack.
pub(super) struct GiveUp;

pub(super) type Parsed = Result<(), GiveUp>;

pub(super) struct Parser<'a> {
    cursor: Cursor<'a>,
    lookahead: Lookahead<'a>,
    records: Records,
    stack_base: usize,
    is_too_deep: bool,
}

// A large grammar has thousands of calls, so the longer methods are not inlined in a debug build.
impl<'a> Parser<'a> {
    #[inline(always)]
    pub fn current(&self) -> TokenKind {
        self.cursor.current.kind
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn peek(&mut self, distance: usize) -> TokenKind {
        self.cursor.peek(distance).kind
    }

    pub fn holds(&mut self, tests: &'a [Test<'a>]) -> bool {
        self.ask(&Case { tests, ..PLAIN })
    }

    pub fn require(&mut self, tests: &'a [Test<'a>]) -> Parsed {
        if self.holds(tests) { Ok(()) } else { Err(GiveUp) }
    }

    /// Whether a test that looks far ahead holds. It belongs to this row.
    pub fn holds_far(&mut self, row: u16, test: &'a [Test<'a>]) -> Result<bool, GiveUp> {
        let holds = self.ask(&Case { row, tests: test, ..PLAIN });
        if self.lookahead.explorer.has_given_up() { Err(GiveUp) } else { Ok(holds) }
    }

    #[inline(always)]
    fn ask(&mut self, case: &Case<'a>) -> bool {
        self.lookahead.holds(case, &mut self.cursor, Context::new(&mut core::iter::empty()))
    }

    #[inline]
    pub fn bump(&mut self) {
        self.records.push_token(self.cursor.current);
        self.cursor.advance();
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn eat(&mut self, kind: TokenKind) -> bool {
        let is_there = self.current() == kind;
        if is_there {
            self.bump();
        }
        is_there
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn expect(&mut self, kind: TokenKind) -> Parsed {
        if self.eat(kind) { Ok(()) } else { Err(GiveUp) }
    }

    #[inline(always)]
    pub fn mark(&self) -> usize {
        self.records.mark()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn close(&mut self, mark: usize, alternative: u16) {
        self.records.close(mark, alternative);
    }

    #[inline(always)]
    pub fn merge(&mut self, kind: TokenKind, count: u16) {
        self.records.merge(kind, count);
    }

    /// An error production is an error too.
    pub fn refuse(&self) -> Parsed {
        Err(GiveUp)
    }

    #[inline(always)]
    pub fn check_depth(&mut self) -> Parsed {
        if stack_address().abs_diff(self.stack_base) >= STACK_LIMIT {
            self.is_too_deep = true;
            return Err(GiveUp);
        }
        Ok(())
    }
}

#[inline(always)]
fn stack_address() -> usize {
    let local = 0_u8;
    &raw const local as usize
}
