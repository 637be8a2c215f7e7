//! The hooks of JavaScriptParser.g4 and JavaScriptLexer.g4, from the folder `javascript/javascript`
//! of antlr/grammars-v4.

use super::*;

const LINE_TERMINATORS: [char; 4] = ['\n', '\r', '\u{2028}', '\u{2029}'];

#[derive(Clone, Default, PartialEq)]
pub struct Hooks {
    /// The last token that is not skipped, and whether it has ended an operand.
    last: Option<TokenKind>,
    follows_operand: bool,
    /// For each open `(`, whether a statement follows its `)`.
    parentheses: Vec<bool>,
    braces: Vec<Brace>,
    is_strict: bool,
}

#[derive(Clone, PartialEq)]
enum Brace {
    Plain { was_strict: bool },
    InTemplate,
}

// The lexer's hooks.
impl Hooks {
    pub fn on_token(&mut self, token: &mut Draft<'_>) {
        use TokenKind::*;
        let kind = token.kind();
        if kind.is_skipped() {
            return;
        }
        self.follows_operand = match kind {
            // After a dot, a keyword is a name too.
            _ if self.last == Some(Dot) => true,
            OpenParen => {
                self.parentheses.push(matches!(self.last, Some(If | While | For | With)));
                false
            }
            CloseParen => self.parentheses.pop() != Some(true),
            Identifier | NonStrictLet | Async | As | From | This | Super => true,
            CloseBracket | PlusPlus | MinusMinus | BackTick => true,
            NullLiteral | BooleanLiteral | StringLiteral | RegularExpressionLiteral => true,
            _ => token.text().trim_start_matches('.').starts_with(|it: char| it.is_ascii_digit()),
        };
        self.last = Some(kind);
    }

    pub fn is_start_of_file(&self) -> bool {
        self.last.is_none()
    }

    /// After an operand, `/` divides.
    pub fn is_regex_possible(&self) -> bool {
        !self.follows_operand
    }

    pub fn is_strict_mode(&self) -> bool {
        self.is_strict
    }

    /// The directive stands first in a file or a function, and holds to its end.
    pub fn process_string_literal(&mut self, token: &mut Draft<'_>) {
        self.is_strict |= matches!(token.text(), "'use strict'" | "\"use strict\"")
            && matches!(self.last, None | Some(TokenKind::HashBangLine | TokenKind::OpenBrace));
    }

    pub fn process_open_brace(&mut self) {
        self.braces.push(Brace::Plain { was_strict: self.is_strict });
    }

    pub fn process_close_brace(&mut self) {
        if let Some(Brace::Plain { was_strict }) = self.braces.pop() {
            self.is_strict = was_strict;
        }
    }

    pub fn process_template_open_brace(&mut self) {
        self.braces.push(Brace::InTemplate);
    }

    pub fn is_in_template_string(&self) -> bool {
        self.braces.last() == Some(&Brace::InTemplate)
    }

    pub fn process_template_close_brace(&mut self) {
        self.braces.pop();
    }
}

// The parser's hooks.
impl Hooks {
    /// A comment that holds a line break counts as one.
    pub fn line_terminator_ahead(ahead: &Ahead<'_>) -> bool {
        ahead.gap(0).contains(LINE_TERMINATORS)
    }

    pub fn not_line_terminator(ahead: &Ahead<'_>) -> bool {
        !Self::line_terminator_ahead(ahead)
    }

    pub fn close_brace(ahead: &Ahead<'_>) -> bool {
        ahead.kind(0) == TokenKind::CloseBrace
    }

    pub fn not_open_brace_and_not_function(ahead: &Ahead<'_>) -> bool {
        !matches!(ahead.kind(0), TokenKind::OpenBrace | TokenKind::Function)
    }

    pub fn n_static(ahead: &Ahead<'_>) -> bool {
        ahead.text(0) == "static"
    }

    pub fn n_get(ahead: &Ahead<'_>) -> bool {
        ahead.text(0) == "get"
    }

    pub fn n_set(ahead: &Ahead<'_>) -> bool {
        ahead.text(0) == "set"
    }
}
