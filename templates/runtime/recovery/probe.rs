//! Finds out which tokens can stand where, whatever comes after them.

use super::TokenKind;
use super::alloc::vec::Vec;
use super::machine::{Pass, Snapshot};
use super::recovery::{MAX_RESTART, Recovery};
use super::window::Change;

/// The most stacks that a probe follows at once.
const MAX_WAYS: usize = 64;
/// How many tokens back a probe takes decisions again, once some have looked far ahead.
const MAX_FAR_RESTART: usize = 2_000;

/// A token from which to parse again, and the stack before it.
#[derive(Clone, Copy)]
pub(super) struct Restart {
    pub at: usize,
    pub stack: Snapshot,
}

impl Recovery<'_> {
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
        self.restart_within(index, MAX_RESTART)
    }

    fn restart_within(&self, index: usize, reach: usize) -> Restart {
        let taken = &self.window.taken;
        let first = index.saturating_sub(reach).max(self.floor).min(taken.len());
        let recent = &taken[first..index.clamp(first, taken.len())];
        let at = first + recent.partition_point(|taken| taken.looked < index);
        Restart { at, stack: self.stack_before(at) }
    }

    /// Whether a token of this kind could stand at `index`.
    pub(super) fn fits(&mut self, index: usize, kind: TokenKind) -> bool {
        self.fits_after(Change::Kind { at: index, kind }, index)
    }

    /// Whether the token at `index` could stand there after a change.
    pub(super) fn fits_after(&mut self, change: Change<'_>, index: usize) -> bool {
        let reach = if self.machine.has_looked_far() { MAX_FAR_RESTART } else { MAX_RESTART };
        let restart = self.restart_within(index, reach);
        let frames = self.machine.frames.count();
        self.machine.forget_lookahead();
        let mut ways = Vec::from([restart.stack]);
        for at in restart.at..=index {
            ways = self.probe(ways, at, index, change);
        }
        self.machine.frames.truncate(frames);
        !ways.is_empty()
    }

    /// The stacks that `ways` lead to over the token `at`, after a change of the one at `index`.
    fn probe(
        &mut self,
        ways: Vec<Snapshot>,
        at: usize,
        index: usize,
        change: Change<'_>,
    ) -> Vec<Snapshot> {
        // For the last token one way is enough.
        let wanted = if at == index { 1 } else { MAX_WAYS };
        let mut after = Vec::new();
        self.machine.forks = ways;
        while after.len() < wanted {
            let Some(way) = self.machine.forks.pop() else { break };
            self.machine.entered.clear();
            let Some(next) = self.shift(way, at, change, Pass::Probe(index)) else { continue };
            if !after.iter().any(|&other| self.machine.is_same(next, other)) {
                after.push(next);
            }
        }
        after
    }
}
