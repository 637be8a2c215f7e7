//! What are the entry points in a generated file.

use super::input::{Input, Limit};
use super::language::Language;
use super::lexer::Parse;
use super::recovery::Strategy;
use super::{SyntaxError, Token, Tree};
use super::{attempt, cursor, driver, finish, lexer, repair, stop, synch, table};
use crate::compiled::Loaded;
use crate::diagnostic::Diagnostic;
use crate::grammar::{Binding, Grammar, Hook, RuleId};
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
        let grammar = &loaded.grammar;
        refuse_linked_rust(grammar, table)?;
        let is_called = |hook: &&Hook| hook.role.is_in_lexer() || !table.rows.is_empty();
        if let Some(Hook { name, .. }) = grammar.hooks.iter().find(is_called) {
            let message = format!(
                "`{}` is a hook in Rust, which this command cannot run as it is",
                name.text
            );
            let help = "`parse`, `tokens` and `test` run hooks with `--hooks`; `ellone hooks` starts that file";
            return Err(Diagnostic::error(message).at(name.span).help(help));
        }
        Ok(Self { loaded, table, language: table::language(arena, loaded, table) })
    }

    /// Nothing if the rule is not an entry.
    pub(crate) fn parse<'s>(
        &'s self,
        source: &'s str,
        rule: RuleId,
        recovery: Recovery,
    ) -> Option<(Tree<'s>, Vec<SyntaxError>)> {
        let (_, start) = self.table.entries.iter().find(|(entry, _)| *entry == rule)?;
        let input = self.input(source, start.index() as u16);
        let attempt = attempt::run(&input, &|input, cursor, plan| {
            driver::attempt(&input.language.program, input, cursor, plan, start.index() as u16)
        });
        let lex = |text: &str| lexer::lex(text, self.loaded, self.parse_of(start.index() as u16));
        Some(finish::finish(input, Some(&lex), attempt, strategy(recovery)))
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

    pub(super) fn first_entry(&self) -> u16 {
        self.table.entries.first().map_or(0, |(_, row)| row.index() as u16)
    }

    pub(super) fn parse_of(&self, start: u16) -> Parse<'_> {
        Parse { language: &self.language, start, table: self.table }
    }

    /// The tokens for a parse of the row `start`.
    pub(super) fn input<'s>(&'s self, source: &'s str, start: u16) -> Input<'s> {
        Input::new(source, &self.language, |source| {
            lexer::lex(source, self.loaded, self.parse_of(start))
        })
    }
}

pub(super) fn strategy(recovery: Recovery) -> Strategy {
    match recovery {
        Recovery::Repair => repair::recover,
        Recovery::Synch => synch::recover,
        Recovery::None => stop::recover,
    }
}

/// Fails if the parser needs code from the user's crate, which only that crate can compile.
pub(crate) fn refuse_linked_rust(grammar: &Grammar, table: &Table) -> Result<(), Diagnostic> {
    if grammar.lexicon.is_external {
        let message =
            "this grammar's tokens come from a lexer in Rust, which the command cannot run";
        return Err(Diagnostic::error(message)
            .at(grammar[RuleId::START].name.span)
            .help("generate the parser, and hand it the tokens"));
    }
    let function = grammar.hooks.iter().find(|hook| matches!(hook.binding, Binding::Function));
    let Some(Hook { name, .. }) = function.filter(|_| !table.rows.is_empty()) else {
        return Ok(());
    };
    let message =
        format!("a guard calls the Rust function `{}`, which the command cannot run", name.text);
    Err(Diagnostic::error(message)
        .at(name.span)
        .help("make it a method of a hooks file, and pass that with `--hooks`"))
}
