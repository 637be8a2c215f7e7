//! What layout needs to know about a grammar.
//!
//! In `if = "if" test ":" block; block = Newline Indent statement+ Dedent;` a block follows `:`. The
//! lexer uses that only on broken input, to guess where a line belongs or an open bracket ends.

use std::collections::BTreeSet;

use super::problem::Problem;
use super::{Alphabet, Dfa};
use crate::grammar::{Expr, ExprKind, Grammar, Pattern, TokenId};

/// Reports a skip pattern that would take a bare line end away from layout.
pub(super) fn check_line_ends(
    grammar: &Grammar,
    patterns: &[Pattern],
    dfa: &Dfa,
    alphabet: &Alphabet,
    problems: &mut Vec<Problem>,
) {
    let Some(layout) = &grammar.lexicon.layout else { return };
    if !patterns.iter().any(|pattern| pattern.token == layout.line_break) {
        return;
    }
    let swallower = |text: &str| {
        let end = text.chars().try_fold(Dfa::START, |at, c| dfa.next(at, alphabet.class_of(c)))?;
        let Pattern { token, span, .. } = patterns[dfa.accepts[end]?];
        let is_swallowed = grammar[token].is_skipped && token != layout.line_break;
        is_swallowed.then_some(Problem::SwallowsLineEnds { token, span })
    };
    problems.extend(["\n", "\r\n", " \n", "\t\n", "\n ", "\n\n"].into_iter().find_map(swallower));
}

/// The tokens that can come right before a newline and an indent.
pub(super) fn block_openers(grammar: &Grammar) -> Vec<TokenId> {
    let Some(layout) = &grammar.lexicon.layout else { return Vec::new() };
    let Some((indent, _)) = layout.indentation else { return Vec::new() };
    let mut sequences = Vec::new();
    let mut pending: Vec<&Expr> = grammar.alternatives.iter().map(|it| &it.body).collect();
    while let Some(expr) = pending.pop() {
        if let ExprKind::Sequence(items) = &expr.kind {
            sequences.push(&items[..]);
        }
        pending.extend(children(expr));
    }

    let is_newline =
        |expr: &Expr| edge_tokens(grammar, expr, Side::First) == [layout.newline].into();
    let is_indent = |expr: &Expr| edge_tokens(grammar, expr, Side::First).contains(&indent);
    let starts_block =
        |items: &[Expr]| matches!(items, [a, b, ..] if is_newline(a) && is_indent(b));
    let holds_block = |expr: &Expr| {
        let is_block = |it: &&Expr| matches!(&it.kind, ExprKind::Sequence(it) if starts_block(it));
        edge(grammar, expr, Side::First).iter().any(is_block)
    };
    let mut openers = BTreeSet::new();
    for items in sequences {
        for index in 1..items.len() {
            if starts_block(&items[index..]) || holds_block(&items[index]) {
                openers.extend(edge_tokens(grammar, &items[index - 1], Side::Last));
            }
        }
    }
    openers.into_iter().collect()
}

#[derive(Clone, Copy)]
enum Side {
    First,
    Last,
}

fn edge_tokens(grammar: &Grammar, expr: &Expr, side: Side) -> BTreeSet<TokenId> {
    let token = |expr: &Expr| match expr.kind {
        ExprKind::Token { token, .. } => Some(token),
        _ => None,
    };
    edge(grammar, expr, side).into_iter().filter_map(token).collect()
}

/// The expressions that stand at one side of this one, through the rules that it uses.
fn edge<'g>(grammar: &'g Grammar, expr: &'g Expr, side: Side) -> Vec<&'g Expr> {
    let (mut found, mut rules, mut next) = (vec![expr], BTreeSet::new(), 0);
    while let Some(&expr) = found.get(next) {
        match (&expr.kind, side) {
            (&ExprKind::Rule(rule), _) if rules.insert(rule) => {
                found.extend(grammar[rule].alternatives.iter().map(|&id| &grammar[id].body));
            }
            (ExprKind::Sequence(items), Side::First) => found.extend(items.first()),
            (ExprKind::Sequence(items), Side::Last) => found.extend(items.last()),
            _ => found.extend(children(expr)),
        }
        next += 1;
    }
    found
}

fn children(expr: &Expr) -> &[Expr] {
    match &expr.kind {
        ExprKind::Sequence(items) | ExprKind::Choice(items) => items,
        ExprKind::Optional(item)
        | ExprKind::Repeat { item, .. }
        | ExprKind::Labelled { item, .. } => std::slice::from_ref(item),
        _ => &[],
    }
}
