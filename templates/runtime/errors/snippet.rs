//! Shows a line of the source, with carets under a part of it.

use core::fmt;
use core::ops::Range;

use super::alloc::format;
use super::alloc::string::String;
use super::alloc::vec::Vec;

/// A very long line is cut to this many characters on each side of the error.
const MARGIN: usize = 120;

pub(crate) fn render(source: &str, span: Range<usize>, message: &dyn fmt::Display) -> String {
    let (before, after) = source.split_at_checked(span.start).unwrap_or_default();
    let is_in_line = |character: &char| !matches!(character, '\r' | '\n' | '\u{feff}');
    let mut lead: Vec<char> = before.chars().rev().take_while(is_in_line).take(MARGIN).collect();
    lead.reverse();

    let mut line = String::new();
    let mut indent = String::new();
    for character in lead {
        line.push(visible(character));
        indent.push_str(blank(character));
    }

    let mut marked_bytes = 0;
    let mut marked_columns = 0;
    for character in after.chars().take_while(is_in_line).take(MARGIN) {
        line.push(visible(character));
        if marked_bytes < span.len() {
            marked_bytes += character.len_utf8();
            marked_columns += blank(character).len();
        }
    }
    let carets = "^".repeat(marked_columns.max(1));
    format!("{message}\n  {line}\n  {indent}{carets}")
}

fn visible(character: char) -> char {
    if character.is_control() && character != '\t' { '\u{fffd}' } else { character }
}

/// White space as wide as the character is in a terminal.
fn blank(character: char) -> &'static str {
    match u32::from(character) {
        0x9 => "\t",
        0x300..=0x36f | 0x200b..=0x200d | 0xfe00..=0xfe0f => "",
        0x1100..=0x115f | 0x2e80..=0xa4cf | 0xac00..=0xd7a3 | 0xf900..=0xfaff => "  ",
        0xff01..=0xff60 | 0x1f300..=0x1faff | 0x20000..=0x3fffd => "  ",
        _ => " ",
    }
}
