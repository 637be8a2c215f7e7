//! Measures indentation.

use core::cmp::Ordering;

use super::skip::skip_while;

/// Indentation, measured with a tab stop at every eighth, every fourth and every column.
#[derive(Clone, Copy)]
pub(crate) struct Width {
    pub wide: u64,
    /// It serves only to guess where a bad line belongs.
    pub medium: u64,
    narrow: u64,
}

impl PartialEq for Width {
    fn eq(&self, other: &Self) -> bool {
        self.wide == other.wide && self.narrow == other.narrow
    }
}

impl Width {
    pub const ZERO: Self = Self::of_spaces(0);

    const fn of_spaces(count: u64) -> Self {
        Self { wide: count, medium: count, narrow: count }
    }

    /// The width of the line that begins at `start`.
    #[inline]
    pub fn at(source: &str, start: usize) -> Self {
        let end = skip_while(source, start, |bytes| bytes.is(b' '));
        let mut width = Self::of_spaces((end - start) as u64);
        for byte in &source.as_bytes()[end..] {
            width = match byte {
                b' ' => width.after_space(),
                b'\t' => width.after_tab(),
                b'\x0c' => Self::ZERO,
                _ => break,
            };
        }
        width
    }

    /// The indentation of a line that begins at `start`, and has its first token at `token`.
    #[inline]
    pub fn before_token(source: &str, start: usize, token: usize) -> Self {
        let width = Self::at(source, start);
        if width == Self::ZERO && token > start {
            Self::continued(&source[start..token])
        } else {
            width
        }
    }

    /// Skipped text may continue a line up to a token that stands first in a later one. Then the
    /// first of these lines that is indented counts.
    #[cold]
    fn continued(skipped: &str) -> Self {
        const LINE_ENDS: [char; 2] = ['\n', '\r'];
        if !skipped.trim_end_matches([' ', '\t', '\x0c']).ends_with(LINE_ENDS) {
            return Self::ZERO;
        }
        let mut widths = skipped.split(LINE_ENDS).map(|line| Self::at(line, 0));
        widths.find(|&width| width != Self::ZERO).unwrap_or(Self::ZERO)
    }

    pub fn after_space(self) -> Self {
        Self { wide: self.wide + 1, medium: self.medium + 1, narrow: self.narrow + 1 }
    }

    fn after_tab(self) -> Self {
        let Self { wide, medium, narrow } = self.after_space();
        Self { wide: wide.next_multiple_of(8), medium: medium.next_multiple_of(4), narrow }
    }

    /// `None` if the answer depends on the width of a tab.
    pub fn compare(self, other: Self) -> Option<Ordering> {
        let order = self.wide.cmp(&other.wide);
        if order == self.narrow.cmp(&other.narrow) { Some(order) } else { None }
    }
}
