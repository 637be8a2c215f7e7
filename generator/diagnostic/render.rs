//! Puts diagnostics into text, for a person or for an editor that reads one line each.

use annotate_snippets::{Group, Level, Origin, Renderer};

use super::escape::several_lines;
use super::{Diagnostic, LineIndex, Position, Severity, one_line, snippets};
use crate::sorted::sort_by_key;

/// Nobody reads more than this many snippets of one file. The short form lists every diagnostic.
const MAX_SNIPPETS: usize = 500;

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
        // If there are too many, the warnings give way.
        let mut shown: Vec<&Diagnostic> = diagnostics.iter().collect();
        sort_by_key(&mut shown, |diagnostic| diagnostic.severity != Severity::Error);
        shown.truncate(MAX_SNIPPETS);
        let hidden = diagnostics.len() - shown.len();

        let mut reports = Vec::new();
        for diagnostic in in_order(shown) {
            reports.push(self.report(diagnostic));
        }
        if hidden > 0 {
            let text = format!("{hidden} more are not shown; `--message-format short` lists all");
            reports.push(vec![Group::with_title(Level::NOTE.primary_title(text))]);
        }

        let renderer = if is_coloured { Renderer::styled() } else { Renderer::plain() };
        reports.iter().map(|report| renderer.render(report) + "\n\n").collect()
    }

    /// `FILE:LINE:COLUMN: error: message`, one line each.
    pub(crate) fn short(&self, diagnostics: &[Diagnostic]) -> String {
        let name = one_line(self.name);
        let mut text = String::new();
        for diagnostic in in_order(diagnostics) {
            let Position { line, column } = self.index.position(diagnostic.span().start);
            let severity = diagnostic.severity.name();
            let message = one_line(&diagnostic.message);
            text += &format!("{name}:{line}:{column}: {severity}: {message}\n");
        }
        text
    }

    /// One diagnostic, as annotate-snippets takes it.
    fn report(&self, diagnostic: &Diagnostic) -> Vec<Group<'a>> {
        let patches = snippets::patches(&diagnostic.edits, &self.index);
        let (Some(help), false) = (&diagnostic.help, patches.is_empty()) else {
            return self.problem(diagnostic);
        };

        let mut groups = self.problem(&Diagnostic { help: None, ..diagnostic.clone() });
        let title = Level::HELP.secondary_title(several_lines(help));
        groups.push(Group::with_title(title).elements(patches));
        groups
    }

    /// All of a diagnostic but its edits.
    fn problem(&self, diagnostic: &Diagnostic) -> Vec<Group<'a>> {
        let level = match diagnostic.severity {
            Severity::Error => Level::ERROR,
            Severity::Warning => Level::WARNING,
            Severity::Note => Level::NOTE,
        };
        let title = Group::with_title(level.clone().primary_title(one_line(&diagnostic.message)));
        let name = one_line(self.name);
        let underlines = snippets::underlines(diagnostic, &self.index);

        let Some(primary) = underlines.first() else {
            return vec![with_remarks(title.element(Origin::path(name)), diagnostic)];
        };
        if let Some(snippet) = snippets::whole_lines(&underlines, &self.index) {
            return vec![with_remarks(title.element(snippet.path(name)), diagnostic)];
        }

        // An excerpt may begin within its line, so the column cannot be left to annotate-snippets.
        let Position { line, column } = self.index.position(primary.span.start);
        let heading = title.element(Origin::path(name).line(line).char_column(column));
        let mut excerpts = Group::with_level(level);
        for underline in &underlines {
            excerpts = excerpts.element(snippets::excerpt(underline, &self.index));
        }
        vec![heading, with_remarks(excerpts, diagnostic)]
    }
}

/// Adds the notes and the help.
fn with_remarks<'a>(mut group: Group<'a>, diagnostic: &Diagnostic) -> Group<'a> {
    for note in &diagnostic.notes {
        group = group.element(Level::NOTE.message(several_lines(note)));
    }
    if let Some(help) = &diagnostic.help {
        group = group.element(Level::HELP.message(several_lines(help)));
    }
    group
}

/// By their place in the file, whichever stage found them.
pub(crate) fn in_order<'a>(
    diagnostics: impl IntoIterator<Item = &'a Diagnostic>,
) -> impl Iterator<Item = &'a Diagnostic> {
    let mut sorted: Vec<&Diagnostic> = diagnostics.into_iter().collect();
    sort_by_key(&mut sorted, |diagnostic| diagnostic.span().start);
    sorted.into_iter()
}
