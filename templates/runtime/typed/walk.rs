//! The evaluator's way through the tree.

use core::ops::Range;

use super::alloc::vec::Vec;
use super::automata::{self, Peeked, Verdict};
use super::node::{Child, Node};
use super::records::Records;
use super::token::Token;
use super::tree::Tree;

/// The state after the root has been left.
const DONE: u32 = u32::MAX;

/// A place among the children of a node.
#[derive(Clone, Copy)]
pub(crate) struct Walk<'t, 'src> {
    tree: &'t Tree<'src>,
    pub(crate) parent: usize,
    /// The next child, or `parent` after the last.
    pub(crate) next: usize,
    /// The child that was last passed or left.
    pub(crate) last: usize,
}

/// A node above a [`Walk`].
pub(crate) struct Ancestor {
    index: u32,
    /// The state in which it goes on.
    state: u32,
}

impl<'t, 'src> Walk<'t, 'src> {
    pub(crate) fn new(tree: &'t Tree<'src>) -> Self {
        let root = tree.root().index;
        Self { tree, parent: root, next: tree.syntax.records.first_child(root), last: root }
    }

    /// Where the parent's automaton begins.
    #[inline(always)]
    pub(crate) fn first_state(&self) -> u32 {
        self.node(self.parent).alternative() as u32
    }

    #[inline(always)]
    pub(crate) fn peek(&self) -> Peeked {
        automata::peek(self.node(self.parent), self.next)
    }

    /// The state that `judge` finds from the children ahead.
    #[inline(always)]
    pub(crate) fn look_ahead(
        &self,
        state: u32,
        judge: impl Fn(u32, Peeked) -> Verdict<u32>,
    ) -> u32 {
        automata::look_ahead(self.node(self.parent), self.next, state, judge)
    }

    #[inline(always)]
    pub(crate) fn pass(&mut self) {
        self.last = self.next;
        self.next = self.records().after(self.next);
    }

    /// Goes into the next child and returns its first state. The parent will go on in `then`.
    #[inline(always)]
    pub(crate) fn enter(&mut self, ancestors: &mut Vec<Ancestor>, then: u32) -> u32 {
        ancestors.push(Ancestor { index: self.parent as u32, state: then });
        self.parent = self.next;
        self.next = self.records().first_child(self.parent);
        self.first_state()
    }

    /// Goes up one level, and returns the state there.
    #[inline(always)]
    pub(crate) fn leave(&mut self, ancestors: &mut Vec<Ancestor>) -> u32 {
        let Some(ancestor) = ancestors.pop() else { return DONE };
        self.parent = ancestor.index as usize;
        self.pass();
        ancestor.state
    }

    /// The same, without a look at the children.
    pub(crate) fn leave_early(&mut self, ancestors: &mut Vec<Ancestor>) -> u32 {
        self.next = self.parent;
        self.leave(ancestors)
    }

    /// Whether recovery has invented all the children passed since `first`.
    pub(crate) fn are_invented(&self, first: usize) -> bool {
        if first == self.next {
            return false;
        }
        let records = self.records();
        let below = records.first_leaf(first)..=self.last;
        let mut tokens = below.filter(|&index| records.all[index].is_token());
        tokens.clone().all(|index| !records.has_text(index))
            && tokens.any(|index| records.all[index].is_missing())
    }

    #[inline(always)]
    pub(crate) fn records(&self) -> &'t Records {
        &self.tree.syntax.records
    }

    #[inline(always)]
    pub(crate) fn source(&self) -> &'src str {
        self.tree.source
    }

    #[inline(always)]
    pub(crate) fn node(&self, index: usize) -> Node<'t, &'src str> {
        self.tree.borrowed().node(index)
    }

    #[inline(always)]
    pub(crate) fn token(&self, index: usize) -> Token<'src> {
        self.tree.borrowed().token(index)
    }

    #[inline(always)]
    pub(crate) fn child(&self, index: usize) -> Child<'t, &'src str> {
        self.tree.borrowed().child(index)
    }

    #[inline(always)]
    pub(crate) fn span(&self, index: usize) -> Range<usize> {
        span_of(self.tree, index)
    }

    /// The span of the children passed since `first`, without the empty ones at its start.
    pub(crate) fn span_from(self, mut first: usize) -> Range<usize> {
        let records = self.records();
        if first == self.next {
            let is_first_child = first == records.first_child(self.parent);
            let offset =
                if is_first_child { records.start(self.parent) } else { records.end(self.last) };
            return offset..offset;
        }
        while first != self.last && records.start(first) == records.end(first) {
            first = records.after(first);
        }
        records.start(first)..records.end(self.last)
    }
}

/// Is kept out of line, since most calls are for an error. As a method it would force the walk out
/// of the registers.
#[inline(never)]
fn span_of(tree: &Tree<'_>, index: usize) -> Range<usize> {
    tree.syntax.records.start(index)..tree.syntax.records.end(index)
}
