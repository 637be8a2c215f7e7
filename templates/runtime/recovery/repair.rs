// ---- Repair: the cheapest edit after which the parse goes on ----
//
// Each edit of one token near the error is tried, and the survivors race through the input. If all
// stop at a later error, the leaders are repaired there too, to see which was right. Edits of several
// tokens compete with those chains by cost. If nothing works, panic mode takes over.

/// How many tokens before the error an edit may lie, and how far after it a trial goes at most.
const LOOK_BACK: usize = 10;
const HORIZON: usize = 20_000;
/// How many tied trials go on to the next error.
const LEADERS: usize = 16;
/// The most tokens that one edit deletes or inserts.
const LONGEST_EDIT: usize = 4;

const REPAIR: Strategy = Strategy { recover: |it| it.repair(), most_errors: MAX_ERRORS + 1 };

/// The token where parsing starts again for an edit, and the state before it.
type Restart<'a> = (usize, State<'a>);

#[derive(Clone, Copy)]
struct Edit {
    at: usize,
    deleted: usize,
    kinds: [TokenKind; LONGEST_EDIT],
    length: usize,
}

impl Edit {
    fn deleting(at: usize, deleted: usize) -> Self {
        Self { at, deleted, kinds: [TokenKind::End; LONGEST_EDIT], length: 0 }
    }

    fn and_inserting(mut self, kind: TokenKind) -> Self {
        self.kinds[self.length] = kind;
        Self { length: self.length + 1, ..self }
    }

    fn inserted(&self) -> &[TokenKind] {
        &self.kinds[..self.length]
    }

    /// The token with this index once the edit is made.
    fn token(&self, original: impl Fn(usize) -> Lexeme, index: usize) -> Lexeme {
        match index.checked_sub(self.at) {
            None => original(index),
            Some(offset) if offset < self.length => Lexeme { kind: self.kinds[offset], start: 0, end: 0 },
            Some(_) => original(index - self.length + self.deleted),
        }
    }
}

/// A parse that goes on after some edits, of which only the first is kept.
#[derive(Clone, Copy)]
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
        self.ahead.splice(end - edit.deleted..end, edit.inserted().iter().rev().map(missing));
        self.state = state;
    }

    fn search(&mut self, error: usize) -> Option<Edit> {
        let (kinds, end) = (self.likely_kinds(error), (self.taken.len() + self.ahead.len()).min(error + HORIZON));
        let is_done = |leaders: &[Trial<'a>]| leaders.first().is_some_and(|it| it.at >= end);
        let (mut trials, mut leaders) = (Vec::from_iter(self.try_lost_closer(error)), Vec::new());
        // Most slips lie where they are noticed, or are a misspelling just before.
        let mut places = (self.floor..=error).rev();
        for count in [2, LOOK_BACK - 1] {
            for at in places.by_ref().take(count) {
                trials.extend(self.try_singles(self.restart(at), at, error, &kinds));
            }
            leaders = self.race(trials.clone(), end);
            if is_done(&leaders) {
                return Some(leaders[0].edit);
            }
        }
        let mut chains = Vec::from_iter(leaders.first().copied());
        if self.errors.len() >= MAX_ERRORS / 10 || self.machine.steps > self.budget / 4 {
            return chains.first().map(|it| it.edit);
        }
        while !leaders.is_empty() && !is_done(&leaders) && chains.len() < 3 {
            let mut trials = Vec::new();
            for Trial { edit, cost, at: stuck, states } in leaders {
                for from in (error + 1..=stuck).rev().zip(states) {
                    let next = self.try_singles(from, from.0, stuck, &kinds).into_iter();
                    trials.extend(next.map(|it| Trial { edit, cost: cost + it.cost, ..it }));
                }
            }
            leaders = self.race(trials, end);
            chains.extend(leaders.first());
        }
        let trials = self.try_long_edits(error, &kinds);
        let wins = |long: &Trial<'a>| chains.iter().find(|it| it.at >= long.at).is_none_or(|it| long.cost < it.cost);
        let long = self.race(trials, end).into_iter().next().filter(wins);
        // Edits that hardly get anywhere would make many errors of one stretch of garbage.
        long.iter().chain(chains.last()).find(|it| it.at >= end.min(error + it.edit.deleted + 5)).map(|it| it.edit)
    }

    fn try_singles(&mut self, from: Restart<'a>, at: usize, error: usize, kinds: &[TokenKind]) -> Vec<Trial<'a>> {
        let with_each = |deleted| kinds.iter().map(move |&kind| Edit::deleting(at, deleted).and_inserting(kind));
        let edits = [Edit::deleting(at, 1)].into_iter().chain(with_each(0)).chain(with_each(1));
        edits.filter_map(|edit| self.try_edit(from, edit, error)).collect()
    }

    /// Tries the shortest insertion that leads to each state, with a few deletions after it.
    fn try_long_edits(&mut self, error: usize, kinds: &[TokenKind]) -> Vec<Trial<'a>> {
        let mut trials = Vec::new();
        for at in (error.saturating_sub(3).max(self.floor)..=error.min(self.taken.len())).rev() {
            let (from, limit, mut next) = (self.restart(at), self.machine.steps + 40_000, 0);
            let mut queue = Vec::from([(self.taken.get(at).map_or(self.state, |it| it.state), Edit::deleting(at, 0))]);
            while let Some(&(state, edit)) = queue.get(next).filter(|_| self.machine.steps < limit) {
                next += 1;
                for deleted in if edit.length > 1 { 0 } else { 2 }..=LONGEST_EDIT {
                    trials.extend(self.try_edit(from, Edit { deleted, ..edit }, error));
                }
                for longer in kinds.iter().filter(|_| edit.length < LONGEST_EDIT).map(|&it| edit.and_inserting(it)) {
                    let token = |index| longer.token(view(&self.taken, &self.ahead), index);
                    let after = self.machine.shift(state, at + edit.length, token, Pass::Trial);
                    let after = after.filter(|&it| !queue.iter().any(|seen| self.machine.is_same(seen.0, it)));
                    queue.extend(after.map(|it| (it, longer)));
                }
            }
        }
        trials
    }

    /// The trial of an edit, if it gets past both the error and one token of its own.
    fn try_edit(&mut self, (start, mut state): Restart<'a>, edit: Edit, error: usize) -> Option<Trial<'a>> {
        let Edit { at, deleted, length, .. } = edit;
        let last = Some(error.max(at + deleted)).filter(|&it| it < self.taken.len() + self.ahead.len())?;
        let (original, reports) = (view(&self.taken, &self.ahead), self.machine.reports);
        self.machine.lookahead = Lookahead::new(self.input);
        for index in start..=last + length - deleted {
            state = self.machine.shift(state, index, |index| edit.token(original, index), Pass::Trial)?;
        }
        // A stray closer is likelier than a lost opener, and a slip at the error than one before it.
        let is_opener = length == 1 && matches!(self.bracket(edit.kinds[0]), Some(Bracket::Opens(_)));
        let cost = 3 + 2 * length + 4 * deleted - deleted.min(length) + 3 * usize::from(at < error);
        let doubts = 3 * usize::from(is_opener) + 8 * (self.machine.reports - reports);
        Some(Trial { edit, cost: self.misspelling(&edit).unwrap_or(cost) + doubts, at: last + 1, states: [state; 4] })
    }

    /// The trials that get furthest, cheapest first, and one for each state.
    fn race(&mut self, mut trials: Vec<Trial<'a>>, end: usize) -> Vec<Trial<'a>> {
        trials.sort_by_key(|trial| trial.cost);
        let token = view(&self.taken, &self.ahead);
        let mut goal = trials.iter().map(|it| it.at).max().unwrap_or(0);
        for lap in 1.. {
            goal = end.min(goal + 4 * lap);
            self.machine.lookahead = Lookahead::new(self.input);
            for trial in &mut trials {
                while trial.at < goal && self.machine.steps < self.budget {
                    let [state, second, third, _] = trial.states;
                    let next = self.machine.shift(state, trial.at, token, Pass::Trial);
                    let Some(next) = next else { break };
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
            if furthest < goal || furthest >= end {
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
        let is_plain = |kind| matches!(self.bracket(kind), None | Some(Bracket::Opens(_)));
        kinds.sort_by_key(|&kind| (is_plain(kind), !counts[kind.index()]));
        kinds
    }
}
