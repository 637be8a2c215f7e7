//! Finds out which tokens can stand where, whatever comes after them.

use super::TokenKind;
use super::machine::{Pass, Snapshot};
use super::recovery::{MAX_RESTART, Recovery};
use super::window::Change;

/// How many tokens before the first error the other answers to far tests are followed.
const FIRST_SPREAD: usize = 2_000;

/// A token from which to parse again, and the stack before it.
#[derive(Clone, Copy)]
pub(super) struct Restart {
    pub at: usize,
    pub stack: Snapshot,
}

impl Recovery<'_> {
    /// Finds the other stacks that the last tokens lead to, where far tests could have been answered otherwise.
    pub(super) fn spread_ways(&mut self) {
        let end = self.window.next();
        let reach = if self.errors.is_empty() { FIRST_SPREAD } else { MAX_RESTART };
        let first = end.saturating_sub(reach).max(self.floor).max(self.settled);
        let Some(first) = (first..end).find(|&at| self.window.taken[at].has_searched) else {
            return;
        };

        let frames = self.machine.frames.count();
        let looked = core::mem::take(&mut self.machine.looked);
        let mut others = None;
        for at in first..end {
            self.window.taken[at].ways = others;
            others = self.shift(self.ways_before(at), at, Change::None, Pass::Trial);
            others = others.filter(|&ways| !self.machine.is_one_stack(ways, frames));
            let taken = &mut self.window.taken[at];
            taken.looked = taken.looked.max(self.machine.looked);
        }
        self.ways = others;
        self.shift(self.ways_before(end), end, Change::None, Pass::Trial);
        self.machine.looked = self.machine.looked.max(looked);
    }

    /// The last token, up to this one, before which the parser can have only one stack.
    pub(super) fn last_settled(&self, index: usize) -> usize {
        let is_settled = |&at: &usize| self.other_ways(at).is_none();
        (self.floor..=index).rev().find(is_settled).unwrap_or(index)
    }

    /// All stacks that the parser may have before the token at `index`.
    pub(super) fn ways_before(&self, index: usize) -> Snapshot {
        self.other_ways(index).unwrap_or(self.stack_before(index))
    }

    fn other_ways(&self, index: usize) -> Option<Snapshot> {
        self.window.taken.get(index).map_or(self.ways, |taken| taken.ways)
    }

    /// The first token that cannot stand where it does.
    /// A wrong guess by look-ahead stops the parser before it.
    pub(super) fn error_index(&mut self) -> usize {
        let stuck = self.window.next();
        let furthest = self.machine.looked.clamp(stuck, stuck + MAX_RESTART);
        let last = self.window.read_to(furthest + 1) - 1;
        for index in stuck..last {
            if self.is_spent() || !self.fits(index, self.window.token(index).kind) {
                return index;
            }
        }
        last
    }

    /// The first token whose parsing depended on the one at `index`.
    pub(super) fn restart(&self, index: usize) -> Restart {
        let taken = &self.window.taken;
        let first = index.saturating_sub(MAX_RESTART).max(self.floor).min(taken.len());
        let recent = &taken[first..index.clamp(first, taken.len())];
        let at = first + recent.partition_point(|taken| taken.looked < index);
        Restart { at, stack: self.ways_before(at) }
    }

    /// Whether a token of this kind could stand at `index`.
    pub(super) fn fits(&mut self, index: usize, kind: TokenKind) -> bool {
        self.fits_after(Change::Kind { at: index, kind }, index)
    }

    /// Whether the token at `index` could stand there after a change.
    pub(super) fn fits_after(&mut self, change: Change<'_>, index: usize) -> bool {
        let restart = self.restart(index);
        let frames = self.machine.frames.count();
        self.machine.forget_lookahead();
        let shift = |ways, at| self.shift(ways, at, change, Pass::Probe(index));
        let after = (restart.at..=index).try_fold(restart.stack, shift);
        self.machine.frames.truncate(frames);
        after.is_some()
    }
}
