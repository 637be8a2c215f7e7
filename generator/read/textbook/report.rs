//! What the steps have to tell of their reading.

use crate::diagnostic::{Diagnostic, Span};
use crate::grammar::printable;
use crate::hash::HashSet;

#[derive(Default)]
pub(super) struct Report {
    pub diagnostics: Vec<Diagnostic>,
    /// Each way in which the reading departs from the plain notation. It completes "read with".
    pub choices: Vec<String>,
    /// A warning says that the author may have meant another grammar.
    pub is_in_doubt: bool,
    /// A remark has named the empty string, as in "where # is epsilon".
    pub explains_empty: bool,
    doubted_tokens: HashSet<String>,
}

impl Report {
    pub(super) fn choose(&mut self, choice: &str) {
        if !self.choices.iter().any(|earlier| earlier == choice) {
            self.choices.push(choice.to_owned());
        }
    }

    pub(super) fn doubt(&mut self, warning: Diagnostic) {
        self.is_in_doubt = true;
        self.diagnostics.push(warning);
    }

    /// Once for each spelling. `otherwise` says what else it may be, and how to write that.
    pub(super) fn doubt_token(&mut self, text: &str, span: Span, otherwise: &str) {
        if self.doubted_tokens.insert(text.to_owned()) {
            self.doubt(read_as_token(text, span, otherwise));
        }
    }
}

pub(super) fn read_as_token(text: &str, span: Span, otherwise: &str) -> Diagnostic {
    let text = printable(text);
    let quote = if text.contains('\'') { '"' } else { '\'' };
    Diagnostic::warning(format!("`{text}` is read as one literal token"))
        .label(span, otherwise)
        .help(format!("if that is right, write `{quote}{text}{quote}`"))
}
