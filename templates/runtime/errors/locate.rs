//! Gives errors their lines and columns. A line ends at LF, CRLF or CR.

use core::ops::Range;

use super::alloc::format;
use super::alloc::string::String;
use super::alloc::vec::Vec;
use super::errors::SyntaxError;
use super::token::text_start;

/// Sorts the errors, gives each its position, and names the line of its opener.
pub(crate) fn locate(errors: &mut [SyntaxError], source: &str) {
    // The errors are few and nearly in order, and the library's sorts would add 12 kB to a parser.
    for index in 1..errors.len() {
        let start = errors[index].span.start;
        let place = errors[..index].partition_point(|earlier| earlier.span.start <= start);
        for later in (place..index).rev() {
            errors.swap(later, later + 1);
        }
    }

    // All the offsets in order, so that the source is read once.
    let mut offsets = Vec::new();
    for error in errors.iter() {
        for span in [Some(&error.span), error.opener.as_ref()].into_iter().flatten() {
            offsets.insert(offsets.partition_point(|&other| other < span.start), span.start);
        }
    }

    let mut position = Position { offset: text_start(source), line: 1, column: 1 };
    let mut positions = Vec::new();
    for &offset in &offsets {
        position.advance(source, offset);
        positions.push(position);
    }
    let position_of = |offset| positions[offsets.partition_point(|&other| other < offset)];

    for error in errors {
        let position = position_of(error.span.start);
        error.line = position.line;
        error.column = position.column;
        if let Some(opener) = &error.opener {
            error.message += &format!(" on line {}", position_of(opener.start).line);
        }
    }
}

/// One error, with its line and column.
pub(crate) fn error_at(span: Range<usize>, message: String, source: &str) -> SyntaxError {
    let mut error = SyntaxError::new(span, message);
    locate(core::slice::from_mut(&mut error), source);
    error
}

#[derive(Clone, Copy)]
struct Position {
    offset: usize,
    line: usize,
    column: usize,
}

impl Position {
    fn advance(&mut self, source: &str, offset: usize) {
        let Some(mut text) = source.get(self.offset..offset) else { return };
        // This line end has been counted.
        if source[..self.offset].ends_with('\r') {
            text = text.strip_prefix('\n').unwrap_or(text);
        }
        self.offset = offset;

        let line_ends = count_line_ends(text.as_bytes());
        if line_ends > 0 {
            self.line += line_ends;
            self.column = 1;
            for line_end in ['\n', '\r'] {
                text = text.rsplit_once(line_end).map_or(text, |(_, last_line)| last_line);
            }
        }
        self.column += text.chars().count();
    }
}

fn count_line_ends(bytes: &[u8]) -> usize {
    let Some((first, rest)) = bytes.split_first() else { return 0 };
    let mut count = usize::from(matches!(first, b'\n' | b'\r'));
    // The compiler counts many bytes at once if there are no branches and a sum fits in a byte.
    const CHUNK: usize = 128;
    for (previous, chunk) in bytes.chunks(CHUNK).zip(rest.chunks(CHUNK)) {
        let mut in_chunk = 0_u8;
        for (&previous, &byte) in previous.iter().zip(chunk) {
            in_chunk += u8::from((byte == b'\r') | ((byte == b'\n') & (previous != b'\r')));
        }
        count += usize::from(in_chunk);
    }
    count
}
