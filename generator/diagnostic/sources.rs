//! The files of one grammar as one text, so that a span says which file it is in.

use std::ops::Deref;

use super::{Diagnostic, Edit, LineIndex, Position, Source, Span};
use crate::sorted::SortedMap;

/// It derefs to the text: each file's, with a line feed before the next.
#[derive(Clone, Debug, Hash)]
pub(crate) struct Sources {
    text: String,
    /// The first is the file that the user named.
    entries: Vec<Entry>,
    /// Set if the last is a hooks file: its path from any folder.
    hooks_path: Option<String>,
}

#[derive(Clone, Debug, Hash)]
struct Entry {
    name: String,
    span: Span,
    /// The index of each file that it refers to, by the path that it gives.
    links: SortedMap<String, usize>,
}

#[derive(Clone, Copy)]
pub(crate) struct SourceFile<'a> {
    /// What messages call it.
    pub name: &'a str,
    pub text: &'a str,
    /// Where it begins in the text of all.
    pub start: usize,
}

impl Sources {
    pub(crate) fn new(name: &str, text: &str) -> Self {
        let mut sources = Self::empty();
        sources.add(name, text);
        sources
    }

    fn empty() -> Self {
        Self { text: String::new(), entries: Vec::new(), hooks_path: None }
    }

    pub(crate) fn add(&mut self, name: &str, text: &str) {
        if !self.entries.is_empty() {
            self.text.push('\n');
        }
        let span = Span::from(0..text.len()).shifted(self.text.len());
        self.text.push_str(text);
        self.entries.push(Entry { name: name.to_owned(), span, links: SortedMap::new() });
    }

    /// No other file can be added after it.
    pub(crate) fn add_hooks(&mut self, name: &str, text: &str, absolute_path: &str) {
        self.add(name, text);
        self.hooks_path = Some(absolute_path.to_owned());
    }

    pub(crate) fn hooks(&self) -> Option<SourceFile<'_>> {
        self.hooks_path.as_ref().map(|_| self.file(self.entries.len() - 1))
    }

    pub(crate) fn hooks_path(&self) -> Option<&str> {
        self.hooks_path.as_deref()
    }

    /// Notes that `path`, in the file with the index `from`, means the one with the index `to`.
    pub(crate) fn link(&mut self, from: usize, path: &str, to: usize) {
        self.entries[from].links.insert(path.to_owned(), to);
    }

    pub(crate) fn linked(&self, from: usize, path: &str) -> Option<usize> {
        self.entries[from].links.get(path).copied()
    }

    /// The same files after the edits, which are in the order of the text.
    pub(crate) fn edited(&self, edits: &[Edit]) -> Self {
        let mut edited = Self { hooks_path: self.hooks_path.clone(), ..Self::empty() };
        for (index, file) in self.files().enumerate() {
            let own = edits.iter().filter(|edit| self.index_at(edit.span.start) == index);
            let own =
                Vec::from_iter(own.map(|edit| Edit::replace(file.local(edit.span), &edit.text)));
            edited.add(file.name, &Edit::apply_all(&own, file.text));
            edited.entries[index].links = self.entries[index].links.clone();
        }
        edited
    }

    pub(crate) fn files(&self) -> impl Iterator<Item = SourceFile<'_>> {
        (0..self.entries.len()).map(|index| self.file(index))
    }

    pub(crate) fn file(&self, index: usize) -> SourceFile<'_> {
        let Entry { name, span, .. } = &self.entries[index];
        SourceFile { name, text: &self.text[span.range()], start: span.start }
    }

    /// The index of the file that holds this offset.
    pub(crate) fn index_at(&self, offset: usize) -> usize {
        self.entries.partition_point(|entry| entry.span.start <= offset) - 1
    }

    /// The file that holds a line of the whole text, as its index, and the line's number there.
    #[cfg(feature = "cli")]
    pub(crate) fn line_in_file(&self, mut line: usize) -> (usize, usize) {
        for (index, file) in self.files().enumerate() {
            let count = file.text.split('\n').count();
            if line <= count {
                return (index, line);
            }
            line -= count;
        }
        (self.entries.len() - 1, line)
    }

    /// Each file that has diagnostics, with them as they are about that file alone.
    pub(crate) fn by_file(
        &self,
        diagnostics: &[Diagnostic],
    ) -> Vec<(SourceFile<'_>, Vec<Diagnostic>)> {
        let indices = Vec::from_iter(self.files().map(|file| LineIndex::new(file.text)));
        let mut groups = Vec::from_iter(self.files().map(|file| (file, Vec::new())));
        for diagnostic in diagnostics {
            let home = self.index_at(diagnostic.span().start);
            groups[home].1.push(self.within(home, diagnostic, &indices));
        }
        groups.retain(|(_, diagnostics)| !diagnostics.is_empty());
        groups
    }

    pub(crate) fn human(&self, diagnostics: &[Diagnostic]) -> String {
        let groups = self.by_file(diagnostics);
        groups
            .iter()
            .map(|(file, own)| Source::new(file.name, file.text).human(own, false))
            .collect()
    }

    pub(crate) fn short(&self, diagnostics: &[Diagnostic]) -> String {
        let groups = self.by_file(diagnostics);
        groups.iter().map(|(file, own)| Source::new(file.name, file.text).short(own)).collect()
    }

    /// A label in another file becomes a note.
    fn within(&self, home: usize, diagnostic: &Diagnostic, indices: &[LineIndex]) -> Diagnostic {
        let mut moved = Diagnostic { labels: Vec::new(), ..diagnostic.clone() };
        for label in &diagnostic.labels {
            let index = self.index_at(label.span.start);
            let file = self.file(index);
            let span = file.local(label.span);
            if index == home {
                moved = moved.label(span, &label.text);
            } else if label.span != Span::default() {
                let Position { line, column } = indices[index].position(span.start);
                let text = if label.text.is_empty() { "also here" } else { &label.text };
                moved = moved.note(format!("{}:{line}:{column}: {text}", file.name));
            }
        }

        if moved.edits.iter().any(|edit| self.index_at(edit.span.start) != home) {
            moved.edits = Box::default();
        }
        for edit in &mut moved.edits {
            edit.span = self.file(home).local(edit.span);
        }
        moved
    }
}

impl SourceFile<'_> {
    /// In this file alone. To remove its last line, an edit may reach past its end.
    pub(crate) fn local(&self, span: Span) -> Span {
        Span { start: span.start - self.start, end: (span.end - self.start).min(self.text.len()) }
    }
}

impl Deref for Sources {
    type Target = str;

    fn deref(&self) -> &str {
        &self.text
    }
}
