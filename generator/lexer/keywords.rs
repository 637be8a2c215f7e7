//! Finds the literals that a name pattern also matches.
//!
//! With `"if"`, `"in"` and `/[a-z]+/`, the DFA needs only the last: a name is scanned in one run,
//! and then looked up in a perfect hash table of `if` and `in`.

use std::collections::BTreeMap;

use super::is_literal;
use crate::grammar::{Grammar, Literal, Matcher, Pattern, TokenId};

/// A keyword and its padding fill sixteen bytes.
const MAX_LENGTH: usize = 15;
const MAX_SLOT_BITS: u32 = 16;
const TRIES_PER_SIZE: usize = 300;

/// The keywords among the matches of one token.
#[derive(Debug)]
pub(crate) struct Keywords {
    pub name: TokenId,
    /// If so, the words are in lower case.
    pub ignores_case: bool,
    pub words: Vec<(String, TokenId)>,
    /// Their patterns, in ascending order.
    pub(super) patterns: Vec<usize>,
    /// Takes each word to a slot of its own.
    pub multiplier: u64,
    pub slots: usize,
}

/// `matches` lists for each state of the DFA the patterns that end there, the winner first.
pub(super) fn find(patterns: &[Pattern], matches: &[Vec<usize>]) -> Vec<Keywords> {
    // For each literal, the token that would match all its spellings if it were left out.
    let mut names = BTreeMap::new();
    for found in matches {
        let runner_up = found.get(1).map(|&index| &patterns[index]);
        let name = runner_up.filter(|it| !is_literal(it) && it.until.is_none()).map(|it| it.token);
        for &literal in found.iter().take_while(|&&index| is_literal(&patterns[index])) {
            let known = names.entry(literal).or_insert(name);
            *known = name.filter(|_| *known == name);
        }
    }

    let mut groups = BTreeMap::<TokenId, Vec<(usize, &Literal)>>::new();
    for (index, name) in names {
        let pattern = &patterns[index];
        if let (Some(name), Matcher::Literal(literal), None) =
            (name, &pattern.matcher, &pattern.until)
            && literal.text.len() <= MAX_LENGTH
            && (literal.text.is_ascii() || !literal.ignores_case)
        {
            groups.entry(name).or_default().push((index, literal));
        }
    }
    groups.into_iter().filter_map(|(name, group)| table(name, group, patterns)).collect()
}

fn table(
    name: TokenId,
    mut group: Vec<(usize, &Literal)>,
    patterns: &[Pattern],
) -> Option<Keywords> {
    let ignores_case = group.iter().filter(|it| it.1.ignores_case).count() * 2 > group.len();
    group.retain(|it| it.1.ignores_case == ignores_case);
    let spell = |text: &str| if ignores_case { text.to_ascii_lowercase() } else { text.to_owned() };
    let words: Vec<_> = group.iter().map(|it| (spell(&it.1.text), patterns[it.0].token)).collect();
    let (multiplier, slots) = perfect_hash(words.iter().map(|word| key(&word.0)).collect())?;
    let patterns = group.iter().map(|it| it.0).collect();
    Some(Keywords { name, ignores_case, words, patterns, multiplier, slots })
}

/// As `Keywords::slot` computes it in the generated file, which asserts that no two words collide.
fn key(word: &str) -> u64 {
    let mut padded = [0xFF; 16];
    padded[..word.len()].copy_from_slice(word.as_bytes());
    let word = u128::from_le_bytes(padded);
    (word as u64).wrapping_add(((word >> 64) as u64).rotate_left(29))
}

fn perfect_hash(keys: Vec<u64>) -> Option<(u64, usize)> {
    let mut multiplier: u64 = 0x9E37_79B9_7F4A_7C15;
    for bits in keys.len().ilog2() + 1..=MAX_SLOT_BITS {
        let mut taken_in = vec![usize::MAX; 1 << bits];
        for attempt in 0..TRIES_PER_SIZE {
            multiplier = multiplier.wrapping_mul(0xD134_2543_DE82_EF95).wrapping_add(2);
            let is_free = |key: &u64| {
                let slot = (key.wrapping_mul(multiplier) >> (64 - bits)) as usize;
                std::mem::replace(&mut taken_in[slot], attempt) != attempt
            };
            if keys.iter().all(is_free) {
                return Some((multiplier, 1 << bits));
            }
        }
    }
    None
}

/// The soft keywords among these patterns, each with the token that also matches its text.
pub(super) fn soft(
    grammar: &Grammar,
    patterns: &[Pattern],
    matches: &[Vec<usize>],
) -> Vec<(TokenId, TokenId)> {
    let is_soft = |token| grammar.lexicon.soft_keywords.iter().any(|it| it.0 == token);
    let pair = |found: &Vec<usize>| {
        let mut found = found.iter().map(|&index| &patterns[index]);
        let keyword = found.next().filter(|it| is_soft(it.token))?.token;
        let name = found.find(|it| !is_literal(it) && it.token != keyword)?;
        (name.until.is_none() && !grammar[name.token].is_skipped).then_some((keyword, name.token))
    };
    matches.iter().filter_map(pair).collect()
}
