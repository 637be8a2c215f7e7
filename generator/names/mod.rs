//! Gives each token, node and rule a Rust name that is legal, unique and free of warnings.
//!
//! ```text
//! token End   "end"        "<="        rule foo_bar   rule FooBar   rule E'
//! EndToken    EndKeyword   LessEqual   FooBar2        FooBar        EPrime
//! ```

mod scope;
mod spelling;

use std::collections::{BTreeMap, BTreeSet};

pub(crate) use scope::{Scope, identifier};
pub(crate) use spelling::{camel_case, snake_case};

use crate::diagnostic::Diagnostic;
use crate::grammar::{AlternativeId, Grammar, Origin, RuleId, Token, TokenId};

#[derive(Debug)]
pub(crate) struct Names {
    tokens: Vec<String>,
    nodes: Vec<String>,
    alternatives: Vec<String>,
    functions: Vec<String>,
    entries: BTreeMap<RuleId, String>,
}

impl Names {
    pub(crate) fn new(grammar: &Grammar, diagnostics: &mut Vec<Diagnostic>) -> Self {
        let rules = grammar.rules.iter().map(|rule| rule.name.text.as_str());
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

fn token_names(grammar: &Grammar) -> Vec<String> {
    const FIXED: [&str; 3] = ["End", "Unknown", "ByteOrderMark"];
    let mut names: Vec<String> = FIXED.map(String::from).into();
    names.resize(grammar.tokens.len(), String::new());
    let mut scope = Scope::new("Token", &FIXED);
    for origin in [Origin::Declared, Origin::Literal, Origin::Builtin] {
        let tokens = grammar.tokens.iter().zip(&mut names).skip(FIXED.len());
        let mut tokens: Vec<_> = tokens.filter(|(token, _)| token.origin == origin).collect();
        let wish = |token: &Token| match origin {
            Origin::Literal => spelling::literal(&token.name.text),
            _ => camel_case(&token.name.text),
        };
        if origin == Origin::Declared {
            tokens.sort_by_cached_key(|(token, _)| wish(token) != token.name.text);
        }
        for (token, name) in tokens {
            let is_word =
                origin == Origin::Literal && token.name.text.starts_with(char::is_alphabetic);
            *name = scope.claim_or(&wish(token), if is_word { "Keyword" } else { "Token" });
        }
    }
    names
}

fn node_names(grammar: &Grammar) -> Vec<String> {
    let written = |(id, _): (AlternativeId, _)| {
        (!grammar[grammar[id].rule].is_inline).then(|| grammar.node_name(id))
    };
    let written: Vec<Option<&str>> = grammar.alternatives().map(written).collect();
    let mut seen = BTreeSet::new();
    let distinct: Vec<&str> =
        written.iter().flatten().copied().filter(|&name| seen.insert(name)).collect();
    let claimed = Scope::new("Node", &[]).claim_all(distinct.iter().copied(), camel_case);
    let names: BTreeMap<&str, String> = distinct.into_iter().zip(claimed).collect();
    written.iter().map(|name| name.map(|name| names[name].clone()).unwrap_or_default()).collect()
}

/// An alternative is named for its node, or for its rule if it makes none.
fn alternative_names(grammar: &Grammar, nodes: &[String]) -> Vec<String> {
    let mut scope = Scope::new("_node", &[]);
    let mut names = Vec::new();
    for (id, alternative) in grammar.alternatives() {
        let rule = &grammar[alternative.rule];
        let written = if rule.is_inline { &rule.name.text } else { &nodes[id.index()] };
        names.push(scope.claim(&snake_case(written)).to_uppercase());
    }
    names
}

/// The start rule comes last and is never renamed, since plain `parse` serves it too.
fn entry_names(grammar: &Grammar, diagnostics: &mut Vec<Diagnostic>) -> BTreeMap<RuleId, String> {
    let mut taken = BTreeSet::from(["resilient".to_owned()]);
    let mut claim = |name: &String| {
        let both = [name.clone(), format!("{name}_resilient")];
        let is_free = both.iter().all(|it| !taken.contains(it));
        taken.extend(both.into_iter().filter(|_| is_free));
        is_free
    };
    let mut entries = BTreeMap::new();
    for id in grammar.entries().filter(|&id| id != RuleId::START) {
        let written = &grammar[id].name;
        let wish = snake_case(&written.text);
        let (mut name, mut number) = (wish.clone(), 1);
        while !claim(&name) {
            number += 1;
            name = format!("{wish}{number}");
        }
        if name != wish {
            let message = format!("the function for `{}` is named `parse_{name}`", written.text);
            let label = format!("`parse_{wish}` would clash with another function");
            diagnostics.push(
                Diagnostic::warning(message).label(written.span, label).help("rename the rule"),
            );
        }
        entries.insert(id, name);
    }
    let start = Some(snake_case(&grammar[RuleId::START].name.text)).filter(claim);
    entries.extend(start.map(|name| (RuleId::START, name)));
    entries
}
