//! Checks on how the rules use each other: what is never used, and what never ends.

use super::uses::{exprs, uses};
use crate::diagnostic::Diagnostic;
use crate::grammar::{Expr, ExprKind, Grammar, Origin, RuleId, printable};
use crate::graph;

pub(super) fn unused(grammar: &Grammar, d: &mut Vec<Diagnostic>) {
    let edges = uses(grammar, |_| true);
    let mut is_reached = vec![false; grammar.rules.len()];
    for entry in grammar.entries() {
        graph::reach(&edges, entry.index(), &mut is_reached);
    }
    let start = printable(&grammar[RuleId::START].name.text);
    for (_, rule) in grammar.rules().filter(|(id, _)| !is_reached[id.index()]) {
        let message = format!("the rule `{}` is never used", printable(&rule.name.text));
        let label = format!("the start rule `{start}` does not lead here");
        d.push(Diagnostic::warning(message).label(rule.name.span, label));
    }

    let mut is_used = vec![false; grammar.tokens.len()];
    for (id, rule) in grammar.rules() {
        for expr in exprs(grammar, id) {
            if let ExprKind::Token { token, .. } = expr.kind {
                is_used[token.index()] = true;
            }
        }
        rule.phrases
            .iter()
            .flat_map(|it| &it.found)
            .for_each(|token| is_used[token.index()] = true);
    }
    for (id, token) in grammar.tokens() {
        if token.origin == Origin::Declared && !token.is_skipped && !is_used[id.index()] {
            let message = format!("the token `{}` is never used", token.name.text);
            let help = "use it in a rule, or declare it with `skip` if the parser should ignore it";
            d.push(Diagnostic::warning(message).at(token.name.span).help(help));
        }
    }
}

/// Reports the rules that derive no sentence through their own recursion. Those that merely use
/// one are mended along with it.
pub(super) fn unproductive(grammar: &Grammar, d: &mut Vec<Diagnostic>) {
    let users = graph::reversed(&uses(grammar, |_| true));
    let mut is_productive = vec![false; grammar.rules.len()];
    let mut is_queued = vec![true; grammar.rules.len()];
    let mut queue: std::collections::VecDeque<_> = (0..grammar.rules.len()).rev().collect();
    while let Some(rule) = queue.pop_front() {
        is_queued[rule] = false;
        let mut alternatives = grammar.rules[rule].alternatives.iter();
        if !is_productive[rule] && alternatives.any(|&id| ends(&grammar[id].body, &is_productive)) {
            is_productive[rule] = true;
            let waiting = users[rule].iter().copied();
            queue.extend(waiting.filter(|&user| !std::mem::replace(&mut is_queued[user], true)));
        }
    }
    let cycles = graph::cycles(&uses(grammar, |rule| !is_productive[rule.index()]));
    for name in cycles.into_iter().flatten().map(|rule| &grammar.rules[rule].name) {
        let message =
            format!("the rule `{}` is unproductive: it derives no sentence", printable(&name.text));
        d.push(
            Diagnostic::error(message)
                .label(name.span, "each alternative needs a rule that never ends")
                .help("add an alternative that does not recurse"),
        );
    }
}

/// Whether the expression derives a sentence, given the rules that are known to.
fn ends(expr: &Expr, is_productive: &[bool]) -> bool {
    match &expr.kind {
        ExprKind::Rule(rule) => is_productive[rule.index()],
        ExprKind::Sequence(items) => items.iter().all(|item| ends(item, is_productive)),
        ExprKind::Choice(items) => items.iter().any(|item| ends(item, is_productive)),
        ExprKind::Labelled { item, .. } | ExprKind::Repeat { item, at_least_one: true, .. } => {
            ends(item, is_productive)
        }
        _ => true,
    }
}

/// Reports each cycle of inline rules, and returns whether there was none.
pub(super) fn inline_cycles(grammar: &Grammar, d: &mut Vec<Diagnostic>) -> bool {
    let cycles = graph::cycles(&uses(grammar, |rule| grammar[rule].is_inline));
    for cycle in &cycles {
        let first = &grammar.rules[cycle[0]].name;
        let error = Diagnostic::error(format!("the inline rule `{}` contains itself", first.text))
            .at(first.span)
            .help("one rule of the cycle must make a node: remove its `inline`");
        let others = cycle[1..].iter().take(8).map(|&rule| grammar.rules[rule].name.span);
        d.push(others.fold(error, |error, span| error.label(span, "by way of this rule")));
    }
    cycles.is_empty()
}
