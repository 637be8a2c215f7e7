// ---- Recovery ----

/// After this many errors, the rest of the input is one more.
const MAX_ERRORS: usize = 1000;
/// How many tokens back a decision is taken again because it looked at one that has changed.
const MAX_RESTART: usize = 200;

#[derive(Clone, Copy)]
struct Strategy {
    /// Reports the error where the parser is stuck, and gets it going again.
    recover: fn(&mut Recovery<'_>),
    most_errors: usize,
}

/// A token of the input as recovery has edited it.
#[derive(Clone, Copy)]
struct Piece {
    lexeme: Lexeme,
    is_missing: bool,
}

/// A token that has been parsed, and how things stood before it.
#[derive(Clone, Copy)]
struct Taken<'a> {
    piece: Piece,
    state: State<'a>,
    logged: usize,
    looked: usize,
}

struct Recovery<'a> {
    input: &'a Input<'a>,
    machine: Machine<'a>,
    state: State<'a>,
    taken: Vec<Taken<'a>>,
    /// The tokens still to parse, the next one last.
    ahead: Vec<Piece>,
    /// Panic mode has invented tokens up to here, so they cannot be parsed again.
    floor: usize,
    errors: Vec<SyntaxError>,
    /// The steps that trials may take in all, which keeps the work linear.
    budget: usize,
}

/// The tree that `fast` builds, or else the one that recovery does.
fn parse_with<'a>(
    source: &'a str,
    input: impl FnOnce(&'a str) -> Input<'a>,
    start: u16,
    strategy: Strategy,
    fast: impl FnOnce(&Input<'_>) -> Option<Records>,
) -> (Tree<'a>, Vec<SyntaxError>) {
    let is_too_long = u32::try_from(source.len()).is_err();
    let input = input(if is_too_long { "" } else { source });
    let (records, mut errors) = match fast(&input) {
        Some(records) => (records, Vec::new()),
        None => Recovery::new(&input, &[Symbol::Call(start)]).run(strategy),
    };
    if is_too_long {
        errors = Vec::from([SyntaxError::new(0..0, "the input is over the limit of 4 GiB".into())]);
    }
    locate(&mut errors, input.source);
    (Tree { input, records }, errors)
}

impl<'a> Recovery<'a> {
    #[cold]
    fn run(mut self, strategy: Strategy) -> (Records, Vec<SyntaxError>) {
        while !self.advance() {
            if self.errors.len() >= MAX_ERRORS || self.machine.steps > self.budget {
                self.errors.push(self.too_many(self.token(self.taken.len()).span().start));
                self.give_up();
            } else {
                (strategy.recover)(&mut self);
            }
        }
        self.finish(strategy.most_errors)
    }

    fn new(input: &'a Input<'a>, start: &'a [Symbol]) -> Self {
        let (language, mut cursor) = (input.language, input.cursor());
        let (mut ahead, mut errors) = (Vec::<Piece>::new(), Vec::new());
        while ahead.last().is_none_or(|it| it.lexeme.kind != TokenKind::End) {
            let lexeme = cursor.current;
            cursor.advance();
            let runs_on = |it: &&mut Piece| (it.lexeme.kind, it.lexeme.end) == (lexeme.kind, lexeme.start);
            match (language.faults.iter().find(|it| it.0 == lexeme.kind), ahead.last_mut().filter(runs_on)) {
                (Some(fault), _) => errors.push(SyntaxError::new(lexeme.span(), fault.1.into())),
                // A run of text that matches nothing is one slip.
                (_, Some(last)) if lexeme.kind == TokenKind::Unknown => last.lexeme.end = lexeme.end,
                _ => ahead.push(Piece { lexeme, is_missing: false }),
            }
        }
        ahead.reverse();
        let end = State { rest: &[Symbol::Expect(TokenKind::End)], row: u16::MAX, below: 0, solid: 0 };
        let (log, taken) = (Vec::with_capacity(4 * ahead.len()), Vec::with_capacity(ahead.len()));
        let (frames, lookahead, entered, forks) = (Vec::from([end]), Lookahead::new(input), Vec::new(), Vec::new());
        let machine = Machine { language, lookahead, frames, log, looked: 0, steps: 0, reports: 0, entered, forks };
        let budget = ahead.len().saturating_mul(500).saturating_add(20_000_000);
        Self { input, machine, state: State { rest: start, ..end }, taken, ahead, floor: 0, errors, budget }
    }

    /// Parses until the end, and then returns true, or until a token does not fit.
    fn advance(&mut self) -> bool {
        self.machine.lookahead = Lookahead::new(self.input);
        self.machine.looked = self.taken.last().map_or(0, |it| it.looked);
        while let Some(&piece) = self.ahead.last() {
            let (logged, token) = (self.machine.log.len(), view(&self.taken, &self.ahead));
            let Some(state) = self.machine.shift(self.state, self.taken.len(), token, Pass::Logged) else {
                self.machine.log.truncate(logged);
                return false;
            };
            self.taken.push(Taken { piece, state: self.state, logged, looked: self.machine.looked });
            self.state = state;
            self.ahead.pop();
        }
        true
    }

    fn token(&self, index: usize) -> Lexeme {
        view(&self.taken, &self.ahead)(index)
    }

    /// The first token whose parsing depended on the one at `index`, and the state before it.
    fn restart(&self, index: usize) -> (usize, State<'a>) {
        let floor = self.floor.max(index.saturating_sub(MAX_RESTART)).min(self.taken.len());
        let recent = &self.taken[floor..index.clamp(floor, self.taken.len())];
        let at = floor + recent.partition_point(|it| it.looked < index);
        (at, self.taken.get(at).map_or(self.state, |it| it.state))
    }

    /// Whether a token of this kind could stand at `index`, whatever came after it.
    fn fits(&mut self, index: usize, kind: TokenKind) -> bool {
        let (start, state) = self.restart(index);
        let (frames, original) = (self.machine.frames.len(), view(&self.taken, &self.ahead));
        let token = |at| if at == index { Lexeme { kind, ..original(at) } } else { original(at) };
        let mut states = Vec::from([state]);
        self.machine.lookahead = Lookahead::new(self.input);
        for at in start..=index {
            self.machine.forks = core::mem::take(&mut states);
            while let Some(state) = self.machine.forks.pop().filter(|_| states.len() < 64) {
                self.machine.entered.clear();
                let next = self.machine.shift(state, at, token, Pass::Probe(index));
                states.extend(next.filter(|&it| !states.iter().any(|&other| self.machine.is_same(it, other))));
                if at == index && next.is_some() {
                    break;
                }
            }
        }
        self.machine.frames.truncate(frames);
        !states.is_empty()
    }

    /// The first token that cannot stand where it does. A wrong guess by look-ahead stops the parser before it.
    fn error_index(&mut self) -> usize {
        let stuck = self.taken.len();
        let last = self.machine.looked.min(stuck + MAX_RESTART).min(stuck + self.ahead.len() - 1);
        let is_error = |&at: &usize| self.machine.steps > self.budget || !self.fits(at, self.token(at).kind);
        (stuck..last).find(is_error).unwrap_or(last.max(stuck))
    }

    /// Takes the token or call on top as missing. Returns false if only the end is left to take.
    fn invent_top(&mut self) -> bool {
        self.state = self.machine.settle(self.state);
        let top = self.state.rest.split_first().filter(|it| *it.0 != Symbol::Expect(TokenKind::End));
        let Some((&top, rest)) = top else { return false };
        let (next, state, logged) = (self.token(self.taken.len()), self.state, self.machine.log.len());
        self.machine.invent(top, |kind| {
            let piece = Piece { lexeme: Lexeme { kind, end: next.start, ..next }, is_missing: true };
            self.taken.push(Taken { piece, state, logged, looked: 0 });
        });
        (self.state.rest, self.floor) = (rest, self.taken.len());
        true
    }

    /// Skips the rest of the input, and invents what the tree lacks.
    fn give_up(&mut self) {
        self.ahead.truncate(1);
        while self.invent_top() {}
    }

    /// Builds the tree from the log.
    fn finish(mut self, most_errors: usize) -> (Records, Vec<SyntaxError>) {
        let Input { source, language, .. } = *self.input;
        let (mut records, mut marks) = (Records::for_source(source), Vec::new());
        let mut pieces = self.taken.iter().map(|it| it.piece).peekable();
        for &symbol in &self.machine.log {
            let Some(&Piece { lexeme, is_missing }) = pieces.peek() else { break };
            match symbol {
                _ if symbol.reads() && lexeme.kind == TokenKind::End => break,
                _ if symbol.reads() && is_missing => records.push_empty(MISSING | lexeme.kind.index() as u16),
                _ if symbol.reads() => records.push_token(lexeme),
                Symbol::Report(message, depth) => {
                    let (mark, end) = (marks[marks.len() - 1 - usize::from(depth)], records.mark());
                    let span = if mark < end { records.start(mark)..records.end(end - 1) } else { lexeme.span() };
                    self.errors.push(SyntaxError::new(span, language.messages[usize::from(message)].into()));
                }
                marker => marker.build(&mut records, &mut marks),
            }
            pieces.next_if(|_| symbol.reads());
        }
        self.errors.sort_by_key(|error| error.span.start);
        // What is missing after a token that swallowed the last lines is no news.
        let last = self.errors.iter().position(|it| it.span.end == source.len() && source[it.span()].contains('\n'));
        self.errors.truncate(last.map_or(most_errors, |at| most_errors.min(at + 1)));
        if let Some(last) = self.errors.get(MAX_ERRORS) {
            self.errors[MAX_ERRORS] = self.too_many(last.span.start);
        }
        (records, self.errors)
    }

    fn too_many(&self, start: usize) -> SyntaxError {
        SyntaxError::new(start..self.input.source.len(), "too many errors: the rest is not checked".into())
    }
}

/// The end repeats.
#[inline]
fn view<'v>(taken: &'v [Taken<'_>], ahead: &'v [Piece]) -> impl View + use<'v> {
    move |index| match taken.get(index) {
        Some(it) => it.piece.lexeme,
        None => ahead[(taken.len() + ahead.len()).saturating_sub(index + 1)].lexeme,
    }
}
