/// What ends an `until` token.
struct Closer<'a> {
    /// Its text, divided where the opener's group stands.
    parts: &'a [&'a str],
    /// What lies before and after the group in the opener.
    cuts: Option<[Cut<'a>; 2]>,
    is_nested: bool,
    /// The texts that open an inner level. With none, the opener itself does.
    inner_openers: &'a [&'a str],
}

/// A number of characters, and then any from these ranges.
type Cut<'a> = (usize, &'a [(char, char)]);

impl Closer<'_> {
    /// Extends the opener that lies at `start` to its closer.
    #[inline(never)]
    fn close(&self, source: &str, start: usize, (kind, mut at): Scanned) -> Scanned {
        let (bytes, opener) = (source.as_bytes(), [&source[start..at]]);
        let (group, unclosed) = (self.group(opener[0]), (TokenKind::Unknown, source.len()));
        if group.len() > 32 && !self.is_nested {
            // To compare so long a closer at each offset could take quadratic time.
            let closer = self.parts.join(group);
            return source[at..].find(&closer).map_or(unclosed, |it| (kind, at + it + closer.len()));
        }
        let closer = || self.parts.iter().flat_map(|&part| [group, part]).skip(1);
        let Some(first) = closer().find_map(|part| part.bytes().next()) else { return (kind, at) };
        let inner = if self.inner_openers.is_empty() { &opener } else { self.inner_openers };
        let after = |at: usize, text: &str| {
            (text.is_empty() || bytes[at..].starts_with(text.as_bytes())).then_some(at + text.len())
        };
        let mut depth = 1_usize;
        while depth > 0 {
            at = if first.is_ascii() && !self.is_nested {
                skip_until(source, at, |b| b.is(first))
            } else {
                let is_plain = |&&b: &&u8| b != first && inner.iter().all(|it| it.as_bytes()[0] != b);
                at + bytes[at..].iter().take_while(is_plain).count()
            };
            let opened = || inner.iter().filter(|_| self.is_nested).find_map(|it| after(at, it));
            (at, depth) = match closer().try_fold(at, after) {
                Some(end) => (end, depth - 1),
                None if at == bytes.len() => return unclosed,
                None => opened().map_or((at + 1, depth), |end| (end, depth + 1)),
            };
        }
        (kind, at)
    }

    fn group<'s>(&self, opener: &'s str) -> &'s str {
        let Some([front, back]) = self.cuts else { return "" };
        let is_cut = |(count, ranges): Cut<'_>, seen: &mut usize, c: char| {
            *seen += 1;
            *seen <= count || ranges.iter().any(|&(low, high)| (low..=high).contains(&c))
        };
        let mut seen = (0, 0);
        let rest = opener.trim_start_matches(|c| is_cut(front, &mut seen.0, c));
        rest.trim_end_matches(|c| is_cut(back, &mut seen.1, c))
    }
}
