impl Stored {
    /// Replaces each split token with its pieces, which `splits` gives by kind and length.
    fn split(mut self, source: &str, splits: &[&[(TokenKind, usize)]]) -> Self {
        let mut tokens = Vec::with_capacity(self.tokens.len() + self.tokens.len() / 16);
        for &whole in &self.tokens {
            let Some(pieces) = splits.iter().find(|pieces| pieces[0].0 == whole.kind) else {
                tokens.push(whole);
                continue;
            };
            let Range { mut start, end } = whole.span();
            for (index, &(kind, length)) in pieces.iter().enumerate() {
                // A lexer of the user's may give the token other text than its literal.
                let fits = |&cut: &usize| cut < end && source.is_char_boundary(cut);
                let cut = Some(start + length).filter(fits).filter(|_| index + 1 < pieces.len());
                tokens.push(Lexeme::new(kind, start, cut.unwrap_or(end)));
                start = cut.unwrap_or(end);
            }
        }
        self.tokens = tokens;
        self
    }
}
