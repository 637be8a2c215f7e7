//! What the rules' functions are written in. They read valid input, and stop at an error.

use super::TokenKind;
use super::alloc::vec::Vec;
use super::builder::Builder;
use super::choice::choose;
use super::cursor::Cursor;
use super::driver::{self, Stack};
use super::input::{Attempt, Context, Engine, Haste, Input, Tokens};
use super::lookahead::{Lookahead, Test};
use super::output::Output;
use super::program::{Case, Hint, PLAIN};
use super::records::Records;

/// How many bytes of the machine's stack the functions may use.
const STACK_LIMIT: usize = 64 * 1024;

/// Look-ahead may take so many steps with guessed callers for each token read, and the spare ones. Past
/// them the table engine is the faster one, since it knows the callers.
const GUESSWORK_PER_TOKEN: usize = 4;
const SPARE_GUESSWORK: usize = 2000;

/// Builds the tree of the whole input with `rule`, the function of the row `start`.
#[inline(always)]
pub(super) fn attempt<'a>(
    input: &'a Input<'a>,
    cursor: Cursor<'a>,
    start: u16,
    rule: impl FnOnce(&mut Parser<'a, Records>) -> Parsed,
) -> Attempt {
    let mut parser = Parser::new(input, cursor, Records::for_source(input.source));
    let stuck_at = parser.run(rule);
    // An error may also come of a wrong guess, which the table engine has no need to make.
    let is_in_doubt = stuck_at.is_some() && parser.lookahead.explorer.guesswork() > 0;
    if parser.is_too_deep || is_in_doubt {
        if let Some(cursor) = parser.cursor.at_start(input) {
            let engine = if parser.is_too_deep { Engine::Table } else { Engine::TableAfterGuess };
            drop(parser);
            return Attempt { engine, ..attempt_by_table(input, cursor, start) };
        }
    }
    Attempt { engine: Engine::Descent, start, records: parser.output, stuck_at }
}

/// Like `driver::run`. A wrong guess could not be taken back, so the grammar must not look far ahead.
#[inline(always)]
pub(super) fn run<'a, O: Output>(
    input: &'a Input<'a>,
    cursor: Cursor<'a>,
    output: O,
    rule: impl FnOnce(&mut Parser<'a, O>) -> Parsed,
) -> (O, Option<usize>) {
    let mut parser = Parser::new(input, cursor, output);
    let stuck_at = parser.run(rule);
    (parser.output, stuck_at)
}

/// The table engine keeps its stack on the heap, so no nesting is too deep for it.
#[inline(never)]
fn attempt_by_table<'a>(input: &'a Input<'a>, cursor: Cursor<'a>, start: u16) -> Attempt {
    driver::attempt(input.language.program, input, cursor, start)
}

/// The functions have met an error, or are too deep in the stack.
pub(super) struct GiveUp;

pub(super) type Parsed = Result<(), GiveUp>;
pub(super) type Answered = Result<bool, GiveUp>;

pub(super) struct Parser<'a, O> {
    input: &'a Input<'a>,
    cursor: Cursor<'a>,
    lookahead: Lookahead<'a>,
    output: O,
    stack_base: usize,
    is_too_deep: bool,
}

// A large grammar has thousands of calls, so the longer methods are not inlined in a debug build.
impl<'a, O: Output> Parser<'a, O> {
    #[inline(always)]
    fn new(input: &'a Input<'a>, cursor: Cursor<'a>, output: O) -> Self {
        Self {
            input,
            cursor,
            lookahead: Lookahead::new(input),
            output,
            stack_base: stack_address(),
            is_too_deep: false,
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

    /// Whether this case of the row leads to a whole parse. `yes` and `no` are its `Hint`.
    pub fn holds_far(&mut self, row: u16, yes: &[TokenKind], no: &[TokenKind]) -> Answered {
        self.ask_far(row, &Hint { yes, no }, Haste::Hinted)
    }

    /// The same, where the only other case leaves the token to the callers.
    pub fn holds_greedily(&mut self, row: u16, yes: &[TokenKind], no: &[TokenKind]) -> Answered {
        self.ask_far(row, &Hint { yes, no }, Haste::Greedy)
    }

    fn ask_far(&mut self, row: u16, hint: &Hint<'_>, haste: Haste) -> Answered {
        let mut callers = core::iter::empty();
        let context = Context { haste, ..Context::new(&mut callers) };
        let holds = self.lookahead.leads_on(row, hint, &mut self.cursor, context);

        let explorer = &self.lookahead.explorer;
        let earned = self.cursor.position().saturating_mul(GUESSWORK_PER_TOKEN);
        let is_slow = explorer.guesswork().saturating_sub(earned) > SPARE_GUESSWORK;
        if is_slow || explorer.has_given_up() { Err(GiveUp) } else { Ok(holds) }
    }

    #[inline(always)]
    fn ask(&mut self, case: &Case<'a>) -> bool {
        self.lookahead.holds(case, &mut self.cursor, Context::new(&mut core::iter::empty()))
    }

    #[inline]
    pub fn bump(&mut self) {
        self.output.token(self.cursor.current);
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
    pub fn mark(&self) -> O::Mark {
        self.output.mark(self.cursor.current)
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

    /// Leaves a row to the table engine, or else the whole input if the output can start over.
    #[cold]
    pub fn hand_over(&mut self, row: u16, marks: &[O::Mark]) -> Parsed {
        if O::IS_DISPOSABLE {
            self.is_too_deep = true;
            return Err(GiveUp);
        }
        let program = self.input.language.program;
        let chosen = choose(program, row, self.current(), |candidate| self.ask(candidate.case));
        let exit = program.exit();
        let mut stack = Stack { next: chosen.ok_or(GiveUp)?, callers: Vec::from([exit as u32]) };
        let mut builder = Builder { output: &mut self.output, marks: marks.to_vec() };
        driver::drive(program, self.input, &mut self.cursor, &mut stack, &mut builder);
        if stack.next == exit { Ok(()) } else { Err(GiveUp) }
    }
}

#[inline(always)]
fn stack_address() -> usize {
    let local = 0_u8;
    &raw const local as usize
}
