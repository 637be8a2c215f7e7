//! From bytes to text, for grammars and for the command's input files.
//!
//! An input is UTF-8 unless its byte order mark says UTF-16, since any text may be valid input. A grammar
//! is mostly ASCII, which shows UTF-16 without a mark too. A legacy code page is never guessed.

use super::{MAX_GRAMMAR_BYTES, too_large};
use crate::diagnostic::Diagnostic;

/// UTF-16 takes at most twice the room of UTF-8, after its byte order mark.
pub(crate) const MAX_FILE_BYTES: usize = 2 * MAX_GRAMMAR_BYTES + 2;

/// How much of a grammar without a byte order mark is looked at, to tell whether it is UTF-16.
const SAMPLED_UNITS: usize = 512;
/// Fewer ASCII characters than this show nothing.
const MIN_ASCII_UNITS: usize = 3;
/// How much of the text after a bad byte is kept, to show the rest of its line.
const SHOWN_BYTES: usize = 200;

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
    let text = decode_verbatim(bytes)?;
    // Ctrl-Z ends a DOS file, and CR CR LF is a CRLF that was converted twice.
    let text = text.trim_start_matches('\u{FEFF}').trim_end_matches('\u{1A}');
    Ok(text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n"))
}

/// A grammar's text with nothing changed but its encoding.
pub(super) fn decode_verbatim(bytes: &[u8]) -> Result<String, Undecodable> {
    let is_marked = matches!(bytes, [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..] | [0, 0, 0xFE, 0xFF, ..]);
    let orders: [ByteOrder; 2] = [u16::from_le_bytes, u16::from_be_bytes];
    match orders.into_iter().find(|&order| !is_marked && is_unmarked_utf16(bytes, order)) {
        Some(order) => utf16(bytes, order),
        None => decode_by_mark(bytes.to_vec()),
    }
}

/// The text in the encoding that its byte order mark names, or else in UTF-8. It keeps the mark.
pub(crate) fn decode_by_mark(bytes: Vec<u8>) -> Result<String, Undecodable> {
    match bytes[..] {
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => {
            let error = Diagnostic::error("the file is encoded as UTF-32, not UTF-8 or UTF-16");
            Err(Undecodable::as_a_whole(error.help(SAVE_AS_UTF8)))
        }
        [0xFF, 0xFE, ..] => utf16(&bytes, u16::from_le_bytes),
        [0xFE, 0xFF, ..] => utf16(&bytes, u16::from_be_bytes),
        _ => String::from_utf8(bytes)
            .map_err(|error| not_utf8(error.as_bytes(), error.utf8_error().valid_up_to())),
    }
}

/// Makes a unit of UTF-16 from its two bytes.
type ByteOrder = fn([u8; 2]) -> u16;

/// Whether most units would be printable ASCII, which in UTF-8 would take many zero bytes.
fn is_unmarked_utf16(bytes: &[u8], order: ByteOrder) -> bool {
    let printable = u16::from(b'\t')..=u16::from(b'~');
    let sample = || units(bytes, order).take(SAMPLED_UNITS);
    let ascii = sample().filter(|unit| printable.contains(unit)).count();
    let others = sample().count() - ascii;
    bytes.len().is_multiple_of(2) && ascii >= MIN_ASCII_UNITS && ascii > others
}

fn units(bytes: &[u8], order: ByteOrder) -> impl Iterator<Item = u16> {
    bytes.chunks_exact(2).map(move |pair| order([pair[0], pair[1]]))
}

fn utf16(bytes: &[u8], order: ByteOrder) -> Result<String, Undecodable> {
    let text = String::from_utf16(&Vec::from_iter(units(bytes, order))).map_err(|_| {
        let good = char::decode_utf16(units(bytes, order)).map_while(Result::ok);
        not_utf16(good.collect(), "it has half of a surrogate pair")
    })?;
    if !bytes.len().is_multiple_of(2) {
        return Err(not_utf16(text, "it ends in the middle of a character"));
    }
    Ok(text)
}

fn not_utf16(good: String, cause: &str) -> Undecodable {
    let error = Diagnostic::error(format!("the file is not valid UTF-16: {cause}"));
    Undecodable::after(good, "\u{FFFD}", error)
}

fn not_utf8(bytes: &[u8], valid_length: usize) -> Undecodable {
    let (good, rest) = bytes.split_at(valid_length);
    let cause = if bytes.contains(&0) {
        "it seems to be a binary file"
    } else {
        "its encoding seems to be a legacy code page, such as Windows-1252"
    };
    let message = format!("the file is not UTF-8 (byte 0x{:02X}): {cause}", rest[0]);
    let error = Diagnostic::error(message).help(SAVE_AS_UTF8);

    let good = String::from_utf8_lossy(good).into_owned();
    let shown = String::from_utf8_lossy(&rest[..rest.len().min(SHOWN_BYTES)]);
    Undecodable::after(good, &shown, error)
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
