//! Where threads have been. A thread that comes to the same place at the same token would fail as
//! the earlier one has, if it has the same callers.
//!
//! Usually only the threads of one frame are compared. That is cheap, and lets each call find all
//! its ends. But in `(x+)+` a call begins at each token and runs on to the last, which is
//! quadratic. So a search that makes no progress also compares frames whose callers are alike.

use super::alloc::vec::Vec;
use super::calls::{Calls, Frame, Thread, UNNAMED};
use super::map::Map;
use super::program::NOWHERE;

#[derive(Default)]
pub(super) struct Visits {
    /// By the name of a frame or a stack, the place and the distance: the frame that was there.
    visitors: Map,
    /// By the name of a stack, and the place where a caller on it goes on: the callee's stack.
    stacks: Map,
    last_name: u32,
    /// Only its memory is kept.
    unnamed: Vec<u32>,
}

impl Visits {
    pub fn clear(&mut self) {
        self.visitors.clear();
        self.stacks.clear();
        self.last_name = UNNAMED;
    }

    /// Notes a visit, and returns whether it is the first.
    pub fn is_first(&mut self, thread: Thread, frames: &mut [Frame], by_stack: bool) -> bool {
        let name = self.name(thread.frame, frames);
        let owner = if by_stack { self.stack_name(thread.frame, frames) } else { name };
        let Some(visitor) = self.visitors.add([owner, thread.place, thread.distance], name) else {
            return true;
        };
        if let Some(frame) = frames.get_mut(thread.frame as usize) {
            frame.is_partial |= visitor != name;
        }
        false
    }

    /// Whether the thread's call has not ended at this token before.
    #[inline]
    pub fn is_new_end(&mut self, thread: Thread, calls: &mut Calls) -> bool {
        let last_end = calls.frames[thread.frame as usize].last_end;
        let Some(last) = calls.ends.get(last_end as usize) else { return true };
        if last.distance == thread.distance {
            return false;
        }
        // Most calls have one end, so an end is noted only when the next one comes.
        let name = self.name(thread.frame, &mut calls.frames);
        self.visitors.add([name, NOWHERE, last.distance], name);
        self.visitors.get([name, NOWHERE, thread.distance]).is_none()
    }

    /// An index is used again when its frame is gone, and a name is not.
    fn name(&mut self, index: u32, frames: &mut [Frame]) -> u32 {
        let Some(frame) = frames.get_mut(index as usize) else { return index };
        if frame.name == UNNAMED {
            self.last_name += 1;
            frame.name = self.last_name;
        }
        frame.name
    }

    /// The name of the first frame whose callers go on at the same places.
    fn stack_name(&mut self, mut index: u32, frames: &mut [Frame]) -> u32 {
        let mut stack = loop {
            match frames.get(index as usize) {
                Some(frame) if frame.stack_name != UNNAMED => break frame.stack_name,
                Some(frame) if !frame.is_independent => {
                    self.unnamed.push(index);
                    index = frame.caller.frame;
                }
                _ => break self.name(index, frames),
            }
        };
        while let Some(index) = self.unnamed.pop() {
            let name = self.name(index, frames);
            let frame = &mut frames[index as usize];
            stack = self.stacks.add([stack, frame.caller.place, 0], name).unwrap_or(name);
            frame.stack_name = stack;
        }
        stack
    }
}
