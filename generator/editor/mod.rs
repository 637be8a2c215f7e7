//! What an editor asks of one file's text. It needs no analysis, so it is answered at once.

mod completion;
mod symbols;

pub(crate) use self::completion::{Suggestion, SuggestionKind, suggestions};
pub(crate) use self::symbols::{Namespace, Occurrence, Symbol, check_new_name};
use crate::diagnostic::Span;
use crate::read::words::{self, Kind, Mark, Role, Word};

/// A file's words, and the names among them.
#[derive(Default)]
pub(crate) struct Index {
    pub words: Vec<Word>,
    /// In the order of the text.
    pub occurrences: Vec<Occurrence>,
    pub has_syntax_error: bool,
}

/// A named declaration, for the outline.
pub(crate) struct Heading<'a> {
    pub name: &'a Occurrence,
    pub kind: Kind,
    pub span: Span,
    /// The `#name`s of its alternatives.
    pub nodes: Vec<&'a Occurrence>,
}

impl Index {
    /// The text is in the `.ll1` notation.
    pub(crate) fn new(text: &str) -> Self {
        let mut errors = Vec::new();
        let words = words::read(text, &mut errors);
        Self {
            occurrences: symbols::find(text, &words),
            words,
            has_syntax_error: !errors.is_empty(),
        }
    }

    /// A cursor at either end of a name is on it.
    pub(crate) fn occurrence_at(&self, offset: usize) -> Option<&Occurrence> {
        let index = self.occurrences.partition_point(|occurrence| occurrence.span.end < offset);
        self.occurrences.get(index).filter(|occurrence| occurrence.span.start <= offset)
    }

    pub(crate) fn occurrences_of<'a>(
        &'a self,
        symbol: &'a Symbol,
    ) -> impl Iterator<Item = &'a Occurrence> {
        self.occurrences.iter().filter(move |occurrence| occurrence.symbol == *symbol)
    }

    pub(crate) fn outline(&self) -> Vec<Heading<'_>> {
        let mut headings: Vec<Heading> = Vec::new();
        for name in &self.occurrences {
            match (name.defines, headings.last_mut()) {
                (Some(Kind::Node), Some(rule)) if name.span.end <= rule.span.end => {
                    rule.nodes.push(name)
                }
                (None | Some(Kind::Node | Kind::Parameter), _) => {}
                (Some(kind), _) => {
                    headings.push(Heading {
                        name,
                        kind,
                        span: self.declaration(name),
                        nodes: Vec::new(),
                    });
                }
            }
        }
        headings
    }

    /// All of the declaration that holds a name.
    pub(crate) fn declaration(&self, name: &Occurrence) -> Span {
        let word = self.words[name.word];
        let start = word.declaration.unwrap_or(word.span.start);
        let later = self.words[name.word..].iter().filter(|later| later.role != Role::Comment);
        let own = later.take_while(|later| later.declaration == word.declaration);
        Span { start, end: own.last().map_or(word.span.end, |last| last.span.end) }
    }

    /// The doc comment of a definition, without its slashes.
    pub(crate) fn docs(&self, definition: &Occurrence, text: &str) -> String {
        let own = self.words[definition.word].declaration;
        let is_part = |word: &&Word| {
            word.role == Role::Comment
                || word.declaration == own && word.role != Role::Mark(Mark::OpenBlock)
        };
        let before = self.words[..definition.word].iter().rev().take_while(is_part);
        let comments = before.filter_map(|word| text[word.span.range()].strip_prefix("///"));
        let mut lines = Vec::from_iter(comments.filter(|line| !line.starts_with('/')));
        lines.reverse();
        Vec::from_iter(lines.iter().map(|line| line.strip_prefix(' ').unwrap_or(line))).join("\n")
    }
}
