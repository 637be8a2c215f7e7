//! The hooks of PhpParser.g4 and PhpLexer.g4, from the folder `php` of antlr/grammars-v4.

use super::*;

#[derive(Clone, Default, PartialEq)]
pub struct Hooks {
    /// Blanks and comments count too, as they do in ANTLR's parser.
    last: Option<TokenKind>,
    /// The mode for the content of the HTML element whose tag is open, unless that is more HTML.
    content: Option<Mode>,
    is_after_language_attribute: bool,
    is_in_php_script: bool,
    /// For each open `{`, whether it stands in a string.
    braces: Vec<bool>,
    heredoc_name: String,
}

impl Hooks {
    pub fn on_token(&mut self, token: &mut Draft<'_>) {
        match token.kind() {
            TokenKind::HtmlName => {
                self.is_after_language_attribute = token.text().eq_ignore_ascii_case("language");
            }
            TokenKind::HtmlQuoteString | TokenKind::HtmlDoubleQuoteString
                if self.content == Some(Mode::Script)
                    && self.is_after_language_attribute
                    && token.text().eq_ignore_ascii_case("php") =>
            {
                self.content = Some(Mode::Php);
            }
            TokenKind::HtmlSlashClose => self.content = None,
            TokenKind::OpenCurlyBracket => self.braces.push(false),
            TokenKind::StartHereDoc | TokenKind::StartNowDoc => {
                token
                    .text()
                    .trim_matches(['<', ' ', '\t', '\''])
                    .clone_into(&mut self.heredoc_name);
            }
            TokenKind::HereDocText => self.end_heredoc(token),
            TokenKind::PhpEnd => self.end_php(token),
            TokenKind::PhpEndSingleLineComment => {
                token.pop_mode();
                self.end_php(token);
            }
            _ => {}
        }
        self.last = Some(token.kind());
    }

    /// `<%` and `%>` are taken, although PHP 7 has dropped them.
    pub fn has_asp_tags() -> bool {
        true
    }

    pub fn has_php_script_tag(&self) -> bool {
        self.is_in_php_script
    }

    pub fn is_new_line_or_start_minus_2(progress: Progress<'_>) -> bool {
        matches!(progress.char(-2), None | Some('\r' | '\n'))
    }

    pub fn script_tag_true(&mut self) {
        self.content = Some(Mode::Script);
    }

    pub fn style_tag_true(&mut self) {
        self.content = Some(Mode::Style);
    }

    pub fn push_mode_on_html_close(&mut self, token: &mut Draft<'_>) {
        token.pop_mode();
        if let Some(mode) = self.content.take() {
            self.is_in_php_script = mode == Mode::Php;
            token.push_mode(mode);
        }
    }

    pub fn is_curly_dollar_1(progress: Progress<'_>) -> bool {
        progress.char(0) == Some('$')
    }

    pub fn set_inside_string(&mut self) {
        self.braces.push(true);
    }

    /// The parser sees neither brace of `"{$a}"`.
    pub fn pop_mode_on_curly_bracket_close(&mut self, token: &mut Draft<'_>) {
        if self.braces.pop() == Some(true) {
            token.skip();
            token.pop_mode();
        }
    }

    pub fn should_push_here_doc_mode_1(progress: Progress<'_>) -> bool {
        matches!(progress.char(0), Some('\r' | '\n'))
    }

    /// A line that begins with the heredoc's name ends it. The grammar has no token for that name.
    fn end_heredoc(&self, line: &mut Draft<'_>) {
        let is_in_name =
            |next: char| next.is_ascii_alphanumeric() || next == '_' || !next.is_ascii();
        let rest = line.text().trim_start().strip_prefix(&self.heredoc_name);
        let Some(rest) = rest.filter(|rest| !rest.starts_with(is_in_name)) else { return };
        line.pop_mode();
        if rest.trim_end() == ";" {
            line.set_kind(TokenKind::SemiColon);
        } else {
            line.set_length(line.text().len() - rest.len());
            line.skip();
        }
    }

    /// `?>` stands for a semicolon.
    fn end_php(&mut self, token: &mut Draft<'_>) {
        use TokenKind::{CloseCurlyBracket, Colon, OpenCurlyBracket, SemiColon};
        token.pop_mode();
        if token.text().starts_with("</") {
            self.is_in_php_script = false;
            token.set_kind(TokenKind::HtmlScriptClose);
        } else if matches!(
            self.last,
            Some(SemiColon | Colon | OpenCurlyBracket | CloseCurlyBracket)
        ) {
            token.skip();
        } else {
            token.set_kind(SemiColon);
        }
    }
}
