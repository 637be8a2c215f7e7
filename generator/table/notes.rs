//! The grammar's own words for error messages: `@describe`, `@missing` and `@unexpected`.

use super::{Row, RowId};
use crate::grammar::{Grammar, Place, TokenId, noun_phrase};
use crate::lower::Role;

/// A rule that begins with no more tokens is better named by them.
const MOST_LISTED: usize = 3;
/// A name such as `E` says nothing to the user of a parser.
const SHORTEST_NAME: usize = 3;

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
    /// The same, where a message would else list too many tokens.
    Abridge,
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
            let text = grammar[token].readable_name();
            notes.push(Note { occasion: Occasion::Describe, rows: vec![id], found: vec![], text });
        } else {
            rows_by_rule[row.rule.index()].push(id);
        }
    }

    for (rule, own_rows) in grammar.rules.iter().zip(rows_by_rule) {
        let first_tokens = own_rows.iter().map(|id| &rows[id.index()]).map(first_token_count).max();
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
        } else if first_tokens > Some(MOST_LISTED) && rule.name.text.len() >= SHORTEST_NAME {
            add(Occasion::Abridge, &[], &noun_phrase(&rule.name.text));
        }
        for phrase in &rule.phrases {
            let occasion =
                if phrase.place == Place::Start { Occasion::Missing } else { Occasion::Unexpected };
            add(occasion, &phrase.found, &phrase.message.text);
        }
    }
    notes
}

/// How many tokens can begin a rule's own row.
fn first_token_count(row: &Row) -> usize {
    match row.role {
        Role::Rule | Role::Operand(_) => row.cases.iter().map(|case| case.on.iter().count()).sum(),
        _ => 0,
    }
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
