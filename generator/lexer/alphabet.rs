//! Groups the characters that no pattern tells apart into classes, which the DFA reads.
//!
//! The sets `[a-z]` and `[i]` give three classes: `i`, the other letters, and all the rest. A
//! Unicode property is then one class, however many ranges it has.

use std::ops::Range;

use super::problem::{Limit, Problem};
use crate::hash::HashMap;

pub(super) const MAX_CLASSES: usize = 4096;
const SURROGATES: Range<u32> = 0xD800..0xE000;
/// The first character outside ASCII. It and all after it are called wide.
const FIRST_WIDE: char = '\u{80}';
const END_OF_UNICODE: u32 = char::MAX as u32 + 1;

/// Sorted, inclusive ranges of characters.
pub(crate) type CharSet = Vec<(char, char)>;

/// Numbers the distinct sets that patterns use.
#[derive(Default)]
pub(super) struct CharSets {
    all: Vec<CharSet>,
    numbers: HashMap<CharSet, usize>,
}

impl CharSets {
    /// Those of an alphabet, so that more NFAs can be made of its patterns.
    pub(super) fn of(alphabet: &Alphabet) -> Self {
        let all = alphabet.sets.clone();
        Self { numbers: all.iter().cloned().zip(0..).collect(), all }
    }

    pub(super) fn get(&self, number: usize) -> &CharSet {
        &self.all[number]
    }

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
    /// In order. Each ends where the next begins.
    runs: Vec<ClassRun>,
    /// The class of each ASCII character.
    ascii: [usize; FIRST_WIDE as usize],
}

/// Neighbouring characters of one class.
#[derive(Debug)]
pub(crate) struct ClassRun {
    pub start: u32,
    pub class: usize,
}

impl Alphabet {
    pub(super) fn new(sets: CharSets) -> Result<Self, Problem> {
        let sets = sets.all;
        let borders = Borders::new(&sets);
        let class_of_run = number_in_order(&group_runs(&sets, &borders));
        let class_count = class_of_run.iter().max().map_or(0, |last| last + 1);
        if class_count > MAX_CLASSES {
            return Err(Problem::TooLarge { limit: Limit::Classes, span: None });
        }

        let mut classes = vec![CharSet::new(); class_count];
        let mut runs = Vec::new();
        for (run, &class) in class_of_run.iter().enumerate() {
            classes[class].extend(borders.characters(run));
            runs.push(ClassRun { start: borders.starts[run], class });
        }

        let mut classes_of_set = Vec::new();
        for set in &sets {
            let mut classes = Vec::from_iter(borders.runs_of(set).map(|run| class_of_run[run]));
            classes.sort_unstable();
            classes.dedup();
            classes_of_set.push(classes);
        }

        let ascii = std::array::from_fn(|code| class_of_run[borders.run_at(code as u32)]);
        Ok(Self { sets, classes, classes_of_set, runs, ascii })
    }

    #[inline]
    pub(crate) fn class_of(&self, character: char) -> usize {
        if let Some(&class) = self.ascii.get(character as usize) {
            return class;
        }
        let next_run = self.runs.partition_point(|run| run.start <= character as u32);
        self.runs[next_run - 1].class
    }

    /// The runs of the characters outside ASCII.
    pub(crate) fn wide_runs(&self) -> impl Iterator<Item = &ClassRun> {
        self.runs.iter().filter(|run| run.start >= FIRST_WIDE as u32)
    }

    pub(crate) fn first_char(&self, class: usize) -> char {
        let (low, _) = self.classes[class][0];
        low
    }

    pub(crate) fn is_ascii(&self, class: usize) -> bool {
        self.first_char(class).is_ascii()
    }

    /// The character that is all there is in these classes.
    pub(crate) fn only_char(&self, classes: &[usize]) -> Option<char> {
        let &[class] = classes else { return None };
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
        let wide_count = classes.iter().filter(|&&class| !self.is_ascii(class)).count();
        wide_count == 0 || wide_count == self.classes.len() - self.class_of(FIRST_WIDE)
    }

    /// The bytes of classes that take wide characters alike, as the characters up to U+00FF.
    pub(crate) fn bytes(&self, classes: &[usize]) -> CharSet {
        self.replace_wide(classes, |_| (FIRST_WIDE, char::from(u8::MAX)))
    }

    /// The character that generated code reads in place of all those of a class outside ASCII.
    pub(crate) fn stand_in(&self, class: usize) -> char {
        let index_among_wide = class - self.class_of(FIRST_WIDE);
        char::from_u32(FIRST_WIDE as u32 + index_among_wide as u32).unwrap_or_default()
    }

    pub(crate) fn stand_ins(&self, classes: &[usize]) -> CharSet {
        self.replace_wide(classes, |class| (self.stand_in(class), self.stand_in(class)))
    }

    fn replace_wide(&self, classes: &[usize], range: impl Fn(usize) -> (char, char)) -> CharSet {
        let mut ranges = CharSet::new();
        for &class in classes {
            if self.is_ascii(class) {
                ranges.extend(&self.classes[class]);
            } else {
                ranges.push(range(class));
            }
        }
        merge(ranges)
    }
}

/// Divides Unicode into runs, at each end of each range of the sets, and after ASCII.
struct Borders {
    /// Where each run begins, and then where the last ends.
    starts: Vec<u32>,
}

impl Borders {
    fn new(sets: &[CharSet]) -> Self {
        let mut starts = vec![0, FIRST_WIDE as u32, END_OF_UNICODE];
        for &(low, high) in sets.iter().flatten() {
            starts.push(low as u32);
            starts.push(code_after(high));
        }
        starts.sort_unstable();
        starts.dedup();
        Self { starts }
    }

    fn run_at(&self, code: u32) -> usize {
        self.starts.partition_point(|&start| start <= code) - 1
    }

    fn runs_of(&self, set: &CharSet) -> impl Iterator<Item = usize> {
        set.iter().flat_map(|&(low, high)| self.run_at(low as u32)..=self.run_at(high as u32))
    }

    /// The first and the last character of a run.
    fn characters(&self, run: usize) -> Option<(char, char)> {
        let next = self.starts[run + 1];
        let end = if next == SURROGATES.end { SURROGATES.start } else { next };
        Some((char::from_u32(self.starts[run])?, char::from_u32(end - 1)?))
    }
}

fn code_after(character: char) -> u32 {
    let code = character as u32 + 1;
    if code == SURROGATES.start { SURROGATES.end } else { code }
}

/// A group for each run. Two runs share one if the same sets hold them, and both are ASCII or neither.
fn group_runs(sets: &[CharSet], borders: &Borders) -> Vec<usize> {
    /// The last set that took runs out of a group, and the group that it put them in.
    #[derive(Clone, Copy)]
    struct Split {
        set: usize,
        into: usize,
    }

    let run_starts = &borders.starts[..borders.starts.len() - 1];
    let is_wide = |start: u32| start >= FIRST_WIDE as u32;
    let mut groups = Vec::from_iter(run_starts.iter().map(|&start| usize::from(is_wide(start))));
    let mut last_splits: Vec<Option<Split>> = vec![None, None];

    // Each set moves its runs out of their groups, into a new group for each old one.
    for (set, ranges) in sets.iter().enumerate() {
        for run in borders.runs_of(ranges) {
            let old = groups[run];
            groups[run] = match last_splits[old] {
                Some(split) if split.set == set => split.into,
                _ => {
                    let into = last_splits.len();
                    last_splits.push(None);
                    last_splits[old] = Some(Split { set, into });
                    into
                }
            };
        }
    }
    groups
}

/// Renumbers the groups from 0, in the order in which they first appear.
fn number_in_order(groups: &[usize]) -> Vec<usize> {
    let mut number_of_group = vec![None; groups.iter().max().map_or(0, |last| last + 1)];
    let mut count = 0;
    let mut numbers = Vec::new();
    for &group in groups {
        let number = *number_of_group[group].get_or_insert(count);
        count = count.max(number + 1);
        numbers.push(number);
    }
    numbers
}

/// Sorts ranges, and joins those that touch.
pub(super) fn merge(mut ranges: CharSet) -> CharSet {
    ranges.sort_unstable();
    let mut merged = CharSet::new();
    for (low, high) in ranges {
        match merged.last_mut() {
            Some((_, last)) if low as u32 <= *last as u32 + 1 => *last = high.max(*last),
            _ => merged.push((low, high)),
        }
    }
    merged
}
