//! As much of a tree as an action may still want to view. Its topmost nodes have no parent.

use super::TokenKind;
use super::attempt::Engine;
use super::automata::Peeked;
use super::kept::{Kept, KeptChild, Start};
use super::language::Language;
use super::node::{Child, Node};
use super::records::{NODE, Records};
use super::token::Lexeme;
use super::tree::{Syntax, Tree};

pub(crate) struct Fragment<'src> {
    tree: Tree<'src>,
}

impl<'src> Fragment<'src> {
    pub fn new(source: &'src str, language: &'src Language<'src>) -> Self {
        Self { tree: Tree::of_records(source, language, Records::default(), Engine::Eager) }
    }

    #[inline]
    pub fn count(&self) -> u32 {
        self.tree.syntax.records.count() as u32
    }

    /// The index of what was added last.
    #[inline]
    pub fn last(&self) -> u32 {
        self.count().saturating_sub(1)
    }

    #[inline]
    pub fn push_token(&mut self, lexeme: Lexeme) {
        self.tree.syntax.records.push_token(lexeme);
    }

    pub fn push_node(&mut self, start: Start, alternative: u16, last: Lexeme) {
        if start.record == self.count() {
            // The token before it may be forgotten.
            self.tree.syntax.records.push_empty_at(last.end, NODE | alternative);
        } else {
            self.tree.syntax.records.push_node(start.record as usize, alternative);
        }
        self.fit_shortcuts();
    }

    pub fn merge(&mut self, kind: TokenKind, count: u16) {
        self.tree.syntax.records.merge_tokens(kind, count);
    }

    #[inline]
    pub fn forget(&mut self, start: Start) {
        self.tree.syntax.records.truncate(start.record as usize);
        self.fit_shortcuts();
    }

    #[inline]
    fn fit_shortcuts(&mut self) {
        let Syntax { records, shortcuts, .. } = &mut self.tree.syntax;
        shortcuts.fit(records);
    }

    pub fn node(&self, child: KeptChild) -> Node<'_, &'src str> {
        self.tree.borrowed().node(child.start as usize)
    }

    pub fn child(&self, child: KeptChild, kept: &Kept<'src>) -> Child<'_, &'src str> {
        match child.kind() {
            Peeked::Token(_) => Child::Token(kept.token(child)),
            _ => self.tree.borrowed().child(child.start as usize),
        }
    }
}
