//! A change of the text, for a mistake that the lexer has read wrongly.

use core::ops::Range;

use super::alloc::string::String;
use super::alloc::vec::Vec;

/// Ranges of a text in ascending order, each with what is to stand there.
pub(super) struct Patch {
    pub splices: Vec<(Range<usize>, String)>,
}

impl Patch {
    pub fn replacing(range: Range<usize>, text: &str) -> Self {
        Self { splices: Vec::new() }.and_replacing(range, text)
    }

    pub fn inserting(offset: usize, text: &str) -> Self {
        Self::replacing(offset..offset, text)
    }

    pub fn and_replacing(mut self, range: Range<usize>, text: &str) -> Self {
        self.splices.push((range, text.into()));
        self
    }

    pub fn start(&self) -> usize {
        self.splices.first().map_or(0, |(range, _)| range.start)
    }

    pub fn apply(&self, source: &str) -> String {
        let added: usize = self.splices.iter().map(|(_, text)| text.len()).sum();
        let mut patched = String::with_capacity(source.len() + added);
        let mut copied = 0;
        for (range, text) in &self.splices {
            patched.push_str(&source[copied..range.start]);
            patched.push_str(text);
            copied = range.end;
        }
        patched.push_str(&source[copied..]);
        patched
    }

    /// Where an offset of the patched text was before. New text counts as the start of the old.
    pub fn offset_before(&self, offset: usize) -> usize {
        let mut before = offset;
        for (old, new) in self.ranges() {
            if offset >= new.end {
                before = old.end + (offset - new.end);
            } else if offset >= new.start {
                before = old.start;
            }
        }
        before
    }

    /// Where a span of the patched text was before, if the patch has left it alone.
    pub fn span_before(&self, span: Range<usize>) -> Option<Range<usize>> {
        if self.ranges().any(|(_, new)| span.start < new.end && new.start < span.end) {
            return None;
        }
        let start = self.offset_before(span.start);
        Some(start..start + span.len())
    }

    /// The range of each splice, before and after.
    fn ranges(&self) -> impl Iterator<Item = (Range<usize>, Range<usize>)> + '_ {
        let mut added = 0;
        let mut removed = 0;
        self.splices.iter().map(move |(old, text)| {
            let start = old.start + added - removed;
            added += text.len();
            removed += old.len();
            (old.clone(), start..start + text.len())
        })
    }
}
