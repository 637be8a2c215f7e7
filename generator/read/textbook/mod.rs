//! The reader of textbook files: `E' -> + T E' | ε`.
//!
//! A symbol with a rule is a nonterminal, and any other is a literal token.

mod doubts;
mod lines;
mod spelling;

use std::collections::HashMap;

pub(super) use self::lines::is_production;
use self::lines::{Kind, Line, Opening, Word};
use super::{Alternative, Expr, ExprKind, File, Rule, Symbol};
use crate::diagnostic::{Diagnostic, Span, has_errors};
use crate::grammar::{Literal, Notation, Text};

pub(super) fn read(source: &str, is_compact: bool, d: &mut Vec<Diagnostic>) -> Option<File> {
    let lines = lines::split(source, is_compact);
    let mut file = File::new(source, Notation::Textbook);
    let heads = define_rules(&lines, &mut file.rules);

    let mut complaints = Vec::new();
    let productions = productions(&lines, &heads, &mut complaints);
    doubts::doubtful_symbols(&productions, &heads, &mut complaints);
    for production in &productions {
        let body = body(production, &file.rules, &heads, &mut complaints);
        file.rules[production.rule].alternatives.push(Alternative::new(body));
    }
    let is_sound = !has_errors(&complaints);
    d.append(&mut complaints);
    is_sound.then_some(file)
}

/// The number of each nonterminal's rule, by its spelling.
struct Heads<'a>(HashMap<&'a str, usize>);

struct Production<'a> {
    rule: usize,
    words: &'a [Word],
    /// The end of its line, which stands for it if it has no words.
    end: usize,
}

impl Heads<'_> {
    /// `<if>` and `if` are different symbols, but `<E>` may refer to a rule for `E`.
    fn rule_of(&self, word: &Word) -> Option<usize> {
        let find = |text: &str| self.0.get(text).copied();
        match word.kind {
            Kind::Bare => find(&word.text),
            Kind::Angled => find(&word.text).or_else(|| find(&without_angles(&word.text))),
            _ => None,
        }
    }
}

fn define_rules<'a>(lines: &'a [Line], rules: &mut Vec<Rule>) -> Heads<'a> {
    let mut heads = HashMap::new();
    let mut first_heads = Vec::new();
    for line in lines {
        if let Opening::Head(head) = &line.opening {
            heads.entry(head.text.as_str()).or_insert_with(|| {
                first_heads.push(head);
                first_heads.len() - 1
            });
        }
    }
    rules.extend(first_heads.into_iter().map(|head| {
        let short = without_angles(&head.text);
        let can_shorten = head.kind == Kind::Angled && !heads.contains_key(short.as_str());
        let text = if can_shorten { short } else { head.text.clone() };
        Rule::new(Text { text, span: head.span })
    }));
    Heads(heads)
}

fn without_angles(text: &str) -> String {
    text.replace(['<', '>'], "")
}

fn productions<'a>(
    lines: &'a [Line],
    heads: &Heads,
    d: &mut Vec<Diagnostic>,
) -> Vec<Production<'a>> {
    let bodies = lines.iter().filter(|line| !matches!(line.opening, Opening::None));
    let used = bodies.flat_map(|line| &line.words).map(|word| word.text.as_str()).collect();
    let mut productions: Vec<Production> = Vec::new();
    for line in lines {
        let last = productions.last().map(|last| (last.rule, last.words.is_empty()));
        let rule = match (&line.opening, last) {
            (Opening::Head(head), _) => heads.0[head.text.as_str()],
            (Opening::More, Some((rule, _))) => rule,
            // The line above broke off after its arrow or a `|`.
            (Opening::None, Some((rule, true))) => {
                productions.pop();
                rule
            }
            (Opening::None, None) => {
                d.extend(doubts::title(line, heads, &used));
                continue;
            }
            _ => {
                d.push(doubts::not_a_production(line));
                continue;
            }
        };
        let alternatives = line.words.split(|word| word.kind == Kind::Bar);
        productions.extend(alternatives.map(|words| Production {
            rule,
            words,
            end: line.span.end,
        }));
    }
    productions
}

fn body(production: &Production, rules: &[Rule], heads: &Heads, d: &mut Vec<Diagnostic>) -> Expr {
    let words = production.words;
    let mut items = Vec::new();
    let mut prefer = None;
    for word in words {
        let symbol = match heads.rule_of(word) {
            Some(rule) => {
                Symbol::Name(Text { text: rules[rule].name.text.clone(), span: word.span })
            }
            None if word.kind == Kind::Prefer => {
                prefer = Some(word.span);
                continue;
            }
            None if is_epsilon(word, words.len() == 1) => continue,
            None => {
                Symbol::Literal(Literal { text: word.text.clone(), ignores_case: false }, word.span)
            }
        };
        items.push(Expr {
            kind: ExprKind::Symbol { symbol, prefer: prefer.take() },
            span: word.span,
        });
    }
    let message = "`@prefer` must stand directly before a token";
    d.extend(prefer.map(|span| Diagnostic::error(message).at(span)));

    let start = words.first().map_or(production.end, |word| word.span.start);
    let end = words.last().map_or(production.end, |word| word.span.end);
    Expr { kind: ExprKind::Sequence(items), span: Span { start, end } }
}

/// Among other symbols `λ` is a token, as in `E -> λ x . E`.
fn is_epsilon(word: &Word, is_alone: bool) -> bool {
    match (word.kind, word.text.as_str()) {
        (Kind::Empty, _) | (Kind::Bare, "ε" | "epsilon" | "eps") => true,
        (Kind::Bare, "λ") => is_alone,
        _ => false,
    }
}
