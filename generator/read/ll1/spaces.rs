//! A grammar pasted from a web page has no-break spaces, which look like spaces and are not.

use pest::Parser as _;
use pest::iterators::Pairs;

use super::pairs::{Pair, span};
use super::{Parser, Rule};
use crate::diagnostic::{Diagnostic, Edit, Span};

const NO_BREAK_SPACES: [char; 3] = ['\u{A0}', '\u{2007}', '\u{202F}'];

pub(super) fn in_prose(text: &str) -> String {
    text.replace(NO_BREAK_SPACES, " ")
}

/// rustc refuses them, except in a string or a character, where they stay.
pub(super) fn in_rust(code: String) -> String {
    if !code.contains(NO_BREAK_SPACES) {
        return code;
    }
    let pairs = Parser::parse(Rule::rust_literals, &code).into_iter().flat_map(Pairs::flatten);
    let mut plain = String::new();
    let mut copied = 0;
    for literal in pairs.filter(|pair| pair.as_rule() == Rule::rust_literal) {
        plain += &in_prose(&code[copied..literal.as_span().start()]);
        plain += literal.as_str();
        copied = literal.as_span().end();
    }
    plain + &in_prose(&code[copied..])
}

/// In a token's literal or regex one may be meant, so it stays, with a warning.
pub(super) fn check_pattern(pattern: &Pair, diagnostics: &mut Vec<Diagnostic>) {
    let Some((offset, space)) = pattern.as_str().match_indices(NO_BREAK_SPACES).next() else {
        return;
    };
    let place = Span::from(offset..offset + space.len()).shifted(span(pattern).start);
    let help = format!("write a plain space, or `{}` if it is meant", space.escape_unicode());
    let warning = Diagnostic::warning("this matches a no-break space, and not a space");
    diagnostics.push(warning.at(place).fix(help, [Edit::replace(place, " ")]));
}
