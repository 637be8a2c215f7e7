//! Which rule uses which.

use crate::grammar::{Expr, ExprKind, Grammar, RuleId};

/// Every expression in the rule.
pub(super) fn exprs(grammar: &Grammar, rule: RuleId) -> impl Iterator<Item = &Expr> {
    grammar[rule].alternatives.iter().flat_map(|&id| grammar[id].body.descendants())
}

/// For each rule, the indices of the rules that it uses among those that `keep` accepts.
pub(super) fn uses(grammar: &Grammar, keep: impl Fn(RuleId) -> bool) -> Vec<Vec<usize>> {
    let used = |expr: &Expr| match expr.kind {
        ExprKind::Rule(rule) if keep(rule) => Some(rule.index()),
        _ => None,
    };
    grammar.rules().map(|(id, _)| exprs(grammar, id).filter_map(used).collect()).collect()
}
