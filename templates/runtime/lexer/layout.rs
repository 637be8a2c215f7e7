/// The tokens that make line ends and indentation count.
struct Layout<'a> {
    line_break: TokenKind,
    newline: TokenKind,
    /// The indent and dedent tokens.
    indentation: Option<(TokenKind, TokenKind)>,
    bad_dedent: TokenKind,
    bad_tabs: TokenKind,
    brackets: &'a [(TokenKind, TokenKind)],
    /// The tokens that end a line before an indented block. They guide guesses on broken input.
    block_openers: &'a [TokenKind],
}

/// Stores tokens as they are read, with newlines, indents and dedents among them.
struct Lines<'src> {
    source: &'src str,
    stored: Stored,
    /// Where the line began, until it has a token.
    line_start: Option<usize>,
    /// The indentation of each open block. After a bad line, its width and the old one both count.
    levels: Vec<[Width; 2]>,
    has_bad_line: bool,
    open_brackets: Vec<Lexeme>,
    /// The brackets that have no partner.
    strays: Vec<Lexeme>,
}

impl<'src> Lines<'src> {
    fn new(source: &'src str) -> Self {
        Self {
            source,
            stored: Stored::for_source(source),
            line_start: Some(if source.starts_with('\u{feff}') { 3 } else { 0 }),
            levels: alloc::vec![[Width::ZERO; 2]],
            has_bad_line: false,
            open_brackets: Vec::new(),
            strays: Vec::new(),
        }
    }

    #[inline(always)]
    fn push(&mut self, layout: &Layout<'_>, lexeme: Lexeme, is_skipped: bool) {
        if !is_skipped {
            self.push_token(layout, lexeme, &[]);
            return self.match_brackets(layout, lexeme);
        }
        self.stored.skipped.push(lexeme);
        if lexeme.kind == layout.line_break && self.open_brackets.is_empty() {
            self.end_line(layout, lexeme);
        }
    }

    /// `rest` holds the tokens and line breaks that follow, once they are known.
    #[inline(always)]
    fn push_token(&mut self, layout: &Layout<'_>, token: Lexeme, rest: &[Lexeme]) {
        if let Some(start) = self.line_start {
            self.line_start = None;
            let width = Width::at(self.source, start);
            if width != self.width() {
                self.indent(layout, width, token.start, rest);
            }
        }
        self.stored.tokens.push(token);
    }

    #[inline(always)]
    fn end_line(&mut self, layout: &Layout<'_>, line_break: Lexeme) {
        if self.line_start.replace(line_break.end as usize).is_none() {
            self.stored.tokens.push(Lexeme { kind: layout.newline, ..line_break });
        }
    }

    #[inline(always)]
    fn match_brackets(&mut self, layout: &Layout<'_>, token: Lexeme) {
        let open = &mut self.open_brackets;
        let closes = |opener: &Lexeme| layout.brackets.contains(&(opener.kind, token.kind));
        if layout.brackets.iter().any(|pair| pair.1 == token.kind) && open.last().is_some_and(closes) {
            open.pop();
        } else if layout.brackets.iter().any(|pair| pair.0 == token.kind) {
            open.push(token);
        } else if layout.brackets.iter().any(|pair| pair.1 == token.kind) {
            self.match_stray_closer(layout, token);
        }
    }

    /// Looks only a few brackets outwards, so that a run of stray closers takes linear time.
    #[cold]
    fn match_stray_closer(&mut self, layout: &Layout<'_>, closer: Lexeme) {
        let open = &mut self.open_brackets;
        let closes = |opener: &Lexeme| layout.brackets.contains(&(opener.kind, closer.kind));
        match open.iter().rev().take(8).position(closes) {
            Some(inner) => self.strays.extend(open.drain(open.len() - inner - 1..).skip(1)),
            None => self.strays.push(closer),
        }
    }

    fn finish(mut self, layout: &Layout<'_>) -> Stored {
        self.strays.append(&mut self.open_brackets);
        if self.has_bad_line || !self.strays.is_empty() {
            self = self.with_hindsight(layout);
        }
        if let Some(&Lexeme { end, .. }) = self.stored.tokens.last() {
            self.end_line(layout, Lexeme { kind: layout.line_break, start: end, end });
        }
        self.dedent(layout, 1);
        self.stored.finish(self.source)
    }

    /// Lays broken input out again, knowing what follows and which brackets never close.
    #[cold]
    fn with_hindsight(mut self, layout: &Layout<'_>) -> Self {
        let Stored { mut tokens, skipped } = self.stored;
        let (indent, dedent) = layout.indentation.unwrap_or((layout.newline, layout.newline));
        let added = [layout.newline, indent, dedent, layout.bad_dedent, layout.bad_tabs];
        tokens.retain(|token| !added.contains(&token.kind));
        tokens.extend(skipped.iter().filter(|it| it.kind == layout.line_break));
        tokens.sort_by_key(|token| token.start);
        self.strays.sort_by_key(|stray| stray.start);

        let mut lines = Self::new(self.source);
        lines.stored.skipped = skipped;
        let (mut strays, mut is_unclosed) = (self.strays.iter().peekable(), false);
        for (index, &token) in tokens.iter().enumerate() {
            let is_outermost = lines.open_brackets.is_empty();
            if token.kind != layout.line_break {
                lines.push_token(layout, token, &tokens[index..]);
                if strays.next_if(|stray| stray.span() == token.span()).is_none() {
                    lines.match_brackets(layout, token);
                } else if is_outermost {
                    is_unclosed |= layout.brackets.iter().any(|pair| pair.0 == token.kind);
                }
            } else if is_outermost {
                // An unclosed bracket ends with the first line that could end its statement.
                is_unclosed = is_unclosed
                    && (tokens[index - 1].kind == layout.line_break
                        || !layout.opens_block(&lines.stored.tokens)
                            && lines.next_width(layout, &tokens[index..]).0 > lines.width().0);
                if !is_unclosed {
                    lines.end_line(layout, token);
                }
            }
        }
        lines
    }
}

impl Layout<'_> {
    fn first_line<'t>(&self, tokens: &'t [Lexeme]) -> &'t [Lexeme] {
        &tokens[..tokens.iter().take_while(|it| it.kind != self.line_break).count()]
    }

    fn opens_block(&self, line: &[Lexeme]) -> bool {
        line.last().is_some_and(|last| self.block_openers.contains(&last.kind))
    }
}
