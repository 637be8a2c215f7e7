/// A perfect hash table of the keywords among the matches of one token.
struct Keywords<const WORDS: usize, const SLOTS: usize, const IGNORES_CASE: bool> {
    multiplier: u64,
    /// Indices of `words`.
    slots: [u16; SLOTS],
    /// Each word, padded with 0xFF bytes. The first matches nothing, and has the kind of a name.
    words: [(u128, TokenKind); WORDS],
}

impl<const WORDS: usize, const SLOTS: usize, const IGNORES_CASE: bool> Keywords<WORDS, SLOTS, IGNORES_CASE> {
    const fn new(name: TokenKind, multiplier: u64, words: &[(&str, TokenKind)]) -> Self {
        let mut table = Self { multiplier, slots: [0; SLOTS], words: [(u128::MAX, name); WORDS] };
        let mut index = 1;
        while index < WORDS {
            let word = u128::from_le_bytes(padded(words[index - 1].0.as_bytes()));
            assert!(table.slots[table.slot(word)] == 0, "two keywords share a slot");
            table.slots[table.slot(word)] = index as u16;
            table.words[index] = (word, words[index - 1].1);
            index += 1;
        }
        table
    }

    #[inline(always)]
    const fn slot(&self, word: u128) -> usize {
        let key = (word as u64).wrapping_add(((word >> 64) as u64).rotate_left(29));
        (key.wrapping_mul(self.multiplier) >> (64 - SLOTS.ilog2())) as usize
    }

    #[inline(always)]
    fn look_up(&self, source: &str, start: usize, end: usize) -> Scanned {
        let rest = source.as_bytes().get(start..).unwrap_or_default();
        let mut bytes = rest.first_chunk().copied().unwrap_or_else(|| padded(rest));
        if IGNORES_CASE {
            bytes.make_ascii_lowercase();
        }
        let word = u128::from_le_bytes(bytes) | PADDING[(end - start).min(16)];
        let index = usize::from(self.slots[self.slot(word)]);
        (self.words[index * usize::from(self.words[index].0 == word)].1, end)
    }
}

/// Covers the bytes after a word of each length.
static PADDING: [u128; 17] = {
    let (mut masks, mut length) = ([0; 17], 0);
    while length < 16 {
        masks[length] = u128::MAX << (8 * length);
        length += 1;
    }
    masks
};

#[cold]
const fn padded(text: &[u8]) -> [u8; 16] {
    let (mut bytes, mut index) = ([0xFF; 16], 0);
    while index < text.len() {
        bytes[index] = text[index];
        index += 1;
    }
    bytes
}
