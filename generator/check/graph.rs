//! Walks over expressions, and over the graph of which rule uses which.

use crate::grammar::{Expr, ExprKind, Grammar, RuleId};

/// The expressions directly inside this one.
pub(super) fn parts(expr: &Expr) -> impl Iterator<Item = &Expr> {
    let (items, separator) = match &expr.kind {
        ExprKind::Token { .. } | ExprKind::Rule(_) | ExprKind::Predicate { .. } => (&[][..], None),
        ExprKind::Sequence(items) | ExprKind::Choice(items) => (&items[..], None),
        ExprKind::Repeat { item, separator, .. } => {
            (std::slice::from_ref(&**item), separator.as_deref())
        }
        ExprKind::Optional(item)
        | ExprKind::Labelled { item, .. }
        | ExprKind::Guard { body: item, .. } => (std::slice::from_ref(&**item), None),
    };
    items.iter().chain(separator)
}

/// Every expression in the rule, in no particular order.
pub(super) fn exprs(grammar: &Grammar, rule: RuleId) -> impl Iterator<Item = &Expr> {
    let mut stack: Vec<_> =
        grammar[rule].alternatives.iter().map(|&id| &grammar[id].body).collect();
    std::iter::from_fn(move || stack.pop().inspect(|expr| stack.extend(parts(expr))))
}

/// For each rule, the indices of the rules that it uses among those that `keep` accepts.
pub(super) fn uses(grammar: &Grammar, keep: impl Fn(RuleId) -> bool) -> Vec<Vec<usize>> {
    let used = |expr: &Expr| match expr.kind {
        ExprKind::Rule(rule) if keep(rule) => Some(rule.index()),
        _ => None,
    };
    grammar.rules().map(|(id, _)| exprs(grammar, id).filter_map(used).collect()).collect()
}

pub(super) fn reversed(edges: &[Vec<usize>]) -> Vec<Vec<usize>> {
    let mut reversed = vec![Vec::new(); edges.len()];
    for (from, targets) in edges.iter().enumerate() {
        targets.iter().for_each(|&to| reversed[to].push(from));
    }
    reversed
}

/// Marks the unmarked nodes that `root` reaches, and returns each after those that it leads to.
pub(super) fn reach(edges: &[Vec<usize>], root: usize, marks: &mut [bool]) -> Vec<usize> {
    let mut order = Vec::new();
    let mut stack = Vec::new();
    if !std::mem::replace(&mut marks[root], true) {
        stack.push((root, edges[root].iter()));
    }
    while let Some((node, targets)) = stack.last_mut() {
        match targets.find(|&&target| !marks[target]) {
            Some(&target) => {
                marks[target] = true;
                stack.push((target, edges[target].iter()));
            }
            None => {
                order.push(*node);
                stack.pop();
            }
        }
    }
    order
}

/// The strongly connected components that hold a cycle, sorted. This is Kosaraju's algorithm.
pub(super) fn cycles(edges: &[Vec<usize>]) -> Vec<Vec<usize>> {
    let mut marks = vec![false; edges.len()];
    let order: Vec<_> = (0..edges.len()).flat_map(|root| reach(edges, root, &mut marks)).collect();
    let reversed = reversed(edges);
    marks.fill(false);
    let mut cycles: Vec<_> = (order.into_iter().rev())
        .map(|root| reach(&reversed, root, &mut marks))
        .filter(|nodes| nodes.len() > 1 || nodes.iter().any(|node| edges[*node].contains(node)))
        .collect();
    cycles.iter_mut().for_each(|nodes| nodes.sort_unstable());
    cycles.sort();
    cycles
}
