//! The function that lets contextual tokens compete, by the first byte of the text.

use super::Entry;
use super::statements::{Ranges, Reader};
use crate::grammar::TokenId;
use crate::lexer::{Alphabet, Contest};
use crate::sorted::SortedMap;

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
    pub needs_gap: bool,
    pub closer: Option<String>,
    pub is_skipped: bool,
}

pub(super) struct FirstBytes {
    /// Those with which any rival can begin.
    pub contested: Ranges,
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

pub(super) fn first_bytes(contest: &Contest, alphabet: &Alphabet) -> FirstBytes {
    let mut contested = Vec::new();
    let mut by_rivals: SortedMap<&[usize], Vec<usize>> = SortedMap::new();
    for (class, rivals) in contest.by_class.iter().enumerate() {
        if !rivals.is_empty() {
            contested.push(class);
            by_rivals.entry(rivals).or_default().push(class);
        }
    }

    let bytes = |classes: &[usize]| Ranges::new(&alphabet.bytes(classes), Reader::Byte);
    let mut arms = Vec::new();
    for (rivals, classes) in by_rivals {
        arms.push(Arm { bytes: bytes(&classes), rivals: rivals.to_vec() });
    }
    FirstBytes { contested: bytes(&contested), arms }
}
