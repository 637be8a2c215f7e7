//! From bytes to text, for grammars and for the command's input files.
//!
//! UTF-8 and UTF-16 can be told from the bytes. A legacy code page cannot, so it is never guessed.

use std::fs;
use std::io::{self, Read};
use std::path::Path;

use super::{MAX_GRAMMAR_BYTES, too_large};
use crate::diagnostic::Diagnostic;

/// UTF-16 takes at most twice the room of UTF-8, after its byte order mark.
const MAX_FILE_BYTES: usize = 2 * MAX_GRAMMAR_BYTES + 2;

const SAVE_AS_UTF8: &str = "save the file as UTF-8";

/// Why a file is not text.
#[derive(Debug)]
pub(crate) struct Undecodable {
    pub diagnostic: Box<Diagnostic>,
    /// What the diagnostic points into: the text up to the fault, and a little more.
    pub text: String,
}

/// A grammar's text: without a byte order mark, and with `\n` for every line end.
pub(crate) fn decode(bytes: &[u8]) -> Result<String, Undecodable> {
    if bytes.len() > MAX_FILE_BYTES {
        return Err(Undecodable::as_a_whole(too_large()));
    }
    let text = decode_verbatim(bytes.to_vec())?;
    // Ctrl-Z ends a DOS file, and CR CR LF is a CRLF that was converted twice.
    let text = text.trim_start_matches('\u{FEFF}').trim_end_matches('\u{1A}');
    Ok(text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n"))
}

/// A grammar file's bytes, or enough of them for [`decode`] to refuse it.
pub(crate) fn grammar_bytes(path: &Path) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    fs::File::open(path)?.take(MAX_FILE_BYTES as u64 + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// The text with nothing changed but its encoding.
pub(crate) fn decode_verbatim(bytes: Vec<u8>) -> Result<String, Undecodable> {
    match bytes[..] {
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => {
            let error = Diagnostic::error("the file is encoded as UTF-32, not UTF-8 or UTF-16");
            Err(Undecodable::as_a_whole(error.help(SAVE_AS_UTF8)))
        }
        [0xFF, 0xFE, ..] => utf16(&bytes, u16::from_le_bytes),
        [0xFE, 0xFF, ..] => utf16(&bytes, u16::from_be_bytes),
        _ if is_unmarked_utf16(&bytes, 1) => utf16(&bytes, u16::from_le_bytes),
        _ if is_unmarked_utf16(&bytes, 0) => utf16(&bytes, u16::from_be_bytes),
        _ => String::from_utf8(bytes)
            .map_err(|error| not_utf8(error.as_bytes(), error.utf8_error().valid_up_to())),
    }
}

/// In UTF-16 that is mostly ASCII, most units are a zero high byte and a printable low one.
fn is_unmarked_utf16(bytes: &[u8], high: usize) -> bool {
    let units = || bytes.chunks_exact(2).take(512);
    let ascii = units().filter(|unit| unit[high] == 0 && matches!(unit[1 - high], 9..=126)).count();
    bytes.len().is_multiple_of(2) && ascii >= 3 && 2 * ascii > units().count()
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, Undecodable> {
    let damaged = |text, cause| {
        let error = Diagnostic::error(format!("the file is not valid UTF-16: {cause}"));
        Err(Undecodable::after(text, "\u{FFFD}", error))
    };
    let mut text = String::with_capacity(bytes.len() / 2);
    for c in char::decode_utf16(bytes.chunks_exact(2).map(|pair| unit([pair[0], pair[1]]))) {
        let Ok(c) = c else { return damaged(text, "it has half of a surrogate pair") };
        text.push(c);
    }
    if !bytes.len().is_multiple_of(2) {
        return damaged(text, "it ends in the middle of a character");
    }
    Ok(text)
}

fn not_utf8(bytes: &[u8], valid: usize) -> Undecodable {
    let (before, rest) = bytes.split_at(valid);
    let cause = match bytes.contains(&0) {
        true => "it seems to be a binary file",
        false => "its encoding seems to be a legacy code page, such as Windows-1252",
    };
    let message = format!("the file is not UTF-8 (byte 0x{:02X}): {cause}", rest[0]);
    let error = Diagnostic::error(message).help(SAVE_AS_UTF8);
    let rest = String::from_utf8_lossy(&rest[..rest.len().min(200)]);
    Undecodable::after(String::from_utf8_lossy(before).into_owned(), &rest, error)
}

impl Undecodable {
    pub(crate) fn as_a_whole(diagnostic: Diagnostic) -> Self {
        Self { diagnostic: Box::new(diagnostic), text: String::new() }
    }

    /// `rest` begins with the replacement character that stands for the fault.
    fn after(good: String, rest: &str, diagnostic: Diagnostic) -> Self {
        let fault = good.len()..good.len() + char::REPLACEMENT_CHARACTER.len_utf8();
        Self { diagnostic: Box::new(diagnostic.at(fault.into())), text: good + rest }
    }
}
