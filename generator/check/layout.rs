//! Resolves the `layout` block.

use std::collections::HashMap;

use super::scope::{Meaning, Scope};
use crate::diagnostic::Diagnostic;
use crate::grammar::{Layout, Origin, Text, TokenId, printable};
use crate::read::{File, Symbol};

/// Adds the tokens that the block declares, and those that the lexer needs for it.
/// The brackets wait until all tokens are known.
pub(super) fn declare_tokens(
    file: &File,
    scope: &mut Scope,
    d: &mut Vec<Diagnostic>,
) -> Option<Layout> {
    let written = file.layout.as_ref()?;
    let mut declare = |name: &Option<Text>, description: &str| {
        let name = name.as_ref()?;
        let id = scope.add_token(name.clone(), Origin::Declared);
        scope.define(name, Meaning::Token(id), d);
        scope.tokens[id.index()].description = Some(description.to_owned());
        Some(id)
    };
    let newline = declare(&written.newline, "the end of the line");
    let indent = declare(&written.indent, "an indented block");
    let dedent = declare(&written.dedent, "the end of the block");
    if newline.is_none() {
        let error = Diagnostic::error("the `layout` block has no `newline` token");
        d.push(error.at(written.span).help("add `newline Newline;`"));
    }
    if indent.is_some() != dedent.is_some() {
        let error =
            Diagnostic::error("a `layout` block needs both `indent` and `dedent`, or neither");
        d.push(error.at(written.span));
    }
    Some(Layout {
        newline: newline?,
        indentation: indent.zip(dedent),
        brackets: Vec::new(),
        line_break: scope.add_builtin("LineBreak", None, true),
        bad_dedent: scope.add_builtin("BadDedent", None, false),
        bad_tabs: scope.add_builtin("BadTabs", None, false),
        span: written.span,
    })
}

/// Openers may share a closer, but no token both opens and closes.
pub(super) fn brackets(
    symbols: &[Symbol],
    scope: &mut Scope,
    d: &mut Vec<Diagnostic>,
) -> Vec<(TokenId, TokenId)> {
    let mut roles = HashMap::new();
    let mut bracket = |symbol: &Symbol, opens: bool| {
        let token = scope.token(symbol, d)?;
        let (first_opens, first) = *roles.entry(token).or_insert((opens, symbol.span()));
        if first_opens != opens {
            let name = printable(&scope.tokens[token.index()].name.text);
            let error = Diagnostic::error(format!("`{name}` cannot both open and close brackets"));
            d.push(error.at(symbol.span()).label(first, "also listed here"));
            return None;
        }
        Some(token)
    };
    let pairs = symbols.chunks_exact(2);
    pairs.filter_map(|pair| bracket(&pair[0], true).zip(bracket(&pair[1], false))).collect()
}
