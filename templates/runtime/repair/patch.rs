//! A change of the text: a quick fix, or a repair for a mistake that has misled the lexer.

use core::ops::Range;

use super::alloc::string::String;
use super::alloc::vec::Vec;

/// Ranges of the source in ascending order, each with what is to stand there.
#[derive(Clone, Default)]
pub(crate) struct Patch {
    pub splices: Vec<(Range<usize>, String)>,
}

impl Patch {
    pub fn replacing(range: Range<usize>, text: &str) -> Self {
        Self::default().and_replacing(range, text)
    }

    pub fn inserting(offset: usize, text: &str) -> Self {
        Self::replacing(offset..offset, text)
    }

    /// Replaces a range with words, and with spaces where they would run into their neighbours.
    pub fn spelling(source: &str, range: Range<usize>, words: &[&str]) -> Self {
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
        Self::replacing(range, &text)
    }

    #[inline(never)]
    pub fn and_replacing(mut self, range: Range<usize>, text: &str) -> Self {
        self.splices.push((range, text.into()));
        self
    }

    pub fn start(&self) -> usize {
        self.splices.first().map_or(0, |(range, _)| range.start)
    }

    pub fn end(&self) -> usize {
        self.splices.last().map_or(0, |(range, _)| range.end)
    }
}

fn needs_space(last: Option<char>, text: &str) -> bool {
    let (Some(last), Some(next)) = (last, text.chars().next()) else { return false };
    if is_in_word(next) {
        is_in_word(last) || matches!(last, ')' | ']' | '}' | '"' | '\'')
    } else {
        is_in_operator(last) && is_in_operator(next)
    }
}

pub(crate) fn is_in_word(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

pub(crate) fn is_in_operator(character: char) -> bool {
    character.is_ascii_punctuation() && !"()[]{},;_\"'".contains(character)
}
