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

pub(super) fn collect(grammar: &Grammar, rows: &[Row]) -> Vec<Note> {
    let mut rows_of = vec![Vec::new(); grammar.rules.len()];
    rows.iter()
        .enumerate()
        .for_each(|(index, row)| rows_of[row.rule.index()].push((RowId::new(index), row.role)));
    // A soft keyword is not worth listing where it could only be a name.
    let alias = |(index, row): (usize, &Row)| match row.role {
        Role::Alias(token) => Some(Note {
            occasion: Occasion::Describe,
            rows: vec![RowId::new(index)],
            found: Vec::new(),
            text: grammar[token].display_name(),
        }),
        _ => None,
    };
    let mut notes = Vec::from_iter(rows.iter().enumerate().filter_map(alias));
    for (rule, rows) in grammar.rules.iter().zip(rows_of) {
        let mut add = |occasion, found: &[TokenId], text: &str| {
            let applies = |role| match role {
                Role::Alias(_) => false,
                Role::Rule | Role::Operand(_) => true,
                _ => occasion == Occasion::Unexpected,
            };
            let rows = Vec::from_iter(rows.iter().filter(|it| applies(it.1)).map(|it| it.0));
            notes.extend((!rows.is_empty()).then(|| Note {
                occasion,
                rows,
                found: found.to_vec(),
                text: text.to_owned(),
            }));
        };
        rule.description.iter().for_each(|text| add(Occasion::Describe, &[], text));
        for phrase in &rule.phrases {
            let occasion =
                if phrase.place == Place::Start { Occasion::Missing } else { Occasion::Unexpected };
            add(occasion, &phrase.found, &phrase.message.text);
        }
    }
    notes
}

pub(super) fn faults(grammar: &Grammar) -> Vec<(TokenId, &'static str)> {
    let faults = grammar.lexicon.layout.iter().flat_map(|layout| {
        [
            (layout.bad_dedent, "this line's indentation matches no enclosing block"),
            (layout.bad_tabs, "this line's indentation mixes tabs and spaces, so that its depth depends on the width of a tab"),
        ]
    });
    faults.collect()
}
