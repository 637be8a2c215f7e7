//! The function that lets contextual tokens compete, by the first byte of the text.

use std::collections::BTreeMap;

use super::Entry;
use super::statements::{Ranges, Reader};
use crate::grammar::{Grammar, TokenId};
use crate::lexer::{Alphabet, Contest};

pub(super) struct ContestView {
    pub name: String,
    /// Its mode, as the end of a sentence.
    pub place: String,
    pub common: Entry,
    pub rivals: Vec<RivalView>,
    pub first_bytes: FirstBytes,
}

pub(super) struct RivalView {
    pub entry: Entry,
    pub wanted: Option<TokenId>,
    pub closer: Option<String>,
}

pub(super) struct FirstBytes {
    /// Those with which any rival can begin, and a skipped one.
    pub contested: Ranges,
    pub skipped: Option<Ranges>,
    pub arms: Vec<Arm>,
}

/// The bytes with which the same rivals can begin.
pub(super) struct Arm {
    pub bytes: Ranges,
    rivals: Vec<usize>,
}

impl ContestView {
    pub(super) fn entrants(&self, arm: &Arm) -> Vec<&RivalView> {
        arm.rivals.iter().map(|&index| &self.rivals[index]).collect()
    }

    pub(super) fn takes_trail(&self) -> bool {
        self.entries().any(|entry| entry.signature.takes_trail)
    }

    pub(super) fn takes_matcher(&self) -> bool {
        self.entries().any(|entry| entry.program.is_some())
    }

    fn entries(&self) -> impl Iterator<Item = &Entry> {
        self.rivals.iter().map(|rival| &rival.entry).chain([&self.common])
    }
}

pub(super) fn first_bytes(grammar: &Grammar, contest: &Contest, alphabet: &Alphabet) -> FirstBytes {
    let is_skipped = |&index: &usize| grammar[contest.rivals[index].token].is_skipped;
    let mut contested = Vec::new();
    let mut skipped = Vec::new();
    let mut by_rivals: BTreeMap<&[usize], Vec<usize>> = BTreeMap::new();
    for (class, rivals) in contest.by_class.iter().enumerate() {
        if !rivals.is_empty() {
            contested.push(class);
            by_rivals.entry(rivals).or_default().push(class);
        }
        if rivals.iter().any(is_skipped) {
            skipped.push(class);
        }
    }

    let bytes = |classes: &[usize]| Ranges::new(&alphabet.bytes(classes), Reader::Byte);
    let mut arms = Vec::new();
    for (rivals, classes) in by_rivals {
        arms.push(Arm { bytes: bytes(&classes), rivals: rivals.to_vec() });
    }
    let skipped = if skipped.is_empty() { None } else { Some(bytes(&skipped)) };
    FirstBytes { contested: bytes(&contested), skipped, arms }
}
