//! Emits the predictive table, and what recovery needs to know of the grammar.
//!
//! The template lays it out itself: prettyplease would give each token of a long list its own line.

use askama::Template;

use super::vocabulary::Vocabulary;
use super::{docs, format, notation};
use crate::diagnostic::Diagnostic;
use crate::grammar::{AlternativeId, Grammar, RuleId};
use crate::options::Recovery;
use crate::table::{Bracket, Case, Row, RowId, Table};

const CASE_INDENT: usize = 8;
/// A body with more characters goes under its case, and not beside it.
const SHORT_BODY: usize = 30;

pub(super) fn render(words: &Vocabulary, recovery: Recovery) -> Result<String, Diagnostic> {
    let has_follows = recovery == Recovery::Synch;
    let view = TableView { words, grammar: words.grammar, table: words.table, has_follows };
    let code = super::render(&view)?;
    format::parse(&code)?;
    Ok(code + "\n")
}

#[derive(Template)]
#[template(path = "parser/table.rs.j2", escape = "none")]
struct TableView<'a> {
    words: &'a Vocabulary<'a>,
    grammar: &'a Grammar,
    table: &'a Table,
    /// Only the textbook's panic mode needs FOLLOW sets.
    has_follows: bool,
}

impl TableView<'_> {
    /// The text of a row's rule, if this is the first of the rule's rows.
    fn heading(&self, id: &RowId) -> Vec<String> {
        let rule = self.table[*id].rule;
        if id.index() > 0 && self.table.rows[id.index() - 1].rule == rule {
            return Vec::new();
        }
        notation::rule(self.grammar, rule).lines().map(docs::visible).collect()
    }

    fn tests(&self, case: &Case) -> String {
        let tests = Vec::from_iter(case.tests.iter().map(|test| self.words.test(test)));
        self.fill(&tests, CASE_INDENT)
    }

    fn body(&self, row: &Row, case: &Case) -> String {
        let instructions = self.words.instructions(&case.instructions(row));
        format::fill_if_over(&instructions, ", ", SHORT_BODY, CASE_INDENT)
    }

    fn all_tokens(&self) -> Vec<String> {
        self.grammar.tokens().map(|(id, _)| self.words.names.token(id).to_owned()).collect()
    }

    fn skipped(&self) -> Vec<String> {
        let skipped = self.grammar.tokens().filter(|(_, token)| token.is_skipped);
        skipped.map(|(id, _)| self.words.token(&id)).collect()
    }

    fn rows(&self, rows: &[RowId]) -> Vec<String> {
        rows.iter().map(|row| self.words.row(row)).collect()
    }

    fn messages(&self) -> Vec<String> {
        self.table.messages.iter().map(|message| format!("{message:?}")).collect()
    }

    fn node_kinds(&self) -> Vec<String> {
        let root = self.grammar[RuleId::START].alternatives[0];
        let kind = |id| {
            format!("N::{}", self.words.names.node(if self.makes_node(id) { id } else { root }))
        };
        self.grammar.alternatives().map(|(id, _)| kind(id)).collect()
    }

    fn node_names(&self) -> Vec<String> {
        let name = |id| if self.makes_node(id) { self.grammar.node_name(id) } else { "" };
        self.grammar.alternatives().map(|(id, _)| format!("{:?}", name(id))).collect()
    }

    fn makes_node(&self, id: AlternativeId) -> bool {
        !self.grammar[self.grammar[id].rule].is_inline
    }

    fn fill(&self, items: &[String], indent: usize) -> String {
        format::fill(items, ", ", indent)
    }
}
