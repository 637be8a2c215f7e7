//! The hooks of PostgreSQLParser.g4 and PostgreSQLLexer.g4, from the folder `sql/postgresql` of
//! antlr/grammars-v4.

use super::*;

#[derive(Clone, Default, PartialEq)]
pub struct Hooks {
    /// The `$tag$` that has opened the current string. Any other tag in it is plain text.
    tag: String,
}

impl Hooks {
    /// An operator ends before the `--` of a comment.
    pub fn check_la_minus(progress: Progress<'_>) -> bool {
        progress.char(0) != Some('-')
    }

    /// It also ends before `/*`.
    pub fn check_la_star(progress: Progress<'_>) -> bool {
        progress.char(0) != Some('*')
    }

    /// The tokens `<<` and `>>` are declared earlier, so they win anyway.
    pub fn handle_less_less_greater_greater() {}

    pub fn char_is_letter(progress: Progress<'_>) -> bool {
        progress.char(-1).is_some_and(char::is_alphabetic)
    }

    /// This follows a pair of surrogates, which no Rust string holds.
    pub fn check_if_utf32_letter() -> bool {
        false
    }

    /// `1..2` begins with an integer, and not with the number `1.`.
    pub fn handle_numeric_fail(token: &mut Draft<'_>) {
        token.set_length(token.text().trim_end_matches('.').len());
        token.set_kind(TokenKind::Integral);
    }

    pub fn unterminated_block_comment_debug_assert() {}

    pub fn push_tag(&mut self, token: &mut Draft<'_>) {
        token.text().clone_into(&mut self.tag);
    }

    pub fn is_tag(&self, progress: Progress<'_>) -> bool {
        progress.text() == self.tag
    }

    pub fn pop_tag(&mut self) {
        self.tag.clear();
    }

    pub fn is_semi_colon(progress: Progress<'_>) -> bool {
        progress.char(0) == Some(';')
    }

    /// A function's body stays a string.
    pub fn parse_routine_body() {}

    /// Which operators may follow their only operand: the factorial and others that begin with `!`,
    /// apart from the negated comparisons.
    pub fn only_acceptable_ops(ahead: &Ahead<'_>) -> bool {
        let operator = ahead.text(0);
        operator.starts_with('!') && operator != "!=" && !operator.starts_with("!~")
    }
}
