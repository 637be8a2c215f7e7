//! From byte offsets to lines and columns. A line ends with LF, CRLF or CR.

/// Both count from 1, the column in characters. A leading byte order mark takes no column.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Position {
    pub line: usize,
    pub column: usize,
}

/// Finds many positions in one text, each in about constant time however long its line is.
pub(crate) struct LineIndex<'a> {
    text: &'a str,
    line_starts: Vec<usize>,
    /// The number of characters before each multiple of [`BLOCK`] bytes.
    chars_before_block: Vec<usize>,
}

/// A position costs a count of at most twice this many bytes, and the index a word for each block.
const BLOCK: usize = 256;

/// A line without its line end.
pub(super) struct Line<'a> {
    pub start: usize,
    pub text: &'a str,
}

impl<'a> LineIndex<'a> {
    pub(crate) fn new(text: &'a str) -> Self {
        let bytes = text.as_bytes();
        let after_mark = text.strip_prefix('\u{FEFF}').unwrap_or(text);
        let mut line_starts = vec![text.len() - after_mark.len()];
        for (offset, &byte) in bytes.iter().enumerate() {
            let is_lone_return = byte == b'\r' && bytes.get(offset + 1) != Some(&b'\n');
            if byte == b'\n' || is_lone_return {
                line_starts.push(offset + 1);
            }
        }

        let mut chars_before_block = vec![0];
        let mut total = 0;
        for block in bytes.chunks(BLOCK) {
            total += count_chars(block);
            chars_before_block.push(total);
        }
        Self { text, line_starts, chars_before_block }
    }

    pub(crate) fn text(&self) -> &'a str {
        self.text
    }

    pub(crate) fn position(&self, offset: usize) -> Position {
        let offset = offset.clamp(self.line_starts[0], self.text.len());
        let line = self.line_starts.partition_point(|&start| start <= offset);
        let line_start = self.line_starts[line - 1];
        Position { line, column: 1 + self.chars_before(offset) - self.chars_before(line_start) }
    }

    /// The line with this number.
    pub(super) fn line(&self, number: usize) -> Line<'a> {
        let start = self.line_starts[number - 1];
        let end = self.line_starts.get(number).copied().unwrap_or(self.text.len());
        Line { start, text: self.text[start..end].trim_end_matches(['\r', '\n']) }
    }

    fn chars_before(&self, offset: usize) -> usize {
        let block = offset / BLOCK;
        let rest = &self.text.as_bytes()[block * BLOCK..offset];
        self.chars_before_block[block] + count_chars(rest)
    }
}

/// How many characters begin in these bytes of UTF-8.
fn count_chars(bytes: &[u8]) -> usize {
    let is_continuation = |byte: u8| byte & 0b1100_0000 == 0b1000_0000;
    bytes.iter().filter(|&&byte| !is_continuation(byte)).count()
}

/// The lines of a grammar, each with its offset.
pub(crate) fn lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let mut next_start = 0;
    text.split('\n').map(move |line| {
        let start = next_start;
        next_start += line.len() + "\n".len();
        (start, line)
    })
}
