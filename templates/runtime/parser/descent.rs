//! What the rules' functions are written in. They read valid input, and stop at an error.

use core::marker::PhantomData;

use super::TokenKind;
use super::alloc::vec::Vec;
use super::attempt::{Attempt, Engine};
use super::builder::Builder;
use super::choice::choose;
use super::driver::{self, Stack};
use super::input::{Advance, Input};
use super::lookahead::{Lookahead, Test};
use super::output::Output;
use super::plan::Plan;
use super::program::{Case, PLAIN};
use super::records::Records;

/// How many bytes of the machine's stack the functions may use.
const STACK_LIMIT: usize = 64 * 1024;

/// Builds the tree of the whole input with `rule`, the function of the row `start`.
#[inline(always)]
pub(crate) fn attempt<'a, R, C: Advance>(
    input: &'a Input<'a>,
    cursor: C,
    plan: Plan<'a>,
    start: u16,
    rule: impl FnOnce(&mut Parser<'a, R, C, Records>) -> Parsed,
) -> Attempt {
    let mut parser =
        Parser::new(input, cursor, plan.for_row(start), Records::for_source(input.source));
    let stuck_at = parser.run(rule);
    let has_guessed = parser.lookahead.plan.has_guessed();
    Attempt {
        engine: Engine::Descent,
        start,
        records: parser.output,
        stuck_at,
        has_guessed,
        is_past_budget: false,
    }
}

/// Like `driver::run`. The functions do not know their callers, so the grammar must have no far test.
#[inline(always)]
pub(crate) fn run<'a, R, C: Advance, O: Output>(
    input: &'a Input<'a>,
    cursor: C,
    output: O,
    rule: impl FnOnce(&mut Parser<'a, R, C, O>) -> Parsed,
) -> (O, Option<usize>) {
    let mut parser = Parser::new(input, cursor, Plan::exact(input), output);
    let stuck_at = parser.run(rule);
    (parser.output, stuck_at)
}

/// The functions have met an error.
pub(crate) struct GiveUp;

pub(crate) type Parsed = Result<(), GiveUp>;

/// Each grammar adds its functions to the parser whose `R` is a type of its own.
pub(crate) struct Parser<'a, R, C, O> {
    input: &'a Input<'a>,
    cursor: C,
    lookahead: Lookahead<'a>,
    output: O,
    stack_base: usize,
    rules: PhantomData<R>,
}

// A large grammar has thousands of calls, so the longer methods are not inlined in a debug build.
impl<'a, R, C: Advance, O: Output> Parser<'a, R, C, O> {
    #[inline(always)]
    fn new(input: &'a Input<'a>, cursor: C, plan: Plan<'a>, output: O) -> Self {
        Self {
            input,
            cursor,
            lookahead: Lookahead::new(input, plan),
            output,
            stack_base: stack_address(),
            rules: PhantomData,
        }
    }

    /// Gives the position of the token that could not be taken, if there is one.
    #[inline(always)]
    fn run(&mut self, rule: impl FnOnce(&mut Self) -> Parsed) -> Option<usize> {
        let is_valid = rule(self).is_ok() && self.current() == TokenKind::End;
        if is_valid { None } else { Some(self.cursor.position()) }
    }

    #[inline(always)]
    pub fn current(&self) -> TokenKind {
        self.cursor.current().kind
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

    /// Like `holds`, for a far test of this row.
    pub fn holds_far(&mut self, row: u16, test: Test<'_>) -> bool {
        self.ask(&Case { row, tests: &[test], ..PLAIN })
    }

    #[inline(always)]
    fn ask(&mut self, case: &Case<'_>) -> bool {
        self.lookahead.holds(case, &mut self.cursor, &mut core::iter::empty())
    }

    #[inline(always)]
    pub fn take(&mut self) {
        self.output.token(self.cursor.current());
        self.cursor.advance();
    }

    #[inline(always)]
    pub fn mark(&self) -> O::Mark {
        self.output.mark(self.cursor.current())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn close(&mut self, mark: O::Mark, alternative: u16) {
        self.output.close(mark, alternative);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn act(&mut self, mark: O::Mark, alternative: u16) {
        self.output.act(mark, alternative);
    }

    #[inline]
    pub fn sweep(&mut self, mark: O::Mark) {
        self.output.sweep(mark);
    }

    #[inline(always)]
    pub fn merge(&mut self, kind: TokenKind, count: u16) {
        self.output.merge(kind, count);
    }

    /// An error production is an error too.
    pub fn refuse(&self) -> Parsed {
        Err(GiveUp)
    }

    #[inline(always)]
    pub fn is_deep(&self) -> bool {
        stack_address().abs_diff(self.stack_base) >= STACK_LIMIT
    }

    /// Leaves a row to the table engine, which keeps its stack on the heap.
    #[cold]
    pub fn hand_over(&mut self, row: u16, marks: &[O::Mark]) -> Parsed {
        let program = self.input.language.program;
        let chosen = choose(program, row, self.current(), |candidate| self.ask(candidate.case));
        let exit = program.exit();
        let mut stack = Stack { next: chosen.ok_or(GiveUp)?, callers: Vec::from([exit as u32]) };
        let mut builder = Builder { output: &mut self.output, marks: marks.to_vec() };
        driver::drive(&program, &mut self.lookahead, &mut self.cursor, &mut stack, &mut builder);
        if stack.next == exit { Ok(()) } else { Err(GiveUp) }
    }
}

/// Gives a grammar's `Parser` the methods that take a token.
///
/// In generic code `bump` would look small, and be inlined at each call with a copy of the whole lexer.
macro_rules! verbs {
    () => {
        impl<O: Output> Parser<'_, O> {
            #[inline]
            fn bump(&mut self) {
                self.take();
            }

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn eat(&mut self, kind: super::engine::TokenKind) -> bool {
                let is_there = self.current() == kind;
                if is_there {
                    self.bump();
                }
                is_there
            }

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn expect(&mut self, kind: super::engine::TokenKind) -> Parsed {
                if self.eat(kind) { Ok(()) } else { Err(GiveUp) }
            }
        }
    };
}

pub(crate) use verbs;

#[inline(always)]
fn stack_address() -> usize {
    let local = 0_u8;
    &raw const local as usize
}
