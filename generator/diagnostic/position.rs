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
    chars_before: Vec<usize>,
}

const BLOCK: usize = 256;

impl<'a> LineIndex<'a> {
    pub(crate) fn new(text: &'a str) -> Self {
        let bytes = text.as_bytes();
        let ends_line = |&at: &usize| match bytes[at] {
            b'\r' => bytes.get(at + 1) != Some(&b'\n'),
            byte => byte == b'\n',
        };
        let mut line_starts =
            vec![text.len() - text.strip_prefix('\u{FEFF}').unwrap_or(text).len()];
        line_starts.extend((0..bytes.len()).filter(ends_line).map(|at| at + 1));
        let mut chars_before = vec![0];
        for block in bytes.chunks(BLOCK) {
            chars_before.push(chars_before[chars_before.len() - 1] + count_chars(block));
        }
        Self { text, line_starts, chars_before }
    }

    pub(crate) fn text(&self) -> &'a str {
        self.text
    }

    pub(crate) fn position(&self, offset: usize) -> Position {
        let offset = offset.clamp(self.line_starts[0], self.text.len());
        let line = self.line_starts.partition_point(|&start| start <= offset);
        let chars_before = |offset: usize| {
            let rest = &self.text.as_bytes()[offset - offset % BLOCK..offset];
            self.chars_before[offset / BLOCK] + count_chars(rest)
        };
        Position {
            line,
            column: 1 + chars_before(offset) - chars_before(self.line_starts[line - 1]),
        }
    }

    /// The offset and the text of a line, without its line end.
    pub(crate) fn line(&self, line: usize) -> (usize, &'a str) {
        let start = self.line_starts[line - 1];
        let end = self.line_starts.get(line).copied().unwrap_or(self.text.len());
        (start, self.text[start..end].trim_end_matches(['\r', '\n']))
    }
}

fn count_chars(bytes: &[u8]) -> usize {
    bytes.iter().filter(|&&byte| byte & 0xC0 != 0x80).count()
}

/// The lines of a grammar, each with its offset.
pub(crate) fn lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    text.split('\n')
        .scan(0, |next, line| Some((std::mem::replace(next, *next + line.len() + 1), line)))
}
