//! The lines of a text, as its reader sees them.

use core::ops::Range;

use super::TokenKind;
use super::race::Race;
use super::token::{Lexeme, text_start};

/// A line is followed no further from an offset than this many bytes.
const LONGEST_LINE: usize = 1000;
/// The same in tokens.
const MOST_TOKENS: usize = 100;
const TAB_WIDTH: usize = 4;

impl Race<'_, '_> {
    /// Whether a token shows nothing. Line breaks and indentation may be tokens.
    pub fn is_blank(&self, token: Lexeme) -> bool {
        self.site.source.as_bytes()[token.span()].iter().all(u8::is_ascii_whitespace)
    }

    /// Whether a token is the first in its line that is not blank. The end has a line of its own.
    #[inline(never)]
    pub fn begins_line(&self, index: usize) -> bool {
        let site = &self.site;
        let token = site.token(index);
        if self.is_blank(token) {
            return token.kind == TokenKind::End;
        }
        let previous = site.tokens[..index].iter().rfind(|&&previous| !self.is_blank(previous));
        previous.is_none_or(|previous| {
            // The token before may end in the line break.
            let between = previous.span().end - 1..token.span().start;
            site.source.as_bytes().get(between).is_some_and(|bytes| bytes.iter().any(is_line_end))
        })
    }

    #[inline(never)]
    pub fn ends_line(&self, index: usize) -> bool {
        let last = (self.site.tokens.len() - 1).min(index + MOST_TOKENS);
        let next = (index + 1..last).find(|&at| !self.is_blank(self.site.token(at)));
        self.begins_line(next.unwrap_or(last))
    }

    /// Whether the error lies at the start of the line after that of `offset`, and both lines begin
    /// alike with a sign or a number. Text that is pasted from a diff or a listing has such a margin.
    pub fn is_margin(&self, offset: usize) -> bool {
        let source = self.site.source;
        let start = self.site.token(self.visible).span().start;
        let sign = |at: usize| source[at..].chars().next().filter(|it| !it.is_alphabetic());
        let are_alike =
            sign(margin(source, offset).end).zip(sign(start)).is_some_and(|(one, other)| {
                one == other || one.is_ascii_digit() && other.is_ascii_digit()
            });
        let next_line = lines_after(source, offset).next();
        are_alike && next_line.is_some_and(|line| line.start == start)
    }

    /// The first token in the line of this one, unless that is far away.
    #[inline(never)]
    pub fn line_start(&self, index: usize) -> Option<usize> {
        (0..=index).rev().take(MOST_TOKENS).find(|&at| self.begins_line(at))
    }
}

fn is_line_end(byte: &u8) -> bool {
    matches!(byte, b'\r' | b'\n')
}

/// Where the line of an offset begins, unless that is far away.
#[inline(never)]
pub(crate) fn line_start(source: &str, offset: usize) -> Option<usize> {
    let from = offset.saturating_sub(LONGEST_LINE);
    match source.as_bytes()[from..offset].iter().rposition(is_line_end) {
        Some(line_end) => Some(from + line_end + 1),
        None => (from == 0).then(|| text_start(source).min(offset)),
    }
}

/// Where the line of an offset ends, before its line break, unless that is far away.
#[inline(never)]
pub(crate) fn line_end(source: &str, offset: usize) -> Option<usize> {
    let rest = &source.as_bytes()[offset..];
    let length = rest.iter().take(LONGEST_LINE).position(is_line_end);
    Some(offset + length.or((rest.len() <= LONGEST_LINE).then_some(rest.len()))?)
}

#[inline(never)]
pub(crate) fn line_at(source: &str, offset: usize) -> Option<Range<usize>> {
    Some(line_start(source, offset)?..line_end(source, offset)?)
}

/// The offset after the line break at `end`.
#[inline(never)]
pub(crate) fn after_break(source: &str, end: usize) -> usize {
    let length = if source[end..].starts_with("\r\n") { 2 } else { 1 };
    source.len().min(end + length)
}

/// The lines after that of an offset.
pub(crate) fn lines_after(source: &str, offset: usize) -> impl Iterator<Item = Range<usize>> + '_ {
    let next = |line: &Range<usize>| {
        let start = (line.end < source.len()).then(|| after_break(source, line.end))?;
        Some(start..line_end(source, start)?)
    };
    core::iter::successors(line_end(source, offset).map(|end| offset..end), next).skip(1)
}

/// The blanks that the line of an offset begins with.
#[inline(never)]
pub(crate) fn margin(source: &str, offset: usize) -> Range<usize> {
    let Some(start) = line_start(source, offset) else { return offset..offset };
    let blanks = source[start..].bytes().take_while(|byte| matches!(byte, b' ' | b'\t'));
    start..start + blanks.take(LONGEST_LINE).count()
}

#[inline(never)]
pub(crate) fn width(blanks: &str) -> usize {
    blanks.bytes().map(|byte| if byte == b'\t' { TAB_WIDTH } else { 1 }).sum()
}

/// How far the line of a token is indented.
pub(crate) fn indentation_at(source: &str, lexeme: Lexeme) -> usize {
    width(&source[margin(source, lexeme.span().start)])
}

/// The end of the next line if that holds only blanks, as it does once its last word is lost.
pub(crate) fn emptied_line_after(source: &str, offset: usize) -> Option<usize> {
    let next = lines_after(source, offset).next()?;
    (!next.is_empty() && source[next.clone()].trim().is_empty()).then_some(next.end)
}
