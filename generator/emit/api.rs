//! Emits the entry points, and the kinds of token and node.

use askama::Template;

use super::lexer::Parts;
use super::vocabulary::Vocabulary;
use super::{descent, docs, notation};
use crate::grammar::{Grammar, Origin, RuleId, TokenId};
use crate::hash::HashSet;
use crate::table::{self, RowId};

#[derive(Template)]
#[template(path = "parser/api.rs.j2", escape = "none")]
pub(super) struct Api<'a> {
    pub words: &'a Vocabulary<'a>,
    pub grammar: &'a Grammar,
    pub functions: Option<&'a descent::Plan>,
    /// The module that recovers from errors.
    pub strategy: &'static str,
    pub parts: Parts,
    pub is_program: bool,
}

/// One pair of `parse` functions.
struct EntryPoint {
    /// What follows `parse` in their names.
    suffix: String,
    /// The same for the function that parses a prefix.
    prefix_suffix: String,
    /// The start rule also has functions under its own name, which only call the plain ones.
    is_alias: bool,
    rule: String,
    rule_index: usize,
    row: RowId,
}

struct NodeKind<'a> {
    name: &'a str,
    docs: String,
}

impl Api<'_> {
    fn entries(&self) -> Vec<EntryPoint> {
        let mut entry_points = Vec::new();
        for &(rule, row) in &self.words.table.entries {
            let is_start = rule == RuleId::START;
            let mut add = |suffix: String, is_alias| {
                let rule_index = rule.index();
                let rule = docs::code(&self.grammar[rule].name.text);
                let prefix_suffix = format!("{suffix}_prefix");
                entry_points.push(EntryPoint {
                    suffix,
                    prefix_suffix,
                    is_alias,
                    rule,
                    rule_index,
                    row,
                });
            };
            if is_start {
                add(String::new(), false);
            }
            if let Some(name) = self.words.names.entry(rule) {
                add(format!("_{name}"), is_start);
            }
        }
        // An entry point that has the name of another's function for a prefix keeps it.
        let suffixes = HashSet::from_iter(entry_points.iter().map(|entry| entry.suffix.clone()));
        for entry in entry_points.iter_mut().filter(|it| suffixes.contains(&it.prefix_suffix)) {
            entry.prefix_suffix.push('_');
        }
        entry_points
    }

    fn endings(&self) -> Vec<String> {
        table::endings(self.grammar, &self.words.loaded.lexer, self.words.table)
    }

    fn start_row(&self) -> &RowId {
        let (_, row) = &self.words.table.entries[RuleId::START.index()];
        row
    }

    fn token_docs(&self, id: &TokenId) -> String {
        let token = &self.grammar[*id];
        if !token.docs.is_empty() {
            return docs::comment(&token.docs);
        }
        let name = docs::code(&token.name.text);
        let summary = match *id {
            TokenId::END => "The end of the input. It is only ever expected.".to_owned(),
            TokenId::UNKNOWN => "Text that no token matches.".to_owned(),
            TokenId::BYTE_ORDER_MARK => "A byte order mark at the start of the input.".to_owned(),
            _ if token.sequel.is_some() => format!("{name} always becomes another token."),
            _ if token.origin == Origin::Literal => name,
            _ if token.is_skipped => format!("The skipped token {name}."),
            _ => format!("The token {name}."),
        };
        format!("/// {summary}\n")
    }

    /// Each kind of node once, with its first alternative in the grammar's notation.
    fn node_kinds(&self) -> Vec<NodeKind<'_>> {
        let mut seen = HashSet::default();
        let mut kinds = Vec::new();
        for (id, alternative) in self.grammar.alternatives() {
            let name = self.words.names.node(id);
            if self.grammar[alternative.rule].is_inline || !seen.insert(name) {
                continue;
            }
            let docs = match alternative.name {
                Some(_) => docs::code(&notation::alternative(self.grammar, id)),
                None => format!("The rule {}.", docs::code(self.grammar.node_name(id))),
            };
            kinds.push(NodeKind { name, docs });
        }
        kinds
    }
}
