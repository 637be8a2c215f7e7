//! The syntax tree, and what can be looked up in it. Users get it through the types of `tree_api`.
//!
//! The source is held apart from the rest. So a tree can own it, and a text can outlive its tree.

use core::ops::Range;

use super::alloc::boxed::Box;
use super::alloc::vec::Vec;
use super::attempt::Engine;
use super::cursor::Lexed;
use super::language::Language;
use super::node::{Child, Node};
use super::records::{Record, Records};
use super::shortcuts::Shortcuts;
use super::token::{Lexeme, Source, Token, TokenOf};

/// A syntax tree, in the shape of the grammar as written. It displays as an s-expression.
#[derive(Clone)]
pub struct Tree<'src> {
    pub(crate) source: &'src str,
    pub(crate) syntax: Syntax<'src>,
}

/// A tree with its own copy of the source.
#[derive(Clone)]
pub(crate) struct OwnedTree {
    source: Box<str>,
    syntax: Syntax<'static>,
}

/// All of a tree but its source.
#[derive(Clone)]
pub(crate) struct Syntax<'a> {
    pub language: &'a Language<'a>,
    pub records: Records,
    pub shortcuts: Shortcuts,
    /// It has the tokens that the records lack.
    pub lexed: Lexed,
    /// All tokens, if recovery has divided the source otherwise than the lexer.
    pub amended: Vec<Lexeme>,
    pub engine: Engine,
    /// That of an inline rule makes no node, so the records do not show it.
    pub has_error_production: bool,
}

/// A reference to either kind of tree.
#[derive(Clone, Copy)]
pub struct TreeRef<'t, S> {
    pub(crate) source: S,
    pub(crate) syntax: &'t Syntax<'t>,
}

impl<'src> Tree<'src> {
    /// One that knows no skipped tokens.
    pub(crate) fn of_records(
        source: &'src str,
        language: &'src Language<'src>,
        records: Records,
        engine: Engine,
    ) -> Self {
        let shortcuts = Shortcuts::for_records(&records);
        let (lexed, amended, has_error_production) = (Lexed::default(), Vec::new(), false);
        let syntax =
            Syntax { language, records, shortcuts, lexed, amended, engine, has_error_production };
        Self { source, syntax }
    }

    /// What has the methods for looking things up.
    #[inline(always)]
    pub fn borrowed(&self) -> TreeRef<'_, &'src str> {
        TreeRef { source: self.source, syntax: &self.syntax }
    }

    /// The node of the rule that was parsed.
    #[inline]
    pub fn root(&self) -> Node<'_, &'src str> {
        self.borrowed().root()
    }

    /// Every token, skipped and unparsed ones too. Their texts add up to the source.
    pub fn tokens(&self) -> impl Iterator<Item = Token<'src>> + '_ {
        self.borrowed().tokens()
    }

    /// `language` is the one that it has, known to last.
    pub(crate) fn into_owned(self, language: &'static Language<'static>) -> OwnedTree {
        let Syntax { records, shortcuts, lexed, amended, engine, has_error_production, .. } =
            self.syntax;
        let syntax =
            Syntax { language, records, shortcuts, lexed, amended, engine, has_error_production };
        OwnedTree { source: self.source.into(), syntax }
    }
}

impl OwnedTree {
    #[inline(always)]
    pub fn borrowed(&self) -> TreeRef<'_, &str> {
        TreeRef { source: &self.source, syntax: &self.syntax }
    }
}

impl<'t, 'src: 't> TreeRef<'t, &'src str> {
    /// Every token, skipped and unparsed ones too. Their texts add up to the source.
    pub fn tokens(self) -> impl Iterator<Item = Token<'src>> + 't {
        let indices = self.records().token_indices();
        let mut parsed = indices.map(move |index| self.token(index)).peekable();
        let mut lexemes = self.tokens_from(0);
        let mut offset = 0;
        core::iter::from_fn(move || {
            let token = match parsed.next_if(|token| token.span().start <= offset) {
                Some(token) => token,
                None => lexemes.find(|token| token.span().start >= offset)?,
            };
            offset = token.span().end;
            Some(token)
        })
    }

    /// The skipped tokens, such as comments, right before the token or node that has this span.
    pub fn skipped_before(self, span: Range<usize>) -> impl Iterator<Item = Token<'src>> + 't {
        let tokens = self.tokens_from(self.gap_start(span.start));
        tokens.take_while(move |token| token.span().end <= span.start)
    }

    /// The skipped tokens, such as comments, right after the token or node that has this span.
    pub fn skipped_after(self, span: Range<usize>) -> impl Iterator<Item = Token<'src>> + 't {
        let records = self.records();
        let mut after = records.count_up_to(span.end)..records.count();
        let next = after.find(|&index| records.has_text(index));
        let end = next.map_or(usize::MAX, |index| records.start(index));
        self.tokens_from(span.end).take_while(move |token| token.span().end <= end)
    }

    /// The token that holds the byte at `offset`. It may be a skipped or an unparsed one.
    pub fn token_at(self, offset: usize) -> Option<Token<'src>> {
        let records = self.records();
        let index = records.count_up_to(offset);
        if index < records.count() && records.start(index) <= offset {
            return Some(self.token(index));
        }
        self.tokens_from(self.gap_start(offset)).find(|token| offset < token.span().end)
    }

    /// The innermost node whose span holds the byte at `offset`.
    pub fn node_at(self, offset: usize) -> Option<Node<'t, &'src str>> {
        let records = self.records();
        let mut index = records.count_up_to(offset);
        let leaf = records.all.get(index)?;
        if leaf.start as usize <= offset {
            return self.parent(index);
        }
        // The offset lies in a gap, so no node that begins after the gap holds it.
        while records.start(index) > offset {
            let outermost = records.all[records.first_leaf(index)].link;
            index = self.parent(outermost as usize)?.index;
        }
        Some(self.node(index))
    }

    /// The node that has this token as a child. For a skipped token, the innermost one around it.
    pub fn parent_of(self, token: Token<'_>) -> Option<Node<'t, &'src str>> {
        let index = token.index as usize;
        let is_token = self.records().all.get(index).is_some_and(|record| record.is_token());
        if is_token && self.token(index) == token {
            self.parent(index)
        } else {
            self.node_at(token.span().start)
        }
    }

    /// The end of the last parsed token that ends at or before `offset`.
    fn gap_start(self, offset: usize) -> usize {
        let records = self.records();
        let previous = (0..records.count_up_to(offset)).rev().find(|&it| records.has_text(it));
        previous.map_or(0, |index| records.end(index))
    }

    /// The lexer's tokens that have text, from the boundary `offset` on. Parsed ones may be left out.
    fn tokens_from(self, offset: usize) -> impl Iterator<Item = Token<'src>> + 't {
        let Syntax { lexed, amended, .. } = self.syntax;
        let first = amended.partition_point(|lexeme| lexeme.span().start < offset);
        let mut later = amended[first..].iter().copied();
        let mut lexed = lexed.lexemes(self.source, offset);
        let next = move || if amended.is_empty() { lexed.next() } else { later.next() };
        let with_text = core::iter::from_fn(next).filter(|lexeme| !lexeme.is_empty());
        with_text.map(move |lexeme| lexeme.token(self.source))
    }
}

impl<'t, S: Source> TreeRef<'t, S> {
    #[inline(always)]
    pub(crate) fn records(self) -> &'t Records {
        &self.syntax.records
    }

    #[inline]
    pub(crate) fn root(self) -> Node<'t, S> {
        self.node(self.records().count() - 1)
    }

    #[inline(always)]
    pub(crate) fn node(self, index: usize) -> Node<'t, S> {
        Node { tree: self, index }
    }

    pub(crate) fn parent(self, child: usize) -> Option<Node<'t, S>> {
        let index = self.syntax.shortcuts.last_sibling(self.records(), child) + 1;
        (index < self.records().count()).then(|| self.node(index))
    }

    #[inline(always)]
    pub(crate) fn token(self, index: usize) -> TokenOf<S> {
        self.token_of(self.records().all[index], index)
    }

    #[inline(always)]
    pub(crate) fn token_of(self, record: Record, index: usize) -> TokenOf<S> {
        TokenOf {
            kind: record.kind(),
            is_missing: record.is_missing(),
            start: record.start,
            end: self.records().token_end(record, index),
            index: index as u32,
            source: self.source,
        }
    }

    #[inline(always)]
    pub(crate) fn child(self, index: usize) -> Child<'t, S> {
        let record = self.records().all[index];
        if record.is_token() {
            Child::Token(self.token_of(record, index))
        } else {
            Child::Node(self.node(index))
        }
    }
}
