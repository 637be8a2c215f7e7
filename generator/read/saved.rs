//! From a grammar's decoded text back to the bytes of its file.

use std::collections::BTreeMap;

use super::decode_verbatim;
use crate::diagnostic::{Edit, Span};

/// What `decode` reads as one line feed, the longest first.
const LINE_ENDS: [&str; 4] = ["\r\r\n", "\r\n", "\r", "\n"];

/// A grammar file with its byte order mark and its line ends.
pub(crate) struct Saved {
    text: String,
    is_utf16: bool,
    is_big_endian: bool,
}

impl Saved {
    pub(crate) fn new(bytes: &[u8]) -> Self {
        let text = decode_verbatim(bytes).unwrap_or_default();
        let first_unit = text.encode_utf16().next().map(u16::to_be_bytes);
        let is_big_endian = first_unit.as_ref() == bytes.first_chunk();
        Self { is_utf16: text.as_bytes() != bytes, is_big_endian, text }
    }

    /// The bytes of another text, saved in the same way.
    pub(crate) fn encode(&self, decoded: &str) -> Vec<u8> {
        let mark = if self.text.starts_with('\u{FEFF}') { "\u{FEFF}" } else { "" };
        let end = if self.text.ends_with('\u{1A}') { "\u{1A}" } else { "" };
        let text = format!("{mark}{}{end}", decoded.replace('\n', first_line_end(&self.text)));
        match (self.is_utf16, self.is_big_endian) {
            (false, _) => text.into_bytes(),
            (true, true) => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            (true, false) => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        }
    }

    /// Makes the edits count the file's bytes, and end their lines as its first line ends.
    pub(crate) fn place<'a>(&self, edits: impl Iterator<Item = &'a mut Edit>) {
        let edits = Vec::from_iter(edits);
        let offsets = self.offsets(edits.iter().flat_map(|edit| [edit.span.start, edit.span.end]));
        for edit in edits {
            edit.span = Span { start: offsets[&edit.span.start], end: offsets[&edit.span.end] };
            edit.text = edit.text.replace('\n', first_line_end(&self.text));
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

pub(crate) fn first_line_end(text: &str) -> &'static str {
    text.find(['\r', '\n']).and_then(|end| line_end(&text[end..])).unwrap_or("\n")
}

/// The line end that `text` begins with.
fn line_end(text: &str) -> Option<&'static str> {
    LINE_ENDS.into_iter().find(|end| text.starts_with(end))
}
