//! Spells the tokens of a quick fix, so that none runs into another.

use core::ops::Range;

use super::TokenKind;
use super::alloc::string::String;
use super::alloc::vec::Vec;
use super::recovery::Recovery;

impl Recovery<'_> {
    pub(super) fn text_edit(
        &self,
        range: Range<usize>,
        kinds: &[TokenKind],
    ) -> (Range<usize>, String) {
        let words =
            Vec::from_iter(kinds.iter().map(|&kind| self.input.language.terminal(kind).example));
        (range.clone(), spaced(self.input.source, range, &words))
    }
}

/// Spells words for a range, with spaces where they would run into their neighbours.
pub(super) fn spaced(source: &str, range: Range<usize>, words: &[&str]) -> String {
    let mut text = String::new();
    let mut last = source[..range.start].chars().next_back();
    for word in words {
        if needs_space(last, word) {
            text.push(' ');
        }
        text.push_str(word);
        last = word.chars().next_back().or(last);
    }
    let after = &source[range.end..];
    let glues = after.starts_with(is_in_word) && last.is_some_and(is_in_word);
    if glues || after.starts_with(is_in_operator) && last.is_some_and(is_in_operator) {
        text.push(' ');
    }
    text
}

fn needs_space(last: Option<char>, text: &str) -> bool {
    let (Some(last), Some(next)) = (last, text.chars().next()) else { return false };
    if is_in_word(next) {
        is_in_word(last) || matches!(last, ')' | ']' | '}' | '"' | '\'')
    } else {
        is_in_operator(last) && is_in_operator(next)
    }
}

pub(super) fn is_in_word(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

pub(super) fn is_in_operator(character: char) -> bool {
    character.is_ascii_punctuation() && !"()[]{},;_\"'".contains(character)
}
