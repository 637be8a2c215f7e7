//! The words that stand before an arrow. Each spelling is a nonterminal, and becomes one rule.

use super::lines::{Line, Opening, Word, WordKind};
use crate::grammar::Text;
use crate::hash::HashMap;

pub(super) struct Heads<'a> {
    /// The first head of each rule.
    firsts: Vec<&'a Word>,
    /// The number of each spelling's rule.
    rules: HashMap<&'a str, usize>,
}

impl<'a> Heads<'a> {
    pub(super) fn new(lines: &'a [Line]) -> Self {
        let mut firsts = Vec::new();
        let mut rules = HashMap::default();
        for line in lines {
            if let Opening::Head(head) = &line.opening
                && !rules.contains_key(head.text.as_str())
            {
                rules.insert(head.text.as_str(), firsts.len());
                firsts.push(head);
            }
        }
        Self { firsts, rules }
    }

    /// The name of each rule. `<E>` loses its brackets, unless there is also an `E`.
    pub(super) fn names(&self) -> impl Iterator<Item = Text> {
        self.firsts.iter().map(|head| {
            let short = without_angles(&head.text);
            let can_shorten = head.kind == WordKind::Angled && !self.contains(&short);
            let text = if can_shorten { short } else { head.text.clone() };
            Text { text, span: head.span }
        })
    }

    pub(super) fn spellings(&self) -> impl Iterator<Item = &str> {
        self.firsts.iter().map(|head| head.text.as_str())
    }

    pub(super) fn contains(&self, spelling: &str) -> bool {
        self.rules.contains_key(spelling)
    }

    pub(super) fn is_empty(&self) -> bool {
        self.firsts.is_empty()
    }

    pub(super) fn rule_headed_by(&self, head: &Word) -> usize {
        self.rules[head.text.as_str()]
    }

    /// The rule that a word of a production means. `<if>` and `if` are different, but `<E>` may
    /// refer to a rule for `E`.
    pub(super) fn rule_of(&self, word: &Word) -> Option<usize> {
        let find = |spelling: &str| self.rules.get(spelling).copied();
        match word.kind {
            WordKind::Bare => find(&word.text),
            WordKind::Angled => find(&word.text).or_else(|| find(&without_angles(&word.text))),
            _ => None,
        }
    }
}

fn without_angles(text: &str) -> String {
    text.replace(['<', '>'], "")
}
