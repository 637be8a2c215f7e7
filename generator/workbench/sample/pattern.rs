//! A short random text that a pattern matches.

use std::ops::RangeInclusive;

use fastrand::Rng;
use regex_syntax::hir::{Class, Hir, HirKind};

use super::pick;
use crate::grammar::{Matcher, Pattern, Recursion};

/// After this many parts of a pattern, it repeats nothing more often than it must.
const SPARE_PARTS: usize = 40;
/// Until then it repeats a part at most this often, unless it must do so more often.
const USUAL_REPEATS: u32 = 2;
/// Of a range with no visible ASCII, only the first few characters are drawn from.
const MAX_OTHER_MEMBERS: usize = 26;
/// What reads well, and is seldom special.
const PLAIN: &str = "abcxyzabcxyzABC0123456789";

pub(super) fn text(rng: &mut Rng, pattern: &Pattern) -> String {
    let mut writer = Writer { rng, text: String::new(), group: None, parts: 0 };
    match &pattern.matcher {
        Matcher::Literal(literal) => writer.text += &literal.text,
        Matcher::Regex(hir) => writer.write(hir),
    }
    if let Some(until) = &pattern.until {
        if let Some(content) = pick(writer.rng, &["", "a", " b c "]) {
            writer.text += content;
        }
        writer.text += &until.closer.text.replace("$1", &writer.group.unwrap_or_default());
    }
    writer.text
}

struct Writer<'a> {
    rng: &'a mut Rng,
    text: String,
    /// What the first group matched.
    group: Option<String>,
    parts: usize,
}

impl Writer<'_> {
    fn write(&mut self, hir: &Hir) {
        self.parts += 1;
        match hir.kind() {
            HirKind::Empty | HirKind::Look(_) => {}
            HirKind::Literal(literal) => self.text += &String::from_utf8_lossy(&literal.0),
            HirKind::Class(class) => self.text.extend(member(self.rng, class)),
            HirKind::Concat(parts) => {
                for part in parts {
                    self.write(part);
                }
            }
            HirKind::Alternation(choices) => {
                // The first is mostly the usual form, and the others are escapes and the like.
                let choice =
                    if self.rng.bool() { choices.first() } else { pick(self.rng, choices) };
                if let Some(choice) = choice {
                    self.write(choice);
                }
            }
            HirKind::Repetition(repetition) => {
                let most = if self.parts > SPARE_PARTS { 0 } else { USUAL_REPEATS };
                let most = most.clamp(repetition.min, repetition.max.unwrap_or(u32::MAX));
                for _ in 0..self.rng.u32(repetition.min..=most) {
                    self.write(&repetition.sub);
                }
            }
            // What it calls is left out, and a draw that needed it is thrown away.
            HirKind::Capture(group)
                if matches!(
                    Recursion::of_group(group.name.as_deref()),
                    Some(Recursion::Call(_))
                ) => {}
            HirKind::Capture(group) => {
                let start = self.text.len();
                self.write(&group.sub);
                if group.index == 1 {
                    self.group = Some(self.text[start..].to_owned());
                }
            }
        }
    }
}

/// A plain character if the class has one, or else one that can be seen, or else any.
fn member(rng: &mut Rng, class: &Class) -> Option<char> {
    let ranges: Vec<RangeInclusive<char>> = match class {
        Class::Unicode(class) => class.iter().map(|range| range.start()..=range.end()).collect(),
        Class::Bytes(class) => {
            class.iter().map(|range| range.start().into()..=range.end().into()).collect()
        }
    };
    let holds = |character: &char| {
        let index = ranges.partition_point(|range| range.end() < character);
        ranges.get(index).is_some_and(|range| range.contains(character))
    };

    let mut members: Vec<_> = PLAIN.chars().filter(holds).collect();
    if members.is_empty() {
        members.extend((' '..='~').filter(holds));
    }
    if members.is_empty() {
        members.extend(pick(rng, &ranges)?.clone().take(MAX_OTHER_MEMBERS));
    }
    pick(rng, &members).copied()
}
