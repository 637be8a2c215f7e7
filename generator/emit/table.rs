//! Emits the predictive table, and what recovery needs to know of the grammar.
//!
//! The template lays it out itself: prettyplease would give each token of a long list its own line.

use askama::Template;

use super::vocabulary::Vocabulary;
use super::{docs, format, notation};
use crate::diagnostic::Diagnostic;
use crate::grammar::{Grammar, RuleId};
use crate::options::Recovery;
use crate::table::{Bracket, Case, Row, RowId, Table};

/// How far a case is indented, and how much it has on its line besides its three lists.
const CASE_INDENT: usize = 12;
const CASE_FRAME: usize = "Case { on: , tests: &[], body: &[] },".len();

pub(super) fn render(words: &Vocabulary, recovery: Recovery) -> Result<String, Diagnostic> {
    let view = TableView { words, grammar: words.grammar, table: words.table, recovery };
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
    recovery: Recovery,
}

/// The lists of a case, laid out.
struct CaseView {
    on: String,
    tests: String,
    body: String,
}

impl CaseView {
    /// Whether the body goes on a line of its own.
    fn breaks_line(&self) -> bool {
        let lists = [&self.on, &self.tests, &self.body];
        let length: usize = lists.iter().map(|list| list.len()).sum();
        let is_broken = lists.iter().any(|list| list.contains('\n'));
        !is_broken && CASE_INDENT + CASE_FRAME + length > format::WIDTH
    }
}

struct NodeView<'a> {
    kind: &'a str,
    name: &'a str,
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

    fn case(&self, row: &Row, case: &Case) -> CaseView {
        let tests = Vec::from_iter(case.tests.iter().map(|test| self.words.test(test)));
        let body = self.words.instructions(&case.instructions(row));
        CaseView {
            on: self.words.set(&case.on, CASE_INDENT),
            tests: self.fill(&tests, CASE_INDENT),
            body: self.fill(&body, CASE_INDENT),
        }
    }

    fn follow(&self, row: &Row) -> Vec<String> {
        if self.recovery == Recovery::Synch { self.words.tokens(&row.follow) } else { Vec::new() }
    }

    fn all_tokens(&self) -> Vec<String> {
        self.grammar.tokens().map(|(id, _)| self.words.token(&id)).collect()
    }

    fn rows(&self, rows: &[RowId]) -> Vec<String> {
        rows.iter().map(|row| self.words.row(row)).collect()
    }

    fn messages(&self) -> Vec<String> {
        self.table.messages.iter().map(|message| format!("{message:?}")).collect()
    }

    /// An alternative that makes no node has the root's kind, as a filler.
    fn nodes(&self) -> Vec<NodeView<'_>> {
        let names = self.words.names;
        let root = self.grammar[RuleId::START].alternatives[0];
        let mut nodes = Vec::new();
        for (id, alternative) in self.grammar.alternatives() {
            nodes.push(if self.grammar[alternative.rule].is_inline {
                NodeView { kind: names.node(root), name: "" }
            } else {
                NodeView { kind: names.node(id), name: self.grammar.node_name(id) }
            });
        }
        nodes
    }

    fn fill(&self, items: &[String], indent: usize) -> String {
        format::fill(items, ", ", indent)
    }
}
