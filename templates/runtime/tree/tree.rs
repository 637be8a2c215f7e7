//! The syntax tree. Users walk it through the types of `tree_api`.

use core::ops::Range;

use super::attempt::Engine;
use super::input::Input;
use super::records::{Record, Records};
use super::token::Token;

/// A syntax tree, in the shape of the grammar as written. It displays as an s-expression.
#[derive(Clone)]
pub struct Tree<'src> {
    pub(crate) input: Input<'src>,
    pub(crate) records: Records,
    pub(crate) engine: Engine,
    /// That of an inline rule makes no node, so the records do not show it.
    pub(crate) has_error_production: bool,
}

impl<'src> Tree<'src> {
    /// The node of the rule that was parsed.
    pub fn root(&self) -> Node<'_> {
        Node { tree: self, index: self.records.all.len() - 1 }
    }

    /// Every token, skipped and unparsed ones too. Their texts add up to the source.
    pub fn tokens(&self) -> impl Iterator<Item = Token<'src>> + '_ {
        let mut parsed = self.records.token_indices().map(|index| self.token(index)).peekable();
        let mut lexemes = self.input.lexemes(0).filter(|lexeme| !lexeme.is_empty());
        let mut offset = 0;
        core::iter::from_fn(move || {
            let token = match parsed.next_if(|token| token.span().start <= offset) {
                Some(token) => token,
                None => {
                    let lexeme = lexemes.find(|lexeme| lexeme.span().start >= offset)?;
                    lexeme.token(self.input.source)
                }
            };
            offset = token.span().end;
            Some(token)
        })
    }

    /// The skipped tokens, such as comments, right before the token or node that has this span.
    pub fn skipped_before(&self, span: Range<usize>) -> impl Iterator<Item = Token<'src>> + '_ {
        let before = 0..self.records.count_up_to(span.start);
        let previous = before.rev().find(|&index| self.records.has_text(index));
        let start = previous.map_or(0, |index| self.records.end(index));
        self.tokens_in(start..span.start)
    }

    /// The skipped tokens, such as comments, right after the token or node that has this span.
    pub fn skipped_after(&self, span: Range<usize>) -> impl Iterator<Item = Token<'src>> + '_ {
        let mut after = self.records.count_up_to(span.end)..self.records.all.len();
        let next = after.find(|&index| self.records.has_text(index));
        let end = next.map_or(usize::MAX, |index| self.records.start(index));
        self.tokens_in(span.end..end)
    }

    /// The innermost node whose span holds the byte at `offset`.
    pub fn node_at(&self, offset: usize) -> Option<Node<'_>> {
        let index = self.records.count_up_to(offset).min(self.root().index);
        let mut node = Node { tree: self, index };
        while self.records.all[node.index].is_token() || !node.span().contains(&offset) {
            node = node.parent()?;
        }
        Some(node)
    }

    fn tokens_in(&self, gap: Range<usize>) -> impl Iterator<Item = Token<'src>> + '_ {
        self.input
            .lexemes(gap.start)
            .take_while(move |lexeme| lexeme.span().end <= gap.end)
            .filter(|lexeme| !lexeme.is_empty())
            .map(|lexeme| lexeme.token(self.input.source))
    }

    #[inline(always)]
    pub(crate) fn token(&self, index: usize) -> Token<'src> {
        self.token_of(self.records.all[index], index)
    }

    #[inline(always)]
    fn token_of(&self, record: Record, index: usize) -> Token<'src> {
        Token {
            kind: record.kind(),
            is_missing: record.is_missing(),
            start: record.start,
            end: self.records.token_end(record, index),
            source: self.input.source,
        }
    }

    #[inline(always)]
    pub(crate) fn child(&self, index: usize) -> Child<'_> {
        let record = self.records.all[index];
        if record.is_token() {
            Child::Token(self.token_of(record, index))
        } else {
            Child::Node(Node { tree: self, index })
        }
    }
}

/// A node of a [`Tree`]. It displays as an s-expression.
#[derive(Clone, Copy)]
pub struct Node<'t> {
    pub(crate) tree: &'t Tree<'t>,
    pub(crate) index: usize,
}

/// A child of a [`Node`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Child<'t> {
    /// What a rule matched.
    Node(Node<'t>),
    /// A token that the grammar asked for.
    Token(Token<'t>),
}

/// A step of [`Node::walk`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Event<'t> {
    /// Comes before the node's children.
    Enter(Node<'t>),
    /// A token among the children of the node last entered.
    Token(Token<'t>),
    /// Comes after the node's children.
    Leave(Node<'t>),
}

impl<'t> Node<'t> {
    /// Its bytes in the source, from its first token to its last.
    #[inline]
    pub fn span(&self) -> Range<usize> {
        self.tree.records.node_span(self.index)
    }

    /// Its text in the source.
    #[inline]
    pub fn text(&self) -> &'t str {
        &self.tree.input.source[self.span()]
    }

    /// Its children in source order, without skipped tokens.
    #[inline]
    pub fn children(&self) -> Children<'t> {
        Children { parent: *self, next: self.tree.records.first_child(self.index) }
    }

    /// The node that holds this one. Takes a step for each later sibling.
    pub fn parent(&self) -> Option<Self> {
        let records = &self.tree.records;
        let mut index = self.index;
        while records.all.get(index + 1)?.is_leaf() {
            index = records.after(index);
        }
        Some(Node { tree: self.tree, index: index + 1 })
    }

    /// Visits this node and all below it in source order, without recursion or allocation.
    #[inline]
    pub fn walk(&self) -> impl Iterator<Item = Event<'t>> + use<'t> {
        let records = &self.tree.records.all[..=self.index];
        let top = records[self.index];
        let first_leaf = if top.is_leaf() { self.index } else { top.start as usize };
        Walk { tree: self.tree, records, next: first_leaf, entering: self.index }
    }

    #[inline]
    pub(crate) fn alternative(&self) -> usize {
        self.tree.records.all[self.index].alternative()
    }
}

impl PartialEq for Node<'_> {
    fn eq(&self, other: &Self) -> bool {
        core::ptr::eq(self.tree, other.tree) && self.index == other.index
    }
}

impl Eq for Node<'_> {}

/// The iterator of [`Node::children`].
#[derive(Clone, Debug)]
pub struct Children<'t> {
    pub(crate) parent: Node<'t>,
    pub(crate) next: usize,
}

impl<'t> Iterator for Children<'t> {
    type Item = Child<'t>;

    #[inline]
    fn next(&mut self) -> Option<Child<'t>> {
        let index = self.next;
        if index == self.parent.index {
            return None;
        }
        let tree = self.parent.tree;
        self.next = tree.records.after(index);
        Some(tree.child(index))
    }
}

/// The iterator of [`Node::walk`]. The records are in the order of its events, but for `Enter`.
struct Walk<'t> {
    tree: &'t Tree<'t>,
    /// They end with the node that is walked.
    records: &'t [Record],
    /// The record for the next event that is not `Enter`.
    next: usize,
    /// What is to be entered before that: a node that begins there, or else nothing.
    entering: usize,
}

/// No record has this index.
const NOTHING: usize = usize::MAX;

impl<'t> Iterator for Walk<'t> {
    type Item = Event<'t>;

    #[inline(always)]
    fn next(&mut self) -> Option<Event<'t>> {
        let tree = self.tree;
        let index = self.entering;
        if let Some(node) = self.records.get(index).filter(|record| !record.is_token()) {
            self.entering = if index == self.next { NOTHING } else { node.link as usize };
            return Some(Event::Enter(Node { tree, index }));
        }

        let index = self.next;
        let record = *self.records.get(index)?;
        self.next += 1;
        self.entering = match self.records.get(self.next) {
            Some(next) if next.is_leaf() => next.link as usize,
            _ => NOTHING,
        };
        Some(if record.is_token() {
            Event::Token(tree.token_of(record, index))
        } else {
            Event::Leave(Node { tree, index })
        })
    }
}
