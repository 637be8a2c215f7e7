// ---- Tokens ----

/// A token of the source.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Token<'src> {
    kind: TokenKind,
    is_missing: bool,
    start: u32,
    text: &'src str,
}

impl<'src> Token<'src> {
    /// Which token this is.
    pub fn kind(&self) -> TokenKind {
        self.kind
    }

    /// Its bytes in the source.
    pub fn span(&self) -> Range<usize> {
        self.start as usize..self.start as usize + self.text.len()
    }

    /// Its text in the source.
    pub fn text(&self) -> &'src str {
        self.text
    }

    /// Whether error recovery invented it. Such a token is empty.
    pub fn is_missing(&self) -> bool {
        self.is_missing
    }
}

/// A token as the lexer hands it over.
#[derive(Clone, Copy)]
struct Lexeme {
    kind: TokenKind,
    start: u32,
    end: u32,
}

impl Lexeme {
    fn span(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    #[inline]
    fn token(self, source: &str) -> Token<'_> {
        Token { kind: self.kind, is_missing: false, start: self.start, text: &source[self.span()] }
    }
}
