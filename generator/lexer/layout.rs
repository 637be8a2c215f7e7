//! What layout needs to know about a grammar.
//!
//! In `if = "if" test ":" block; block = Newline Indent statement+ Dedent;` a block follows `:`. The
//! lexer uses that only on broken input, to guess where a line belongs or an open bracket ends.

use super::problem::Problem;
use super::{Alphabet, Dfa};
use crate::grammar::{Expr, ExprKind, Grammar, Indentation, Pattern, TokenId};
use crate::sorted::SortedSet;

/// A pattern that skips one of these texts is taken to skip line ends at large.
const BARE_LINE_ENDS: [&str; 6] = ["\n", "\r\n", " \n", "\t\n", "\n ", "\n\n"];

/// Reports a skip pattern that would take a bare line end away from layout.
pub(super) fn check_line_ends(
    grammar: &Grammar,
    patterns: &[Pattern],
    dfa: &Dfa,
    alphabet: &Alphabet,
    problems: &mut Vec<Problem>,
) {
    let Some(layout) = &grammar.lexicon.layout else { return };
    if !patterns.iter().any(|pattern| pattern.token == layout.line_break) {
        return;
    }

    for text in BARE_LINE_ENDS {
        let pattern = whole_match(dfa, alphabet, text).and_then(|index| patterns.get(index));
        let Some(&Pattern { token, span, .. }) = pattern else { continue };
        if grammar[token].is_skipped && token != layout.line_break {
            problems.push(Problem::SwallowsLineEnds { token, span });
            return;
        }
    }
}

/// The pattern that matches all of the text.
fn whole_match(dfa: &Dfa, alphabet: &Alphabet, text: &str) -> Option<usize> {
    let mut state = Dfa::START;
    for character in text.chars() {
        state = dfa.next(state, alphabet.class_of(character))?;
    }
    dfa.accepts[state]
}

/// The tokens that can come right before a newline and an indent.
pub(super) fn block_openers(grammar: &Grammar) -> Vec<TokenId> {
    let Some(layout) = &grammar.lexicon.layout else { return Vec::new() };
    let Some(Indentation { indent, .. }) = layout.indentation else { return Vec::new() };
    let blocks = Blocks { grammar, newline: layout.newline, indent };

    let mut openers = SortedSet::new();
    for sequence in sequences(grammar) {
        for index in 1..sequence.len() {
            if blocks.begins_here(&sequence[index..]) || blocks.begins_inside(&sequence[index]) {
                openers.extend(edge_tokens(grammar, &sequence[index - 1], Side::Last));
            }
        }
    }
    openers.into_iter().collect()
}

/// Knows an indented block by its first two tokens.
struct Blocks<'a> {
    grammar: &'a Grammar,
    newline: TokenId,
    indent: TokenId,
}

impl Blocks<'_> {
    fn begins_here(&self, sequence: &[Expr]) -> bool {
        let [first, second, ..] = sequence else { return false };
        edge_tokens(self.grammar, first, Side::First) == SortedSet::from_iter([self.newline])
            && edge_tokens(self.grammar, second, Side::First).contains(&self.indent)
    }

    fn begins_inside(&self, expr: &Expr) -> bool {
        edge(self.grammar, expr, Side::First).iter().any(|inner| match &inner.kind {
            ExprKind::Sequence(sequence) => self.begins_here(sequence),
            _ => false,
        })
    }
}

fn sequences(grammar: &Grammar) -> Vec<&[Expr]> {
    let mut sequences = Vec::new();
    let mut pending = Vec::from_iter(grammar.alternatives.iter().map(|written| &written.body));
    while let Some(expr) = pending.pop() {
        if let ExprKind::Sequence(sequence) = &expr.kind {
            sequences.push(&sequence[..]);
        }
        pending.extend(children(expr));
    }
    sequences
}

#[derive(Clone, Copy)]
enum Side {
    First,
    Last,
}

fn edge_tokens(grammar: &Grammar, expr: &Expr, side: Side) -> SortedSet<TokenId> {
    let mut tokens = SortedSet::new();
    for inner in edge(grammar, expr, side) {
        if let ExprKind::Token { token, .. } = inner.kind {
            tokens.insert(token);
        }
    }
    tokens
}

/// The expressions that stand at one side of this one, through the rules that it uses.
fn edge<'a>(grammar: &'a Grammar, expr: &'a Expr, side: Side) -> Vec<&'a Expr> {
    let mut found = Vec::new();
    let mut seen_rules = SortedSet::new();
    let mut pending = vec![expr];
    while let Some(expr) = pending.pop() {
        found.push(expr);
        match (&expr.kind, side) {
            (&ExprKind::Rule(rule, _), _) if seen_rules.insert(rule) => {
                pending.extend(grammar[rule].alternatives.iter().map(|&id| &grammar[id].body));
            }
            (ExprKind::Sequence(sequence), Side::First) => pending.extend(sequence.first()),
            (ExprKind::Sequence(sequence), Side::Last) => pending.extend(sequence.last()),
            _ => pending.extend(children(expr)),
        }
    }
    found
}

/// Unlike [`Expr::parts`], this leaves out guards and separators, which stand at no edge.
fn children(expr: &Expr) -> &[Expr] {
    match &expr.kind {
        ExprKind::Sequence(parts) | ExprKind::Choice(parts) => parts,
        ExprKind::Optional { item, .. }
        | ExprKind::Repeat { item, .. }
        | ExprKind::Labelled { item, .. } => std::slice::from_ref(item),
        _ => &[],
    }
}
