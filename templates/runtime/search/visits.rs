//! Where threads have been. A thread that comes to the same place at the same token would fail as
//! the earlier one has, if it has the same callers and its hooks have the same state.
//!
//! Usually only the threads of one frame are compared. That is cheap, and lets each call find all
//! its ends. But in `(x+)+` a call begins at each token and runs on to the last, which is
//! quadratic. So a search that makes no progress also compares frames whose callers are alike.

use super::alloc::vec::Vec;
use super::calls::{Calls, End, NO_END, Thread, UNNAMED, bit, block};
use super::map::Map;
use super::program::NOWHERE;
use super::states::State;

#[derive(Default)]
pub(crate) struct Visits {
    /// By the name of a frame or a stack, the place, and a block of distances: a bit for each.
    visited: Map,
    /// By the name of a stack, and the place where a caller on it goes on: the callee's stack.
    stacks: Map,
    /// By a name and a state other than the first: a name for both.
    in_states: Map,
    last_name: u32,
    /// Only its memory is kept.
    unnamed: Vec<u32>,
}

impl Visits {
    pub fn clear(&mut self) {
        self.visited.clear();
        self.stacks.clear();
        self.in_states.clear();
        self.last_name = UNNAMED;
    }

    /// Notes a visit, and returns whether it is the first.
    pub fn is_first(&mut self, thread: Thread, calls: &mut Calls, by_stack: bool) -> bool {
        let name = self.name(thread.frame, calls);
        if !self.note(name, thread) {
            return false;
        }
        let stack = if by_stack { self.stack_name(thread.frame, calls) } else { name };
        if stack == name || self.note(stack, thread) {
            return true;
        }
        calls.frames[thread.frame as usize].is_partial = true;
        false
    }

    /// Whether the thread's frame has been at its place at all these distances of one block.
    pub fn has_all(
        &mut self,
        thread: Thread,
        bits: u32,
        calls: &mut Calls,
        by_stack: bool,
    ) -> bool {
        let name = self.name(thread.frame, calls);
        let lacking = |this: &mut Self, name| {
            let name = this.name_in(name, thread.state);
            bits & !this.visited.get([name, thread.place, block(thread.distance)]).unwrap_or(0)
        };
        if lacking(self, name) == 0 {
            return true;
        }
        let stack = if by_stack { self.stack_name(thread.frame, calls) } else { name };
        if stack == name || lacking(self, stack) != 0 {
            return false;
        }
        calls.frames[thread.frame as usize].is_partial = true;
        true
    }

    /// Whether the thread's call has not ended at this token before.
    #[inline]
    pub fn is_new_end(&mut self, thread: Thread, calls: &mut Calls) -> bool {
        let last_end = calls.frames[thread.frame as usize].last_end;
        let Some(&last) = calls.ends.get(last_end as usize) else { return true };
        // Most calls have one end, so that is noted only when a second comes.
        let name = self.name(thread.frame, calls);
        if last.next == NO_END {
            let End { distance, state, .. } = last;
            self.note(name, Thread { place: NOWHERE, distance, state, ..thread });
        }
        self.note(name, Thread { place: NOWHERE, ..thread })
    }

    /// Returns whether it is new.
    #[inline]
    fn note(&mut self, name: u32, Thread { place, distance, state, .. }: Thread) -> bool {
        let name = self.name_in(name, state);
        let bits = self.visited.entry([name, place, block(distance)]);
        let is_new = *bits & bit(distance) == 0;
        *bits |= bit(distance);
        is_new
    }

    #[inline(always)]
    fn name_in(&mut self, name: u32, state: State) -> u32 {
        if state == State::default() {
            return name;
        }
        self.last_name += 1;
        self.in_states.add([name, 0, state.number()], self.last_name).unwrap_or(self.last_name)
    }

    /// An index is used again when its frame is gone, and a name is not.
    fn name(&mut self, index: u32, calls: &mut Calls) -> u32 {
        let Some(frame) = calls.frames.get_mut(index as usize) else { return index };
        if frame.name == UNNAMED {
            self.last_name += 1;
            frame.name = self.last_name;
        }
        frame.name
    }

    /// A name for all frames whose callers go on at the same places.
    fn stack_name(&mut self, mut index: u32, calls: &mut Calls) -> u32 {
        let mut stack = loop {
            match calls.frames.get(index as usize) {
                Some(frame) if frame.stack_name != UNNAMED => break frame.stack_name,
                Some(frame) if !frame.is_independent => {
                    self.unnamed.push(index);
                    index = frame.caller.frame;
                }
                _ => break self.name(index, calls),
            }
        };
        while let Some(index) = self.unnamed.pop() {
            self.last_name += 1;
            let name = self.last_name;
            let frame = &mut calls.frames[index as usize];
            stack = self.stacks.add([stack, frame.caller.place, 0], name).unwrap_or(name);
            frame.stack_name = stack;
            if frame.last_end != NO_END {
                calls.note_return_to(stack);
            }
        }
        stack
    }
}
