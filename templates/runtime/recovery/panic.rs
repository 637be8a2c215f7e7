// ---- Panic mode, with the whole stack as its synch set ----

impl Recovery<'_> {
    /// Skips tokens until the parse can go on once some symbols on top of the stack are invented.
    fn panic(&mut self, error: usize) {
        let expectation = self.expectation(error);
        let mut report = self.unexpected(error, expectation);
        let (start, end) = (self.taken.len(), self.taken.len() + self.ahead.len() - 1);
        let resume = (start..end).find_map(|at| Some((at, self.symbols_to_invent(at, error)?)));
        let (at, symbols) = resume.unwrap_or((end, usize::MAX));
        let skipped = self.token(start).span().start..self.token(at).span().start;
        self.ahead.truncate(end + 1 - at);
        (0..symbols).all(|_| self.invent_top());
        let invented = Vec::from_iter(self.taken[start..].iter().map(|it| it.piece.lexeme.kind));
        report.edits.push(self.text_edit(skipped, &invented));
        self.errors.push(report);
    }

    /// How many symbols stand in the way of a few tokens from `at`, the error among them.
    fn symbols_to_invent(&mut self, at: usize, error: usize) -> Option<usize> {
        let (token, end) = (view(&self.taken, &self.ahead), self.taken.len() + self.ahead.len());
        let (mut top, frames) = (self.state, self.machine.frames.len());
        for count in 0..if self.machine.steps < self.budget { 64 } else { 0 } {
            let shift = |state, index| self.machine.shift(state, index, token, Pass::Trial);
            let fits = (at..end.min(error.max(at) + 3)).try_fold(top, shift).is_some();
            self.machine.frames.truncate(frames);
            if fits {
                return Some(count);
            }
            if top.reads().next().is_none() {
                top = self.machine.frames[top.solid as usize];
            }
            let first = top.rest.iter().position(|it| it.reads() && *it != Symbol::Expect(TokenKind::End))?;
            top.rest = &top.rest[first + 1..];
        }
        None
    }
}
