//! Matches patterns that contain themselves, where a token nests too deep for the DFA.
//!
//! All ways through the patterns go on side by side, as threads in the order of their preference. Once
//! one has matched, the later ones of its token end if they have been lazy. The work for a character
//! is bounded, so the time is linear. Where a bound may have changed the match, the text is `Unknown`.

use super::TokenKind;
use super::alloc::collections::BTreeMap;
use super::alloc::vec::Vec;
use super::scan::Scanned;

/// What the threads of one token may take for a character, beyond one pass over the steps.
const SPARE_STEPS: usize = 256;
/// The calls that are kept track of in a token: so many for each byte of it, and the spare steps.
const FRAMES_PER_BYTE: usize = 8;
/// The steps that scans may take past their matches: so many for each byte of the source, and more.
const WASTE_PER_BYTE: usize = 64;
const SPARE_WASTE: usize = 10_000_000;

/// The patterns of one mode that compete for such a token.
pub(super) struct Patterns<'a> {
    pub starts: &'a [Start],
    pub steps: &'a [Step<'a>],
}

pub(super) struct Start {
    pub kind: TokenKind,
    pub step: usize,
}

/// Each number but a rank is an index of the steps.
pub(super) enum Step<'a> {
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

#[derive(Clone, Copy, PartialEq)]
struct Thread {
    kind: TokenKind,
    step: usize,
    /// The latest call that has yet to return.
    frame: Option<usize>,
    /// It has passed a lazy fork.
    is_lazy: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Frame {
    back: usize,
    caller: Option<usize>,
}

#[derive(Clone, Copy)]
struct Match {
    kind: TokenKind,
    rank: usize,
}

/// What it means that threads were dropped at a bound.
#[derive(Clone, Copy, PartialEq)]
enum Doubt {
    None,
    /// They were lazy, so any further match of this kind would have ended them.
    UntilMatchOf(TokenKind),
    Lasting,
}

/// Reads the tokens of one source that are handed over.
pub(super) struct Matcher<'src> {
    source: &'src str,
    allowance: usize,
}

impl<'src> Matcher<'src> {
    pub fn new(source: &'src str) -> Self {
        let allowance = source.len().saturating_mul(WASTE_PER_BYTE).saturating_add(SPARE_WASTE);
        Self { source, allowance }
    }

    /// What the DFA has scanned at `start`, unless it has left the token to these patterns.
    #[inline(always)]
    pub fn take_over(
        &mut self,
        patterns: &Patterns<'_>,
        start: usize,
        scanned: Scanned,
    ) -> Scanned {
        match scanned {
            (TokenKind::End, _) => self.scan(patterns, start),
            _ => scanned,
        }
    }

    #[cold]
    fn scan(&mut self, patterns: &Patterns<'_>, start: usize) -> Scanned {
        let mut scan = Scan::new(patterns);
        let mut longest = None;
        let mut work_at_longest = 0;
        let mut at = start;
        loop {
            let mut found = scan.spread_again(at - start);
            let next = self.source[at..].chars().next();
            if next.is_none() && scan.reach_end() {
                found = scan.spread(at - start, true).or(found);
            }
            match found {
                Some(Match { kind, .. }) if at > start => {
                    longest = Some((kind, at));
                    work_at_longest = scan.work;
                }
                _ => {}
            }
            match next {
                Some(character) if scan.read(character) => at += character.len_utf8(),
                _ => break,
            }
        }

        let waste = scan.work - work_at_longest;
        match longest {
            Some(scanned) if scan.doubt == Doubt::None && waste <= self.allowance => {
                self.allowance -= waste;
                scanned
            }
            _ => (TokenKind::Unknown, at),
        }
    }
}

/// The reading of one token.
struct Scan<'a> {
    steps: &'a [Step<'a>],
    /// The threads that have yet to take their steps at this offset, the preferred one last.
    pending: Vec<Thread>,
    /// Those that wait for a character or for the end, the preferred one first.
    waiting: Vec<Thread>,
    /// For each step, the threads that have taken it at this offset.
    seen: Vec<Vec<Thread>>,
    frames: Vec<Frame>,
    frame_numbers: BTreeMap<Frame, usize>,
    doubt: Doubt,
    work: usize,
    last: Spread,
}

/// What some pending threads have led to. In plain text they are the same at each character.
#[derive(Default)]
struct Spread {
    pending: Vec<Thread>,
    waiting: Vec<Thread>,
    best: Option<Match>,
    work: usize,
}

impl<'a> Scan<'a> {
    fn new(patterns: &Patterns<'a>) -> Self {
        let thread = |&Start { kind, step }| Thread { kind, step, frame: None, is_lazy: false };
        Self {
            steps: patterns.steps,
            pending: patterns.starts.iter().rev().map(thread).collect(),
            waiting: Vec::new(),
            seen: patterns.steps.iter().map(|_| Vec::new()).collect(),
            frames: Vec::new(),
            frame_numbers: BTreeMap::new(),
            doubt: Doubt::None,
            work: 0,
            last: Spread::default(),
        }
    }

    /// Moves the waiting threads past a character. Returns whether any is left.
    fn read(&mut self, character: char) -> bool {
        while let Some(thread) = self.waiting.pop() {
            if let Step::Read { set, next } = self.steps[thread.step] {
                let range = set.get(set.partition_point(|&(_, high)| high < character));
                if range.is_some_and(|&(low, _)| low <= character) {
                    self.pending.push(Thread { step: next, ..thread });
                }
            }
        }
        !self.pending.is_empty()
    }

    /// Like `read`, for the end of the input.
    fn reach_end(&mut self) -> bool {
        while let Some(thread) = self.waiting.pop() {
            if let Step::AtEnd { next } = self.steps[thread.step] {
                self.pending.push(Thread { step: next, ..thread });
            }
        }
        !self.pending.is_empty()
    }

    /// Like `spread` before the end, but spares the steps if the threads are those of the last call.
    fn spread_again(&mut self, length: usize) -> Option<Match> {
        if self.doubt == Doubt::None && self.pending == self.last.pending {
            self.pending.clear();
            self.waiting.clone_from(&self.last.waiting);
            self.work += self.last.work;
            return self.last.best;
        }
        let work_before = self.work;
        self.last.pending.clone_from(&self.pending);
        self.last.best = self.spread(length, false);
        self.last.waiting.clone_from(&self.waiting);
        self.last.work = self.work - work_before;
        self.last.best
    }

    /// Runs the pending threads until they wait, `length` bytes into the token. Returns the best match.
    fn spread(&mut self, length: usize, is_at_end: bool) -> Option<Match> {
        let mut best: Option<Match> = None;
        while let Some(&Thread { kind, .. }) = self.pending.last() {
            let Some(rank) = self.spread_kind(kind, length, is_at_end) else { continue };
            if best.is_none_or(|other| rank < other.rank) {
                best = Some(Match { kind, rank });
            }
        }
        self.seen.iter_mut().for_each(Vec::clear);
        best
    }

    /// The same for the threads of one token, which stand together. Returns the rank of its match.
    fn spread_kind(&mut self, kind: TokenKind, length: usize, is_at_end: bool) -> Option<usize> {
        let last_step = self.work + 2 * self.steps.len() + SPARE_STEPS;
        let most_frames = length.saturating_mul(FRAMES_PER_BYTE).saturating_add(SPARE_STEPS);
        let mut matched: Option<usize> = None;
        while let Some(&thread) = self.pending.last().filter(|thread| thread.kind == kind) {
            self.pending.pop();
            if (thread.is_lazy && matched.is_some()) || self.seen[thread.step].contains(&thread) {
                continue;
            }
            if self.work >= last_step || self.frames.len() > most_frames {
                self.give_up(thread);
                continue;
            }
            self.work += 1;
            self.seen[thread.step].push(thread);

            if let Some(rank) = self.take_step(thread, matched.is_some(), is_at_end) {
                matched = Some(matched.map_or(rank, |other| other.min(rank)));
                if self.doubt == Doubt::UntilMatchOf(kind) {
                    self.doubt = Doubt::None;
                }
            }
        }
        matched
    }

    /// Returns a rank if the thread has matched.
    fn take_step(&mut self, thread: Thread, has_matched: bool, is_at_end: bool) -> Option<usize> {
        match self.steps[thread.step] {
            Step::Accept { rank } => return Some(rank),
            Step::AtEnd { next } if is_at_end => self.pending.push(Thread { step: next, ..thread }),
            Step::Read { .. } | Step::AtEnd { .. } => self.waiting.push(thread),
            Step::Fork { is_lazy: true, .. } if has_matched => {}
            Step::Fork { ways, is_lazy } => {
                let is_lazy = is_lazy || thread.is_lazy;
                self.pending.extend(ways.iter().rev().map(|&step| Thread {
                    step,
                    is_lazy,
                    ..thread
                }));
            }
            Step::Call { entry, back } => {
                let frame = Some(self.number(Frame { back, caller: thread.frame }));
                self.pending.push(Thread { step: entry, frame, ..thread });
            }
            Step::Return => {
                let Frame { back, caller } = self.frames[thread.frame?];
                self.pending.push(Thread { step: back, frame: caller, ..thread });
            }
        }
        None
    }

    /// Equal stacks have one number, so that their threads are seen to be the same.
    fn number(&mut self, frame: Frame) -> usize {
        *self.frame_numbers.entry(frame).or_insert_with(|| {
            self.frames.push(frame);
            self.frames.len() - 1
        })
    }

    fn give_up(&mut self, thread: Thread) {
        let doubt = Doubt::UntilMatchOf(thread.kind);
        let can_end = thread.is_lazy && (self.doubt == Doubt::None || self.doubt == doubt);
        self.doubt = if can_end { doubt } else { Doubt::Lasting };
    }
}
