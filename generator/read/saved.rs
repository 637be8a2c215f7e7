//! From a place in a grammar's decoded text back to the bytes of its file.

use std::collections::BTreeMap;

use super::decode_verbatim;
use crate::diagnostic::{Edit, Span};

/// What `decode` reads as one line feed, the longest first.
const LINE_ENDS: [&str; 4] = ["\r\r\n", "\r\n", "\r", "\n"];

/// A grammar file with its byte order mark and its line ends.
pub(crate) struct Saved {
    text: String,
    is_utf16: bool,
}

impl Saved {
    pub(crate) fn new(bytes: &[u8]) -> Self {
        let text = decode_verbatim(bytes.to_vec()).unwrap_or_default();
        Self { is_utf16: text.as_bytes() != bytes, text }
    }

    /// Makes the edits count the file's bytes, and end their lines as its first line ends.
    pub(crate) fn place<'a>(&self, edits: impl Iterator<Item = &'a mut Edit>) {
        let edits = Vec::from_iter(edits);
        let offsets = self.offsets(edits.iter().flat_map(|edit| [edit.span.start, edit.span.end]));
        let first_end = self.text.find(['\r', '\n']).and_then(|end| line_end(&self.text[end..]));
        for edit in edits {
            edit.span = Span { start: offsets[&edit.span.start], end: offsets[&edit.span.end] };
            edit.text = edit.text.replace('\n', first_end.unwrap_or("\n"));
        }
    }

    /// The offset in the file for each of these in the decoded text.
    fn offsets(&self, wanted: impl Iterator<Item = usize>) -> BTreeMap<usize, usize> {
        let mut offsets = BTreeMap::from_iter(wanted.map(|offset| (offset, 0)));
        let mut rest = self.text.trim_start_matches('\u{FEFF}');
        let mut decoded = 0;
        let mut saved = self.bytes_in(&self.text[..self.text.len() - rest.len()]);
        for (&wanted, found) in &mut offsets {
            while decoded < wanted
                && let Some(character) = rest.chars().next()
            {
                let piece = line_end(rest).unwrap_or(&rest[..character.len_utf8()]);
                decoded += character.len_utf8();
                saved += self.bytes_in(piece);
                rest = &rest[piece.len()..];
            }
            *found = saved;
        }
        offsets
    }

    fn bytes_in(&self, piece: &str) -> usize {
        if self.is_utf16 { size_of::<u16>() * piece.encode_utf16().count() } else { piece.len() }
    }
}

/// The line end that `text` begins with.
fn line_end(text: &str) -> Option<&'static str> {
    LINE_ENDS.into_iter().find(|end| text.starts_with(end))
}
