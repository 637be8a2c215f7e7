//! The lexer's mode, and those that it will return to.

use super::alloc::vec::Vec;

/// How many empty tokens may follow each other without leaving a mode for good.
pub(crate) const MAX_EMPTY_TOKENS: usize = 10_000;

pub(crate) const TOO_MANY_EMPTY_TOKENS: &str =
    "the lexer is past its limit of 10,000 empty tokens in a row";

pub(crate) struct Modes {
    pub current: usize,
    pub outer: Vec<usize>,
    stall: Stall,
}

/// The latest row of empty tokens.
#[derive(Default)]
struct Stall {
    at: usize,
    /// The fewest modes that were remembered in it, and how many tokens have come since.
    depth: usize,
    count: usize,
    /// The modes that have given one of them, and that no `pop` has left since.
    givers: Vec<Giver>,
}

struct Giver {
    mode: usize,
    /// How many modes were remembered under it.
    depth: usize,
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

    /// Whether the mode may give its empty token at this offset. To give it again would go round in
    /// a circle.
    pub fn may_stall(&mut self, at: usize) -> bool {
        let mode = self.current;
        let depth = self.outer.len();
        if at != self.stall.at || depth < self.stall.depth {
            self.stall = Stall { at, depth, ..Stall::default() };
        }
        let Stall { count, givers, .. } = &mut self.stall;
        givers.retain(|giver| giver.depth <= depth);
        if givers.iter().any(|giver| giver.mode == mode) {
            return false;
        }
        givers.push(Giver { mode, depth });
        *count += 1;
        true
    }

    /// The limit that it has run out of.
    #[inline(always)]
    pub fn limit(&self) -> Option<&'static str> {
        (self.stall.count > MAX_EMPTY_TOKENS).then_some(TOO_MANY_EMPTY_TOKENS)
    }
}
