// ---- Panic mode, with the textbook's synch entries ----

/// A step of the predictive parser.
#[derive(Clone, Copy, PartialEq)]
enum Action {
    Derive,
    /// The top of the stack is the next token. The step does not take it.
    Match,
    /// The cell is empty, or the stack is. The step does not skip the token.
    SkipInput,
    /// The cell holds synch, or the top is another token.
    SkipTop,
}

impl Recovery<'_> {
    /// Reports one error, and takes the textbook's steps until a token matches again.
    fn synchronise(&mut self) {
        let index = self.error_index();
        if self.errors.last().is_none_or(|it| it.span != self.token(index).span()) {
            let expectation = self.expectation(index);
            self.errors.push(self.unexpected(index, expectation));
        }
        while self.machine.steps <= self.budget {
            let (state, logged, taken, floor) = (self.state, self.machine.log.len(), self.taken.len(), self.floor);
            let mut steps = core::iter::repeat_with(|| self.step());
            if steps.find(|it| matches!(it, Action::Match | Action::SkipInput)) == Some(Action::Match) {
                return;
            }
            self.machine.steps += self.machine.log.len() - logged;
            // An empty stack would lose the rest of the input. It is better to lose this token.
            if self.state.rest == [Symbol::Expect(TokenKind::End)] && self.state.row == u16::MAX {
                (self.state, self.floor) = (state, floor);
                self.machine.log.truncate(logged);
                self.taken.truncate(taken);
            }
            self.ahead.pop();
        }
    }

    fn step(&mut self) -> Action {
        self.state = self.machine.settle(self.state);
        let (at, rest) = (self.taken.len(), &self.state.rest[1..]);
        let kind = self.token(at).kind;
        let is_synch = match self.state.rest[0] {
            Symbol::Expect(expected) if expected != kind => kind != TokenKind::Unknown,
            Symbol::Call(row) => {
                let (caller, token) = (State { rest, ..self.state }, view(&self.taken, &self.ahead));
                let follows = self.input.language.rows[usize::from(row)].follow.contains(&kind);
                let case = self.machine.choose(caller, row, at, token, Pass::Logged);
                if let Some(case) = case.filter(|case| follows || case.0.contains(&kind)) {
                    self.state = self.machine.derive(caller, row, case.2);
                    return Action::Derive;
                }
                follows || kind == TokenKind::End
            }
            _ => return Action::Match,
        };
        self.machine.steps += 1;
        if is_synch && self.invent_top() {
            Action::SkipTop
        } else {
            Action::SkipInput
        }
    }
}

const SYNCH: Strategy = Strategy { recover: |it| it.synchronise(), most_errors: MAX_ERRORS + 1 };
