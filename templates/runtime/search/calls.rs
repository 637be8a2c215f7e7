//! The calls that the search has made, and the tokens at which each has ended.
//!
//! Once every way through a call has been tried, its ends are filed. Whoever makes the same call at
//! the same token takes those ends in turn, and parses nothing. So nesting is never exponential.

use super::TokenKind;
use super::alloc::vec::Vec;
use super::history::{History, Stretch};
use super::map::{Key, Map};
use super::states::{HAS_STATES, State};

/// No index of an end.
pub(crate) const NO_END: u32 = u32::MAX;
/// A frame has yet to be given a name.
pub(crate) const UNNAMED: u32 = 0;

/// A call that has taken fewer steps is cheaper to repeat than to file.
const COSTLY: u32 = 8;

/// One way in which the parse may go on.
#[derive(Clone, Copy)]
pub(crate) struct Thread {
    pub place: u32,
    /// How many tokens it has taken.
    pub distance: u32,
    /// An index of `Calls::frames`, or else one of the parser's own frames.
    pub frame: u32,
    pub history: History,
    pub state: State,
}

/// A call that is under way, or that a choice can go back into.
#[derive(Clone, Copy)]
pub(crate) struct Frame {
    /// As it stood before the call, but at the place after it.
    pub caller: Thread,
    /// The place where the call has begun.
    pub callee: u32,
    /// The search's count of steps at that time, which may wrap.
    born: u32,
    /// Its ends form a list, latest first.
    pub last_end: u32,
    /// What `Visits` calls the frame itself, and any frame with the same callers.
    pub name: u32,
    pub stack_name: u32,
    /// At a token of this kind, its callers fail after a long run of returns.
    pub refused: Option<TokenKind>,
    /// It leaves no way for another frame to try.
    pub is_independent: bool,
    /// It has left a way untried, so it may lack some ends.
    pub is_partial: bool,
    /// A hook in it has seen children from before it, so its ends hold for no other caller.
    pub depends_on_callers: bool,
}

impl Frame {
    pub fn age(&self, steps: usize) -> u32 {
        (steps as u32).wrapping_sub(self.born)
    }
}

#[derive(Clone, Copy)]
pub(crate) struct End {
    pub distance: u32,
    pub state: State,
    /// The answers of the first way to it.
    pub answers: Stretch,
    /// The end before it, and the one after it once the call is filed.
    pub next: u32,
    /// Once it is filed: a bit for it and each next end in the same block and state, and the first end after them.
    pub run: u32,
    pub after_run: u32,
}

/// Distances are kept in blocks, a bit for each, so that one look-up serves many.
pub(crate) fn block(distance: u32) -> u32 {
    distance / u32::BITS
}

pub(crate) fn bit(distance: u32) -> u32 {
    1 << (distance % u32::BITS)
}

#[derive(Default)]
pub(crate) struct Calls {
    pub frames: Vec<Frame>,
    pub ends: Vec<End>,
    /// By the call's first place, its token and its state: its first end, and its partial tries.
    filed: Map,
}

/// What a key in `Calls::filed` is for.
const FIRST_END: u32 = 0;
const PARTIAL_TRIES: u32 = 1;
const HAS_RETURNED: u32 = 2;
const PURPOSES: u32 = 3;

#[inline(always)]
fn key(purpose: u32, callee: u32, caller: Thread) -> Key {
    [callee, purpose + PURPOSES * caller.state.number(), caller.distance]
}

impl Calls {
    pub fn clear(&mut self) {
        self.frames.clear();
        self.ends.clear();
        self.filed.clear();
    }

    /// Returns the callee's thread.
    #[inline(always)]
    pub fn begin(
        &mut self,
        caller: Thread,
        callee: u32,
        steps: usize,
        is_independent: bool,
    ) -> Thread {
        let frame = self.frames.len() as u32;
        self.frames.push(Frame {
            caller,
            callee,
            born: steps as u32,
            last_end: NO_END,
            name: UNNAMED,
            stack_name: UNNAMED,
            refused: None,
            is_independent,
            is_partial: false,
            depends_on_callers: false,
        });
        Thread { place: callee, frame, ..caller }
    }

    /// The first end of a call that is filed. It is `NO_END` if the call fails.
    #[inline]
    pub fn recall(&self, callee: u32, caller: Thread) -> Option<u32> {
        self.filed.get(key(FIRST_END, callee, caller))
    }

    pub fn partial_tries(&self, callee: u32, caller: Thread) -> u32 {
        self.filed.get(key(PARTIAL_TRIES, callee, caller)).unwrap_or(0)
    }

    /// Notes that the thread's call can end where the thread stands.
    #[inline]
    pub fn add_end(&mut self, thread: Thread) {
        let frame = &mut self.frames[thread.frame as usize];
        let answers = Stretch { from: frame.caller.history, to: thread.history };
        let next = core::mem::replace(&mut frame.last_end, self.ends.len() as u32);
        let Thread { distance, state, .. } = thread;
        self.ends.push(End { distance, state, answers, next, run: 0, after_run: NO_END });
        if frame.stack_name != UNNAMED {
            let stack_name = frame.stack_name;
            self.note_return_to(stack_name);
        }
    }

    pub fn note_return_to(&mut self, stack_name: u32) {
        self.filed.add([stack_name, HAS_RETURNED, 0], 0);
    }

    /// Whether a frame may lack an end. It leaves ways only to frames with the same stack, and it loses
    /// nothing by that if none of those has ever ended.
    fn lacks_ends(&self, frame: &Frame) -> bool {
        let may_end = frame.last_end != NO_END
            || self.filed.get([frame.stack_name, HAS_RETURNED, 0]).is_some();
        frame.is_partial && !frame.is_independent && may_end
    }

    /// Whether `finish` would do more than drop this frame.
    #[inline]
    pub fn is_worth_filing(frame: &Frame, steps: usize) -> bool {
        frame.is_partial || frame.age(steps) >= COSTLY
    }

    /// Removes all frames but the first `count`. Every way through them has been tried.
    #[inline]
    pub fn finish(&mut self, count: usize, steps: usize) {
        while self.frames.len() > count {
            if let Some(frame) = self.frames.pop().filter(|last| Self::is_worth_filing(last, steps))
            {
                self.file(frame);
            }
        }
    }

    fn file(&mut self, frame: Frame) {
        if self.lacks_ends(&frame) {
            if let Some(caller) = self.frames.get_mut(frame.caller.frame as usize) {
                caller.is_partial = true;
            }
            *self.filed.entry(key(PARTIAL_TRIES, frame.callee, frame.caller)) += 1;
            return;
        }
        if HAS_STATES && frame.depends_on_callers {
            return;
        }

        // The list is turned round, so that the ends are taken in the order of their discovery.
        let mut first = NO_END;
        let mut rest = frame.last_end;
        while let Some(&end) = self.ends.get(rest as usize) {
            let (run, after_run) = match self.ends.get(first as usize) {
                Some(next)
                    if block(next.distance) == block(end.distance) && next.state == end.state =>
                {
                    (next.run, next.after_run)
                }
                _ => (0, first),
            };
            self.ends[rest as usize] =
                End { next: first, run: run | bit(end.distance), after_run, ..end };
            first = rest;
            rest = end.next;
        }
        self.filed.add(key(FIRST_END, frame.callee, frame.caller), first);
    }
}
