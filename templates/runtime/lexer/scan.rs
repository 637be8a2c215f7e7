/// A token's kind and end. If nothing matches, `Unknown` and the end of the text that could have.
type Scanned = (TokenKind, usize);

#[inline(always)]
fn settle(source: &str, start: usize, scanned: Scanned, quotes: &[(&str, u8)]) -> Scanned {
    if scanned.0 == TokenKind::Unknown {
        return unmatched(source, start, scanned.1, quotes);
    }
    scanned
}

/// Unknown text is never empty, and a string with a slip in it goes on to its closing quote.
#[cold]
fn unmatched(source: &str, start: usize, mut end: usize, quotes: &[(&str, u8)]) -> Scanned {
    if start == 0 && source.starts_with('\u{feff}') && end <= 3 {
        return (TokenKind::ByteOrderMark, 3);
    }
    let (text, bytes) = (&source[start..end], source.as_bytes());
    if let Some(&(_, closing)) = quotes.iter().find(|quote| text.starts_with(quote.0)) {
        let mut is_escaped = text.bytes().rev().take_while(|&it| it == b'\\').count() % 2 == 1;
        while let Some(&byte) = bytes.get(end).filter(|byte| !b"\r\n".contains(byte)) {
            end += 1;
            if byte == closing && !is_escaped {
                break;
            }
            is_escaped = byte == b'\\' && !is_escaped;
        }
    }
    let first = source[start..].chars().next().map_or(0, char::len_utf8);
    (TokenKind::Unknown, end.max(start + first))
}
