//! Makes text that came from a file fit to print in a message.

/// In characters, for each line of a message. A name or a literal in it can be megabytes long.
const MAX_MESSAGE: usize = 1000;

/// The text cut to a sane length, with nothing that a terminal would act on.
pub(crate) fn one_line(text: &str) -> String {
    let mut characters = text.chars();
    let mut line = String::new();
    for character in characters.by_ref().take(MAX_MESSAGE) {
        if character.is_control() || breaks_or_reorders_line(character) {
            line.extend(character.escape_default());
        } else {
            line.push(character);
        }
    }
    if characters.next().is_some() {
        line.push('…');
    }
    line
}

pub(super) fn several_lines(text: &str) -> String {
    let lines: Vec<String> = text.lines().map(one_line).collect();
    lines.join("\n")
}

/// Unicode's separators of lines and paragraphs, and its controls of the writing direction.
fn breaks_or_reorders_line(character: char) -> bool {
    matches!(character, '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
}
