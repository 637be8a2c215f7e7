//! Makes line ends count, except inside brackets.

use super::TokenKind;
use super::alloc::vec::Vec;
use super::cursor::Lexed;
use super::indentation::Level;
use super::language::Blocks;
use super::token::{Lexeme, text_start};
use super::width::Width;

/// A stray closer looks only this many brackets outwards, so that a run of them takes linear time.
const STRAY_REACH: usize = 8;

/// The tokens that make line ends and indentation count.
pub(crate) struct Layout<'a> {
    pub line_break: TokenKind,
    pub newline: TokenKind,
    pub blocks: Option<Blocks>,
    pub bad_dedent: TokenKind,
    pub bad_tabs: TokenKind,
    pub brackets: &'a [Pair],
    /// The tokens that end a line before an indented block. They guide guesses on broken input.
    pub block_openers: &'a [TokenKind],
}

#[derive(PartialEq)]
pub(crate) struct Pair {
    pub opener: TokenKind,
    pub closer: TokenKind,
}

/// Stores tokens as they are read, with newlines, indents and dedents among them.
pub(crate) struct Lines<'src> {
    pub source: &'src str,
    pub lexed: Lexed,
    /// Where the line began, until it has a token.
    line_start: Option<usize>,
    /// The indentation of each open block.
    pub levels: Vec<Level>,
    pub has_bad_line: bool,
    open_brackets: Vec<Lexeme>,
    /// The brackets that have no partner.
    strays: Vec<Lexeme>,
}

impl<'src> Lines<'src> {
    pub fn new(source: &'src str, lexed: Lexed) -> Self {
        Self {
            source,
            lexed,
            line_start: Some(text_start(source)),
            levels: Vec::from([Level::new(Width::ZERO)]),
            has_bad_line: false,
            open_brackets: Vec::new(),
            strays: Vec::new(),
        }
    }

    #[inline(always)]
    pub fn push(&mut self, layout: &Layout<'_>, lexeme: Lexeme, is_skipped: bool) {
        if !is_skipped {
            self.push_token(layout, lexeme, &[]);
            return self.match_brackets(layout, lexeme);
        }
        self.lexed.skipped.push(lexeme);
        if lexeme.kind == layout.line_break && self.open_brackets.is_empty() {
            self.end_line(layout, lexeme);
        }
    }

    /// `rest` holds the tokens and line breaks that follow, once they are known.
    #[inline(always)]
    fn push_token(&mut self, layout: &Layout<'_>, token: Lexeme, rest: &[Lexeme]) {
        self.begin_token(layout, token.start, rest);
        self.lexed.tokens.push(token);
    }

    /// The tokens before one that begins at `at`, and so its indents unless it may be skipped.
    pub fn before(&mut self, layout: &Layout<'_>, at: usize, may_be_skipped: bool) -> &[Lexeme] {
        if !may_be_skipped {
            self.begin_token(layout, at as u32, &[]);
        }
        &self.lexed.tokens
    }

    #[inline(always)]
    fn begin_token(&mut self, layout: &Layout<'_>, at: u32, rest: &[Lexeme]) {
        if let Some(start) = self.line_start {
            self.line_start = None;
            let width = Width::before_token(self.source, start, at as usize);
            if width != self.width() {
                self.change_width(layout, width, at, rest);
            }
        }
    }

    #[inline(always)]
    fn end_line(&mut self, layout: &Layout<'_>, line_break: Lexeme) {
        let has_tokens = self.line_start.is_none();
        self.line_start = Some(line_break.end as usize);
        if has_tokens {
            self.lexed.tokens.push(Lexeme { kind: layout.newline, ..line_break });
        }
    }

    #[inline(always)]
    fn match_brackets(&mut self, layout: &Layout<'_>, token: Lexeme) {
        let open = &mut self.open_brackets;
        let is_closer = layout.is_closer(token);
        if is_closer && open.last().is_some_and(|&opener| layout.are_paired(opener, token)) {
            open.pop();
        } else if layout.is_opener(token) {
            open.push(token);
        } else if is_closer {
            self.match_stray_closer(layout, token);
        }
    }

    #[cold]
    fn match_stray_closer(&mut self, layout: &Layout<'_>, closer: Lexeme) {
        let open = &mut self.open_brackets;
        let mut nearby = (0..open.len()).rev().take(STRAY_REACH);
        match nearby.find(|&index| layout.are_paired(open[index], closer)) {
            Some(partner) => {
                self.strays.extend(open.drain(partner + 1..));
                open.pop();
            }
            None => self.strays.push(closer),
        }
    }

    /// Whether the text so far, if it is all, must be laid out again.
    pub fn needs_hindsight(&self) -> bool {
        self.has_bad_line || !self.strays.is_empty() || !self.open_brackets.is_empty()
    }

    /// Ends the last line, and all blocks.
    pub fn end(&mut self, layout: &Layout<'_>) {
        if let Some(&Lexeme { end, .. }) = self.lexed.tokens.last() {
            self.end_line(layout, Lexeme { kind: layout.line_break, start: end, end });
        }
        self.dedent(layout, 1);
    }

    pub fn finish(mut self, layout: &Layout<'_>) -> Lexed {
        if self.needs_hindsight() {
            self = self.with_hindsight(layout);
        }
        self.end(layout);
        self.lexed.finish(self.source)
    }

    /// Lays broken input out again, knowing what follows and which brackets never close.
    #[cold]
    fn with_hindsight(mut self, layout: &Layout<'_>) -> Self {
        let mut tokens = core::mem::take(&mut self.lexed.tokens);
        tokens.retain(|token| !layout.has_added(token.kind));
        tokens.extend(self.lexed.skipped.iter().filter(|lexeme| lexeme.kind == layout.line_break));
        tokens.sort_by_key(|token| token.start);
        self.strays.append(&mut self.open_brackets);
        self.strays.sort_by_key(|stray| stray.start);

        self.lexed.tokens.reserve(tokens.len());
        let mut lines = Self::new(self.source, self.lexed);
        let mut strays = self.strays.iter().peekable();
        let mut is_unclosed = false;
        for (index, &token) in tokens.iter().enumerate() {
            let is_outermost = lines.open_brackets.is_empty();
            if token.kind != layout.line_break {
                lines.push_token(layout, token, &tokens[index..]);
                if strays.next_if(|stray| stray.span() == token.span()).is_none() {
                    lines.match_brackets(layout, token);
                } else if is_outermost {
                    is_unclosed |= layout.is_opener(token);
                }
            } else if is_outermost {
                // An unclosed bracket ends with the first line that could end its statement.
                is_unclosed = is_unclosed && lines.statement_goes_on(layout, &tokens, index);
                if !is_unclosed {
                    lines.end_line(layout, token);
                }
            }
        }
        lines
    }

    /// Guesses whether a statement goes on after the line break `tokens[index]`.
    fn statement_goes_on(&self, layout: &Layout<'_>, tokens: &[Lexeme], index: usize) -> bool {
        let is_blank_line = tokens[index - 1].kind == layout.line_break;
        if is_blank_line {
            return true;
        }
        let is_next_deeper = self.next_width(layout, &tokens[index..]).wide > self.width().wide;
        is_next_deeper && !layout.opens_block(&self.lexed.tokens)
    }
}

impl Layout<'_> {
    #[inline(always)]
    fn is_opener(&self, token: Lexeme) -> bool {
        self.brackets.iter().any(|pair| pair.opener == token.kind)
    }

    #[inline(always)]
    fn is_closer(&self, token: Lexeme) -> bool {
        self.brackets.iter().any(|pair| pair.closer == token.kind)
    }

    #[inline(always)]
    fn are_paired(&self, opener: Lexeme, closer: Lexeme) -> bool {
        self.brackets.contains(&Pair { opener: opener.kind, closer: closer.kind })
    }

    /// Whether tokens of this kind come from the layout, and not from the lexer.
    fn has_added(&self, kind: TokenKind) -> bool {
        let is_block = |blocks: Blocks| kind == blocks.indent || kind == blocks.dedent;
        [self.newline, self.bad_dedent, self.bad_tabs].contains(&kind)
            || self.blocks.is_some_and(is_block)
    }

    pub fn first_line<'t>(&self, tokens: &'t [Lexeme]) -> &'t [Lexeme] {
        let length = tokens.iter().take_while(|token| token.kind != self.line_break).count();
        &tokens[..length]
    }

    pub fn opens_block(&self, line: &[Lexeme]) -> bool {
        line.last().is_some_and(|last| self.block_openers.contains(&last.kind))
    }
}
