//! The page's one text as the files of a grammar. ANTLR's lexer and parser may stand in it together.

use crate::diagnostic::{Diagnostic, Sources};
use crate::read::{self, Options};

pub(super) struct Pasted {
    pub sources: Sources,
    pub options: Options,
    /// Where each file begins in the page's text.
    starts: Vec<usize>,
}

impl Pasted {
    /// `notation` is the user's choice. Only a textbook grammar may need one.
    pub(super) fn new(text: &str, notation: &str) -> Self {
        let mut options = Options::for_text(text);
        if options.is_g4_file {
            return Self::split(text, options);
        }
        options.is_compact = notation == "compact";
        options.is_bnf_file |= options.is_compact || notation == "textbook";
        let name = if options.is_bnf_file { "grammar.bnf" } else { "grammar.ll1" };
        Self { sources: Sources::new(name, text), options, starts: vec![0] }
    }

    /// Each `grammar` line but the first begins a file.
    fn split(text: &str, options: Options) -> Self {
        let headers = read::antlr_headers(text);
        let mut files = Vec::new();
        for (index, header) in headers.iter().enumerate() {
            let start = if index == 0 { 0 } else { header.start };
            let end = headers.get(index + 1).map_or(text.len(), |next| next.start);
            files.push((format!("{}.g4", header.name), start..end, header.is_lexer));
        }

        // The root is one that no other refers to.
        let referred = Vec::from_iter(
            files.iter().flat_map(|(_, range, _)| read::references(&text[range.clone()], options)),
        );
        let root =
            files.iter().position(|(name, _, is_lexer)| !is_lexer && !referred.contains(name));
        files.swap(0, root.unwrap_or(0));

        let mut sources = Sources::new(&files[0].0, &text[files[0].1.clone()]);
        for (name, range, _) in &files[1..] {
            sources.add(name, &text[range.clone()]);
        }
        Self { sources, options, starts: files.iter().map(|(_, range, _)| range.start).collect() }
    }

    pub(super) fn notation_name(&self) -> &'static str {
        match self.options {
            Options { is_g4_file: true, .. } => "ANTLR",
            Options { is_bnf_file: true, .. } => "textbook",
            _ => "Ellone",
        }
    }

    /// The diagnostic as the page shows it: about its one text, and with no word of files.
    pub(super) fn on_page(&self, diagnostic: &Diagnostic) -> Diagnostic {
        let mut shown = diagnostic.clone().without_commands();
        if shown.message.starts_with(read::NO_SUCH_FILE) {
            let place = &self.sources[shown.span().range()];
            let error = Diagnostic::error(format!("{place} is not in this text")).at(shown.span());
            shown = error.help(if self.options.is_g4_file {
                "paste that grammar here too, with its `grammar` line"
            } else {
                "paste its rules and tokens here, in place of the `import`"
            });
        }
        let spans = shown.labels.iter_mut().map(|label| &mut label.span);
        for span in spans.chain(shown.edits.iter_mut().map(|edit| &mut edit.span)) {
            let index = self.sources.index_at(span.start);
            *span = self.sources.file(index).local(*span).shifted(self.starts[index]);
        }
        shown
    }
}
