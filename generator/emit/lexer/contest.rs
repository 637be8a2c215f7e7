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
    pub arms: Vec<Arm>,
}

pub(super) struct RivalView {
    pub entry: Entry,
    pub wanted: Option<TokenId>,
    pub closer: Option<String>,
}

/// The bytes with which the same rivals can begin.
pub(super) struct Arm {
    pub bytes: Ranges,
    rivals: Vec<usize>,
    pub has_skipped_rival: bool,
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

pub(super) fn arms(grammar: &Grammar, contest: &Contest, alphabet: &Alphabet) -> Vec<Arm> {
    let mut classes_by_rivals: BTreeMap<&[usize], Vec<usize>> = BTreeMap::new();
    for (class, rivals) in contest.by_class.iter().enumerate() {
        if !rivals.is_empty() {
            classes_by_rivals.entry(rivals).or_default().push(class);
        }
    }
    let is_skipped = |&index: &usize| grammar[contest.rivals[index].token].is_skipped;
    let mut arms = Vec::new();
    for (rivals, classes) in classes_by_rivals {
        arms.push(Arm {
            bytes: Ranges::new(&alphabet.bytes(&classes), Reader::Byte),
            rivals: rivals.to_vec(),
            has_skipped_rival: rivals.iter().any(is_skipped),
        });
    }
    arms
}
