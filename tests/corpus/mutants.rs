//! Seeded copies of real files, each with one token deleted, replaced or inserted.

use std::collections::BTreeMap;
use std::ops::Range;

use fastrand::Rng;
use regex::Regex;

use crate::language::{Language, assert_none};
use crate::oracle::Oracle;
use crate::support;

pub const COUNT: usize = 2_000;

pub struct Mutants {
    pub seed: u64,
    pub sources: Vec<String>,
    /// What was done to each, with the changed line.
    pub changes: Vec<String>,
}

/// The variable `SEED` picks other mutants.
pub fn mutate(language: &Language, sources: &[String]) -> Mutants {
    let seed = seed();
    let mut rng = Rng::with_seed(seed);
    let Tokens { files, kinds } = tokenize(language, sources);
    let mutant = |_| {
        let (source, spans) = &files[rng.usize(..files.len())];
        let span = spans[rng.usize(..spans.len())].clone();
        // Half of the new tokens are as common as in the file. The others give rare kinds their turn.
        let new = match rng.bool() {
            true => &source[spans[rng.usize(..spans.len())].clone()],
            false => kinds[rng.usize(..kinds.len())],
        };
        let (old, new) = match rng.u8(..3) {
            0 => (span, ""),
            1 => (span, new),
            _ => (span.start..span.start, new),
        };
        change(source, old, new)
    };
    let (sources, changes) = (0..COUNT).map(mutant).unzip();
    Mutants { seed, sources, changes }
}

/// The same with one character deleted, replaced or inserted. The new one is among `characters`.
pub fn mutate_characters(sources: &[String], characters: &str) -> Mutants {
    let seed = seed();
    let mut rng = Rng::with_seed(seed);
    let sources = Vec::from_iter(sources.iter().filter(|source| !source.is_empty()));
    let characters = Vec::from_iter(characters.chars());
    let mutant = |_| {
        let source = rng.choice(&sources).unwrap();
        let (at, old) = source.char_indices().nth(rng.usize(..source.chars().count())).unwrap();
        let new = rng.choice(&characters).unwrap().to_string();
        let (end, new) = rng
            .choice([(at + old.len_utf8(), ""), (at + old.len_utf8(), &new), (at, &new)])
            .unwrap();
        let mutant = [&source[..at], new, &source[end..]].concat();
        let line_start = source[..at].rfind('\n').map_or(0, |line_end| line_end + 1);
        let description = format!("{:?}", mutant[line_start..].lines().next().unwrap_or_default());
        (mutant, description)
    };
    let (sources, changes) = (0..COUNT).map(mutant).unzip();
    Mutants { seed, sources, changes }
}

fn seed() -> u64 {
    std::env::var("SEED").map_or(1, |seed| seed.parse().expect("SEED is a number"))
}

impl Mutants {
    /// How many only the oracle rejects, though its message is none of those for a later pass.
    /// It panics if a valid one is rejected.
    pub fn count_differences(
        &self,
        language: &Language,
        oracle: &Oracle,
        later_pass: &str,
    ) -> usize {
        let later_pass = Regex::new(later_pass).unwrap();
        let verdicts =
            oracle.judge(&self.sources).into_iter().zip(language.first_errors(&self.sources));
        let (mut accepted, mut rejected, mut left, mut differing) = (0, 0, 0, 0);
        let mut lost = Vec::new();
        for (change, verdicts) in self.changes.iter().zip(verdicts) {
            match verdicts {
                (Ok(_), None) => accepted += 1,
                (Err(_), Some(_)) => rejected += 1,
                (Err(theirs), None) if later_pass.is_match(&theirs) => left += 1,
                (Err(theirs), None) => {
                    println!("only the oracle rejects {change}: {theirs}");
                    differing += 1;
                }
                (Ok(_), Some(ours)) => {
                    lost.push(format!("valid code is rejected, {change}: {ours}"))
                }
            }
        }
        println!(
            "{}, seed {}: both accept {accepted} mutants and reject {rejected}; {left} are left to a later pass; they differ on {differing}",
            oracle.script, self.seed
        );
        assert_none(lost);
        differing
    }
}

/// Spaces keep the new token apart from its neighbours, and leave the line's indentation as it was.
fn change(source: &str, old: Range<usize>, new: &str) -> (String, String) {
    let (before, after) = (&source[..old.start], &source[old.end..]);
    let line_start = before.rfind('\n').map_or(0, |at| at + 1);
    let mutant = match (before[line_start..].trim().is_empty(), new) {
        (true, "") => format!("{before}{}", after.trim_start_matches(' ')),
        (true, _) => format!("{before}{new} {after}"),
        (false, _) => format!("{before} {new} {after}"),
    };
    let line = mutant[line_start..].lines().next().unwrap_or_default().trim();
    let description = format!("`{:.20}` -> `{new:.20}` in `{line:.100}`", &source[old]);
    (mutant, description)
}

struct Tokens<'a> {
    /// Each source that has tokens, and their spans.
    files: Vec<(&'a str, Vec<Range<usize>>)>,
    /// One text for each kind of token.
    kinds: Vec<&'a str>,
}

fn tokenize<'a>(language: &Language, sources: &'a [String]) -> Tokens<'a> {
    let (mut files, mut kinds) = (Vec::new(), BTreeMap::new());
    let read = |parser: &ellone::unstable::Parser| {
        for source in sources {
            let (tree, _) = parser.parse(source, ellone::Recovery::None);
            let mut spans = Vec::new();
            for event in tree.root().walk() {
                if let ellone::unstable::Event::Token(token) = event
                    && !token.text().is_empty()
                {
                    kinds.entry(parser.name(token.kind())).or_insert(&source[token.span()]);
                    spans.push(token.span());
                }
            }
            files.extend((!spans.is_empty()).then_some((source.as_str(), spans)));
        }
    };
    support::grammar(&language.text()).interpret(read).unwrap();
    Tokens { files, kinds: kinds.into_values().collect() }
}
