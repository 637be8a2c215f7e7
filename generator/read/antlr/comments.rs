//! Picks the comments out of the gaps between a file's words.

use pest::Parser as _;
use pest::iterators::Pairs;

use super::parse::is_word;
use super::{Parser, Rule};
use crate::diagnostic::{SourceFile, Span};
use crate::grammar::Text;
use crate::read::pairs::parts;

/// In the order of the file.
pub(super) fn find(file: SourceFile, pairs: Pairs<Rule>) -> Vec<Text> {
    let words = pairs.flatten().filter(is_word).map(|word| word.as_span());
    let words = words.map(|word| Span::from(word.start()..word.end()));

    let mut comments = Vec::new();
    let mut gap_start = 0;
    for word in words.chain([Span::empty_at(file.text.len())]) {
        let gap = &file.text[gap_start..word.start];
        if gap.contains('/') {
            let found = Parser::parse(Rule::comments, gap).into_iter().flatten();
            for comment in found.flat_map(|all| parts(&all)) {
                let span = Span::from(comment.as_span().start()..comment.as_span().end());
                let span = span.shifted(file.start + gap_start);
                comments.push(Text { text: comment.as_str().to_owned(), span });
            }
        }
        gap_start = word.end;
    }
    comments
}

/// The lines of a `/** … */` comment that stands right before `offset`. Its text is left empty.
pub(super) fn take_docs(comments: &mut [Text], file: SourceFile, offset: usize) -> Vec<String> {
    let count_before = comments.partition_point(|comment| comment.span.end <= offset);
    let Some(comment) = comments[..count_before].last_mut() else { return Vec::new() };
    let gap = &file.text[comment.span.end - file.start..offset - file.start];
    let inner = comment.text.strip_prefix("/**").and_then(|rest| rest.strip_suffix("*/"));
    // One that a blank line sets apart, or that is a row of stars, is a heading.
    let is_attached = gap.trim_start().is_empty() && gap.matches('\n').count() <= 1;
    let Some(inner) = inner.filter(|inner| is_attached && !inner.starts_with('*')) else {
        return Vec::new();
    };

    let mut lines = Vec::new();
    for line in inner.trim().lines().map(str::trim) {
        let line = line.strip_prefix('*').unwrap_or(line);
        lines.push(line.strip_prefix(' ').unwrap_or(line).to_owned());
    }
    comment.text.clear();
    lines
}
