//! Tells, from the shape of its lines, what a file is that does not read as `.ll1`.

use super::textbook;
use crate::diagnostic::{Diagnostic, Span, lines};

const MAX_HEADER_BYTES: usize = 200;

/// Whether more lines look like productions than like parts of an `.ll1` file.
pub(super) fn is_textbook(text: &str) -> bool {
    let (ll1_lines, others): (Vec<_>, Vec<_>) = text.lines().partition(|line| looks_like_ll1(line));
    textbook::count_productions(&others.join("\n")) > ll1_lines.len()
}

/// `grammar Name;`, perhaps after `lexer` or `parser`.
#[cfg_attr(not(feature = "unstable"), expect(dead_code, reason = "the playground splits at them"))]
pub(crate) struct AntlrHeader<'a> {
    pub start: usize,
    pub name: &'a str,
    pub is_lexer: bool,
}

pub(crate) fn antlr_headers(text: &str) -> Vec<AntlrHeader<'_>> {
    let header = |(start, line): (usize, &str)| {
        line.split_whitespace()
            .next()
            .filter(|word| ["grammar", "lexer", "parser"].contains(word))?;
        let end = text[start..].bytes().take(MAX_HEADER_BYTES).position(|byte| byte == b';')?;
        let words = Vec::from_iter(text[start..start + end].split_whitespace());
        let (["grammar", name] | ["lexer" | "parser", "grammar", name]) = words[..] else {
            return None;
        };
        is_name(name).then_some(AntlrHeader { start, name, is_lexer: words[0] == "lexer" })
    };
    lines(text).filter_map(header).collect()
}

/// Also for the grammars that a file would have to be named `.bnf` for.
#[cfg(feature = "unstable")]
pub(super) fn may_be_textbook(text: &str) -> bool {
    let has = |test| find_line(text, test).is_some();
    let is_like_ll1 = has(looks_like_ll1) && (has(ends_with_semicolon) || text.contains('"'));
    let has_arrow = text.contains([':', '=', '>', '→', '\\']);
    is_textbook(text) || has(is_ebnf_rule) || has_arrow && !is_like_ll1
}

/// A rule with `=` that ends in a full stop, or has commas or brackets that `.ll1` has not.
#[cfg(feature = "unstable")]
fn is_ebnf_rule(line: &str) -> bool {
    let Some((name, body)) = line.split_once('=') else { return false };
    let unquoted: String = body.split(['"', '\'']).step_by(2).collect();
    let has_ebnf_signs = unquoted.ends_with(';') && unquoted.contains([',', '{', '[']);
    let has_ll1_signs = unquoted.contains(['/', '<', '=', '@', '~']);
    is_name(name.trim()) && !has_ll1_signs && (unquoted.ends_with('.') || has_ebnf_signs)
}

/// The one message for a grammar that was written for another tool. The textbook reader takes the
/// bare rules of yacc, if the file is known to be for it.
pub(super) fn foreign_notation(text: &str, is_for_textbook: bool) -> Option<Diagnostic> {
    let find = |test| find_line(text, test);
    let has_semicolons = find(ends_with_semicolon).is_some();
    let yacc = find(is_beyond_yacc_rules).or(find(is_yacc_heading).filter(|_| !is_for_textbook));
    let (tool, span) = if let Some(span) = yacc {
        ("a yacc or Bison", span)
    } else if let Some(header) = antlr_headers(text).first() {
        let line = text[header.start..].lines().next().unwrap_or_default();
        let span = Span::of_trimmed(line).shifted(header.start);
        let error = Diagnostic::error("this seems to be an ANTLR grammar, but not by its name");
        return Some(error.at(span).help("give the file a name that ends in `.g4`"));
    } else if let Some(span) = find(is_lalrpop_header) {
        ("a LALRPOP", span)
    } else if is_for_textbook || is_textbook(text) {
        return None;
    } else if !has_semicolons {
        ("a pest", find(is_pest_rule)?)
    } else if find(looks_like_ll1).is_none() {
        ("a yacc or ANTLR", find(is_colon_rule)?)
    } else {
        return None;
    };

    let message = format!("this seems to be {tool} grammar, which Ellone does not read");
    let help =
        "write rules as `sum = Number (\"+\" Number)*;` and tokens as `token Number = /[0-9]+/;`";
    Some(Diagnostic::error(message).at(span).help(help))
}

/// The first line that passes the test, without the spaces around it.
fn find_line(text: &str, test: fn(&str) -> bool) -> Option<Span> {
    let (start, line) = lines(text).find(|(_, line)| test(line.trim()))?;
    Some(Span::of_trimmed(line).shifted(start))
}

fn looks_like_ll1(line: &str) -> bool {
    let line = line.trim();
    let Some((head, body)) = line.split_once('=') else { return false };

    // `name =` or `token Name =`, but not the arrow in `S => a`.
    let has_plain_head =
        head.split_whitespace().count() <= 2 && head.split_whitespace().all(is_name);
    let is_declaration = has_plain_head && !body.starts_with('>');
    let is_typed_rule = head.contains("->") && line.ends_with(';') && body.contains(['"', ':']);
    let has_action = line.contains("=> {");
    is_declaration || is_typed_rule || has_action
}

fn ends_with_semicolon(line: &str) -> bool {
    line.ends_with(';') && !line.starts_with("//")
}

fn is_lalrpop_header(line: &str) -> bool {
    line == "grammar;" || line.starts_with("grammar(")
}

fn is_yacc_heading(line: &str) -> bool {
    matches!(line.split_whitespace().next(), Some("%%" | "%token"))
}

/// Code, or a directive that changes what the rules mean.
fn is_beyond_yacc_rules(line: &str) -> bool {
    let word = line.split_whitespace().next();
    matches!(word, Some("%{" | "%union" | "%start" | "%left" | "%right" | "%nonassoc"))
        || line.replace(' ', "").contains("{$$=")
}

/// `name = {`, perhaps with a modifier before the brace.
fn is_pest_rule(line: &str) -> bool {
    let Some((name, body)) = line.split_once('=') else { return false };
    let after_modifier = body.trim_start().trim_start_matches(['_', '@', '$']);
    is_name(name.trim()) && after_modifier.trim_start().starts_with('{')
}

/// `name : body`, or the second line of a rule that has its name on a line of its own.
fn is_colon_rule(line: &str) -> bool {
    let Some((name, body)) = line.split_once(':') else { return false };
    (name.is_empty() || is_name(name.trim())) && !body.starts_with(':')
}

fn is_name(word: &str) -> bool {
    let is_letter = |character: char| character.is_alphanumeric() || character == '_';
    !word.is_empty() && word.chars().all(is_letter)
}
