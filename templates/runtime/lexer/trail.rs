//! Keeps lexing linear where a scan can read far past its match, fail, and back up.
//!
//! Once that has wasted twice the source's length, a scan that backs up marks each state and offset
//! that it has passed in vain. To meet a mark is to fail as the earlier scan did (Reps, 1998).

use super::TokenKind;
use super::alloc::vec::Vec;
use super::scan::{Scanned, is_match};

pub(crate) struct Trail {
    length: usize,
    wasted: usize,
    /// A bit for each offset, for each state.
    marks: Vec<Vec<u64>>,
    /// Where the current scan has been. Places on the way to a match get no mark, since a later scan
    /// may come there too: the parser may refuse the match, or the token may turn out shorter.
    passed: Vec<Place>,
}

#[derive(Clone, Copy)]
struct Place {
    state: usize,
    at: usize,
}

impl Trail {
    pub fn new(source: &str) -> Self {
        Self { length: source.len(), wasted: 0, marks: Vec::new(), passed: Vec::new() }
    }

    #[inline(always)]
    pub fn for_new_scan(&mut self) -> &mut Self {
        self.passed.clear();
        self
    }

    #[inline(always)]
    pub fn is_kept(&self) -> bool {
        self.wasted / 2 > self.length
    }

    #[inline(always)]
    pub fn is_dead_end(&mut self, state: usize, at: usize, longest: Scanned) -> bool {
        self.is_kept() && is_match(longest) && self.pass(Place { state, at })
    }

    /// Returns whether the place has a mark.
    #[cold]
    fn pass(&mut self, place @ Place { state, at }: Place) -> bool {
        self.passed.push(place);
        let word = self.marks.get(state).and_then(|words| words.get(at / 64));
        word.is_some_and(|word| word & (1 << (at % 64)) != 0)
    }

    /// Fails at `at`, and returns the match to fall back on or else all the text read.
    pub fn back_up(&mut self, (kind, end): Scanned, at: usize) -> Scanned {
        if kind == TokenKind::Unknown {
            return (kind, at);
        }
        self.wasted = self.wasted.saturating_add(at - end);
        if !self.passed.is_empty() {
            self.mark_after(end);
        }
        (kind, end)
    }

    #[cold]
    fn mark_after(&mut self, end: usize) {
        for Place { state, at } in self.passed.drain(..).filter(|place| place.at > end) {
            if self.marks.len() <= state {
                self.marks.resize(state + 1, Vec::new());
            }
            let words = &mut self.marks[state];
            words.resize(self.length / 64 + 1, 0);
            words[at / 64] |= 1 << (at % 64);
        }
    }
}
