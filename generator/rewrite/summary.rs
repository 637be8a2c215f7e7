//! What it took to make a parser of a grammar, rule by rule.

use super::far::{FarDecisions, separator};
use super::{Operators, Resolved, Safety};
use crate::analyse::{Choice, Lookahead, TokenSet};
use crate::grammar::{Grammar, RuleId};
use crate::lexer::Lexer;
use crate::lower::Nonterminal;
use crate::sorted::{SortedMap, SortedSet};

/// With more first tokens than this, a place is told by its rule alone.
const MAX_TOKENS_LISTED: usize = 3;

pub(crate) struct Summary {
    left_recursive: SortedSet<RuleId>,
    factored: SortedSet<RuleId>,
    /// By the number of tokens that they look at, the first tokens of the decisions in each rule.
    lookahead: SortedMap<usize, SortedMap<RuleId, TokenSet>>,
    guarded: SortedSet<RuleId>,
    /// The rules in which the gap before a token decides.
    spaced: SortedSet<RuleId>,
    /// The rules that have a tie.
    safety: SortedMap<RuleId, Safety>,
    far: FarDecisions,
}

impl Summary {
    pub(crate) fn new(
        grammar: &Grammar,
        lexer: &Lexer,
        operators: &Operators,
        resolved: &Resolved,
        safety: SortedMap<RuleId, Safety>,
    ) -> Self {
        let bnf = &resolved.bnf;
        let mut summary = Self {
            left_recursive: operators.recursive().map(|id| bnf[id].rule).collect(),
            factored: resolved.factored.clone(),
            lookahead: SortedMap::new(),
            guarded: SortedSet::new(),
            spaced: SortedSet::new(),
            far: FarDecisions::new(grammar, lexer, resolved, &safety),
            safety,
        };
        for id in bnf.reachable() {
            let Some(decision) = &resolved.decisions[id.index()] else { continue };
            for choice in &decision.choices {
                summary.note(&bnf[id], choice);
            }
        }
        summary
    }

    fn note(&mut self, nonterminal: &Nonterminal, choice: &Choice) {
        if let Some(Lookahead::Peek(paths)) = &choice.lookahead {
            let count = 1 + paths.iter().map(Vec::len).max().unwrap_or(0);
            let rules = self.lookahead.entry(count).or_default();
            rules.entry(nonterminal.rule).or_default().add_all(&choice.on);
        }

        if choice.spacing.is_some() {
            self.spaced.insert(nonterminal.rule);
        }
        let is_guarded = nonterminal.productions[choice.production].is_guarded();
        if is_guarded {
            self.guarded.insert(nonterminal.rule);
        }
    }

    /// A line for each thing done. None if one token decides everything in the grammar as written.
    pub(crate) fn lines(&self, grammar: &Grammar) -> Vec<String> {
        let mut lines = Vec::new();
        if !self.left_recursive.is_empty() {
            let rules = rule_names(grammar, &self.left_recursive);
            lines.push(format!("left recursion removed from {rules}"));
        }
        if !self.factored.is_empty() {
            lines.push(format!("left factored: {}", rule_names(grammar, &self.factored)));
        }
        for (count, rules) in self.lookahead.iter().filter(|&(&count, _)| count > 1) {
            let places = rules.iter().map(|(&rule, tokens)| place(grammar, rule, tokens));
            let places = Vec::from_iter(places).join(", ");
            lines.push(format!("{count} tokens of look-ahead in {places}"));
        }
        if !self.guarded.is_empty() {
            lines.push(format!("guards decide in {}", rule_names(grammar, &self.guarded)));
        }
        if !self.spaced.is_empty() {
            lines.push(format!("spacing decides in {}", rule_names(grammar, &self.spaced)));
        }
        for (safety, reason) in [
            (Safety::Lr1, "proven LR(1)"),
            (Safety::Ordered, "settled by order"),
            (Safety::Unproven, "unproven, and settled by order"),
        ] {
            let rules =
                self.safety.iter().filter(|&(_, &own)| own == safety).map(|(&rule, _)| rule);
            let rules = SortedSet::from_iter(rules);
            if !rules.is_empty() {
                lines.push(format!("{reason}: {}", rule_names(grammar, &rules)));
            }
        }
        lines.extend(self.far.lines(grammar));
        lines
    }
}

fn place(grammar: &Grammar, rule: RuleId, tokens: &TokenSet) -> String {
    let rule = rule_name(grammar, rule);
    let tokens = Vec::from_iter(tokens.iter().map(|token| grammar[token].display_name()));
    if tokens.len() > MAX_TOKENS_LISTED {
        rule
    } else {
        format!("{rule} (at {})", tokens.join(separator(&tokens)))
    }
}

fn rule_names(grammar: &Grammar, rules: &SortedSet<RuleId>) -> String {
    Vec::from_iter(rules.iter().map(|&rule| rule_name(grammar, rule))).join(", ")
}

fn rule_name(grammar: &Grammar, rule: RuleId) -> String {
    format!("`{}`", grammar[rule].name.text)
}
