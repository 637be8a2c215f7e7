//! How a tree is stored.
//!
//! One vector holds all tokens and nodes, children before their parent, so that wrapping a left
//! operand is an append. A leaf is a token or an empty node. Skipped tokens are not stored.

use super::TokenKind;
use super::alloc::vec::Vec;
use super::token::Lexeme;

/// Set in the tag of a node. The other bits number its alternative in the grammar.
pub(super) const NODE: u16 = 0x8000;
/// Set in the tag of an invented token. The other bits are its kind.
pub(super) const MISSING: u16 = 0x4000;

#[derive(Clone, Copy)]
pub(super) struct Record {
    pub tag: u16,
    /// A leaf's length, or how far back a node's last leaf lies. Stops at `u16::MAX`.
    width: u16,
    /// A leaf's offset in the source, or the index of a node's first leaf.
    pub start: u32,
    /// The outermost node that begins at a leaf (or the leaf itself), or a node's first child.
    link: u32,
}

const _: () = assert!(core::mem::size_of::<Record>() == 12);

impl Record {
    #[inline(always)]
    pub fn is_token(self) -> bool {
        self.tag & NODE == 0
    }

    #[inline(always)]
    pub fn is_leaf(self) -> bool {
        self.is_token() || self.width == 0
    }

    #[inline(always)]
    pub fn is_missing(self) -> bool {
        self.tag & MISSING != 0
    }

    /// The kind of a token.
    #[inline(always)]
    pub fn kind(self) -> TokenKind {
        TokenKind::from_index(usize::from(self.tag & !MISSING))
    }

    /// The alternative of a node.
    #[inline(always)]
    pub fn alternative(self) -> usize {
        usize::from(self.tag & !NODE)
    }
}

/// A token that is too long for `Record::width`.
#[derive(Clone)]
struct LongToken {
    index: usize,
    length: u32,
}

#[derive(Clone)]
pub(super) struct Records {
    pub all: Vec<Record>,
    long_tokens: Vec<LongToken>,
}

/// Building.
impl Records {
    pub fn for_source(source: &str) -> Self {
        // Small sources get room to spare. For large ones memory matters more than a reallocation.
        let ample = (source.len() / 2).min(1 << 16);
        let likely = source.len() / 5;
        Self { all: Vec::with_capacity(ample.max(likely) + 8), long_tokens: Vec::new() }
    }

    pub fn clear(&mut self) {
        self.all.clear();
        self.long_tokens.clear();
    }

    /// Where a node that begins now will have its first leaf.
    #[inline(always)]
    pub fn mark(&self) -> usize {
        self.all.len()
    }

    #[inline(always)]
    pub fn push_token(&mut self, Lexeme { kind, start, end }: Lexeme) {
        let length = end - start;
        let width = u16::try_from(length).unwrap_or_else(|_| self.note_long_token(length));
        self.all.push(Record { tag: kind.index() as u16, width, start, link: self.mark() as u32 });
    }

    #[cold]
    fn note_long_token(&mut self, length: u32) -> u16 {
        self.long_tokens.push(LongToken { index: self.mark(), length });
        u16::MAX
    }

    pub fn push_missing(&mut self, kind: TokenKind) {
        self.push_empty(MISSING | kind.index() as u16);
    }

    /// An empty leaf stands at the end of the token before it, so that it stretches no span.
    fn push_empty(&mut self, tag: u16) {
        let index = self.mark();
        let start = if index == 0 { 0 } else { self.end(index - 1) };
        self.all.push(Record { tag, width: 0, start: start as u32, link: index as u32 });
    }

    /// Makes a node of everything since `mark`.
    #[inline(always)]
    pub fn close(&mut self, mark: usize, alternative: u16) {
        let tag = NODE | alternative;
        let index = self.mark() as u32;
        let (Some(&last), Some(first)) = (self.all.last(), self.all.get(mark)) else {
            return self.push_empty(tag);
        };
        if first.width == 0 {
            self.settle_empty_leaves(mark);
        }
        let first_child = core::mem::replace(&mut self.all[mark].link, index);
        let width = if last.is_token() { 1 } else { last.width.saturating_add(1) };
        self.all.push(Record { tag, width, start: mark as u32, link: first_child });
    }

    /// Moves the empty leaves that begin a node up to its first token.
    #[cold]
    fn settle_empty_leaves(&mut self, mark: usize) {
        let children = &mut self.all[mark..];
        let has_text = |record: &Record| record.is_leaf() && record.width > 0;
        let Some(token) = children.iter().position(has_text) else { return };
        let start = children[token].start;
        for record in &mut children[..token] {
            if record.is_leaf() {
                record.start = start;
            }
        }
    }

    /// Makes one token of the last few.
    pub fn merge(&mut self, kind: TokenKind, count: u16) {
        let first = self.mark() - usize::from(count);
        let merged = Lexeme::new(kind, self.start(first), self.end(self.mark() - 1));
        self.all.truncate(first);
        let kept = self.long_tokens.partition_point(|token| token.index < first);
        self.long_tokens.truncate(kept);
        if merged.start < merged.end {
            self.push_token(merged);
        } else {
            self.push_missing(kind);
        }
    }
}

/// Reading.
impl Records {
    #[inline]
    pub fn start(&self, index: usize) -> usize {
        let record = self.all[index];
        let leaf = if record.is_leaf() { record } else { self.all[record.start as usize] };
        leaf.start as usize
    }

    #[inline]
    pub fn end(&self, mut index: usize) -> usize {
        while !self.all[index].is_leaf() {
            index -= usize::from(self.all[index].width);
        }
        self.all[index].start as usize + self.length(index)
    }

    pub fn has_text(&self, index: usize) -> bool {
        self.start(index) < self.end(index)
    }

    #[inline(always)]
    pub fn length(&self, leaf: usize) -> usize {
        match self.all[leaf].width {
            u16::MAX => self.long_length(leaf),
            width => width.into(),
        }
    }

    #[cold]
    fn long_length(&self, leaf: usize) -> usize {
        match self.long_tokens.binary_search_by_key(&leaf, |token| token.index) {
            Ok(found) => self.long_tokens[found].length as usize,
            Err(_) => u16::MAX.into(),
        }
    }

    /// The first child of the node at `index`, or `index` if it has none.
    #[inline]
    pub fn first_child(&self, index: usize) -> usize {
        let record = self.all[index];
        if record.is_leaf() { index } else { record.link as usize }
    }

    /// The next sibling of the child at `index`, or its parent if it is the last.
    #[inline]
    pub fn after(&self, index: usize) -> usize {
        let next = self.all[index + 1];
        if next.is_leaf() { next.link as usize } else { index + 1 }
    }

    pub fn token_indices(&self) -> impl DoubleEndedIterator<Item = usize> + '_ {
        (0..self.all.len()).filter(|&index| self.all[index].is_token())
    }

    /// How many records end at or before `offset`. Their ends never decrease.
    pub fn count_up_to(&self, offset: usize) -> usize {
        let mut low = 0;
        let mut high = self.all.len();
        while low < high {
            let middle = low + (high - low) / 2;
            if self.end(middle) <= offset {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        low
    }
}
