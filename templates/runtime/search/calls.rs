//! The calls that the search has made, and the tokens at which each has ended.
//!
//! Once every way through a call has been tried, its ends are filed. Whoever makes the same call at
//! the same token takes those ends in turn, and parses nothing. So nesting is never exponential.

use super::alloc::vec::Vec;
use super::history::{History, Stretch};
use super::map::Map;

/// No index of an end.
pub(super) const NO_END: u32 = u32::MAX;
/// A frame has yet to be given a name.
pub(super) const UNNAMED: u32 = 0;

/// A call that has taken fewer steps is cheaper to repeat than to file.
const COSTLY: u32 = 8;
/// After so many tries of one call have been left partial, the next one finds all its ends itself.
const MOST_PARTIAL_TRIES: u32 = 2;

/// One way in which the parse may go on.
#[derive(Clone, Copy)]
pub(super) struct Thread {
    pub place: u32,
    /// How many tokens it has taken.
    pub distance: u32,
    /// An index of `Calls::frames`, or else one of the parser's own frames.
    pub frame: u32,
    pub history: History,
}

/// A call that is under way, or that a choice can go back into.
#[derive(Clone, Copy)]
pub(super) struct Frame {
    /// As it stood before the call, but at the place after it.
    pub caller: Thread,
    /// The place where the call has begun.
    callee: u32,
    /// The search's count of steps at that time, which may wrap.
    born: u32,
    /// Its ends form a list, latest first.
    pub last_end: u32,
    /// What `Visits` calls the frame itself, and any frame with the same callers.
    pub name: u32,
    pub stack_name: u32,
    /// It leaves no way for another frame to try.
    pub is_independent: bool,
    /// It has left a way untried, so it may lack some ends.
    pub is_partial: bool,
}

impl Frame {
    pub fn age(&self, steps: usize) -> u32 {
        (steps as u32).wrapping_sub(self.born)
    }
}

#[derive(Clone, Copy)]
pub(super) struct End {
    pub distance: u32,
    /// The answers of the first way to it.
    pub answers: Stretch,
    /// The end before it, and the one after it once the call is filed.
    pub next: u32,
}

#[derive(Default)]
pub(super) struct Calls {
    pub frames: Vec<Frame>,
    pub ends: Vec<End>,
    /// By the call's first place and its token: its first end, and its partial tries.
    filed: Map,
}

/// The third part of a key in `Calls::filed`.
const FIRST_END: u32 = 0;
const PARTIAL_TRIES: u32 = 1;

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
            is_independent,
            is_partial: false,
        });
        Thread { place: callee, frame, ..caller }
    }

    /// The first end of a call that is filed. It is `NO_END` if the call fails.
    #[inline]
    pub fn recall(&self, callee: u32, distance: u32) -> Option<u32> {
        self.filed.get([callee, distance, FIRST_END])
    }

    pub fn was_often_partial(&self, callee: u32, distance: u32) -> bool {
        self.filed.get([callee, distance, PARTIAL_TRIES]) >= Some(MOST_PARTIAL_TRIES)
    }

    /// Notes that the thread's call can end where the thread stands.
    #[inline]
    pub fn add_end(&mut self, thread: Thread) {
        let frame = &mut self.frames[thread.frame as usize];
        let answers = Stretch { from: frame.caller.history, to: thread.history };
        let next = core::mem::replace(&mut frame.last_end, self.ends.len() as u32);
        self.ends.push(End { distance: thread.distance, answers, next });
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
        if frame.is_partial && !frame.is_independent {
            if let Some(caller) = self.frames.get_mut(frame.caller.frame as usize) {
                caller.is_partial = true;
            }
            let key = [frame.callee, frame.caller.distance, PARTIAL_TRIES];
            self.filed.set(key, self.filed.get(key).unwrap_or(0) + 1);
            return;
        }

        // The list is turned round, so that the ends are taken in the order of their discovery.
        let mut first = NO_END;
        let mut rest = frame.last_end;
        while let Some(end) = self.ends.get_mut(rest as usize) {
            let earlier = core::mem::replace(&mut end.next, first);
            first = rest;
            rest = earlier;
        }
        self.filed.add([frame.callee, frame.caller.distance, FIRST_END], first);
    }
}
