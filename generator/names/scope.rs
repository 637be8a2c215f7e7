//! Hands out each name once: first as wished, then with a suffix or a number.

use crate::sorted::{SortedMap, SortedSet, sort_by_key};

/// What no edition of Rust takes as a plain identifier.
const KEYWORDS: &str = "Self abstract as async await become box break const continue crate do dyn \
    else enum extern false final fn for gen if impl in let loop macro match mod move mut override \
    priv pub ref return self static struct super trait true try type typeof unsafe unsized use \
    virtual where while yield";

fn is_keyword(name: &str) -> bool {
    KEYWORDS.split(' ').any(|keyword| keyword == name)
}

/// The name as Rust takes it for a variable or a method: `r#type` for `type`.
pub(crate) fn identifier(name: &str) -> String {
    match name {
        "Self" | "_" | "crate" | "self" | "super" => format!("{name}_"),
        _ if is_keyword(name) => format!("r#{name}"),
        _ => name.to_owned(),
    }
}

/// One of Rust's namespaces, such as the variants of an enum.
pub(crate) struct Scope {
    /// Goes after a keyword or a reserved name.
    suffix: &'static str,
    reserved: &'static [&'static str],
    taken: SortedSet<String>,
    last_numbers: SortedMap<String, usize>,
}

impl Scope {
    pub(crate) fn new(suffix: &'static str, reserved: &'static [&'static str]) -> Self {
        Self { suffix, reserved, taken: SortedSet::new(), last_numbers: SortedMap::new() }
    }

    /// Takes these names out of use.
    pub(crate) fn avoid(mut self, names: impl IntoIterator<Item = String>) -> Self {
        self.taken.extend(names);
        self
    }

    pub(crate) fn claim(&mut self, wish: &str) -> String {
        let suffix = if self.is_reserved(wish) { self.suffix } else { "" };
        self.claim_or(wish, suffix)
    }

    /// Claims `wish`, or else `wish` with `suffix`, or else that with a number.
    pub(crate) fn claim_or(&mut self, wish: &str, suffix: &str) -> String {
        let stem = if self.is_free(wish) { wish.to_owned() } else { format!("{wish}{suffix}") };
        let mut name = stem.clone();
        while !self.is_free(&name) {
            let number = self.last_numbers.entry(stem.clone()).or_insert(1);
            *number += 1;
            name = format!("{stem}{number}");
        }
        self.taken.insert(name.clone());
        name
    }

    /// Claims a spelling of each name. One that is already written in that style keeps it.
    pub(crate) fn claim_all<'a>(
        &mut self,
        written: impl Iterator<Item = &'a str>,
        spell: impl Fn(&str) -> String,
    ) -> Vec<String> {
        let written = Vec::from_iter(written);
        let wishes = Vec::from_iter(written.iter().map(|name| spell(name)));
        let must_change =
            |&index: &usize| wishes[index] != written[index] || self.is_reserved(&wishes[index]);
        let mut order = Vec::from_iter(0..wishes.len());
        sort_by_key(&mut order, must_change);

        let mut names = vec![String::new(); wishes.len()];
        for index in order {
            names[index] = self.claim(&wishes[index]);
        }
        names
    }

    fn is_reserved(&self, name: &str) -> bool {
        is_keyword(name) || self.reserved.contains(&name)
    }

    pub(crate) fn is_free(&self, name: &str) -> bool {
        !self.is_reserved(name) && !self.taken.contains(name)
    }
}
