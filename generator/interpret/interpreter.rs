//! What are the entry points in a generated file.

use super::input::{Input, Limit};
use super::language::Language;
use super::lexer::Parse;
use super::{SyntaxError, Token, Tree};
use super::{attempt, cursor, driver, finish, lexer, repair, stop, synch, table};
use crate::compiled::Loaded;
use crate::diagnostic::Diagnostic;
use crate::grammar::RuleId;
use crate::interpret::Arena;
use crate::options::Recovery;
use crate::table::Table;

pub(crate) struct Interpreter<'a> {
    pub(super) loaded: &'a Loaded,
    pub(super) table: &'a Table,
    pub(super) language: Language<'a>,
}

impl<'a> Interpreter<'a> {
    /// Refuses a grammar that needs the user's Rust. `Table::default()` is enough for `tokenize`,
    /// where contextual tokens then compete everywhere.
    pub(crate) fn new(
        arena: &'a Arena,
        loaded: &'a Loaded,
        table: &'a Table,
    ) -> Result<Self, Diagnostic> {
        Ok(Self { loaded, table, language: table::language(arena, loaded, table)? })
    }

    /// Nothing if the rule is not an entry.
    pub(crate) fn parse<'s>(
        &'s self,
        source: &'s str,
        rule: RuleId,
        recovery: Recovery,
    ) -> Option<(Tree<'s>, Vec<SyntaxError>)> {
        let (_, start) = self.table.entries.iter().find(|(entry, _)| *entry == rule)?;
        let strategy = match recovery {
            Recovery::Repair => repair::recover,
            Recovery::Synch => synch::recover,
            Recovery::None => stop::recover,
        };
        let input = self.input(source, start.index() as u16);
        let attempt = attempt::run(&input, &|input, cursor, plan| {
            driver::attempt(&input.language.program, input, cursor, plan, start.index() as u16)
        });
        let lex = |text: &str| lexer::lex(text, self.loaded, self.parse_of(start.index() as u16));
        Some(finish::finish(input, Some(&lex), attempt, strategy))
    }

    pub(crate) fn tokenize<'s>(&'s self, source: &'s str) -> impl Iterator<Item = Token<'s>> {
        let parse = self.parse_of(self.first_entry());
        cursor::tokens(source, |source| lexer::read_all(source, self.loaded, parse))
    }

    /// The error, if `tokenize` ends in an `Unknown` token because the lexer runs out of a limit.
    pub(crate) fn lexer_limit(&self, source: &str) -> Option<Diagnostic> {
        let Limit { at, message } = self.input(source, self.first_entry()).limit()?;
        Some(Diagnostic::error(message).at((at..at).into()))
    }

    fn first_entry(&self) -> u16 {
        self.table.entries.first().map_or(0, |(_, row)| row.index() as u16)
    }

    fn parse_of(&self, start: u16) -> Parse<'_> {
        Parse { language: &self.language, start, enclosures: &self.table.enclosures }
    }

    /// The tokens for a parse of the row `start`.
    pub(super) fn input<'s>(&'s self, source: &'s str, start: u16) -> Input<'s> {
        Input::new(source, &self.language, |source| {
            lexer::lex(source, self.loaded, self.parse_of(start))
        })
    }
}
