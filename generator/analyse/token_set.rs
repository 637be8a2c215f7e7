//! A set of tokens, as bits.

use crate::grammar::TokenId;

const WORD_BITS: usize = u64::BITS as usize;

/// Never ends in a zero word, so that equal sets compare equal.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct TokenSet {
    words: Vec<u64>,
}

impl TokenSet {
    pub(crate) fn insert(&mut self, token: TokenId) {
        let index = token.index() / WORD_BITS;
        self.grow_to(index + 1);
        self.words[index] |= bit(token);
    }

    pub(crate) fn contains(&self, token: TokenId) -> bool {
        self.words.get(token.index() / WORD_BITS).is_some_and(|word| word & bit(token) != 0)
    }

    pub(crate) fn add_all(&mut self, other: &Self) {
        self.grow_to(other.words.len());
        for (word, other) in self.words.iter_mut().zip(&other.words) {
            *word |= other;
        }
    }

    pub(crate) fn keep_only(&mut self, other: &Self) {
        self.words.truncate(other.words.len());
        for (word, other) in self.words.iter_mut().zip(&other.words) {
            *word &= other;
        }
        while self.words.last() == Some(&0) {
            self.words.pop();
        }
    }

    pub(crate) fn intersects(&self, other: &Self) -> bool {
        self.words.iter().zip(&other.words).any(|(word, other)| word & other != 0)
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.words.is_empty()
    }

    /// Its members in order.
    pub(crate) fn iter(&self) -> impl Iterator<Item = TokenId> {
        let words = self.words.iter().enumerate();
        words.flat_map(|(index, &word)| tokens_in(word, index * WORD_BITS))
    }

    fn grow_to(&mut self, length: usize) {
        if self.words.len() < length {
            self.words.resize(length, 0);
        }
    }
}

impl FromIterator<TokenId> for TokenSet {
    fn from_iter<I: IntoIterator<Item = TokenId>>(tokens: I) -> Self {
        let mut set = Self::default();
        for token in tokens {
            set.insert(token);
        }
        set
    }
}

/// The token's bit within its word.
fn bit(token: TokenId) -> u64 {
    1 << (token.index() % WORD_BITS)
}

/// The tokens of a word whose lowest bit stands for the token at the index `first`.
fn tokens_in(mut word: u64, first: usize) -> impl Iterator<Item = TokenId> {
    std::iter::from_fn(move || {
        if word == 0 {
            return None;
        }
        let lowest = word.trailing_zeros() as usize;
        word ^= 1 << lowest;
        Some(TokenId::new(first + lowest))
    })
}
