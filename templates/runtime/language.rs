// ---- What the engine knows of a grammar ----

struct Language<'a> {
    /// For each token, its name in messages and a text that a quick fix can insert.
    tokens: &'a [(&'a str, &'a str)],
    /// For each alternative, the kind and name of its node.
    nodes: &'a [(NodeKind, &'a str)],
    rows: &'a [Row<'a>],
    /// For each row and token, the first case that has the token.
    cells: &'a [u16],
    messages: &'a [&'a str],
    notes: &'a [Note<'a>],
    /// How the tokens begin that can be left unclosed.
    delimiters: &'a [(&'a str, TokenKind)],
    brackets: &'a [(TokenKind, Bracket)],
    /// The indent and dedent tokens.
    indentation: Option<(TokenKind, TokenKind)>,
    /// Tokens by which the lexer reports an error.
    faults: &'a [(TokenKind, &'a str)],
}

/// A nonterminal of the predictive table.
struct Row<'a> {
    cases: &'a [Case<'a>],
    /// The last case derives the empty string, and is taken if no other is.
    has_default: bool,
    /// The case that recovery invents.
    shortest: u16,
    /// Its FOLLOW set, where recovery needs it.
    follow: &'a [TokenKind],
}

/// A production: the tokens that choose it, what else must hold, and its symbols.
struct Case<'a>(&'a [TokenKind], &'a [Test<'a>], &'a [Symbol]);

#[derive(Clone, Copy, PartialEq)]
enum Symbol {
    /// Takes the token that chose the case.
    Shift,
    Expect(TokenKind),
    Call(u16),
    /// Pushes a mark, where a node may begin.
    Open,
    /// Pops a mark, and makes a node of this alternative from there.
    Close(u16),
    /// Makes a node from the mark at this depth, and keeps the mark.
    Wrap(u16, u16),
    /// Pushes the mark at this depth again.
    Repeat(u16),
    /// Removes the mark at this depth.
    Forget(u16),
    /// Makes one token, of this kind, of the last few.
    Merge(TokenKind, u16),
    /// Reports everything since the mark at this depth, with this message.
    Report(u16, u16),
}

/// The grammar's own words for some rows, on some tokens or on all.
struct Note<'a>(Occasion, &'a [u16], &'a [TokenKind], &'a str);

#[derive(Clone, Copy, PartialEq)]
enum Occasion {
    Describe,
    Missing,
    Unexpected,
}

#[derive(Clone, Copy, PartialEq)]
enum Bracket {
    Opens(TokenKind),
    Between,
    Closes,
}

/// Fills in `Language::cells`.
const fn fill_cells(rows: &[Row<'_>], cells: &mut [u16]) {
    let (width, mut cell) = (cells.len() / rows.len(), 0);
    while cell < cells.len() {
        let (row, end) = (&rows[cell / width], cell + width);
        while cell < end {
            cells[cell] = (row.cases.len() - row.has_default as usize) as u16;
            cell += 1;
        }
        let mut case = row.cases.len();
        while case > 0 {
            case -= 1;
            let mut on = row.cases[case].0;
            while let [kind, others @ ..] = on {
                (cells[end - width + kind.index()], on) = (case as u16, others);
            }
        }
    }
}

impl<'a> Language<'a> {
    /// The case that a row takes on a token, if `holds` says whose tests do.
    #[inline(always)]
    fn choose(&self, row: u16, kind: TokenKind, mut holds: impl FnMut(&'a Case<'a>) -> bool) -> Option<&'a Case<'a>> {
        let Row { cases, has_default, .. } = self.rows[usize::from(row)];
        let first = usize::from(self.cells[usize::from(row) * self.tokens.len() + kind.index()]);
        let case = cases.get(first)?;
        if !Lookahead::IS_NEEDED || case.1.is_empty() || holds(case) {
            return Some(case);
        }
        let later = cases[first + 1..].iter().find(|it| it.0.contains(&kind) && holds(it));
        later.or(cases.last().filter(|_| has_default))
    }

    fn name(&self, kind: TokenKind) -> &'a str {
        self.tokens[kind.index()].0
    }
}

impl Symbol {
    fn reads(self) -> bool {
        matches!(self, Symbol::Shift | Symbol::Expect(_) | Symbol::Call(_))
    }

    /// Does what a marker says to the tree and the marks.
    #[inline(always)]
    fn build(self, records: &mut Records, marks: &mut Vec<usize>) {
        let at = |depth: u16| marks.len() - 1 - usize::from(depth);
        match self {
            Symbol::Open => marks.push(records.mark()),
            Symbol::Close(alternative) => records.close(marks.pop().unwrap_or(0), alternative),
            Symbol::Wrap(alternative, depth) => records.close(marks[at(depth)], alternative),
            Symbol::Repeat(depth) => marks.push(marks[at(depth)]),
            Symbol::Forget(0) => marks.truncate(at(0)),
            Symbol::Forget(depth) => _ = marks.remove(at(depth)),
            Symbol::Merge(kind, count) => records.merge(kind, count),
            Symbol::Shift | Symbol::Expect(_) | Symbol::Call(_) | Symbol::Report(..) => {}
        }
    }
}
