//! Makes the rules of the words, and shows them as they were read.

use super::definitions::Definition;
use super::heads::Heads;
use super::plain::Plain;
use super::words::{Kind, Word};
use crate::diagnostic::{Diagnostic, Span};
use crate::grammar::{Literal, Text, printable};
use crate::read::{Alternative, Expr, ExprKind, MAX_NESTING, Mention, Rule, misplaced_prefer};

/// The most rules that the note of a reading shows.
const MAX_SHOWN: usize = 100;

/// The alternatives so far of a rule or of a group.
#[derive(Default)]
struct Level {
    alternatives: Vec<Expr>,
    parts: Vec<Expr>,
    /// Where the words of the open alternative lie, or where the arrow or the bar before it ends.
    span: Span,
}

/// An error has its place in the plain text, and a rule in the source.
pub(super) fn build(
    definitions: &[Definition],
    heads: &Heads,
    plain: &Plain,
) -> Result<Vec<Rule>, Diagnostic> {
    let name = |(rule, head): (usize, &Word)| Text {
        text: heads.name(rule),
        span: plain.origin(head.span),
    };
    let mut rules = Vec::from_iter(heads.firsts.iter().enumerate().map(name).map(Rule::new));
    for definition in definitions {
        let bodies = bodies(definition, heads, plain)?;
        rules[definition.rule].alternatives.extend(bodies.into_iter().map(Alternative::new));
    }
    Ok(rules)
}

fn bodies(definition: &Definition, heads: &Heads, plain: &Plain) -> Result<Vec<Expr>, Diagnostic> {
    let mut level = Level::after(plain.origin(definition.arrow.span));
    let mut outer: Vec<(Level, &Word)> = Vec::new();
    let mut prefer = None;
    for (index, word) in definition.words.iter().enumerate() {
        let span = plain.origin(word.span);
        let next = definition.words.get(index + 1);
        match word.kind {
            Kind::Bar => {
                level.close_alternative(span);
                continue;
            }
            Kind::Open if outer.len() == MAX_NESTING => {
                let message = format!("brackets nest deeper than the limit of {MAX_NESTING}");
                return Err(Diagnostic::error(message).at(word.span));
            }
            Kind::Open => {
                level.cover(span);
                outer.push((std::mem::replace(&mut level, Level::after(span)), word));
                continue;
            }
            Kind::Close => {
                let Some((parent, opener)) = outer.pop() else { continue };
                let whole = plain.origin(Span { start: opener.span.start, end: word.span.end });
                let group = std::mem::replace(&mut level, parent).into_group(whole);
                // In `{ x }+` the operator says how often.
                let has_postfix = next.is_some_and(|next| next.kind == Kind::Postfix);
                level.parts.push(if has_postfix {
                    group
                } else {
                    repeated(group, &opener.text, whole)
                });
            }
            Kind::Postfix => {
                let Some(item) = level.parts.pop() else { continue };
                let whole = Span { start: item.span.start, end: span.end };
                level.parts.push(repeated(item, &word.text, whole));
            }
            Kind::Prefer if next.and_then(|next| mention(next, span, heads)).is_none() => {
                return Err(misplaced_prefer(word.span));
            }
            Kind::Prefer => prefer = Some(span),
            _ => level.parts.extend(mention(word, span, heads).map(|mention| Expr {
                kind: ExprKind::Mention { mention, prefer: prefer.take() },
                span,
            })),
        }
        level.cover(span);
    }
    level.close_alternative(Span::default());
    Ok(level.alternatives)
}

fn mention(word: &Word, span: Span, heads: &Heads) -> Option<Mention> {
    Some(match word.kind {
        Kind::Rule(rule) => Mention::Name(Text { text: heads.name(rule), span }),
        Kind::End => Mention::End(span),
        Kind::Bare | Kind::Angled | Kind::Quoted | Kind::OrOr => {
            Mention::Literal(Literal { text: word.text.clone(), ignores_case: false }, span)
        }
        _ => return None,
    })
}

/// `sign` is an operator, or the bracket that opens the item.
fn repeated(item: Expr, sign: &str, span: Span) -> Expr {
    let item = Box::new(item);
    let kind = match sign {
        "[" | "?" => ExprKind::Optional { item, is_lazy: false },
        "{" | "*" | "+" => {
            ExprKind::Repeat { item, separator: None, at_least_one: sign == "+", is_lazy: false }
        }
        _ => item.kind,
    };
    Expr { kind, span }
}

impl Level {
    fn after(divider: Span) -> Self {
        Self { span: Span::empty_at(divider.end), ..Self::default() }
    }

    fn cover(&mut self, word: Span) {
        let start = if self.span.range().is_empty() { word.start } else { self.span.start };
        self.span = Span { start, end: word.end };
    }

    fn close_alternative(&mut self, bar: Span) {
        let kind = ExprKind::Sequence(std::mem::take(&mut self.parts));
        let span = std::mem::replace(&mut self.span, Span::empty_at(bar.end));
        self.alternatives.push(Expr { kind, span });
    }

    fn into_group(mut self, span: Span) -> Expr {
        self.close_alternative(span);
        let kind = match self.alternatives.len() {
            1 => self.alternatives.remove(0).kind,
            _ => ExprKind::Choice(self.alternatives),
        };
        Expr { kind, span }
    }
}

/// A note with the choices, and the grammar with a space between its symbols.
pub(super) fn show(definitions: &[Definition], heads: &Heads, choices: &[String]) -> Diagnostic {
    let has_ebnf = |it: &Definition| {
        it.words.iter().any(|word| matches!(word.kind, Kind::Open | Kind::Postfix))
    };
    let quotes_all = definitions.iter().any(has_ebnf);
    let mut lines = Vec::new();
    for definition in definitions.iter().take(MAX_SHOWN) {
        let alternative = |words: &[Word]| match words {
            [] => " ε".to_owned(),
            _ => words.iter().map(|word| show_word(word, quotes_all)).collect(),
        };
        let alternatives = Vec::from_iter(definition.alternatives().map(alternative));
        lines.push(format!(
            "{} ->{}",
            printable(&heads.firsts[definition.rule].text),
            alternatives.join(" |")
        ));
    }
    if definitions.len() > MAX_SHOWN {
        lines.push("…".to_owned());
    }

    let (last, others) =
        choices.split_last().map_or(("", &[][..]), |(last, others)| (last, others));
    let list = if others.is_empty() {
        last.to_owned()
    } else {
        format!("{} and {last}", others.join(", "))
    };
    Diagnostic::remark(format!("the grammar is read with {list}")).note(lines.join("\n"))
}

/// With the space before it.
fn show_word(word: &Word, quotes_all: bool) -> String {
    let text = printable(&word.text);
    match word.kind {
        Kind::Postfix => text,
        Kind::Empty => " ε".to_owned(),
        Kind::Bar => " |".to_owned(),
        Kind::Bare if !quotes_all => format!(" {text}"),
        Kind::Bare | Kind::Quoted => format!(" {:?}", word.text),
        _ => format!(" {text}"),
    }
}
