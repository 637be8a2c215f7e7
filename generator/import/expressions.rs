//! Spells the body of an alternative, as phrases between which a line may break.

use crate::grammar::written_call;
use crate::read::{Expr, ExprKind, Mention};

pub(super) enum Phrase {
    Word(String),
    /// Spaces go between the parts. `open` is joined to the first, and `close` to the last.
    Group {
        open: String,
        parts: Vec<Phrase>,
        close: String,
    },
}

/// Without brackets around the whole.
pub(super) fn phrase(expr: &Expr) -> Phrase {
    match &expr.kind {
        ExprKind::Mention { mention: mentioned, .. } => Phrase::Word(mention(mentioned)),
        ExprKind::AnyToken { except } => match &except[..] {
            [] => Phrase::Word(".".to_owned()),
            [only] => Phrase::Word(format!("~{}", mention(only))),
            all => choice(all.iter().map(|token| Phrase::Word(mention(token)))).between("~(", ")"),
        },
        ExprKind::Sequence(parts) if parts.is_empty() => Phrase::Word("ε".to_owned()),
        ExprKind::Sequence(parts) => Phrase::group(parts.iter().map(part_of_sequence).collect()),
        ExprKind::Choice(branches) => choice(branches.iter().map(phrase)),
        ExprKind::Optional { item, is_lazy } => repetition(item, "?", *is_lazy),
        ExprKind::Repeat { item, separator: None, at_least_one, is_lazy } => {
            repetition(item, if *at_least_one { "+" } else { "*" }, *is_lazy)
        }
        ExprKind::Repeat { item, separator: Some(separator), at_least_one, .. } => {
            let sign = Phrase::Word(if *at_least_one { "++" } else { "**" }.to_owned());
            Phrase::group(vec![operand(item), sign, operand(separator)])
        }
        ExprKind::Labelled { label, item, is_list } => {
            let colon = if *is_list { "+:" } else { ":" };
            atom(item).between(&format!("{}{colon}", label.text), "")
        }
        ExprKind::Hook { is_action, negated, name } => {
            Phrase::Word(written_call(&name.text, *is_action, *negated))
        }
        ExprKind::Guard { .. }
        | ExprKind::Predicate { .. }
        | ExprKind::Instance(_)
        | ExprKind::Condition { .. }
        | ExprKind::Spacing(_) => {
            unreachable!("ANTLR has no such notation")
        }
    }
}

pub(super) fn mention(mention: &Mention) -> String {
    match mention {
        Mention::Name(name) => name.text.clone(),
        Mention::Literal(literal, _) => literal.quoted(),
        Mention::End(_) => "$".to_owned(),
    }
}

fn choice(branches: impl Iterator<Item = Phrase>) -> Phrase {
    let bar = |index| if index == 0 { "" } else { "| " };
    Phrase::group(branches.enumerate().map(|(index, one)| one.between(bar(index), "")).collect())
}

fn part_of_sequence(expr: &Expr) -> Phrase {
    match expr.kind {
        ExprKind::Sequence(_) | ExprKind::Choice(_) => phrase(expr).between("(", ")"),
        _ => phrase(expr),
    }
}

fn repetition(item: &Expr, sign: &str, is_lazy: bool) -> Phrase {
    operand(item).between("", &format!("{sign}{}", if is_lazy { "?" } else { "" }))
}

/// What an operator can follow.
fn operand(expr: &Expr) -> Phrase {
    match expr.kind {
        ExprKind::Labelled { .. } => phrase(expr),
        _ => atom(expr),
    }
}

/// What can follow a label.
fn atom(expr: &Expr) -> Phrase {
    let is_symbol =
        |expr: &Expr| matches!(expr.kind, ExprKind::Mention { .. } | ExprKind::AnyToken { .. });
    match &expr.kind {
        _ if is_symbol(expr) => phrase(expr),
        ExprKind::Sequence(parts) if matches!(&parts[..], [only] if is_symbol(only)) => {
            phrase(expr)
        }
        _ => phrase(expr).between("(", ")"),
    }
}

impl Phrase {
    fn group(parts: Vec<Self>) -> Self {
        Self::Group { open: String::new(), parts, close: String::new() }
    }

    fn between(self, before: &str, after: &str) -> Self {
        match self {
            Self::Word(word) => Self::Word(format!("{before}{word}{after}")),
            Self::Group { open, parts, close } => {
                Self::Group { open: format!("{before}{open}"), parts, close: close + after }
            }
        }
    }

    pub(super) fn on_one_line(&self) -> String {
        match self {
            Self::Word(word) => word.clone(),
            Self::Group { open, parts, close } => {
                let parts = Vec::from_iter(parts.iter().map(Self::on_one_line));
                format!("{open}{}{close}", parts.join(" "))
            }
        }
    }
}
