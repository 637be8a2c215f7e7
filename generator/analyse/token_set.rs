//! A set of tokens, as bits.

use crate::grammar::TokenId;

type Word = u128;
const WORD_BITS: usize = Word::BITS as usize;

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct TokenSet {
    /// Most grammars need no other word, so their sets allocate nothing.
    first: Word,
    /// Never ends in a zero word, so that equal sets compare equal.
    rest: Vec<Word>,
}

impl TokenSet {
    pub(crate) fn of(token: TokenId) -> Self {
        let mut set = Self::default();
        set.insert(token);
        set
    }

    pub(crate) fn insert(&mut self, token: TokenId) {
        let Some(index) = index_in_rest(token) else {
            self.first |= bit(token);
            return;
        };
        self.grow_to(index + 1);
        self.rest[index] |= bit(token);
    }

    pub(crate) fn remove(&mut self, token: TokenId) {
        let Some(index) = index_in_rest(token) else {
            self.first &= !bit(token);
            return;
        };
        if let Some(word) = self.rest.get_mut(index) {
            *word &= !bit(token);
            self.trim();
        }
    }

    pub(crate) fn contains(&self, token: TokenId) -> bool {
        match index_in_rest(token) {
            None => self.first & bit(token) != 0,
            Some(index) => self.rest.get(index).is_some_and(|word| word & bit(token) != 0),
        }
    }

    pub(crate) fn clear(&mut self) {
        self.first = 0;
        self.rest.clear();
    }

    pub(crate) fn add_all(&mut self, other: &Self) {
        self.first |= other.first;
        if other.rest.is_empty() {
            return;
        }
        self.grow_to(other.rest.len());
        for (word, other) in self.rest.iter_mut().zip(&other.rest) {
            *word |= other;
        }
    }

    pub(crate) fn keep_only(&mut self, other: &Self) {
        self.first &= other.first;
        if self.rest.is_empty() {
            return;
        }
        self.rest.truncate(other.rest.len());
        for (word, other) in self.rest.iter_mut().zip(&other.rest) {
            *word &= other;
        }
        self.trim();
    }

    pub(crate) fn remove_all(&mut self, other: &Self) {
        self.first &= !other.first;
        if self.rest.is_empty() {
            return;
        }
        for (word, other) in self.rest.iter_mut().zip(&other.rest) {
            *word &= !other;
        }
        self.trim();
    }

    pub(crate) fn within(&self, other: &Self) -> Self {
        let mut both = self.clone();
        both.keep_only(other);
        both
    }

    pub(crate) fn without(&self, other: &Self) -> Self {
        let mut rest = self.clone();
        rest.remove_all(other);
        rest
    }

    pub(crate) fn intersects(&self, other: &Self) -> bool {
        if self.first & other.first != 0 {
            return true;
        }
        !self.rest.is_empty()
            && self.rest.iter().zip(&other.rest).any(|(word, other)| word & other != 0)
    }

    pub(crate) fn len(&self) -> usize {
        let in_rest: u32 = self.rest.iter().map(|word| word.count_ones()).sum();
        (self.first.count_ones() + in_rest) as usize
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.first == 0 && self.rest.is_empty()
    }

    pub(crate) fn first(&self) -> Option<TokenId> {
        self.iter().next()
    }

    /// Its members in order.
    pub(crate) fn iter(&self) -> impl Iterator<Item = TokenId> {
        let mut word = self.first;
        let mut words_passed = 0;
        std::iter::from_fn(move || {
            while word == 0 {
                word = *self.rest.get(words_passed)?;
                words_passed += 1;
            }
            let lowest = word.trailing_zeros() as usize;
            word ^= 1 << lowest;
            Some(TokenId::new(words_passed * WORD_BITS + lowest))
        })
    }

    fn trim(&mut self) {
        while self.rest.last() == Some(&0) {
            self.rest.pop();
        }
    }

    fn grow_to(&mut self, length: usize) {
        if self.rest.len() < length {
            self.rest.resize(length, 0);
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

/// None if the token is in the first word.
fn index_in_rest(token: TokenId) -> Option<usize> {
    (token.index() / WORD_BITS).checked_sub(1)
}

/// The token's bit within its word.
fn bit(token: TokenId) -> Word {
    1 << (token.index() % WORD_BITS)
}
