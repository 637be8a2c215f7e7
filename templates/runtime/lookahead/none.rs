// ---- Look-ahead: one token decides everything in this grammar ----

struct Test<'a>(&'a core::convert::Infallible);

struct Lookahead<'a>(&'a Input<'a>);

impl<'a> Lookahead<'a> {
    const IS_NEEDED: bool = false;

    fn new(input: &'a Input<'a>) -> Self {
        Self(input)
    }

    fn at_cursor(&mut self, tests: &[Test<'a>], _: &mut Cursor<'_>) -> bool {
        tests.is_empty()
    }

    fn holds(&mut self, tests: &[Test<'a>], _: usize, _: impl FnMut(usize) -> Lexeme) -> bool {
        tests.is_empty()
    }
}
