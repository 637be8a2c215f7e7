//! Puts the place where pest stopped, and the rules that it tried there, into words.

use pest::error::{Error, ErrorVariant, InputLocation};

use super::Rule;
use crate::diagnostic::{Diagnostic, SourceFile, Span, one_of};
use crate::grammar::printable;
use crate::read::ll1::{curly_quotes, leading_word, nested_too_deep};
use crate::sorted::sort_by_key;

pub(super) fn syntax_error(file: SourceFile, error: &Error<Rule>) -> Diagnostic {
    let (InputLocation::Pos(start) | InputLocation::Span((start, _))) = error.location;
    let tried = match &error.variant {
        ErrorVariant::ParsingError { positives, .. } => &positives[..],
        ErrorVariant::CustomError { .. } => &[Rule::within_limit],
    };
    if tried.contains(&Rule::within_limit) {
        return nested_too_deep().at(Span::empty_at(file.start + start));
    }

    let rest = &file.text[start..];
    let found = leading_word(rest);
    let expected = one_of(&expected(tried));
    if found.is_empty() {
        let message = format!("expected {expected}, found the end of the file");
        return Diagnostic::error(message)
            .at(Span::empty_at(file.start + file.text.trim_end().len()));
    }
    let error = known_slip(rest, tried).unwrap_or_else(|| {
        Diagnostic::error(format!("expected {expected}, found `{}`", printable(found)))
    });
    error.at(Span::from(start..start + found.len()).shifted(file.start))
}

/// Mistakes that a list of expected words would not explain.
fn known_slip(rest: &str, tried: &[Rule]) -> Option<Diagnostic> {
    let in_rule = tried.contains(&Rule::element) || tried.contains(&Rule::sequence);
    let error = Diagnostic::error;
    Some(match rest.chars().next()? {
        '/' if rest.starts_with("/*") => error("this comment is never closed"),
        '\'' if in_rule => error("this literal is never closed on its line"),
        '[' if in_rule => error("this set is never closed on its line"),
        '{' if in_rule || tried.contains(&Rule::code) => {
            error("this code is never closed, or nests too deep")
        }
        '"' if in_rule => error("a literal stands in single quotes"),
        ':' if in_rule => error("a rule begins inside another").help("end the one before with `;`"),
        other => return curly_quotes(other),
    })
}

fn expected(tried: &[Rule]) -> Vec<&'static str> {
    let mut words = Vec::new();
    for word in tried.iter().copied().filter_map(describe) {
        if !words.contains(&word) {
            words.push(word);
        }
    }
    if words.is_empty() {
        words.push("a rule");
    }
    sort_by_key(&mut words, |word| (word.starts_with('`'), *word == "`;`"));
    words
}

/// Marks that could merely go on with the last element are left out.
fn describe(tried: Rule) -> Option<&'static str> {
    Some(match tried {
        Rule::header | Rule::kw_grammar => "`grammar`",
        Rule::rule => "a rule",
        Rule::element | Rule::sequence => "a symbol",
        Rule::name | Rule::path | Rule::option | Rule::import | Rule::command | Rule::setting => {
            "a name"
        }
        Rule::literal => "a literal",
        Rule::bar => "`|`",
        Rule::close => "`)`",
        Rule::close_angle => "`>`",
        Rule::close_brace => "`}`",
        Rule::colon => "`:`",
        Rule::comma => "`,`",
        Rule::open_brace => "`{`",
        Rule::semicolon => "`;`",
        _ => return None,
    })
}
