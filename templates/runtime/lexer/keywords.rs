//! Tells keywords from names with a perfect hash table.

use super::TokenKind;
use super::scan::Scanned;

/// No keyword is longer than this many bytes.
const LONGEST: usize = 16;

/// The keywords among the matches of one token.
pub(crate) struct Keywords<const WORDS: usize, const SLOTS: usize, const IGNORES_CASE: bool> {
    multiplier: u64,
    /// Indices of `words`.
    slots: [u16; SLOTS],
    /// The first matches nothing, and has the kind of a name.
    words: [Word; WORDS],
}

#[derive(Clone, Copy)]
struct Word {
    /// Its text, padded with 0xFF bytes.
    bytes: u128,
    kind: TokenKind,
}

impl<const WORDS: usize, const SLOTS: usize, const IGNORES_CASE: bool>
    Keywords<WORDS, SLOTS, IGNORES_CASE>
{
    pub const fn new(name: TokenKind, multiplier: u64, words: &[(&str, TokenKind)]) -> Self {
        let nothing = Word { bytes: u128::MAX, kind: name };
        let mut table = Self { multiplier, slots: [0; SLOTS], words: [nothing; WORDS] };
        let mut index = 1;
        while index < WORDS {
            let (text, kind) = words[index - 1];
            let bytes = u128::from_le_bytes(padded(text.as_bytes()));
            let slot = table.slot(bytes);
            assert!(table.slots[slot] == 0, "two keywords share a slot");
            table.slots[slot] = index as u16;
            table.words[index] = Word { bytes, kind };
            index += 1;
        }
        table
    }

    #[inline(always)]
    const fn slot(&self, bytes: u128) -> usize {
        let low = bytes as u64;
        let high = (bytes >> 64) as u64;
        let hash = low.wrapping_add(high.rotate_left(29)).wrapping_mul(self.multiplier);
        (hash >> (u64::BITS - SLOTS.ilog2())) as usize
    }

    #[inline(always)]
    pub fn look_up(&self, source: &str, start: usize, end: usize) -> Scanned {
        let rest = source.as_bytes().get(start..).unwrap_or_default();
        let mut chunk = rest.first_chunk().copied().unwrap_or_else(|| padded(rest));
        if IGNORES_CASE {
            chunk.make_ascii_lowercase();
        }
        let bytes = u128::from_le_bytes(chunk) | PADDING[(end - start).min(LONGEST)];
        let index = usize::from(self.slots[self.slot(bytes)]);
        // No branch, since it could not be predicted.
        let is_keyword = self.words[index].bytes == bytes;
        (self.words[index * usize::from(is_keyword)].kind, end)
    }
}

/// Covers the bytes after a word of each length.
static PADDING: [u128; LONGEST + 1] = {
    let mut masks = [0; LONGEST + 1];
    let mut length = 0;
    while length < LONGEST {
        masks[length] = u128::MAX << (8 * length);
        length += 1;
    }
    masks
};

#[cold]
const fn padded(text: &[u8]) -> [u8; LONGEST] {
    let mut bytes = [0xFF; LONGEST];
    let mut index = 0;
    while index < text.len() {
        bytes[index] = text[index];
        index += 1;
    }
    bytes
}
