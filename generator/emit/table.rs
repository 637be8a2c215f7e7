//! Emits the predictive table, and what recovery needs to know of the grammar.
//!
//! The template lays it out itself: prettyplease would give each token of a long list its own line.

use askama::Template;

use super::vocabulary::Vocabulary;
use super::{docs, format, notation};
use crate::diagnostic::Diagnostic;
use crate::grammar::{Alternative, Grammar, TokenId};
use crate::options::{Backend, Recovery};
use crate::table::{Bracket, Case, Row, RowId, Table};

pub(super) fn render(
    words: &Vocabulary,
    backend: Backend,
    recovery: Recovery,
) -> Result<String, Diagnostic> {
    let code = super::render(&TableView {
        words,
        grammar: words.grammar,
        table: words.table,
        backend,
        recovery,
    })?;
    format::parse(&code)?;
    Ok(code + "\n")
}

#[derive(Template)]
#[template(path = "parser/table.rs.j2", escape = "none")]
struct TableView<'a> {
    words: &'a Vocabulary<'a>,
    grammar: &'a Grammar,
    table: &'a Table,
    backend: Backend,
    recovery: Recovery,
}

impl TableView<'_> {
    /// The text of a row's rule, if this is the first of the rule's rows.
    fn heading(&self, id: &RowId) -> Vec<String> {
        let rule = self.table[*id].rule;
        let is_first = id.index() == 0 || self.table.rows[id.index() - 1].rule != rule;
        let text = is_first.then(|| notation::rule(self.grammar, rule));
        text.iter().flat_map(|text| text.lines()).map(docs::visible).collect()
    }

    /// A case's three lists, and whether they fit on one line.
    fn case(&self, row: &Row, case: &Case) -> ([String; 3], bool) {
        let tests = Vec::from_iter(case.tests.iter().map(|test| self.words.test(test)));
        let symbols = self.words.symbols(&case.steps(row));
        let lists = [self.words.set(&case.on, 12), self.fill(&tests, 12), self.fill(&symbols, 12)];
        let is_short = lists.iter().map(String::len).sum::<usize>() + 29 <= format::WIDTH;
        let is_whole = is_short || lists.iter().any(|list| list.contains('\n'));
        (lists, is_whole)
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

    fn spellings(&self) -> Vec<String> {
        let spellings =
            self.grammar.tokens.iter().map(|token| token.display_name()).zip(&self.table.examples);
        spellings.map(|pair| format!("{pair:?}")).collect()
    }

    fn messages(&self) -> Vec<String> {
        self.table.messages.iter().map(|message| format!("{message:?}")).collect()
    }

    /// An alternative that makes no node has the root's kind, as a filler.
    fn nodes(&self) -> Vec<String> {
        let node =
            |(id, alternative): (_, &Alternative)| match self.grammar[alternative.rule].is_inline {
                true => NodeView(self.words.names.node(self.grammar.rules[0].alternatives[0]), ""),
                false => NodeView(self.words.names.node(id), self.grammar.node_name(id)),
            };
        self.grammar.alternatives().map(node).map(|it| it.to_string()).collect()
    }

    fn brackets(&self) -> Vec<String> {
        let view = |(token, bracket): &(TokenId, Bracket)| {
            BracketView { words: self.words, token, bracket }.to_string()
        };
        self.table.brackets.iter().map(view).collect()
    }

    fn fill(&self, items: &[String], indent: usize) -> String {
        format::fill(items, ", ", indent)
    }
}

#[derive(Template)]
#[template(source = r#"(NodeKind::{{ self.0 }}, {{ self.1|fmt("{:?}") }})"#, ext = "txt")]
struct NodeView<'a>(&'a str, &'a str);

#[derive(Template)]
#[template(path = "parser/bracket.rs.j2", escape = "none")]
struct BracketView<'a> {
    words: &'a Vocabulary<'a>,
    token: &'a TokenId,
    bracket: &'a Bracket,
}
