//! One search: follows a thread until it fails, and then goes back to the latest choice.

use super::TokenKind;
use super::buffered::Buffered;
use super::calls::{Calls, NO_END, Thread, UNNAMED};
use super::choice::Candidate;
use super::guards::Guards;
use super::history::{Histories, History};
use super::input::{Callers, Input, Tokens};
use super::lookahead::{Test, answer};
use super::program::{Instruction, Program};
use super::retreat::Retreat;
use super::search::{Choice, Goal, Outcome, Search};
use super::states::{HAS_STATES, State};

/// The steps that all searches in one input may take.
const BUDGET: Budget = Budget { base: 50_000_000, per_token: 1_000 };
/// A guess that costs more is better left to a search that need not be repeated.
const BUDGET_OF_GUESSES: Budget = Budget { base: 100_000, per_token: 200 };

/// A search that soon gets further is cheapest as plain backtracking. After this many steps without
/// progress it looks up calls and visits, and after that many it compares visits by their stacks.
const SHORT_PATIENCE: usize = 100;
const LONG_PATIENCE: usize = 1_000;
/// After so many tries of one call have been left partial, the next one finds all its ends itself.
const MOST_PARTIAL_TRIES: u32 = 16;

/// A search goes on for a token for each so many of the parser's callers that it has read. Else a
/// deep stack could be read again at every token.
const CALLERS_PER_TOKEN: u32 = 16;
/// So many tokens must follow the row of a guess.
const TOKENS_AFTER_GUESS: u32 = 3;

/// The frame in which the search begins. The parser's other frames have the numbers below it.
const FIRST_FRAME: u32 = u32::MAX;

#[derive(Clone, Copy, PartialEq)]
enum Call {
    Plain,
    /// Its caller has nothing left to read.
    Last,
    Enclosure,
}

struct Budget {
    base: usize,
    per_token: usize,
}

pub(crate) struct Run<'q, 'a> {
    pub search: Search,
    pub tokens: Buffered<'q>,
    input: &'a Input<'a>,
    program: Program<'a>,
    stops: &'a [u32],
    callers: Callers<'q>,
    callers_read: u32,
    guards: &'q mut Guards<'a>,
    goal: Goal,
    /// No thread that has failed has come to this distance. From there on nothing is looked up.
    frontier: u32,
    /// The count of steps when the frontier last moved, and when a thread last failed.
    last_progress: usize,
    last_failure: usize,
    guess: Option<Guess>,
    retreat: Retreat,
}

/// A thread that calls a hook, and all that the search knows of its past.
pub(crate) struct Caller<'r, 'a> {
    pub thread: Thread,
    /// The position at which the search has begun.
    pub start: usize,
    pub input: &'a Input<'a>,
    pub calls: &'r mut Calls,
    pub histories: &'r Histories,
    pub guards: &'r mut Guards<'a>,
}

/// A thread that has come to the end of the first row, and is trying what follows.
#[derive(Clone, Copy)]
struct Guess {
    thread: Thread,
    /// How many choices there were.
    choices: usize,
}

impl<'q, 'a> Run<'q, 'a> {
    #[inline(always)]
    pub fn new(
        search: Search,
        input: &'a Input<'a>,
        tokens: Buffered<'q>,
        callers: Callers<'q>,
        guards: &'q mut Guards<'a>,
        goal: Goal,
    ) -> Self {
        Self {
            tokens,
            input,
            program: input.language.program,
            stops: input.language.stops,
            callers,
            callers_read: 0,
            guards,
            goal,
            frontier: 0,
            last_progress: search.steps,
            last_failure: search.steps,
            guess: None,
            retreat: Retreat::default(),
            search,
        }
    }

    /// The thread that has reached the goal, or else the first of those that have come furthest.
    pub fn find(&mut self, place: usize) -> (Outcome, Thread) {
        let place = self.stops[place];
        let (history, state) = (History::default(), State::default());
        let start = Thread { place, distance: 0, frame: FIRST_FRAME, history, state };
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

    pub fn furthest(&self) -> usize {
        self.frontier.saturating_sub(1) as usize
    }

    fn is_past_budget(&self) -> bool {
        let budget = if self.goal == Goal::Guess { BUDGET_OF_GUESSES } else { BUDGET };
        let Some(excess) = self.search.steps.checked_sub(budget.base) else { return false };
        excess / budget.per_token > self.tokens.position() + self.frontier as usize
    }

    #[inline(always)]
    fn go_back(&mut self, Choice { mut thread, frames, end }: Choice) -> Option<Thread> {
        self.search.calls.finish(frames as usize, self.search.steps);
        self.last_failure = self.search.steps;
        self.retreat = Retreat::default();
        if self.guess.is_some_and(|guess| guess.choices > self.search.choices.len()) {
            self.guess = None;
        }
        if end != NO_END {
            return self.take_end(thread, end);
        }
        let refused = Candidate::at(self.program, thread.place as usize)?;
        let next = refused.next(self.program, self.kind_at(thread))?;
        thread.place = self.stops[next.start()];
        thread.history = self.search.histories.add_answer(thread.history, false);
        Some(thread)
    }

    /// Follows a thread until it reaches the goal or fails.
    #[inline(always)]
    fn follow(&mut self, mut thread: Thread) -> Result<Thread, Thread> {
        let code = self.program.code;
        let stops = &self.stops[..code.len()];
        let end_of_case = self.end_of_case();
        let mut kind = self.kind_at(thread);
        loop {
            let place = thread.place as usize;
            if let Instruction::Call(row) | Instruction::Jump(row) = code[place] {
                let Some(&callee) = stops.get(self.program.cell(row, kind)) else {
                    return Err(self.refuse(thread, kind));
                };
                thread.place = stops[place + 1];
                if callee == end_of_case {
                    continue;
                }
                self.search.steps += 1;
                let is_last = thread.place == end_of_case && !self.keeps_frame(code[place]);
                if self.may_repeat(thread) {
                    let call = if is_last { Call::Last } else { Call::Plain };
                    thread = self.call_again(thread, callee, call).ok_or(thread)?;
                    kind = self.kind_at(thread);
                } else if is_last {
                    // A caller with nothing left to read lends its frame, so loops grow no stack.
                    thread.place = callee;
                } else {
                    thread = self.search.calls.begin(thread, callee, self.search.steps, false);
                }
                continue;
            }
            if thread.place == end_of_case {
                let caller = match self.search.calls.frames.get(thread.frame as usize) {
                    Some(frame) if frame.refused == Some(kind) => {
                        return Err(self.stop_early(thread, kind));
                    }
                    Some(_) => self.end_call(thread).ok_or(thread)?,
                    None => match self.parsers_caller(thread) {
                        Some(caller) => caller,
                        None => return Ok(thread),
                    },
                };
                thread = self.unless_visited(caller).ok_or(thread)?;
                continue;
            }
            match code[place] {
                Instruction::Ask => thread = self.choose(thread, kind).ok_or(thread)?,
                Instruction::Expect(expected) if expected != kind => {
                    return Err(self.refuse(thread, kind));
                }
                Instruction::Expect(_) | Instruction::Shift => {
                    thread.place = stops[place + 1];
                    thread.distance += 1;
                    if let Some(last) = self.last_of_plan(thread) {
                        return Ok(last);
                    }
                    kind = self.kind_at(thread);
                }
                Instruction::End if kind == TokenKind::End => return Ok(thread),
                Instruction::End => return Err(self.refuse(thread, kind)),
                Instruction::Enclose => {
                    thread = self.enclose(thread).ok_or(thread)?;
                    kind = self.kind_at(thread);
                }
                _ => thread = self.seal(thread).ok_or(thread)?,
            }
            self.retreat = Retreat::default();
        }
    }

    #[inline(always)]
    fn kind_at(&mut self, thread: Thread) -> TokenKind {
        self.tokens.peek(thread.distance as usize).kind
    }

    #[inline(always)]
    fn end_of_case(&self) -> u32 {
        self.program.code.len() as u32 - 1
    }

    /// The thread up to which the answers are kept, if this one has reached the goal.
    ///
    /// Up to the frontier, the search knows things that the next one would have to find out again.
    #[inline(always)]
    fn last_of_plan(&self, thread: Thread) -> Option<Thread> {
        let last = match self.guess {
            _ if self.search.choices.is_empty() && thread.distance >= self.frontier => thread,
            Some(guess) if thread.distance >= guess.thread.distance + TOKENS_AFTER_GUESS => {
                guess.thread
            }
            _ => return None,
        };
        let has_paid = last.distance >= self.callers_read / CALLERS_PER_TOKEN;
        (has_paid && self.goal != Goal::End).then_some(last)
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
                None if HAS_STATES
                    && !matches!(candidate.case.tests.last(), Some(Test::Far(_))) =>
                {
                    if self.call_hooks(candidate.case.tests, &mut thread) {
                        break;
                    }
                    candidate = candidate.next(self.program, kind)?;
                }
                None => {
                    self.note_choice(Thread { place: candidate.start() as u32, ..thread }, NO_END);
                    thread.history = self.search.histories.add_answer(thread.history, true);
                    break;
                }
            }
        }
        Some(Thread { place: self.stops[candidate.body], ..thread })
    }

    /// Answers tests of which some are hooks, and notes that for the parser.
    #[inline(never)]
    fn call_hooks(&mut self, tests: &[Test<'_>], thread: &mut Thread) -> bool {
        let Self { search: Search { calls, histories, states, .. }, input, guards, tokens, .. } =
            self;
        let holds = tests.iter().all(|test| match test {
            Test::Hook(hook) => {
                let start = tokens.position();
                let caller = Caller { thread: *thread, start, input, calls, histories, guards };
                let state = states.call(hook, caller);
                thread.state = state.unwrap_or(thread.state);
                state.is_some()
            }
            _ => {
                answer(core::slice::from_ref(test), thread.distance as usize, tokens, guards)
                    == Some(true)
            }
        });
        thread.history = histories.add_answer(thread.history, holds);
        holds
    }

    /// Whether a call that only markers follow needs its own frame, where a hook can find its node.
    #[inline(always)]
    fn keeps_frame(&self, call: Instruction) -> bool {
        let stateful = self.input.language.stateful.as_ref();
        HAS_STATES
            && stateful.is_some_and(|it| it.sees_children)
            && matches!(call, Instruction::Call(_))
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

    /// Makes a call of the stretch up to the next `Seal`.
    #[inline(never)]
    fn enclose(&mut self, mut thread: Thread) -> Option<Thread> {
        let place = thread.place as usize;
        let length = self.program.code[place..].iter().take_while(|next| !next.seals()).count();
        thread.place = self.stops[place + length + 1];
        self.search.steps += 1;
        self.call_again(thread, self.stops[place + 1], Call::Enclosure)
    }

    /// Every other way through the stretch would end here too, so none is tried.
    #[inline(never)]
    fn seal(&mut self, thread: Thread) -> Option<Thread> {
        // The parser itself may have passed the `Enclose`.
        if thread.frame as usize >= self.search.calls.frames.len() {
            return Some(Thread { place: self.stops[thread.place as usize + 1], ..thread });
        }
        while self.has_choices_in(thread.frame) {
            self.search.choices.pop();
        }
        self.search.calls.frames.truncate(thread.frame as usize + 1);
        let caller = self.end_call(thread)?;
        self.unless_visited(caller)
    }

    /// Makes a call that another thread may have made before.
    #[inline(never)]
    fn call_again(&mut self, caller: Thread, callee: u32, call: Call) -> Option<Thread> {
        self.retreat = Retreat::default();
        if let Some(end) = self.search.calls.recall(callee, caller) {
            return self.take_end(caller, end);
        }
        if call == Call::Last {
            return self.unless_visited(Thread { place: callee, ..caller });
        }
        let Search { calls, steps, .. } = &mut self.search;
        let is_independent =
            call == Call::Enclosure || calls.partial_tries(callee, caller) >= MOST_PARTIAL_TRIES;
        Some(calls.begin(caller, callee, *steps, is_independent))
    }

    /// Goes on from the first end of a filed call, from `index` on, that is new to the caller.
    #[inline(never)]
    fn take_end(&mut self, caller: Thread, mut index: u32) -> Option<Thread> {
        let by_stack = self.is_stuck();
        loop {
            let Search { calls, visits, steps, .. } = &mut self.search;
            *steps += 1;
            let end = *calls.ends.get(index as usize)?;
            let after = Thread { distance: end.distance, state: end.state, ..caller };
            if end.next != end.after_run && visits.has_all(after, end.run, calls, by_stack) {
                index = end.after_run;
                continue;
            }
            index = end.next;
            if self.unless_visited(after).is_some() {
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
        // Most calls are made only once, so one is filed only if a thread has failed in or after it.
        let is_to_be_filed = frame.caller.distance < self.frontier
            && (Calls::is_worth_filing(frame, self.search.steps) || frame.stack_name != UNNAMED);
        if is_to_be_filed || self.has_choices_in(thread.frame) {
            return self.note_end(thread).then_some(caller);
        }
        self.search.calls.frames.truncate(thread.frame as usize);
        Some(caller)
    }

    /// Returns whether the end is a new one.
    #[inline(always)]
    fn note_end(&mut self, thread: Thread) -> bool {
        self.search.steps += 1;
        if !self.search.visits.is_new_end(thread, &mut self.search.calls) {
            return false;
        }
        self.search.calls.add_end(thread);
        if self.has_choices_in(thread.frame) {
            self.retreat.leave(thread.frame, &self.search.calls.frames[thread.frame as usize]);
        } else {
            self.search.calls.finish(thread.frame as usize, self.search.steps);
        }
        true
    }

    /// The thread after a return to a frame that the parser has made. None if no more are known.
    #[inline(never)]
    fn parsers_caller(&mut self, thread: Thread) -> Option<Thread> {
        self.search.steps += 1;
        self.retreat.leave_parsers_frame();
        let depth = (FIRST_FRAME - thread.frame) as usize;
        if depth == 0 && self.goal == Goal::Guess {
            self.guess = Some(Guess { thread, choices: self.search.choices.len() });
        }
        // Those that have nothing left to read are passed over.
        while depth == self.search.callers.len() {
            let place = self.stops[self.callers.next()?];
            self.callers_read += 1;
            if place != self.end_of_case() {
                self.search.callers.push(place);
            }
        }
        Some(Thread { place: self.search.callers[depth], frame: thread.frame - 1, ..thread })
    }

    /// The thread fails, as it would at any token of this kind.
    #[inline(always)]
    fn refuse(&mut self, thread: Thread, kind: TokenKind) -> Thread {
        self.retreat.fail(kind, &mut self.search.calls.frames);
        thread
    }

    /// Ends the thread's call, whose callers are known to fail. They are not told of their own ends.
    #[cold]
    fn stop_early(&mut self, thread: Thread, kind: TokenKind) -> Thread {
        let Some(caller) = self.end_call(thread) else { return thread };
        if let Some(frame) = self.search.calls.frames.get_mut(caller.frame as usize) {
            frame.is_partial = true;
        }
        self.retreat.stop_early();
        self.refuse(thread, kind)
    }

    /// Whether it is worth asking if another thread has done the same.
    #[inline(always)]
    fn may_repeat(&self, thread: Thread) -> bool {
        thread.distance < self.frontier && self.search.steps - self.last_progress >= SHORT_PATIENCE
    }

    fn is_stuck(&self) -> bool {
        self.last_failure - self.last_progress >= LONG_PATIENCE
    }

    #[inline(always)]
    fn unless_visited(&mut self, thread: Thread) -> Option<Thread> {
        (!self.may_repeat(thread) || self.is_first_visit(thread)).then_some(thread)
    }

    #[inline(never)]
    fn is_first_visit(&mut self, thread: Thread) -> bool {
        let by_stack = self.is_stuck();
        let Search { calls, visits, steps, .. } = &mut self.search;
        // No other thread has been in a frame that is younger than the last failure.
        let frame = calls.frames.get(thread.frame as usize);
        let is_young =
            frame.is_some_and(|it| (it.age(*steps) as usize) < *steps - self.last_failure);
        is_young && !by_stack || visits.is_first(thread, calls, by_stack)
    }
}
