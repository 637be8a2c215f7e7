//! The stacks of a run, as one graph.
//!
//! Equal stacks are one, so threads that have come together again can be merged. Where threads with
//! different stacks call the same row at the same token, they share the call, on top of a junction.

use super::alloc::vec::Vec;
use super::history::{Histories, History};
use super::program::Program;

/// A junction with more ways stays whole when it becomes part of another.
const FEW_WAYS: usize = 32;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct StackId(u32);

/// A stack with its height in front, as one number, which a heap moves and compares at once.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct ByHeight(i64);

impl ByHeight {
    #[inline]
    pub fn new(height: i32, stack: StackId) -> Self {
        Self((i64::from(height) << u32::BITS) | i64::from(stack.0))
    }

    #[inline]
    pub fn stack(self) -> StackId {
        StackId(self.0 as u32)
    }
}

/// A stack, and the history of a thread on it since its nearest junction.
#[derive(Clone, Copy)]
pub(super) struct Way {
    pub stack: StackId,
    pub history: History,
}

/// What happens on a return to a stack.
#[derive(Clone, Copy)]
pub(super) enum Top {
    /// The caller goes on at a place.
    Frame { place: u32, below: StackId },
    /// Each of these ways returns. They are a range of `Stacks::ways`.
    Junction { start: u32, end: u32 },
    /// The parser's own stack, whose next frame has not been asked for yet.
    Unread,
    /// Every caller of a row goes on, since the real one is not known.
    Guessed { row: u16 },
}

/// What a stack rests on.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Base {
    /// The decision's own caller, with no junction between.
    Sole,
    /// A guessed caller. What a thread answers there is no part of the plan.
    Outside,
    /// Junctions whose ways have all left for guessed callers with this history.
    Exited(History),
    Mixed,
}

pub(super) struct StackNode {
    pub top: Top,
    pub base: Base,
    /// Greater than that of the stacks under it.
    pub height: i32,
    /// A list of the stacks that have one frame on top of this one.
    first_above: Option<StackId>,
    next_beside: Option<StackId>,
    /// The best return to it so far at the token with this distance.
    pub returned: Option<(usize, History)>,
    pub is_queued: bool,
}

pub(super) struct Stacks<'a> {
    program: Program<'a>,
    nodes: Vec<StackNode>,
    pub ways: Vec<Way>,
    /// The row whose decision began the run.
    row: u16,
    /// How many of the parser's frames have been read.
    pub frames_read: usize,
    pub has_guessed: bool,
    /// The stacks of guessed callers, by their row.
    guesses: Vec<(u16, StackId)>,
}

impl<'a> Stacks<'a> {
    pub fn new(program: Program<'a>) -> Self {
        Self {
            program,
            nodes: Vec::new(),
            ways: Vec::new(),
            row: 0,
            frames_read: 0,
            has_guessed: false,
            guesses: Vec::new(),
        }
    }

    /// Starts again for a decision of `row`, and returns the stack that its case will have.
    pub fn begin(&mut self, row: u16) -> StackId {
        self.nodes.clear();
        self.ways.clear();
        self.guesses.clear();
        self.row = row;
        self.frames_read = 0;
        self.has_guessed = false;
        self.add(Top::Unread, Base::Sole, 0)
    }

    #[inline]
    pub fn node(&mut self, stack: StackId) -> &mut StackNode {
        &mut self.nodes[stack.0 as usize]
    }

    fn add(&mut self, top: Top, base: Base, height: i32) -> StackId {
        self.nodes.push(StackNode {
            top,
            base,
            height,
            first_above: None,
            next_beside: None,
            returned: None,
            is_queued: false,
        });
        StackId(self.nodes.len() as u32 - 1)
    }

    /// The stack on which a caller that goes on at `place` waits.
    pub fn push(&mut self, place: u32, below: StackId) -> StackId {
        // A caller that only has markers left decides nothing more, so loops grow no stack.
        let Some(place) = self.program.next_read(place as usize) else { return below };
        let StackNode { base, height, first_above, .. } = *self.node(below);
        let mut above = first_above;
        while let Some(stack) = above {
            let node = self.node(stack);
            if matches!(node.top, Top::Frame { place: other, .. } if other as usize == place) {
                return stack;
            }
            above = node.next_beside;
        }
        let stack = self.add(Top::Frame { place: place as u32, below }, base, height + 1);
        self.node(stack).next_beside = first_above;
        self.node(below).first_above = Some(stack);
        stack
    }

    /// The way, with more history.
    #[inline]
    pub fn extend(&mut self, way: Way, more: History, histories: &mut Histories) -> Way {
        if self.node(way.stack).base == Base::Outside {
            return way;
        }
        Way { stack: way.stack, history: histories.join(way.history, more) }
    }

    /// One way that stands for all of these. Of those on the same stack, the first tree wins.
    pub fn unite(&mut self, ways: &mut Vec<Way>, histories: &mut Histories) -> Way {
        keep_best(ways, histories);
        if ways.len() > 1 {
            // Junctions of junctions would pile up in a loop.
            self.open_junctions(ways, histories);
            keep_best(ways, histories);
        }
        if let [only] = ways[..] {
            return only;
        }

        let mut exit = self.exit(ways[0]);
        let mut height = i32::MIN;
        for &way in ways.iter() {
            height = height.max(self.node(way.stack).height + 1);
            if self.exit(way) != exit {
                exit = None;
            }
        }
        let start = self.ways.len() as u32;
        self.ways.extend_from_slice(ways);
        let top = Top::Junction { start, end: self.ways.len() as u32 };
        let stack = self.add(top, exit.map_or(Base::Mixed, Base::Exited), height);
        Way { stack, history: History::EMPTY }
    }

    /// Replaces each way that is on a small junction with that junction's own ways.
    fn open_junctions(&mut self, ways: &mut Vec<Way>, histories: &mut Histories) {
        for index in 0..ways.len() {
            let outer = ways[index];
            let Top::Junction { start, end } = self.node(outer.stack).top else { continue };
            if (end - start) as usize > FEW_WAYS {
                continue;
            }
            ways[index] = self.extend(self.ways[start as usize], outer.history, histories);
            for inner in start + 1..end {
                ways.push(self.extend(self.ways[inner as usize], outer.history, histories));
            }
        }
    }

    /// The history with which all that this way stands for has left for guessed callers.
    pub fn exit(&mut self, way: Way) -> Option<History> {
        match self.node(way.stack).base {
            Base::Outside => Some(way.history),
            Base::Exited(history) => Some(history),
            Base::Sole | Base::Mixed => None,
        }
    }

    /// A whole history that leads to this way: the one through the first way of each junction.
    pub fn whole_history(&mut self, mut way: Way, histories: &mut Histories) -> History {
        while !matches!(self.node(way.stack).base, Base::Sole | Base::Outside) {
            match self.node(way.stack).top {
                Top::Frame { below, .. } => way.stack = below,
                Top::Junction { start, .. } => {
                    way = self.extend(self.ways[start as usize], way.history, histories);
                }
                Top::Unread | Top::Guessed { .. } => break,
            }
        }
        way.history
    }

    /// Finds out what an unread stack has on top.
    pub fn read(&mut self, stack: StackId, callers: &mut dyn Iterator<Item = usize>) {
        for caller in callers {
            self.frames_read += 1;
            let Some(place) = self.program.next_read(caller) else { continue };
            let height = self.node(stack).height;
            let below = self.add(Top::Unread, Base::Sole, height - 1);
            self.node(below).first_above = Some(stack);
            self.node(stack).top = Top::Frame { place: place as u32, below };
            return;
        }
        self.has_guessed = true;
        self.node(stack).top = Top::Guessed { row: self.row };
    }

    /// The stack of any caller of `row`.
    pub fn guess(&mut self, row: u16) -> StackId {
        let index = self.guesses.partition_point(|&(other, _)| other < row);
        match self.guesses.get(index) {
            Some(&(other, stack)) if other == row => stack,
            _ => {
                let stack = self.add(Top::Guessed { row }, Base::Outside, i32::MIN);
                self.guesses.insert(index, (row, stack));
                stack
            }
        }
    }
}

/// Keeps one way for each stack.
fn keep_best(ways: &mut Vec<Way>, histories: &mut Histories) {
    ways.sort_by_key(|way| way.stack);
    ways.dedup_by(|later, kept| {
        if later.stack == kept.stack && histories.comes_first(later.history, kept.history) {
            kept.history = later.history;
        }
        later.stack == kept.stack
    });
}
