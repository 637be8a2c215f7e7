/// Keeps lexing linear where a scan can read far past its match, fail, and back up.
///
/// Once that has wasted twice the source's length, scans mark each state and offset that they pass
/// after a match. To meet a mark is to fail as the earlier scan did (Reps, 1998).
struct Trail {
    length: usize,
    wasted: usize,
    /// A bit for each offset, for each state.
    marks: Vec<Vec<u64>>,
}

impl Trail {
    fn new(source: &str) -> Self {
        Self { length: source.len(), wasted: 0, marks: Vec::new() }
    }

    #[inline(always)]
    fn is_kept(&self) -> bool {
        self.wasted / 2 > self.length
    }

    #[inline(always)]
    fn is_dead_end(&mut self, state: usize, at: usize, longest: Scanned) -> bool {
        self.is_kept() && longest.0 != TokenKind::Unknown && self.mark(state, at)
    }

    /// Returns whether the mark was there already.
    #[cold]
    fn mark(&mut self, state: usize, at: usize) -> bool {
        self.marks.resize(self.marks.len().max(state + 1), Vec::new());
        self.marks[state].resize(self.length / 64 + 1, 0);
        let (word, bit) = (&mut self.marks[state][at / 64], 1 << (at % 64));
        core::mem::replace(word, *word | bit) & bit != 0
    }

    /// Fails at `at`, and returns the match to fall back on or else all the text read.
    fn back_up(&mut self, longest: Scanned, at: usize) -> Scanned {
        if longest.0 == TokenKind::Unknown {
            return (longest.0, at);
        }
        self.wasted = self.wasted.saturating_add(at - longest.1);
        longest
    }
}
