//! A grammar's text without its typesetting. All later steps read this, and count its bytes.

use super::latex::{self, Latex};
use super::spelling::push_plain;
use super::words::is_production;
use crate::diagnostic::Span;

/// Each is markup throughout, if a production begins with it.
const MARKDOWN: [&str; 2] = ["**", "`"];

pub(super) struct Plain<'a> {
    pub text: String,
    pub is_latex: bool,
    source: &'a str,
    /// For each byte of the text, the part of the source that it comes from.
    origins: Vec<Span>,
}

impl<'a> Plain<'a> {
    pub(super) fn new(source: &'a str) -> Self {
        let mut latex = latex::is_latex(source).then(|| Latex::new(source));
        let is_used = |mark: &&str| {
            let mut marked =
                source.lines().filter_map(|line| line.trim_start().strip_prefix(*mark));
            marked.any(|rest| rest.contains(mark) && is_production(&rest.replace(mark, "")))
        };
        let marks = Vec::from_iter(MARKDOWN.into_iter().filter(is_used));
        let mut text = String::new();
        let mut origins = Vec::new();
        let mut start = 0;
        while let Some(character) = source[start..].chars().next() {
            let rest = &source[start..];
            let mark = marks.iter().find(|mark| rest.starts_with(**mark)).map(|mark| mark.len());
            let markup = mark.or_else(|| latex.as_mut()?.markup(rest, &mut text));
            if markup.is_none() {
                push_plain(&mut text, character);
            }
            let end = start + markup.unwrap_or(character.len_utf8());
            origins.resize(text.len(), Span { start, end });
            start = end;
        }
        Self { text, is_latex: latex.is_some(), source, origins }
    }

    /// The same part of the source.
    pub(super) fn origin(&self, span: Span) -> Span {
        let start = self.origins.get(span.start).map_or(self.source.len(), |first| first.start);
        let last = self.origins[span.range()].last();
        Span { start, end: last.map_or(start, |last| last.end) }
    }

    /// As it is written, since quotes keep a token's spelling. They do not keep LaTeX.
    pub(super) fn verbatim(&self, span: Span) -> &str {
        if self.is_latex {
            &self.text[span.range()]
        } else {
            &self.source[self.origin(span).range()]
        }
    }
}
