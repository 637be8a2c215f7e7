//! Goes on after a syntax error: the declaration that has it is blanked out, and pest reads on.
//!
//! ```text
//! a = b );
//! c = d;       is read as      c = d;
//! ```

use pest::Parser as _;

use super::pairs::Pair;
use super::{Parser, Rule, errors};
use crate::diagnostic::{Diagnostic, Span, lines};

const MAX_ERRORS: usize = 100;
/// After each error the rest of the file may be scanned again, so a very large one gets fewer.
const MAX_SCANNED_BYTES: usize = 8 << 20;

/// Reports the syntax errors, and hands `read` the sound declarations and the places of the others.
pub(super) fn parse<T>(
    source: &str,
    diagnostics: &mut Vec<Diagnostic>,
    read: impl FnOnce(Vec<Pair>, &[Span], &mut Vec<Diagnostic>) -> T,
) -> T {
    if let Some(pairs) = declarations(source) {
        return read(pairs, &[], diagnostics);
    }
    let mut text = source.to_owned();
    let broken = blank_out_errors(&mut text, diagnostics);
    read(declarations(&text).unwrap_or_default(), &broken, diagnostics)
}

fn declarations(text: &str) -> Option<Vec<Pair<'_>>> {
    let pairs = Parser::parse(Rule::file, text).ok()?;
    Some(pairs.filter(|pair| pair.as_rule() == Rule::declaration).collect())
}

fn blank_out_errors(text: &mut String, diagnostics: &mut Vec<Diagnostic>) -> Vec<Span> {
    let most_errors = (MAX_SCANNED_BYTES / text.len().max(1)).clamp(1, MAX_ERRORS);
    let mut broken = Vec::new();
    let mut offset = 0;
    while let Err(error) = Parser::parse(Rule::file, &text[offset..]) {
        let mut diagnostic = errors::syntax_error(&text[offset..], &error);
        for label in &mut diagnostic.labels {
            label.span = label.span.shifted(offset);
        }
        let place = offset + errors::place(&error);
        offset += sound_length(&text[offset..]);

        let mut span = extent(text, offset, place.max(offset));
        if broken.len() + 1 == most_errors {
            diagnostic = diagnostic.note("the rest of the file is not checked");
            span = Span { start: offset, end: text.len() };
        }
        diagnostics.push(diagnostic);
        broken.push(span);
        text.replace_range(span.range(), &" ".repeat(span.range().len()));
    }
    broken
}

/// The offset of the first declaration that has an error.
fn sound_length(text: &str) -> usize {
    let pairs = Parser::parse(Rule::sound_part, text).into_iter().flatten();
    let mut starts = pairs.map(|pair| pair.as_span().start()).rev();
    let rest = starts.next().unwrap_or(0);
    // A stray `}` passes for the end of the declaration before it.
    if text[rest..].starts_with('}') { starts.next().unwrap_or(rest) } else { rest }
}

/// What to pass over, for an error at `place` in the declaration that begins at `start`.
fn extent(text: &str, start: usize, place: usize) -> Span {
    let is_in_comment = text[place..].starts_with("/*");
    let next = next_in_line(text, start, place).or_else(|| next_below(text, start, place));
    let end = next.filter(|_| !is_in_comment).unwrap_or(text.len());
    let in_block = part_of_block(&text[start..end], place - start);
    in_block.map_or(Span { start, end }, |part| part.shifted(start))
}

/// A declaration after a `;` in the error's line. In Rust, `;` tells nothing.
fn next_in_line(text: &str, start: usize, place: usize) -> Option<usize> {
    let line = text[place..].split('\n').next()?;
    let semicolon = place + line.find(';')?;
    let after = text[semicolon + 1..place + line.len()].trim_start();
    let next = place + line.len() - after.len();
    let is_one =
        !after.is_empty() && !text[start..next].contains('{') && begins_declaration(&text[next..]);
    if is_one { Some(next) } else { None }
}

/// The first line from the error on that looks like a declaration, and is indented no deeper.
fn next_below(text: &str, start: usize, place: usize) -> Option<usize> {
    let line_start = |offset: usize| text[..offset].rfind('\n').map_or(0, |end| end + 1);
    let own_depth = start - line_start(start);
    let first_line = line_start(place);
    lines(&text[first_line..]).find_map(|(offset, line)| {
        let depth = line.len() - line.trim_start().len();
        let word = first_line + offset + depth;
        let may_be_next = word >= place && word > start && depth <= own_depth;
        if may_be_next && begins_declaration(&text[word..]) { Some(word) } else { None }
    })
}

fn begins_declaration(text: &str) -> bool {
    Parser::parse(Rule::next_declaration, text).is_ok()
}

/// In a block such as `precedence`, only the lines between the `;`s around the error.
fn part_of_block(declaration: &str, place: usize) -> Option<Span> {
    let (_, head) = lines(declaration).next()?;
    if head.contains('=') || !head.trim_end().ends_with('{') || place <= head.len() {
        return None;
    }
    let mut start = head.len();
    for (offset, line) in lines(declaration).filter(|(_, line)| line.trim_end().ends_with(';')) {
        let end = offset + line.len();
        if end > place {
            return Some(Span { start, end });
        }
        start = end;
    }
    None
}
