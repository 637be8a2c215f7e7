//! Runs the driver over edited tokens, and builds the tree as it goes.

use super::TokenKind;
use super::builder::Sink;
use super::choice::Candidate;
use super::driver::{Judge, drive};
use super::growth::Growth;
use super::input::{Callers, Input, Tokens, Watched};
use super::lookahead::Lookahead;
use super::program::Instruction;
use super::recovery::Standpoint;
use super::states::Past;
use super::token::Lexeme;

/// How one of the edited tokens goes into the tree.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) enum Standing {
    Own,
    #[default]
    Missing,
    /// It is the input's own, and its span covers the blanks before it so that tests see no gap.
    Stretched,
}

/// The position at which a follower stops.
#[derive(Clone, Copy)]
pub(crate) enum Stop {
    At(usize),
    /// Or else after the next token that has text, since empty ones may yet move.
    AfterText(usize),
}

#[derive(PartialEq)]
pub(crate) enum Halt {
    Reached,
    End,
    Stuck,
}

/// Answers the driver's tests, notes the furthest token that they have seen, and runs their actions.
pub(crate) struct Watcher<'a> {
    pub lookahead: Lookahead<'a>,
    pub looked: usize,
    pub input: &'a Input<'a>,
    pub past: Past,
}

impl Judge for Watcher<'_> {
    fn holds(
        &mut self,
        candidate: Candidate<'_>,
        cursor: &mut impl Tokens,
        callers: Callers<'_>,
    ) -> bool {
        let mut watched = Watched::new(cursor);
        let holds = self.lookahead.holds(candidate.case, &mut watched, callers);
        self.looked = self.looked.max(watched.position() + watched.furthest);
        if holds {
            self.past.pass(candidate.case.tests, self.input, watched.position());
        }
        holds
    }
}

pub(crate) struct Follower<'f> {
    input: &'f Input<'f>,
    standings: &'f [Standing],
    growth: &'f mut Growth,
    position: usize,
    stop: Stop,
    has_arrived: bool,
}

impl<'f> Follower<'f> {
    pub fn new(
        input: &'f Input<'f>,
        standings: &'f [Standing],
        growth: &'f mut Growth,
        stop: Stop,
    ) -> Self {
        Self { input, standings, growth, position: 0, stop, has_arrived: false }
    }

    /// Drives on from a standpoint, also through error productions, and moves it along.
    #[inline(never)]
    pub fn follow(mut self, watcher: &mut Watcher<'_>, head: &mut Standpoint) -> Halt {
        let language = self.input.language;
        let mut cursor = self.input.cursor(head.position);
        self.position = head.position;
        loop {
            let has_ended =
                drive(&language.program, watcher, &mut cursor, &mut head.stack, &mut self);
            head.position = cursor.position();
            match language.program.code[head.stack.next] {
                _ if has_ended => return Halt::End,
                _ if self.has_arrived => return Halt::Reached,
                report @ Instruction::Report { .. } => {
                    self.growth.marker(language, report, cursor.current);
                    head.stack.next += 1;
                }
                _ => return Halt::Stuck,
            }
        }
    }
}

impl Sink for Follower<'_> {
    #[inline]
    fn token(&mut self, mut lexeme: Lexeme) {
        let standing = self.standings[self.position];
        self.position += usize::from(lexeme.kind != TokenKind::End);
        match standing {
            Standing::Own => {}
            Standing::Missing => return self.growth.builder.output.push_missing(lexeme.kind),
            Standing::Stretched => {
                lexeme.start = lexeme.end - self.input.text(lexeme).trim_ascii_start().len() as u32;
            }
        }
        self.growth.builder.token(lexeme);
        self.has_arrived = match self.stop {
            Stop::At(position) => self.position >= position,
            Stop::AfterText(position) => self.position >= position && !lexeme.is_empty(),
        };
    }

    #[inline]
    fn open(&mut self, next: Lexeme) {
        self.growth.builder.open(next);
    }

    #[inline]
    fn marker(&mut self, marker: Instruction) {
        self.growth.builder.marker(marker);
    }

    #[inline]
    fn stops_at(&self, _next: Lexeme) -> bool {
        self.has_arrived
    }
}
