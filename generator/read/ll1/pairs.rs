//! Spans, names and literals out of pest's pairs.

use super::{Rule, spaces};
use crate::diagnostic::{Diagnostic, Span};
use crate::grammar::{Literal, Text, letter_cases, printable};
use crate::read::Mention;
use crate::read::literal::{BadEscape, unescape};
pub(super) use crate::read::pairs::{child, children, has_child, parts};

pub(super) type Pair<'a> = pest::iterators::Pair<'a, Rule>;

/// Whether the pair is one word, mark or piece of Rust.
pub(super) fn is_word(pair: &Pair) -> bool {
    let is_rust = matches!(pair.as_rule(), Rule::block | Rule::rust_type | Rule::final_type);
    is_rust || (parts(pair).is_empty() && !pair.as_str().is_empty())
}

/// From the pair's first word to its last. pest's own span may take in the gap after that.
pub(super) fn span(pair: &Pair) -> Span {
    let start = pair.as_span().start();
    Span { start, end: end_of_last_word(pair).unwrap_or(start) }
}

fn end_of_last_word(pair: &Pair) -> Option<usize> {
    if is_word(pair) {
        return Some(pair.as_span().start() + pair.as_str().trim_end().len());
    }
    parts(pair).rev().find_map(|part| end_of_last_word(&part))
}

pub(super) fn text(pair: &Pair) -> Text {
    let span = span(pair);
    Text { text: pair.get_input()[span.range()].to_owned(), span }
}

/// The keyword of a declaration, or the name in a label.
pub(super) fn first_word(pair: &Pair) -> Text {
    let first = parts(pair).next();
    text(first.as_ref().unwrap_or(pair))
}

/// What stands between the pair's first and last byte: its slashes or braces.
pub(super) fn between_delimiters(pair: &Pair) -> Text {
    let span = Span { start: pair.as_span().start() + 1, end: pair.as_span().end() - 1 };
    Text { text: pair.get_input()[span.range()].to_owned(), span }
}

/// A piece of Rust.
pub(super) fn rust(pair: &Pair) -> Text {
    let Text { text, span } = text(pair);
    Text { text: spaces::in_rust(text), span }
}

/// The names and literals among the pair's parts.
pub(super) fn mentions(pair: &Pair, diagnostics: &mut Vec<Diagnostic>) -> Vec<Mention> {
    parts(pair).filter_map(|part| mention(&part, diagnostics)).collect()
}

pub(super) fn mention(pair: &Pair, diagnostics: &mut Vec<Diagnostic>) -> Option<Mention> {
    match pair.as_rule() {
        Rule::name => Some(Mention::Name(text(pair))),
        Rule::literal => Some(Mention::Literal(literal(pair, diagnostics), span(pair))),
        Rule::dollar => Some(Mention::End(span(pair))),
        _ => None,
    }
}

pub(super) fn literal(pair: &Pair, diagnostics: &mut Vec<Diagnostic>) -> Literal {
    spaces::check_pattern(pair, diagnostics);
    let text = unquote(pair, diagnostics);
    // `"+"i` is the same token as `"+"`.
    let has_cases = |character| letter_cases(character).len() > 1;
    let ignores_case = pair.as_str().ends_with('i') && text.chars().any(has_cases);
    Literal { text, ignores_case }
}

/// A literal that is not a token, so that `i` has no meaning after it.
pub(super) fn plain_text(pair: &Pair, diagnostics: &mut Vec<Diagnostic>) -> Text {
    let span = span(pair);
    if pair.as_str().ends_with('i') {
        let suffix = Span { start: span.end - 1, ..span };
        let error = Diagnostic::error("only a token's literal can ignore letter case");
        diagnostics.push(error.at(suffix));
    }
    Text { text: unquote(pair, diagnostics), span }
}

/// The last literal of an attribute.
pub(super) fn message(attribute: &Pair, diagnostics: &mut Vec<Diagnostic>) -> Text {
    let Text { text, span } = match children(attribute, Rule::literal).last() {
        Some(literal) => plain_text(&literal, diagnostics),
        None => text(attribute),
    };
    Text { text: spaces::in_prose(&text), span }
}

/// After an error the text is its own spelling, so that later stages have something to go on.
fn unquote(pair: &Pair, diagnostics: &mut Vec<Diagnostic>) -> String {
    let written = pair.as_str();
    let quoted = written.strip_suffix('i').unwrap_or(written);
    let inner = &quoted[1..quoted.len() - 1];
    let inner_start = pair.as_span().start() + 1;

    let error = match unescape(inner) {
        Ok(text) if !text.is_empty() => return text,
        Ok(_) => Diagnostic::error("quoted text cannot be empty")
            .at(span(pair))
            .help("to match nothing in a rule, write `ε` or leave the alternative empty"),
        Err(BadEscape { range, help }) => {
            let message = format!("bad escape `{}`", printable(&inner[range.clone()]));
            Diagnostic::error(message).at(Span::from(range).shifted(inner_start)).help(help)
        }
    };
    diagnostics.push(error);
    written.to_owned()
}
