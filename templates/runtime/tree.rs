// ---- The tree ----

/// A syntax tree, in the shape of the grammar as written. It displays as an s-expression.
#[derive(Clone)]
pub struct Tree<'src> {
    input: Input<'src>,
    records: Records,
}

impl<'src> Tree<'src> {
    /// The node of the rule that was parsed.
    pub fn root(&self) -> Node<'_> {
        Node { tree: self, index: self.records.all.len() - 1 }
    }

    /// Every token, skipped and unparsed ones too. Their texts add up to the source.
    pub fn tokens(&self) -> impl Iterator<Item = Token<'src>> + '_ {
        let indices = (0..self.records.all.len()).filter(|&at| self.records.all[at].tag & NODE == 0);
        let mut parsed = indices.map(|at| self.token(at)).peekable();
        let (mut lexemes, mut offset) = (self.input.lexemes(0), 0);
        core::iter::from_fn(move || {
            let token = parsed.next_if(|token| token.span().start <= offset).or_else(|| {
                let lexeme = lexemes.find(|it| it.span().start >= offset && it.start < it.end)?;
                Some(lexeme.token(self.input.source))
            })?;
            offset = token.span().end;
            Some(token)
        })
    }

    /// The skipped tokens, such as comments, right before the token or node that has this span.
    pub fn skipped_before(&self, span: Range<usize>) -> impl Iterator<Item = Token<'src>> + '_ {
        let before = (0..self.records.count_up_to(span.start)).rev();
        let mut tokens = before.filter(|&at| self.records.start(at) < self.records.end(at));
        self.tokens_in(tokens.next().map_or(0, |at| self.records.end(at))..span.start)
    }

    /// The skipped tokens, such as comments, right after the token or node that has this span.
    pub fn skipped_after(&self, span: Range<usize>) -> impl Iterator<Item = Token<'src>> + '_ {
        let mut after = self.records.count_up_to(span.end)..self.records.all.len();
        let token = after.find(|&at| self.records.start(at) < self.records.end(at));
        self.tokens_in(span.end..token.map_or(usize::MAX, |at| self.records.start(at)))
    }

    /// The innermost node whose span holds the byte at `offset`.
    pub fn node_at(&self, offset: usize) -> Option<Node<'_>> {
        let index = self.records.count_up_to(offset).min(self.root().index);
        core::iter::successors(Some(Node { tree: self, index }), Node::parent)
            .find(|node| self.records.all[node.index].tag & NODE != 0 && node.span().contains(&offset))
    }

    fn tokens_in(&self, gap: Range<usize>) -> impl Iterator<Item = Token<'src>> + '_ {
        let lexemes = self.input.lexemes(gap.start).take_while(move |it| it.span().end <= gap.end);
        lexemes.filter(|it| it.start < it.end).map(|it| it.token(self.input.source))
    }

    #[inline(always)]
    fn token(&self, index: usize) -> Token<'src> {
        let Record { tag, start, .. } = self.records.all[index];
        let text = &self.input.source[start as usize..][..self.records.length(index)];
        let kind = TokenKind::from_index(usize::from(tag & !MISSING));
        Token { kind, is_missing: tag & MISSING != 0, start, text }
    }

    #[inline(always)]
    fn child(&self, index: usize) -> Child<'_> {
        match self.records.all[index].tag & NODE {
            0 => Child::Token(self.token(index)),
            _ => Child::Node(Node { tree: self, index }),
        }
    }
}

/// A node of a [`Tree`]. It displays as an s-expression.
#[derive(Clone, Copy)]
pub struct Node<'t> {
    tree: &'t Tree<'t>,
    index: usize,
}

/// A child of a [`Node`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Child<'t> {
    /// What a rule matched.
    Node(Node<'t>),
    /// A token that the grammar asked for.
    Token(Token<'t>),
}

/// A step of [`Node::walk`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Event<'t> {
    /// Comes before the node's children.
    Enter(Node<'t>),
    /// A token among the children of the node last entered.
    Token(Token<'t>),
    /// Comes after the node's children.
    Leave(Node<'t>),
}

impl<'t> Node<'t> {
    /// The `#name` of its alternative, or else its rule.
    pub fn kind(&self) -> NodeKind {
        self.tree.input.language.nodes[self.alternative()].0
    }

    /// Its bytes in the source, from its first token to its last.
    #[inline]
    pub fn span(&self) -> Range<usize> {
        self.tree.records.start(self.index)..self.tree.records.end(self.index)
    }

    /// Its text in the source.
    pub fn text(&self) -> &'t str {
        &self.tree.input.source[self.span()]
    }

    /// Its children in source order, without skipped tokens.
    #[inline]
    pub fn children(&self) -> Children<'t> {
        Children { parent: *self, next: self.tree.records.first_child(self.index) }
    }

    /// The node that holds this one. Takes a step for each later sibling.
    pub fn parent(&self) -> Option<Self> {
        let (records, mut index) = (&self.tree.records, self.index);
        while records.all.get(index + 1)?.is_leaf() {
            index = records.after(index);
        }
        Some(Node { tree: self.tree, index: index + 1 })
    }

    /// Visits this node and all below it in source order, without recursion or allocation.
    pub fn walk(&self) -> impl Iterator<Item = Event<'t>> + use<'t> {
        let Node { tree, index: top } = *self;
        let mut next = Some((top, true));
        core::iter::from_fn(
            #[inline(always)]
            move || {
                let (index, entering) = next?;
                let event = match tree.child(index) {
                    Child::Node(node) if entering => {
                        let first = tree.records.first_child(index);
                        next = Some((first, first != index));
                        return Some(Event::Enter(node));
                    }
                    Child::Node(node) => Event::Leave(node),
                    Child::Token(token) => Event::Token(token),
                };
                let records = &tree.records;
                next = (index != top).then(|| (records.after(index), records.all[index + 1].is_leaf()));
                Some(event)
            },
        )
    }

    #[inline]
    fn alternative(&self) -> usize {
        usize::from(self.tree.records.all[self.index].tag & !NODE)
    }
}

impl<'t> Child<'t> {
    /// Its bytes in the source.
    pub fn span(&self) -> Range<usize> {
        match self {
            Child::Node(node) => node.span(),
            Child::Token(token) => token.span(),
        }
    }

    /// Its text in the source.
    pub fn text(&self) -> &'t str {
        match self {
            Child::Node(node) => node.text(),
            Child::Token(token) => token.text(),
        }
    }
}

/// The iterator of [`Node::children`].
#[derive(Clone, Debug)]
pub struct Children<'t> {
    parent: Node<'t>,
    next: usize,
}

impl<'t> Iterator for Children<'t> {
    type Item = Child<'t>;

    #[inline]
    fn next(&mut self) -> Option<Child<'t>> {
        let (tree, index) = (self.parent.tree, self.next);
        (index != self.parent.index).then(|| {
            self.next = tree.records.after(index);
            tree.child(index)
        })
    }
}

impl PartialEq for Node<'_> {
    fn eq(&self, other: &Self) -> bool {
        core::ptr::eq(self.tree, other.tree) && self.index == other.index
    }
}

impl Eq for Node<'_> {}

impl fmt::Display for Node<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names = self.tree.input.language.nodes;
        self.walk().try_for_each(|event| match event {
            Event::Enter(node) if node == *self => write!(f, "({}", names[node.alternative()].1),
            Event::Enter(node) => write!(f, " ({}", names[node.alternative()].1),
            Event::Token(token) => write_json_string(f, token.text()),
            Event::Leave(_) => f.write_str(")"),
        })
    }
}

fn write_json_string(f: &mut fmt::Formatter<'_>, text: &str) -> fmt::Result {
    f.write_str(" \"")?;
    for c in text.chars() {
        match c {
            '"' | '\\' | '\n' | '\r' | '\t' => write!(f, "{}", c.escape_default()),
            '\u{8}' => f.write_str("\\b"),
            '\u{c}' => f.write_str("\\f"),
            ..' ' => write!(f, "\\u{:04x}", u32::from(c)),
            _ => fmt::Write::write_char(f, c),
        }?;
    }
    f.write_str("\"")
}

impl fmt::Debug for Node<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}@{:?}", self.kind(), self.span())
    }
}

impl fmt::Display for Tree<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.root())
    }
}

impl fmt::Debug for Tree<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.root())
    }
}
