//! Writes rules back in the grammar's notation, without actions, for the comments of a parser.

use crate::grammar::{
    AlternativeId, Expr, ExprKind, Grammar, HookCall, Notation, Origin, Rule, RuleId, TokenId,
    printable,
};

/// A whole rule, with a line for each alternative.
pub(crate) fn rule(grammar: &Grammar, id: RuleId) -> String {
    let alternatives = grammar[id].alternatives.iter().map(|&id| right_side(grammar, id));
    let alternatives: Vec<String> = alternatives.collect();
    let name = head(&grammar[id]);
    let sign = sign(grammar);
    match alternatives.as_slice() {
        [only] => format!("{name} {sign} {only}"),
        all => {
            let between = format!("\n  {:>width$} ", "|", width = sign.len());
            format!("{name}\n  {sign} {}", all.join(&between))
        }
    }
}

/// One alternative after the name of its rule, on one line.
pub(crate) fn alternative(grammar: &Grammar, id: AlternativeId) -> String {
    let name = head(&grammar[grammar[id].rule]);
    format!("{name} {} {}", sign(grammar), right_side(grammar, id))
}

pub(crate) fn token(grammar: &Grammar, id: TokenId) -> String {
    let token = &grammar[id];
    match &token.literal {
        _ if id == TokenId::END => "$".to_owned(),
        Some(literal)
            if token.origin == Origin::Literal && grammar.notation != Notation::Textbook =>
        {
            literal.quoted()
        }
        _ => printable(&token.name.text),
    }
}

/// `.`, or `~` before the tokens that are left out.
pub(crate) fn token_set(grammar: &Grammar, except: &[TokenId]) -> String {
    let names = Vec::from_iter(except.iter().map(|&id| token(grammar, id)));
    match &names[..] {
        [] => ".".to_owned(),
        [only] => format!("~{only}"),
        all => format!("~({})", all.join(" | ")),
    }
}

fn sign(grammar: &Grammar) -> &'static str {
    if grammar.notation == Notation::Textbook { "->" } else { "=" }
}

fn right_side(grammar: &Grammar, id: AlternativeId) -> String {
    let mut body = expr(grammar, &grammar[id].body, Binding::Sequence);
    if grammar[id].right.is_some() {
        body += " @right";
    }
    match &grammar[id].name {
        Some(name) => format!("{body}  #{}", printable(&name.text)),
        None => body,
    }
}

fn as_written(grammar: &Grammar, written: &Expr) -> String {
    printable(&Vec::from_iter(grammar.source[written.span.range()].split_whitespace()).join(" "))
}

/// With its flags, if those are all its parameters.
fn head(rule: &Rule) -> String {
    if rule.flags.is_empty() || rule.name.text != rule.written_name() {
        return printable(&rule.name.text);
    }
    printable(&format!("{}<{}>", rule.name.text, rule.flags.join(", ")))
}

/// Loosest first.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Binding {
    Choice,
    Sequence,
    Repeat,
    Label,
    Symbol,
}

fn expr(grammar: &Grammar, written: &Expr, least: Binding) -> String {
    let part = |inner: &Expr, least| expr(grammar, inner, least);
    let list = |items: &[Expr], least, between| {
        items.iter().map(|item| part(item, least)).collect::<Vec<_>>().join(between)
    };
    let test = |negated: &bool| if *negated { '!' } else { '&' };
    let lazy = if written.is_lazy() { "?" } else { "" };
    let (binding, text) = match &written.kind {
        ExprKind::Token { token: id, prefer: None } => (Binding::Symbol, token(grammar, *id)),
        ExprKind::Token { token: id, .. } => {
            (Binding::Label, format!("@prefer {}", token(grammar, *id)))
        }
        ExprKind::Rule(_, flags) if !flags.is_empty() => {
            (Binding::Symbol, as_written(grammar, written))
        }
        ExprKind::Condition { .. } => (Binding::Symbol, as_written(grammar, written)),
        ExprKind::Rule(id, _) => (Binding::Symbol, printable(&grammar[*id].name.text)),
        ExprKind::AnyToken { except } => (Binding::Symbol, token_set(grammar, except)),
        ExprKind::Spacing(spacing) => (Binding::Symbol, spacing.written().to_owned()),
        ExprKind::End => (Binding::Symbol, "$".to_owned()),
        ExprKind::Sequence(items) if items.is_empty() => (Binding::Symbol, "ε".to_owned()),
        ExprKind::Sequence(items) => (Binding::Sequence, list(items, Binding::Repeat, " ")),
        ExprKind::Choice(items) => (Binding::Choice, list(items, Binding::Sequence, " | ")),
        ExprKind::Optional { item, .. } => {
            (Binding::Repeat, part(item, Binding::Label) + "?" + lazy)
        }
        ExprKind::Repeat { item, separator, at_least_one, .. } => {
            let item = part(item, Binding::Label);
            let sign = if *at_least_one { '+' } else { '*' };
            let text = match separator {
                Some(separator) => {
                    format!("{item} {sign}{sign} {}", part(separator, Binding::Label))
                }
                None => format!("{item}{sign}{lazy}"),
            };
            (Binding::Repeat, text)
        }
        ExprKind::Labelled { label, item, is_list } => {
            let colon = if *is_list { "+:" } else { ":" };
            (Binding::Label, printable(&label.text) + colon + &part(item, Binding::Symbol))
        }
        ExprKind::Guard { negated, body } => {
            (Binding::Symbol, format!("{}({})", test(negated), part(body, Binding::Choice)))
        }
        ExprKind::Predicate(HookCall { hook, negated }) => {
            let name = printable(&grammar[*hook].name.text);
            (Binding::Symbol, format!("{}{{ {name} }}", test(negated)))
        }
        ExprKind::Hook(call) => (Binding::Symbol, grammar.written_call(*call)),
    };
    if binding < least { format!("({text})") } else { text }
}
