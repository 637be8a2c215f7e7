// ---- Errors ----

/// A syntax error. It displays as `LINE:COLUMN: message`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct SyntaxError {
    span: Range<usize>,
    line: usize,
    column: usize,
    message: String,
    expected: Vec<TokenKind>,
    edits: Vec<(Range<usize>, String)>,
    opener: Option<Range<usize>>,
}

impl SyntaxError {
    fn new(span: Range<usize>, message: String) -> Self {
        Self { span, message, ..Self::default() }
    }

    /// Its bytes in the source.
    pub fn span(&self) -> Range<usize> {
        self.span.clone()
    }

    /// The line where it begins, counted from 1.
    pub fn line(&self) -> usize {
        self.line
    }

    /// The column where it begins, counted in characters from 1.
    pub fn column(&self) -> usize {
        self.column
    }

    /// What is wrong, without the position.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// Exactly the tokens that could have stood here.
    pub fn expected(&self) -> &[TokenKind] {
        &self.expected
    }

    /// Its repair, for a quick fix: ranges of the source, each with the text to put there.
    pub fn edits(&self) -> &[(Range<usize>, String)] {
        &self.edits
    }

    /// The bracket that a missing closer belongs to.
    pub fn opener(&self) -> Option<Range<usize>> {
        self.opener.clone()
    }

    /// The message, with its line of `source` and a caret under the place.
    pub fn render(&self, source: &str) -> String {
        render_snippet(source, self.span(), self)
    }
}

fn render_snippet(source: &str, span: Range<usize>, message: &dyn fmt::Display) -> String {
    let (before, after) = source.split_at_checked(span.start).unwrap_or_default();
    let in_line = |c: &char| !"\r\n\u{feff}".contains(*c);
    // A very long line is cut to the part around the error.
    let lead: Vec<char> = before.chars().rev().take_while(in_line).take(120).collect();
    let after: String = after.chars().take_while(in_line).take(120).collect();
    let visible = |c: char| if c.is_control() && c != '\t' { '\u{fffd}' } else { c };
    let line: String = lead.iter().rev().copied().chain(after.chars()).map(visible).collect();
    let indent: String = lead.iter().rev().map(|&c| blank(c)).collect();
    let marked = after.char_indices().take_while(|it| it.0 < span.len());
    let carets = "^".repeat(marked.map(|it| blank(it.1).len()).sum::<usize>().max(1));
    alloc::format!("{message}\n  {line}\n  {indent}{carets}")
}

/// White space as wide as the character is in a terminal.
fn blank(c: char) -> &'static str {
    match u32::from(c) {
        0x9 => "\t",
        0x300..=0x36f | 0x200b..=0x200d | 0xfe00..=0xfe0f => "",
        0x1100..=0x115f | 0x2e80..=0xa4cf | 0xac00..=0xd7a3 | 0xf900..=0xfaff => "  ",
        0xff01..=0xff60 | 0x1f300..=0x1faff | 0x20000..=0x3fffd => "  ",
        _ => " ",
    }
}

impl fmt::Display for SyntaxError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}: {}", self.line, self.column, self.message)
    }
}

impl core::error::Error for SyntaxError {}

/// All the errors of a source, in order. It derefs to a slice, and displays one error a line.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SyntaxErrors(Vec<SyntaxError>);

impl core::ops::Deref for SyntaxErrors {
    type Target = [SyntaxError];

    fn deref(&self) -> &[SyntaxError] {
        &self.0
    }
}

impl IntoIterator for SyntaxErrors {
    type Item = SyntaxError;
    type IntoIter = alloc::vec::IntoIter<SyntaxError>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.into_iter()
    }
}

impl<'a> IntoIterator for &'a SyntaxErrors {
    type Item = &'a SyntaxError;
    type IntoIter = core::slice::Iter<'a, SyntaxError>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.iter()
    }
}

impl fmt::Display for SyntaxErrors {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut errors = self.iter().enumerate();
        errors.try_for_each(|(index, error)| write!(f, "{}{error}", if index > 0 { "\n" } else { "" }))
    }
}

impl core::error::Error for SyntaxErrors {}

fn strictly((tree, errors): (Tree<'_>, Vec<SyntaxError>)) -> Result<Tree<'_>, SyntaxErrors> {
    if errors.is_empty() {
        Ok(tree)
    } else {
        Err(SyntaxErrors(errors))
    }
}

/// Sorts the errors and gives each its line and column. A line ends at LF, CRLF or CR.
fn locate(errors: &mut [SyntaxError], source: &str) {
    errors.sort_by_key(|error| error.span.start);
    let (mut chars, mut line, mut column) = (source.char_indices().peekable(), 1, 1);
    for error in errors {
        while let Some((at, c)) = chars.next_if(|it| it.0 < error.span.start) {
            match c {
                '\u{feff}' if at == 0 => {}
                '\n' if source[..at].ends_with('\r') => {}
                '\n' | '\r' => (line, column) = (line + 1, 1),
                _ => column += 1,
            }
        }
        (error.line, error.column) = (line, column);
        if let Some(between) = error.opener.as_ref().and_then(|it| source.get(it.start..error.span.start)) {
            error.message += &alloc::format!(" on line {}", line - between.matches('\n').count());
        }
    }
}
