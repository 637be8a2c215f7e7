/// Eight bytes without their high bits. A test of all eight at once sets that bit where it holds.
#[derive(Clone, Copy)]
struct Bytes(u64);

impl Bytes {
    const ONES: u64 = u64::MAX / 0xFF;

    #[inline(always)]
    fn is(self, byte: u8) -> u64 {
        !((self.0 ^ (Self::ONES * byte as u64)) + Self::ONES * 0x7F)
    }

    #[inline(always)]
    fn is_in(self, low: u8, high: u8) -> u64 {
        let from_low = if low == 0 { u64::MAX } else { self.0 + Self::ONES * (0x80 - low as u64) };
        from_low & !(self.0 + Self::ONES * (0x7F - high as u64))
    }
}

/// Skips the ASCII characters that pass the test.
#[inline(always)]
fn skip_while(source: &str, at: usize, test: impl Fn(Bytes) -> u64) -> usize {
    find_stop(source.as_bytes(), at, |word| !test(Bytes(word & (Bytes::ONES * 0x7F))) | word)
}

/// Skips to an ASCII character that passes the test.
#[inline(always)]
fn skip_until(source: &str, at: usize, test: impl Fn(Bytes) -> u64) -> usize {
    find_stop(source.as_bytes(), at, |word| test(Bytes(word & (Bytes::ONES * 0x7F))) & !word)
}

#[inline(always)]
fn find_stop(bytes: &[u8], mut at: usize, stops: impl Fn(u64) -> u64) -> usize {
    while let Some(word) = word_at(bytes, at) {
        match stops(word) & (Bytes::ONES * 0x80) {
            0 => at += 8,
            found => return at + found.trailing_zeros() as usize / 8,
        }
    }
    find_last_stop(bytes, at, stops)
}

#[cold]
fn find_last_stop(bytes: &[u8], at: usize, stops: impl Fn(u64) -> u64) -> usize {
    at + bytes[at..].iter().take_while(|&&byte| stops(byte.into()) & 0x80 == 0).count()
}

/// Skips white space, which is mostly short or else a run of spaces.
#[inline(always)]
fn skip_blanks(source: &str, mut at: usize, test: impl Fn(u8) -> bool) -> usize {
    while source.as_bytes().get(at).is_some_and(|&byte| test(byte)) {
        let next = at + 1;
        while let Some(others) = word_at(source.as_bytes(), at).map(|it| it ^ (Bytes::ONES * 0x20)) {
            if others != 0 {
                at += others.trailing_zeros() as usize / 8;
                break;
            }
            at += 8;
        }
        at = at.max(next);
    }
    at
}

#[inline(always)]
fn word_at(bytes: &[u8], at: usize) -> Option<u64> {
    Some(u64::from_le_bytes(bytes.get(at..at + 8)?.try_into().ok()?))
}
