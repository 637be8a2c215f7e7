//! Tells, from the shape of its lines, what a file is that does not read as `.ll1`.

use super::textbook;
use crate::diagnostic::{Diagnostic, Span, lines};

/// Whether more lines look like productions than like parts of an `.ll1` file.
pub(super) fn is_textbook(text: &str) -> bool {
    let (ll1, others): (Vec<_>, Vec<_>) = text.lines().partition(|line| looks_like_ll1(line));
    others.into_iter().filter(|line| textbook::is_production(line)).count() > ll1.len()
}

fn looks_like_ll1(line: &str) -> bool {
    let line = line.trim();
    let Some((head, body)) = line.split_once('=') else { return false };
    let is_typed_rule = head.contains("->") && line.ends_with(';') && body.contains(['"', ':']);
    let is_declaration = head.split_whitespace().count() <= 2
        && head.split_whitespace().all(is_name)
        && !body.starts_with('>');
    is_declaration || is_typed_rule || line.contains("=> {")
}

/// The one message for a grammar that was written for another tool.
pub(super) fn foreign_notation(text: &str) -> Option<Diagnostic> {
    let find = |test: fn(&str) -> bool| {
        lines(text).find(|(_, line)| test(line.trim())).map(|(start, line)| {
            Span::from(start + line.len() - line.trim_start().len()..start + line.trim_end().len())
        })
    };
    let has_semicolons = find(|line| line.ends_with(';') && !line.starts_with("//")).is_some();
    let (tool, span) = if let Some(span) = find(is_yacc_directive) {
        ("a yacc or Bison", span)
    } else if let Some(span) = find(is_antlr_header) {
        ("an ANTLR", span)
    } else if let Some(span) = find(|line| line == "grammar;" || line.starts_with("grammar(")) {
        ("a LALRPOP", span)
    } else if let Some(span) = find(is_pest_rule).filter(|_| !has_semicolons) {
        ("a pest", span)
    } else if has_semicolons && find(looks_like_ll1).is_none() && !is_textbook(text) {
        ("a yacc or ANTLR", find(is_colon_rule)?)
    } else {
        return None;
    };
    let message = format!("this seems to be {tool} grammar, which Ellone does not read");
    Some(Diagnostic::error(message).at(span).help(
        "write rules as `sum = Number (\"+\" Number)*;` and tokens as `token Number = /[0-9]+/;`",
    ))
}

fn is_yacc_directive(line: &str) -> bool {
    let word = line.split_whitespace().next();
    matches!(word, Some("%%" | "%{" | "%token" | "%union" | "%start" | "%left" | "%right"))
}

/// `grammar Name;`, perhaps after `lexer` or `parser`.
fn is_antlr_header(line: &str) -> bool {
    let Some((header, _)) = line.split_once(';') else { return false };
    let words: Vec<_> = header.split_whitespace().collect();
    matches!(words[..], ["grammar", name] | ["lexer" | "parser", "grammar", name] if is_name(name))
}

/// `name = {`, perhaps with a modifier before the brace.
fn is_pest_rule(line: &str) -> bool {
    line.split_once('=').is_some_and(|(name, body)| {
        let body = body.trim_start().trim_start_matches(['_', '@', '$']);
        is_name(name.trim()) && body.trim_start().starts_with('{')
    })
}

/// `name : body`, or the second line of a rule that has its name on a line of its own.
fn is_colon_rule(line: &str) -> bool {
    line.split_once(':').is_some_and(|(name, body)| {
        (name.is_empty() || is_name(name.trim())) && !body.starts_with(':')
    })
}

fn is_name(word: &str) -> bool {
    !word.is_empty() && word.chars().all(|c| c.is_alphanumeric() || c == '_')
}
