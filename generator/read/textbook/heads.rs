//! The words that stand before an arrow. Each spelling is a nonterminal, and becomes one rule.

use super::arrows::head;
use super::vocabulary::is_letter;
use super::words::{Kind, Word};
use crate::hash::HashMap;

/// A longer name is not looked for within a word.
const MAX_GLUED_BYTES: usize = 64;

pub(super) struct Heads {
    /// The first head of each rule.
    pub firsts: Vec<Word>,
    /// Each is one character, perhaps with primes or a number.
    pub are_letters: bool,
    pub has_angled: bool,
    /// The number of each spelling's rule.
    rules: HashMap<String, usize>,
}

impl Heads {
    pub(super) fn new(lines: &[Vec<Word>]) -> Self {
        let mut firsts = Vec::new();
        let mut rules = HashMap::default();
        for head in lines.iter().filter_map(|line| head(line)) {
            if !rules.contains_key(&head.text) {
                rules.insert(head.text.clone(), firsts.len());
                firsts.push(head.clone());
            }
        }
        let are_letters = firsts.iter().all(|head| is_short(&head.text));
        let has_angled = firsts.iter().any(|head| head.kind == Kind::Angled);
        Self { firsts, are_letters, has_angled, rules }
    }

    /// `<E>` loses its brackets, unless there is also an `E`.
    pub(super) fn name(&self, rule: usize) -> String {
        let head = &self.firsts[rule];
        let short = without_angles(&head.text);
        let can_shorten = head.kind == Kind::Angled && !self.rules.contains_key(&short);
        if can_shorten { short } else { head.text.clone() }
    }

    pub(super) fn find(&self, spelling: &str) -> Option<usize> {
        self.rules.get(spelling).copied()
    }

    /// The rule that a word of a production means. `<if>` and `if` are different, but `<E>` may
    /// refer to a rule for `E`.
    pub(super) fn rule_of(&self, word: &Word) -> Option<usize> {
        match word.kind {
            Kind::Bare => self.find(&word.text),
            Kind::Angled => {
                self.find(&word.text).or_else(|| self.find(&without_angles(&word.text)))
            }
            _ => None,
        }
    }

    /// The length of the longest head that `text` begins with, and that may end before what follows.
    pub(super) fn longest(&self, text: &str, may_end: fn(&str) -> bool) -> Option<usize> {
        (1..=text.len().min(MAX_GLUED_BYTES)).rev().find(|&end| {
            text.split_at_checked(end).is_some_and(|(name, rest)| {
                !rest.starts_with('\'') && may_end(rest) && self.rules.contains_key(name)
            })
        })
    }
}

/// Like `E`, `E'` or `E_1`.
pub(super) fn is_short(name: &str) -> bool {
    let is_index = |character: char| character.is_numeric() || "_'\"`".contains(character);
    is_letter(name) || name.chars().skip(1).all(is_index)
}

fn without_angles(text: &str) -> String {
    text.replace(['<', '>'], "")
}
