//! Groups the characters that no pattern tells apart into classes, which the DFA reads.
//!
//! The sets `[a-z]` and `[i]` give three classes: `i`, the other letters, and all the rest. A
//! Unicode property is then one class, however many ranges it has.

use std::collections::HashMap;

use super::problem::{Limit, Problem};

pub(super) const MAX_CLASSES: usize = 4096;
const SURROGATES: std::ops::Range<u32> = 0xD800..0xE000;
const END_OF_UNICODE: u32 = char::MAX as u32 + 1;

/// Sorted, inclusive ranges of characters.
pub(crate) type CharSet = Vec<(char, char)>;

/// Numbers the distinct sets that patterns use.
#[derive(Default)]
pub(super) struct Sets {
    all: Vec<CharSet>,
    numbers: HashMap<CharSet, usize>,
}

impl Sets {
    pub(super) fn number(&mut self, set: CharSet) -> usize {
        *self.numbers.entry(set).or_insert_with_key(|set| {
            self.all.push(set.clone());
            self.all.len() - 1
        })
    }
}

#[derive(Debug)]
pub(crate) struct Alphabet {
    /// The sets that label the NFA's edges.
    pub sets: Vec<CharSet>,
    /// The characters of each class. A class is all ASCII or has none, and the ASCII ones are first.
    pub classes: Vec<CharSet>,
    /// The classes that make up each set.
    pub(super) classes_of_set: Vec<Vec<usize>>,
    /// Where each run of characters of one class begins, and that class.
    pub runs: Vec<(u32, usize)>,
    ascii: [usize; 128],
}

impl Alphabet {
    pub(super) fn new(sets: Sets) -> Result<Self, Problem> {
        let sets = sets.all;
        let after =
            |c: char| if c as u32 + 1 == SURROGATES.start { SURROGATES.end } else { c as u32 + 1 };
        let mut starts = vec![0, 0x80, END_OF_UNICODE];
        starts.extend(sets.iter().flatten().flat_map(|&(low, high)| [low as u32, after(high)]));
        starts.sort_unstable();
        starts.dedup();
        let run_at = |start: u32| starts.partition_point(|&it| it < start);
        let runs_of = |set: &CharSet| -> Vec<usize> {
            set.iter().flat_map(|&(low, high)| run_at(low as u32)..run_at(after(high))).collect()
        };

        // Each set moves its runs out of their groups, into a new group for each old one.
        let mut groups: Vec<usize> = starts.iter().map(|&it| usize::from(it >= 0x80)).collect();
        let mut moves = vec![(usize::MAX, 0); 2];
        for (number, set) in sets.iter().enumerate() {
            for run in runs_of(set) {
                if moves[groups[run]].0 != number {
                    moves[groups[run]] = (number, moves.len());
                    moves.push((usize::MAX, 0));
                }
                groups[run] = moves[groups[run]].1;
            }
        }

        let mut class_of_group = vec![None; moves.len()];
        let (mut classes, mut runs) = (Vec::<CharSet>::new(), Vec::new());
        for (bounds, &group) in starts.windows(2).zip(&groups) {
            let class = *class_of_group[group].get_or_insert_with(|| {
                classes.push(Vec::new());
                classes.len() - 1
            });
            let last = if bounds[1] == SURROGATES.end { SURROGATES.start } else { bounds[1] } - 1;
            classes[class].extend(char::from_u32(bounds[0]).zip(char::from_u32(last)));
            runs.push((bounds[0], class));
        }
        if classes.len() > MAX_CLASSES {
            return Err(Problem::TooLarge { limit: Limit::Classes, span: None });
        }

        let classes_of = |set| {
            let mut classes: Vec<usize> = runs_of(set).into_iter().map(|run| runs[run].1).collect();
            classes.sort_unstable();
            classes.dedup();
            classes
        };
        let classes_of_set = sets.iter().map(classes_of).collect();
        let ascii = std::array::from_fn(|byte| runs[run_at(byte as u32 + 1) - 1].1);
        Ok(Self { sets, classes, classes_of_set, runs, ascii })
    }

    #[inline]
    pub(crate) fn class_of(&self, c: char) -> usize {
        match self.ascii.get(c as usize) {
            Some(&class) => class,
            None => self.runs[self.runs.partition_point(|run| run.0 <= c as u32) - 1].1,
        }
    }

    pub(crate) fn is_ascii(&self, class: usize) -> bool {
        self.classes[class][0].0.is_ascii()
    }

    /// The character of a class that has only one.
    pub(crate) fn only_char(&self, class: usize) -> Option<char> {
        match self.classes[class][..] {
            [(low, high)] if low == high => Some(low),
            _ => None,
        }
    }

    /// The characters of all these classes.
    pub(crate) fn union(&self, classes: &[usize]) -> CharSet {
        merge(classes.iter().flat_map(|&class| &self.classes[class]).copied().collect())
    }

    /// Whether these classes hold all characters outside ASCII or none, so that bytes tell them.
    pub(crate) fn takes_wide_alike(&self, classes: &[usize]) -> bool {
        let wide = classes.iter().filter(|&&class| !self.is_ascii(class)).count();
        wide == 0 || wide == self.classes.len() - self.class_of('\u{80}')
    }

    /// The bytes of classes that take wide characters alike, as the characters up to U+00FF.
    pub(crate) fn bytes(&self, classes: &[usize]) -> CharSet {
        self.replace_wide(classes, |_| ('\u{80}', '\u{ff}'))
    }

    /// The character that generated code reads in place of all those of a class outside ASCII.
    pub(crate) fn stand_in(&self, class: usize) -> char {
        char::from_u32((0x80 + class - self.class_of('\u{80}')) as u32).unwrap_or_default()
    }

    pub(crate) fn stand_ins(&self, classes: &[usize]) -> CharSet {
        self.replace_wide(classes, |class| (self.stand_in(class), self.stand_in(class)))
    }

    fn replace_wide(&self, classes: &[usize], range: impl Fn(usize) -> (char, char)) -> CharSet {
        let (ascii, wide): (Vec<_>, Vec<_>) = classes.iter().partition(|&&it| self.is_ascii(it));
        merge(self.union(&ascii).into_iter().chain(wide.into_iter().map(range)).collect())
    }
}

/// Sorts ranges, and joins those that touch.
pub(super) fn merge(mut ranges: CharSet) -> CharSet {
    ranges.sort_unstable();
    ranges.dedup_by(|next, kept| {
        let touches = next.0 as u32 <= kept.1 as u32 + 1;
        if touches {
            kept.1 = kept.1.max(next.1);
        }
        touches
    });
    ranges
}
