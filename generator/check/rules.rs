//! Resolves the symbols of each rule, and drops the parentheses that mean nothing.

use super::scope::{Meaning, Scope};
use crate::diagnostic::{Diagnostic, Span};
use crate::grammar::{Alternative, AlternativeId, Expr, ExprKind, Phrase, Rule, RuleId, TokenId};
use crate::read::{self, File, Symbol};

pub(super) fn resolve(
    file: &File,
    scope: &mut Scope,
    d: &mut Vec<Diagnostic>,
) -> (Vec<Rule>, Vec<Alternative>) {
    let mut rules = Vec::new();
    let ids: Vec<_> = file.rules.iter().map(|rule| declare(rule, &mut rules, scope, d)).collect();

    let mut alternatives = Vec::new();
    for (written, &id) in file.rules.iter().zip(&ids) {
        for alternative in &written.alternatives {
            let body = expr(&alternative.body, scope, d);
            check_guards(&body, true, d);
            rules[id.index()].alternatives.push(AlternativeId::new(alternatives.len()));
            alternatives.push(Alternative {
                rule: id,
                name: alternative.name.clone(),
                body,
                error: alternative.error.clone(),
                action: alternative.action.clone(),
            });
        }
    }
    for (written, id) in file.rules.iter().zip(ids) {
        for read::Phrase { place, found, message } in &written.phrases {
            let found = found.iter().filter_map(|symbol| scope.token(symbol, d)).collect();
            rules[id.index()].phrases.push(Phrase {
                place: *place,
                found,
                message: message.clone(),
            });
        }
    }
    (rules, alternatives)
}

/// A second definition is an error, but its alternatives join the first so that they are checked.
fn declare(
    rule: &read::Rule,
    rules: &mut Vec<Rule>,
    scope: &mut Scope,
    d: &mut Vec<Diagnostic>,
) -> RuleId {
    let id = RuleId::new(rules.len());
    let earlier = scope.meaning(&rule.name.text);
    scope.define(&rule.name, Meaning::Rule(id), d);
    if let Some(Meaning::Rule(first)) = earlier {
        return first;
    }
    rules.push(Rule {
        name: rule.name.clone(),
        docs: rule.docs.clone(),
        description: rule.description.clone(),
        is_entry: rule.is_pub || id == RuleId::START,
        is_inline: rule.is_inline,
        value_type: rule.value_type.clone(),
        alternatives: Vec::new(),
        phrases: Vec::new(),
    });
    id
}

pub(super) fn check_entries(rules: &mut [Rule], d: &mut Vec<Diagnostic>) {
    for (index, rule) in rules.iter_mut().enumerate() {
        if rule.is_entry && rule.is_inline {
            let role = if index == 0 { "the start rule" } else { "the `pub` rule" };
            let message = format!("{role} `{}` cannot be `inline`", rule.name.text);
            d.push(
                Diagnostic::error(message).label(rule.name.span, "this makes the root of a tree"),
            );
            rule.is_inline = false;
        }
    }
}

fn expr(written: &read::Expr, scope: &mut Scope, d: &mut Vec<Diagnostic>) -> Expr {
    use read::ExprKind as Written;
    let mut boxed = |written| Box::new(expr(written, scope, d));
    let kind = match &written.kind {
        Written::Symbol { symbol: written, prefer } => symbol(written, *prefer, scope, d),
        Written::Sequence(items) => return sequence(items, written.span, scope, d),
        Written::Choice(items) => ExprKind::Choice(items.iter().map(|it| *boxed(it)).collect()),
        Written::Optional(item) => ExprKind::Optional(boxed(item)),
        Written::Repeat { item, separator, at_least_one } => ExprKind::Repeat {
            item: boxed(item),
            separator: separator.as_deref().map(boxed),
            at_least_one: *at_least_one,
        },
        Written::Labelled { label, item } => {
            ExprKind::Labelled { label: label.clone(), item: boxed(item) }
        }
        Written::Guard { negated, body } => {
            ExprKind::Guard { negated: *negated, body: boxed(body) }
        }
        Written::Predicate { negated, function } => {
            ExprKind::Predicate { negated: *negated, function: function.clone() }
        }
    };
    Expr { kind, span: written.span }
}

fn symbol(
    symbol: &Symbol,
    prefer: Option<Span>,
    scope: &mut Scope,
    d: &mut Vec<Diagnostic>,
) -> ExprKind {
    match scope.resolve(symbol, d) {
        Some(Meaning::Token(token)) => ExprKind::Token { token, prefer },
        Some(Meaning::Rule(rule)) => {
            d.extend(prefer.map(|span| {
                Diagnostic::error("`@prefer` must stand directly before a token")
                    .at(span)
                    .label(symbol.span(), "this is a rule")
                    .help("move it into the rule, before the token that is in doubt")
            }));
            ExprKind::Rule(rule)
        }
        None => ExprKind::Token { token: TokenId::UNKNOWN, prefer: None },
    }
}

/// `a (b c)` is `a b c`, and a sequence of one item is that item, unless it is a guard.
fn sequence(
    written: &[read::Expr],
    span: Span,
    scope: &mut Scope,
    d: &mut Vec<Diagnostic>,
) -> Expr {
    let mut items = Vec::new();
    for item in written {
        match expr(item, scope, d) {
            Expr { kind: ExprKind::Sequence(inner), .. } => items.extend(inner),
            item => items.push(item),
        }
    }
    match &items[..] {
        [only] if !is_guard(only) => items.remove(0),
        _ => Expr { kind: ExprKind::Sequence(items), span },
    }
}

fn is_guard(expr: &Expr) -> bool {
    matches!(expr.kind, ExprKind::Guard { .. } | ExprKind::Predicate { .. })
}

/// A guard decides whether a branch is taken, so it stands where one begins.
fn check_guards(expr: &Expr, begins_branch: bool, d: &mut Vec<Diagnostic>) {
    if is_guard(expr) && !begins_branch {
        let message = "a guard must stand at the start of an alternative, an option or a loop";
        d.push(Diagnostic::error(message).at(expr.span));
    }
    match &expr.kind {
        ExprKind::Sequence(items) => {
            let guards = items.iter().take_while(|item| is_guard(item)).count();
            for (index, item) in items.iter().enumerate() {
                check_guards(item, begins_branch && index < guards.max(1), d);
            }
        }
        ExprKind::Labelled { item, .. } => check_guards(item, begins_branch, d),
        _ => expr.parts().for_each(|part| check_guards(part, true, d)),
    }
}
