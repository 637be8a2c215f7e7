// ---- No recovery: the first error ends the parse ----

impl Recovery<'_> {
    fn stop(&mut self) {
        let index = self.error_index();
        let expectation = self.expectation(index);
        self.errors.push(self.unexpected(index, expectation));
        self.give_up();
    }
}

const NONE: Strategy = Strategy { recover: |it| it.stop(), most_errors: 1 };
