// ---- Repair of indentation: an indent and its dedent are one slip ----

const INDENTED_REPAIR: Strategy = Strategy { recover: |it| it.repair_indentation(), ..REPAIR };

impl Recovery<'_> {
    fn repair_indentation(&mut self) {
        let (Some((indent, dedent)), at) = (self.input.language.indentation, self.taken.len()) else {
            return self.repair();
        };
        if self.token(at).kind == indent && self.error_index() == at {
            let span = self.token(at).span();
            let expected = self.expectation(at).kinds;
            self.errors.push(SyntaxError { expected, ..SyntaxError::new(span, "unexpected indentation".into()) });
            let mut depth = 0;
            let end = self.ahead.iter().rposition(|it| {
                depth += i32::from(it.lexeme.kind == indent) - i32::from(it.lexeme.kind == dedent);
                depth == 0
            });
            self.machine.steps += end.map_or(0, |end| self.ahead.len() - end);
            _ = end.map(|end| self.ahead.remove(end));
            self.ahead.pop();
        } else if self.expectation(at).kinds == [indent] {
            let expectation = self.expectation(at);
            self.errors.push(self.unexpected(at, expectation));
            while self.invent_top() && self.taken[at..].last().is_none_or(|it| it.piece.lexeme.kind != dedent) {}
        } else {
            self.repair();
        }
    }
}
