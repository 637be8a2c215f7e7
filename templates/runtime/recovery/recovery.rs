//! What all strategies share: the driver parses tokens that they may edit, and builds the tree.
//!
//! The driver leaves checkpoints on its way. Where it is stuck, the strategy decides what to do.
//! After an edit, the driver and the tree go back to a checkpoint that nothing edited has led to.

use super::TokenKind;
use super::alloc::vec;
use super::alloc::vec::Vec;
use super::cursor::Lexed;
use super::driver::Stack;
use super::errors::SyntaxError;
use super::follower::{Follower, Halt, Standing, Stop, Watcher};
use super::growth::{Growth, Stage};
use super::input::{Input, Lexer};
use super::language::Language;
use super::lookahead::Lookahead;
use super::plan::Plan;
use super::records::Records;
use super::site::{FIRST_SPREAD, MAX_RESTART};
use super::states::{Past, Verdicts};
use super::token::Lexeme;

/// After this many errors, the rest of the input is one more.
pub(crate) const MAX_ERRORS: usize = 1000;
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
/// Is shown each obstacle before the strategy is, and returns true to end the recovery there.
pub(crate) type Inquiry<'a> = &'a dyn Fn(&mut Recovery<'_>, Option<usize>) -> bool;

/// A parse that a fast engine could not finish.
pub(crate) struct Stuck<'a> {
    pub input: &'a Input<'a>,
    /// All that are not skipped.
    pub tokens: Vec<Lexeme>,
    /// None if the tokens come from the user.
    pub lexer: Option<Lexer<'a>>,
    /// The row that it began with.
    pub start: u16,
    /// Only their memory is used.
    pub records: Records,
    pub position: usize,
    pub inquiry: Option<Inquiry<'a>>,
}

pub(crate) struct Recovered {
    pub records: Records,
    pub errors: Vec<SyntaxError>,
    /// All tokens, if they are not the lexer's own.
    pub lexemes: Vec<Lexeme>,
    pub has_error_production: bool,
}

/// What would come of an edit.
pub(crate) struct Rehearsal {
    pub stuck_at: Option<usize>,
    pub verdicts: Verdicts,
    pub steps: usize,
}

/// The driver's stack before the token at a position.
#[derive(Clone)]
pub(crate) struct Standpoint {
    pub position: usize,
    pub stack: Stack,
}

/// A standpoint to which the parse can go back.
pub(crate) struct Checkpoint {
    pub standpoint: Standpoint,
    stage: Stage,
    /// The furthest token that the tests before it have seen.
    looked: usize,
    past: Past,
}

impl Checkpoint {
    /// Whether nothing before it has depended on the tokens from `index` on.
    pub fn is_unaware_of(&self, index: usize, language: &Language<'_>) -> bool {
        // With stateful hooks, one search has answered all tests, and it has come to the error.
        self.standpoint.position <= index && self.looked < index && !language.is_stateful()
    }
}

pub(crate) struct Recovery<'a> {
    /// Its tokens are the edited ones. It has the skipped ones only for the user's code.
    pub input: Input<'a>,
    pub lexer: Option<Lexer<'a>>,
    /// One for each token.
    pub standings: Vec<Standing>,
    /// How far the tree is built.
    pub head: Standpoint,
    pub growth: Growth,
    /// All but those of error productions.
    pub errors: Vec<SyntaxError>,
    pub checkpoints: Vec<Checkpoint>,
    /// The furthest token that a test has seen.
    pub looked: usize,
    /// The state of the hooks at the checkpoint that has been restored last.
    past: Past,
    /// The decisions before this position stand, or else each edit might repeat the whole parse.
    settled: usize,
    /// A position that gets a checkpoint, however deep the stack is.
    near_first_error: usize,
    pub verdicts: Verdicts,
    pub steps: usize,
    pub budget: usize,
    inquiry: Option<Inquiry<'a>>,
}

impl<'a> Recovery<'a> {
    pub fn new(stuck: Stuck<'a>) -> Self {
        let Stuck { input, tokens, lexer, start, mut records, position, inquiry } = stuck;
        let mut lexed = Lexed { tokens: join_unknown(tokens), ..Lexed::default() };
        if input.language.calls_hooks {
            lexed.skipped.clone_from(&input.lexed.skipped);
        }
        let count = lexed.tokens.len();
        records.truncate(0);
        let extra = count.min(FIRST_TOKENS) * EXTRA_STEPS_PER_FIRST_TOKEN;
        Self {
            input: Input::new(input.source, input.language, |_| lexed),
            lexer: lexer.filter(|_| input.lexed.is_cheap()),
            standings: vec![Standing::Own; count],
            head: Standpoint { position: 0, stack: Stack::new(input.language.program, start) },
            growth: Growth::new(records),
            errors: Vec::new(),
            checkpoints: Vec::new(),
            looked: 0,
            past: Past::default(),
            settled: 0,
            near_first_error: position.saturating_sub(FIRST_SPREAD + 1),
            verdicts: Verdicts::default(),
            steps: 0,
            budget: count.saturating_mul(STEPS_PER_TOKEN).saturating_add(BASE_BUDGET + extra),
            inquiry,
        }
    }

    pub fn token(&self, position: usize) -> Lexeme {
        self.input.lexed.tokens[position]
    }

    /// Reports the tokens by which the lexer tells of errors, and drops them.
    pub fn drop_faults(&mut self) {
        let (language, errors) = (self.input.language, &mut self.errors);
        self.input.lexed.tokens.retain(|token| {
            let Some(message) = language.fault(token.kind) else { return true };
            errors.push(SyntaxError::new(token.span(), message.into()));
            false
        });
    }

    /// Parses on, and returns the position of the next error that the strategy is to deal with.
    pub fn next_obstacle(&mut self) -> Option<usize> {
        let obstacle = self.parse_on();
        let is_answered = self.inquiry.is_some_and(|inquiry| inquiry(self, obstacle));
        obstacle.filter(|_| !is_answered)
    }

    /// Parses on, and returns the position where the driver gets stuck. None if it does not, or if
    /// a limit is reached.
    pub fn parse_on(&mut self) -> Option<usize> {
        let Self { input, standings, head, growth, checkpoints, .. } = self;
        let past = core::mem::take(&mut self.past);
        let plan = Plan::exact(input).for_rest(&head.stack, head.position, &past);
        let lookahead = Lookahead::new(input, plan);
        let mut watcher = Watcher { lookahead, looked: self.looked, input, past };
        let mut halt = Halt::Reached;
        while halt == Halt::Reached {
            let (standpoint, stage) = (head.clone(), growth.stage());
            let (looked, past) = (watcher.looked, watcher.past.clone());
            checkpoints.push(Checkpoint { standpoint, stage, looked, past });
            // A deep stack is copied seldom, so that the copies take linear time.
            let depth = head.stack.callers.len() + growth.builder.marks.len();
            let mut until = head.position + CHECKPOINT_DISTANCE.max(depth);
            if head.position < self.near_first_error {
                until = until.min(self.near_first_error);
            }
            halt = Follower::new(input, standings, growth, Stop::AfterText(until))
                .follow(&mut watcher, head);
        }
        self.looked = watcher.looked;
        self.verdicts = core::mem::take(&mut watcher.lookahead.plan.verdicts);
        self.steps += steps_of(&watcher.lookahead) + CHECKPOINT_DISTANCE + head.stack.callers.len();
        if halt == Halt::End {
            return None;
        }

        let span = input.lexed.tokens[head.position].span();
        if watcher.lookahead.plan.is_past_budget() {
            self.errors.push(SyntaxError::new(span, TOO_AMBIGUOUS.into()));
        } else if self.errors.len() >= MAX_ERRORS || self.steps > self.budget {
            self.errors.push(SyntaxError::new(span.start..input.source.len(), TOO_MANY.into()));
        } else {
            return Some(head.position);
        }
        None
    }

    /// Searches through tokens that differ from its own from `edited` on, with the state of the hooks.
    pub fn rehearse(&self, tokens: Vec<Lexeme>, edited: usize) -> Rehearsal {
        let lexed = Lexed { tokens, skipped: self.input.lexed.skipped.clone(), ..Lexed::default() };
        let input = Input::new(self.input.source, self.input.language, |_| lexed);
        let (open, latest) = (self.open_checkpoints(), self.latest_start(edited));
        let count = open.partition_point(|it| it.standpoint.position <= latest);
        let Checkpoint { standpoint, past, .. } = &open[count.saturating_sub(1)];
        let plan = Plan::exact(&input).for_rest(&standpoint.stack, standpoint.position, past);
        let steps = plan.steps() / LOOKAHEAD_PER_STEP;
        Rehearsal { stuck_at: plan.stuck_at, verdicts: plan.verdicts, steps }
    }

    /// The checkpoints to which the parse may still go back.
    pub fn open_checkpoints(&self) -> &[Checkpoint] {
        let settled = self.checkpoints.partition_point(|it| it.standpoint.position <= self.settled);
        &self.checkpoints[settled.saturating_sub(1)..]
    }

    /// Undoes all that may have depended on the tokens from `edited` on.
    #[inline(never)]
    pub fn go_back(&mut self, edited: usize) {
        let (language, open) = (self.input.language, self.open_checkpoints());
        let is_unaware = |it: &Checkpoint| it.is_unaware_of(edited, language);
        let undone = open.len() - open.partition_point(is_unaware).max(1);
        self.checkpoints.truncate(self.checkpoints.len() - undone);
        self.restore_last_checkpoint();
        self.settled = self.settled.max(self.latest_start(edited));
    }

    /// The position before which the decisions may stand after an edit.
    fn latest_start(&self, edited: usize) -> usize {
        // A search knows the children of a node only if it has begun before them.
        let sees_children =
            self.input.language.stateful.as_ref().is_some_and(|it| it.sees_children);
        if sees_children { 0 } else { edited.saturating_sub(MAX_RESTART) }
    }

    /// Undoes the moves that the driver has made at the token where it is stuck.
    pub fn undo_last_moves(&mut self) {
        let stuck = self.head.position;
        self.restore_last_checkpoint();
        let Self { input, standings, head, growth, .. } = self;
        if head.position < stuck {
            let lookahead = Lookahead::new(input, Plan::exact(input));
            let follower = Follower::new(input, standings, growth, Stop::At(stuck));
            let mut watcher = Watcher { lookahead, looked: 0, input, past: Past::default() };
            follower.follow(&mut watcher, head);
        }
    }

    fn restore_last_checkpoint(&mut self) {
        if let Some(Checkpoint { standpoint, stage, looked, past }) = self.checkpoints.pop() {
            self.head = standpoint;
            self.growth.go_back(stage);
            self.looked = looked;
            self.past = past;
        }
    }

    /// Invents what the tree still lacks.
    pub fn finish(mut self) -> Recovered {
        let next = self.token(self.head.position);
        let (language, stack) = (self.input.language, &mut self.head.stack);
        while self.growth.invent_top(language, stack, next) {}

        let Growth { builder, reports: mut errors, has_invented_report } = self.growth;
        let has_error_production = has_invented_report || !errors.is_empty();
        errors.append(&mut self.errors);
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
    let span = stuck.tokens[stuck.position].span();
    let mut recovery = Recovery::new(stuck);
    recovery.errors.push(SyntaxError::new(span, TOO_AMBIGUOUS.into()));
    recovery.finish()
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
