/// The offset of the first byte from `at` on that fails the test.
#[inline(always)]
fn skip_while(source: &str, mut at: usize, test: impl Fn(u8) -> bool) -> usize {
    let bytes = source.as_bytes();
    while let Some(chunk) = bytes.get(at..).and_then(<[u8]>::first_chunk::<16>) {
        // The compiler makes vector instructions of this.
        let stops =
            u128::from_le_bytes(core::array::from_fn(|i| if test(chunk[i]) { 0 } else { 0xFF }));
        if stops != 0 {
            return at + stops.trailing_zeros() as usize / 8;
        }
        at += 16;
    }
    while bytes.get(at).is_some_and(|&byte| test(byte)) {
        at += 1;
    }
    at
}

#[inline(always)]
fn is_in(byte: u8, low: u8, high: u8) -> bool {
    byte.wrapping_sub(low) <= high - low
}
