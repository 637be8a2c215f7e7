// ---- Repair: the cheapest edit after which the parse goes on ----
//
// Each edit of one token near the error is tried, and the survivors race through the input. If all
// stop at a later error, the leaders are repaired there too, to see which was right. Edits of several
// tokens compete with those chains by cost. If nothing works, panic mode takes over.

/// How many tokens before the error an edit may lie.
const LOOK_BACK: usize = 10;
/// How many tied trials go on to the next error.
const LEADERS: usize = 16;
/// The most tokens that one edit deletes or inserts.
const LONGEST_EDIT: usize = 4;

const REPAIR: Strategy = Strategy { recover: |it| it.repair(), most_errors: MAX_ERRORS + 1 };

#[derive(Clone)]
struct Edit {
    at: usize,
    deleted: usize,
    inserted: Vec<TokenKind>,
}

/// A parse that goes on after some edits, of which only the first is kept.
#[derive(Clone)]
struct Trial<'a> {
    edit: Edit,
    cost: usize,
    /// The next token, and the states before it and before the last few.
    at: usize,
    states: [State<'a>; 4],
}

impl<'a> Recovery<'a> {
    fn repair(&mut self) {
        let (error, frames) = (self.error_index(), self.machine.frames.len());
        // The second half of the budget is kept for panic mode, which is far cheaper.
        let edit = if self.machine.steps < self.budget / 2 { self.search(error) } else { None };
        self.machine.frames.truncate(frames);
        let Some(edit) = edit else { return self.panic(error) };
        let report = self.describe_edit(&edit, error);
        self.errors.push(report);
        let (start, state) = self.restart(edit.at);
        self.machine.log.truncate(self.taken.get(start).map_or(usize::MAX, |it| it.logged));
        let next = self.token(edit.at);
        self.ahead.extend(self.taken.drain(start..).rev().map(|it| it.piece));
        let missing = |&kind| Piece { lexeme: Lexeme { kind, end: next.start, ..next }, is_missing: true };
        let end = self.ahead.len() - (edit.at - start);
        self.ahead.splice(end - edit.deleted..end, edit.inserted.iter().rev().map(missing));
        self.state = state;
    }

    fn search(&mut self, error: usize) -> Option<Edit> {
        let (kinds, end) = (self.likely_kinds(error), self.taken.len() + self.ahead.len());
        let is_done = |leaders: &[Trial<'a>]| leaders.first().is_some_and(|it| it.at == end);
        let (mut trials, mut rounds) = (Vec::from_iter(self.try_lost_closer(error)), Vec::new());
        // Most slips lie where they are noticed, or are a misspelling just before.
        let mut places = (self.floor..=error).rev();
        for count in [2, LOOK_BACK - 1] {
            for at in places.by_ref().take(count) {
                self.try_single_edits(self.restart(at), at, error, &kinds, &mut trials);
            }
            rounds = Vec::from([self.race(trials.clone())]);
            if is_done(&rounds[0]) {
                break;
            }
        }
        if is_done(&rounds[0]) || self.machine.steps > self.budget / 4 {
            return rounds[0].first().map(|it| it.edit.clone());
        }
        while let Some(leaders) = rounds.last().filter(|it| !it.is_empty() && !is_done(it) && rounds.len() < 3) {
            let mut trials = Vec::new();
            for leader in leaders {
                let first = trials.len();
                for (at, state) in (error + 1..=leader.at).rev().zip(leader.states) {
                    self.try_single_edits((at, state), at, leader.at, &kinds, &mut trials);
                }
                trials[first..]
                    .iter_mut()
                    .for_each(|it| (it.edit, it.cost) = (leader.edit.clone(), it.cost + leader.cost));
            }
            rounds.push(self.race(trials));
        }
        let chains = Vec::from_iter(rounds.iter().filter_map(|leaders| leaders.first()));
        let trials = self.try_long_edits(error, &kinds);
        let is_better =
            |long: &Trial<'a>| chains.iter().find(|it| it.at >= long.at).is_none_or(|it| long.cost < it.cost);
        let long = self.race(trials).into_iter().next().filter(is_better);
        // Edits that hardly get anywhere would make many errors of one stretch of garbage.
        let is_convincing = |it: &&Trial<'a>| it.at >= end.min(error + it.edit.deleted + 5);
        long.iter().chain(chains.last().copied()).find(is_convincing).map(|it| it.edit.clone())
    }

    fn try_single_edits(
        &mut self,
        from: (usize, State<'a>),
        at: usize,
        error: usize,
        kinds: &[TokenKind],
        trials: &mut Vec<Trial<'a>>,
    ) {
        trials.extend(self.try_edit(from, at, 1, &[], error));
        for (deleted, &kind) in [0, 1].into_iter().flat_map(|deleted| kinds.iter().map(move |it| (deleted, it))) {
            trials.extend(self.try_edit(from, at, deleted, &[kind], error));
        }
    }

    /// Tries the shortest insertion that leads to each state, with a few deletions after it.
    fn try_long_edits(&mut self, error: usize, kinds: &[TokenKind]) -> Vec<Trial<'a>> {
        let mut trials = Vec::new();
        for at in (error.saturating_sub(3).max(self.floor)..=error.min(self.taken.len())).rev() {
            let (from, limit) = (self.restart(at), self.machine.steps + 40_000);
            let mut queue = Vec::from([(self.taken.get(at).map_or(self.state, |it| it.state), Vec::new())]);
            let mut next = 0;
            while let Some((state, inserted)) = queue.get(next).cloned().filter(|_| self.machine.steps < limit) {
                next += 1;
                for deleted in (0..=LONGEST_EDIT).filter(|&deleted| deleted.max(inserted.len()) > 1) {
                    trials.extend(self.try_edit(from, at, deleted, &inserted, error));
                }
                for &kind in kinds.iter().filter(|_| inserted.len() < LONGEST_EDIT) {
                    let (original, kinds) = (view(&self.taken, &self.ahead), [kind]);
                    let after = self.machine.shift(state, at, edited(original, at, 0, &kinds), Pass::Trial);
                    let after = after.filter(|&it| !queue.iter().any(|seen| self.machine.is_same(seen.0, it)));
                    queue.extend(after.map(|it| (it, [&inserted[..], &kinds].concat())));
                }
            }
        }
        trials
    }

    /// The trial of an edit, if it gets past both the error and one token of its own.
    fn try_edit(
        &mut self,
        (start, mut state): (usize, State<'a>),
        at: usize,
        deleted: usize,
        inserted: &[TokenKind],
        error: usize,
    ) -> Option<Trial<'a>> {
        let last = Some(error.max(at + deleted)).filter(|&it| it < self.taken.len() + self.ahead.len())?;
        let (token, reports) = (edited(view(&self.taken, &self.ahead), at, deleted, inserted), self.machine.reports);
        self.machine.lookahead = Lookahead::new(self.input);
        for index in start..=last + inserted.len() - deleted {
            state = self.machine.shift(state, index, token, Pass::Trial)?;
        }
        let edit = Edit { at, deleted, inserted: inserted.to_vec() };
        let cost = match self.misspelling(&edit) {
            Some(cost) => cost,
            None => 3 + 2 * inserted.len() + 4 * deleted - deleted.min(inserted.len()) + 3 * usize::from(at < error),
        };
        // A stray closer is likelier than a lost opener.
        let cost =
            cost + 3 * usize::from(inserted.len() == 1 && matches!(self.bracket(inserted[0]), Some(Bracket::Opens(_))));
        Some(Trial { edit, cost: cost + 8 * (self.machine.reports - reports), at: last + 1, states: [state; 4] })
    }

    /// The trials that get furthest, cheapest first, and one for each state.
    fn race(&mut self, mut trials: Vec<Trial<'a>>) -> Vec<Trial<'a>> {
        trials.sort_by_key(|trial| trial.cost);
        let (token, end) = (view(&self.taken, &self.ahead), self.taken.len() + self.ahead.len());
        let mut goal = trials.iter().map(|it| it.at).max().unwrap_or(0);
        for lap in 1.. {
            goal = end.min(goal + 4 * lap);
            self.machine.lookahead = Lookahead::new(self.input);
            for trial in &mut trials {
                while trial.at < goal && self.machine.steps < self.budget {
                    let [state, second, third, _] = trial.states;
                    let Some(next) = self.machine.shift(state, trial.at, token, Pass::Trial) else {
                        break;
                    };
                    (trial.at, trial.states) = (trial.at + 1, [next, state, second, third]);
                }
            }
            let furthest = trials.iter().map(|it| it.at).max().unwrap_or(0);
            let room = if lap == 1 && furthest == goal { 4 * LEADERS } else { LEADERS };
            for trial in core::mem::take(&mut trials).into_iter().filter(|it| it.at == furthest) {
                if trials.len() < room && !trials.iter().any(|it| self.machine.is_same(it.states[0], trial.states[0])) {
                    trials.push(trial);
                }
            }
            if furthest < goal || furthest == end {
                break;
            }
        }
        trials
    }

    /// The tokens to try, so ordered that ties go to punctuation and to what the input uses most.
    fn likely_kinds(&self, error: usize) -> Vec<TokenKind> {
        let mut counts = alloc::vec![0_u32; self.input.language.tokens.len()];
        (error.saturating_sub(200)..error + 50).for_each(|at| counts[self.token(at).kind.index()] += 1);
        let mut kinds = Vec::from_iter((2..counts.len()).map(TokenKind::from_index));
        kinds
            .sort_by_key(|&kind| (matches!(self.bracket(kind), None | Some(Bracket::Opens(_))), !counts[kind.index()]));
        kinds
    }

    /// Skips tokens until the parse can go on once some symbols on top of the stack are invented.
    fn panic(&mut self, error: usize) {
        let expectation = self.expectation(error);
        let mut report = self.unexpected(error, expectation);
        let (start, end) = (self.taken.len(), self.taken.len() + self.ahead.len() - 1);
        let resume = (start..end).find_map(|at| Some((at, self.symbols_to_invent(at, error)?)));
        let (at, symbols) = resume.unwrap_or((end, usize::MAX));
        let skipped = self.token(start).span().start..self.token(at).span().start;
        self.ahead.truncate(end + 1 - at);
        for _ in 0..symbols {
            if !self.invent_top() {
                break;
            }
        }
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

/// The tokens by their index, with an edit made.
fn edited<'v>(
    original: impl Fn(usize) -> Lexeme + Copy + 'v,
    at: usize,
    deleted: usize,
    inserted: &'v [TokenKind],
) -> impl Fn(usize) -> Lexeme + Copy + 'v {
    move |index| match index.checked_sub(at) {
        None => original(index),
        Some(offset) if offset < inserted.len() => Lexeme { kind: inserted[offset], start: 0, end: 0 },
        Some(_) => original(index - inserted.len() + deleted),
    }
}
