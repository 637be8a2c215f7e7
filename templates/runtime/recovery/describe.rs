// ---- What a repair says ----

impl Recovery<'_> {
    /// The error that an edit repairs. The parser noticed it at the token `error`.
    fn describe_edit(&mut self, edit: &Edit, error: usize) -> SyntaxError {
        let Edit { at, deleted, ref inserted } = *edit;
        let (language, found) = (self.input.language, self.token(at).span());
        let previous_end = at.checked_sub(1).map_or(found.start, |it| self.token(it).span().end);
        let replaced = if deleted == 0 {
            previous_end..previous_end
        } else {
            found.start..self.token(at + deleted - 1).span().end
        };
        let (edits, meant) = (Vec::from([self.text_edit(replaced.clone(), inserted)]), self.misspelling(edit));
        // The grammar's and the lexer's own words are for the token where the parser noticed.
        let noticed = self.expectation(error);
        if noticed.phrase.is_some()
            && meant.is_none_or(|_| self.unclosed(self.token(error)).is_some())
            && error <= at + LOOK_BACK
        {
            return SyntaxError { edits, ..self.unexpected(error, noticed) };
        }
        let expectation = if at == error { noticed } else { self.expectation(at) };
        let is_named = |kind: &TokenKind| {
            language.name(*kind).starts_with('`') && expectation.names.contains(&language.name(*kind))
        };
        let is_exact = at < error || inserted.first().is_some_and(is_named);
        let (names, quoted) = (Vec::from_iter(inserted.iter().map(|&it| language.name(it))).join(" "), self.quote(at));
        let mut report = SyntaxError { edits, ..self.unexpected(at, Expectation { phrase: None, ..expectation }) };
        report.span = if deleted > 0 || self.begins_line(at) { replaced } else { found };
        report.message = match (deleted, &inserted[..]) {
            _ if meant.is_some() => alloc::format!("{quoted}: did you mean {names}?"),
            (_, []) => alloc::format!("unexpected {quoted}"),
            (0, &[first, ..]) if is_exact => {
                let opener = self
                    .unclosed_opener(at)
                    .filter(|&it| self.bracket(self.token(it).kind) == Some(Bracket::Opens(first)));
                report.opener = opener.map(|it| self.token(it).span());
                let closing = opener.map(|it| alloc::format!(" to close the {}", self.quote(it)));
                alloc::format!("missing {names}{}", closing.unwrap_or_default())
            }
            _ if at < error => alloc::format!("expected {names}, found {quoted}"),
            _ => report.message,
        };
        report
    }

    /// The token that an edit puts in place of a slightly wrong spelling of it.
    fn misspelling(&self, edit: &Edit) -> Option<TokenKind> {
        let (1, &[kind]) = (edit.deleted, &edit.inserted[..]) else { return None };
        let (lexeme, (name, meant)) = (self.token(edit.at), self.input.language.tokens[kind.index()]);
        let (written, meant) = (self.input.source[lexeme.span()].as_bytes(), meant.as_bytes());
        // Without the ends that they share, one letter or two swapped ones may be left.
        let start = written.iter().zip(meant).take_while(|(a, b)| a.eq_ignore_ascii_case(b)).count();
        let end = written[start..].iter().rev().zip(meant[start..].iter().rev()).take_while(|(a, b)| a == b).count();
        let is_close = match (&written[start..written.len() - end], &meant[start..meant.len() - end]) {
            ([a, b], [c, d]) => (a, b) == (d, c),
            (written, meant) => written.len() <= 1 && meant.len() <= 1,
        };
        let is_word = name.starts_with('`') && meant.len() > 2 && meant.iter().all(u8::is_ascii_alphabetic);
        ((is_word && is_close) || self.unclosed(lexeme) == Some(kind)).then_some(kind)
    }

    /// Spells tokens for a range, with spaces where they would run into their neighbours.
    fn text_edit(&self, range: Range<usize>, kinds: &[TokenKind]) -> (Range<usize>, String) {
        let class =
            |c: char| (!c.is_whitespace() && !"()[]{},;".contains(c)).then_some(c.is_alphanumeric() || c == '_');
        let (before, after) = (&self.input.source[..range.start], &self.input.source[range.end..]);
        let (mut text, mut last) = (String::new(), before.chars().next_back().and_then(class));
        let examples = kinds.iter().map(|it| (self.input.language.tokens[it.index()].1, true));
        for (word, is_new) in examples.chain([(after, false)]) {
            text.extend((last.is_some() && last == word.chars().next().and_then(class)).then_some(' '));
            text.extend(is_new.then_some(word));
            last = word.chars().next_back().map_or(last, class);
        }
        (range, text)
    }
}
