//! Makes trees and tokens of what a compiled parser has replied, as the interpreter would give them.

use super::attempt::Engine;
use super::language::Language;
use super::{SyntaxError, Token, Tree, reply, table};
use crate::compiled::Compiled;
use crate::interpret::Arena;

pub(crate) struct Replies<'a> {
    language: Language<'a>,
}

/// Each gives None for bytes that are no such reply.
impl<'a> Replies<'a> {
    pub(crate) fn new(arena: &'a Arena, Compiled { loaded, table }: &'a Compiled) -> Self {
        Self { language: table::language(arena, loaded, table) }
    }

    /// The tree does not know the skipped tokens.
    pub(crate) fn tree<'s>(
        &'s self,
        source: &'s str,
        reply: &[u8],
    ) -> Option<(Tree<'s>, Vec<SyntaxError>)> {
        let (records, errors) = reply::tree(reply)?;
        Some((Tree::of_records(source, &self.language, records, Engine::Table), errors))
    }

    pub(crate) fn tokens<'s>(
        source: &'s str,
        reply: &[u8],
    ) -> Option<(Vec<Token<'s>>, Vec<SyntaxError>)> {
        let (lexemes, errors) = reply::tokens(reply)?;
        Some((lexemes.into_iter().map(|lexeme| lexeme.token(source)).collect(), errors))
    }
}
