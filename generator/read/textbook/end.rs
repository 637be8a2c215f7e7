//! Tells whether `$` is the end of the input, as in `S' -> S $`. It is, if it ends every sentence and
//! can stand nowhere else.

use super::definitions::{Definition, all_words};
use super::plain::Plain;
use super::words::{Kind, Word};
use crate::graph;

/// Returns whether it is, and no token is spelled so.
pub(super) fn mark(definitions: &mut [Definition], rule_count: usize, plain: &Plain) -> bool {
    // Quotes say nothing of a token if all tokens have them.
    let are_all_quoted = !all_words(definitions).any(|word| word.kind == Kind::Bare);
    let is_dollar = |word: &Word| {
        let is_spelled_out = plain.verbatim(word.span).contains('$');
        word.is("$")
            || are_all_quoted && word.kind == Kind::Quoted && word.text == "$" && is_spelled_out
    };
    if !all_words(definitions).any(is_dollar) {
        return false;
    }

    let mut last_rules = vec![Vec::new(); rule_count];
    for definition in definitions.iter() {
        for last in definition.alternatives().filter_map(<[Word]>::last) {
            if let Kind::Rule(rule) = last.kind {
                last_rules[definition.rule].push(rule);
            }
        }
    }
    // The rules that can end a sentence.
    let mut is_final = vec![false; rule_count];
    graph::reach(&last_rules, 0, &mut is_final);

    let ends =
        |word: &Word| is_dollar(word) || matches!(word.kind, Kind::Rule(rule) if is_final[rule]);
    let fits = |definition: &Definition| {
        definition.alternatives().all(|words| match words.split_last() {
            Some((last, before)) if is_final[definition.rule] => {
                ends(last) && !before.iter().any(ends)
            }
            _ => !is_final[definition.rule] && !words.iter().any(ends),
        })
    };
    if definitions.iter().all(fits) {
        for word in definitions.iter_mut().flat_map(|definition| &mut definition.words) {
            if is_dollar(word) {
                word.kind = Kind::End;
            }
        }
    }
    all_words(definitions).all(|word| word.kind == Kind::End || word.text != "$")
}
