//! The lexer's mode, and those that it will return to.

use super::alloc::vec::Vec;

/// Empty tokens that follow each other without leaving a mode for good are going round in a circle.
const MAX_EMPTY_TOKENS: usize = 16;

pub(super) struct Modes {
    pub current: usize,
    outer: Vec<usize>,
    stall: Stall,
}

/// The latest row of empty tokens.
#[derive(Default)]
struct Stall {
    at: usize,
    /// The fewest modes that were remembered in it, and how many tokens have come since.
    depth: usize,
    count: usize,
}

impl Modes {
    pub fn new(current: usize) -> Self {
        Self { current, outer: Vec::new(), stall: Stall::default() }
    }

    #[inline(always)]
    pub fn push(&mut self, mode: usize) {
        self.outer.push(self.current);
        self.current = mode;
    }

    /// A closer with no opener is the parser's to report.
    #[inline(always)]
    pub fn pop(&mut self) {
        self.current = self.outer.pop().unwrap_or(self.current);
    }

    #[inline(always)]
    pub fn switch(&mut self, mode: usize) {
        self.current = mode;
    }

    /// Whether one more empty token may stand at this offset.
    pub fn may_stall(&mut self, at: usize) -> bool {
        let depth = self.outer.len();
        if at != self.stall.at || depth < self.stall.depth {
            self.stall = Stall { at, depth, count: 0 };
        }
        self.stall.count += 1;
        self.stall.count <= MAX_EMPTY_TOKENS
    }
}
