//! One run of far look-ahead: all threads take one token at a time, until one is left.
//!
//! Two threads that come to the same place on the same stack can no longer part. The one that a
//! backtracking parser would have found first goes on for both.

use core::ops::Range;

use super::TokenKind;
use super::alloc::collections::BinaryHeap;
use super::alloc::vec::Vec;
use super::calls::{Below, Calls, Thread};
use super::choice::Candidate;
use super::explorer::Answer;
use super::guards::Guards;
use super::history::{Histories, History};
use super::input::{Context, Haste, Input, Origin, Tokens, Watched};
use super::language::Language;
use super::lookahead::{Test, hold_nearby};
use super::program::{Hint, Instruction, NOWHERE, Program, Sites};
use super::stacks::{Base, ByHeight, StackId, Stacks, Top, Way};
use super::token::Lexeme;
use super::unclosed::Unclosed;

/// The steps that a run may take, and those that it earns with each token and each frame it reads.
const BASE_BUDGET: usize = 10_000_000;
const STEPS_PER_TOKEN: usize = 1_000;
/// A run goes on for a token for each so many of the parser's frames that it has read. Else a deep
/// stack could be read again at every token.
const FRAMES_PER_TOKEN: usize = 16;
/// After this many tokens, a run makes sure that its brackets close.
const LONG: usize = 256;
/// How many threads are compared where none has won.
const MOST_COMPARED: usize = 16;

pub(super) struct Outcome {
    pub history: History,
    /// What the plan ends in.
    pub then: Answer,
}

/// A thread between two tokens.
#[derive(Clone, Copy)]
struct Survivor {
    place: u32,
    way: Way,
}

/// What a run reads, and how far it has come.
struct Scene<'s, 'c, 'a> {
    tokens: &'s mut dyn Tokens,
    context: Context<'c>,
    guards: &'s mut Guards<'a>,
    distance: usize,
    kind: TokenKind,
}

pub(super) struct Run<'a> {
    program: Program<'a>,
    sites: Sites<'a>,
    pub stacks: Stacks<'a>,
    pub histories: Histories,
    calls: Calls,
    /// The threads that have yet to take this token, the first in a backtracking parser's order last.
    threads: Vec<Thread>,
    /// The stacks that threads have returned to, by height. Those on top are followed first, so that
    /// all returns to a stack are merged before it is.
    returns: BinaryHeap<ByHeight>,
    /// The threads that have taken this token.
    shifted: Vec<Thread>,
    /// Those that took the last one.
    survivors: Vec<Survivor>,
    steps: usize,
    unclosed: Unclosed<'a>,
}

impl<'a> Run<'a> {
    pub fn new(language: &'a Language<'a>) -> Self {
        let program = language.program;
        Self {
            program,
            sites: language.sites,
            stacks: Stacks::new(program),
            histories: Histories::default(),
            calls: Calls::new(program.cells.len() / program.width),
            threads: Vec::new(),
            returns: BinaryHeap::new(),
            shifted: Vec::new(),
            survivors: Vec::new(),
            steps: 0,
            unclosed: Unclosed::new(language),
        }
    }

    pub fn steps(&self) -> usize {
        self.steps + self.histories.steps
    }

    /// Decides `row`, from the first of its cases that has the current token and looks far ahead.
    pub fn explore(
        &mut self,
        row: u16,
        tokens: &mut dyn Tokens,
        context: Context<'_>,
        guards: &mut Guards<'a>,
    ) -> Outcome {
        let kind = tokens.peek(0).kind;
        let mut scene = Scene { tokens, context, guards, distance: 0, kind };
        self.begin(row, &mut scene);
        loop {
            if let Some(outcome) = self.take_token(&mut scene) {
                return outcome;
            }
            // The parser is led as far as any thread has come, and finds the error there.
            if self.shifted.is_empty() {
                return Outcome { history: self.best_history(false), then: Answer::Hopeless };
            }
            self.merge_shifted();

            let is_last = scene.kind == TokenKind::End || scene.distance >= scene.context.known;
            if is_last || (self.has_paid(&scene) && self.is_decided()) {
                let history = self.best_history(scene.kind == TokenKind::End);
                return Outcome { history, then: Answer::Unknown };
            }

            if scene.distance >= LONG && self.unclosed.finds(scene.tokens, scene.distance) {
                return Outcome { history: self.best_history(false), then: Answer::Hopeless };
            }

            scene.distance += 1;
            scene.kind = scene.tokens.peek(scene.distance).kind;
            for &Survivor { place, way } in &self.survivors {
                self.threads.push(Thread {
                    place,
                    below: Below::Stack(way.stack),
                    history: way.history,
                });
            }
        }
    }

    fn begin(&mut self, row: u16, scene: &mut Scene<'_, '_, 'a>) {
        self.histories.clear();
        self.threads.clear();
        self.returns.clear();
        self.survivors.clear();
        self.steps = 0;
        let stack = self.stacks.begin(row);

        let mut candidate = Candidate::first(self.program, row, scene.kind);
        while let Some(earlier) = candidate.filter(|candidate| !looks_far(*candidate)) {
            candidate = earlier.next(self.program, scene.kind);
        }
        self.fork(candidate, Below::Stack(stack), scene);
    }

    fn has_paid(&self, scene: &Scene<'_, '_, 'a>) -> bool {
        scene.distance >= self.stacks.frames_read / FRAMES_PER_TOKEN
    }

    /// Follows all threads until they have taken the token or failed, unless the run ends before that.
    fn take_token(&mut self, scene: &mut Scene<'_, '_, 'a>) -> Option<Outcome> {
        self.calls.clear();
        self.shifted.clear();
        loop {
            while let Some(thread) = self.threads.pop() {
                self.follow(thread, scene);
            }
            let earned = (scene.distance + self.stacks.frames_read).saturating_mul(STEPS_PER_TOKEN);
            if self.steps().saturating_sub(earned) > BASE_BUDGET {
                return Some(Outcome { history: History::EMPTY, then: Answer::GivenUp });
            }
            let stack = self.returns.pop()?.stack();
            // The last thread has won, whatever its callers make of the token.
            let is_alone = self.shifted.is_empty() && self.returns.is_empty();
            if is_alone && scene.context.haste != Haste::None && self.has_paid(scene) {
                let node = self.stacks.node(stack);
                if let (Base::Sole, Some((_, history))) = (node.base, node.returned) {
                    return Some(Outcome { history, then: Answer::Unknown });
                }
            }
            self.resume(stack, scene);
        }
    }

    /// Follows a thread until it takes the token, fails, forks or returns to a stack.
    fn follow(&mut self, mut thread: Thread, scene: &mut Scene<'_, '_, 'a>) {
        loop {
            self.steps += 1;
            let instruction = self.program.code[thread.place as usize];
            thread.place += 1;
            match instruction {
                Instruction::Expect(kind) if kind != scene.kind => return,
                Instruction::End if scene.kind != TokenKind::End => return,
                Instruction::Expect(_) | Instruction::End | Instruction::Shift => {
                    return self.shifted.push(thread);
                }
                Instruction::Call(row) | Instruction::Jump(row) => {
                    let Some(next) = self.call(row, thread, scene) else { return };
                    thread = next;
                }
                Instruction::Begin => {
                    let Some(next) = self.end_case(thread, scene) else { return };
                    thread = next;
                }
                _ => {}
            }
        }
    }

    /// Returns the thread that goes on at once, if there is just one.
    #[inline(always)]
    fn call(&mut self, row: u16, caller: Thread, scene: &mut Scene<'_, '_, 'a>) -> Option<Thread> {
        let place = self.program.cell(row, scene.kind);
        let first = *self.program.code.get(place)?;
        if first.returns() {
            return Some(caller);
        }
        let (call, is_new) = self.calls.add(row, caller);
        if !is_new {
            let returned = self.calls.get(call).returned?;
            return Some(self.after_call(caller, returned));
        }
        if matches!(first, Instruction::Ask) {
            self.fork(Candidate::first(self.program, row, scene.kind), Below::Call(call), scene);
            return None;
        }
        let callee =
            Thread { place: place as u32, below: Below::Call(call), history: History::EMPTY };
        if self.is_ruled_out(place, scene) { None } else { Some(callee) }
    }

    /// Starts a thread for each case, from this one on, that may be taken.
    fn fork(
        &mut self,
        mut candidate: Option<Candidate<'a>>,
        below: Below,
        scene: &mut Scene<'_, '_, 'a>,
    ) {
        let first_thread = self.threads.len();
        let mut refusals = History::EMPTY;
        while let Some(current) = candidate {
            self.steps += 1;
            let mut history = refusals;
            let mut may_hold = true;
            let mut may_fail = true;
            if let [nearby @ .., Test::Far(hint)] = current.case.tests {
                if !nearby.is_empty() && scene.answer(nearby) == Some(false) {
                    may_hold = false;
                } else if let Some(holds) = scene.take_hint(hint) {
                    // The parser takes the hint too, so it is no part of the plan.
                    may_hold = holds;
                    may_fail = !holds;
                } else {
                    history = self.histories.join(refusals, History::YES);
                    refusals = self.histories.join(refusals, History::NO);
                }
            } else if let Some(holds) = scene.answer(current.case.tests) {
                may_hold = holds;
                may_fail = !holds;
            }
            if may_hold && !self.is_ruled_out(current.body, scene) {
                self.threads.push(Thread { place: current.body as u32, below, history });
            }
            candidate = if may_fail { current.next(self.program, scene.kind) } else { None };
        }
        self.threads[first_thread..].reverse();
    }

    /// Recovery asks what may stand at the last known token, and an error production does not count.
    #[inline(always)]
    fn is_ruled_out(&self, body: usize, scene: &Scene<'_, '_, 'a>) -> bool {
        scene.distance == scene.context.known && self.program.reports(body)
    }

    /// Returns the thread that goes on at once, if there is one.
    #[inline(always)]
    fn end_case(&mut self, thread: Thread, scene: &Scene<'_, '_, 'a>) -> Option<Thread> {
        let id = match thread.below {
            Below::Call(id) => id,
            Below::Stack(stack) => {
                self.return_to(Way { stack, history: thread.history }, scene);
                return None;
            }
        };
        // Threads are followed in order, so the first to return is the best.
        let call = self.calls.get(id);
        if call.returned.is_some() {
            return None;
        }
        call.returned = Some(thread.history);
        let first_caller = call.first_caller;

        let first_thread = self.threads.len();
        self.threads.extend(self.calls.later_callers(id));
        for index in first_thread..self.threads.len() {
            self.threads[index] = self.after_call(self.threads[index], thread.history);
        }
        Some(self.after_call(first_caller, thread.history))
    }

    #[inline(always)]
    fn after_call(&mut self, caller: Thread, in_callee: History) -> Thread {
        let history = match caller.below {
            Below::Call(_) => self.histories.join(caller.history, in_callee),
            Below::Stack(stack) => {
                let way = Way { stack, history: caller.history };
                self.stacks.extend(way, in_callee, &mut self.histories).history
            }
        };
        Thread { history, ..caller }
    }

    fn return_to(&mut self, Way { stack, history }: Way, scene: &Scene<'_, '_, 'a>) {
        self.steps += 1;
        let node = self.stacks.node(stack);
        if let Some((distance, earlier)) = node.returned {
            if distance == scene.distance && !self.histories.comes_first(history, earlier) {
                return;
            }
        }
        node.returned = Some((scene.distance, history));
        if !node.is_queued {
            node.is_queued = true;
            self.returns.push(ByHeight::new(node.height, stack));
        }
    }

    /// Goes on with the callers on top of a stack that has been returned to.
    fn resume(&mut self, stack: StackId, scene: &mut Scene<'_, '_, 'a>) {
        if let Top::Unread = self.stacks.node(stack).top {
            self.stacks.read(stack, scene.context.callers);
        }
        let node = self.stacks.node(stack);
        node.is_queued = false;
        let Some((_, history)) = node.returned else { return };
        match node.top {
            Top::Frame { place, below } => {
                self.follow(Thread { place, below: Below::Stack(below), history }, scene);
            }
            Top::Junction { start, end } => {
                for index in start..end {
                    let way = self.stacks.ways[index as usize];
                    let way = self.stacks.extend(way, history, &mut self.histories);
                    self.return_to(way, scene);
                }
            }
            Top::Guessed { row } => {
                let mut place = self.sites.last.get(usize::from(row)).copied().unwrap_or(NOWHERE);
                while place != NOWHERE {
                    // An entry point is in no row, and never returns.
                    let case = self.program.case_at(place as usize);
                    let caller = self.stacks.guess(case.map_or(u16::MAX, |case| case.row));
                    self.threads.push(Thread { place, below: Below::Stack(caller), history });
                    place = self.sites.earlier[place as usize];
                }
            }
            Top::Unread => {}
        }
    }

    /// Makes survivors of the threads that have taken the token, one for each place and stack.
    fn merge_shifted(&mut self) {
        self.survivors.clear();
        for &thread in &self.shifted {
            let way = self.calls.settle(thread, &mut self.stacks, &mut self.histories);
            self.survivors.push(Survivor { place: thread.place, way });
        }
        self.survivors.sort_by_key(|survivor| (survivor.place, survivor.way.stack));
        self.survivors.dedup_by(|later, kept| {
            let is_same = later.place == kept.place && later.way.stack == kept.way.stack;
            if is_same && self.histories.comes_first(later.way.history, kept.way.history) {
                kept.way = later.way;
            }
            is_same
        });
    }

    /// Whether all survivors stand for the same plan.
    fn is_decided(&mut self) -> bool {
        let first = self.survivors[0].way;
        if self.stacks.node(first.stack).base == Base::Sole {
            return self.survivors.len() == 1;
        }
        let exit = self.stacks.exit(first);
        exit.is_some()
            && self.survivors.iter().all(|survivor| self.stacks.exit(survivor.way) == exit)
    }

    fn best_history(&mut self, is_final: bool) -> History {
        // At the end of the input the choice is final, and few threads are left.
        let compared = self.survivors.len().min(if is_final { usize::MAX } else { MOST_COMPARED });
        let mut best = None;
        for survivor in &self.survivors[..compared] {
            let history = self.stacks.whole_history(survivor.way, &mut self.histories);
            if best.is_none_or(|best| self.histories.comes_first(history, best)) {
                best = Some(history);
            }
        }
        best.unwrap_or(History::EMPTY)
    }
}

impl Scene<'_, '_, '_> {
    fn take_hint(&mut self, hint: &Hint<'_>) -> Option<bool> {
        if self.context.haste == Haste::None {
            return None;
        }
        hint.answer(self.tokens.peek(self.distance + 1).kind)
    }

    /// Whether tests hold at this token, or None if that depends on tokens that are not known.
    fn answer(&mut self, tests: &[Test<'_>]) -> Option<bool> {
        let mut ahead = Shifted { tokens: self.tokens, by: self.distance };
        let mut watched = Watched::new(&mut ahead);
        let holds = hold_nearby(tests, &mut watched, self.guards);
        if self.distance + watched.furthest > self.context.known { None } else { Some(holds) }
    }
}

/// The tokens from a later one on.
struct Shifted<'t> {
    tokens: &'t mut dyn Tokens,
    by: usize,
}

impl Tokens for Shifted<'_> {
    fn peek(&mut self, distance: usize) -> Lexeme {
        self.tokens.peek(self.by + distance)
    }

    fn position(&self) -> usize {
        self.tokens.position() + self.by
    }

    fn origin(&mut self, distance: usize) -> Origin {
        self.tokens.origin(self.by + distance)
    }

    fn gap(&mut self, distance: usize, input: &Input<'_>) -> Range<usize> {
        self.tokens.gap(self.by + distance, input)
    }
}

fn looks_far(candidate: Candidate<'_>) -> bool {
    matches!(candidate.case.tests, [.., Test::Far(_)])
}
