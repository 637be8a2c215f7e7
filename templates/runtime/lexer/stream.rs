/// Divides the source into tokens, skipped ones too. Their texts add up to the source.
pub fn tokenize(source: &str) -> impl Iterator<Item = Token<'_>> {
    let mut at = 0;
    core::iter::from_fn(
        #[inline(always)]
        move || {
            let start = (at < source.len()).then_some(at)?;
            // Offsets have 32 bits, so a longer source is one unknown token.
            let fits = u32::try_from(source.len()).is_ok();
            let scanned = if fits { scan_any(source, at) } else { (TokenKind::Unknown, source.len()) };
            at = scanned.1;
            let text = source.get(start..at).unwrap_or_default();
            Some(Token { kind: scanned.0, is_missing: false, start: start as u32, text })
        },
    )
}

/// A source whose tokens are read on demand.
#[derive(Clone)]
struct Input<'src> {
    source: &'src str,
    language: &'src Language<'src>,
}

impl<'src> Input<'src> {
    fn new(source: &'src str) -> Self {
        Self { source, language: &LANGUAGE }
    }

    /// All tokens from the boundary `at` on.
    fn lexemes(&self, mut at: usize) -> impl Iterator<Item = Lexeme> + '_ {
        core::iter::from_fn(move || {
            let (kind, end) = (at < self.source.len()).then(|| scan_any(self.source, at))?;
            Some(Lexeme::new(kind, core::mem::replace(&mut at, end), end))
        })
    }

    fn cursor(&self) -> Cursor<'_> {
        let end = Lexeme::new(TokenKind::End, self.source.len(), self.source.len());
        let current = self.lexemes(0).find(|it| !it.kind.is_skipped()).unwrap_or(end);
        Cursor { source: self.source, current }
    }
}

/// Steps through the tokens that are not skipped, and then stays at `End`.
#[derive(Clone)]
struct Cursor<'a> {
    source: &'a str,
    current: Lexeme,
}

impl Cursor<'_> {
    #[inline]
    fn advance(&mut self) {
        self.current = scan_significant(self.source, self.current.end as usize);
    }
}

impl Lexeme {
    #[inline(always)]
    fn new(kind: TokenKind, start: usize, end: usize) -> Self {
        Self { kind, start: start as u32, end: end as u32 }
    }
}
