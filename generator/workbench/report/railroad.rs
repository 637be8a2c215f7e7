//! A rule as a railroad diagram, in SVG. The crate escapes all text.

use railroad::{
    Comment, Diagram, Empty, LabeledBox, Link, Node, NonTerminal, Optional, Repeat, Sequence,
    SimpleEnd, SimpleStart, Stack, Terminal,
};

use crate::emit::notation;
use crate::grammar::{Expr, ExprKind, Grammar, Origin, RuleId, TokenId};
use crate::workbench::spelling::shorten;

/// A wider sequence goes on in another row. In pixels.
const ROW_WIDTH: i64 = 720;
/// The line between two parts of a sequence. In pixels.
const SPACING: i64 = 10;
/// A choice of more tokens than this is drawn in columns.
const COLUMN_HEIGHT: usize = 8;
const MAX_COLUMNS: usize = 4;
/// The most characters in a box.
const MAX_LABEL: usize = 40;

type Part = Box<dyn Node>;

pub(super) fn diagram(grammar: &Grammar, rule: RuleId) -> String {
    let bodies: Vec<_> = grammar[rule].alternatives.iter().map(|&id| &grammar[id].body).collect();
    let parts: Vec<Part> =
        vec![Box::new(SimpleStart), choice(grammar, &bodies), Box::new(SimpleEnd)];
    let mut diagram = Diagram::new(Sequence::new(parts));
    // Without a size, a browser stretches each diagram to the room that it has.
    for (name, pixels) in [("width", diagram.width()), ("height", diagram.height())] {
        diagram.attr(name.to_owned()).or_insert(pixels.to_string());
    }
    diagram.to_string()
}

fn part(grammar: &Grammar, expr: &Expr) -> Part {
    match &expr.kind {
        ExprKind::Token { token, prefer: None } => terminal(grammar, *token),
        ExprKind::Token { token, prefer: Some(_) } => {
            Box::new(LabeledBox::new(terminal(grammar, *token), comment("@prefer")))
        }
        ExprKind::Rule(id, _) => {
            let name = NonTerminal::new(shorten(&grammar[*id].name.text, MAX_LABEL));
            Box::new(Link::new(name, format!("#rule-{}", id.0)))
        }
        ExprKind::AnyToken { except } => {
            Box::new(Terminal::new(shorten(&notation::token_set(grammar, except), MAX_LABEL)))
        }
        ExprKind::Condition { .. } => Box::new(comment(&grammar.source[expr.span.range()])),
        ExprKind::Spacing(spacing) => Box::new(comment(spacing.written())),
        ExprKind::End => terminal(grammar, TokenId::END),
        ExprKind::Sequence(items) => sequence(items.iter().map(|item| part(grammar, item))),
        ExprKind::Choice(items) => choice(grammar, &items.iter().collect::<Vec<_>>()),
        ExprKind::Optional { item, .. } => Box::new(Optional::new(part(grammar, item))),
        ExprKind::Repeat { item, separator, at_least_one, .. } => {
            let back = match separator {
                Some(separator) => part(grammar, separator),
                None => Box::new(Empty),
            };
            let repeat = Repeat::new(part(grammar, item), back);
            if *at_least_one { Box::new(repeat) } else { Box::new(Optional::new(repeat)) }
        }
        ExprKind::Labelled { item, .. } => part(grammar, item),
        ExprKind::Guard { negated, body } => {
            let label = comment(&format!("{} ahead", condition(*negated)));
            Box::new(LabeledBox::new(part(grammar, body), label))
        }
        ExprKind::Predicate(call) => Box::new(comment(&format!(
            "{} {}",
            condition(call.negated),
            grammar[call.hook].name.text
        ))),
        ExprKind::Hook(call) => Box::new(comment(&grammar.written_call(*call))),
    }
}

/// A declared token is a link to its patterns.
fn terminal(grammar: &Grammar, token: TokenId) -> Part {
    let terminal = Terminal::new(shorten(&notation::token(grammar, token), MAX_LABEL));
    if grammar[token].origin == Origin::Declared {
        Box::new(Link::new(terminal, format!("#token-{}", token.0)))
    } else {
        Box::new(terminal)
    }
}

fn comment(text: &str) -> Comment {
    Comment::new(shorten(text, MAX_LABEL))
}

fn condition(is_negated: bool) -> &'static str {
    if is_negated { "only if not" } else { "only if" }
}

fn sequence(parts: impl Iterator<Item = Part>) -> Part {
    let mut rows: Vec<Vec<Part>> = Vec::new();
    let mut width = 0;
    for part in parts {
        let needed = part.width() + SPACING;
        match rows.last_mut() {
            Some(row) if width + needed <= ROW_WIDTH => row.push(part),
            _ => {
                rows.push(vec![part]);
                width = 0;
            }
        }
        width += needed;
    }
    match rows.len() {
        0 => Box::new(Empty),
        1 => Box::new(Sequence::new(rows.remove(0))),
        _ => Box::new(Stack::new(rows.into_iter().map(Sequence::new).collect())),
    }
}

fn choice(grammar: &Grammar, items: &[&Expr]) -> Part {
    let parts = |items: &[&Expr]| items.iter().map(|item| part(grammar, item)).collect();
    match items {
        [only] => part(grammar, only),
        _ if items.len() > COLUMN_HEIGHT && items.iter().all(|item| is_one_token(item)) => {
            let columns = items.len().div_ceil(COLUMN_HEIGHT).min(MAX_COLUMNS);
            let height = items.len().div_ceil(columns);
            Box::new(railroad::MultiChoice::new(items.chunks(height).map(parts).collect()))
        }
        _ => Box::new(railroad::Choice::new(parts(items))),
    }
}

fn is_one_token(expr: &Expr) -> bool {
    match &expr.kind {
        ExprKind::Sequence(items) => matches!(&items[..], [only] if is_one_token(only)),
        kind => matches!(kind, ExprKind::Token { .. }),
    }
}
