//! How a tree is stored.
//!
//! One vector holds all tokens and nodes, children before their parent, so that wrapping a left
//! operand is an append. A leaf is a token or an empty node. Skipped tokens are not stored.

use core::ops::Range;

use super::TokenKind;
use super::alloc::vec::Vec;
use super::token::Lexeme;

/// Set in the tag of a node. The other bits number its alternative in the grammar.
pub(crate) const NODE: u16 = 0x8000;
/// Set in the tag of an invented token. The other bits are its kind.
pub(crate) const MISSING: u16 = 0x4000;

/// So many records tell how many the whole source will need.
const FIRST_CAPACITY: usize = 1 << 14;
/// A dense beginning may mislead, so the room grows no more than this many times at once.
const MOST_GROWTH: u64 = 32;
/// The most tokens that are merged into one.
const LONGEST_MERGE: usize = 16;

#[derive(Clone, Copy)]
pub(crate) struct Record {
    pub tag: u16,
    /// A leaf's length, or how far back a node's last leaf lies. Stops at `u16::MAX`.
    width: u16,
    /// A leaf's offset in the source, or the index of a node's first leaf.
    pub start: u32,
    /// The outermost node that begins at a leaf (or the leaf itself), or a node's first child.
    pub link: u32,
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

#[derive(Clone, Default)]
pub(crate) struct Records {
    pub all: Vec<Record>,
    long_tokens: Vec<LongToken>,
    source_length: usize,
}

/// What later records may change of those that there are, if the last is a token with text.
pub(crate) struct Bookmark {
    /// The last few records, which may be merged, and how many come before them.
    tail: Vec<Record>,
    kept: usize,
    /// The links of the leaves at which nodes may begin.
    links: Vec<u32>,
    long_tokens: usize,
}

/// Going back. `marks` are the places where nodes may yet begin.
impl Records {
    pub fn bookmark(&self, marks: &[u32]) -> Bookmark {
        let kept = self.count().saturating_sub(LONGEST_MERGE);
        let link = |&mark: &u32| self.all.get(mark as usize).map_or(0, |leaf| leaf.link);
        let links = marks.iter().map(link).collect();
        Bookmark {
            tail: self.all[kept..].to_vec(),
            kept,
            links,
            long_tokens: self.long_tokens.len(),
        }
    }

    pub fn go_back(
        &mut self,
        Bookmark { tail, kept, links, long_tokens }: Bookmark,
        marks: &[u32],
    ) {
        self.all.truncate(kept);
        self.all.extend_from_slice(&tail);
        self.long_tokens.truncate(long_tokens);
        for (&mark, link) in marks.iter().zip(links) {
            if let Some(leaf) = self.all.get_mut(mark as usize) {
                leaf.link = link;
            }
        }
    }
}

/// Building.
impl Records {
    #[inline]
    pub fn for_source(source: &str) -> Self {
        let all = Vec::with_capacity((source.len() / 2).min(FIRST_CAPACITY) + 16);
        Self { all, long_tokens: Vec::new(), source_length: source.len() }
    }

    #[inline(always)]
    fn push(&mut self, record: Record) {
        if self.all.len() == self.all.capacity() {
            self.grow();
        }
        self.all.push(record);
    }

    /// Makes room for the rest of the source, on the guess that it is like the part so far.
    #[cold]
    #[inline(never)]
    fn grow(&mut self) {
        let count = self.count();
        let done = count.checked_sub(1).map_or(0, |last| self.end(last));
        let left = self.source_length.saturating_sub(done);
        let expected =
            (count as u64 * left as u64 / (done as u64 + 1)).min(MOST_GROWTH * count as u64);
        self.all.reserve_exact(expected as usize + count / 4 + 16);
    }

    /// Keeps only the first `count`.
    pub fn truncate(&mut self, count: usize) {
        self.all.truncate(count);
        let kept = self.long_tokens.partition_point(|token| token.index < count);
        self.long_tokens.truncate(kept);
    }

    /// A node that begins now will have its first leaf at this index.
    #[inline(always)]
    pub fn count(&self) -> usize {
        self.all.len()
    }

    #[inline(always)]
    pub fn push_token(&mut self, Lexeme { kind, start, end }: Lexeme) {
        let tag = kind.index() as u16;
        let link = self.count() as u32;
        let has_room = self.all.len() != self.all.capacity();
        match u16::try_from(end - start) {
            Ok(width) if has_room => self.all.push(Record { tag, width, start, link }),
            _ => self.push_rare_token(tag, start, end - start),
        }
    }

    #[cold]
    #[inline(never)]
    fn push_rare_token(&mut self, tag: u16, start: u32, length: u32) {
        let index = self.count();
        let width = u16::try_from(length);
        if width.is_err() {
            self.long_tokens.push(LongToken { index, length });
        }
        self.push(Record { tag, width: width.unwrap_or(u16::MAX), start, link: index as u32 });
    }

    #[inline(never)]
    pub fn push_missing(&mut self, kind: TokenKind) {
        self.push_empty(MISSING | kind.index() as u16);
    }

    /// An empty leaf stands at the end of the token before it, so that it stretches no span.
    fn push_empty(&mut self, tag: u16) {
        let index = self.count();
        let start = if index == 0 { 0 } else { self.end(index - 1) };
        self.push_empty_at(start as u32, tag);
    }

    pub fn push_empty_at(&mut self, start: u32, tag: u16) {
        self.push(Record { tag, width: 0, start, link: self.count() as u32 });
    }

    /// Makes a node of everything since `mark`.
    #[inline(always)]
    pub fn push_node(&mut self, mark: usize, alternative: u16) {
        let has_room = self.all.len() != self.all.capacity();
        match self.all.get(mark) {
            Some(first) if first.width > 0 && has_room => {
                self.push_node_into_room(mark, alternative)
            }
            _ => self.push_rare_node(mark, alternative),
        }
    }

    /// This stays out of the parser's loop, which needs the registers.
    #[cold]
    #[inline(never)]
    fn push_rare_node(&mut self, mark: usize, alternative: u16) {
        let Some(first) = self.all.get(mark) else { return self.push_empty(NODE | alternative) };
        if first.width == 0 {
            self.settle_empty_leaves(mark);
        }
        if self.all.len() == self.all.capacity() {
            self.grow();
        }
        self.push_node_into_room(mark, alternative);
    }

    #[inline(always)]
    fn push_node_into_room(&mut self, mark: usize, alternative: u16) {
        let index = self.count();
        let last = self.all[index - 1];
        let width = if last.is_token() { 1 } else { last.width.saturating_add(1) };
        let link = self.all[mark].link;
        self.all.push(Record { tag: NODE | alternative, width, start: mark as u32, link });
        self.all[mark].link = index as u32;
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
    pub fn merge_tokens(&mut self, kind: TokenKind, count: u16) {
        let first = self.count() - usize::from(count);
        let merged = Lexeme::new(kind, self.start(first), self.end(self.count() - 1));
        self.truncate(first);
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

    #[inline(always)]
    pub fn end(&self, index: usize) -> usize {
        let record = self.all[index];
        let back = if record.is_token() { 0 } else { usize::from(record.width) };
        self.end_near(index - back)
    }

    /// The span of the node at `index`.
    #[inline(always)]
    pub fn node_span(&self, index: usize) -> Range<usize> {
        let node = self.all[index];
        if node.width == 0 {
            return node.start as usize..node.start as usize;
        }
        self.all[node.start as usize].start as usize..self.end_near(index - usize::from(node.width))
    }

    /// The end of a record that is most likely a short token.
    #[inline(always)]
    fn end_near(&self, index: usize) -> usize {
        let record = self.all[index];
        if record.is_token() { self.token_end(record, index) } else { self.end_slowly(index) }
    }

    #[cold]
    fn end_slowly(&self, mut index: usize) -> usize {
        while !self.all[index].is_leaf() {
            index -= usize::from(self.all[index].width);
        }
        self.token_end(self.all[index], index)
    }

    pub fn has_text(&self, index: usize) -> bool {
        self.start(index) < self.end(index)
    }

    #[inline(always)]
    pub fn token_end(&self, token: Record, index: usize) -> usize {
        let length =
            if token.width == u16::MAX { self.long_length(index) } else { token.width.into() };
        token.start as usize + length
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

    /// The leaf with which the record at `index` begins.
    #[inline]
    pub fn first_leaf(&self, index: usize) -> usize {
        let record = self.all[index];
        if record.is_leaf() { index } else { record.start as usize }
    }

    #[inline]
    pub fn next_sibling(&self, index: usize) -> Option<usize> {
        let next = self.all.get(index + 1)?;
        next.is_leaf().then_some(next.link as usize)
    }

    #[inline]
    pub fn previous_sibling(&self, index: usize) -> Option<usize> {
        let leaf = self.first_leaf(index);
        let is_first_child = self.all[leaf].link as usize != index;
        if is_first_child { None } else { leaf.checked_sub(1) }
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
