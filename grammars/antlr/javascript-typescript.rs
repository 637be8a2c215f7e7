//! The hooks of TypeScriptParser.g4 and TypeScriptLexer.g4, from the folder `javascript/typescript`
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
        if kind == TemplateCloseBrace {
            self.braces.pop();
        }
        self.follows_operand = match kind {
            // After a dot, a keyword is a name too.
            _ if self.last == Some(Dot) => true,
            OpenParen => {
                self.parentheses.push(matches!(self.last, Some(If | While | For | With)));
                false
            }
            CloseParen => self.parentheses.pop() != Some(true),
            // A `!` after an operand says that it is not null.
            Not => self.follows_operand && !token.before().ends_with(char::is_whitespace),
            Identifier | Async | As | From | This | Super => true,
            Any | Number | Boolean | String | Unique | Symbol | Never | Undefined | Object => true,
            KeyOf | TypeAlias | Constructor | Namespace | Abstract | Require | Module => true,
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
            && matches!(self.last, None | Some(TokenKind::OpenBrace));
    }

    pub fn process_open_brace(&mut self) {
        self.braces.push(Brace::Plain { was_strict: self.is_strict });
    }

    pub fn process_close_brace(&mut self) {
        if let Some(Brace::Plain { was_strict }) = self.braces.pop() {
            self.is_strict = was_strict;
        }
    }

    pub fn start_template_string(&mut self) {
        self.braces.push(Brace::InTemplate);
    }

    pub fn is_in_template_string(&self) -> bool {
        self.braces.last() == Some(&Brace::InTemplate)
    }

    /// The stack of braces tells all that a count of templates would.
    pub fn increase_template_depth() {}

    pub fn decrease_template_depth() {}
}

// The parser's hooks.
impl Hooks {
    /// A comment that holds a line break counts as one.
    pub fn line_terminator_ahead(ahead: &Ahead<'_>) -> bool {
        ahead.gap(0).contains(LINE_TERMINATORS)
    }

    /// As in ANTLR's parser, a line break counts here only if the next line is not indented.
    pub fn not_line_terminator(ahead: &Ahead<'_>) -> bool {
        !ahead.gap(0).ends_with(LINE_TERMINATORS)
    }

    pub fn close_brace(ahead: &Ahead<'_>) -> bool {
        ahead.kind(0) == TokenKind::CloseBrace
    }

    /// The grammar takes any keyword for a name. Where a predicate has refused the keyword's own
    /// statement, ANTLR's parser has an error, and Ellone's would go on to try an expression.
    pub fn not_open_brace_and_not_function_and_not_interface(ahead: &Ahead<'_>) -> bool {
        use TokenKind::{Export, Function, Interface, OpenBrace, Return, Throw};
        let begins_operand = |next: char| next.is_alphanumeric() || "_$'\"`([".contains(next);
        match ahead.kind(0) {
            OpenBrace | Function | Interface => false,
            Export => !matches!(ahead.kind(1), OpenBrace | Function | Interface),
            Return | Throw => !ahead.text(1).starts_with(begins_operand),
            _ => true,
        }
    }

    pub fn p_of(ahead: &Ahead<'_>) -> bool {
        ahead.text(-1) == "of"
    }

    pub fn n_get(ahead: &Ahead<'_>) -> bool {
        ahead.text(0) == "get"
    }

    pub fn n_set(ahead: &Ahead<'_>) -> bool {
        ahead.text(0) == "set"
    }
}
