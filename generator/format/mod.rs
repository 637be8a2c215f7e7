//! Lays out an `.ll1` file in one style. It changes only the white space between words.
//!
//! ```text
//! e=e"+"e#add|N#number;      becomes      e
//!                                           = e "+" e  #add
//!                                           | N        #number
//!                                           ;
//! ```
//!
//! `breaks` decides where lines begin, and `lines` fills and aligns them.

mod breaks;
mod lines;

use unicode_width::UnicodeWidthStr;

use crate::diagnostic::Diagnostic;
use crate::read::words::{self, Mark, Part, Role, Word};

/// In columns.
const WIDTH: usize = 120;

/// Fails with the syntax errors.
pub(crate) fn format(source: &str) -> Result<String, Vec<Diagnostic>> {
    let mut errors = Vec::new();
    let words = words::read(source, &mut errors);
    if !errors.is_empty() {
        return Err(errors);
    }
    let pieces = pieces(source, &words);
    let formatted = lines::write(&pieces, &breaks::find(&pieces));

    let written = words::read(&formatted, &mut errors);
    if !errors.is_empty() || !texts(source, &words).eq(texts(&formatted, &written)) {
        let error = Diagnostic::error("formatting would change what this grammar says");
        return Err(vec![error.help("this is a fault in Ellone, not in the grammar")]);
    }
    Ok(formatted)
}

fn texts<'a>(source: &'a str, words: &'a [Word]) -> impl Iterator<Item = &'a str> {
    words.iter().map(|word| &source[word.span.range()])
}

/// A word, with all that its place depends on.
struct Piece<'a> {
    text: &'a str,
    role: Role,
    begins: Option<Part>,
    /// How many line ends the author has put before it.
    line_ends: usize,
    /// The spaces before it, unless it begins a line or a column.
    spaces: usize,
}

fn pieces<'a>(source: &'a str, words: &[Word]) -> Vec<Piece<'a>> {
    let fixities = words.iter().filter(|word| word.role == Role::Fixity);
    let widest_fixity = fixities.map(|word| word.span.range().len()).max().unwrap_or(0);

    let mut pieces = Vec::new();
    let mut previous: Option<&Word> = None;
    for word in words {
        let gap = &source[previous.map_or(0, |previous| previous.span.end)..word.span.start];
        let spaces = match (previous.map(|previous| previous.role), word.role) {
            (Some(Role::Comment), _) | (_, Role::Comment) => 1,
            (Some(Role::Fixity), _) => {
                1 + widest_fixity - previous.map_or(0, |fixity| fixity.span.range().len())
            }
            (Some(Role::Mark(Mark::Prefix | Mark::Joint)), _) => 0,
            (Some(Role::Mark(Mark::Defines | Mark::Bar)), _) => 1,
            (_, Role::Mark(Mark::Suffix | Mark::Joint | Mark::Semicolon)) => 0,
            _ => 1,
        };
        let text = &source[word.span.range()];
        let line_ends = gap.matches('\n').count();
        pieces.push(Piece { text, role: word.role, begins: word.begins, line_ends, spaces });
        previous = Some(word);
    }
    pieces
}

impl Piece<'_> {
    fn is(&self, mark: Mark) -> bool {
        self.role == Role::Mark(mark)
    }

    fn is_comment(&self) -> bool {
        self.role == Role::Comment
    }

    /// What came after it in its line would be part of a comment. A `use` path may end in one.
    fn ends_in_comment(&self) -> bool {
        match self.role {
            Role::Comment => self.text.starts_with("//"),
            Role::Rust if !self.text.ends_with('}') => {
                self.text.lines().last().is_some_and(|line| line.contains("//"))
            }
            _ => false,
        }
    }

    /// It begins what follows the symbols of an alternative.
    fn begins_tail(&self) -> bool {
        matches!(self.begins, Some(Part::NodeName | Part::Ending))
    }
}

/// The columns that these pieces add to a line. Any later lines of Rust or of a comment are their own.
fn width(pieces: &[Piece]) -> usize {
    let mut width = 0;
    for piece in pieces {
        let (first_line, goes_on) = match piece.text.split_once('\n') {
            Some((first_line, _)) => (first_line, true),
            None => (piece.text, false),
        };
        width += piece.spaces + first_line.width();
        if goes_on {
            break;
        }
    }
    width
}
