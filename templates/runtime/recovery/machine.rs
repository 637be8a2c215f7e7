// ---- The parser that recovery drives ----
//
// It reads the same table, but keeps every stack that it has had, so that it can go back to any
// token and try something else. It only logs its steps. The tree is built from the log at the end.

/// The top of a stack: the rest of a production. The frames under it are in `Machine::frames`.
#[derive(Clone, Copy)]
struct State<'a> {
    rest: &'a [Symbol],
    row: u16,
    below: u32,
    /// The nearest frame under it that is more than markers. Trials go straight there.
    solid: u32,
}

/// The tokens by their index.
trait View: Fn(usize) -> Lexeme + Copy {}
impl<F: Fn(usize) -> Lexeme + Copy> View for F {}

/// How `Machine::shift` goes about it.
#[derive(Clone, Copy, PartialEq)]
enum Pass {
    Logged,
    Trial,
    /// A trial that keeps out of error productions. A test that looks past this token goes both ways.
    Probe(usize),
}

struct Machine<'a> {
    language: &'a Language<'a>,
    lookahead: Lookahead<'a>,
    frames: Vec<State<'a>>,
    log: Vec<Symbol>,
    /// The furthest token that a test has seen.
    looked: usize,
    /// The work of all trials so far.
    steps: usize,
    /// How many error productions trials have passed.
    reports: usize,
    /// The rows that a probe has begun with its token, and the ways that it has yet to go.
    entered: Vec<u16>,
    forks: Vec<State<'a>>,
}

impl<'a> Machine<'a> {
    /// Takes the token with the index `at`, and returns the state after it.
    #[inline(always)]
    fn shift(&mut self, mut state: State<'a>, at: usize, token: impl View, pass: Pass) -> Option<State<'a>> {
        let kind = token(at).kind;
        loop {
            self.steps += usize::from(pass != Pass::Logged);
            let Some((&symbol, rest)) = state.rest.split_first() else {
                state = self.frames[if pass == Pass::Logged { state.below } else { state.solid } as usize];
                continue;
            };
            state.rest = rest;
            match symbol {
                Symbol::Expect(expected) if expected != kind => return None,
                Symbol::Call(row) => {
                    let Case(on, _, symbols) = self.choose(state, row, at, token, pass)?;
                    if pass == Pass::Probe(at) {
                        symbols.iter().all(|it| !matches!(it, Symbol::Report(..))).then_some(())?;
                        self.entered.extend(on.contains(&kind).then_some(row));
                    }
                    state = self.derive(state, row, symbols);
                    continue;
                }
                Symbol::Report(..) => self.reports += 1,
                _ => {}
            }
            if pass == Pass::Logged {
                self.log.push(symbol);
            }
            if symbol.reads() {
                return Some(state);
            }
        }
    }

    #[inline(always)]
    fn choose(&mut self, state: State<'a>, row: u16, at: usize, token: impl View, pass: Pass) -> Option<&'a Case<'a>> {
        let language = self.language;
        language.choose(row, token(at).kind, |&Case(_, tests, symbols)| {
            let mut looked = at;
            let holds = self.lookahead.holds(tests, at, |index| {
                (looked, self.steps) = (looked.max(index), self.steps + usize::from(pass != Pass::Logged));
                token(index)
            });
            self.looked = self.looked.max(looked);
            let is_open = matches!(pass, Pass::Probe(known) if looked > known);
            if is_open {
                let fork = self.derive(state, row, symbols);
                self.forks.push(fork);
            }
            holds && !is_open
        })
    }

    /// Puts the symbols of one of a row's cases on top of `caller`.
    #[inline(always)]
    fn derive(&mut self, caller: State<'a>, row: u16, rest: &'a [Symbol]) -> State<'a> {
        if caller.rest.is_empty() {
            return State { rest, row, ..caller };
        }
        let below = self.frames.len() as u32;
        self.frames.push(caller);
        State { rest, row, below, solid: if caller.reads().next().is_some() { below } else { caller.solid } }
    }

    /// Logs the markers on top, up to the next token or call.
    fn settle(&mut self, mut state: State<'a>) -> State<'a> {
        loop {
            match state.rest {
                [] => state = self.frames[state.below as usize],
                [top, ..] if top.reads() => return state,
                [marker, rest @ ..] => {
                    self.log.push(*marker);
                    state.rest = rest;
                }
            }
        }
    }

    /// Logs the shortest derivation of a symbol, and hands over each token that it needs.
    fn invent(&mut self, symbol: Symbol, mut missing: impl FnMut(TokenKind)) {
        let mut pending = Vec::from([symbol]);
        while let Some(symbol) = pending.pop() {
            if let Symbol::Call(row) = symbol {
                let row = &self.language.rows[usize::from(row)];
                let Case(on, _, symbols) = row.cases[usize::from(row.shortest)];
                let spell = |&it| on.first().filter(|_| it == Symbol::Shift).map_or(it, |&it| Symbol::Expect(it));
                pending.extend(symbols.iter().rev().map(spell));
                continue;
            }
            if let Symbol::Expect(kind) = symbol {
                missing(kind);
            }
            self.log.extend((!matches!(symbol, Symbol::Report(..))).then_some(symbol));
        }
    }

    /// Whether the same input lies ahead of both.
    fn is_same(&self, mut one: State<'a>, mut other: State<'a>) -> bool {
        while one.reads().eq(other.reads()) {
            if one.solid == other.solid {
                return true;
            }
            (one, other) = (self.frames[one.solid as usize], self.frames[other.solid as usize]);
        }
        false
    }
}

impl<'a> State<'a> {
    fn reads(self) -> impl Iterator<Item = &'a Symbol> {
        self.rest.iter().filter(|it| it.reads())
    }
}
