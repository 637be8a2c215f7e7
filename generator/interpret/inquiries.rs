//! What are `expected_at`, `parse_prefix` and `is_incomplete` in a generated file, for the start rule.

use super::entry::{Entry, Lexing};
use super::incomplete::{self, Lexicon};
use super::interpreter::{Interpreter, strategy};
use super::{TokenKind, expected, lexer, prefix};
use crate::grammar::RuleId;
use crate::options::Recovery;
use crate::table::endings;

impl Interpreter<'_> {
    /// The kinds, and the names of the open nodes.
    pub(crate) fn expected_at(
        &self,
        source: &str,
        offset: usize,
        recovery: Recovery,
    ) -> (Vec<TokenKind>, Vec<&str>) {
        let expected =
            self.ask(|entry| expected::expected_at(entry, source, offset, strategy(recovery)));
        let names = expected.alternatives.iter().map(|&index| self.language.node_names[index]);
        (expected.kinds, names.collect())
    }

    /// Where the longest sentence ends that the source begins with.
    pub(crate) fn prefix_end(&self, source: &str) -> Option<usize> {
        let parse = |cut: prefix::Cut| {
            let (_, errors) = self.parse(&source[..cut.end], RuleId::START, Recovery::None)?;
            errors.is_empty().then_some(())
        };
        match self.ask(|entry| prefix::longest(entry, source, parse)) {
            prefix::Longest::Found((), end) => Some(end),
            prefix::Longest::NotFound | prefix::Longest::OutOfSteps(_) => None,
        }
    }

    /// For a source that has errors.
    pub(crate) fn is_incomplete(&self, source: &str) -> bool {
        let endings = endings(&self.loaded.grammar, &self.loaded.lexer, self.table);
        let lexicon = Lexicon {
            endings: &Vec::from_iter(endings.iter().map(String::as_str)),
            is_skipped: &|kind| self.loaded.grammar[kind.id()].is_skipped,
        };
        self.ask(|entry| incomplete::is_incomplete(entry, lexicon, source))
    }

    fn ask<T>(&self, question: impl FnOnce(Entry) -> T) -> T {
        let lex = |text: &str, start, offset| {
            let mut lexed = lexer::lex(text, self.loaded, self.parse_of(start));
            // A generated lexer stops there.
            if offset < text.len() {
                lexed.tokens.retain(|it| it.span().start < offset || it.kind == TokenKind::End);
            }
            lexed
        };
        let start = self.first_entry();
        question(Entry { language: &self.language, start, lexing: Lexing::Own(&lex) })
    }
}
