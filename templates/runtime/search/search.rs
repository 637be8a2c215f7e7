//! Far look-ahead: which case is the first that leads to a whole parse?
//!
//! The search is a backtracking parser that builds nothing. At a test that the next few tokens leave
//! open, it says yes and notes the choice. When it fails, it goes back to the latest choice and says
//! no. So the first way that it finds is the first in the grammar's order.
//!
//! Three things spare it ways that cannot matter: the filed ends of `calls`, the `visits` of earlier
//! threads, and `Instruction::Seal`, which drops the choices between a pair of brackets.

use super::TokenKind;
use super::alloc::vec::Vec;
use super::buffered::Buffered;
use super::calls::{Calls, NO_END, Thread};
use super::choice::Candidate;
use super::guards::Guards;
use super::history::{Histories, History};
use super::input::{Callers, Tokens};
use super::language::Language;
use super::lookahead::answer;
use super::program::{Instruction, Program};
use super::token::Lexeme;
use super::visits::Visits;

/// The steps that all searches in one input may take, and those that they earn with each token.
const BASE_BUDGET: usize = 50_000_000;
const STEPS_PER_TOKEN: usize = 1_000;
/// A search that soon gets further is cheapest as plain backtracking. After this many steps without
/// progress it looks up calls and visits, and after that many it compares visits by their stacks.
const SHORT_PATIENCE: usize = 100;
const LONG_PATIENCE: usize = 1_000;

/// So many tokens must follow the row of a guess.
const TOKENS_AFTER_GUESS: u32 = 3;

/// The frame in which the search begins. The parser's other frames have the numbers below it.
const FIRST_FRAME: u32 = u32::MAX;

/// What is asked of a search.
pub(super) struct Question<'q, 'a> {
    pub language: &'a Language<'a>,
    /// Where it begins.
    pub place: usize,
    /// A thread that returns past the last of them has succeeded.
    pub callers: Callers<'q>,
    pub tokens: &'q mut dyn Tokens,
    pub guards: &'q mut Guards<'a>,
    pub goal: Goal,
}

/// How far a way must lead.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Goal {
    /// To the end of the input.
    End,
    /// So far that no choice is left to go back to, and its answers are final.
    Certainty,
    /// The same, or else a few tokens past the end of the row in which it begins.
    Guess,
}

pub(super) struct Finding {
    pub outcome: Outcome,
    /// How many tokens the way that was found has taken, and the most that a failed one has.
    pub taken: usize,
    pub furthest: usize,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Outcome {
    Found,
    Failed,
    PastBudget,
}

/// A way that is yet to be tried.
#[derive(Clone, Copy)]
struct Choice {
    thread: Thread,
    /// How many frames there were.
    frames: u32,
    /// The next end of a filed call. Without one, the thread stands at a case that it is to refuse.
    end: u32,
}

/// Its memory serves one question after another.
#[derive(Default)]
pub(super) struct Search {
    choices: Vec<Choice>,
    calls: Calls,
    visits: Visits,
    histories: Histories,
    /// The parser's callers, as far as they have been read.
    callers: Vec<u32>,
    lexemes: Vec<Lexeme>,
    /// A step is a call, or an end that is taken from a filed one.
    pub steps: usize,
}

impl Search {
    /// Appends the answers of the first way. If there is none, they lead as far as any way does.
    pub fn run(&mut self, question: Question<'_, '_>, answers: &mut Vec<bool>) -> Finding {
        self.choices.clear();
        self.calls.clear();
        self.visits.clear();
        self.histories.clear();
        self.callers.clear();

        let Question { language, place, callers, tokens, guards, goal } = question;
        let mut run = Run {
            program: language.program,
            stops: language.stops,
            tokens: Buffered::new(tokens, core::mem::take(&mut self.lexemes)),
            callers,
            guards,
            goal,
            frontier: 0,
            guess: None,
            last_progress: self.steps,
            last_failure: self.steps,
            search: core::mem::take(self),
        };
        let (outcome, thread) = run.find(place);
        *self = Self { lexemes: run.tokens.lexemes, ..run.search };
        self.histories.list(thread.history, answers);
        let furthest = run.frontier.saturating_sub(1) as usize;
        Finding { outcome, taken: thread.distance as usize, furthest }
    }
}

/// Why a thread has paused.
enum Halt {
    /// It has taken a token.
    Token,
    /// It has come to the end of the input, or of the callers that are known.
    End,
    Other,
}

struct Run<'q, 'a> {
    search: Search,
    tokens: Buffered<'q>,
    callers: Callers<'q>,
    guards: &'q mut Guards<'a>,
    goal: Goal,
    program: Program<'a>,
    stops: &'a [u32],
    /// No thread that has failed has come to this distance. From there on nothing is looked up.
    frontier: u32,
    /// The count of steps when the frontier last moved, and when a thread last failed.
    last_progress: usize,
    last_failure: usize,
    guess: Option<Guess>,
}

/// A thread that has come to the end of the first row, and is trying what follows.
#[derive(Clone, Copy)]
struct Guess {
    thread: Thread,
    /// How many choices there were.
    choices: usize,
}

impl Run<'_, '_> {
    fn find(&mut self, place: usize) -> (Outcome, Thread) {
        let place = self.stops[place];
        let start = Thread { place, distance: 0, frame: FIRST_FRAME, history: History::default() };
        let mut best = start;
        let mut next = Some(start);
        loop {
            match next.map(|thread| self.follow(thread)) {
                Some(Ok(thread)) => return (Outcome::Found, thread),
                Some(Err(thread)) if thread.distance >= self.frontier => {
                    best = thread;
                    self.frontier = thread.distance + 1;
                    self.last_progress = self.search.steps;
                }
                _ => {}
            }
            let Some(choice) = self.search.choices.pop() else { return (Outcome::Failed, best) };
            if self.is_past_budget() {
                return (Outcome::PastBudget, best);
            }
            next = self.go_back(choice);
        }
    }

    fn is_past_budget(&self) -> bool {
        let Some(excess) = self.search.steps.checked_sub(BASE_BUDGET) else { return false };
        excess / STEPS_PER_TOKEN > self.tokens.position() + self.frontier as usize
    }

    fn go_back(&mut self, Choice { mut thread, frames, end }: Choice) -> Option<Thread> {
        self.search.calls.finish(frames as usize, self.search.steps);
        self.last_failure = self.search.steps;
        self.guess = self.guess.filter(|guess| guess.choices <= self.search.choices.len());
        if end != NO_END {
            return self.take_end(thread, end);
        }
        let refused = Candidate::at(self.program, thread.place as usize)?;
        let next = refused.next(self.program, self.kind_at(thread))?;
        thread.place = self.stops[next.start()];
        thread.history = self.search.histories.add_answer(thread.history, false);
        Some(thread)
    }

    /// Follows a thread until it succeeds or fails.
    fn follow(&mut self, mut thread: Thread) -> Result<Thread, Thread> {
        loop {
            let halt = if self.may_repeat(thread) {
                self.advance::<true>(&mut thread)
            } else {
                self.advance::<false>(&mut thread)
            };
            match halt {
                None => return Err(thread),
                Some(Halt::End) => return Ok(thread),
                Some(Halt::Token) => {
                    if let Some(last) = self.last_of_plan(thread) {
                        return Ok(last);
                    }
                }
                Some(Halt::Other) => {}
            }
        }
    }

    /// Carries out instructions for as long as the token stays the same. None if the thread fails.
    #[inline(always)]
    fn advance<const MAY_REPEAT: bool>(&mut self, thread: &mut Thread) -> Option<Halt> {
        let Program { code, cells, width, .. } = self.program;
        let stops = &self.stops[..code.len()];
        let end_of_case = code.len() as u32 - 1;
        let kind = self.kind_at(*thread);
        let column = &cells[kind.index()..];
        loop {
            while let Instruction::Call(row) | Instruction::Jump(row) = code[thread.place as usize]
            {
                let &callee = stops.get(column[usize::from(row) * width] as usize)?;
                thread.place = stops[thread.place as usize + 1];
                if callee == end_of_case {
                    continue;
                }
                self.search.steps += 1;
                if MAY_REPEAT {
                    return self.call_again(thread, callee, false);
                }
                *thread = self.call(*thread, callee, thread.place == end_of_case, false);
            }
            if thread.place != end_of_case
                || thread.frame as usize >= self.search.calls.frames.len()
            {
                return self.carry_out(thread, kind);
            }
            *thread = self.end_call(*thread)?;
            if MAY_REPEAT && !self.is_first_visit(*thread) {
                return None;
            }
        }
    }

    /// Carries out an instruction that is neither a call nor the end of one.
    #[inline(always)]
    fn carry_out(&mut self, thread: &mut Thread, kind: TokenKind) -> Option<Halt> {
        let (code, stops) = (self.program.code, self.stops);
        let place = thread.place as usize;
        match code[place] {
            Instruction::Expect(expected) if expected != kind => return None,
            Instruction::Expect(_) | Instruction::Shift => {
                thread.place = stops[place + 1];
                thread.distance += 1;
                return Some(Halt::Token);
            }
            Instruction::End => return (kind == TokenKind::End).then_some(Halt::End),
            Instruction::Ask => *thread = self.choose(*thread, kind)?,
            Instruction::Begin => {
                let Some(caller) = self.parsers_caller(*thread) else { return Some(Halt::End) };
                *thread = self.unless_visited(caller)?;
            }
            Instruction::Enclose => {
                let length = code[place..].iter().take_while(|next| !next.seals()).count();
                thread.place = stops[place + length + 1];
                self.search.steps += 1;
                return self.call_again(thread, stops[place + 1], true);
            }
            // The parser's own frame may stand between the brackets already.
            Instruction::Seal if (thread.frame as usize) < self.search.calls.frames.len() => {
                self.drop_choices(thread.frame);
                let caller = self.end_call(*thread)?;
                *thread = self.unless_visited(caller)?;
            }
            _ => thread.place = stops[place + 1],
        }
        Some(Halt::Other)
    }

    #[inline(always)]
    fn kind_at(&mut self, thread: Thread) -> TokenKind {
        self.tokens.peek(thread.distance as usize).kind
    }

    /// The thread up to which the answers are kept, if this one has reached the goal.
    ///
    /// Up to the frontier, the search knows things that the next one would have to find out again.
    #[inline(always)]
    fn last_of_plan(&self, thread: Thread) -> Option<Thread> {
        if self.search.choices.is_empty() && self.goal != Goal::End {
            return (thread.distance >= self.frontier).then_some(thread);
        }
        let guess = self.guess?.thread;
        (thread.distance >= guess.distance + TOKENS_AFTER_GUESS).then_some(guess)
    }

    /// Takes the first case, from the one at the thread's place on, whose tests may hold.
    #[inline(always)]
    fn choose(&mut self, mut thread: Thread, kind: TokenKind) -> Option<Thread> {
        let mut candidate = Candidate::at(self.program, thread.place as usize)?;
        loop {
            match answer(
                candidate.case.tests,
                thread.distance as usize,
                &mut self.tokens,
                self.guards,
            ) {
                Some(true) => break,
                Some(false) => candidate = candidate.next(self.program, kind)?,
                None => {
                    self.note_choice(Thread { place: candidate.start() as u32, ..thread }, NO_END);
                    thread.history = self.search.histories.add_answer(thread.history, true);
                    break;
                }
            }
        }
        Some(Thread { place: self.stops[candidate.body], ..thread })
    }

    #[inline(always)]
    fn note_choice(&mut self, thread: Thread, end: u32) {
        let frames = self.search.calls.frames.len() as u32;
        self.search.choices.push(Choice { thread, frames, end });
    }

    #[inline(always)]
    fn has_choices_in(&self, frame: u32) -> bool {
        self.search.choices.last().is_some_and(|choice| choice.frames > frame)
    }

    /// The calls inside the frame are not filed, since they have not been tried in every way.
    fn drop_choices(&mut self, frame: u32) {
        while self.has_choices_in(frame) {
            self.search.choices.pop();
        }
        self.search.calls.frames.truncate(frame as usize + 1);
    }

    /// A caller with nothing left to read lends its frame, so loops grow no stack.
    #[inline(always)]
    fn call(&mut self, caller: Thread, callee: u32, is_last: bool, is_independent: bool) -> Thread {
        if is_last {
            return Thread { place: callee, ..caller };
        }
        self.search.calls.begin(caller, callee, self.search.steps, is_independent)
    }

    /// Makes a call that another thread may have made before.
    #[inline(always)]
    fn call_again(&mut self, thread: &mut Thread, callee: u32, is_enclosure: bool) -> Option<Halt> {
        let calls = &self.search.calls;
        *thread = if let Some(end) = calls.recall(callee, thread.distance) {
            self.take_end(*thread, end)?
        } else if thread.place == self.end_of_case() && !is_enclosure {
            let callee = self.call(*thread, callee, true, false);
            self.unless_visited(callee)?
        } else {
            let is_independent = is_enclosure || calls.was_often_partial(callee, thread.distance);
            self.call(*thread, callee, false, is_independent)
        };
        Some(Halt::Other)
    }

    /// Goes on from the first end of a filed call, from `index` on, that is new to the caller.
    #[inline(never)]
    fn take_end(&mut self, caller: Thread, mut index: u32) -> Option<Thread> {
        loop {
            self.search.steps += 1;
            let end = *self.search.calls.ends.get(index as usize)?;
            index = end.next;
            if let Some(after) = self.unless_visited(Thread { distance: end.distance, ..caller }) {
                if index != NO_END {
                    self.note_choice(caller, index);
                }
                let history = self.search.histories.add_stretch(caller.history, end.answers);
                return Some(Thread { history, ..after });
            }
        }
    }

    /// The thread as it goes on in its caller. None if its call has ended here before.
    #[inline(always)]
    fn end_call(&mut self, thread: Thread) -> Option<Thread> {
        let frame = &self.search.calls.frames[thread.frame as usize];
        let caller = Thread { place: frame.caller.place, frame: frame.caller.frame, ..thread };
        // Most calls are made only once, so they are filed only if a thread has failed in or after them.
        let is_to_be_filed = frame.caller.distance < self.frontier
            && Calls::is_worth_filing(frame, self.search.steps);
        if is_to_be_filed || self.has_choices_in(thread.frame) {
            return self.note_end(thread).then_some(caller);
        }
        self.search.calls.frames.truncate(thread.frame as usize);
        Some(caller)
    }

    /// Returns whether the end is a new one.
    #[inline(never)]
    fn note_end(&mut self, thread: Thread) -> bool {
        if !self.search.visits.is_new_end(thread, &mut self.search.calls) {
            return false;
        }
        self.search.calls.add_end(thread);
        if !self.has_choices_in(thread.frame) {
            self.search.calls.finish(thread.frame as usize, self.search.steps);
        }
        true
    }

    /// The thread after a return to a frame that the parser has made.
    fn parsers_caller(&mut self, thread: Thread) -> Option<Thread> {
        self.search.steps += 1;
        let depth = (FIRST_FRAME - thread.frame) as usize;
        if depth == 0 && self.goal == Goal::Guess {
            self.guess = Some(Guess { thread, choices: self.search.choices.len() });
        }
        if depth == self.search.callers.len() {
            self.search.callers.push(self.callers.next()? as u32);
        }
        let place = self.stops[self.search.callers[depth] as usize];
        Some(Thread { place, frame: thread.frame - 1, ..thread })
    }

    #[inline(always)]
    fn end_of_case(&self) -> u32 {
        self.program.code.len() as u32 - 1
    }

    /// Whether it is worth asking if another thread has done the same.
    #[inline(always)]
    fn may_repeat(&self, thread: Thread) -> bool {
        thread.distance < self.frontier && self.search.steps - self.last_progress >= SHORT_PATIENCE
    }

    #[inline(always)]
    fn unless_visited(&mut self, thread: Thread) -> Option<Thread> {
        (!self.may_repeat(thread) || self.is_first_visit(thread)).then_some(thread)
    }

    #[inline(never)]
    fn is_first_visit(&mut self, thread: Thread) -> bool {
        let Search { calls, visits, steps, .. } = &mut self.search;
        let by_stack = self.last_failure - self.last_progress >= LONG_PATIENCE;
        // No other thread has been in a frame that is younger than the last failure.
        let frame = calls.frames.get(thread.frame as usize);
        let is_young =
            frame.is_some_and(|it| (it.age(*steps) as usize) < *steps - self.last_failure);
        is_young && !by_stack || visits.is_first(thread, &mut calls.frames, by_stack)
    }
}
