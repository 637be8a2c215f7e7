//! What all strategies share: the driver parses a copy of the tokens, which they may edit.
//!
//! ```text
//! tokens     ---------------------x----------------------------------x------------
//! scout      ---------------------x
//! tree       =================
//! scout                       ----+----------------------------------x
//! tree                        ===================================
//! ```
//!
//! The driver first runs ahead as a scout, which builds nothing and leaves checkpoints. Where it is
//! stuck, the strategy decides what to do. The tree follows at a distance, so that tokens before an
//! error can still be edited.

use super::TokenKind;
use super::alloc::vec;
use super::alloc::vec::Vec;
use super::builder::{Builder, Sink};
use super::cursor::Lexed;
use super::driver::{Stack, drive};
use super::errors::SyntaxError;
use super::growth::Growth;
use super::input::{Input, Lexer, Tokens};
use super::lookahead::Lookahead;
use super::plan::Plan;
use super::program::Instruction;
use super::records::Records;
use super::site::FIRST_SPREAD;
use super::token::Lexeme;

/// After this many errors, the rest of the input is one more.
const MAX_ERRORS: usize = 1000;
/// How many tokens before the first error the tree is not yet built.
pub(crate) const SIGHT: usize = 200_000;
/// The fewest tokens between two checkpoints.
const CHECKPOINT_DISTANCE: usize = 128;

/// The steps that recovery may take on any input, and for each of its tokens.
const BASE_BUDGET: usize = 20_000_000;
const STEPS_PER_TOKEN: usize = 20;
/// The first tokens earn more, since a short input can hold as many errors as a long one.
const FIRST_TOKENS: usize = 40_000;
const EXTRA_STEPS_PER_FIRST_TOKEN: usize = 480;
/// So many steps of the driver's look-ahead count as one.
const LOOKAHEAD_PER_STEP: usize = 8;

pub(crate) const TOO_AMBIGUOUS: &str =
    "look-ahead is past its limit of steps, since the input can be read in too many ways";
pub(crate) const TOO_MANY: &str = "too many errors: the rest is not checked";

pub(crate) type Strategy = fn(Stuck<'_>) -> Recovered;

/// A parse that a fast engine could not finish. All its tokens are stored.
pub(crate) struct Stuck<'a> {
    pub input: &'a Input<'a>,
    /// None if the tokens come from the user.
    pub lexer: Option<Lexer<'a>>,
    /// The row that it began with.
    pub start: u16,
    /// Only their memory is used.
    pub records: Records,
    pub position: usize,
}

pub(crate) struct Recovered {
    pub records: Records,
    pub errors: Vec<SyntaxError>,
    /// All tokens, if they are not the lexer's own.
    pub lexemes: Vec<Lexeme>,
    pub has_error_production: bool,
}

/// How one of the edited tokens goes into the tree.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) enum Standing {
    Own,
    #[default]
    Missing,
    /// It is the input's own, and its span covers the blanks before it so that tests see no gap.
    Stretched,
}

/// The driver's stack before the token at a position.
#[derive(Clone)]
pub(crate) struct Checkpoint {
    pub position: usize,
    pub stack: Stack,
}

pub(crate) struct Recovery<'a> {
    /// Its tokens are the edited ones, and it has no skipped ones.
    pub input: Input<'a>,
    pub lexer: Option<Lexer<'a>>,
    /// One for each token.
    pub standings: Vec<Standing>,
    /// How far the tree is built.
    pub built: Checkpoint,
    pub growth: Growth,
    /// Those of the last scout, from `built` on.
    pub checkpoints: Vec<Checkpoint>,
    /// The position after the last error production that this scout has passed.
    pub last_report: Option<usize>,
    /// A position that gets a checkpoint, however deep the stack is.
    near_first_error: usize,
    pub steps: usize,
    pub budget: usize,
}

#[derive(PartialEq)]
enum Halt {
    Reached,
    End,
    Stuck,
}

impl<'a> Recovery<'a> {
    pub fn new(Stuck { input, lexer, start, mut records, position }: Stuck<'a>) -> Self {
        let tokens = join_unknown(input.lexed.tokens.clone());
        let count = tokens.len();
        records.truncate(0);
        let extra = count.min(FIRST_TOKENS) * EXTRA_STEPS_PER_FIRST_TOKEN;
        let mut recovery = Self {
            input: Input::new(input.source, input.language, |_| Lexed {
                tokens,
                ..Lexed::default()
            }),
            lexer: lexer.filter(|_| input.lexed.is_cheap()),
            standings: vec![Standing::Own; count],
            built: Checkpoint { position: 0, stack: Stack::new(input.language.program, start) },
            growth: Growth::new(records),
            checkpoints: Vec::new(),
            last_report: None,
            near_first_error: position.saturating_sub(FIRST_SPREAD + 1),
            steps: 0,
            budget: count.saturating_mul(STEPS_PER_TOKEN).saturating_add(BASE_BUDGET + extra),
        };
        recovery.build_to(position.saturating_sub(SIGHT));
        recovery
    }

    pub fn token(&self, position: usize) -> Lexeme {
        self.input.lexed.tokens[position]
    }

    /// Reports the tokens by which the lexer tells of errors, and drops them.
    pub fn drop_faults(&mut self) {
        let (language, errors) = (self.input.language, &mut self.growth.errors);
        self.input.lexed.tokens.retain(|token| {
            let Some(message) = language.fault(token.kind) else { return true };
            errors.push(SyntaxError::new(token.span(), message.into()));
            false
        });
    }

    /// The position where the driver next gets stuck. None if there is none, or if a limit is
    /// reached.
    pub fn next_obstacle(&mut self) -> Option<usize> {
        let mut lookahead = Lookahead::new(&self.input, Plan::exact(&self.input));
        let mut scout = self.built.clone();
        self.checkpoints.clear();
        self.last_report = None;
        let mut halt = Halt::Reached;
        while halt == Halt::Reached {
            self.checkpoints.push(scout.clone());
            // A deep stack is copied seldom, so that the copies take linear time.
            let mut until = scout.position + CHECKPOINT_DISTANCE.max(scout.stack.callers.len());
            if scout.position < self.near_first_error {
                until = until.min(self.near_first_error);
            }
            let mut follower = Follower { until, ..Follower::default() };
            halt = follower.follow(&self.input, &mut lookahead, &mut scout);
            self.last_report = follower.last_report.or(self.last_report);
        }
        self.steps += steps_of(&lookahead);
        if halt == Halt::End {
            return None;
        }
        let position = scout.position;
        self.steps += CHECKPOINT_DISTANCE + scout.stack.callers.len();
        self.checkpoints.push(scout);

        let span = self.token(position).span();
        if lookahead.plan.is_past_budget() {
            self.growth.errors.push(SyntaxError::new(span, TOO_AMBIGUOUS.into()));
        } else if self.growth.errors.len() >= MAX_ERRORS || self.steps > self.budget {
            let rest = span.start..self.input.source.len();
            self.growth.errors.push(SyntaxError::new(rest, TOO_MANY.into()));
        } else {
            return Some(position);
        }
        None
    }

    /// Builds the tree up to the token at `until`, or as far as the driver gets.
    pub fn build_to(&mut self, until: usize) {
        let mut lookahead = Lookahead::new(&self.input, Plan::exact(&self.input));
        let mut follower = Follower {
            until,
            source: self.input.source,
            standings: &self.standings,
            growth: Some(&mut self.growth),
            ..Follower::default()
        };
        follower.follow(&self.input, &mut lookahead, &mut self.built);
        self.steps += steps_of(&lookahead);
    }

    /// Builds the tree as far as the tokens parse, and invents what it then lacks.
    pub fn finish(mut self) -> Recovered {
        self.build_to(usize::MAX);
        self.invent_rest()
    }

    fn invent_rest(mut self) -> Recovered {
        let next = self.token(self.built.position);
        let (language, stack) = (self.input.language, &mut self.built.stack);
        while self.growth.invent_top(language, stack, next) {}

        let Growth { builder, mut errors, has_error_production } = self.growth;
        let source = self.input.source;
        // What is missing after a token that swallowed the last lines is no news.
        let swallowing = errors
            .iter()
            .filter(|error| error.span.end == source.len() && source[error.span()].contains('\n'));
        if let Some(last) = swallowing.map(|error| error.span.start).min() {
            errors.retain(|error| error.span.start <= last);
        }
        Recovered { records: builder.output, errors, lexemes: Vec::new(), has_error_production }
    }
}

/// For input on which far look-ahead has run out of steps. To parse any of it would repeat that search.
#[cold]
pub(crate) fn give_up(stuck: Stuck<'_>) -> Recovered {
    let span = stuck.input.lexed.tokens[stuck.position].span();
    let mut recovery = Recovery::new(Stuck { position: 0, ..stuck });
    recovery.growth.errors.push(SyntaxError::new(span, TOO_AMBIGUOUS.into()));
    recovery.invent_rest()
}

impl Recovered {
    /// Leaves only so many errors that those of the lexer and of error productions keep the
    /// limit too.
    pub fn limited(mut self, source: &str) -> Self {
        if self.errors.len() > MAX_ERRORS {
            let mut earliest: Vec<SyntaxError> = Vec::new();
            for error in self.errors {
                let place = earliest.partition_point(|other| other.span.start <= error.span.start);
                earliest.insert(place, error);
                earliest.truncate(MAX_ERRORS + 1);
            }
            let rest = earliest[MAX_ERRORS].span.start..source.len();
            earliest[MAX_ERRORS] = SyntaxError::new(rest, TOO_MANY.into());
            self.errors = earliest;
        }
        self
    }
}

/// Look-ahead may be repeated at each error, so it counts too. Valid input needs much of it.
pub(crate) fn steps_of(lookahead: &Lookahead<'_>) -> usize {
    (lookahead.plan.steps() + lookahead.work()) / LOOKAHEAD_PER_STEP
}

/// A run of text that matches nothing is one slip.
pub(crate) fn join_unknown(mut tokens: Vec<Lexeme>) -> Vec<Lexeme> {
    tokens.dedup_by(|token, previous| {
        let is_run = token.kind == TokenKind::Unknown
            && previous.kind == TokenKind::Unknown
            && previous.end == token.start;
        if is_run {
            previous.end = token.end;
        }
        is_run
    });
    tokens
}

/// Counts the tokens that the driver takes, and builds the tree unless it is a scout.
#[derive(Default)]
struct Follower<'f> {
    position: usize,
    until: usize,
    source: &'f str,
    standings: &'f [Standing],
    growth: Option<&'f mut Growth>,
    last_report: Option<usize>,
}

impl Follower<'_> {
    /// Drives on from a checkpoint, also through error productions, and moves it along.
    #[inline(never)]
    fn follow(
        &mut self,
        input: &Input<'_>,
        lookahead: &mut Lookahead<'_>,
        Checkpoint { position, stack }: &mut Checkpoint,
    ) -> Halt {
        let program = input.language.program;
        while *position < self.until {
            self.position = *position;
            let mut cursor = input.cursor(*position);
            let has_ended = drive(&program, lookahead, &mut cursor, stack, self);
            *position = cursor.position();
            match program.code[stack.next] {
                _ if has_ended => return Halt::End,
                _ if *position >= self.until => break,
                report @ Instruction::Report { .. } => {
                    if let Some(growth) = &mut self.growth {
                        growth.marker(input.language, report, cursor.current);
                    }
                    self.last_report = Some(*position);
                    stack.next += 1;
                }
                _ => return Halt::Stuck,
            }
        }
        Halt::Reached
    }

    #[inline]
    fn builder(&mut self) -> Option<&mut Builder> {
        Some(&mut self.growth.as_mut()?.builder)
    }
}

impl Sink for Follower<'_> {
    #[inline]
    fn token(&mut self, lexeme: Lexeme) {
        if let Some(growth) = &mut self.growth {
            match self.standings[self.position] {
                Standing::Own => growth.builder.token(lexeme),
                Standing::Missing => growth.builder.output.push_missing(lexeme.kind),
                Standing::Stretched => {
                    let length = self.source[lexeme.span()].trim_ascii_start().len() as u32;
                    growth.builder.token(Lexeme { start: lexeme.end - length, ..lexeme });
                }
            }
        }
        self.position += usize::from(lexeme.kind != TokenKind::End);
    }

    #[inline]
    fn open(&mut self, next: Lexeme) {
        if let Some(builder) = self.builder() {
            builder.open(next);
        }
    }

    #[inline]
    fn marker(&mut self, marker: Instruction) {
        if let Some(builder) = self.builder() {
            builder.marker(marker);
        }
    }

    #[inline]
    fn stops_at(&self, _next: Lexeme) -> bool {
        self.position >= self.until
    }
}
