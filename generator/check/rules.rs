//! Resolves the names and literals in each rule, and drops the parentheses that mean nothing.

use super::scope::{Meaning, Scope};
use crate::diagnostic::{Diagnostic, Span};
use crate::grammar::{Alternative, AlternativeId, Expr, ExprKind, Phrase, Rule, RuleId, TokenId};
use crate::read::{self, File, Mention};

pub(super) fn resolve(
    file: &File,
    scope: &mut Scope,
    diagnostics: &mut Vec<Diagnostic>,
) -> (Vec<Rule>, Vec<Alternative>) {
    let mut rules = Vec::new();
    let mut ids = Vec::new();
    for written in &file.rules {
        ids.push(declare(written, &mut rules, scope, diagnostics));
    }

    let mut alternatives = Vec::new();
    for (written, &id) in file.rules.iter().zip(&ids) {
        for alternative in &written.alternatives {
            rules[id.index()].alternatives.push(AlternativeId::new(alternatives.len()));
            let is_ordered = file.is_ordered || written.is_ordered;
            alternatives.push(resolve_alternative(alternative, id, is_ordered, scope, diagnostics));
        }
    }

    // After all alternatives, so that a literal's token is placed at its first use in one of them.
    for (written, &id) in file.rules.iter().zip(&ids) {
        for phrase in &written.phrases {
            rules[id.index()].phrases.push(resolve_phrase(phrase, scope, diagnostics));
        }
    }

    for rule in &mut rules {
        rule.is_ordered |= file.is_ordered;
        if !rule.is_ordered {
            let count = diagnostics.len();
            reject_what_needs_order(rule, &alternatives, diagnostics);
            // It was meant to be, so its ambiguities would only be the same mistake again.
            rule.is_ordered = diagnostics.len() > count;
        }
    }

    check_entries(&mut rules, diagnostics);
    (rules, alternatives)
}

/// A second definition is an error, but its alternatives join the first so that they are checked.
fn declare(
    written: &read::Rule,
    rules: &mut Vec<Rule>,
    scope: &mut Scope,
    diagnostics: &mut Vec<Diagnostic>,
) -> RuleId {
    let id = RuleId::new(rules.len());
    let earlier = scope.meaning(&written.name.text);
    scope.define(&written.name, Meaning::Rule(id), diagnostics);
    if let Some(Meaning::Rule(first)) = earlier {
        return first;
    }

    rules.push(Rule {
        name: written.name.clone(),
        start: written.start,
        docs: written.docs.clone(),
        description: written.description.clone(),
        is_entry: written.is_pub || id == RuleId::START,
        is_inline: written.is_inline,
        is_ordered: written.is_ordered,
        value_type: written.value_type.clone(),
        alternatives: Vec::new(),
        phrases: Vec::new(),
    });
    id
}

fn reject_what_needs_order(
    rule: &Rule,
    alternatives: &[Alternative],
    diagnostics: &mut Vec<Diagnostic>,
) {
    let advice = format!("write `@ordered` before `{}`", rule.name.text);
    for id in &rule.alternatives {
        let alternative = &alternatives[id.index()];
        if let Some(span) = alternative.right {
            let error = Diagnostic::error("`@right` can stand only in an ordered rule")
                .at(span)
                .help(format!("{advice}, or give the operator a `right` line in `precedence`"));
            diagnostics.push(error);
        }
        for expr in alternative.body.descendants().filter(|expr| expr.is_lazy()) {
            let error =
                Diagnostic::error("a lazy option or loop can stand only in an ordered rule")
                    .label(expr.span, "the last `?` makes this take as little as it can")
                    .help(format!("{advice}; or, to make it optional, use parentheses: `(x+)?`"));
            diagnostics.push(error);
        }
    }
}

fn check_entries(rules: &mut [Rule], diagnostics: &mut Vec<Diagnostic>) {
    for (index, rule) in rules.iter_mut().enumerate() {
        if rule.is_entry && rule.is_inline {
            let is_start = RuleId::new(index) == RuleId::START;
            let role = if is_start { "the start rule" } else { "the `pub` rule" };
            let error =
                Diagnostic::error(format!("{role} `{}` cannot be `inline`", rule.name.text));
            diagnostics.push(error.label(rule.name.span, "this makes the root of a tree"));
            rule.is_inline = false;
        }
    }
}

fn resolve_phrase(
    written: &read::Phrase,
    scope: &mut Scope,
    diagnostics: &mut Vec<Diagnostic>,
) -> Phrase {
    let mut found = Vec::new();
    for mention in &written.found {
        if let Some(token) = scope.resolve_token(mention, diagnostics) {
            found.push(token);
        }
    }
    Phrase { place: written.place, found, message: written.message.clone() }
}

fn resolve_alternative(
    written: &read::Alternative,
    rule: RuleId,
    is_ordered: bool,
    scope: &mut Scope,
    diagnostics: &mut Vec<Diagnostic>,
) -> Alternative {
    let body = if is_ordered {
        resolve_ordered_body(&written.body, rule, scope, diagnostics)
    } else {
        resolve_expr(&written.body, scope, diagnostics)
    };
    check_guards(&body, true, diagnostics);
    Alternative {
        rule,
        name: written.name.clone(),
        body,
        error: written.error.clone(),
        action: written.action.clone(),
        right: written.right.as_ref().map(|right| right.span),
    }
}

/// The order does not bound an operand in a group, so the parentheses of `e "=" (e)` mean something.
fn resolve_ordered_body(
    written: &read::Expr,
    rule: RuleId,
    scope: &mut Scope,
    diagnostics: &mut Vec<Diagnostic>,
) -> Expr {
    let read::ExprKind::Sequence(written_parts) = &written.kind else {
        return resolve_expr(written, scope, diagnostics);
    };
    let mut parts =
        Vec::from_iter(written_parts.iter().map(|part| resolve_expr(part, scope, diagnostics)));
    if let [_, .., group @ read::Expr { kind: read::ExprKind::Sequence(_), .. }] =
        &written_parts[..]
        && let Some(last) = parts.pop_if(|last| ends_in(last, rule))
    {
        parts.push(Expr { kind: ExprKind::Choice(vec![last]), span: group.span });
    }
    flat_sequence(parts, written.span)
}

fn ends_in(expr: &Expr, rule: RuleId) -> bool {
    match &expr.kind {
        ExprKind::Rule(called) => *called == rule,
        ExprKind::Labelled { item, .. } => ends_in(item, rule),
        ExprKind::Sequence(parts) => parts.last().is_some_and(|last| ends_in(last, rule)),
        _ => false,
    }
}

fn resolve_expr(
    written: &read::Expr,
    scope: &mut Scope,
    diagnostics: &mut Vec<Diagnostic>,
) -> Expr {
    use read::ExprKind as Written;

    let mut resolve = |part| resolve_expr(part, scope, diagnostics);
    let kind = match &written.kind {
        Written::Mention { mention, prefer } => {
            resolve_mention(mention, *prefer, scope, diagnostics)
        }
        Written::AnyToken { except } => {
            let tokens = except.iter().filter_map(|token| scope.resolve_token(token, diagnostics));
            ExprKind::AnyToken { except: tokens.collect() }
        }
        Written::Sequence(parts) => {
            return flat_sequence(parts.iter().map(resolve).collect(), written.span);
        }
        Written::Choice(branches) => ExprKind::Choice(branches.iter().map(resolve).collect()),
        Written::Optional { item, is_lazy } => {
            ExprKind::Optional { item: Box::new(resolve(item)), is_lazy: *is_lazy }
        }
        Written::Repeat { item, separator, at_least_one, is_lazy } => ExprKind::Repeat {
            item: Box::new(resolve(item)),
            separator: separator.as_deref().map(resolve).map(Box::new),
            at_least_one: *at_least_one,
            is_lazy: *is_lazy,
        },
        Written::Labelled { label, item, is_list } => ExprKind::Labelled {
            label: label.clone(),
            item: Box::new(resolve(item)),
            is_list: *is_list,
        },
        Written::Guard { negated, body } => {
            ExprKind::Guard { negated: *negated, body: Box::new(resolve(body)) }
        }
        Written::Predicate { negated, function } => {
            ExprKind::Predicate { negated: *negated, function: function.clone() }
        }
    };
    Expr { kind, span: written.span }
}

fn resolve_mention(
    mention: &Mention,
    prefer: Option<Span>,
    scope: &mut Scope,
    diagnostics: &mut Vec<Diagnostic>,
) -> ExprKind {
    match scope.resolve(mention, diagnostics) {
        Some(Meaning::Token(TokenId::END)) => {
            diagnostics.extend(prefer.map(read::misplaced_prefer));
            ExprKind::End
        }
        Some(Meaning::Token(token)) => ExprKind::Token { token, prefer },
        Some(Meaning::Rule(rule)) => {
            if let Some(span) = prefer {
                diagnostics.push(
                    read::misplaced_prefer(span)
                        .label(mention.span(), "this is a rule")
                        .help("move it into the rule, before the token that is in doubt"),
                );
            }
            ExprKind::Rule(rule)
        }
        None => ExprKind::Token { token: TokenId::UNKNOWN, prefer: None },
    }
}

/// `a (b c)` is `a b c`, and a sequence of one part is that part, unless it is a guard.
fn flat_sequence(nested: Vec<Expr>, span: Span) -> Expr {
    let mut parts = Vec::new();
    for part in nested {
        match part.kind {
            ExprKind::Sequence(inner) => parts.extend(inner),
            _ => parts.push(part),
        }
    }

    match &parts[..] {
        [only] if !is_guard(only) => parts.remove(0),
        _ => Expr { kind: ExprKind::Sequence(parts), span },
    }
}

/// A guard decides whether a branch is taken, so it stands where one begins.
fn check_guards(expr: &Expr, begins_branch: bool, diagnostics: &mut Vec<Diagnostic>) {
    if is_guard(expr) && !begins_branch {
        let message = "a guard must stand at the start of an alternative, an option or a loop";
        diagnostics.push(Diagnostic::error(message).at(expr.span));
    }

    match &expr.kind {
        ExprKind::Sequence(parts) => {
            let leading_guards = parts.iter().take_while(|part| is_guard(part)).count();
            for (index, part) in parts.iter().enumerate() {
                let is_at_start = index == 0 || index < leading_guards;
                check_guards(part, begins_branch && is_at_start, diagnostics);
            }
        }
        ExprKind::Labelled { item, .. } => check_guards(item, begins_branch, diagnostics),
        _ => {
            for part in expr.parts() {
                check_guards(part, true, diagnostics);
            }
        }
    }
}

fn is_guard(expr: &Expr) -> bool {
    matches!(expr.kind, ExprKind::Guard { .. } | ExprKind::Predicate { .. })
}
