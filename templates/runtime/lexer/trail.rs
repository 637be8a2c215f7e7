//! Keeps lexing linear where a scan can read far past its match, fail, and back up.
//!
//! Once that has wasted twice the source's length, scans mark each state and offset that they pass
//! after a match. To meet a mark is to fail as the earlier scan did (Reps, 1998).

use super::TokenKind;
use super::alloc::vec::Vec;
use super::scan::{Scanned, is_match};

pub(super) struct Trail {
    length: usize,
    wasted: usize,
    /// A bit for each offset, for each state.
    marks: Vec<Vec<u64>>,
}

impl Trail {
    pub fn new(source: &str) -> Self {
        Self { length: source.len(), wasted: 0, marks: Vec::new() }
    }

    #[inline(always)]
    pub fn is_kept(&self) -> bool {
        self.wasted / 2 > self.length
    }

    #[inline(always)]
    pub fn is_dead_end(&mut self, state: usize, at: usize, longest: Scanned) -> bool {
        self.is_kept() && is_match(longest) && self.mark(state, at)
    }

    /// Returns whether the mark was there already.
    #[cold]
    fn mark(&mut self, state: usize, at: usize) -> bool {
        if self.marks.len() <= state {
            self.marks.resize(state + 1, Vec::new());
        }
        let words = &mut self.marks[state];
        words.resize(self.length / 64 + 1, 0);
        let bit = 1 << (at % 64);
        let was_marked = words[at / 64] & bit != 0;
        words[at / 64] |= bit;
        was_marked
    }

    /// Fails at `at`, and returns the match to fall back on or else all the text read.
    pub fn back_up(&mut self, (kind, end): Scanned, at: usize) -> Scanned {
        if kind == TokenKind::Unknown {
            return (kind, at);
        }
        self.wasted = self.wasted.saturating_add(at - end);
        (kind, end)
    }
}
