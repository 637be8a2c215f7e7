//! Tells keywords from names with a hash table, where they are many or long.

use super::TokenKind;
use super::scan::Scanned;

/// The constants of the hash function FNV-1a.
const HASH_START: u32 = 0x811C_9DC5;
const HASH_FACTOR: u32 = 0x0100_0193;
/// An ASCII letter has this bit in lower case.
const LOWER_CASE: u8 = 0x20;
const EMPTY: u32 = u32::MAX;

/// The keywords among the matches of one token.
pub(crate) struct Dictionary<const SLOTS: usize, const IGNORES_CASE: bool> {
    name: TokenKind,
    words: &'static [(&'static str, TokenKind)],
    /// Indices of `words`. A word whose slot is taken has the next that is free.
    slots: [u32; SLOTS],
    longest: usize,
}

impl<const SLOTS: usize, const IGNORES_CASE: bool> Dictionary<SLOTS, IGNORES_CASE> {
    pub const fn new(name: TokenKind, words: &'static [(&'static str, TokenKind)]) -> Self {
        let mut table = Self { name, words, slots: [EMPTY; SLOTS], longest: 0 };
        let mut index = 0;
        while index < words.len() {
            let text = words[index].0.as_bytes();
            let mut slot = Self::first_slot(text);
            while table.slots[slot] != EMPTY {
                slot = (slot + 1) % SLOTS;
            }
            table.slots[slot] = index as u32;
            if text.len() > table.longest {
                table.longest = text.len();
            }
            index += 1;
        }
        table
    }

    #[inline(always)]
    const fn first_slot(mut text: &[u8]) -> usize {
        let mut hash = HASH_START;
        while let [byte, rest @ ..] = text {
            hash = (hash ^ (*byte | LOWER_CASE) as u32).wrapping_mul(HASH_FACTOR);
            text = rest;
        }
        hash as usize % SLOTS
    }

    pub fn look_up(&self, source: &str, start: usize, end: usize) -> Scanned {
        let text = &source.as_bytes()[start..end];
        if text.len() > self.longest {
            return (self.name, end);
        }
        let mut slot = Self::first_slot(text);
        while let Some(&(word, kind)) = self.words.get(self.slots[slot] as usize) {
            let word = word.as_bytes();
            let is_word = if IGNORES_CASE { word.eq_ignore_ascii_case(text) } else { word == text };
            if is_word {
                return (kind, end);
            }
            slot = (slot + 1) % SLOTS;
        }
        (self.name, end)
    }
}
