//! Divides the tokens of `split` declarations into the lexemes that the parser sees.
//!
//! `>>=` becomes `>` under the kind `>>=`, then `>` under the kind `>=` if that is split too, then
//! `=`. The parser can take the first as the whole token's beginning, or as a `>` by itself.

use std::collections::HashMap;

use super::problem::Problem;
use crate::grammar::{Grammar, TokenId};

pub(super) const MAX_LENGTH: usize = 16;

#[derive(Debug)]
pub(crate) struct Pieces {
    pub token: TokenId,
    /// The token that the first piece is by itself.
    pub head: TokenId,
    /// The kind of each piece, and its length in bytes.
    pub lexemes: Vec<(TokenId, usize)>,
}

impl Pieces {
    pub(crate) fn kinds(&self) -> impl Iterator<Item = TokenId> {
        self.lexemes.iter().map(|lexeme| lexeme.0)
    }
}

pub(super) fn pieces(grammar: &Grammar, problems: &mut Vec<Problem>) -> Vec<Pieces> {
    let text_of = |token: TokenId| grammar[token].literal.as_ref().map(|it| it.text.as_str());
    let significant = grammar.tokens().rev().filter(|(_, token)| !token.is_skipped);
    let literals = significant.filter_map(|(id, _)| Some((text_of(id)?, id))).collect();

    // Shortest first, so that the rest of a token is divided before it.
    let mut splits = grammar.lexicon.splits.clone();
    splits.sort_by_key(|split| (text_of(split.0).map(str::len), split.0));
    splits.dedup_by_key(|split| split.0);
    let mut all = Vec::new();
    for (token, span) in splits {
        let text = text_of(token).filter(|text| text.chars().count() <= MAX_LENGTH);
        match text.and_then(|text| divide(text, &literals, &all)) {
            Some(mut lexemes) => {
                let head = std::mem::replace(&mut lexemes[0].0, token);
                all.push(Pieces { token, head, lexemes });
            }
            None => problems.push(Problem::NoParts { token, span }),
        }
    }
    all
}

/// The shortest first part that leaves a rest made of tokens, and that rest.
fn divide(
    text: &str,
    literals: &HashMap<&str, TokenId>,
    done: &[Pieces],
) -> Option<Vec<(TokenId, usize)>> {
    let split = |token| done.iter().find(|pieces| pieces.token == token);
    text.char_indices().skip(1).find_map(|(length, _)| {
        let head = *literals.get(&text[..length]).filter(|&&head| split(head).is_none())?;
        let rest = &text[length..];
        let mut lexemes = match literals.get(rest) {
            Some(&token) => split(token).map_or(vec![(token, rest.len())], |it| it.lexemes.clone()),
            None => divide(rest, literals, done)?,
        };
        lexemes.insert(0, (head, length));
        Some(lexemes)
    })
}
