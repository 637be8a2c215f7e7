//! Checks on how the rules use each other: what is never used, and what never ends.

use std::collections::VecDeque;

use super::uses::{expressions, uses};
use crate::diagnostic::Diagnostic;
use crate::grammar::{Expr, ExprKind, Grammar, Origin, RuleId, printable};
use crate::graph;

/// Of a long cycle, a message points at this many rules after the first.
const MAX_CYCLE_LABELS: usize = 8;

pub(super) fn report_unused_rules(grammar: &Grammar, diagnostics: &mut Vec<Diagnostic>) {
    let edges = uses(grammar, |_| true);
    let mut is_reached = vec![false; grammar.rules.len()];
    for entry in grammar.entries() {
        graph::reach(&edges, entry.index(), &mut is_reached);
    }

    let start = printable(&grammar[RuleId::START].name.text);
    for (id, rule) in grammar.rules() {
        if !is_reached[id.index()] {
            let message = format!("the rule `{}` is never used", printable(&rule.name.text));
            let label = format!("the start rule `{start}` does not lead here");
            diagnostics.push(Diagnostic::warning(message).label(rule.name.span, label));
        }
    }
}

pub(super) fn report_unused_tokens(grammar: &Grammar, diagnostics: &mut Vec<Diagnostic>) {
    let mut is_used = vec![false; grammar.tokens.len()];
    for (id, rule) in grammar.rules() {
        for expr in expressions(grammar, id) {
            if let ExprKind::Token { token, .. } = expr.kind {
                is_used[token.index()] = true;
            }
        }
        for token in rule.phrases.iter().flat_map(|phrase| &phrase.found) {
            is_used[token.index()] = true;
        }
    }

    for (id, token) in grammar.tokens() {
        if token.origin == Origin::Declared && !token.is_skipped && !is_used[id.index()] {
            let message = format!("the token `{}` is never used", token.name.text);
            let help = "use it in a rule, or declare it with `skip` if the parser should ignore it";
            diagnostics.push(Diagnostic::warning(message).at(token.name.span).help(help));
        }
    }
}

/// Reports the rules that derive no sentence through their own recursion. Those that merely use
/// one are mended along with it.
pub(super) fn report_unproductive(grammar: &Grammar, diagnostics: &mut Vec<Diagnostic>) {
    let is_productive = productive_rules(grammar);
    let edges = uses(grammar, |rule| !is_productive[rule.index()]);
    for rule in graph::cycles(&edges).into_iter().flatten() {
        let name = &grammar.rules[rule].name;
        let message =
            format!("the rule `{}` is unproductive: it derives no sentence", printable(&name.text));
        diagnostics.push(
            Diagnostic::error(message)
                .label(name.span, "each alternative needs a rule that never ends")
                .help("add an alternative that does not recurse"),
        );
    }
}

/// For each rule, whether it derives a sentence.
fn productive_rules(grammar: &Grammar) -> Vec<bool> {
    let users = graph::reversed(&uses(grammar, |_| true));
    let mut is_productive = vec![false; grammar.rules.len()];

    // Rules mostly use those below them, so the last goes first.
    let mut queue: VecDeque<usize> = (0..grammar.rules.len()).rev().collect();
    let mut is_queued = vec![true; grammar.rules.len()];
    while let Some(rule) = queue.pop_front() {
        is_queued[rule] = false;
        let mut bodies = grammar.rules[rule].alternatives.iter().map(|&id| &grammar[id].body);
        if is_productive[rule] || !bodies.any(|body| ends(body, &is_productive)) {
            continue;
        }

        is_productive[rule] = true;
        for &user in &users[rule] {
            if !is_queued[user] {
                is_queued[user] = true;
                queue.push_back(user);
            }
        }
    }
    is_productive
}

/// Whether the expression derives a sentence, given the rules that are known to.
fn ends(expr: &Expr, is_productive: &[bool]) -> bool {
    match &expr.kind {
        ExprKind::Rule(rule) => is_productive[rule.index()],
        ExprKind::Sequence(parts) => parts.iter().all(|part| ends(part, is_productive)),
        ExprKind::Choice(branches) => branches.iter().any(|branch| ends(branch, is_productive)),
        ExprKind::Labelled { item, .. } | ExprKind::Repeat { item, at_least_one: true, .. } => {
            ends(item, is_productive)
        }
        _ => true,
    }
}

/// An error for each cycle of inline rules.
pub(super) fn inline_cycles(grammar: &Grammar) -> Vec<Diagnostic> {
    let edges = uses(grammar, |rule| grammar[rule].is_inline);
    let mut errors = Vec::new();
    for cycle in graph::cycles(&edges) {
        let first = &grammar.rules[cycle[0]].name;
        let mut error =
            Diagnostic::error(format!("the inline rule `{}` contains itself", first.text))
                .at(first.span)
                .help("one rule of the cycle must make a node: remove its `inline`");
        for &rule in cycle[1..].iter().take(MAX_CYCLE_LABELS) {
            error = error.label(grammar.rules[rule].name.span, "by way of this rule");
        }
        errors.push(error);
    }
    errors
}
