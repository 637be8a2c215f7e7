//! Which rule uses which.

use crate::grammar::{Expr, ExprKind, Grammar, RuleId};

/// For each rule, the indices of the rules that it uses among those that `keep` accepts.
pub(super) fn uses(grammar: &Grammar, keep: impl Fn(RuleId) -> bool) -> Vec<Vec<usize>> {
    let mut edges = vec![Vec::new(); grammar.rules.len()];
    for (user, _) in grammar.rules() {
        for expr in expressions(grammar, user) {
            if let ExprKind::Rule(used, _) = expr.kind
                && keep(used)
            {
                edges[user.index()].push(used.index());
            }
        }
    }
    edges
}

/// Every expression in the rule.
fn expressions(grammar: &Grammar, rule: RuleId) -> impl Iterator<Item = &Expr> {
    grammar[rule].alternatives.iter().flat_map(|&id| grammar[id].body.descendants())
}
