//! Puts diagnostics into text, for a person or for an editor that reads one line each.

use std::borrow::Cow;

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};

use super::{Diagnostic, LineIndex, Position, Severity, Span};

/// Nobody reads more than this many snippets of one file. The short form lists every diagnostic.
const MAX_SNIPPETS: usize = 500;
const MAX_LABELS: usize = 20;
/// In bytes. Of a longer line, only the surroundings of a label are shown.
const MAX_LINE: usize = 400;
/// In characters, for each line of a message.
const MAX_MESSAGE: usize = 1000;

/// The file that some diagnostics are about.
pub(crate) struct Source<'a> {
    pub name: &'a str,
    pub index: LineIndex<'a>,
}

impl<'a> Source<'a> {
    pub(crate) fn new(name: &'a str, text: &'a str) -> Self {
        Self { name, index: LineIndex::new(text) }
    }

    /// Each diagnostic with its lines of the source, and a blank line after it.
    pub(crate) fn human(&self, diagnostics: &[Diagnostic], is_coloured: bool) -> String {
        let renderer = if is_coloured { Renderer::styled() } else { Renderer::plain() };
        let mut shown: Vec<_> = diagnostics.iter().collect();
        shown.sort_by_key(|diagnostic| diagnostic.severity != Severity::Error);
        shown.truncate(MAX_SNIPPETS);
        let hidden = diagnostics.len() - shown.len();

        let mut reports: Vec<_> =
            in_order(shown).map(|diagnostic| self.groups(diagnostic)).collect();
        if hidden > 0 {
            let text = format!("{hidden} more are not shown; `--message-format short` lists all");
            reports.push(vec![Group::with_title(Level::NOTE.primary_title(text))]);
        }
        reports.iter().map(|groups| renderer.render(groups) + "\n\n").collect()
    }

    /// `FILE:LINE:COLUMN: error: message`, one line each.
    pub(crate) fn short(&self, diagnostics: &[Diagnostic]) -> String {
        let name = one_line(self.name);
        let line = |diagnostic: &Diagnostic| {
            let Position { line, column } = self.index.position(diagnostic.span().start);
            let (severity, message) = (diagnostic.severity.name(), one_line(&diagnostic.message));
            format!("{name}:{line}:{column}: {severity}: {message}\n")
        };
        in_order(diagnostics).map(line).collect()
    }

    fn groups(&self, diagnostic: &Diagnostic) -> Vec<Group<'a>> {
        let level = match diagnostic.severity {
            Severity::Error => Level::ERROR,
            Severity::Warning => Level::WARNING,
        };
        let mut group =
            Group::with_title(level.clone().primary_title(one_line(&diagnostic.message)));
        let mut labels: Vec<_> = (diagnostic.labels.iter().take(MAX_LABELS).enumerate())
            .map(|(index, (span, text))| self.label(*span, text, index == 0))
            .collect();
        // A built-in token has no place in the file.
        labels.retain(|label| label.kind == AnnotationKind::Primary || label.span.end > 0);

        let origin = Origin::path(one_line(self.name));
        let mut groups = Vec::new();
        if labels.is_empty() {
            group = group.element(origin);
        } else if let Some(snippet) = self.whole_lines(&labels) {
            group = group.element(snippet.path(one_line(self.name)));
        } else {
            let Position { line, column } = self.index.position(labels[0].span.start);
            groups.push(group.element(origin.line(line).char_column(column)));
            group =
                Group::with_level(level).elements(labels.iter().map(|label| self.excerpt(label)));
        }
        let notes = diagnostic.notes.iter().map(|text| Level::NOTE.message(several_lines(text)));
        let help = diagnostic.help.iter().map(|text| Level::HELP.message(several_lines(text)));
        groups.push(group.elements(notes.chain(help)));
        groups
    }

    fn label(&self, span: Span, text: &str, is_primary: bool) -> Label {
        let start = floor(self.index.text(), span.start.max(self.index.line(1).0));
        let end = floor(self.index.text(), span.end.max(start));
        let span = if is_primary || span.end > 0 { Span { start, end } } else { span };
        let kind = if is_primary { AnnotationKind::Primary } else { AnnotationKind::Context };
        Label { span, text: one_line(text), kind }
    }

    /// One snippet for all labels, unless its lines are too long or too many to lay out quickly.
    fn whole_lines(&self, labels: &[Label]) -> Option<Excerpt<'a>> {
        let first = self.index.position(labels.iter().map(|it| it.span.start).min()?).line;
        let last = self.index.position(labels.iter().map(|it| it.span.end).max()?).line;
        let (start, (last_start, last_text)) = (self.index.line(first).0, self.index.line(last));
        let text = &self.index.text()[start..last_start + last_text.len()];
        let is_plain = |line: &str| line.len() <= MAX_LINE && !line.contains('\r');
        if text.len() > 100 * MAX_LINE || !text.lines().all(is_plain) {
            return None;
        }
        Some(snippet(text, start, first, labels))
    }

    /// The start of a label, with what fits of its line.
    fn excerpt(&self, label: &Label) -> Excerpt<'a> {
        let line = self.index.position(label.span.start).line;
        let (line_start, text) = self.index.line(line);
        let column = label.span.start - line_start;
        let start = floor(text, column.saturating_sub(MAX_LINE / 8));
        let end = floor(text, start + MAX_LINE / 4);
        snippet(&text[start..end], line_start + start, line, std::slice::from_ref(label))
    }
}

type Excerpt<'a> = Snippet<'a, annotate_snippets::Annotation<'a>>;

struct Label {
    span: Span,
    text: String,
    kind: AnnotationKind,
}

/// By their place in the file, whichever stage found them.
pub(crate) fn in_order<'d>(
    diagnostics: impl IntoIterator<Item = &'d Diagnostic>,
) -> impl Iterator<Item = &'d Diagnostic> {
    let mut sorted: Vec<_> = diagnostics.into_iter().collect();
    sorted.sort_by_key(|diagnostic| diagnostic.span().start);
    sorted.into_iter()
}

/// `text` begins at the offset `start`, in line `line`.
fn snippet<'a>(text: &'a str, start: usize, line: usize, labels: &[Label]) -> Excerpt<'a> {
    let annotation = |label: &Label| {
        let [from, to] = [label.span.start, label.span.end].map(|at| (at - start).min(text.len()));
        let text = Some(label.text.clone()).filter(|text| !text.is_empty());
        label.kind.span(from..to).label(text)
    };
    // annotate-snippets replaces the other controls. `¤` has the length of these, so spans hold.
    let is_c1_control = |c| matches!(c, '\u{80}'..='\u{9F}');
    let shown = match text.contains(is_c1_control) {
        true => Cow::Owned(text.replace(is_c1_control, "¤")),
        false => Cow::Borrowed(text),
    };
    Snippet::source(shown).line_start(line).annotations(labels.iter().map(annotation))
}

/// The last boundary between characters that is not after `offset`.
fn floor(text: &str, offset: usize) -> usize {
    (0..=offset.min(text.len())).rev().find(|&at| text.is_char_boundary(at)).unwrap_or(0)
}

/// The text cut to a sane length, with nothing that a terminal would act on.
pub(crate) fn one_line(text: &str) -> String {
    let mut line = String::new();
    for c in text.chars().take(MAX_MESSAGE) {
        if c.is_control() || matches!(c, '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}') {
            line.extend(c.escape_default());
        } else {
            line.push(c);
        }
    }
    if text.chars().nth(MAX_MESSAGE).is_some() {
        line.push('…');
    }
    line
}

fn several_lines(text: &str) -> String {
    text.lines().map(one_line).collect::<Vec<_>>().join("\n")
}
