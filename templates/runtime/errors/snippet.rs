//! Shows a line of the source, with carets under a part of it.

use core::fmt;
use core::ops::Range;

use super::alloc::format;
use super::alloc::string::String;
use super::alloc::vec::Vec;

/// A very long line is cut to this many characters on each side of the error.
const MARGIN: usize = 120;

const JOINER: char = '\u{200d}';
const AS_EMOJI: char = '\u{fe0f}';
/// Controls of format, and the vowels and final consonants of decomposed Hangul.
const INVISIBLE: [Range<u32>; 6] =
    [0xad..0xae, 0x1160..0x1200, 0x200b..0x2010, 0x202a..0x202f, 0x2060..0x2070, 0xe0000..0xe1000];
/// Where the ranges of wide characters begin, and where the next narrow ones do, by turns.
const WIDE: &[u32] = &[
    0x1100, 0x1160, 0x231a, 0x231c, 0x2329, 0x232b, 0x23e9, 0x23ed, 0x23f0, 0x23f1, 0x23f3, 0x23f4,
    0x25fd, 0x25ff, 0x2614, 0x2616, 0x2648, 0x2654, 0x267f, 0x2680, 0x2693, 0x2694, 0x26a1, 0x26a2,
    0x26aa, 0x26ac, 0x26bd, 0x26bf, 0x26c4, 0x26c6, 0x26ce, 0x26cf, 0x26d4, 0x26d5, 0x26ea, 0x26eb,
    0x26f2, 0x26f4, 0x26f5, 0x26f6, 0x26fa, 0x26fb, 0x26fd, 0x26fe, 0x2705, 0x2706, 0x270a, 0x270c,
    0x2728, 0x2729, 0x274c, 0x274d, 0x274e, 0x274f, 0x2753, 0x2756, 0x2757, 0x2758, 0x2795, 0x2798,
    0x27b0, 0x27b1, 0x27bf, 0x27c0, 0x2b1b, 0x2b1d, 0x2b50, 0x2b51, 0x2b55, 0x2b56, 0x2e80, 0xa4d0,
    0xac00, 0xd7a4, 0xf900, 0xfb00, 0xfe30, 0xfe6c, 0xff01, 0xff61, 0xffe0, 0xffe7, 0x1f004,
    0x1f005, 0x1f0cf, 0x1f0d0, 0x1f18e, 0x1f18f, 0x1f191, 0x1f19b, 0x1f1ae, 0x1f1af, 0x1f200,
    0x1f266, 0x1f300, 0x1f321, 0x1f32d, 0x1f336, 0x1f337, 0x1f37d, 0x1f37e, 0x1f394, 0x1f3a0,
    0x1f3cb, 0x1f3cf, 0x1f3d4, 0x1f3e0, 0x1f3f1, 0x1f3f4, 0x1f3f5, 0x1f3f8, 0x1f43f, 0x1f440,
    0x1f441, 0x1f442, 0x1f4fd, 0x1f4ff, 0x1f53e, 0x1f54b, 0x1f54f, 0x1f550, 0x1f568, 0x1f57a,
    0x1f57b, 0x1f595, 0x1f597, 0x1f5a4, 0x1f5a5, 0x1f5fb, 0x1f650, 0x1f680, 0x1f6c6, 0x1f6cc,
    0x1f6cd, 0x1f6d0, 0x1f6d3, 0x1f6d5, 0x1f6e0, 0x1f6eb, 0x1f6ed, 0x1f6f4, 0x1f6fd, 0x1f7e0,
    0x1f7f1, 0x1f90c, 0x1fa00, 0x1fa70, 0x1fb00, 0x20000, 0x3fffe,
];

pub(crate) fn render(source: &str, span: Range<usize>, message: &dyn fmt::Display) -> String {
    let (before, after) = source.split_at_checked(span.start).unwrap_or_default();
    let is_in_line = |character: &char| !matches!(character, '\r' | '\n' | '\u{feff}');
    let mut lead: Vec<char> = before.chars().rev().take_while(is_in_line).take(MARGIN).collect();
    lead.reverse();

    let mut line = String::new();
    let mut indent = String::new();
    let mut widths = Widths::default();
    for character in lead {
        line.push(visible(character));
        let blank = if character == '\t' { "\t" } else { " " };
        indent.push_str(&blank.repeat(widths.add(visible(character))));
    }

    let mut marked_bytes = 0;
    let mut marked_columns = 0;
    for character in after.chars().take_while(is_in_line).take(MARGIN) {
        line.push(visible(character));
        if marked_bytes < span.len() {
            marked_bytes += character.len_utf8();
            marked_columns += widths.add(visible(character));
        }
    }
    let carets = "^".repeat(marked_columns.max(1));
    format!("{message}\n  {line}\n  {indent}{carets}")
}

fn visible(character: char) -> char {
    if character.is_control() && character != '\t' { '\u{fffd}' } else { character }
}

/// Counts the columns that a line takes in a terminal.
#[derive(Default)]
struct Widths {
    /// The columns of the last character that took any.
    last: usize,
    previous: char,
}

impl Widths {
    /// The columns that this character adds. An emoji takes two, however many characters it has.
    fn add(&mut self, character: char) -> usize {
        let previous = core::mem::replace(&mut self.previous, character);
        let is_skin_tone = ('\u{1f3fb}'..='\u{1f3ff}').contains(&character) && !previous.is_ascii();
        if (character == AS_EMOJI || is_skin_tone) && self.last > 0 {
            return 2 - core::mem::replace(&mut self.last, 2);
        }
        if previous == JOINER && self.last == 2 || takes_no_room(character) {
            return 0;
        }
        let is_wide = WIDE.partition_point(|&edge| edge <= u32::from(character)) % 2 == 1;
        self.last = if is_wide { 2 } else { 1 };
        self.last
    }
}

fn takes_no_room(character: char) -> bool {
    // `core` escapes a combining mark only where nothing comes before it, and so tells which they are.
    let is_mark = || {
        character.escape_debug().len() > 1 && format!("a{character}").escape_debug().count() == 2
    };
    INVISIBLE.iter().any(|range| range.contains(&u32::from(character))) || is_mark()
}
