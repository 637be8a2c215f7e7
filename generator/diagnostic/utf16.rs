//! From byte offsets to units of UTF-16, which editors and browsers count.

pub(crate) struct Utf16Offsets {
    length: usize,
    /// At the start, and after each character outside ASCII.
    marks: Vec<Mark>,
}

/// A place, by what stands before it.
#[derive(Clone, Copy, Default)]
struct Mark {
    bytes: usize,
    units: usize,
}

impl Utf16Offsets {
    pub(crate) fn new(text: &str) -> Self {
        let mut here = Mark::default();
        let mut marks = vec![here];
        for character in text.chars() {
            here.bytes += character.len_utf8();
            here.units += character.len_utf16();
            if !character.is_ascii() {
                marks.push(here);
            }
        }
        Self { length: text.len(), marks }
    }

    pub(crate) fn of(&self, offset: usize) -> usize {
        let offset = offset.min(self.length);
        let last = self.marks[self.marks.partition_point(|mark| mark.bytes <= offset) - 1];
        last.units + offset - last.bytes
    }
}
