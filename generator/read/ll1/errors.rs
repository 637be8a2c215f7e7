//! Puts the place where pest stopped, and the rules that it tried there, into words.

use pest::error::{Error, ErrorVariant, InputLocation};

use super::{MAX_NESTING, Rule};
use crate::diagnostic::{Diagnostic, Span, one_of};
use crate::grammar::printable;
use crate::sorted::sort_by_key;

pub(super) fn syntax_error(source: &str, error: &Error<Rule>) -> Diagnostic {
    let start = place(error);
    let tried = match &error.variant {
        ErrorVariant::ParsingError { positives, .. } => &positives[..],
        ErrorVariant::CustomError { .. } => &[Rule::within_limit],
    };
    if tried.contains(&Rule::within_limit) {
        return nested_too_deep().at(Span::empty_at(start));
    }

    let rest = &source[start..];
    let found = leading_word(rest);
    let span = Span::from(start..start + found.len());
    if let Some(diagnostic) = known_slip(rest, found, tried) {
        return diagnostic.at(span);
    }

    let expected = one_of(&expected(tried));
    if found.is_empty() {
        let message = format!("expected {expected}, found the end of the file");
        return Diagnostic::error(message).at(Span::empty_at(source.trim_end().len()));
    }
    let message = format!("expected {expected}, found `{}`", printable(found));
    let diagnostic = Diagnostic::error(message).at(span);
    match hint(found, tried) {
        Some(hint) => diagnostic.help(hint),
        None => diagnostic,
    }
}

pub(super) fn place(error: &Error<Rule>) -> usize {
    let (InputLocation::Pos(start) | InputLocation::Span((start, _))) = error.location;
    start
}

pub(in crate::read) fn repeated(what: &str, second: Span, first: Span) -> Diagnostic {
    Diagnostic::error(format!("there can be only one {what}"))
        .label(second, "a second one")
        .label(first, "the first")
}

/// The word, attribute or mark that `text` begins with.
pub(in crate::read) fn leading_word(text: &str) -> &str {
    let Some(first) = text.chars().next() else { return "" };
    let is_letter = |character: char| character.is_alphanumeric() || character == '_';
    let rest = &text[first.len_utf8()..];
    let after = match first {
        '"' | '\'' | '/' => after_closer(rest, first).unwrap_or(rest),
        '-' | '=' => rest.strip_prefix('>').unwrap_or(rest),
        ':' => rest.strip_prefix(":=").unwrap_or(rest),
        _ if first == '@' || is_letter(first) => rest.trim_start_matches(is_letter),
        _ => rest,
    };
    &text[..text.len() - after.len()]
}

/// What follows the closing quote or slash, if there is one on this line.
fn after_closer(text: &str, closer: char) -> Option<&str> {
    let end = text.find([closer, '\n'])?;
    text[end..].strip_prefix(closer)
}

/// Mistakes that a list of expected words would not explain.
fn known_slip(rest: &str, found: &str, tried: &[Rule]) -> Option<Diagnostic> {
    let wants = |rules: &[Rule]| rules.iter().any(|wanted| tried.contains(wanted));
    let wants_operand = wants(&[Rule::item, Rule::operand, Rule::sequence]);
    let wants_pattern = wants(&[Rule::pattern, Rule::regex]);
    let wants_literal = wants_operand || wants_pattern || wants(&[Rule::literal]);

    let error = Diagnostic::error;
    Some(match found.chars().next()? {
        '/' if rest.starts_with("/*") => error("this comment is never closed"),
        '/' if wants_pattern => error("this pattern is never closed")
            .help("a pattern ends with `/` on the same line, unless it begins with `(?x)`"),
        '/' if wants_operand && found.len() > 1 => error("a pattern cannot stand in a rule")
            .help(format!("declare `token Name = {};` and use its name", printable(found))),
        '"' | '\'' if wants_literal => error("this literal is never closed")
            .help("a literal ends on its own line; write a backslash in it as `\\\\`"),
        '{' if wants(&[Rule::block]) => error("this block of Rust is never closed"),
        '<' if !wants_operand && !wants_pattern => error("this `<` is never closed"),
        '(' | '[' if wants(&[Rule::rust_type]) => error("this bracket is never closed"),
        other => return curly_quotes(other),
    })
}

pub(in crate::read) fn curly_quotes(found: char) -> Option<Diagnostic> {
    if !"“”„‘’‚«»".contains(found) {
        return None;
    }
    let help = "write straight quotes, `\"` or `'`; a word processor may have changed them";
    Some(Diagnostic::error("curly quotes cannot enclose a literal").help(help))
}

pub(in crate::read) fn nested_too_deep() -> Diagnostic {
    Diagnostic::error(format!("brackets nest deeper than the limit of {MAX_NESTING}"))
}

fn hint(found: &str, tried: &[Rule]) -> Option<&'static str> {
    let in_rule = tried.contains(&Rule::item) || tried.contains(&Rule::operand);
    Some(match found {
        "[" if in_rule => "an option is written `( … )?`",
        "{" if in_rule => "a repetition is written `( … )*`, and an action `=> { … }`",
        "," | "~" if in_rule => "the parts of a sequence are separated by spaces only",
        "?" | "*" | "+" if in_rule => "an operator follows one symbol or group, as in `(a+)?`",
        "#" | "=>" | "@error" | "@right" if tried.contains(&Rule::close) => {
            "this can only follow a whole alternative of the rule, outside all parentheses"
        }
        ":" | "::=" if tried.contains(&Rule::equals) => "a rule is written `name = … ;`",
        "i" if tried.contains(&Rule::kw_until) => "to ignore letter case, write `/(?i)…/`",
        _ if found.starts_with('@') => {
            "`@describe`, `@missing`, `@unexpected`, `@fallback`, `@ordered` and `@start` go \
             before a declaration, `@if` before an alternative, `@prefer` before a token, \
             `@adjacent`, `@same_line`, `@new_line`, `@when` and `@do` between symbols, \
             and `@error` and `@right` after an alternative"
        }
        _ => return None,
    })
}

/// What may stand here. Marks that could merely go on with the last item are left out.
fn expected(tried: &[Rule]) -> Vec<&'static str> {
    let mut words = Vec::new();
    for word in tried.iter().copied().filter_map(describe) {
        if !words.contains(&word) {
            words.push(word);
        }
    }
    if words.contains(&"a symbol") {
        words.retain(|word| !matches!(*word, "a name" | "a literal" | "`(`"));
    }
    if words.is_empty() {
        words.push("a declaration");
    }

    // Descriptions come before marks, and `;` last, as it does in a declaration.
    sort_by_key(&mut words, |word| (word.starts_with('`'), *word == "`;`"));
    words
}

fn describe(tried: Rule) -> Option<&'static str> {
    Some(match tried {
        Rule::declaration | Rule::rule => "a declaration",
        Rule::token | Rule::mode_token => "`token`, `skip`",
        Rule::item | Rule::operand | Rule::epsilon => "a symbol",
        Rule::name => "a name",
        Rule::literal => "a literal",
        Rule::pattern | Rule::regex => "a pattern",
        Rule::rust_type | Rule::final_type => "a Rust type",
        Rule::use_tree => "a path",
        Rule::level | Rule::fixity => "`left`, `right`, `none`, `prefix`, `postfix`",
        Rule::layout_token => "`newline`, `indent`, `dedent`",
        Rule::brackets | Rule::kw_brackets => "`brackets`",
        Rule::kw_mode => "`mode`",
        Rule::kw_as | Rule::renaming => "`as`",
        Rule::kw_do | Rule::hook_call => "`do`",
        Rule::kw_more => "`more`",
        Rule::kw_pop => "`pop`",
        Rule::transition => "`push`, `switch`",
        Rule::kw_push => "`push`",
        Rule::kw_switch => "`switch`",
        Rule::kw_until => "`until`",
        Rule::bar => "`|`",
        Rule::close => "`)`",
        Rule::close_angle => "`>`",
        Rule::close_brace => "`}`",
        Rule::comma => "`,`",
        Rule::equals => "`=`",
        Rule::open | Rule::group => "`(`",
        Rule::open_brace | Rule::block => "`{`",
        Rule::semicolon => "`;`",
        _ => return None,
    })
}
