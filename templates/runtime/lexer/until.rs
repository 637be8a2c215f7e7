//! Finds the end of an `until` token.

use super::TokenKind;
use super::scan::{NEVER_CLOSED, Scanned};
use super::skip::skip_until;

/// To compare a longer group at each offset could take quadratic time.
const LONG_GROUP: usize = 32;

/// What ends an `until` token.
pub(crate) struct Closer<'a> {
    /// Its text, divided where the opener's group stands.
    pub parts: &'a [&'a str],
    /// What lies before and after the group in the opener.
    pub cuts: Option<[Cut<'a>; 2]>,
    pub is_nested: bool,
    /// The texts that open an inner level. With none, the opener itself does.
    pub inner_openers: &'a [&'a str],
    /// It begins with a line end, which may be the one that ends the opener.
    pub begins_line: bool,
    /// A line end or the end of the input comes after its parts.
    pub ends_line: bool,
    pub before: Option<Before<'a>>,
}

/// What must come after a closer.
pub(crate) struct Before<'a> {
    pub characters: &'a [(char, char)],
    pub allows_end: bool,
}

/// A number of characters, and then any from these ranges.
#[derive(Clone, Copy)]
pub(crate) struct Cut<'a> {
    pub count: usize,
    pub ranges: &'a [(char, char)],
}

impl Closer<'_> {
    /// Extends the opener that lies at `start` to its closer.
    #[inline(never)]
    pub fn close(&self, source: &str, start: usize, (kind, at): Scanned) -> Scanned {
        let opener = &source[start..at];
        let group = self.group(opener);
        let body = at - usize::from(self.begins_line && opener.ends_with('\n'));
        let end = if self.is_nested {
            self.find_nested(source, body, opener, group)
        } else {
            self.find(source, body, group)
        };
        end.map_or((TokenKind::Unknown, NEVER_CLOSED), |end| (kind, end))
    }

    #[inline]
    fn find(&self, source: &str, mut at: usize, group: &str) -> Option<usize> {
        let Some(first) = self.first_byte(group) else { return Some(at) };
        if group.len() > LONG_GROUP || !first.is_ascii() {
            let closer = self.parts.join(group);
            let mut matches = source[at..].match_indices(&closer);
            return matches.find_map(|(offset, _)| self.ending(source, at + offset + closer.len()));
        }
        while at <= source.len() {
            at = skip_until(source, at, |bytes| bytes.is(first));
            if let Some(end) = self.after(source, at, group) {
                return Some(end);
            }
            at += 1;
        }
        None
    }

    fn find_nested(&self, source: &str, mut at: usize, opener: &str, group: &str) -> Option<usize> {
        let Some(first) = self.first_byte(group) else { return Some(at) };
        let bytes = source.as_bytes();
        let itself = [opener];
        let openers = if self.inner_openers.is_empty() { &itself } else { self.inner_openers };
        let may_begin =
            |&byte: &u8| byte == first || openers.iter().any(|opener| opener.as_bytes()[0] == byte);

        let mut depth = 1_usize;
        while depth > 0 {
            at += bytes[at..].iter().position(may_begin)?;
            if let Some(end) = self.after(source, at, group) {
                depth -= 1;
                // The next closer may begin with the line end of this one.
                let shares_line_end = depth > 0 && self.begins_line && bytes[end - 1] == b'\n';
                at = end - usize::from(shares_line_end);
            } else if let Some(end) = openers.iter().find_map(|opener| after(bytes, at, opener)) {
                at = end;
                depth += 1;
            } else {
                at += 1;
            }
        }
        Some(at)
    }

    fn first_byte(&self, group: &str) -> Option<u8> {
        let (first, later) = self.parts.split_first()?;
        let mut texts = [*first].into_iter().chain(later.iter().flat_map(|&part| [group, part]));
        let line_end = if self.ends_line { Some(b'\n') } else { None };
        texts.find_map(|text| text.bytes().next()).or(line_end)
    }

    /// The offset after the closer, if it stands at `at`. The group stands between its parts.
    #[inline(always)]
    fn after(&self, source: &str, at: usize, group: &str) -> Option<usize> {
        let bytes = source.as_bytes();
        let (first, later) = self.parts.split_first()?;
        let mut end = after(bytes, at, first)?;
        for part in later {
            end = after(bytes, after(bytes, end, group)?, part)?;
        }
        self.ending(source, end)
    }

    /// The end of the token, if the closer's parts may end at `at`.
    fn ending(&self, source: &str, mut at: usize) -> Option<usize> {
        let bytes = source.as_bytes();
        if self.ends_line && at < bytes.len() {
            at = after(bytes, at, "\n").or_else(|| after(bytes, at, "\r\n"))?;
        }
        let Some(before) = &self.before else { return Some(at) };
        let is_allowed = match source.get(at..)?.chars().next() {
            Some(next) => is_among(before.characters, next),
            None => before.allows_end,
        };
        if is_allowed { Some(at) } else { None }
    }

    fn group<'s>(&self, opener: &'s str) -> &'s str {
        let Some([front, back]) = self.cuts else { return "" };
        opener.trim_start_matches(front.pattern()).trim_end_matches(back.pattern())
    }
}

impl<'a> Cut<'a> {
    /// Says of one character after another whether it is cut.
    fn pattern(self) -> impl FnMut(char) -> bool + 'a {
        let mut seen = 0;
        move |character| {
            seen += 1;
            seen <= self.count || is_among(self.ranges, character)
        }
    }
}

/// The offset after `text`, if it stands at `at`. Most texts are too short for `memcmp` to pay.
#[inline(always)]
fn after(bytes: &[u8], at: usize, text: &str) -> Option<usize> {
    let found = bytes.get(at..at + text.len())?;
    found
        .iter()
        .zip(text.bytes())
        .all(|(&found, wanted)| found == wanted)
        .then_some(at + text.len())
}

fn is_among(ranges: &[(char, char)], character: char) -> bool {
    ranges.iter().any(|&(low, high)| (low..=high).contains(&character))
}
