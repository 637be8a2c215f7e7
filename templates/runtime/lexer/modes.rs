/// The lexer's mode, and those that it will return to.
struct Modes {
    current: usize,
    outer: Vec<usize>,
}

#[derive(Clone, Copy)]
enum Transition {
    Stay,
    Push(usize),
    Pop,
    Switch(usize),
}

impl Modes {
    fn new(current: usize) -> Self {
        Self { current, outer: Vec::new() }
    }

    #[inline(always)]
    fn follow(&mut self, transition: Transition) {
        match transition {
            Transition::Stay => {}
            Transition::Push(mode) => self.outer.push(core::mem::replace(&mut self.current, mode)),
            // A closer with no opener is the parser's to report.
            Transition::Pop => self.current = self.outer.pop().unwrap_or(self.current),
            Transition::Switch(mode) => self.current = mode,
        }
    }
}
