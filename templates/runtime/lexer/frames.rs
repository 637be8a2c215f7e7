//! The stacks of calls in a token that contains itself. Equal stacks have the same number.
//!
//! So do equal runs of 1, 2, 4 or more calls. That makes it quick to compare the tops of two stacks.

use super::alloc::collections::BTreeMap;
use super::alloc::vec;
use super::alloc::vec::Vec;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Stack(usize);

impl Stack {
    pub const EMPTY: Self = Self(0);
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Call {
    /// The step that comes after it.
    pub back: usize,
    pub caller: Stack,
}

/// The top of a stack.
struct Frame {
    call: Call,
    depth: usize,
    /// The run at index `i` holds the top `2^i` calls.
    runs: Vec<Run>,
}

#[derive(Clone, Copy)]
struct Run {
    /// Runs of one length have the same number if they return to the same steps.
    number: usize,
    below: Stack,
}

#[derive(Default)]
pub(crate) struct Frames {
    /// That of the stack with the number 1 comes first.
    all: Vec<Frame>,
    stacks: BTreeMap<Call, Stack>,
    /// By the numbers of a run's halves.
    run_numbers: BTreeMap<[usize; 2], usize>,
}

impl Frames {
    pub fn push(&mut self, call: Call) -> Stack {
        if let Some(&known) = self.stacks.get(&call) {
            return known;
        }
        let mut run = Run { number: call.back, below: call.caller };
        let mut runs = vec![run];
        while let Some(lower) = self.run(run.below, runs.len() - 1) {
            let unused = self.run_numbers.len();
            let number = *self.run_numbers.entry([run.number, lower.number]).or_insert(unused);
            run = Run { number, below: lower.below };
            runs.push(run);
        }
        self.all.push(Frame { call, depth: self.depth(call.caller) + 1, runs });
        let stack = Stack(self.all.len());
        self.stacks.insert(call, stack);
        stack
    }

    pub fn top(&self, stack: Stack) -> Option<Call> {
        Some(self.frame(stack)?.call)
    }

    pub fn depth(&self, stack: Stack) -> usize {
        self.frame(stack).map_or(0, |frame| frame.depth)
    }

    /// Whether so many calls on top of both stacks return to the same steps.
    pub fn agree(&self, mut stacks: [Stack; 2], mut count: usize) -> bool {
        while let Some(index) = count.checked_ilog2() {
            match stacks.map(|stack| self.run(stack, index as usize)) {
                [Some(one), Some(other)] if one.number == other.number => {
                    stacks = [one.below, other.below];
                }
                _ => return false,
            }
            count -= 1 << index;
        }
        true
    }

    fn run(&self, stack: Stack, index: usize) -> Option<Run> {
        self.frame(stack)?.runs.get(index).copied()
    }

    fn frame(&self, stack: Stack) -> Option<&Frame> {
        self.all.get(stack.0.checked_sub(1)?)
    }
}
