//! Resolves the `layout` block.

use super::scope::Scope;
use crate::diagnostic::{Diagnostic, Span};
use crate::grammar::{BracketPair, Indentation, Layout, Text, printable};
use crate::hash::HashMap;
use crate::read::{File, Mention};

/// Adds the tokens that the block declares, and those that the lexer needs for it.
/// The brackets wait until all tokens are known.
pub(super) fn declare_tokens(
    file: &File,
    scope: &mut Scope,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<Layout> {
    let written = file.layout.as_ref()?;
    let mut declare = |name: &Option<Text>, description: &str| {
        let id = scope.declare_token(name.as_ref()?, diagnostics);
        scope[id].description = Some(description.to_owned());
        Some(id)
    };
    let newline = declare(&written.newline, "the end of the line");
    let indent = declare(&written.indent, "an indented block");
    let dedent = declare(&written.dedent, "the end of the block");

    if newline.is_none() {
        let error = Diagnostic::error("the `layout` block has no `newline` token");
        diagnostics.push(error.at(written.span).help("add `newline Newline;`"));
    }
    if indent.is_some() != dedent.is_some() {
        let message = "a `layout` block needs both `indent` and `dedent`, or neither";
        diagnostics.push(Diagnostic::error(message).at(written.span));
    }

    Some(Layout {
        newline: newline?,
        indentation: indent.zip(dedent).map(|(indent, dedent)| Indentation { indent, dedent }),
        brackets: Vec::new(),
        line_break: scope.add_skipped_builtin("LineBreak"),
        bad_dedent: scope.add_builtin("BadDedent"),
        bad_tabs: scope.add_builtin("BadTabs"),
        span: written.span,
    })
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Side {
    Opener,
    Closer,
}

/// How a token is first listed as a bracket.
struct Listing {
    side: Side,
    span: Span,
}

/// Openers may share a closer, but no token both opens and closes.
pub(super) fn resolve_brackets(
    mentions: &[Mention],
    scope: &mut Scope,
    diagnostics: &mut Vec<Diagnostic>,
) -> Vec<BracketPair> {
    let mut listings = HashMap::default();
    let mut resolve = |mention: &Mention, side: Side| {
        let token = scope.resolve_token(mention, diagnostics)?;
        let span = mention.span();
        let first = listings.entry(token).or_insert(Listing { side, span });
        if first.side != side {
            let name = printable(&scope[token].name.text);
            let error = Diagnostic::error(format!("`{name}` cannot both open and close brackets"));
            diagnostics.push(error.at(span).label(first.span, "also listed here"));
            return None;
        }
        Some(token)
    };

    let mut brackets = Vec::new();
    for pair in mentions.chunks_exact(2) {
        let opener = resolve(&pair[0], Side::Opener);
        let closer = resolve(&pair[1], Side::Closer);
        if let (Some(opener), Some(closer)) = (opener, closer) {
            brackets.push(BracketPair { opener, closer });
        }
    }
    brackets
}
