//! Tells whether a run of small letters is one token, like `id`, or one for each letter, like `ab`.

use super::glue::Style;
use super::vocabulary::{can_be_spoken, is_letter, is_token_word};
use crate::hash::HashSet;

/// An exercise takes its letters from one stretch of the alphabet, with steps of at most this.
const MAX_STEP: u32 = 2;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Run {
    Word,
    Letters,
    Unsure,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Place {
    /// Glued to a nonterminal.
    AtRule,
    /// A space parts it from another symbol.
    Spaced,
    /// A whole alternative, or between signs.
    Alone,
}

/// What the rest of the grammar shows.
#[derive(Default)]
pub(super) struct Habits {
    pub style: Style,
    pub has_letter_heads: bool,
    /// The letters that are tokens by themselves.
    pub(super) letters: HashSet<char>,
    /// Those of them that stand beside another symbol.
    pub(super) accompanied: HashSet<char>,
    /// The runs that are [`Place::Spaced`] somewhere.
    pub(super) spaced: HashSet<String>,
}

impl Habits {
    pub(super) fn notice(&mut self, run: &str, place: Place, has_company: bool) {
        if is_letter(run) {
            self.letters.extend(run.chars().next());
            self.accompanied.extend(run.chars().next().filter(|_| has_company));
        } else if place == Place::AtRule && run.len() == 2 && !is_token_word(run) {
            self.letters.extend(run.chars());
        } else if place == Place::Spaced {
            self.spaced.insert(run.to_owned());
        }
    }

    pub(super) fn judge(&self, run: &str, place: Place) -> Run {
        let length = run.chars().count();
        let known = run.chars().filter(|letter| self.letters.contains(letter)).count();
        let is_small = |letter: char| letter.is_lowercase() || letter.is_ascii_digit();
        if is_letter(run) {
            Run::Word
        } else if is_token_word(run) {
            if self.style.is_compact && known == length { Run::Unsure } else { Run::Word }
        } else if !run.chars().all(is_small) {
            if place == Place::AtRule { Run::Unsure } else { Run::Word }
        } else if !self.style.is_compact {
            self.judge_among_words(run, place)
        } else if known == length {
            Run::Letters
        } else if self.spaced.contains(run) && place != Place::AtRule {
            if self.is_close_knit(run) { Run::Unsure } else { Run::Word }
        } else if self.is_close_knit(run) {
            Run::Letters
        } else if length == 2 || !can_be_spoken(run) {
            if known > 0 || place == Place::AtRule { Run::Letters } else { Run::Unsure }
        } else if place == Place::AtRule || 3 * known >= length {
            Run::Unsure
        } else {
            Run::Word
        }
    }

    /// In a grammar that glues no letter to a nonterminal.
    fn judge_among_words(&self, run: &str, place: Place) -> Run {
        let is_token = |letter: char| letter.is_alphabetic() && self.accompanied.contains(&letter);
        let is_number = run.chars().all(char::is_numeric);
        if place == Place::AtRule {
            Run::Unsure
        } else if !self.has_letter_heads || is_number || place == Place::Spaced {
            Run::Word
        } else if run.chars().all(is_token) {
            Run::Letters
        } else if self.style.is_glued && self.is_close_knit(run) {
            Run::Unsure
        } else {
            Run::Word
        }
    }

    /// Whether its letters are neighbours in the alphabet, of each other or of those that are tokens.
    fn is_close_knit(&self, run: &str) -> bool {
        let own = HashSet::from_iter(run.chars().map(u32::from));
        let (lowest, highest) = (own.iter().min(), own.iter().max());
        if lowest.zip(highest).is_some_and(|(low, high)| (high - low) as usize <= own.len()) {
            return true;
        }

        let neighbours = |letter: u32| letter.saturating_sub(MAX_STEP)..=letter + MAX_STEP;
        let is_token = |letter| char::from_u32(letter).is_some_and(|it| self.letters.contains(&it));
        let mut pending =
            Vec::from_iter(own.iter().copied().filter(|&it| neighbours(it).any(is_token)));
        let mut reached = HashSet::from_iter(pending.iter().copied());
        while let Some(letter) = pending.pop() {
            pending.extend(neighbours(letter).filter(|it| own.contains(it) && reached.insert(*it)));
        }
        reached.len() == own.len()
    }
}
