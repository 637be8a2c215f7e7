// ---- Look-ahead and guards ----

enum Test<'a> {
    /// The tokens after the current one follow one of these paths.
    Peek(&'a [&'a [&'a [TokenKind]]]),
    /// Whether the tokens ahead begin with these symbols is as given.
    Guard(bool, &'a [Symbol]),
    /// The function returns what is given.
    Function(bool, fn(Ahead<'_>) -> bool),
}

/// The tokens from a guard's place to the end of the input, without the skipped ones.
pub struct Ahead<'a> {
    source: &'a str,
    token: &'a mut dyn FnMut(usize) -> Lexeme,
    index: usize,
}

impl<'a> Iterator for Ahead<'a> {
    type Item = Token<'a>;

    fn next(&mut self) -> Option<Token<'a>> {
        let lexeme = Some((self.token)(self.index)).filter(|it| it.kind != TokenKind::End)?;
        self.index += 1;
        Some(lexeme.token(self.source))
    }
}

/// A call that a guard has made and not finished.
struct Attempt<'a> {
    row: u16,
    start: usize,
    /// `Lookahead::steps` when it began.
    steps: usize,
    /// The symbols after it.
    rest: &'a [Symbol],
    /// Its cases from the one that is being tried, and how many tests of that have held. None once it has chosen.
    choosing: Option<(&'a [Case<'a>], usize)>,
}

struct Lookahead<'a> {
    input: &'a Input<'a>,
    stack: Vec<Attempt<'a>>,
    /// Where each costly call ended, or None if it failed. So guards, however nested, take linear time.
    memo: alloc::collections::BTreeMap<(usize, u16), Option<usize>>,
    /// No call in `memo` began at or after this token.
    horizon: usize,
    steps: usize,
}

impl<'a> Lookahead<'a> {
    const IS_NEEDED: bool = true;
    /// A call that takes fewer steps is cheaper to repeat than to remember.
    const COSTLY: usize = 256;

    fn new(input: &'a Input<'a>) -> Self {
        Self { input, stack: Vec::new(), memo: Default::default(), horizon: 0, steps: 0 }
    }

    fn at_cursor(&mut self, tests: &[Test<'a>], cursor: &mut Cursor<'_>) -> bool {
        let tokens = cursor.tokens;
        self.holds(tests, cursor.index, |at| tokens[at.min(tokens.len() - 1)])
    }

    /// Whether the tests hold at the token with the index `at`.
    fn holds(&mut self, tests: &[Test<'a>], at: usize, mut token: impl FnMut(usize) -> Lexeme) -> bool {
        if at >= self.horizon && !self.memo.is_empty() {
            self.memo.clear();
        }
        tests.iter().all(|test| match *test {
            Test::Guard(expected, symbols) => self.recognise(symbols, at, &mut token) == expected,
            _ => self.glance(test, at, &mut token),
        })
    }

    /// Answers a test that needs no parsing.
    fn glance(&self, test: &Test<'a>, index: usize, token: &mut impl FnMut(usize) -> Lexeme) -> bool {
        match *test {
            Test::Peek(paths) => {
                paths.iter().any(|path| (index + 1..).zip(*path).all(|(at, set)| set.contains(&token(at).kind)))
            }
            Test::Function(expected, function) => {
                function(Ahead { source: self.input.source, token, index }) == expected
            }
            Test::Guard(..) => false,
        }
    }

    /// Whether the tokens from `at` begin with the symbols. A guard inside them goes on the same stack.
    fn recognise(&mut self, mut rest: &'a [Symbol], mut at: usize, token: &mut impl FnMut(usize) -> Lexeme) -> bool {
        let language = self.input.language;
        let mut kind = token(at).kind;
        loop {
            self.steps += 1;
            let mut is_match = match rest.split_first() {
                None => true,
                Some((&Symbol::Expect(expected), _)) if expected != kind => false,
                Some((Symbol::Expect(_) | Symbol::Shift, after)) => {
                    (rest, at, kind) = (after, at + 1, token(at + 1).kind);
                    continue;
                }
                Some((&Symbol::Call(row), after)) => {
                    match (at < self.horizon).then(|| self.memo.get(&(at, row))).flatten() {
                        Some(None) => false,
                        Some(&Some(end)) => {
                            (rest, at, kind) = (after, end, token(end).kind);
                            continue;
                        }
                        None => {
                            self.stack.push(Attempt { row, start: at, steps: self.steps, rest: after, choosing: None });
                            let first = language.cells[usize::from(row) * language.tokens.len() + kind.index()];
                            match self.choose(&language.rows[usize::from(row)].cases[first.into()..], 0, token) {
                                Some(symbols) => {
                                    rest = symbols;
                                    continue;
                                }
                                None => false,
                            }
                        }
                    }
                }
                Some((_, after)) => {
                    rest = after;
                    continue;
                }
            };
            // The symbols have ended or failed: tell the call that they belong to.
            rest = loop {
                let Some(attempt) = self.stack.last_mut() else { return is_match };
                if let Some((cases, held)) = attempt.choosing.take() {
                    (at, kind) = (attempt.start, token(attempt.start).kind);
                    let holds = matches!(cases[0].1[held], Test::Guard(expected, _) if expected == is_match);
                    let row = attempt.row;
                    let (cases, held) =
                        if holds { (cases, held + 1) } else { (self.next_case(row, &cases[1..], kind), 0) };
                    match self.choose(cases, held, token) {
                        Some(symbols) => break symbols,
                        None => is_match = false,
                    }
                    continue;
                }
                let Attempt { row, start, steps, rest, .. } = *attempt;
                self.stack.pop();
                if self.steps - steps > Self::COSTLY {
                    self.memo.insert((start, row), is_match.then_some(at));
                    (self.horizon, self.steps) = (self.horizon.max(start + 1), steps + 1);
                }
                if is_match {
                    break rest;
                }
            };
        }
    }

    /// Goes on choosing a case for the last attempt. Returns its symbols, or those of a guard to try first.
    #[inline(always)]
    fn choose(
        &mut self,
        mut cases: &'a [Case<'a>],
        mut held: usize,
        token: &mut impl FnMut(usize) -> Lexeme,
    ) -> Option<&'a [Symbol]> {
        let &Attempt { row, start, .. } = self.stack.last()?;
        loop {
            let (case, later) = cases.split_first()?;
            match case.1.get(held) {
                None => return Some(case.2),
                Some(&Test::Guard(_, symbols)) => {
                    self.stack.last_mut()?.choosing = Some((cases, held));
                    return Some(symbols);
                }
                Some(test) if self.glance(test, start, token) => held += 1,
                Some(_) => (cases, held) = (self.next_case(row, later, token(start).kind), 0),
            }
        }
    }

    /// The cases from the first that has the token, or else from the default.
    fn next_case(&self, row: u16, cases: &'a [Case<'a>], kind: TokenKind) -> &'a [Case<'a>] {
        let defaults = usize::from(self.input.language.rows[usize::from(row)].has_default);
        let first = cases.iter().position(|case| case.0.contains(&kind));
        &cases[first.unwrap_or(cases.len().saturating_sub(defaults))..]
    }
}
