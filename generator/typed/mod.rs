//! Works out the typed views and the actions of a grammar.

use crate::diagnostic::Diagnostic;
use crate::grammar::{Expr, ExprKind, Grammar};

#[derive(Debug)]
pub(crate) struct Types {
    /// The distinct paths of the guards that call the user, in order of first appearance.
    pub predicates: Vec<String>,
}

pub(crate) fn analyse(grammar: &Grammar, _diagnostics: &mut Vec<Diagnostic>) -> Types {
    let mut predicates = Vec::new();
    for alternative in &grammar.alternatives {
        find_predicates(&alternative.body, &mut predicates);
    }
    Types { predicates }
}

fn find_predicates(expr: &Expr, paths: &mut Vec<String>) {
    match &expr.kind {
        ExprKind::Predicate { function, .. } if !paths.contains(&function.text) => {
            paths.push(function.text.clone());
        }
        ExprKind::Sequence(items) | ExprKind::Choice(items) => {
            items.iter().for_each(|item| find_predicates(item, paths));
        }
        ExprKind::Optional(item)
        | ExprKind::Labelled { item, .. }
        | ExprKind::Guard { body: item, .. } => find_predicates(item, paths),
        ExprKind::Repeat { item, separator, .. } => {
            [item].into_iter().chain(separator).for_each(|item| find_predicates(item, paths));
        }
        _ => {}
    }
}
