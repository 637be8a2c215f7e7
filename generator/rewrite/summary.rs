//! What it took to make a parser of a grammar, rule by rule.

use std::collections::{BTreeMap, BTreeSet};

use super::{Operators, Resolved};
use crate::analyse::{Lookahead, MAX_LOOKAHEAD, TokenSet};
use crate::grammar::{Grammar, RuleId};

pub(crate) struct Summary {
    left_recursive: BTreeSet<RuleId>,
    factored: BTreeSet<RuleId>,
    /// For each rule and number of tokens, the first tokens of the decisions that need so many.
    lookahead: BTreeMap<(RuleId, usize), TokenSet>,
    guarded: BTreeSet<RuleId>,
}

impl Summary {
    pub(crate) fn new(operators: &Operators, resolved: &Resolved) -> Self {
        let bnf = &resolved.bnf;
        let mut summary = Self {
            left_recursive: operators.recursive().map(|id| bnf[id].rule).collect(),
            factored: resolved.factored.clone(),
            lookahead: BTreeMap::new(),
            guarded: BTreeSet::new(),
        };
        for id in bnf.reachable() {
            for choice in resolved.decisions[id.index()].iter().flat_map(|it| &it.choices) {
                if let Some(Lookahead::Peek(paths)) = &choice.lookahead {
                    let tokens = 1 + paths.iter().map(Vec::len).max().unwrap_or(0);
                    summary
                        .lookahead
                        .entry((bnf[id].rule, tokens))
                        .or_default()
                        .add_all(&choice.on);
                }
                if choice.lookahead == Some(Lookahead::Trial)
                    || bnf[id].productions[choice.production].is_guarded()
                {
                    summary.guarded.insert(bnf[id].rule);
                }
            }
        }
        summary
    }

    /// A line for each thing done. None if one token decides everything in the grammar as written.
    pub(crate) fn lines(&self, grammar: &Grammar) -> Vec<String> {
        let name = |rule: &RuleId| format!("`{}`", grammar[*rule].name.text);
        let list = |title: &str, rules: &BTreeSet<RuleId>| {
            (!rules.is_empty())
                .then(|| format!("{title} {}", Vec::from_iter(rules.iter().map(name)).join(", ")))
        };
        let lookahead = (2..=MAX_LOOKAHEAD).filter_map(|count| {
            let place = |((rule, _), tokens): (&(RuleId, usize), &TokenSet)| {
                let tokens =
                    Vec::from_iter(tokens.iter().map(|token| grammar[token].display_name()));
                if tokens.len() > 3 {
                    name(rule)
                } else {
                    format!("{} (at {})", name(rule), tokens.join(" "))
                }
            };
            let places =
                Vec::from_iter(self.lookahead.iter().filter(|it| it.0.1 == count).map(place));
            (!places.is_empty())
                .then(|| format!("{count} tokens of look-ahead in {}", places.join(", ")))
        });
        let rewrites = [
            list("left recursion removed from", &self.left_recursive),
            list("left factored:", &self.factored),
        ];
        rewrites
            .into_iter()
            .flatten()
            .chain(lookahead)
            .chain(list("guards decide in", &self.guarded))
            .collect()
    }
}
