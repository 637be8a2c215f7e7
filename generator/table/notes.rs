//! The grammar's own words for error messages: `@describe`, `@missing` and `@unexpected`.

use super::{Row, RowId};
use crate::grammar::{Grammar, Place, TokenId};
use crate::lower::Role;

#[derive(Debug)]
pub(crate) struct Note {
    pub occasion: Occasion,
    pub rows: Vec<RowId>,
    /// The tokens that it is for. Empty stands for all.
    pub found: Vec<TokenId>,
    pub text: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Occasion {
    /// One of the rows could begin here, and the text is its name.
    Describe,
    /// One of the rows could begin here, and the text is the message.
    Missing,
    /// One of the rows is under way, and the text is the message.
    Unexpected,
}

/// A token by which the lexer reports an error.
#[derive(Debug)]
pub(crate) struct Fault {
    pub token: TokenId,
    pub message: &'static str,
}

pub(super) fn collect(grammar: &Grammar, rows: &[Row]) -> Vec<Note> {
    let mut notes = Vec::new();
    let mut rows_by_rule = vec![Vec::new(); grammar.rules.len()];
    for (index, row) in rows.iter().enumerate() {
        let id = RowId::new(index);
        if let Role::Alias(token) = row.role {
            // A soft keyword is not worth listing where it could only be a name.
            let text = grammar[token].display_name();
            notes.push(Note { occasion: Occasion::Describe, rows: vec![id], found: vec![], text });
        } else {
            rows_by_rule[row.rule.index()].push(id);
        }
    }

    for (rule, own_rows) in grammar.rules.iter().zip(rows_by_rule) {
        let mut add = |occasion, found: &[TokenId], text: &str| {
            let mut noted = own_rows.clone();
            if occasion != Occasion::Unexpected {
                noted.retain(|id| matches!(rows[id.index()].role, Role::Rule | Role::Operand(_)));
            }
            if !noted.is_empty() {
                notes.push(Note {
                    occasion,
                    rows: noted,
                    found: found.to_vec(),
                    text: text.into(),
                });
            }
        };
        if let Some(description) = &rule.description {
            add(Occasion::Describe, &[], description);
        }
        for phrase in &rule.phrases {
            let occasion =
                if phrase.place == Place::Start { Occasion::Missing } else { Occasion::Unexpected };
            add(occasion, &phrase.found, &phrase.message.text);
        }
    }
    notes
}

pub(super) fn faults(grammar: &Grammar) -> Vec<Fault> {
    let Some(layout) = &grammar.lexicon.layout else { return Vec::new() };
    let bad_dedent = "this line's indentation matches no enclosing block";
    let bad_tabs = "this line's indentation mixes tabs and spaces, \
        so that its depth depends on the width of a tab";
    vec![
        Fault { token: layout.bad_dedent, message: bad_dedent },
        Fault { token: layout.bad_tabs, message: bad_tabs },
    ]
}
