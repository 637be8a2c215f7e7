//! Parses through errors, in a window of tokens that it can go back in.

use core::ops::Range;

use super::TokenKind;
use super::alloc::vec::Vec;
use super::amend::Amendment;
use super::builder::Builder;
use super::cursor::Cursor;
use super::driver::Stack;
use super::errors::SyntaxError;
use super::input::{Input, Lexer};
use super::machine::{Machine, Pass, Snapshot};
use super::openers::Openers;
use super::program::Instruction;
use super::token::Lexeme;
use super::window::{Change, View, Window};

/// After this many errors, the rest of the input is one more.
pub(super) const MAX_ERRORS: usize = 1000;
/// How many tokens the window holds before an error, and after it before the fast engine is back.
pub(super) const REACH: usize = 16_384;
/// A window that errors keep open moves on when it has grown to this length.
const FULL: usize = 4 * REACH;
/// How many tokens back a decision is taken again because it looked at one that has changed.
pub(super) const MAX_RESTART: usize = 200;

/// The steps that recovery may take on any input, and for each token that it has read.
const BASE_BUDGET: usize = 20_000_000;
const STEPS_PER_TOKEN: usize = 20;
/// The first tokens earn more, since a short input can hold as many errors as a long one.
const FIRST_TOKENS: usize = 40_000;
const EXTRA_STEPS_PER_FIRST_TOKEN: usize = 480;

pub(super) const TOO_AMBIGUOUS: &str =
    "look-ahead is past its limit of steps, since the input can be read in too many ways";

/// What recovery does about an error.
#[derive(Clone, Copy)]
pub(super) struct Strategy {
    /// Reports the error where the parser is stuck, and gets it going again.
    pub recover: fn(&mut Recovery<'_>),
    /// The lexer or an error production reports a mistake right before the next token. This may
    /// amend the text instead.
    pub doubt: fn(&mut Recovery<'_>),
    /// The parser is stuck at the last of these tokens. Which other one must be in the window?
    pub far_cause: fn(&Input<'_>, &[Lexeme]) -> Option<usize>,
    pub most_errors: usize,
}

/// What recovery takes along from one text to its patched copy.
pub(super) struct Progress {
    pub builder: Builder,
    pub errors: Vec<SyntaxError>,
    pub reports: Vec<SyntaxError>,
    pub amendments: Vec<Amendment>,
    pub steps: usize,
    pub overhead: usize,
    pub patched_bytes: usize,
    pub tokens_read: usize,
    pub has_invented_report: bool,
}

impl Progress {
    pub fn new(builder: Builder) -> Self {
        Self {
            builder,
            errors: Vec::new(),
            reports: Vec::new(),
            amendments: Vec::new(),
            steps: 0,
            overhead: 0,
            patched_bytes: 0,
            tokens_read: 0,
            has_invented_report: false,
        }
    }
}

pub(super) struct Recovery<'a> {
    pub input: &'a Input<'a>,
    /// None if the tokens come from the user.
    pub lexer: Option<Lexer<'a>>,
    pub strategy: Strategy,
    pub window: Window<'a>,
    pub machine: Machine<'a>,
    /// The stack before the window's next token.
    pub stack: Snapshot,
    /// All stacks that it may have there, if there are several and they have been sought.
    pub ways: Option<Snapshot>,
    /// No far test before this token is answered anew.
    pub settled: usize,
    /// Panic mode has invented tokens up to here, so they cannot be parsed again.
    pub floor: usize,
    /// The tree up to the window.
    pub builder: Builder,
    pub openers: Openers,
    pub errors: Vec<SyntaxError>,
    /// The errors that error productions have reported.
    pub reports: Vec<SyntaxError>,
    /// Those that have made this text of the source.
    pub amendments: Vec<Amendment>,
    /// The next one. It ends the work on this text.
    pub amendment: Option<Amendment>,
    /// How much text has been copied to try patches.
    pub patched_bytes: usize,
}

/// Why `Recovery::advance` has stopped.
enum Halt {
    End,
    Stuck,
    /// A mistake is reported right before the next token.
    Doubt,
    /// The tokens before this index need not be kept any longer.
    Cut(usize),
}

impl<'a> Recovery<'a> {
    pub fn new(
        input: &'a Input<'a>,
        lexer: Option<Lexer<'a>>,
        progress: Progress,
        strategy: Strategy,
    ) -> Self {
        let mut window = Window::new(input);
        window.tokens_read = progress.tokens_read;
        let mut machine = Machine::new(input);
        machine.steps = progress.steps;
        machine.has_invented_report = progress.has_invented_report;
        machine.overhead = progress.overhead;
        Self {
            input,
            lexer,
            strategy,
            window,
            machine,
            stack: Snapshot::default(),
            ways: None,
            settled: 0,
            floor: 0,
            builder: progress.builder,
            openers: Openers::default(),
            errors: progress.errors,
            reports: progress.reports,
            amendments: progress.amendments,
            amendment: None,
            patched_bytes: progress.patched_bytes,
        }
    }

    /// Takes over from the driver, to get past the token at the position `obstacle`.
    /// Returns the position from which the driver can go on with `stack`, or None at the end
    /// and after an amendment.
    pub fn run(&mut self, cursor: Cursor<'a>, stack: &mut Stack, obstacle: usize) -> Option<usize> {
        self.window.open(cursor, obstacle);
        loop {
            self.stack = self.machine.load(core::mem::take(stack));
            let Some(cut) = self.parse_window() else {
                self.commit(self.window.next());
                return None;
            };
            *stack = self.machine.unload(self.stack_before(cut));
            self.commit(cut);
            if self.amendment.is_some() {
                return None;
            }
            if let Some(position) = self.window.intact_position(0) {
                return Some(position);
            }
        }
    }

    /// Returns where to cut the window, or None at the end.
    fn parse_window(&mut self) -> Option<usize> {
        // The scout copies the stack, so a deep one stays for as many tokens.
        let least_length = self.machine.frames.count();
        loop {
            match self.advance(least_length) {
                Halt::End => return None,
                Halt::Cut(index) => return Some(index),
                Halt::Stuck if self.machine.lookahead.plan.is_past_budget() => {
                    let span = self.window.token(self.window.next()).span();
                    self.errors.push(SyntaxError::new(span, TOO_AMBIGUOUS.into()));
                    self.give_up();
                }
                Halt::Stuck if self.error_count() >= MAX_ERRORS || self.is_spent() => {
                    let start = self.window.token(self.window.next()).span().start;
                    self.errors.push(too_many(start..self.input.source.len()));
                    self.give_up();
                }
                Halt::Stuck => {
                    self.machine.lookahead.plan.forget();
                    self.spread_ways();
                    (self.strategy.recover)(self);
                    self.machine.lookahead.plan.forget();
                }
                Halt::Doubt => (self.strategy.doubt)(self),
            }
            if let Some(amendment) = &self.amendment {
                return Some(amendment.cut);
            }
        }
    }

    fn advance(&mut self, least_length: usize) -> Halt {
        self.machine.forget_lookahead();
        self.ways = None;
        self.machine.looked = self.window.taken.last().map_or(0, |taken| taken.looked);
        loop {
            let index = self.window.next();
            if self.window.meet_fault() {
                return Halt::Doubt;
            }
            let logged = self.machine.log.len();
            let reports = self.machine.reports;
            let answers = self.machine.lookahead.plan.given;
            let Some(stack) = self.shift(self.stack, index, Change::None, Pass::Logged) else {
                self.machine.log.truncate(logged);
                self.window.disturb_at(index);
                return Halt::Stuck;
            };
            if self.machine.reports > reports {
                self.window.disturb_at(index);
                if self.window.meet_report() {
                    self.machine.log.truncate(logged);
                    self.machine.lookahead.plan.given = answers;
                    return Halt::Doubt;
                }
            }
            let has_searched = self.machine.lookahead.plan.given > answers;
            self.window.take(self.stack, logged, self.machine.looked, has_searched);
            self.stack = stack;

            if self.window.token(index).kind == TokenKind::End {
                return Halt::End;
            }
            if index >= least_length {
                if let Some(cut) = self.cut() {
                    return Halt::Cut(cut);
                }
            }
        }
    }

    /// Cuts where the last `REACH` tokens have been quiet, or where the window is full.
    fn cut(&self) -> Option<usize> {
        let length = self.window.next();
        let cut = length.checked_sub(REACH)?;
        if cut >= self.floor && self.window.intact_position(cut).is_some() {
            return Some(cut);
        }
        let is_full = length >= FULL && self.window.has_passed_obstacle();
        if is_full && length >= self.floor + MAX_RESTART {
            return Some(cut.max(self.floor));
        }
        None
    }

    /// Takes the token at `index`, and returns the stack after it.
    #[inline(always)]
    pub fn shift(
        &mut self,
        stack: Snapshot,
        index: usize,
        change: Change<'_>,
        pass: Pass,
    ) -> Option<Snapshot> {
        let mut view = View { window: &mut self.window, current: index, change };
        self.machine.shift(stack, &mut view, pass)
    }

    pub fn stack_before(&self, index: usize) -> Snapshot {
        self.window.taken.get(index).map_or(self.stack, |taken| taken.stack)
    }

    /// Goes back far enough to take every decision again that depends on the token at `index`.
    pub fn rewind(&mut self, index: usize) {
        let index = self.last_settled(self.restart(index).at);
        self.settled = index;
        if let Some(taken) = self.window.taken.get(index) {
            self.stack = taken.stack;
            self.machine.log.truncate(taken.logged);
            self.window.rewind(index);
        }
    }

    /// Takes the token or call on top as missing. Returns false if only the end is left to take.
    pub fn invent_top(&mut self) -> bool {
        self.stack = self.machine.settle(self.stack);
        let top = self.stack.place();
        if let Instruction::End = self.input.language.program.code[top] {
            return false;
        }
        let stack = self.stack;
        let logged = self.machine.log.len();
        self.window.read_to(self.window.next() + 1);
        self.window.disturb_at(self.window.next());
        self.machine.invent(top, |kind| self.window.take_missing(kind, stack, logged));
        self.stack = stack.at(top + 1);
        self.ways = None;
        self.floor = self.window.next();
        true
    }

    pub fn error_count(&self) -> usize {
        self.window.faults.len() + self.errors.len() + self.amendments.len()
    }

    /// The most steps that the machine may have taken by now.
    pub fn budget(&self) -> usize {
        let tokens = self.window.tokens_read;
        let extra = tokens.min(FIRST_TOKENS) * EXTRA_STEPS_PER_FIRST_TOKEN;
        tokens.saturating_mul(STEPS_PER_TOKEN).saturating_add(BASE_BUDGET + extra)
    }

    pub fn is_spent(&self) -> bool {
        self.machine.work() > self.budget()
    }
}

pub(super) fn too_many(rest: Range<usize>) -> SyntaxError {
    SyntaxError::new(rest, "too many errors: the rest is not checked".into())
}
