//! The reader of textbook files: `E' -> + T E' | ε`.
//!
//! A word with a rule is a nonterminal, and any other is a literal token.

mod doubts;
#[rustfmt::skip]
mod generated;
mod heads;
mod lines;
mod spelling;

use self::heads::Heads;
pub(super) use self::lines::is_production;
use self::lines::{Line, Opening, Word, WordKind};
use super::{Alternative, Expr, ExprKind, File, Mention, Rule, misplaced_prefer};
use crate::diagnostic::{Diagnostic, Sources, Span, has_errors};
use crate::grammar::{Literal, Notation, Text};
use crate::hash::HashSet;

/// The words between two bars, or the ends of their line.
struct Production<'a> {
    rule: usize,
    words: &'a [Word],
    /// The end of its line, which stands for it if it has no words.
    line_end: usize,
}

pub(super) fn read(
    source: &Sources,
    is_compact: bool,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<File> {
    let lines = lines::split(source, is_compact);
    let heads = Heads::new(&lines);
    let mut file = File::new(source, Notation::Textbook);
    file.rules = heads.names().map(Rule::new).collect();

    let known_before = diagnostics.len();
    let productions = productions(&lines, &heads, diagnostics);
    doubts::check_literals(&productions, &heads, diagnostics);
    for production in &productions {
        let body = body(production, &file.rules, &heads, diagnostics);
        file.rules[production.rule].alternatives.push(Alternative::new(body));
    }

    if has_errors(&diagnostics[known_before..]) { None } else { Some(file) }
}

fn productions<'a>(
    lines: &'a [Line],
    heads: &Heads,
    diagnostics: &mut Vec<Diagnostic>,
) -> Vec<Production<'a>> {
    let used = used_spellings(lines);
    let mut productions: Vec<Production> = Vec::new();
    for line in lines {
        let rule = match (&line.opening, productions.last()) {
            (Opening::Head(head), _) => heads.rule_headed_by(head),
            (Opening::More, Some(last)) => last.rule,
            // The line above broke off after its arrow or a `|`.
            (Opening::None, Some(last)) if last.words.is_empty() => {
                let rule = last.rule;
                productions.pop();
                rule
            }
            (Opening::None, None) => {
                doubts::check_title(line, heads, &used, diagnostics);
                continue;
            }
            _ => {
                diagnostics.push(doubts::not_a_production(line));
                continue;
            }
        };

        for words in line.words.split(|word| word.kind == WordKind::Bar) {
            productions.push(Production { rule, words, line_end: line.span.end });
        }
    }
    productions
}

/// All that stands on the right of an arrow or a leading `|`.
fn used_spellings(lines: &[Line]) -> HashSet<&str> {
    let words = lines.iter().filter(|line| line.has_opening()).flat_map(|line| &line.words);
    words.map(|word| word.text.as_str()).collect()
}

fn body(
    production: &Production,
    rules: &[Rule],
    heads: &Heads,
    diagnostics: &mut Vec<Diagnostic>,
) -> Expr {
    let words = production.words;
    let is_alone = words.len() == 1;
    let mut parts = Vec::new();
    let mut prefer = None;
    for word in words {
        let span = word.span;
        let mention = if let Some(rule) = heads.rule_of(word) {
            Mention::Name(Text { text: rules[rule].name.text.clone(), span })
        } else if word.kind == WordKind::Prefer {
            prefer = Some(span);
            continue;
        } else if is_epsilon(word, is_alone) {
            continue;
        } else {
            Mention::Literal(Literal { text: word.text.clone(), ignores_case: false }, span)
        };
        parts.push(Expr { kind: ExprKind::Mention { mention, prefer: prefer.take() }, span });
    }
    if let Some(span) = prefer {
        diagnostics.push(misplaced_prefer(span));
    }

    let start = words.first().map_or(production.line_end, |word| word.span.start);
    let end = words.last().map_or(production.line_end, |word| word.span.end);
    Expr { kind: ExprKind::Sequence(parts), span: Span { start, end } }
}

/// Among other words `λ` is a token, as in `E -> λ x . E`.
fn is_epsilon(word: &Word, is_alone: bool) -> bool {
    match (word.kind, word.text.as_str()) {
        (WordKind::Empty, _) | (WordKind::Bare, "ε" | "epsilon" | "eps") => true,
        (WordKind::Bare, "λ") => is_alone,
        _ => false,
    }
}
