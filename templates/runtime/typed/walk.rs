/// The nodes above a [`Walk`], and the state in which each goes on.
type Ancestors = Vec<(u32, u32)>;

/// A place among the children of a node.
#[derive(Clone, Copy)]
struct Walk<'t, 'src> {
    tree: &'t Tree<'src>,
    node: usize,
    /// The next child, or `node` after the last.
    at: usize,
    /// The child that was last passed or left.
    last: usize,
}

impl<'t, 'src> Walk<'t, 'src> {
    fn new(tree: &'t Tree<'src>) -> Self {
        let node = tree.root().index;
        Self { tree, node, at: tree.records.first_child(node), last: node }
    }

    /// The kind of the next child, or `u16::MAX` after the last.
    #[inline(always)]
    fn tag(&self) -> u16 {
        if self.at == self.node {
            u16::MAX
        } else {
            self.tree.records.all[self.at].tag
        }
    }

    #[inline(always)]
    fn pass(&mut self) {
        (self.last, self.at) = (self.at, self.tree.records.after(self.at));
    }

    /// Goes into the next child and returns its first state, which is its alternative's number.
    #[inline(always)]
    fn enter(&mut self, ancestors: &mut Ancestors, then: u32) -> u32 {
        ancestors.push((self.node as u32, then));
        (self.node, self.at) = (self.at, self.tree.records.first_child(self.at));
        self.node(self.node).alternative() as u32
    }

    /// Goes back to the parent and returns its state. After the root comes one that has no arm.
    #[inline(always)]
    fn leave(&mut self, ancestors: &mut Ancestors) -> u32 {
        let Some((parent, state)) = ancestors.pop() else { return u32::MAX };
        self.node = parent as usize;
        self.pass();
        state
    }

    #[inline(always)]
    fn node(&self, index: usize) -> Node<'t> {
        Node { tree: self.tree, index }
    }

    #[inline(always)]
    fn token(&self, index: usize) -> Token<'src> {
        self.tree.token(index)
    }

    /// Is kept out of line, since most calls are for an error.
    #[inline(never)]
    fn span(self, index: usize) -> Range<usize> {
        self.tree.records.start(index)..self.tree.records.end(index)
    }

    /// The span of the children passed since `first`, without the empty ones at its start.
    fn span_from(self, mut first: usize) -> Range<usize> {
        let records = &self.tree.records;
        if first == self.at {
            let is_first = first == records.first_child(self.node);
            let offset = if is_first { records.start(self.node) } else { records.end(self.last) };
            return offset..offset;
        }
        while first != self.last && records.start(first) == records.end(first) {
            first = records.after(first);
        }
        records.start(first)..records.end(self.last)
    }
}

/// Values that wait for their action.
pub(super) struct Stack<T> {
    items: Vec<T>,
    /// Where each unfinished list or option begins.
    marks: Vec<usize>,
}

impl<T> Default for Stack<T> {
    fn default() -> Self {
        Self { items: Vec::new(), marks: Vec::new() }
    }
}

impl<T> Stack<T> {
    #[inline(always)]
    fn push(&mut self, item: T) {
        self.items.push(item);
    }

    #[inline(always)]
    fn open(&mut self) {
        self.marks.push(self.items.len());
    }

    #[inline(always)]
    pub(super) fn one(&mut self) -> T {
        self.items.pop().expect("each value is pushed before it is taken")
    }

    #[inline(always)]
    fn optional(&mut self) -> Option<T> {
        (self.marks.pop() < Some(self.items.len())).then(|| self.one())
    }

    #[inline(always)]
    fn many(&mut self) -> Vec<T> {
        self.items.split_off(self.marks.pop().unwrap_or(0))
    }
}
