//! The names that the table and the descent functions share, and how both spell the table's parts.

use askama::Template;

use super::names::{Names, Scope, snake_case};
use crate::analyse::TokenSet;
use crate::grammar::{AlternativeId, Grammar, TokenId};
use crate::lower::Role;
use crate::pipeline::{Compiled, Loaded};
use crate::table::{Op, RowId, Step, Table, Test};

pub(super) struct Vocabulary<'a> {
    pub loaded: &'a Loaded,
    pub grammar: &'a Grammar,
    pub names: &'a Names,
    pub table: &'a Table,
    /// In snake case.
    rows: Vec<String>,
    nodes: Vec<String>,
}

impl<'a> Vocabulary<'a> {
    pub(super) fn new(Compiled { loaded, table, .. }: &'a Compiled) -> Self {
        let Loaded { grammar, names, .. } = loaded;
        let mut scope = Scope::new("_rule", &[]);
        let mut rows = vec![String::new(); table.rows.len()];
        // Rules choose their names first.
        let mut order = Vec::from_iter(table.rows());
        order.sort_by_key(|(_, row)| row.role != Role::Rule);
        for (id, row) in order {
            let rule = names.function(row.rule);
            rows[id.index()] = scope.claim(&match row.role {
                Role::Rule => rule.to_owned(),
                Role::Operand(level) => format!("{rule}_level{level}"),
                Role::Group => format!("{rule}_part"),
                Role::Seed => format!("{rule}_operand"),
                Role::Tail => format!("{rule}_rest"),
                Role::Alias(token) => format!("{}_token", snake_case(names.token(token))),
            });
        }
        let mut scope = Scope::new("_node", &[]);
        let node = |(id, it): (_, &crate::grammar::Alternative)| match grammar[it.rule].is_inline {
            true => String::new(),
            false => scope.claim(&snake_case(names.node(id))).to_uppercase(),
        };
        Self {
            loaded,
            grammar,
            names,
            table,
            rows,
            nodes: grammar.alternatives().map(node).collect(),
        }
    }

    pub(super) fn row_name(&self, row: &RowId) -> &str {
        &self.rows[row.index()]
    }

    pub(super) fn row(&self, row: &RowId) -> String {
        format!("row::{}", self.row_name(row).to_uppercase())
    }

    /// The constant of an alternative. Empty if it makes no node.
    pub(super) fn node_name(&self, alternative: &AlternativeId) -> &str {
        &self.nodes[alternative.index()]
    }

    pub(super) fn token(&self, token: &TokenId) -> String {
        format!("T::{}", self.names.token(*token))
    }

    pub(super) fn tokens(&self, tokens: &TokenSet) -> Vec<String> {
        tokens.iter().map(|token| self.token(&token)).collect()
    }

    pub(super) fn symbols(&self, steps: &[Step]) -> Vec<String> {
        steps.iter().map(|step| SymbolView { words: self, step }.to_string()).collect()
    }

    pub(super) fn test(&self, test: &Test) -> String {
        TestView { words: self, test }.to_string()
    }

    fn predicate(&self, path: &str) -> usize {
        self.loaded.types.predicates.iter().position(|it| it == path).unwrap_or(0)
    }
}

#[derive(Template)]
#[template(path = "parser/symbol.rs.j2", escape = "none")]
struct SymbolView<'a> {
    words: &'a Vocabulary<'a>,
    step: &'a Step,
}

#[derive(Template)]
#[template(path = "parser/test.rs.j2", escape = "none")]
struct TestView<'a> {
    words: &'a Vocabulary<'a>,
    test: &'a Test,
}

impl TestView<'_> {
    fn symbols(&self, ops: &[Op]) -> String {
        self.words.symbols(&Op::steps(ops, 0)).join(", ")
    }
}
