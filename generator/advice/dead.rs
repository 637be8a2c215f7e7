//! Warns of the alternatives that a `@prefer` or a guard leaves no input. It warns only on proof.

use super::barred::{Barred, barred};
use super::live::{Live, live};
use super::preferences::preferences;
use super::recognise::Preference;
use crate::diagnostic::{Diagnostic, Span};
use crate::grammar::{AlternativeId, Expr, ExprKind, Grammar, RuleId};
use crate::lower::{Item, Kind};
use crate::rewrite::Resolved;
use crate::sorted::{SortedMap, SortedSet, sort_by_key};

pub(super) const NEVER_TAKEN: &str = "this alternative can never be taken";

/// How many barred productions are opened again, one by one, to see which is to blame.
const MAX_BLAMED: usize = 32;

/// An alternative of a rule, or of a group in it.
struct Branch<'a> {
    alternative: AlternativeId,
    expr: &'a Expr,
    /// It is the whole alternative, and makes a node.
    makes_node: bool,
}

pub(super) fn dead_alternatives(grammar: &Grammar, resolved: &Resolved) -> Vec<Diagnostic> {
    let barred = barred(resolved);
    if barred.is_empty() {
        return Vec::new();
    }
    let unbarred = live(grammar, resolved, &Barred::new());
    let actual = live(grammar, resolved, &barred);
    let mut dead = branches(grammar);
    dead.retain(|branch| branch.is_dead(&unbarred, &actual));
    let dead = outermost(grammar, dead);
    if dead.is_empty() {
        return Vec::new();
    }

    let mut causes = SortedMap::new();
    for &start in barred.keys().take(MAX_BLAMED) {
        let mut others = barred.clone();
        others.remove(&start);
        let opened = live(grammar, resolved, &others);
        for branch in dead.iter().filter(|branch| !branch.is_dead(&unbarred, &opened)) {
            causes.entry(branch.expr.span).or_insert(start);
        }
    }

    let mut warnings = Vec::new();
    for Branch { expr, .. } in dead {
        let warning = Diagnostic::warning(NEVER_TAKEN).at(expr.span);
        warnings.push(match causes.get(&expr.span) {
            Some(&start) => blame(grammar, resolved, &barred, start, warning),
            None => warning.note("on every way to it, a `@prefer` or a guard chooses another"),
        });
    }
    warnings
}

/// Shows what bars the production that has the item `start`.
fn blame(
    grammar: &Grammar,
    Resolved { bnf, sets, decisions, .. }: &Resolved,
    barred: &Barred,
    start: Item,
    mut warning: Diagnostic,
) -> Diagnostic {
    let id = start.nonterminal;
    let first_tokens = sets.predict(id, &bnf[id].productions[start.production].symbols);
    let tokens = if start.position == 0 { &barred[&start] } else { &first_tokens };
    let deciding = decisions[id.index()].as_ref().map_or(&[][..], |decision| &decision.preferences);
    for Preference { span, token } in preferences(grammar) {
        if deciding.contains(&span) && tokens.contains(token) {
            let name = grammar[token].display_name();
            warning = warning.label(span, format!("this takes {name}, whatever comes after it"));
        }
    }

    let is_guarded = bnf[id].productions[start.production].is_guarded();
    for (index, production) in bnf[id].productions.iter().enumerate() {
        let is_tried_later = is_guarded && index > start.production;
        if is_tried_later || !sets.predict(id, &production.symbols).intersects(tokens) {
            continue;
        }
        let is_own = index == start.production;
        let text = if is_own { "this must hold for it" } else { "this is tried before it" };
        for marker in production.leading_markers() {
            if matches!(marker.kind, Kind::Guard(_)) {
                warning = warning.label(marker.span, text);
            }
        }
    }
    warning.note("no input that it matches gets past that choice")
}

/// In the order of the text, so each comes before those inside it.
fn branches(grammar: &Grammar) -> Vec<Branch<'_>> {
    let mut branches = Vec::new();
    for (alternative, written) in grammar.alternatives() {
        let makes_node = !grammar[written.rule].is_inline;
        branches.push(Branch { alternative, expr: &written.body, makes_node });
        for expr in written.body.descendants() {
            let inner = match &expr.kind {
                ExprKind::Choice(choices) => &choices[..],
                ExprKind::Optional { item, .. } | ExprKind::Repeat { item, .. } => {
                    std::slice::from_ref(&**item)
                }
                _ => &[],
            };
            branches.extend(inner.iter().map(|expr| Branch {
                alternative,
                expr,
                makes_node: false,
            }));
        }
    }
    sort_by_key(&mut branches, |branch| branch.expr.span.start);
    branches
}

/// Leaves out those that are dead only because they are inside another, or called from one.
fn outermost<'a>(grammar: &Grammar, dead: Vec<Branch<'a>>) -> Vec<Branch<'a>> {
    let mut kept: Vec<Branch> = Vec::new();
    for branch in dead {
        if kept.last().is_none_or(|outer| outer.expr.span.end < branch.expr.span.end) {
            kept.push(branch);
        }
    }

    let spans = SortedSet::from_iter(kept.iter().map(|branch| branch.expr.span));
    let mut called: SortedSet<RuleId> = SortedSet::new();
    let mut pending = Vec::from_iter(grammar.entries());
    while let Some(rule) = pending.pop() {
        if called.insert(rule) {
            pending.extend(calls_outside(grammar, rule, &spans));
        }
    }
    kept.retain(|branch| called.contains(&grammar[branch.alternative].rule));
    kept
}

/// The rules that `rule` names outside these expressions.
fn calls_outside(grammar: &Grammar, rule: RuleId, spans: &SortedSet<Span>) -> Vec<RuleId> {
    let mut pending =
        Vec::from_iter(grammar[rule].alternatives.iter().map(|&id| &grammar[id].body));
    let mut calls = Vec::new();
    while let Some(expr) = pending.pop() {
        match expr.kind {
            _ if spans.contains(&expr.span) => {}
            ExprKind::Rule(callee, _) => calls.push(callee),
            _ => pending.extend(expr.parts()),
        }
    }
    calls
}

impl Branch<'_> {
    /// Whether something that it cannot do without is in `unbarred`, and not in `live`.
    fn is_dead(&self, unbarred: &Live, live: &Live) -> bool {
        if self.makes_node {
            return unbarred.alternatives.contains(&self.alternative)
                && !live.alternatives.contains(&self.alternative);
        }

        let mut required = vec![self.expr];
        while let Some(expr) = required.pop() {
            match expr.kind {
                ExprKind::Sequence(_) | ExprKind::Labelled { .. } => required.extend(expr.parts()),
                ExprKind::Token { token, .. }
                    if unbarred.occurrences.contains(&expr.span)
                        && !live.occurrences.contains(&expr.span)
                        && !live.merged.contains(token) =>
                {
                    return true;
                }
                _ => {}
            }
        }
        false
    }
}
