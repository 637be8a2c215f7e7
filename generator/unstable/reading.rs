//! The first two stages on their own, so that fuzzing them is fast.

use crate::diagnostic::{Source, Sources};
use crate::{check, read};

/// How a grammar file is read.
#[derive(Clone, Copy, Debug)]
pub enum Notation {
    /// As `.ll1`, unless it is plainly a textbook grammar.
    Guessed,
    Textbook,
    Compact,
    Antlr,
}

/// What became of a grammar file.
pub struct Reading {
    /// Whether it got as far as a grammar. That may still have errors.
    pub has_grammar: bool,
    pub text: String,
    /// The places in the text that the diagnostics point at.
    pub spans: Vec<std::ops::Range<usize>>,
    pub human: String,
    pub short: String,
}

/// Decodes, reads and checks a grammar file.
pub fn read(bytes: &[u8], notation: Notation) -> Reading {
    let options = read::Options {
        is_bnf_file: matches!(notation, Notation::Textbook),
        is_g4_file: matches!(notation, Notation::Antlr),
        is_compact: matches!(notation, Notation::Compact),
    };
    let mut diagnostics = Vec::new();
    let mut has_grammar = false;
    let text = match read::decode(bytes) {
        Ok(text) => {
            if let Some(file) =
                read::read(&Sources::new("grammar", &text), options, &mut diagnostics)
            {
                has_grammar = check::check(file, &mut diagnostics).is_some();
            }
            text
        }
        Err(undecodable) => {
            diagnostics.push(*undecodable.diagnostic);
            undecodable.text
        }
    };

    let labels = diagnostics.iter().flat_map(|diagnostic| &diagnostic.labels);
    let spans = labels.map(|label| label.span.range()).collect();
    let source = Source::new("grammar", &text);
    let human = source.human(&diagnostics, false);
    let short = source.short(&diagnostics);
    Reading { has_grammar, text, spans, human, short }
}
