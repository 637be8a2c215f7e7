//! Matches the tokens that the DFA hands over: those that nest too deep for it, or that a pattern can
//! read in too many ways.
//!
//! It tries the ways through a token's patterns one after the other, in the order of their
//! preference. The longest match wins, but a match ends all later ways that are lazy by then. These
//! are the rules of ANTLR's lexer.
//!
//! In `/* /* /* */` each inner opener may begin a comment or be plain text, so one place is reached
//! with many stacks. The search notes how many calls the ways from a place have returned from. A
//! stack with the same calls on top would fare the same, and is not tried. That keeps the time
//! near linear.

use super::TokenKind;
use super::alloc::collections::{BTreeMap, BTreeSet};
use super::alloc::vec::Vec;
use super::frames::{Call, Frames, Stack};
use super::scan::{Ask, Scanned};

/// The steps that all scans of a source may take, and those that each of its bytes adds.
const BASE_BUDGET: usize = 20_000_000;
const STEPS_PER_BYTE: usize = 1_000;
/// Up to so many steps, and so many for each byte, a source costs little more than in the DFA.
const CHEAP_STEPS: usize = 100_000;
const CHEAP_STEPS_PER_BYTE: usize = 2;
/// A note counts as many steps, so that the budget also bounds the memory.
const STEPS_PER_NOTE: usize = 100;
/// Ways may also meet where none forks, so such text gets a note after this many bytes.
const NOTE_DISTANCE: usize = 32;

const TOO_MANY_WAYS: &str = "the token here can be read in too many ways: \
    the lexer is past its limit of steps for tokens that contain themselves or are too large for a DFA";

/// The patterns of one mode that compete for such a token.
pub(crate) struct Patterns<'a> {
    /// Those of one token stand together.
    pub starts: &'a [Start],
    pub steps: &'a [Step<'a>],
}

pub(crate) struct Start {
    pub kind: TokenKind,
    pub step: usize,
}

/// Each number but a rank is an index of the steps.
pub(crate) enum Step<'a> {
    Read {
        set: &'a [(char, char)],
        next: usize,
    },
    /// The first way is preferred.
    Fork {
        ways: &'a [usize],
        is_lazy: bool,
    },
    AtEnd {
        next: usize,
    },
    /// Goes on only if the predicate gives this answer.
    Ask {
        hook: u16,
        expected: bool,
        next: usize,
    },
    Call {
        entry: usize,
        back: usize,
    },
    Return,
    /// Of matches with one length, the lowest rank wins.
    Accept {
        rank: usize,
    },
}

/// One way through the patterns. The order of the fields keeps the notes of one place together.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Thread {
    step: usize,
    /// It has passed a lazy fork.
    is_lazy: bool,
    stack: Stack,
}

/// A thread at an offset. The end of the input is read like a character of one byte.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Visit {
    at: usize,
    thread: Thread,
}

/// How far some ways have come.
#[derive(Clone, Copy)]
struct Reach {
    /// The fewest calls that were left on their stacks.
    depth: usize,
    at: usize,
}

impl Reach {
    fn include(&mut self, other: Self) {
        self.depth = self.depth.min(other.depth);
        self.at = self.at.max(other.at);
    }
}

#[derive(Clone, Copy)]
struct Match {
    kind: TokenKind,
    rank: usize,
    end: usize,
}

impl Match {
    fn beats(self, other: Self) -> bool {
        self.end > other.end || (self.end == other.end && self.rank < other.rank)
    }
}

/// Reads the tokens of one source that are handed over.
pub(crate) struct Matcher<'src> {
    source: &'src str,
    steps_left: usize,
    /// By the address of the patterns' steps.
    memories: BTreeMap<usize, Memory>,
}

/// What scans have found out. It spares the next token the text that they have read in vain.
#[derive(Default)]
struct Memory {
    frames: Frames,
    /// The visits from which all ways have been tried.
    notes: BTreeMap<Visit, Reach>,
    /// The notes after this offset are of ways that have matched nothing.
    matched_to: usize,
}

impl<'src> Matcher<'src> {
    pub fn new(source: &'src str) -> Self {
        Self { source, steps_left: budget(source), memories: BTreeMap::new() }
    }

    pub fn is_costly(&self) -> bool {
        let spent = budget(self.source) - self.steps_left;
        spent.saturating_sub(CHEAP_STEPS) / CHEAP_STEPS_PER_BYTE > self.source.len()
    }

    /// The limit that it has run out of. Its last scan is then void.
    #[inline(always)]
    pub fn limit(&self) -> Option<&'static str> {
        (self.steps_left == 0).then_some(TOO_MANY_WAYS)
    }

    /// What the DFA has scanned at `start`, unless it has left the token to these patterns.
    #[inline(always)]
    pub fn take_over(
        &mut self,
        patterns: &Patterns<'_>,
        start: usize,
        scanned: Scanned,
    ) -> Scanned {
        self.take_over_asking(patterns, start, scanned, &|_, _| true)
    }

    /// The same for patterns that hold predicates.
    #[inline(always)]
    pub fn take_over_asking(
        &mut self,
        patterns: &Patterns<'_>,
        start: usize,
        scanned: Scanned,
        ask: Ask<'_>,
    ) -> Scanned {
        match scanned {
            (TokenKind::End, _) => self.scan(patterns, start, ask),
            _ => scanned,
        }
    }

    #[cold]
    fn scan(&mut self, patterns: &Patterns<'_>, start: usize, ask: Ask<'_>) -> Scanned {
        let memory = self.memories.entry(patterns.steps.as_ptr() as usize).or_default();
        let has_notes_ahead =
            memory.notes.last_key_value().is_some_and(|(last, _)| last.at > start);
        if start < memory.matched_to || !has_notes_ahead {
            *memory = Memory::default();
        }

        let mut search = Search {
            source: self.source,
            steps: patterns.steps,
            ask,
            memory,
            steps_left: &mut self.steps_left,
            tasks: Vec::new(),
            reach: Reach { depth: 0, at: start },
            closure: Closure::default(),
        };
        let mut best: Option<Match> = None;
        for starts in patterns.starts.chunk_by(|one, other| one.kind == other.kind) {
            let Some(found) = search.longest_match(starts, start) else { continue };
            if found.end > start && best.is_none_or(|other| found.beats(other)) {
                best = Some(found);
            }
        }

        let (kind, end) = match best {
            Some(Match { kind, end, .. }) => {
                search.memory.matched_to = search.memory.matched_to.max(end);
                (kind, end)
            }
            None => (TokenKind::Unknown, search.reach.at),
        };
        (kind, end.min(self.source.len()))
    }
}

fn budget(source: &str) -> usize {
    source.len().saturating_mul(STEPS_PER_BYTE).saturating_add(BASE_BUDGET)
}

/// The reading of one token.
struct Search<'a> {
    source: &'a str,
    steps: &'a [Step<'a>],
    ask: Ask<'a>,
    memory: &'a mut Memory,
    steps_left: &'a mut usize,
    /// The next one is last.
    tasks: Vec<Task>,
    /// That of the ways from the latest visit which is still to be noted.
    reach: Reach,
    closure: Closure,
}

enum Task {
    /// The thread has matched, or can read what comes next.
    Try(Visit),
    /// All ways from the visit have been tried. `outer` is the reach from before it.
    Note { visit: Visit, outer: Reach },
}

/// What a thread becomes before it reads. In plain text that is the same at each character.
#[derive(Default)]
struct Closure {
    /// The thread, and whether it has read the end of the input.
    origin: Option<(Thread, bool)>,
    /// The preferred one comes first.
    threads: Vec<Thread>,
    /// The fewest calls that were left on the way to them.
    depth: usize,
}

impl Search<'_> {
    /// The match of the token whose patterns have these starts.
    fn longest_match(&mut self, starts: &[Start], at: usize) -> Option<Match> {
        let kind = starts[0].kind;
        for &Start { step, .. } in starts.iter().rev() {
            let thread = Thread { step, is_lazy: false, stack: Stack::EMPTY };
            self.add_ways(Visit { at, thread });
        }

        let mut longest: Option<Match> = None;
        while let Some(task) = self.tasks.pop().filter(|_| *self.steps_left > 0) {
            let Visit { at, thread } = match task {
                Task::Try(visit) => visit,
                Task::Note { visit, outer } => {
                    self.memory.notes.insert(visit, self.reach);
                    self.reach.include(outer);
                    continue;
                }
            };
            if thread.is_lazy && longest.is_some_and(|longest| at <= longest.end) {
                continue;
            }
            match self.steps[thread.step] {
                Step::Read { next, .. } | Step::AtEnd { next } => {
                    self.read(at, Thread { step: next, ..thread });
                }
                Step::Ask { hook, expected, next } => {
                    // The answer may be another in the next token, so no note can serve that.
                    self.memory.matched_to = usize::MAX;
                    if (self.ask)(hook, at.min(self.source.len())) == expected {
                        self.add_ways(Visit { at, thread: Thread { step: next, ..thread } });
                    }
                }
                Step::Accept { rank } => {
                    let found = Match { kind, rank, end: at };
                    if longest.is_none_or(|other| found.beats(other)) {
                        longest = Some(found);
                    }
                }
                Step::Fork { .. } | Step::Call { .. } | Step::Return => {}
            }
        }
        longest
    }

    /// Lets the thread go on after the character at `from`, unless that is known to be in vain.
    fn read(&mut self, from: usize, thread: Thread) {
        let at = from + self.character(from).map_or(1, char::len_utf8);
        let visit = Visit { at, thread };
        let outer = self.reach;
        let first_task = self.tasks.len();
        let own = self.add_ways(visit);

        let forks = self.tasks.len() > first_task + 1;
        if !forks && from / NOTE_DISTANCE == at / NOTE_DISTANCE {
            return;
        }
        if let Some(known) = self.recall(visit) {
            self.tasks.truncate(first_task);
            self.reach.include(known);
        } else {
            self.spend(STEPS_PER_NOTE);
            self.tasks.insert(first_task, Task::Note { visit, outer });
            self.reach = own;
        }
    }

    /// Adds a task for each way on from the visit, and returns its reach up to those.
    fn add_ways(&mut self, Visit { at, thread }: Visit) -> Reach {
        self.close(thread, at > self.source.len());
        self.spend(1 + self.closure.threads.len());
        let next = self.character(at);
        for &thread in self.closure.threads.iter().rev() {
            let goes_on = match self.steps[thread.step] {
                Step::Read { set, .. } => next.is_some_and(|next| contains(set, next)),
                Step::AtEnd { .. } => next.is_none(),
                _ => true,
            };
            if goes_on {
                self.tasks.push(Task::Try(Visit { at, thread }));
            }
        }
        let reach = Reach { depth: self.closure.depth, at };
        self.reach.include(reach);
        reach
    }

    /// Makes `closure` that of this thread.
    fn close(&mut self, origin: Thread, is_past_end: bool) {
        if self.closure.origin == Some((origin, is_past_end)) {
            return;
        }
        let frames = &mut self.memory.frames;
        let mut threads = Vec::new();
        let mut depth = frames.depth(origin.stack);
        let mut seen = BTreeSet::new();
        let mut pending = Vec::from([origin]);
        while let Some(thread) = pending.pop() {
            if !seen.insert(thread) {
                continue;
            }
            match self.steps[thread.step] {
                Step::AtEnd { next } if is_past_end => {
                    pending.push(Thread { step: next, ..thread })
                }
                Step::Read { .. } | Step::AtEnd { .. } | Step::Ask { .. } | Step::Accept { .. } => {
                    threads.push(thread)
                }
                Step::Fork { ways, is_lazy } => {
                    let thread = Thread { is_lazy: is_lazy || thread.is_lazy, ..thread };
                    pending.extend(ways.iter().rev().map(|&step| Thread { step, ..thread }));
                }
                Step::Call { entry, back } => {
                    let stack = frames.push(Call { back, caller: thread.stack });
                    pending.push(Thread { step: entry, stack, ..thread });
                }
                Step::Return => {
                    let Some(call) = frames.top(thread.stack) else { continue };
                    depth = depth.min(frames.depth(call.caller));
                    pending.push(Thread { step: call.back, stack: call.caller, ..thread });
                }
            }
        }
        self.spend(seen.len());
        self.closure = Closure { origin: Some((origin, is_past_end)), threads, depth };
    }

    /// The reach of the ways from a visit, if they have been tried with this stack or one as good.
    /// To look at all notes of the place would be slow, so it takes the two with the nearest stacks.
    fn recall(&self, visit: Visit) -> Option<Reach> {
        let Memory { frames, notes, .. } = &*self.memory;
        let stack = visit.thread.stack;
        let nearest = [notes.range(visit..).next(), notes.range(..visit).next_back()];
        for (&Visit { at, thread }, reach) in nearest.iter().flatten().copied() {
            if at != visit.at || (Thread { stack, ..thread }) != visit.thread {
                continue;
            }
            let returns = frames.depth(thread.stack) - reach.depth;
            if frames.agree([stack, thread.stack], returns) {
                return Some(Reach { depth: frames.depth(stack) - returns, at: reach.at });
            }
        }
        None
    }

    fn character(&self, at: usize) -> Option<char> {
        self.source.get(at..)?.chars().next()
    }

    fn spend(&mut self, steps: usize) {
        *self.steps_left = self.steps_left.saturating_sub(steps);
    }
}

fn contains(set: &[(char, char)], character: char) -> bool {
    let range = set.get(set.partition_point(|&(_, high)| high < character));
    range.is_some_and(|&(low, _)| low <= character)
}
