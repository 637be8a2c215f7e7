//! The nodes of a tree, and the steps from one to another. `S` is the type of the source.

use core::hash::{Hash, Hasher};
use core::iter::successors;
use core::ops::Range;

use super::attempt::Engine;
use super::records::{Record, Records};
use super::token::{Source, TokenOf};
use super::tree::TreeRef;

/// A node of a tree. It displays as an s-expression.
#[derive(Clone, Copy)]
pub struct Node<'t, S = &'t str> {
    pub(crate) tree: TreeRef<'t, S>,
    pub(crate) index: usize,
}

/// A child of a [`Node`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Child<'t, S: Source = &'t str> {
    /// What a rule matched.
    Node(Node<'t, S>),
    /// A token that the grammar asked for.
    Token(TokenOf<S>),
}

/// A step of [`Node::walk`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Event<'t, S: Source = &'t str> {
    /// Comes before the node's children.
    Enter(Node<'t, S>),
    /// A token among the children of the node last entered.
    Token(TokenOf<S>),
    /// Comes after the node's children.
    Leave(Node<'t, S>),
}

impl<'t, S: Source> Node<'t, S> {
    /// Its bytes in the source, from its first token to its last.
    #[inline]
    pub fn span(&self) -> Range<usize> {
        self.tree.records().node_span(self.index)
    }

    /// Its text in the source.
    #[inline]
    pub fn text(&self) -> S {
        self.tree.source.slice(self.span())
    }

    /// Its children in source order, without skipped tokens.
    #[inline]
    pub fn children(&self) -> Children<'t, S> {
        let next = self.tree.records().first_child(self.index);
        Children { parent: *self, next, end: self.index }
    }

    /// The node that holds this one.
    pub fn parent(&self) -> Option<Self> {
        self.tree.parent(self.index)
    }

    /// Its parent's children after it, nearest first.
    pub fn later_siblings(&self) -> impl Iterator<Item = Child<'t, S>> + use<'t, S> {
        self.siblings(Records::next_sibling)
    }

    /// Its parent's children before it, nearest first.
    pub fn earlier_siblings(&self) -> impl Iterator<Item = Child<'t, S>> + use<'t, S> {
        self.siblings(Records::previous_sibling)
    }

    #[inline]
    fn siblings(
        &self,
        step: fn(&Records, usize) -> Option<usize>,
    ) -> impl Iterator<Item = Child<'t, S>> + use<'t, S> {
        let tree = self.tree;
        // What lies beside a topmost node of a fragment need not be its sibling.
        let is_topmost = tree.syntax.engine == Engine::Eager && self.parent().is_none();
        let first = if is_topmost { None } else { step(tree.records(), self.index) };
        let indices = successors(first, move |&index| step(tree.records(), index));
        indices.map(move |index| tree.child(index))
    }

    /// Visits this node and all below it in source order, without recursion or allocation.
    #[inline]
    pub fn walk(&self) -> Events<'t, S> {
        let records = &self.tree.records().all[..=self.index];
        let next = self.tree.records().first_leaf(self.index);
        Events { tree: self.tree, records, next, entering: self.index }
    }

    #[inline]
    pub(crate) fn alternative(&self) -> usize {
        self.tree.records().all[self.index].alternative()
    }
}

impl<S> PartialEq for Node<'_, S> {
    fn eq(&self, other: &Self) -> bool {
        core::ptr::eq(self.tree.syntax, other.tree.syntax) && self.index == other.index
    }
}

impl<S> Eq for Node<'_, S> {}

impl<S> Hash for Node<'_, S> {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.index.hash(hasher);
    }
}

/// The iterator of [`Node::children`].
#[derive(Clone, Debug)]
pub struct Children<'t, S: Source = &'t str> {
    parent: Node<'t, S>,
    pub(crate) next: usize,
    /// The child after the last that is left, or else the parent.
    end: usize,
}

impl<'t, S: Source> Iterator for Children<'t, S> {
    type Item = Child<'t, S>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let index = self.next;
        if index == self.end {
            return None;
        }
        let tree = self.parent.tree;
        self.next = tree.records().after(index);
        Some(tree.child(index))
    }
}

impl<S: Source> DoubleEndedIterator for Children<'_, S> {
    #[inline]
    fn next_back(&mut self) -> Option<Self::Item> {
        if self.next == self.end {
            return None;
        }
        let Node { tree, index: parent } = self.parent;
        let after = if self.end == parent { parent } else { tree.records().first_leaf(self.end) };
        self.end = after - 1;
        Some(tree.child(self.end))
    }
}

/// The iterator of [`Node::walk`]. The records are in the order of its events, but for `Enter`.
pub struct Events<'t, S> {
    tree: TreeRef<'t, S>,
    /// They end with the node that is walked.
    records: &'t [Record],
    /// The record for the next event that is not `Enter`.
    next: usize,
    /// What is to be entered before that: a node that begins there, or else nothing.
    entering: usize,
}

/// No record has this index.
const NOTHING: usize = usize::MAX;

impl<S> Events<'_, S> {
    /// Goes on after the token at this index, or after the `Leave` of the node there.
    #[inline(always)]
    pub(crate) fn go_past(&mut self, index: usize) {
        self.next = index + 1;
        self.entering = match self.records.get(self.next) {
            Some(next) if next.is_leaf() => next.link as usize,
            _ => NOTHING,
        };
    }
}

impl<'t, S: Source> Iterator for Events<'t, S> {
    type Item = Event<'t, S>;

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        let tree = self.tree;
        let index = self.entering;
        if let Some(node) = self.records.get(index).filter(|record| !record.is_token()) {
            self.entering = if index == self.next { NOTHING } else { node.link as usize };
            return Some(Event::Enter(tree.node(index)));
        }

        let index = self.next;
        let record = *self.records.get(index)?;
        self.go_past(index);
        Some(if record.is_token() {
            Event::Token(tree.token_of(record, index))
        } else {
            Event::Leave(tree.node(index))
        })
    }
}
