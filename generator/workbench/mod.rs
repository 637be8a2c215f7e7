//! Shows each step from a grammar to a parse: sets, table, traces, rewriting, automata and samples.
//!
//! It describes the grammar as it is written, in plain productions ([`Plain`]), so it also takes one
//! that has conflicts. It needs no terminal and no files: it is handed a loaded grammar and plain
//! options, and returns a [`document::Document`], JSON or text, or else a diagnostic.

pub(crate) mod automata;
pub(crate) mod document;
pub(crate) mod facts;
pub(crate) mod labels;
mod plain;
pub(crate) mod report;
pub(crate) mod rewrite;
pub(crate) mod sample;
pub(crate) mod sets;
mod spelling;
mod subject;
pub(crate) mod table;
pub(crate) mod trace;

use self::plain::Rules;
pub(crate) use self::plain::{Form, Plain};
pub(crate) use self::subject::Subject;
use crate::diagnostic::Diagnostic;
use crate::grammar::Grammar;

/// The productions and sets that all else starts from. Fails if there are too many to show, or if
/// the reading is in doubt.
pub(crate) fn plain(grammar: &Grammar, form: Form) -> Result<Plain<'_>, Diagnostic> {
    grammar.refuse_doubt()?;
    let rules = match form {
        Form::Written => Rules::new(grammar),
        Form::Rewritten => rewrite::rewrite(grammar)?.rules,
    };
    let plain = Plain::new(grammar, form, rules);
    plain.check_size()?;
    Ok(plain)
}

/// The productions as they are written, for a use that shows none of their sets.
#[cfg(feature = "cli")]
pub(crate) fn plain_of_any_size(grammar: &Grammar) -> Plain<'_> {
    Plain::new(grammar, Form::Written, Rules::new(grammar))
}
