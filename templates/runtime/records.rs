// ---- How a tree is stored ----
//
// One vector holds all tokens and nodes, children before their parent, so that wrapping a left
// operand is an append. A leaf is a token or an empty node. Skipped tokens are not stored.

/// Set in the tag of a node. The other bits number its alternative in the grammar.
const NODE: u16 = 0x8000;
/// Set in the tag of an invented token.
const MISSING: u16 = 0x4000;

#[derive(Clone, Copy)]
struct Record {
    tag: u16,
    /// A leaf's length, or how far back a node's last leaf lies. Stops at `u16::MAX`.
    width: u16,
    /// A leaf's offset in the source, or the index of a node's first leaf.
    start: u32,
    /// The outermost node that begins at a leaf (or the leaf itself), or a node's first child.
    link: u32,
}

const _: () = assert!(core::mem::size_of::<Record>() == 12);

impl Record {
    #[inline]
    fn is_leaf(self) -> bool {
        self.tag & NODE == 0 || self.width == 0
    }
}

#[derive(Clone)]
struct Records {
    all: Vec<Record>,
    /// The index and length of each token too long for `Record::width`.
    long_tokens: Vec<(usize, u32)>,
}

impl Records {
    fn for_source(source: &str) -> Self {
        // Small sources get room to spare. For large ones memory matters more than a reallocation.
        let capacity = (source.len() / 5).max((source.len() / 2).min(1 << 16)) + 8;
        Self { all: Vec::with_capacity(capacity), long_tokens: Vec::new() }
    }

    /// Where a node that begins now will have its first leaf.
    #[inline(always)]
    fn mark(&self) -> usize {
        self.all.len()
    }

    #[inline(always)]
    fn push_token(&mut self, Lexeme { kind, start, end }: Lexeme) {
        let width = u16::try_from(end - start).unwrap_or_else(|_| self.push_long(end - start));
        self.all.push(Record { tag: kind.index() as u16, width, start, link: self.mark() as u32 });
    }

    #[cold]
    fn push_long(&mut self, length: u32) -> u16 {
        self.long_tokens.push((self.mark(), length));
        u16::MAX
    }

    /// An empty leaf stands at the end of the token before it, so that it stretches no span.
    fn push_empty(&mut self, tag: u16) {
        let start = self.mark().checked_sub(1).map_or(0, |last| self.end(last)) as u32;
        self.all.push(Record { tag, width: 0, start, link: self.mark() as u32 });
    }

    /// Makes a node of everything since `mark`.
    #[inline(always)]
    fn close(&mut self, mark: usize, alternative: u16) {
        let (tag, index) = (NODE | alternative, self.mark() as u32);
        let (Some(&last), Some(first)) = (self.all.last(), self.all.get(mark)) else {
            return self.push_empty(tag);
        };
        if first.width == 0 {
            self.settle_empty_leaves(mark);
        }
        let link = core::mem::replace(&mut self.all[mark].link, index);
        let width = if last.tag & NODE == 0 { 1 } else { last.width.saturating_add(1) };
        self.all.push(Record { tag, width, start: mark as u32, link });
    }

    /// Makes one token of the last few.
    fn merge(&mut self, kind: TokenKind, count: u16) {
        let (first, end) = (self.mark() - usize::from(count), self.end(self.mark() - 1) as u32);
        let start = self.all[first].start;
        self.all.truncate(first);
        self.long_tokens.truncate(self.long_tokens.partition_point(|it| it.0 < first));
        match start < end {
            true => self.push_token(Lexeme { kind, start, end }),
            false => self.push_empty(MISSING | kind.index() as u16),
        }
    }

    /// Moves the empty leaves that begin a node up to its first token.
    #[cold]
    fn settle_empty_leaves(&mut self, mark: usize) {
        let children = &mut self.all[mark..];
        if let Some(token) = children.iter().position(|it| it.is_leaf() && it.width > 0) {
            let start = children[token].start;
            children[..token].iter_mut().filter(|it| it.is_leaf()).for_each(|it| it.start = start);
        }
    }

    #[inline]
    fn start(&self, index: usize) -> usize {
        let record = self.all[index];
        (if record.is_leaf() { record } else { self.all[record.start as usize] }).start as usize
    }

    #[inline]
    fn end(&self, mut index: usize) -> usize {
        while !self.all[index].is_leaf() {
            index -= usize::from(self.all[index].width);
        }
        self.all[index].start as usize + self.length(index)
    }

    #[inline(always)]
    fn length(&self, leaf: usize) -> usize {
        match self.all[leaf].width {
            u16::MAX => self.long_length(leaf),
            width => width.into(),
        }
    }

    #[cold]
    fn long_length(&self, leaf: usize) -> usize {
        let found = self.long_tokens.binary_search_by_key(&leaf, |it| it.0);
        found.map_or(u16::MAX.into(), |at| self.long_tokens[at].1 as usize)
    }

    /// The first child of the node at `index`, or `index` if it has none.
    #[inline]
    fn first_child(&self, index: usize) -> usize {
        if self.all[index].is_leaf() {
            index
        } else {
            self.all[index].link as usize
        }
    }

    /// The next sibling of the child at `index`, or its parent if it is the last.
    #[inline]
    fn after(&self, index: usize) -> usize {
        let next = self.all[index + 1];
        if next.is_leaf() {
            next.link as usize
        } else {
            index + 1
        }
    }

    /// How many records end at or before `offset`. Their ends never decrease.
    fn count_up_to(&self, offset: usize) -> usize {
        let (mut low, mut high) = (0, self.all.len());
        while low < high {
            let middle = low + (high - low) / 2;
            if self.end(middle) <= offset {
                low = middle + 1
            } else {
                high = middle
            }
        }
        low
    }
}
