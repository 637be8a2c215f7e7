//! Writes patterns for alternatives and for kinds of children, by their names.

use askama::Template;

use super::Model;
use super::view_names::kind_name;
use crate::emit::{docs, notation};
use crate::grammar::{AlternativeId, RuleId};
use crate::sorted::{SortedSet, sort};
use crate::typed::{Branch, ChildKind};

/// A pattern for the index of any of these alternatives.
pub(super) fn alternatives(model: &Model<'_>, ids: &[AlternativeId]) -> String {
    let constant = |id: AlternativeId| format!("alternative::{}", model.names.alternative(id));
    let mut ids = ids.to_vec();
    sort(&mut ids);
    let mut runs = Vec::new();
    for run in ids.chunk_by(|left, right| left.index() + 1 == right.index()) {
        runs.push(match *run {
            [first, .., last] => format!("{}..={}", constant(first), constant(last)),
            _ => constant(run[0]),
        });
    }
    runs.join(" | ")
}

/// A pattern for a `Peeked`.
#[derive(Template)]
#[template(path = "typed/pattern.rs.j2", escape = "none")]
pub(super) struct Pattern<'a> {
    /// Empty for the wildcard.
    kinds: Vec<KindPattern<'a>>,
    /// What the wildcard stands for.
    pub comment: Option<String>,
}

enum KindPattern<'a> {
    Token(&'a str),
    Node(String),
    End,
}

/// Hands out the patterns of one generated module, and then declares the names in them.
pub(super) struct Patterns<'a> {
    model: &'a Model<'a>,
    named: SortedSet<ChildKind>,
}

#[derive(Template)]
#[template(path = "typed/kinds.rs.j2", escape = "none")]
struct Declarations {
    rules: Vec<RulePattern>,
}

struct RulePattern {
    name: String,
    alternatives: String,
}

impl<'a> Patterns<'a> {
    pub(super) fn new(model: &'a Model<'a>) -> Self {
        Self { model, named: SortedSet::new() }
    }

    /// One for each branch. The last takes whatever is left.
    pub(super) fn for_branches<V>(&mut self, branches: &[Branch<V>]) -> Vec<Pattern<'a>> {
        let Some((last, others)) = branches.split_last() else { return Vec::new() };
        let mut patterns = Vec::new();
        for branch in others {
            self.named.extend(&branch.kinds);
            let kinds = branch.kinds.iter().map(|&kind| self.kind(kind)).collect();
            patterns.push(Pattern { kinds, comment: None });
        }
        let rest: Vec<String> = last.kinds.iter().map(|&kind| self.in_words(kind)).collect();
        patterns.push(Pattern { kinds: Vec::new(), comment: Some(rest.join(", ")) });
        patterns
    }

    pub(super) fn declarations(&self) -> String {
        let model = self.model;
        let mut rules = Vec::new();
        for &kind in &self.named {
            if let ChildKind::Rule(rule) = kind {
                let alternatives = alternatives(model, &model.grammar[rule].alternatives);
                rules.push(RulePattern { name: self.rule_name(rule), alternatives });
            }
        }
        Declarations { rules }.to_string()
    }

    fn kind(&self, kind: ChildKind) -> KindPattern<'a> {
        match kind {
            ChildKind::Token(token) => KindPattern::Token(self.model.names.token(token)),
            ChildKind::Rule(rule) => KindPattern::Node(self.rule_name(rule)),
            ChildKind::End => KindPattern::End,
        }
    }

    /// What the macro `node!` calls a rule. An inline one may have no view.
    fn rule_name(&self, rule: RuleId) -> String {
        if self.model.grammar[rule].is_inline {
            format!("inline {}", self.model.names.function(rule))
        } else {
            self.model.views.rule(rule).to_owned()
        }
    }

    fn in_words(&self, kind: ChildKind) -> String {
        match kind {
            ChildKind::Token(token) => notation::token(self.model.grammar, token),
            _ => docs::visible(kind_name(self.model.grammar, kind)),
        }
    }
}
