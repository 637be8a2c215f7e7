/// All the tokens of a source, read before it is parsed.
#[derive(Clone)]
struct Stored {
    /// What the parser sees. Ends in `End`.
    tokens: Vec<Lexeme>,
    /// A line break is here even if it also counts as a newline.
    skipped: Vec<Lexeme>,
}

impl Stored {
    fn for_source(source: &str) -> Self {
        let capacity = source.len() / 8 + 8;
        Self { tokens: Vec::with_capacity(capacity), skipped: Vec::with_capacity(capacity) }
    }

    #[inline(always)]
    fn push(&mut self, lexeme: Lexeme, is_skipped: bool) {
        if is_skipped { &mut self.skipped } else { &mut self.tokens }.push(lexeme);
    }

    fn finish(mut self, source: &str) -> Self {
        self.tokens.push(Lexeme::new(TokenKind::End, source.len(), source.len()));
        self
    }

    /// All tokens from the boundary `from` on.
    fn lexemes(&self, from: usize) -> impl Iterator<Item = Lexeme> + '_ {
        let find = |list: &[Lexeme]| list.partition_point(|it| (it.start as usize) < from);
        let mut indices = (find(&self.tokens), find(&self.skipped));
        core::iter::from_fn(move || self.next(&mut indices))
    }

    /// Merges the two lists.
    fn next(&self, (in_tokens, in_skipped): &mut (usize, usize)) -> Option<Lexeme> {
        let token = *self.tokens.get(*in_tokens)?;
        if let Some(&skipped) = self.skipped.get(*in_skipped).filter(|it| it.start < token.end) {
            *in_skipped += 1;
            if skipped.start < token.start {
                return Some(skipped);
            }
        }
        *in_tokens += 1;
        (token.kind != TokenKind::End).then_some(token)
    }

    fn cursor(&self) -> Cursor<'_> {
        Cursor { tokens: &self.tokens, index: 0, current: self.tokens[0] }
    }
}

/// Offsets have 32 bits, so a longer source is one unknown token.
fn into_tokens(source: &str, lex: impl FnOnce() -> Stored) -> TokenList<'_> {
    let stored = u32::try_from(source.len()).is_ok().then(lex);
    TokenList { source, stored, indices: (0, 0) }
}

struct TokenList<'src> {
    source: &'src str,
    stored: Option<Stored>,
    indices: (usize, usize),
}

impl<'src> Iterator for TokenList<'src> {
    type Item = Token<'src>;

    fn next(&mut self) -> Option<Token<'src>> {
        let Some(stored) = &self.stored else {
            let text = Some(core::mem::take(&mut self.source)).filter(|it| !it.is_empty())?;
            return Some(Token { kind: TokenKind::Unknown, is_missing: false, start: 0, text });
        };
        Some(stored.next(&mut self.indices)?.token(self.source))
    }
}

/// Steps through the tokens that are not skipped, and then stays at `End`.
#[derive(Clone)]
struct Cursor<'a> {
    tokens: &'a [Lexeme],
    index: usize,
    current: Lexeme,
}

impl Cursor<'_> {
    #[inline(always)]
    fn advance(&mut self) {
        if let Some(&next) = self.tokens.get(self.index + 1) {
            (self.index, self.current) = (self.index + 1, next);
        }
    }

    /// The `n`th token after the current one.
    #[inline(always)]
    fn peek(&mut self, n: usize) -> Lexeme {
        self.tokens[(self.index + n).min(self.tokens.len() - 1)]
    }
}

impl Lexeme {
    #[inline(always)]
    fn new(kind: TokenKind, start: usize, end: usize) -> Self {
        Self { kind, start: start as u32, end: end as u32 }
    }
}
