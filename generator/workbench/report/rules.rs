//! The section of the rules' diagrams, and that of the tokens.

use askama::Template;

use super::railroad;
use crate::emit::notation;
use crate::grammar::{Grammar, Origin};
use crate::workbench::plain::Plain;

#[derive(Template)]
#[template(path = "workbench/rules.html")]
pub(crate) struct RulesSection<'a> {
    rules: Vec<Rule<'a>>,
    pub(super) tokens: Vec<Token<'a>>,
}

struct Rule<'a> {
    id: u32,
    name: &'a str,
    docs: String,
    diagram: String,
    text: String,
    users: Vec<User<'a>>,
}

/// A rule that calls another.
#[derive(Clone, Copy, PartialEq)]
struct User<'a> {
    id: u32,
    name: &'a str,
}

pub(super) struct Token<'a> {
    id: u32,
    name: &'a str,
    is_skipped: bool,
    patterns: Vec<&'a str>,
    docs: String,
}

impl<'a> RulesSection<'a> {
    pub(crate) fn new(plain: &Plain<'a>) -> Self {
        Self { rules: rules(plain), tokens: tokens(plain.grammar) }
    }
}

fn rules<'a>(plain: &Plain<'a>) -> Vec<Rule<'a>> {
    let grammar = plain.grammar;
    let mut rules = Vec::new();
    for (id, rule) in grammar.rules() {
        rules.push(Rule {
            id: id.0,
            name: &rule.name.text,
            docs: rule.docs.join("\n"),
            diagram: railroad::diagram(grammar, id),
            text: notation::rule(grammar, id),
            users: Vec::new(),
        });
    }

    let bnf = &plain.rules.bnf;
    for caller in plain.nonterminals() {
        let calling_rule = bnf[caller].rule;
        let user = User { id: calling_rule.0, name: &grammar[calling_rule].name.text };
        for (_, callee) in bnf.calls(caller) {
            // The helpers come after all the rules.
            if let Some(rule) = rules.get_mut(callee.index())
                && rule.users.last() != Some(&user)
            {
                rule.users.push(user);
            }
        }
    }
    rules
}

fn tokens(grammar: &Grammar) -> Vec<Token<'_>> {
    let mut patterns = vec![Vec::new(); grammar.tokens.len()];
    for pattern in crate::lexer::pattern_sets(grammar).flatten() {
        patterns[pattern.token.index()].push(&grammar.source[pattern.span.range()]);
    }

    let mut tokens = Vec::new();
    for ((id, token), patterns) in grammar.tokens().zip(patterns) {
        if token.origin == Origin::Declared {
            tokens.push(Token {
                id: id.0,
                name: &token.name.text,
                is_skipped: token.is_skipped,
                patterns,
                docs: token.docs.join("\n"),
            });
        }
    }
    tokens
}
