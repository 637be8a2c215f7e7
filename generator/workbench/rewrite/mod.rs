//! The grammar as a course rewrites it.
//!
//! The generator has a rewrite of its own, which keeps the shape of the tree. This one keeps only
//! the language, and gives the answer that an exercise asks for.

mod draft;
mod empty;
mod factor;
mod print;
mod recursion;

use self::draft::{Draft, MAX_SYMBOLS, TooLarge};
use super::plain::Rules;
use crate::diagnostic::Diagnostic;
use crate::grammar::Grammar;
use crate::lower::{NonterminalId, Production};

pub(crate) struct Rewritten {
    pub(super) rules: Rules,
    pub(super) changes: Vec<Change>,
}

/// What an exercise calls one step of the answer.
#[derive(Clone)]
pub(super) struct Change {
    pub title: String,
    /// The nonterminals that it changed or made, as it left them.
    definitions: Vec<Definition>,
}

#[derive(Clone)]
struct Definition {
    id: NonterminalId,
    productions: Vec<Production>,
}

pub(crate) fn rewrite(grammar: &Grammar) -> Result<Rewritten, Diagnostic> {
    apply(Draft::new(grammar, Rules::new(grammar))).map_err(|TooLarge(rule)| {
        let name = &grammar[rule].name;
        let message =
            format!("rewriting `{}` stopped at the limit of {MAX_SYMBOLS} new symbols", name.text);
        Diagnostic::error(message).at(name.span)
    })
}

fn apply(written: Draft) -> Result<Rewritten, TooLarge> {
    let mut draft = written.clone();
    recursion::remove(&mut draft)?;
    // The method is sure to work only without empty productions and cycles, but seldom needs that.
    if !recursion::families(&draft).is_empty() {
        draft = written;
        empty::remove_empty_productions(&mut draft)?;
        empty::remove_cycles(&mut draft)?;
        recursion::remove(&mut draft)?;
    }
    draft.drop_orphans();
    factor::factor(&mut draft)?;
    Ok(draft.finish())
}
