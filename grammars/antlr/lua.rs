//! The hooks of LuaParser.g4 and LuaLexer.g4, from the folder `lua` of antlr/grammars-v4.

use super::*;

#[derive(Clone, Default, PartialEq)]
pub struct Hooks {}

impl Hooks {
    /// The pattern is only `--`. The comment goes on through a long bracket, or else to the end of
    /// its line.
    pub fn handle_comment(token: &mut Draft<'_>) {
        let rest = token.after();
        let length = match closing_bracket(rest) {
            Some(closer) => rest.find(&closer).map(|at| at + closer.len()).or_else(|| {
                token.report("this comment is never closed");
                None
            }),
            None => rest.find(['\r', '\n']),
        };
        token.set_length(token.text().len() + length.unwrap_or(rest.len()));
    }

    pub fn is_line1_col0(progress: Progress<'_>) -> bool {
        progress.before().is_empty()
    }

    /// Despite its name, this admits the alternative that is no call. A `(` after a name always
    /// begins its arguments, and never the next statement.
    pub fn is_function_call(ahead: &Ahead<'_>) -> bool {
        ahead.kind(1) != TokenKind::Op
    }
}

/// Gives `]==]` for a text that begins with `[==[`.
fn closing_bracket(text: &str) -> Option<String> {
    let inside = text.strip_prefix('[')?;
    let rest = inside.trim_start_matches('=');
    let level = inside.len() - rest.len();
    rest.starts_with('[').then(|| format!("]{}]", "=".repeat(level)))
}
