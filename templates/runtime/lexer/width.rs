//! Measures indentation.

use core::cmp::Ordering;

use super::skip::skip_while;

/// Indentation, measured with a tab stop at every eighth, every fourth and every column.
#[derive(Clone, Copy)]
pub(super) struct Width {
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
