//! Tries a token on all the stacks that the parser may have.
//!
//! The answer to a far test depends on tokens that recovery is about to change, so a trial takes
//! both answers. Its stacks are one graph: the ways that call the same row at the same token share
//! the call, so they are one way until it returns.
//!
//! The guide's `threads` form such a graph too, but only of the present. They merge and reuse their
//! frames, while a trial must be able to go back to the stacks at any earlier token.

use super::TokenKind;
use super::alloc::vec::Vec;
use super::choice::Candidate;
use super::input::{Tokens, Watched};
use super::lookahead::HAS_TESTS;
use super::machine::{Machine, Snapshot};
use super::map::Map;
use super::program::{Instruction, NOWHERE};
use super::site::View;

/// Further ways share the top of an earlier one, since comparing them all would cost too much.
const MOST_WAYS: usize = 64;
/// After this many steps they are dropped instead, and only the first in the grammar's order go on.
const STEPS_FOR_ALL_WAYS: usize = 1_000_000;

/// What the ways have done at one token.
#[derive(Default)]
pub(crate) struct Round<'a> {
    /// Those that are yet to be followed, the next one last.
    pending: Vec<Way<'a>>,
    /// Those that have taken the token.
    survivors: Vec<Snapshot>,
    /// While there is one way, nothing needs to be noted.
    has_forked: bool,
    /// The places that they have come to, each with the frame under it.
    visits: Map,
    /// By its row, the frame of each call.
    calls: Map,
}

#[derive(Clone, Copy)]
struct Way<'a> {
    top: Snapshot,
    /// It has yet to choose its case, from this one on.
    candidate: Option<Candidate<'a>>,
    /// How many of `Machine::entered` are its own.
    entered: usize,
    /// How many error productions it has passed.
    reports: usize,
}

impl<'a> Machine<'a> {
    /// The ways after the current token. Tests that look further than `known` go both ways.
    pub fn shift(
        &mut self,
        ways: Snapshot,
        tokens: &mut View<'_>,
        known: usize,
    ) -> Option<Snapshot> {
        self.round.pending.clear();
        self.round.survivors.clear();
        if self.has_forked() {
            self.round.visits.clear();
            self.round.calls.clear();
        }
        self.round.has_forked = false;

        let kind = tokens.peek(0).kind;
        let mut entered = 0;
        let mut next = Some(Way { top: ways, candidate: None, entered, reports: 0 });
        while let Some(mut way) = next.filter(|_| self.has_room()) {
            way.entered = way.entered.max(entered);
            self.entered.truncate(way.entered);
            if self.follow(&mut way, kind, tokens, known).is_some() {
                // The first way speaks for all.
                if self.round.survivors.is_empty() {
                    self.reports += way.reports;
                    entered = way.entered;
                }
                self.add_survivor(way.top);
            }
            next = self.round.pending.pop();
        }
        self.entered.truncate(entered);

        if self.has_forked() {
            self.drop_repeated_survivors();
        }
        let mut ways = self.round.survivors.pop()?;
        while let Some(earlier) = self.round.survivors.pop() {
            ways = earlier.with_beside(self.frames.push(ways));
        }
        Some(ways)
    }

    fn has_room(&self) -> bool {
        self.round.survivors.len() < MOST_WAYS || self.steps < STEPS_FOR_ALL_WAYS
    }

    fn add_survivor(&mut self, top: Snapshot) {
        let survivors = &self.round.survivors;
        if HAS_TESTS && survivors.len() >= MOST_WAYS {
            if let Some(index) = survivors.iter().rposition(|it| it.place() == top.place()) {
                self.round.survivors[index] = self.join(survivors[index], top);
                return;
            }
        }
        self.round.survivors.push(top);
    }

    /// Only at the end of a round, since until then a later way may join the call of either.
    fn drop_repeated_survivors(&mut self) {
        let mut survivors = core::mem::take(&mut self.round.survivors);
        let mut kept = 0;
        for index in 0..survivors.len() {
            let top = survivors[index];
            let mut earlier = survivors[..kept].iter();
            if !earlier.any(|&other| other.place() == top.place() && self.is_same(other, top)) {
                survivors[kept] = top;
                kept += 1;
            }
        }
        survivors.truncate(kept);
        self.round.survivors = survivors;
    }

    /// Follows one way until it has taken the token. None if it fails, or joins another.
    fn follow(
        &mut self,
        way: &mut Way<'a>,
        kind: TokenKind,
        tokens: &mut View<'_>,
        known: usize,
    ) -> Option<()> {
        self.leave_others(way);
        loop {
            if let Some(candidate) = way.candidate.take() {
                self.choose_way(way, candidate, kind, tokens, known)?;
            }
            self.steps += 1;
            let place = way.top.place();
            let instruction = self.program.code[place];
            way.top = way.top.at(place + 1);
            if let Some(asked) = &mut self.asked {
                asked.extend(instruction.read().map(|_| place));
            }
            match instruction {
                Instruction::Begin => {
                    self.visit(NOWHERE, way.top.solid())?;
                    way.top = self.solid_below(way.top);
                    self.leave_others(way);
                }
                Instruction::Call(row) | Instruction::Jump(row) => {
                    let candidate = Candidate::first(self.program, row, kind)?;
                    self.visit(place as u32, way.top.solid())?;
                    self.call(way, candidate)?;
                }
                Instruction::Expect(expected) if expected != kind => return None,
                Instruction::Expect(_) | Instruction::Shift => return Some(()),
                // The end repeats.
                Instruction::End => {
                    way.top = way.top.at(place);
                    return (kind == TokenKind::End).then_some(());
                }
                Instruction::Report { .. } => way.reports += 1,
                _ => {}
            }
        }
    }

    /// Leaves the stacks beside this one for later.
    fn leave_others(&mut self, way: &mut Way<'a>) {
        if let Some(others) = self.frames.beside(way.top) {
            self.fork(Way { top: others, ..*way });
            way.top = way.top.with_beside(0);
        }
    }

    fn has_forked(&self) -> bool {
        HAS_TESTS && self.round.has_forked
    }

    fn fork(&mut self, way: Way<'a>) {
        self.round.has_forked = true;
        self.round.pending.push(way);
    }

    /// None if another way has been at this place, above the same frame.
    fn visit(&mut self, place: u32, frame: u32) -> Option<()> {
        let is_known = self.has_forked() && self.round.visits.add([place, frame, 0], 0).is_some();
        (!is_known).then_some(())
    }

    /// None if the way now waits for a call that another has made.
    fn call(&mut self, way: &mut Way<'a>, first: Candidate<'a>) -> Option<()> {
        let is_empty = self.program.code[first.start()].returns();
        let may_share =
            self.has_forked() && !is_empty && self.program.next_read(way.top.place()).is_some();
        let key = [u32::from(first.case.row), 0, 0];
        if let Some(frame) = may_share.then(|| self.round.calls.get(key)).flatten() {
            self.frames.add_beside(frame, way.top);
            let has_returned = self.round.visits.get([NOWHERE, frame, 0]).is_some();
            return has_returned.then_some(());
        }
        way.top = self.derive(way.top, first.body);
        way.candidate = Some(first);
        if may_share {
            self.round.calls.add(key, way.top.solid());
        }
        Some(())
    }

    /// Takes the first case that may be taken, and leaves the later ones as another way.
    fn choose_way(
        &mut self,
        way: &mut Way<'a>,
        mut candidate: Candidate<'a>,
        kind: TokenKind,
        tokens: &mut View<'_>,
        known: usize,
    ) -> Option<()> {
        while HAS_TESTS && !candidate.case.tests.is_empty() {
            let answer = self.answer(candidate, tokens, known);
            if answer == Some(true) {
                break;
            }
            let later = candidate.next(self.program, kind);
            if answer.is_none() {
                if later.is_some() {
                    self.fork(Way { candidate: later, ..*way });
                }
                break;
            }
            candidate = later?;
        }
        way.top = way.top.at(candidate.body);

        // The question is what may stand at the last known token. An error production does not
        // count.
        if known == 0 {
            if !self.allows_reports && self.program.reports(candidate.body) {
                return None;
            }
            if self.program.is_chosen_by(candidate.body, kind) {
                self.entered.push(candidate.case.row);
                way.entered = self.entered.len();
            }
        }
        Some(())
    }

    /// Whether the tests of a case hold, if the known tokens tell that without a search.
    fn answer(
        &mut self,
        candidate: Candidate<'a>,
        tokens: &mut View<'_>,
        known: usize,
    ) -> Option<bool> {
        if let Some(verdict) = self.verdicts.answer(candidate.case.tests, tokens.peek(0)) {
            return Some(verdict);
        }
        let position = tokens.position();
        let work = self.lookahead.work();
        let mut watched = Watched::new(tokens);
        let answer = self.lookahead.answer(candidate.case.tests, &mut watched);
        self.looked = self.looked.max(position + watched.furthest);
        self.steps += watched.reads;
        self.steps += self.lookahead.work() - work;
        if watched.furthest <= known {
            return answer;
        }
        // What guards have learnt of unknown tokens must not answer a later test.
        self.lookahead.forget();
        None
    }
}
