//! The names that the table and the descent functions share, and how both spell the table's parts.

use std::collections::HashMap;

use askama::Template;

use super::format::fill;
use crate::analyse::TokenSet;
use crate::compiled::{Compiled, Loaded};
use crate::grammar::{AlternativeId, Grammar, TokenId};
use crate::lower::Role;
use crate::names::{Names, Scope, snake_case};
use crate::table::{Op, RowId, Step, Table, Test};

pub(super) struct Vocabulary<'a> {
    pub loaded: &'a Loaded,
    pub grammar: &'a Grammar,
    pub names: &'a Names,
    pub table: &'a Table,
    /// In snake case.
    rows: Vec<String>,
    /// The large sets of tokens that are used more than once, and their names in snake case.
    pub sets: Vec<(&'a TokenSet, String)>,
    set_indices: HashMap<&'a TokenSet, usize>,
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
        let sets = name_sets(table, &rows);
        let set_indices = sets.iter().enumerate().map(|(index, it)| (it.0, index)).collect();
        Self { loaded, grammar, names, table, rows, sets, set_indices }
    }

    pub(super) fn row_name(&self, row: &RowId) -> &str {
        &self.rows[row.index()]
    }

    pub(super) fn row(&self, row: &RowId) -> String {
        format!("row::{}", self.row_name(row).to_uppercase())
    }

    pub(super) fn alternative(&self, id: &AlternativeId) -> String {
        format!("alternative::{}", self.names.alternative(*id))
    }

    pub(super) fn token(&self, token: &TokenId) -> String {
        format!("T::{}", self.names.token(*token))
    }

    pub(super) fn tokens(&self, tokens: &TokenSet) -> Vec<String> {
        tokens.iter().map(|token| self.token(&token)).collect()
    }

    pub(super) fn set_name(&self, tokens: &TokenSet) -> Option<&str> {
        self.set_indices.get(tokens).map(|&index| self.sets[index].1.as_str())
    }

    /// The set as a slice: its constant, or else its tokens as `fill` lays them out.
    pub(super) fn set(&self, tokens: &TokenSet, indent: usize) -> String {
        match self.set_name(tokens) {
            Some(name) => format!("set::{}", name.to_uppercase()),
            None => format!("&[{}]", fill(&self.tokens(tokens), ", ", indent)),
        }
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

/// A set is named for the row that begins with exactly its tokens, or else for the first that uses it.
fn name_sets<'a>(table: &'a Table, row_names: &[String]) -> Vec<(&'a TokenSet, String)> {
    const LARGE: usize = 6;
    let mut firsts = HashMap::new();
    let (mut sets, mut counts) = (Vec::new(), HashMap::new());
    for (row, name) in table.rows.iter().zip(row_names) {
        let first = TokenSet::from_iter(row.cases.iter().flat_map(|case| case.on.iter()));
        firsts
            .entry(first)
            .and_modify(|it: &mut &String| *it = std::cmp::min_by_key(*it, name, |it| it.len()))
            .or_insert(name);
        for case in &row.cases {
            let paths = case
                .tests
                .iter()
                .flat_map(|test| if let Test::Peek(paths) = test { &paths[..] } else { &[] });
            for set in paths.flatten().chain([&case.on]).filter(|set| set.iter().count() >= LARGE) {
                let count = counts.entry(set).or_insert(0);
                *count += 1;
                sets.extend((*count == 2).then_some((set, name)));
            }
        }
    }
    let mut scope = Scope::new("_set", &[]);
    let wish =
        |set, user| firsts.get(set).map_or(format!("{user}_tokens"), |row| format!("{row}_start"));
    sets.into_iter().map(|(set, user)| (set, scope.claim(&wish(set, user)))).collect()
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
