//! Skips runs of characters, eight bytes at a time.

/// A word times a byte is that byte eight times.
const EACH: u64 = u64::MAX / 0xFF;
const LOW_BITS: u64 = EACH * 0x7F;
const HIGH_BITS: u64 = EACH * 0x80;
const SPACES: u64 = EACH * b' ' as u64;

/// Eight bytes without their high bits. A test of all eight at once sets that bit where it holds.
#[derive(Clone, Copy)]
pub(crate) struct Bytes(u64);

impl Bytes {
    #[inline(always)]
    pub fn is(self, byte: u8) -> u64 {
        let differences = self.0 ^ (EACH * byte as u64);
        !(differences + LOW_BITS)
    }

    #[inline(always)]
    pub fn is_in(self, low: u8, high: u8) -> u64 {
        let from_low = if low == 0 { u64::MAX } else { self.0 + EACH * (0x80 - low as u64) };
        let above_high = self.0 + EACH * (0x7F - high as u64);
        from_low & !above_high
    }
}

/// Skips the ASCII characters that pass the test.
#[inline(always)]
pub(crate) fn skip_while(source: &str, at: usize, test: impl Fn(Bytes) -> u64) -> usize {
    find_stop(source.as_bytes(), at, |word| !test(Bytes(word & LOW_BITS)) | word)
}

/// Skips to an ASCII character that passes the test.
#[inline(always)]
pub(crate) fn skip_until(source: &str, at: usize, test: impl Fn(Bytes) -> u64) -> usize {
    find_stop(source.as_bytes(), at, |word| test(Bytes(word & LOW_BITS)) & !word)
}

#[inline(always)]
fn find_stop(bytes: &[u8], mut at: usize, stops: impl Fn(u64) -> u64) -> usize {
    while let Some(word) = word_at(bytes, at) {
        match stops(word) & HIGH_BITS {
            0 => at += 8,
            found => return at + zero_bytes(found),
        }
    }
    find_last_stop(bytes, at, stops)
}

#[cold]
fn find_last_stop(bytes: &[u8], at: usize, stops: impl Fn(u64) -> u64) -> usize {
    at + bytes[at..].iter().take_while(|&&byte| stops(byte.into()) & 0x80 == 0).count()
}

/// Skips white space, which is mostly short or else a run of spaces. A space passes the test.
#[inline(always)]
pub(crate) fn skip_blanks(source: &str, mut at: usize, test: impl Fn(u8) -> bool) -> usize {
    let bytes = source.as_bytes();
    while bytes.get(at).is_some_and(|&byte| test(byte)) {
        at += 1;
        if bytes.get(at) != Some(&b' ') {
            continue;
        }
        while let Some(word) = word_at(bytes, at) {
            if word != SPACES {
                at += zero_bytes(word ^ SPACES);
                break;
            }
            at += 8;
        }
    }
    at
}

#[inline(always)]
fn word_at(bytes: &[u8], at: usize) -> Option<u64> {
    Some(u64::from_le_bytes(*bytes.get(at..at + 8)?.first_chunk()?))
}

/// How many zero bytes a word begins with.
#[inline(always)]
fn zero_bytes(word: u64) -> usize {
    word.trailing_zeros() as usize / 8
}
