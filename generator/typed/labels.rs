//! Finds a label that is written twice on one way through an alternative.
//!
//! `a:x a:y` repeats `a`. `(a:x | a:y)` does not, and `a+:x a+:y` may.

use super::problems::Problem;
use crate::diagnostic::Span;
use crate::grammar::{Expr, ExprKind, Grammar};
use crate::sorted::SortedMap;

pub(super) fn find_repeated(grammar: &Grammar, problems: &mut Vec<Problem>) {
    for alternative in &grammar.alternatives {
        labels(&alternative.body, problems);
    }
}

fn labels<'g>(expr: &'g Expr, problems: &mut Vec<Problem>) -> SortedMap<&'g str, Span> {
    let mut found = SortedMap::new();
    match &expr.kind {
        ExprKind::Guard { .. } => return found,
        ExprKind::Labelled { label, is_list: false, .. } => {
            found.insert(label.text.as_str(), label.span);
        }
        _ => {}
    }
    for part in expr.parts() {
        for (name, second) in labels(part, problems) {
            let first = *found.entry(name).or_insert(second);
            if first != second && !matches!(expr.kind, ExprKind::Choice(_)) {
                problems.push(Problem::RepeatedLabel { name: name.to_owned(), first, second });
            }
        }
    }
    found
}
