//! A rule as a railroad diagram, in SVG. The crate escapes all text.

use railroad::{
    Choice, Comment, Diagram, Empty, LabeledBox, Link, Node, NonTerminal, Optional, Repeat,
    Sequence, SimpleEnd, SimpleStart, Stack, Terminal,
};

use crate::emit::notation;
use crate::grammar::{Expr, ExprKind, Grammar, Origin, RuleId};
use crate::workbench::spelling::shorten;

/// A wider sequence goes on in another row. In pixels.
const ROW_WIDTH: i64 = 720;
/// A choice of more tokens than this is drawn in columns.
const COLUMN_HEIGHT: usize = 8;
const MAX_LABEL: usize = 40;

type Part = Box<dyn Node>;

pub(super) fn diagram(grammar: &Grammar, rule: RuleId) -> String {
    let bodies = Vec::from_iter(grammar[rule].alternatives.iter().map(|&id| &grammar[id].body));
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
    let comment = |text: &str| Comment::new(shorten(text, MAX_LABEL));
    let test = |negated: &bool| if *negated { "only if not" } else { "only if" };
    match &expr.kind {
        ExprKind::Token { token, prefer } => {
            let mut part: Part =
                Box::new(Terminal::new(shorten(&notation::token(grammar, *token), MAX_LABEL)));
            if grammar[*token].origin == Origin::Declared {
                part = Box::new(Link::new(part, format!("#token-{}", token.0)));
            }
            if prefer.is_some() {
                Box::new(LabeledBox::new(part, comment("@prefer")))
            } else {
                part
            }
        }
        ExprKind::Rule(id) => {
            let name = NonTerminal::new(shorten(&grammar[*id].name.text, MAX_LABEL));
            Box::new(Link::new(name, format!("#rule-{}", id.0)))
        }
        ExprKind::Sequence(items) => sequence(items.iter().map(|item| part(grammar, item))),
        ExprKind::Choice(items) => choice(grammar, &Vec::from_iter(items)),
        ExprKind::Optional(item) => Box::new(Optional::new(part(grammar, item))),
        ExprKind::Repeat { item, separator, at_least_one } => {
            let back = separator.as_ref().map_or(Box::new(Empty) as Part, |it| part(grammar, it));
            let repeat = Repeat::new(part(grammar, item), back);
            if *at_least_one { Box::new(repeat) } else { Box::new(Optional::new(repeat)) }
        }
        ExprKind::Labelled { item, .. } => part(grammar, item),
        ExprKind::Guard { negated, body } => Box::new(LabeledBox::new(
            part(grammar, body),
            comment(&format!("{} ahead", test(negated))),
        )),
        ExprKind::Predicate { negated, function } => {
            Box::new(comment(&format!("{} {}", test(negated), function.text)))
        }
    }
}

fn sequence(parts: impl Iterator<Item = Part>) -> Part {
    let (mut rows, mut width) = (Vec::<Vec<Part>>::new(), 0);
    for part in parts {
        let needed = part.width() + 10;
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
    let parts = |items: &[&Expr]| Vec::from_iter(items.iter().map(|item| part(grammar, item)));
    match items {
        [only] => part(grammar, only),
        _ if items.len() > COLUMN_HEIGHT && items.iter().all(|it| is_one_token(it)) => {
            let height = items.len().div_ceil(items.len().div_ceil(COLUMN_HEIGHT).min(4));
            Box::new(railroad::MultiChoice::new(items.chunks(height).map(parts).collect()))
        }
        _ => Box::new(Choice::new(parts(items))),
    }
}

fn is_one_token(expr: &Expr) -> bool {
    match &expr.kind {
        ExprKind::Sequence(items) => matches!(&items[..], [only] if is_one_token(only)),
        kind => matches!(kind, ExprKind::Token { .. }),
    }
}
