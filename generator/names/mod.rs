//! Gives each token, node and rule a Rust name that is legal, unique and free of warnings.
//!
//! ```text
//! token End   "end"        "<="        rule foo_bar   rule FooBar   rule E'
//! EndToken    EndKeyword   LessEqual   FooBar2        FooBar        EPrime
//! ```

mod scope;
mod spelling;

pub(crate) use scope::{Scope, identifier};
pub(crate) use spelling::{camel_case, snake_case};

use crate::diagnostic::Diagnostic;
use crate::grammar::{AlternativeId, Grammar, Origin, RuleId, Text, Token, TokenId};
use crate::sorted::{SortedMap, SortedSet, sort_by_cached_key};

#[derive(Debug)]
pub(crate) struct Names {
    tokens: Vec<String>,
    nodes: Vec<String>,
    alternatives: Vec<String>,
    functions: Vec<String>,
    entries: SortedMap<RuleId, String>,
}

impl Names {
    pub(crate) fn new(grammar: &Grammar, diagnostics: &mut Vec<Diagnostic>) -> Self {
        let rules = grammar.rules.iter().map(|rule| rule.identifier.as_str());
        let nodes = node_names(grammar);
        Self {
            tokens: token_names(grammar),
            alternatives: alternative_names(grammar, &nodes),
            nodes,
            functions: Scope::new("_rule", &[]).claim_all(rules, snake_case),
            entries: entry_names(grammar, diagnostics),
        }
    }

    /// The variant of `TokenKind`.
    pub(crate) fn token(&self, id: TokenId) -> &str {
        &self.tokens[id.index()]
    }

    /// The variant of `NodeKind`. Empty for an alternative of an inline rule.
    pub(crate) fn node(&self, id: AlternativeId) -> &str {
        &self.nodes[id.index()]
    }

    /// The alternative's constant in the generated module `alternative`.
    pub(crate) fn alternative(&self, id: AlternativeId) -> &str {
        &self.alternatives[id.index()]
    }

    /// A snake_case name that stays unique in upper case, and with `_` and a number after it.
    pub(crate) fn function(&self, id: RuleId) -> &str {
        &self.functions[id.index()]
    }

    /// The `expr` of `parse_expr`, `parse_expr_resilient` and `evaluate_expr`.
    pub(crate) fn entry(&self, id: RuleId) -> Option<&str> {
        self.entries.get(&id).map(String::as_str)
    }
}

/// The tokens that every grammar begins with.
const FIXED_TOKENS: [&str; 3] = ["End", "Unknown", "ByteOrderMark"];

/// Declared tokens choose first, and among them those that are written as a variant would be.
fn token_names(grammar: &Grammar) -> Vec<String> {
    let mut tokens = Vec::from_iter(grammar.tokens().skip(FIXED_TOKENS.len()));
    sort_by_cached_key(&mut tokens, |(_, token)| match token.origin {
        Origin::Declared if wished_name(token) == token.name.text => 0,
        Origin::Declared => 1,
        Origin::Literal => 2,
        Origin::Builtin => 3,
    });

    let mut names: Vec<String> = FIXED_TOKENS.map(String::from).into();
    names.resize(grammar.tokens.len(), String::new());
    let mut scope = Scope::new("Token", &FIXED_TOKENS);
    for (id, token) in tokens {
        let is_keyword =
            token.origin == Origin::Literal && token.name.text.starts_with(char::is_alphabetic);
        let suffix = if is_keyword { "Keyword" } else { "Token" };
        names[id.index()] = scope.claim_or(&wished_name(token), suffix);
    }
    names
}

fn wished_name(token: &Token) -> String {
    match token.origin {
        Origin::Literal => spelling::literal(&token.name.text),
        Origin::Declared | Origin::Builtin => camel_case(&token.name.text),
    }
}

/// Alternatives that are written with the same name share a kind of node.
fn node_names(grammar: &Grammar) -> Vec<String> {
    let mut with_nodes = Vec::new();
    let mut distinct = Vec::new();
    let mut seen = SortedSet::new();
    for (id, alternative) in grammar.alternatives() {
        if grammar[alternative.rule].is_inline {
            continue;
        }
        with_nodes.push(id);
        if seen.insert(grammar.node_name(id)) {
            distinct.push(grammar.node_name(id));
        }
    }

    let claimed = Scope::new("Node", &[]).claim_all(distinct.iter().copied(), camel_case);
    let by_written: SortedMap<&str, String> = distinct.into_iter().zip(claimed).collect();

    let mut names = vec![String::new(); grammar.alternatives.len()];
    for id in with_nodes {
        names[id.index()] = by_written[grammar.node_name(id)].clone();
    }
    names
}

/// An alternative is named for its node, or for its rule if it makes none.
fn alternative_names(grammar: &Grammar, nodes: &[String]) -> Vec<String> {
    let mut scope = Scope::new("_node", &[]);
    let mut names = Vec::new();
    for (id, alternative) in grammar.alternatives() {
        let rule = &grammar[alternative.rule];
        let written = if rule.is_inline { &rule.identifier } else { &nodes[id.index()] };
        names.push(scope.claim(&snake_case(written)).to_uppercase());
    }
    names
}

/// The start rule comes last and is never renamed, since plain `parse` serves it too.
fn entry_names(grammar: &Grammar, diagnostics: &mut Vec<Diagnostic>) -> SortedMap<RuleId, String> {
    let mut taken = SortedSet::from_iter(["resilient".to_owned()]);
    let mut entries = SortedMap::new();
    for id in grammar.entries().filter(|&id| id != RuleId::START) {
        let written = &grammar[id].name;
        let wish = snake_case(&written.text);

        let mut name = wish.clone();
        let mut number = 1;
        while !claim_entry(&mut taken, &name) {
            number += 1;
            name = format!("{wish}{number}");
        }
        if name != wish {
            diagnostics.push(renamed_entry(written, &wish, &name));
        }
        entries.insert(id, name);
    }

    let start = snake_case(&grammar[RuleId::START].name.text);
    if claim_entry(&mut taken, &start) {
        entries.insert(RuleId::START, start);
    }
    entries
}

/// Takes the names of both functions of an entry point, if both are free.
fn claim_entry(taken: &mut SortedSet<String>, name: &str) -> bool {
    let resilient = format!("{name}_resilient");
    if taken.contains(name) || taken.contains(&resilient) {
        return false;
    }
    taken.insert(name.to_owned());
    taken.insert(resilient);
    true
}

fn renamed_entry(written: &Text, wish: &str, name: &str) -> Diagnostic {
    Diagnostic::warning(format!("the function for `{}` is named `parse_{name}`", written.text))
        .label(written.span, format!("`parse_{wish}` would clash with another function"))
        .help("rename the rule")
}
