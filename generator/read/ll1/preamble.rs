//! Reads the doc comments and attributes before a declaration.

use pest::Parser as _;

use super::pairs::{self, Pair, parts, span};
use super::{Parser, Rule, set_once, spaces};
use crate::diagnostic::{Diagnostic, Span};
use crate::grammar::{Place, Text};
use crate::read::Phrase;

#[derive(Default)]
pub(super) struct Preamble {
    pub docs: Vec<String>,
    pub description: Option<Text>,
    pub phrases: Vec<Phrase>,
    pub fallback: Option<Text>,
    /// Where its `@start` stands.
    pub start: Option<Span>,
    /// Where its `@ordered` stands.
    pub ordered: Option<Span>,
}

/// Splits a declaration into its preamble and its body. Its doc comments may begin at
/// `previous_end`, where the declaration before it ends.
pub(super) fn split<'a>(
    declaration: &Pair<'a>,
    previous_end: usize,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<(Preamble, Pair<'a>)> {
    let mut preamble = Preamble::default();
    let mut gap_start = previous_end;
    for part in parts(declaration) {
        let gap = &part.get_input()[gap_start..part.as_span().start()];
        preamble.docs.extend(doc_lines(gap));
        gap_start = part.as_span().end();

        match part.as_rule() {
            Rule::describe => {
                let description = pairs::message(&part, diagnostics);
                set_once(&mut preamble.description, description, "`@describe`", diagnostics);
            }
            Rule::missing => preamble.phrases.push(phrase(&part, Place::Start, diagnostics)),
            Rule::unexpected => preamble.phrases.push(phrase(&part, Place::Inside, diagnostics)),
            Rule::fallback => {
                let block = pairs::rust(&parts(&part).last()?);
                set_once(&mut preamble.fallback, block, "`@fallback`", diagnostics);
            }
            Rule::at_start => preamble.start = Some(span(&part)),
            Rule::at_ordered => preamble.ordered = Some(span(&part)),
            _ => return Some((preamble, part)),
        }
    }
    None
}

impl Preamble {
    /// Reports the attributes that mean nothing before this kind of declaration.
    pub(super) fn reject_misplaced(&self, kind: Rule, diagnostics: &mut Vec<Diagnostic>) {
        let mut reject =
            |span, message: &str| diagnostics.push(Diagnostic::error(message).at(span));
        if let Some(description) = &self.description
            && !matches!(kind, Rule::rule | Rule::token)
        {
            reject(description.span, "`@describe` belongs before a rule or a token");
        }
        if let Some(phrase) = self.phrases.first()
            && kind != Rule::rule
        {
            reject(phrase.message.span, "`@missing` and `@unexpected` belong before a rule");
        }
        if let Some(fallback) = &self.fallback
            && kind != Rule::rule
        {
            reject(fallback.span, "`@fallback` belongs before a rule");
        }
        if let Some(start) = self.start
            && kind != Rule::token
        {
            reject(start, "`@start` belongs before a `skip` declaration");
        }
        if let Some(ordered) = self.ordered
            && kind != Rule::rule
        {
            reject(ordered, "`@ordered` belongs before a rule");
        }
    }
}

fn doc_lines(gap: &str) -> Vec<String> {
    let mut lines = Vec::new();
    let Ok(pairs) = Parser::parse(Rule::docs, gap) else { return lines };
    for comment in pairs.flatten().filter(|pair| pair.as_rule() == Rule::doc) {
        let line = spaces::in_prose(&comment.as_str()["///".len()..]);
        let line = line.strip_prefix(' ').unwrap_or(&line);
        lines.push(line.trim_end().to_owned());
    }
    lines
}

/// `@missing("a" B, "message")`. Without a comma there is only the message.
fn phrase(attribute: &Pair, place: Place, diagnostics: &mut Vec<Diagnostic>) -> Phrase {
    let comma = parts(attribute).position(|part| part.as_rule() == Rule::comma);
    let before_comma = parts(attribute).take(comma.unwrap_or(0));
    let found = before_comma.filter_map(|part| pairs::mention(&part, diagnostics)).collect();
    Phrase { place, found, message: pairs::message(attribute, diagnostics) }
}
