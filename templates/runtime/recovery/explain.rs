// ---- What an error says ----

/// What could have stood at a token.
#[derive(Default)]
struct Expectation<'a> {
    kinds: Vec<TokenKind>,
    /// The same in the grammar's words: a described rule stands for all its tokens.
    names: Vec<&'a str>,
    /// The grammar's own message, or the lexer's.
    phrase: Option<String>,
}

impl<'a> Recovery<'a> {
    /// The error for a token that cannot stand where it does.
    fn unexpected(&self, index: usize, Expectation { kinds, names, phrase }: Expectation<'a>) -> SyntaxError {
        let found = self.quote(index);
        let message = phrase.unwrap_or_else(|| match &names[..] {
            [only] => alloc::format!("expected {only}, found {found}"),
            [most @ .., last] if most.len() < 8 => {
                alloc::format!("expected {} or {last}, found {found}", most.join(", "))
            }
            _ => alloc::format!("unexpected {}", bare(&found)),
        });
        SyntaxError { expected: kinds, ..SyntaxError::new(self.token(index).span(), message) }
    }

    fn expectation(&mut self, index: usize) -> Expectation<'a> {
        let (language, found) = (self.input.language, self.token(index));
        let note = |occasion, row: u16| {
            let mut notes = language.notes.iter().filter(|it| it.0 == occasion && it.1.contains(&row));
            notes.find(|it| it.2.is_empty() || it.2.contains(&found.kind)).map(|it| it.3)
        };
        let (mut expectation, mut missing) = (Expectation::default(), None);
        // The end has the first index, and reads best last.
        for kind in (1..language.tokens.len()).chain([0]).map(TokenKind::from_index) {
            if self.fits(index, kind) {
                let first_note = |occasion| self.machine.entered.iter().find_map(|&row| note(occasion, row));
                let name = first_note(Occasion::Describe).unwrap_or(language.name(kind));
                missing = missing.or(first_note(Occasion::Missing));
                expectation.kinds.push(kind);
                expectation.names.extend((!expectation.names.contains(&name)).then_some(name));
            }
        }
        let below = |it: &State<'a>| (it.row != u16::MAX).then(|| self.machine.frames[it.below as usize]);
        let mut frames = core::iter::successors(Some(self.restart(index).1), below).take(64);
        let phrase = frames.find_map(|it| note(Occasion::Unexpected, it.row));
        expectation.phrase = self.lexical_message(index).or(missing.or(phrase).map(String::from));
        expectation
    }

    fn lexical_message(&self, index: usize) -> Option<String> {
        let lexeme = Some(self.token(index)).filter(|it| it.kind == TokenKind::Unknown)?;
        let Some(kind) = self.unclosed(lexeme) else {
            return Some(alloc::format!("unexpected {}", self.quote(index)));
        };
        let noun = bare(self.input.language.name(kind)).to_lowercase();
        let (text, after) = (&self.input.source[lexeme.span()], &self.input.source[lexeme.span().end..]);
        let has_closer = text.len() > 1 && text.chars().next() == text.chars().next_back();
        let is_open = !has_closer && after.chars().next().is_none_or(|c| "\r\n".contains(c));
        Some(alloc::format!(
            "this {noun} {}",
            if is_open { "is never closed" } else { "holds a wrong character or escape" }
        ))
    }

    /// The token that some unmatched text began as.
    fn unclosed(&self, lexeme: Lexeme) -> Option<TokenKind> {
        let mut delimiters = self.input.language.delimiters.iter().filter(|_| lexeme.kind == TokenKind::Unknown);
        delimiters.find(|it| self.input.source[lexeme.span()].starts_with(it.0)).map(|it| it.1)
    }

    /// A token's text if that reads well in a message, and else its name.
    fn quote(&self, index: usize) -> String {
        let lexeme = self.token(index);
        let text = &self.input.source[lexeme.span()];
        if lexeme.kind != TokenKind::Unknown && (text.trim().is_empty() || text.len() > 40) {
            return self.input.language.name(lexeme.kind).into();
        }
        let escape = |c: char| {
            if "\"'\\".contains(c) {
                c.into()
            } else {
                c.escape_debug().collect::<String>()
            }
        };
        alloc::format!("`{}`", text.chars().take(40).map(escape).collect::<String>())
    }
}

/// A name without its article.
fn bare(name: &str) -> &str {
    ["a ", "an ", "the "].iter().find_map(|article| name.strip_prefix(article)).unwrap_or(name)
}
