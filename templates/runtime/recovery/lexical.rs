//! What is wrong with text that no token matches. The lexer itself is asked.

use core::ops::Range;

use super::TokenKind;
use super::alloc::format;
use super::alloc::string::String;
use super::explain::quote;
use super::input::Input;
use super::language::Delimiter;
use super::names::without_article;
use super::site::Site;
use super::token::{Lexeme, has_line_break};

/// How many places in a string are suspected of being its flaw.
const MOST_SUSPECTS: usize = 32;
/// A longer string is not searched for its flaw.
const LONGEST_STRING: usize = 10_000;

impl<'a> Site<'a> {
    pub fn lexical_message(&self, index: usize) -> Option<String> {
        let lexeme = self.token(index);
        if let Some(holder) = self.holder_of_opening_quote(index) {
            let holder = self.language.name(holder.kind);
            return Some(format!(
                "this quote has no partner: the one before it lies inside {holder}"
            ));
        }
        let noun = self.noun(self.delimiter(lexeme)?.kind);
        let after = &self.source[lexeme.span().end..];
        let ends_line = after.is_empty() || after.starts_with(['\r', '\n']);
        Some(match self.flaw(lexeme).map(|flaw| &self.source[flaw]) {
            Some(flaw) if flaw.starts_with('\\') => {
                format!("expected a valid escape in this {noun}, found {}", quote(flaw))
            }
            Some(flaw) => format!("this {noun} may not hold {}", quote(flaw)),
            None if ends_line && !self.is_closed(lexeme) => format!("this {noun} is never closed"),
            None => format!("this {noun} holds a wrong character or escape"),
        })
    }

    /// The token before an unclosed string in its line that holds a lone quote, and is no string.
    fn holder_of_opening_quote(&self, index: usize) -> Option<Lexeme> {
        let lexeme = self.token(index);
        let &[quote @ (b'"' | b'\'')] = self.delimiter(lexeme)?.opening.as_bytes() else {
            return None;
        };
        if self.is_closed(lexeme) {
            return None;
        }
        let before = (0..index).rev().take(MOST_SUSPECTS).map(|at| self.token(at));
        let source = self.source;
        let mut in_line = before
            .take_while(|token| !has_line_break(&source[token.span().start..lexeme.span().start]));
        let last = in_line.find(|&token| self.text(token).as_bytes().contains(&quote))?;
        let text = self.text(last);
        (text.matches(['"', '\'', '`']).count() == 1).then_some(last)
    }

    pub fn noun(&self, kind: TokenKind) -> &'a str {
        without_article(self.language.name(kind))
    }

    /// What some unmatched text began with.
    #[inline(never)]
    pub fn delimiter(&self, lexeme: Lexeme) -> Option<&'a Delimiter<'a>> {
        if lexeme.kind != TokenKind::Unknown {
            return None;
        }
        let text = self.text(lexeme);
        self.language.delimiters.iter().find(|delimiter| text.starts_with(delimiter.opening))
    }

    /// Whether some unmatched text holds its opening quote again, and not after a backslash.
    #[inline(never)]
    pub fn is_closed(&self, lexeme: Lexeme) -> bool {
        let Some(delimiter) = self.delimiter(lexeme) else { return false };
        let Some(quote) = delimiter.opening.chars().next_back() else { return false };
        let is_bracket = matches!(quote, '(' | '[' | '{' | '<' | '*');
        !is_bracket && unescaped(&self.text(lexeme)[delimiter.opening.len()..], quote).is_some()
    }

    /// The escape or character that keeps a closed string from being a token.
    pub fn flaw(&self, lexeme: Lexeme) -> Option<Range<usize>> {
        let text = self.text(lexeme);
        if text.len() > LONGEST_STRING || !self.is_closed(lexeme) {
            return None;
        }
        let closer = self.delimiter(lexeme)?.opening.chars().next_back()?;
        let is_suspect = |character: char| character == '\\' || !matches!(character, ' '..='~');
        let mut flaw = None;
        for (count, (offset, suspect)) in text.match_indices(is_suspect).enumerate() {
            if count == MOST_SUSPECTS {
                return None;
            }
            if self.is_token(&format!("{}{closer}", &text[..offset])) {
                let escaped =
                    text[offset + suspect.len()..].chars().next().filter(|_| suspect == "\\");
                let start = lexeme.span().start + offset;
                flaw = Some(start..start + suspect.len() + escaped.map_or(0, char::len_utf8));
            }
        }
        flaw
    }

    /// Whether the text is one whole token, which does not run on into a word after it.
    #[inline(never)]
    pub fn is_token(&self, text: &str) -> bool {
        let first = self.first_token(&format!("{text} x\n"));
        first
            .is_some_and(|first| first.kind != TokenKind::Unknown && first.span().end == text.len())
    }

    /// The first token of a short text, which may be a skipped one.
    fn first_token(&self, text: &str) -> Option<Lexeme> {
        let input = Input::new(text, self.language, self.lexer?);
        let mut lexemes = input.lexemes(0);
        lexemes.find(|lexeme| !lexeme.is_empty())
    }
}

/// The offset of the first `quote` that no backslash escapes.
pub(crate) fn unescaped(text: &str, quote: char) -> Option<usize> {
    let mut is_escaped = false;
    for (offset, character) in text.char_indices() {
        if character == quote && !is_escaped {
            return Some(offset);
        }
        is_escaped = character == '\\' && !is_escaped;
    }
    None
}
