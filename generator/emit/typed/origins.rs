//! Marks each line of the user's Rust with its place in the grammar.
//!
//! rustc prints the lines that it objects to, and so it shows these comments.

use crate::diagnostic::{LineIndex, Sources};
use crate::emit::docs;
use crate::typed::Code;

pub(crate) struct Origins<'a> {
    sources: &'a Sources,
    files: Vec<File<'a>>,
}

struct File<'a> {
    /// Without its folder, so that a parser is the same wherever it is generated.
    name: String,
    lines: LineIndex<'a>,
}

/// A piece of Rust, and the comment for its last line, which more code may share.
pub(crate) struct Marked {
    pub text: String,
    pub last_comment: String,
}

impl Marked {
    /// For code that does not stand in the grammar.
    pub(super) fn plain(text: &str) -> Self {
        Self { text: text.to_owned(), last_comment: String::new() }
    }
}

impl<'a> Origins<'a> {
    pub(crate) fn new(sources: &'a Sources, grammar_file: &str) -> Self {
        let mut files = Vec::new();
        for file in sources.files() {
            let own_name = file.name.rsplit(['/', '\\']).next().unwrap_or_default();
            let name = if files.is_empty() { grammar_file } else { own_name };
            files.push(File { name: docs::visible(name), lines: LineIndex::new(file.text) });
        }
        Self { sources, files }
    }

    pub(crate) fn mark(&self, code: &Code) -> Marked {
        self.mark_as(code, &code.written)
    }

    /// The same for a text that has been made of the code, line for line.
    pub(super) fn mark_as(&self, code: &Code, text: &str) -> Marked {
        let Some(origin) = code.origin else { return Marked::plain(text) };
        let index = self.sources.index_at(origin);
        let File { name, lines } = &self.files[index];
        let first_line = lines.position(origin - self.sources.file(index).start).line;

        let mut marked = Marked { text: String::new(), last_comment: String::new() };
        let mut end = 0;
        for (number, line) in (first_line..).zip(text.split_inclusive('\n')) {
            end += line.len();
            let comment = format!(" // {name}:{number}");
            let content = line.trim_end_matches(['\r', '\n']);
            let ends_in_literal = code.long_literals.iter().any(|range| range.contains(&(end - 1)));
            marked.text.push_str(content);
            if end == text.len() {
                marked.last_comment = comment;
            } else if !ends_in_literal && !content.trim().is_empty() {
                marked.text.push_str(&comment);
            }
            marked.text.push_str(&line[content.len()..]);
        }
        marked
    }
}
