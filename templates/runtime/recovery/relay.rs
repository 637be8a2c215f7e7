//! Passes the parse between the table engine and recovery, so that an error costs little.
//!
//! ```text
//! input      ---------------------x----------------------------------x------------
//! builder    ================            ======================             ======
//! recovery                   [....x......]                     [.....x.....]
//! scout                                  ----------------------------x      ------
//! ```
//!
//! Recovery works in a window that opens some way before an error. Once it is well past it, a scout
//! runs ahead and builds nothing, to find out how far the tree can be built at full speed.

use super::alloc::vec::Vec;
use super::builder::{Builder, Sink};
use super::cursor::Cursor;
use super::driver::{Stack, drive};
use super::input::{Input, Tokens};
use super::lookahead::Lookahead;
use super::plan::Plan;
use super::program::Instruction;
use super::records::Records;
use super::recovery::{REACH, Recovery, Strategy};
use super::token::Lexeme;

/// How many tokens before an error a strategy may ask the window to open.
const SIGHT: usize = 200_000;

/// A token that a fast engine cannot take.
pub(super) struct Obstacle {
    pub position: usize,
    /// The offset of a token at least `SIGHT` before it, or else 0.
    in_sight: u32,
}

impl Obstacle {
    /// The one at `position`, where a fast engine has got stuck after it has built `records`.
    pub fn after(records: &Records, position: usize) -> Self {
        let far_token = records.token_indices().nth_back(SIGHT);
        Self { position, in_sight: far_token.map_or(0, |index| records.start(index) as u32) }
    }
}

/// Parses from `position` to the end, or until recovery amends the text.
pub(super) fn run(
    recovery: &mut Recovery<'_>,
    position: usize,
    stack: &mut Stack,
    mut next_obstacle: Option<Obstacle>,
) {
    let input = recovery.input;
    let mut cursor = input.cursor(position);
    while let Some(obstacle) = next_obstacle {
        let builder = &mut recovery.builder;
        build_until(obstacle.in_sight, input, &mut cursor, stack, builder);
        let opening = window_start(input, cursor.clone(), obstacle.position, recovery.strategy);
        build_until(opening, input, &mut cursor, stack, builder);

        let Some(position) = recovery.run(cursor, stack, obstacle.position) else { return };
        cursor = input.cursor(position);
        next_obstacle = scout(input, cursor.clone(), stack.clone());
    }
    build(None, input, &mut cursor, stack, &mut recovery.builder);
}

/// The offset at which the window opens for the obstacle at `position`.
fn window_start(
    input: &Input<'_>,
    mut cursor: Cursor<'_>,
    position: usize,
    strategy: Strategy,
) -> u32 {
    let mut lexemes = Vec::from([cursor.current]);
    while cursor.position() < position {
        cursor.advance_slowly();
        lexemes.push(cursor.current);
    }
    let in_sight = &lexemes[lexemes.len().saturating_sub(SIGHT)..];
    let near = in_sight.len().saturating_sub(REACH);
    let first = (strategy.far_cause)(input, in_sight).map_or(near, |far| far.min(near));
    in_sight[first].start
}

/// Builds the tree up to the first token at or after `offset`.
fn build_until<'a>(
    offset: u32,
    input: &'a Input<'a>,
    cursor: &mut Cursor<'_>,
    stack: &mut Stack,
    builder: &mut Builder,
) {
    if cursor.current.start < offset {
        build(Some(offset), input, cursor, stack, builder);
    }
}

#[inline(never)]
fn build<'a>(
    until: Option<u32>,
    input: &'a Input<'a>,
    cursor: &mut Cursor<'_>,
    stack: &mut Stack,
    builder: &mut Builder,
) {
    let until = until.map_or(u64::MAX, u64::from);
    let mut lookahead = Lookahead::new(input, Plan::exact(input));
    drive(input.language.program, &mut lookahead, cursor, stack, &mut Limited { builder, until });
}

struct Limited<'b> {
    builder: &'b mut Builder,
    until: u64,
}

impl Sink for Limited<'_> {
    #[inline(always)]
    fn token(&mut self, lexeme: Lexeme) {
        self.builder.token(lexeme);
    }

    #[inline(always)]
    fn open(&mut self, next: Lexeme) {
        self.builder.open(next);
    }

    #[inline(always)]
    fn marker(&mut self, marker: Instruction) {
        self.builder.marker(marker);
    }

    #[inline(always)]
    fn stops_at(&self, next: Lexeme) -> bool {
        u64::from(next.start) >= self.until
    }
}

pub(super) fn scout<'a>(
    input: &'a Input<'a>,
    cursor: Cursor<'_>,
    stack: Stack,
) -> Option<Obstacle> {
    scout_until(usize::MAX, input, cursor, stack, &mut 0)
}

/// The first obstacle, if it begins no later than the offset `until`. Searches add to `steps`.
#[inline(never)]
pub(super) fn scout_until<'a>(
    until: usize,
    input: &'a Input<'a>,
    mut cursor: Cursor<'_>,
    mut stack: Stack,
    steps: &mut usize,
) -> Option<Obstacle> {
    let mut scout = Scout { until, to_milestone: SIGHT, last_milestone: 0, milestone_before: 0 };
    let mut lookahead = Lookahead::new(input, Plan::exact(input));
    let is_valid =
        drive(input.language.program, &mut lookahead, &mut cursor, &mut stack, &mut scout);
    *steps += lookahead.plan.steps();
    if is_valid || scout.stops_at(cursor.current) {
        return None;
    }
    Some(Obstacle { position: cursor.position(), in_sight: scout.milestone_before })
}

/// Keeps nothing of a parse but the offsets of two tokens, which lie `SIGHT` apart.
struct Scout {
    until: usize,
    to_milestone: usize,
    last_milestone: u32,
    milestone_before: u32,
}

impl Sink for Scout {
    #[inline(always)]
    fn token(&mut self, lexeme: Lexeme) {
        self.to_milestone -= 1;
        if self.to_milestone == 0 {
            self.to_milestone = SIGHT;
            self.milestone_before = core::mem::replace(&mut self.last_milestone, lexeme.start);
        }
    }

    #[inline(always)]
    fn stops_at(&self, next: Lexeme) -> bool {
        next.start as usize > self.until
    }
}
