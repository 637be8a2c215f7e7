//! As much of a tree as an action may still want to view. Its topmost nodes have no parent.

use super::TokenKind;
use super::attempt::Engine;
use super::automata::Peeked;
use super::input::Input;
use super::kept::{Kept, KeptChild, Start};
use super::language::Language;
use super::records::{NODE, Records};
use super::token::Lexeme;
use super::tree::{Child, Node, Tree};

pub(crate) struct Fragment<'src> {
    tree: Tree<'src>,
}

impl<'src> Fragment<'src> {
    pub fn new(source: &'src str, language: &'src Language<'src>) -> Self {
        let input = Input::new(source, language, |_| Default::default());
        let records = Records::default();
        Self { tree: Tree { input, records, engine: Engine::Table, has_error_production: false } }
    }

    #[inline]
    pub fn count(&self) -> u32 {
        self.tree.records.count() as u32
    }

    /// The index of what was added last.
    #[inline]
    pub fn last(&self) -> u32 {
        self.count().saturating_sub(1)
    }

    #[inline]
    pub fn push_token(&mut self, lexeme: Lexeme) {
        self.tree.records.push_token(lexeme);
    }

    pub fn push_node(&mut self, start: Start, alternative: u16, last: Lexeme) {
        if start.record == self.count() {
            // The token before it may be forgotten.
            self.tree.records.push_empty_at(last.end, NODE | alternative);
        } else {
            self.tree.records.push_node(start.record as usize, alternative);
        }
    }

    pub fn merge(&mut self, kind: TokenKind, count: u16) {
        self.tree.records.merge_tokens(kind, count);
    }

    #[inline]
    pub fn forget(&mut self, start: Start) {
        self.tree.records.truncate(start.record as usize);
    }

    pub fn node(&self, child: KeptChild) -> Node<'_> {
        Node { tree: &self.tree, index: child.start as usize }
    }

    pub fn child(&self, child: KeptChild, kept: &Kept<'src>) -> Child<'_> {
        match child.kind() {
            Peeked::Token(_) => Child::Token(kept.token(child)),
            _ => self.tree.child(child.start as usize),
        }
    }
}
