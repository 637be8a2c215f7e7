//! Divides the tokens of `split` declarations into the lexemes that the parser sees.
//!
//! `>>=` becomes `>` under the kind `>>=`, then `>` under the kind `>=` if that is split too, then
//! `=`. The parser can take the first as the whole token's beginning, or as a `>` by itself.

use super::problem::Problem;
use crate::grammar::{Grammar, ListedToken, TokenId};
use crate::hash::HashMap;
use crate::sorted::sort_by_key;

pub(super) const MAX_LENGTH: usize = 16;

#[derive(Debug)]
pub(crate) struct Pieces {
    pub token: TokenId,
    /// The token that the first piece is by itself.
    pub head: TokenId,
    /// Two or more. The first has the kind of the whole token.
    pub lexemes: Vec<Piece>,
}

#[derive(Clone, Debug)]
pub(crate) struct Piece {
    pub kind: TokenId,
    /// In bytes.
    pub length: usize,
}

pub(super) fn pieces(grammar: &Grammar, problems: &mut Vec<Problem>) -> Vec<Pieces> {
    let text_of = |token: TokenId| Some(grammar[token].literal.as_ref()?.text.as_str());
    let mut divider = Divider { literals: HashMap::default(), done: Vec::new() };
    for (id, token) in grammar.tokens() {
        if !token.is_skipped
            && let Some(text) = text_of(id)
        {
            divider.literals.entry(text).or_insert(id);
        }
    }

    // Shortest first, so that the rest of a token is divided before it.
    let mut splits = grammar.lexicon.splits.clone();
    sort_by_key(&mut splits, |listed| (text_of(listed.token).map(str::len), listed.token));
    splits.dedup_by_key(|listed| listed.token);
    for ListedToken { token, span } in splits {
        if let Some(text) = text_of(token)
            && text.chars().count() <= MAX_LENGTH
            && let Some(mut lexemes) = divider.divide(text)
        {
            let head = std::mem::replace(&mut lexemes[0].kind, token);
            divider.done.push(Pieces { token, head, lexemes });
        } else {
            problems.push(Problem::NoParts { token, span });
        }
    }
    divider.done
}

struct Divider<'a> {
    /// The first token of each text, among those that the parser sees.
    literals: HashMap<&'a str, TokenId>,
    done: Vec<Pieces>,
}

impl Divider<'_> {
    /// The shortest first part that leaves a rest made of tokens, and that rest.
    fn divide(&self, text: &str) -> Option<Vec<Piece>> {
        for (length, _) in text.char_indices().skip(1) {
            let (first, rest) = text.split_at(length);
            if let Some(&head) = self.literals.get(first)
                && self.pieces_of(head).is_none()
                && let Some(mut lexemes) = self.lexemes(rest)
            {
                lexemes.insert(0, Piece { kind: head, length });
                return Some(lexemes);
            }
        }
        None
    }

    /// The text as the lexer would hand it over by itself.
    fn lexemes(&self, text: &str) -> Option<Vec<Piece>> {
        let Some(&token) = self.literals.get(text) else { return self.divide(text) };
        match self.pieces_of(token) {
            Some(pieces) => Some(pieces.lexemes.clone()),
            None => Some(vec![Piece { kind: token, length: text.len() }]),
        }
    }

    fn pieces_of(&self, token: TokenId) -> Option<&Pieces> {
        self.done.iter().find(|pieces| pieces.token == token)
    }
}
