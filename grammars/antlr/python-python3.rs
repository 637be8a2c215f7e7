//! The hooks of Python3Parser.g4 and Python3Lexer.g4, from the folder `python/python3` of
//! antlr/grammars-v4.

use super::*;

const TAB_WIDTH: usize = 8;

#[derive(Clone, Default, PartialEq)]
pub struct Hooks {
    open_brackets: usize,
    /// The indentation of each open block.
    blocks: Vec<usize>,
    /// Whether a token has come since the last `NEWLINE`.
    is_within_line: bool,
}

impl Hooks {
    pub fn at_start_of_input(progress: Progress<'_>) -> bool {
        progress.before().is_empty()
    }

    pub fn open_brace(&mut self) {
        self.open_brackets += 1;
    }

    pub fn close_brace(&mut self) {
        self.open_brackets = self.open_brackets.saturating_sub(1);
    }

    /// The token is a line break with the indentation of the next line.
    pub fn on_new_line(&mut self, token: &mut Draft<'_>) {
        let is_blank = token.after().starts_with(['\r', '\n', '\x0c', '#']);
        if self.open_brackets > 0 || is_blank {
            return token.skip();
        }
        let width = if token.after().is_empty() { 0 } else { indentation(token.text()) };
        if width > self.blocks.last().copied().unwrap_or(0) {
            self.blocks.push(width);
            token.insert_after(TokenKind::Indent);
        }
        // Like ANTLR's parser, this takes a line that falls between the levels of two blocks.
        while self.blocks.last().is_some_and(|&block| block > width) {
            self.blocks.pop();
            token.insert_after(TokenKind::Dedent);
        }
    }

    /// The end of the input also ends its last line and all open blocks.
    pub fn on_token(&mut self, token: &mut Draft<'_>) {
        match token.kind() {
            TokenKind::End => {
                if self.is_within_line {
                    token.insert_before(TokenKind::Newline);
                }
                self.blocks.drain(..).for_each(|_| token.insert_before(TokenKind::Dedent));
            }
            kind if kind.is_skipped() => {}
            kind => self.is_within_line = kind != TokenKind::Newline,
        }
    }

    /// The parser looks ahead as far as it must, so it needs no help with patterns.
    pub fn cannot_be_plus_minus() -> bool {
        true
    }

    pub fn cannot_be_dot_lp_eq() -> bool {
        true
    }
}

fn indentation(text: &str) -> usize {
    text.bytes().fold(0, |width, byte| match byte {
        b' ' => width + 1,
        b'\t' => (width / TAB_WIDTH + 1) * TAB_WIDTH,
        _ => 0,
    })
}
