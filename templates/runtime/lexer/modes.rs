//! The lexer's mode, and those that it will return to.

use super::alloc::vec::Vec;

pub(super) struct Modes {
    pub current: usize,
    outer: Vec<usize>,
}

/// What a token does to the mode.
#[derive(Clone, Copy)]
pub(super) enum Transition {
    Stay,
    Push(usize),
    Pop,
    Switch(usize),
}

impl Modes {
    pub fn new(current: usize) -> Self {
        Self { current, outer: Vec::new() }
    }

    #[inline(always)]
    pub fn follow(&mut self, transition: Transition) {
        match transition {
            Transition::Stay => {}
            Transition::Push(mode) => {
                self.outer.push(self.current);
                self.current = mode;
            }
            // A closer with no opener is the parser's to report.
            Transition::Pop => self.current = self.outer.pop().unwrap_or(self.current),
            Transition::Switch(mode) => self.current = mode,
        }
    }
}
