// ---- What a repair says ----

impl Recovery<'_> {
    /// The error that an edit repairs. The parser noticed it at the token `error`.
    fn describe_edit(&mut self, edit: &Edit, error: usize) -> SyntaxError {
        let (Edit { at, deleted, .. }, inserted) = (*edit, edit.inserted());
        let (language, found) = (self.input.language, self.token(at).span());
        let previous_end = at.checked_sub(1).map_or(found.start, |it| self.token(it).span().end);
        let end = self.token((at + deleted).saturating_sub(1)).span().end;
        let replaced = if deleted == 0 { previous_end..previous_end } else { found.start..end };
        let (edits, meant) = (Vec::from([self.text_edit(replaced.clone(), inserted)]), self.misspelling(edit));
        // The grammar's and the lexer's own words are for the token where the parser noticed.
        let noticed = self.expectation(error);
        let is_typo = meant.is_some() && self.unclosed(self.token(at)).is_none();
        if noticed.phrase.is_some() && !is_typo && error <= at + LOOK_BACK {
            return SyntaxError { edits, ..self.unexpected(error, noticed) };
        }
        let expectation = if at == error { noticed } else { self.expectation(at) };
        let is_exact = at < error || inserted.first().is_some_and(|&it| self.is_evident(edit, it, &expectation));
        let (names, quoted) = (Vec::from_iter(inserted.iter().map(|&it| language.name(it))).join(" "), self.quote(at));
        let mut report = SyntaxError { edits, ..self.unexpected(at, Expectation { phrase: None, ..expectation }) };
        report.span = if deleted > 0 || self.begins_line(at) { replaced } else { found };
        report.message = match (deleted, inserted) {
            _ if meant.is_some() => alloc::format!("{quoted}: did you mean {names}?"),
            (_, []) => alloc::format!("unexpected {quoted}"),
            (0, &[first, ..]) if is_exact => {
                let pair = Some(Bracket::Opens(first));
                let opener = self.unclosed_opener(at).filter(|&it| self.bracket(self.token(it).kind) == pair);
                report.opener = opener.map(|it| self.token(it).span());
                let closing = opener.map(|it| alloc::format!(" to close the {}", self.quote(it)));
                alloc::format!("missing {}{}", bare(&names), closing.unwrap_or_default())
            }
            _ if is_exact => alloc::format!("expected {names}, found {quoted}"),
            _ => report.message,
        };
        report
    }

    /// Whether to name the token that an edit inserts: it is punctuation, or no other would do.
    fn is_evident(&mut self, edit: &Edit, kind: TokenKind, expectation: &Expectation<'_>) -> bool {
        let (name, at) = (self.input.language.name(kind), edit.at);
        let is_named = expectation.names.contains(&name) && name.starts_with('`');
        match self.bracket(kind) {
            bracket if edit.deleted > 0 => is_named && bracket == Some(Bracket::Closes) && edit.length == 1,
            Some(Bracket::Closes | Bracket::Between) => is_named,
            _ => {
                let others = expectation.kinds.iter().filter(|&&it| it != kind);
                let mut others = others.map(|&it| Edit::deleting(at, 0).and_inserting(it));
                is_named && others.all(|edit| self.try_edit(self.restart(at), edit, at).is_none())
            }
        }
    }

    /// The cost of an edit that puts a token in place of a slightly wrong spelling of it.
    fn misspelling(&self, edit: &Edit) -> Option<usize> {
        let (1, &[kind]) = (edit.deleted, edit.inserted()) else { return None };
        let (lexeme, (name, meant)) = (self.token(edit.at), self.input.language.tokens[kind.index()]);
        let (written, meant) = (self.input.source[lexeme.span()].as_bytes(), meant.as_bytes());
        // Without the ends that they share, one letter or two swapped ones may be left.
        let start = written.iter().zip(meant).take_while(|(a, b)| a.eq_ignore_ascii_case(b)).count();
        let end = written[start..].iter().rev().zip(meant[start..].iter().rev()).take_while(|(a, b)| a == b).count();
        let is_close = match (&written[start..written.len() - end], &meant[start..meant.len() - end]) {
            ([a, b], [c, d]) => (a, b) == (d, c),
            (written, meant) => written.len() <= 1 && meant.len() <= 1,
        };
        match meant.first().filter(|_| name.starts_with('`') && is_close) {
            _ if self.unclosed(lexeme) == Some(kind) => Some(4),
            Some(first) if first.is_ascii_alphabetic() => (meant.len() > 2).then_some(4),
            // Such as `=` for `==`.
            first => first.filter(|_| start > 0).map(|_| 7),
        }
    }

    /// Spells tokens for a range, with spaces where they would run into their neighbours.
    fn text_edit(&self, range: Range<usize>, kinds: &[TokenKind]) -> (Range<usize>, String) {
        let is_word = |c: char| c.is_alphanumeric() || c == '_';
        let is_sign = |c: char| c.is_ascii_punctuation() && !"()[]{},;_\"'".contains(c);
        let needs_space = |(a, b)| (is_word(b) && (is_word(a) || ")]}".contains(a))) || (is_sign(a) && is_sign(b));
        let (before, after) = (&self.input.source[..range.start], &self.input.source[range.end..]);
        let (mut text, mut last) = (String::new(), before.chars().next_back());
        let examples = kinds.iter().map(|it| (self.input.language.tokens[it.index()].1, true));
        for (word, is_new) in examples.chain([(after, false)]) {
            text.extend(last.zip(word.chars().next()).is_some_and(needs_space).then_some(' '));
            text.extend(is_new.then_some(word));
            last = word.chars().next_back().or(last);
        }
        (range, text)
    }
}
