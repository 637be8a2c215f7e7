//! From bytes to text, for grammars and for the command's input files.
//!
//! UTF-8 and UTF-16 can be told from the bytes. A legacy code page cannot, so it is never guessed.

use std::fs;
use std::io::{self, Read};
use std::path::Path;

use super::{MAX_GRAMMAR_BYTES, too_large};
use crate::diagnostic::{Diagnostic, Position};

/// UTF-16 takes at most twice the room of UTF-8, after its byte order mark.
const MAX_FILE_BYTES: usize = 2 * MAX_GRAMMAR_BYTES + 2;

/// A grammar's text: without a byte order mark, and with `\n` for every line end.
pub(crate) fn decode(bytes: &[u8]) -> Result<String, Diagnostic> {
    if bytes.len() > MAX_FILE_BYTES {
        return Err(too_large());
    }
    let text = decode_verbatim(bytes.to_vec())?;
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
pub(crate) fn decode_verbatim(bytes: Vec<u8>) -> Result<String, Diagnostic> {
    match bytes[..] {
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => {
            Err(Diagnostic::error("the file is encoded as UTF-32").help(SAVE_AS_UTF8))
        }
        [0xFF, 0xFE, ..] => utf16(&bytes, u16::from_le_bytes),
        [0xFE, 0xFF, ..] => utf16(&bytes, u16::from_be_bytes),
        _ if is_unmarked_utf16(&bytes, 1) => utf16(&bytes, u16::from_le_bytes),
        _ if is_unmarked_utf16(&bytes, 0) => utf16(&bytes, u16::from_be_bytes),
        _ => String::from_utf8(bytes)
            .map_err(|error| not_utf8(error.as_bytes(), error.utf8_error().valid_up_to())),
    }
}

const SAVE_AS_UTF8: &str = "save the file as UTF-8";

/// In UTF-16 that is mostly ASCII, the high byte of most units is zero, and of few the low byte.
fn is_unmarked_utf16(bytes: &[u8], high: usize) -> bool {
    let units = || bytes.chunks_exact(2).take(512);
    let ascii = units().filter(|unit| unit[high] == 0 && matches!(unit[1 - high], 9..=126)).count();
    bytes.len().is_multiple_of(2) && ascii >= 3 && 2 * ascii > units().count()
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, Diagnostic> {
    let units = bytes.chunks_exact(2).map(|pair| unit([pair[0], pair[1]]));
    let mut text = String::with_capacity(bytes.len() / 2);
    let damaged = |text: &str, cause: &str| {
        let Position { line, column } = Position::after(text);
        let place = format!("line {line}, column {column}");
        Diagnostic::error(format!("the file is not valid UTF-16: {cause} at {place}"))
            .help(SAVE_AS_UTF8)
    };
    for c in char::decode_utf16(units) {
        text.push(c.map_err(|_| damaged(&text, "half of a surrogate pair"))?);
    }
    if !bytes.len().is_multiple_of(2) {
        return Err(damaged(&text, "it is cut short"));
    }
    Ok(text)
}

fn not_utf8(bytes: &[u8], valid: usize) -> Diagnostic {
    let Position { line, column } = Position::after(&String::from_utf8_lossy(&bytes[..valid]));
    let byte = bytes[valid];
    let message =
        format!("the file is not UTF-8: byte 0x{byte:02X} at line {line}, column {column}");
    if bytes.contains(&0) {
        return Diagnostic::error(message).note("it seems to be a binary file");
    }
    Diagnostic::error(message)
        .note("it seems to be in a legacy code page, such as Windows-1252")
        .help(SAVE_AS_UTF8)
}
