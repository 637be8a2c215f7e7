//! Runs the driver without building a tree, to see where it looks ahead.

use super::builder::Sink;
use super::choice::Candidate;
use super::driver::{Judge, Stack, drive};
use super::guards::Guards;
use super::input::{Callers, Input, Tokens, Watched};
use super::lookahead::Lookahead;
use super::plan::Plan;
use super::search::{Finding, Goal, Question, Search};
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

/// What counts as the look of a far test.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Measure {
    /// The tokens that the parser's search reads.
    Work,
    /// The tokens that the other answer would get past. That is how far a person must look.
    Evidence,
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
        measure: Measure,
        visit: impl FnMut(Look),
    ) -> Option<Reach> {
        let (_, start) = self.table.entries.iter().find(|(entry, _)| *entry == rule)?;
        let input = self.input(source, start.index() as u16);
        let program = self.language.program;

        let mut watcher = Watcher {
            input: &input,
            lookahead: Lookahead::new(&input, Plan::exact(&input)),
            measure,
            last_far_look: 0..0,
            end: end_position(&input),
            visit,
        };
        let mut cursor = input.cursor(0);
        let mut stack = Stack::new(program, start.index() as u16);
        let is_whole = drive(&program, &mut watcher, &mut cursor, &mut stack, &mut Nothing);
        Some(Reach { tokens: cursor.position(), is_whole })
    }
}

fn end_position(input: &Input<'_>) -> usize {
    let mut position = 0;
    while input.cursor(position).current.kind != TokenKind::End {
        position += 1;
    }
    position
}

struct Nothing;

impl Sink for Nothing {
    fn token(&mut self, _: Lexeme) {}
}

struct Watcher<'a, F> {
    input: &'a Input<'a>,
    lookahead: Lookahead<'a>,
    measure: Measure,
    /// The positions at which the last search has answered the far tests too.
    last_far_look: std::ops::Range<usize>,
    /// The position of the end of the input.
    end: usize,
    visit: F,
}

impl<F: FnMut(Look)> Judge for Watcher<'_, F> {
    fn holds(
        &mut self,
        candidate: Candidate<'_>,
        cursor: &mut impl Tokens,
        callers: Callers<'_>,
    ) -> bool {
        let position = cursor.position();
        let mut watched = Watched::new(cursor);
        let answer = self.lookahead.answer(candidate.case.tests, &mut watched);
        let mut distance = watched.furthest;
        let holds = match answer {
            Some(holds) => holds,
            None if self.last_far_look.contains(&position) => {
                distance = 0;
                self.lookahead.holds(candidate.case, cursor, callers)
            }
            None => {
                // Two searches read the callers, each only as far as it needs them.
                let mut read = Vec::new();
                let mut noted = (&mut *callers).inspect(|&place| read.push(place));
                let holds = self.lookahead.holds(candidate.case, cursor, &mut noted);
                let mut callers = read.into_iter().chain(callers);
                distance = distance.max(self.far_look(candidate, holds, cursor, &mut callers));
                holds
            }
        };

        let cases = self.input.language.program.cases;
        let first_of_row = cases.partition_point(|other| other.row < candidate.case.row);
        (self.visit)(Look {
            row: RowId::new(usize::from(candidate.case.row)),
            case: candidate.index - first_of_row,
            position,
            offset: cursor.peek(0).span().start,
            tokens: 1 + distance.min(self.end - position),
        });
        holds
    }
}

impl<F> Watcher<'_, F> {
    /// The distance that the look of a far test gets to.
    fn far_look(
        &mut self,
        candidate: Candidate<'_>,
        holds: bool,
        cursor: &mut impl Tokens,
        callers: Callers<'_>,
    ) -> usize {
        let language = self.input.language;
        let position = cursor.position();
        let rival = candidate.next(language.program, cursor.peek(0).kind);
        let (place, goal) = match (self.measure, rival) {
            (Measure::Work, _) => (candidate.start(), Goal::Guess),
            (Measure::Evidence, _) if !holds => (candidate.body, Goal::End),
            (Measure::Evidence, Some(rival)) => (rival.start(), Goal::End),
            (Measure::Evidence, None) => return 0,
        };
        let guards = &mut Guards::new(self.input);
        let question = Question { input: self.input, place, callers, tokens: cursor, guards, goal };
        let Finding { taken, furthest, .. } = Search::default().run(question, &mut Vec::new());
        let distance = taken.max(furthest);
        self.last_far_look = match self.measure {
            Measure::Work => position..position + taken,
            Measure::Evidence => position + 1..position + distance,
        };
        distance
    }
}
