// ---- Look-ahead ----

enum Test<'a> {
    /// The tokens after the current one follow one of these paths.
    Peek(&'a [&'a [&'a [TokenKind]]]),
}

struct Lookahead<'a>(&'a Input<'a>);

impl<'a> Lookahead<'a> {
    const IS_NEEDED: bool = true;

    fn new(input: &'a Input<'a>) -> Self {
        Self(input)
    }

    fn at_cursor(&mut self, tests: &[Test<'a>], cursor: &mut Cursor<'_>) -> bool {
        self.holds(tests, 0, |ahead| cursor.peek(ahead))
    }

    /// Whether the tests hold at the token with the index `at`.
    fn holds(&mut self, tests: &[Test<'a>], at: usize, mut token: impl FnMut(usize) -> Lexeme) -> bool {
        let mut follows = |path: &&[&[TokenKind]]| (at + 1..).zip(*path).all(|(at, set)| set.contains(&token(at).kind));
        tests.iter().all(|Test::Peek(paths)| paths.iter().any(&mut follows))
    }
}
