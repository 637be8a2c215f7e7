//! Finds the literals that a name pattern also matches.
//!
//! With `"if"`, `"in"` and `/[a-z]+/`, the DFA needs only the last: a name is scanned in one run,
//! and then looked up in a perfect hash table of `if` and `in`. Many words, or long ones, get a
//! plain hash table instead.

use super::Nfa;
use super::winners::{Matches, is_literal};
use crate::grammar::{Literal, Matcher, Pattern, TokenId};
use crate::sorted::SortedMap;

/// A keyword and its padding, which is never empty, fill this many bytes.
const PADDED_LENGTH: usize = 16;
/// No UTF-8 text holds this byte.
const PADDING: u8 = 0xFF;
/// The second half of a word is rotated by this, so that halves which are swapped do not collide.
const HALF_ROTATION: u32 = 29;

/// A perfect table grows with the square of its words, and is used for no more than these.
const MAX_PERFECT_WORDS: usize = 200;
/// Words that are too long for it stay in the DFA, unless they are more than these.
const MAX_LONG_WORDS: usize = 8;
/// A plain table is mostly empty, so that a name seldom meets a word.
const SLOTS_PER_WORD: usize = 4;

const MAX_SLOT_BITS: u32 = 16;
/// How many multipliers are tried before the table is doubled.
const TRIES_PER_SIZE: usize = 300;
/// Multipliers come from a fixed sequence of odd numbers, so that the output is always the same.
const MULTIPLIER_SEED: u64 = 0x9E37_79B9_7F4A_7C15;
const MULTIPLIER_FACTOR: u64 = 0xD134_2543_DE82_EF95;

/// The keywords among the matches of one token.
#[derive(Debug)]
pub(crate) struct Keywords {
    pub name: TokenId,
    /// If so, the words are in lower case.
    pub ignores_case: bool,
    pub words: Vec<Keyword>,
    /// Their patterns, in ascending order.
    patterns: Vec<usize>,
    /// Takes each word to a slot of its own, if the table is a perfect one.
    pub multiplier: Option<u64>,
    pub slots: usize,
}

#[derive(Debug)]
pub(crate) struct Keyword {
    pub text: String,
    pub token: TokenId,
}

impl Keywords {
    pub(super) fn has_pattern(&self, pattern: usize) -> bool {
        self.patterns.binary_search(&pattern).is_ok()
    }
}

pub(super) fn find(patterns: &[Pattern], nfa: &Nfa, matches: &Matches) -> Vec<Keywords> {
    let mut by_name: SortedMap<TokenId, Vec<Candidate>> = SortedMap::new();
    for (index, name) in names_behind_literals(patterns, matches) {
        let pattern = &patterns[index];
        if let Some(name) = name
            && let Matcher::Literal(literal) = &pattern.matcher
            && is_plain(pattern)
            && !is_one_sign(&literal.text)
            && !nfa.is_threaded[index]
            && (literal.text.is_ascii() || !literal.ignores_case)
        {
            let candidate = Candidate { pattern: index, token: pattern.token, literal };
            by_name.entry(name).or_default().push(candidate);
        }
    }
    by_name.into_iter().filter_map(|(name, candidates)| table(name, candidates)).collect()
}

fn is_plain(pattern: &Pattern) -> bool {
    pattern.until.is_none() && pattern.before.is_none() && !pattern.matcher.has_predicate()
}

/// The DFA tells it from a catch-all token by its first byte, which is sooner than any table.
fn is_one_sign(text: &str) -> bool {
    matches!(text.as_bytes(), [byte] if !byte.is_ascii_alphanumeric() && *byte != b'_')
}

/// A literal that a table could hold.
struct Candidate<'a> {
    pattern: usize,
    token: TokenId,
    literal: &'a Literal,
}

/// For each literal's pattern, the token that would match all its spellings if it were left out.
fn names_behind_literals(
    patterns: &[Pattern],
    matches: &Matches,
) -> SortedMap<usize, Option<TokenId>> {
    let mut names = SortedMap::new();
    for rivals in matches {
        let name = match rivals.get(1).map(|&index| &patterns[index]) {
            Some(runner_up) if !is_literal(runner_up) && is_plain(runner_up) => {
                Some(runner_up.token)
            }
            _ => None,
        };
        for (place, &literal) in rivals.iter().enumerate() {
            if !is_literal(&patterns[literal]) {
                continue;
            }
            let name = if place == 0 { name } else { None };
            let known = names.entry(literal).or_insert(name);
            if *known != name {
                *known = None;
            }
        }
    }
    names
}

/// A table ignores case for all its words or for none. The minority stays in the DFA.
fn table(name: TokenId, mut candidates: Vec<Candidate>) -> Option<Keywords> {
    let ignoring = candidates.iter().filter(|candidate| candidate.literal.ignores_case).count();
    let ignores_case = ignoring > candidates.len() / 2;
    candidates.retain(|candidate| candidate.literal.ignores_case == ignores_case);

    let is_short = |candidate: &Candidate| candidate.literal.text.len() < PADDED_LENGTH;
    let long_count = candidates.iter().filter(|candidate| !is_short(candidate)).count();
    let is_perfect = candidates.len() <= MAX_PERFECT_WORDS && long_count <= MAX_LONG_WORDS;
    if is_perfect {
        candidates.retain(is_short);
    }
    if candidates.is_empty() {
        return None;
    }

    let mut words = Vec::new();
    for Candidate { token, literal, .. } in &candidates {
        let text =
            if ignores_case { literal.text.to_ascii_lowercase() } else { literal.text.clone() };
        words.push(Keyword { text, token: *token });
    }

    let (multiplier, slots) = if is_perfect {
        let keys = Vec::from_iter(words.iter().map(|word| key(&word.text)));
        let (multiplier, slots) = perfect_hash(&keys)?;
        (Some(multiplier), slots)
    } else {
        (None, (SLOTS_PER_WORD * words.len()).next_power_of_two())
    };
    let patterns = candidates.iter().map(|candidate| candidate.pattern).collect();
    Some(Keywords { name, ignores_case, words, patterns, multiplier, slots })
}

/// As `Keywords::slot` computes it in the generated file, which asserts that no two words collide.
fn key(word: &str) -> u64 {
    let mut padded = [PADDING; PADDED_LENGTH];
    padded[..word.len()].copy_from_slice(word.as_bytes());
    let whole = u128::from_le_bytes(padded);
    let first_half = whole as u64;
    let second_half = (whole >> u64::BITS) as u64;
    first_half.wrapping_add(second_half.rotate_left(HALF_ROTATION))
}

/// A multiplier that takes each key to a slot of its own, and the number of slots.
fn perfect_hash(keys: &[u64]) -> Option<(u64, usize)> {
    let mut multiplier = MULTIPLIER_SEED;
    for bits in keys.len().ilog2() + 1..=MAX_SLOT_BITS {
        let slots = 1 << bits;
        // The last attempt that filled each slot, so that no attempt has to clear them.
        let mut filled_in = vec![usize::MAX; slots];
        'attempts: for attempt in 0..TRIES_PER_SIZE {
            multiplier = multiplier.wrapping_mul(MULTIPLIER_FACTOR).wrapping_add(2);
            for key in keys {
                let slot = (key.wrapping_mul(multiplier) >> (u64::BITS - bits)) as usize;
                if filled_in[slot] == attempt {
                    continue 'attempts;
                }
                filled_in[slot] = attempt;
            }
            return Some((multiplier, slots));
        }
    }
    None
}
