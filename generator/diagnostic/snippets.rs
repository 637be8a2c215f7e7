//! Chooses the lines of the source that a diagnostic shows.

use std::borrow::Cow;

use annotate_snippets::{Annotation, AnnotationKind, Patch};

use super::{Diagnostic, Edit, Label, LineIndex, Span, one_line};

/// Laying out labels takes more than linear time, and nobody follows more of them.
const MAX_LABELS: usize = 20;
/// Of a longer line, only the surroundings of a label are shown.
const MAX_LINE_BYTES: usize = 400;
/// Labels that lie further apart are shown one by one.
const MAX_SNIPPET_BYTES: usize = 100 * MAX_LINE_BYTES;
/// The surroundings of a label are about as wide as a terminal, and it stands in their middle.
const EXCERPT_BYTES: usize = 100;

pub(super) type Snippet<'a> = annotate_snippets::Snippet<'a, Annotation<'a>>;
type Patched<'a> = annotate_snippets::Snippet<'a, Patch<'a>>;

/// A label as it is shown. Its span lies within the text, and cuts no character.
pub(super) struct Underline {
    pub span: Span,
    text: String,
    kind: AnnotationKind,
}

/// The primary one is first.
pub(super) fn underlines(diagnostic: &Diagnostic, index: &LineIndex) -> Vec<Underline> {
    let first_line_start = index.line(1).start;
    let mut underlines = Vec::new();
    for Label { span, text } in diagnostic.labels.iter().take(MAX_LABELS) {
        let is_primary = underlines.is_empty();
        let start = floor(index.text(), span.start.max(first_line_start));
        let end = floor(index.text(), span.end.max(start));

        // A built-in token has no place in the file.
        let has_place = span.end > 0 && end > 0;
        if is_primary || has_place {
            let kind = if is_primary { AnnotationKind::Primary } else { AnnotationKind::Context };
            underlines.push(Underline { span: Span { start, end }, text: one_line(text), kind });
        }
    }
    underlines
}

/// One snippet for all of them, unless its lines are too long or too many to lay out quickly.
pub(super) fn whole_lines<'a>(
    underlines: &[Underline],
    index: &LineIndex<'a>,
) -> Option<Snippet<'a>> {
    let first_offset = underlines.iter().map(|underline| underline.span.start).min()?;
    let last_offset = underlines.iter().map(|underline| underline.span.end).max()?;
    let first_number = index.position(first_offset).line;
    let first = index.line(first_number);
    let last = index.line(index.position(last_offset).line);
    let text = &index.text()[first.start..last.start + last.text.len()];

    // annotate-snippets does not take a lone CR for a line end.
    let is_plain = |line: &str| line.len() <= MAX_LINE_BYTES && !line.contains('\r');
    if text.len() > MAX_SNIPPET_BYTES || !text.lines().all(is_plain) {
        return None;
    }
    Some(snippet(text, first.start, first_number, underlines))
}

/// The start of one of them, with what fits of its line.
pub(super) fn excerpt<'a>(underline: &Underline, index: &LineIndex<'a>) -> Snippet<'a> {
    let number = index.position(underline.span.start).line;
    let line = index.line(number);
    let column = underline.span.start - line.start;
    let start = floor(line.text, column.saturating_sub(EXCERPT_BYTES / 2));
    let end = floor(line.text, start + EXCERPT_BYTES);
    snippet(&line.text[start..end], line.start + start, number, std::slice::from_ref(underline))
}

/// The lines that some edits change, with the changes. None if they are too many or too long to show.
pub(super) fn patches<'a>(edits: &[Edit], index: &LineIndex<'a>) -> Vec<Patched<'a>> {
    if edits.len() > MAX_LABELS {
        return Vec::new();
    }
    let line_of = |offset| index.position(offset).line;
    let share_a_line = |one: &Edit, next: &Edit| line_of(one.span.end) == line_of(next.span.start);

    let mut snippets = Vec::new();
    for together in edits.chunk_by(share_a_line) {
        let number = line_of(together[0].span.start);
        let start = index.line(number).start;
        let last = index.line(line_of(together[together.len() - 1].span.end));
        let text = &index.text()[start..last.start + last.text.len()];
        if text.len() > MAX_LINE_BYTES {
            return Vec::new();
        }

        let mut snippet = Patched::source(without_c1_controls(text)).line_start(number);
        for edit in together {
            let lines = Vec::from_iter(edit.text.split('\n').map(one_line));
            let range = edit.span.start - start..edit.span.end - start;
            snippet = snippet.patch(Patch::new(range, lines.join("\n")));
        }
        snippets.push(snippet);
    }
    snippets
}

/// `text` begins at `offset`, in the line with the number `line`.
fn snippet<'a>(text: &'a str, offset: usize, line: usize, underlines: &[Underline]) -> Snippet<'a> {
    let mut snippet = Snippet::source(without_c1_controls(text)).line_start(line);
    for underline in underlines {
        let start = (underline.span.start - offset).min(text.len());
        let end = (underline.span.end - offset).min(text.len());
        let mut annotation = underline.kind.span(start..end);
        if !underline.text.is_empty() {
            annotation = annotation.label(underline.text.clone());
        }
        snippet = snippet.annotation(annotation);
    }
    snippet
}

/// annotate-snippets replaces the other controls. `¤` has the length of these, so spans hold.
fn without_c1_controls(text: &str) -> Cow<'_, str> {
    let is_c1_control = |character| matches!(character, '\u{80}'..='\u{9F}');
    if text.contains(is_c1_control) {
        Cow::Owned(text.replace(is_c1_control, "¤"))
    } else {
        Cow::Borrowed(text)
    }
}

/// The last boundary between characters that is not after `offset`.
fn floor(text: &str, offset: usize) -> usize {
    let mut boundary = offset.min(text.len());
    while !text.is_char_boundary(boundary) {
        boundary -= 1;
    }
    boundary
}
