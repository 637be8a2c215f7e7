//! Spans, names and literals out of pest's pairs.

use super::{Rule, spaces};
use crate::diagnostic::{Diagnostic, Span};
use crate::grammar::{Literal, Text, letter_cases, printable};
use crate::read::Symbol;
use crate::read::literal::unescape;

pub(super) type Pair<'a> = pest::iterators::Pair<'a, Rule>;

pub(super) fn children<'a>(
    pair: &Pair<'a>,
    kind: Rule,
) -> impl Iterator<Item = Pair<'a>> + use<'a> {
    pair.clone().into_inner().filter(move |child| child.as_rule() == kind)
}

pub(super) fn child<'a>(pair: &Pair<'a>, kind: Rule) -> Option<Pair<'a>> {
    children(pair, kind).next()
}

/// Whether the pair is one word, mark or piece of Rust.
pub(super) fn is_word(pair: &Pair) -> bool {
    matches!(pair.as_rule(), Rule::block | Rule::rust_type | Rule::final_type)
        || pair.clone().into_inner().is_empty() && !pair.as_str().is_empty()
}

/// From the pair's first word to its last. pest's own span may take in the gap after that.
pub(super) fn span(pair: &Pair) -> Span {
    fn end(pair: &Pair) -> Option<usize> {
        if is_word(pair) {
            return Some(pair.as_span().start() + pair.as_str().trim_end().len());
        }
        pair.clone().into_inner().rev().find_map(|child| end(&child))
    }
    let start = pair.as_span().start();
    Span { start, end: end(pair).unwrap_or(start) }
}

pub(super) fn text(pair: &Pair) -> Text {
    let span = span(pair);
    Text { text: pair.get_input()[span.range()].to_owned(), span }
}

/// A piece of Rust.
pub(super) fn rust(pair: &Pair) -> Text {
    let Text { text, span } = text(pair);
    Text { text: spaces::in_rust(text), span }
}

/// The names and literals among the pair's children.
pub(super) fn symbols(pair: &Pair, d: &mut Vec<Diagnostic>) -> Vec<Symbol> {
    pair.clone().into_inner().filter_map(|child| symbol(&child, d)).collect()
}

pub(super) fn symbol(pair: &Pair, d: &mut Vec<Diagnostic>) -> Option<Symbol> {
    match pair.as_rule() {
        Rule::name => Some(Symbol::Name(text(pair))),
        Rule::literal => Some(Symbol::Literal(literal(pair, d), span(pair))),
        Rule::dollar => Some(Symbol::End(span(pair))),
        _ => None,
    }
}

pub(super) fn literal(pair: &Pair, d: &mut Vec<Diagnostic>) -> Literal {
    d.extend(spaces::in_pattern(pair));
    let text = unquote(pair, d);
    let has_cases = |character| letter_cases(character).len() > 1;
    let ignores_case = pair.as_str().ends_with('i') && text.chars().any(has_cases);
    Literal { text, ignores_case }
}

/// After an error the text is its own spelling, so that later stages have something to go on.
fn unquote(pair: &Pair, d: &mut Vec<Diagnostic>) -> String {
    let written = pair.as_str();
    let quoted = written.strip_suffix('i').unwrap_or(written);
    let inner = &quoted[1..quoted.len() - 1];
    match unescape(inner) {
        Ok(text) if text.is_empty() => {
            let help = "to match nothing in a rule, write `ε` or leave the alternative empty";
            d.push(Diagnostic::error("quoted text cannot be empty").at(span(pair)).help(help));
            written.to_owned()
        }
        Ok(text) => text,
        Err((range, reason)) => {
            let message = format!("bad escape `{}`", printable(&inner[range.clone()]));
            let place = Span::from(range).shifted(pair.as_span().start() + 1);
            d.push(Diagnostic::error(message).at(place).help(reason));
            written.to_owned()
        }
    }
}

/// A literal that is not a token, so that `i` has no meaning after it.
pub(super) fn plain_text(pair: &Pair, d: &mut Vec<Diagnostic>) -> Text {
    let span = span(pair);
    if pair.as_str().ends_with('i') {
        let suffix = Span { start: span.end - 1, ..span };
        d.push(Diagnostic::error("only a token's literal can ignore letter case").at(suffix));
    }
    Text { text: unquote(pair, d), span }
}

/// The last literal of an attribute.
pub(super) fn message(attribute: &Pair, d: &mut Vec<Diagnostic>) -> Text {
    let literal = children(attribute, Rule::literal).last();
    let Text { text, span } = literal.map_or_else(|| text(attribute), |it| plain_text(&it, d));
    Text { text: spaces::in_prose(&text), span }
}
