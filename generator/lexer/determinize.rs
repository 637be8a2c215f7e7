//! The subset construction: a state of the DFA is the set of NFA states that a text can reach.
//!
//! For `"if"` and `/[a-z]+/`, the text `i` reaches a state of each pattern, and `if` reaches the
//! end of both. That state accepts the literal.
//!
//! A pattern with `before` reads one character more, which the scan gives back. So it accepts only
//! where no other pattern does, and goes on only if it would have won without that character.
//!
//! The subsets become too many where a pattern can read one text in many ways. With a [`Scope`], the
//! DFA follows only a few of them at once, and hands other texts over to the matcher of `recursion`.

use super::nfa::NfaRole;
use super::problem::{Limit, Problem};
use super::questions::{Answers, Predicates, Question, first_predicates};
use super::threads::{Thread, Threads, TooDeep};
use super::winners::{Matches, contenders, rank};
use super::{Alphabet, Dfa, Nfa};
use crate::grammar::{HookId, Matcher, Pattern};
use crate::hash::HashMap;
use crate::sorted::SortedSet;

/// Literals cannot blow up, so each of their characters may add a state to these.
pub(super) const MAX_STATES: usize = 20_000;
/// A step is one cell of the table, or one class on an edge of the NFA.
pub(super) const MAX_STEPS: usize = 20_000_000;
/// And each character of a literal may add these.
const STEPS_PER_LITERAL_CHARACTER: usize = MAX_STEPS / MAX_STATES;
/// A state in a closure is also sorted, hashed and copied, so it counts as several steps.
const STEPS_PER_CLOSURE_STATE: usize = 8;
/// How many of the latest subsets are searched for the cause of a blow-up.
const SUBSETS_BLAMED: usize = 16;

/// What the patterns of a mode are, and how they rank.
#[derive(Clone, Copy)]
pub(super) struct Rivals<'a> {
    pub patterns: &'a [Pattern],
    /// A literal has no right of way.
    pub is_ordered: bool,
}

/// How much of the patterns a DFA is to follow.
#[derive(Clone, Copy)]
pub(super) struct Scope {
    /// The most ways in which one pattern may have read the text so far.
    ways: usize,
    /// What the limits of the DFA are divided by.
    divisor: usize,
}

impl Scope {
    pub(super) const WHOLE: Self = Self { ways: usize::MAX, divisor: 1 };
    /// What is tried in turn if the whole passes a limit. The wider ones must give a small DFA.
    pub(super) const NARROWER: [Self; 4] = [
        Self { ways: 8, divisor: 40 },
        Self { ways: 4, divisor: 10 },
        Self { ways: 2, divisor: 1 },
        Self { ways: 1, divisor: 1 },
    ];
}

pub(super) struct Determinized {
    /// A state that hands over accepts the index after the last pattern.
    pub dfa: Dfa,
    pub matches: Matches,
    /// Like `matches`, for the patterns that need the end of the input there.
    pub matches_at_end: Matches,
    /// The patterns that are under way where the DFA hands over.
    pub unfinished: SortedSet<usize>,
    /// The first that has had more ways than the scope allows.
    pub too_wide: Option<usize>,
}

/// The DFA of the patterns that are `wanted`. It never takes the empty string.
pub(super) fn determinize(
    nfa: &Nfa,
    alphabet: &Alphabet,
    rivals: Rivals,
    scope: Scope,
    predicates: Predicates,
    wanted: impl Fn(usize) -> bool,
) -> Result<Determinized, Problem> {
    let patterns = rivals.patterns;
    let mut subsets = Subsets::new(nfa, alphabet, rivals, scope, predicates);
    let mut start = Move::default();
    for pattern in (0..patterns.len()).filter(|&pattern| wanted(pattern)) {
        let state = nfa.pattern_starts()[pattern];
        if nfa.is_threaded[pattern] {
            start.threads.push(Thread::new(state));
        } else {
            start.states.push(state);
        }
    }
    // It gets no entry among the numbers, so that no edge leads back to it.
    let closure = subsets.closure(&start);
    subsets.all.push(closure);
    subsets.start = start;

    let first_alike = first_alike(patterns);
    let mut dfa = Dfa::new(subsets.moves.len());
    let mut matches = Matches::new();
    let mut matches_at_end = Matches::new();
    while let Some(subset) = subsets.all.get(matches.len()) {
        let mut here = Vec::new();
        let mut gone_past = Vec::new();
        for member in subset.members() {
            match nfa.states[member].accepts {
                Some(pattern) if patterns[pattern].look().is_some() => gone_past.push(pattern),
                Some(pattern) => here.push(pattern),
                None if nfa.states[member].role == NfaRole::Before => {
                    here.push(nfa.pattern_of(member))
                }
                None => {}
            }
        }
        let mut at_end = ending_patterns(nfa, subset.at_end.iter().map(|thread| thread.state));
        for ending in [&mut here, &mut gone_past, &mut at_end] {
            rank(ending, rivals);
        }

        let (leading, outranked) = here.split_at(contenders(patterns, &here).len());
        let state = dfa.add_state(None);
        if subset.hands_over {
            dfa.accepts[state] = Some(patterns.len());
        } else if state != Dfa::START {
            let plain = leading.iter().find(|&&pattern| patterns[pattern].look().is_none());
            let allows_end =
                |&&pattern: &&usize| patterns[pattern].look().is_some_and(|look| look.allows_end);
            let last = at_end.first().or(leading.iter().find(allows_end));
            dfa.accepts[state] = plain.or(gone_past.first()).map(|&winner| first_alike[winner]);
            dfa.accepts_at_end[state] = last.map(|&winner| first_alike[winner]);
        }
        subsets.add_edges(&mut dfa, state, if state == Dfa::START { &here } else { outranked });
        matches.push(here);
        matches_at_end.push(at_end);

        if let Some(limit) = subsets.passed_limit() {
            let span = subsets.busiest_pattern().map(|pattern| patterns[pattern].span);
            return Err(Problem::TooLarge { limit, span });
        }
    }
    let Subsets { unfinished, too_wide, .. } = subsets;
    Ok(Determinized { dfa, matches, matches_at_end, unfinished, too_wide })
}

/// Whether a scope applies to a pattern. The checks on which token wins see only what the DFA follows.
/// That is enough where the author has ranked the tokens, and a threaded one may leave the DFA anyway.
pub(super) fn can_narrow(nfa: &Nfa, rivals: Rivals, pattern: usize) -> bool {
    let Pattern { until, before, .. } = &rivals.patterns[pattern];
    (rivals.is_ordered || nfa.is_threaded[pattern]) && until.is_none() && before.is_none()
}

fn ending_patterns(nfa: &Nfa, states: impl Iterator<Item = usize>) -> Vec<usize> {
    states.filter_map(|state| nfa.states[state].accepts).collect()
}

/// For each pattern, the first that has the same outcome, so that their states can be merged.
fn first_alike(patterns: &[Pattern]) -> Vec<usize> {
    let mut first_of_token = HashMap::default();
    let mut firsts = Vec::new();
    for (index, pattern) in patterns.iter().enumerate() {
        let outcome = (pattern.token, pattern.look().is_some());
        firsts.push(match pattern.until {
            Some(_) => index,
            None => *first_of_token.entry(outcome).or_insert(index),
        });
    }
    firsts
}

/// Where a character leads, before any ε-edge.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
struct Move {
    states: Vec<usize>,
    threads: Vec<Thread>,
}

impl Move {
    /// Those of one pattern stand together.
    fn targets(&self) -> impl Iterator<Item = usize> {
        self.states.iter().copied().chain(self.threads.iter().map(|thread| thread.state))
    }
}

#[derive(Clone, Default, PartialEq, Eq, Hash)]
struct Subset {
    /// Of the tokens that are not threaded, sorted.
    states: Vec<usize>,
    threads: Vec<Thread>,
    /// What becomes of the threads that wait for the end of the input, if it comes here.
    at_end: Vec<Thread>,
    /// A pattern has gone too deep into itself, or has too many ways. Such a subset has no members.
    hands_over: bool,
    /// Nor has one that waits for an answer.
    doubt: Option<Box<Doubt>>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Doubt {
    hook: HookId,
    origin: Origin,
    /// The answers that have led here.
    given: Vec<(HookId, bool)>,
}

/// What a subset is made from, once its predicates are answered.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Origin {
    /// The start, and a character of this class.
    First(usize),
    Move(Move),
}

impl Subset {
    fn members(&self) -> impl Iterator<Item = usize> {
        self.states.iter().copied().chain(self.threads.iter().map(|thread| thread.state))
    }
}

/// The sets of NFA states that have been met. Each has the number of its state in the DFA.
struct Subsets<'a> {
    nfa: &'a Nfa,
    alphabet: &'a Alphabet,
    rivals: Rivals<'a>,
    scope: Scope,
    threads: Threads<'a>,
    start: Move,
    answers: Answers,
    /// By class. It is empty unless predicates are asked.
    first_predicates: Vec<SortedSet<HookId>>,
    all: Vec<Subset>,
    numbers: HashMap<Subset, usize>,
    unfinished: SortedSet<usize>,
    too_wide: Option<usize>,
    /// One for each class. Kept between calls only for its memory.
    moves: Vec<Move>,
    /// For each NFA state, the last closure that reached it.
    reached_in: Vec<usize>,
    closure_count: usize,
    steps: usize,
    literal_characters: usize,
}

impl<'a> Subsets<'a> {
    fn new(
        nfa: &'a Nfa,
        alphabet: &'a Alphabet,
        rivals: Rivals<'a>,
        scope: Scope,
        predicates: Predicates,
    ) -> Self {
        let patterns = rivals.patterns;
        let asks = predicates == Predicates::AreAsked;
        let lengths = patterns.iter().map(|pattern| match &pattern.matcher {
            Matcher::Literal(literal) => literal.text.chars().count(),
            Matcher::Regex(_) => 0,
        });
        Self {
            nfa,
            alphabet,
            rivals,
            scope,
            threads: Threads::new(nfa, patterns),
            start: Move::default(),
            answers: Answers { predicates, given: Vec::new(), missing: None },
            first_predicates: if asks { first_predicates(nfa, alphabet) } else { Vec::new() },
            all: Vec::new(),
            numbers: HashMap::default(),
            unfinished: SortedSet::new(),
            too_wide: None,
            moves: vec![
                Move::default();
                alphabet.classes.len().max(if asks { Question::YES + 1 } else { 0 })
            ],
            reached_in: vec![0; nfa.states.len()],
            closure_count: 0,
            steps: 0,
            literal_characters: lengths.sum(),
        }
    }

    /// Adds where a subset moves on each class, and returns the steps that this has taken.
    fn gather(
        &self,
        subset: &Subset,
        is_beaten: impl Fn(usize) -> bool,
        moves: &mut [Move],
    ) -> usize {
        let Subset { states, threads, .. } = subset;
        let mut steps = moves.len();
        let edges = |member: usize| {
            let state = &self.nfa.states[member];
            let is_beaten = state.role == NfaRole::Before && is_beaten(self.nfa.pattern_of(member));
            if is_beaten { &[] } else { &state.edges[..] }
        };
        for edge in states.iter().flat_map(|&member| edges(member)) {
            let classes = &self.alphabet.classes_of_set[edge.set];
            for &class in classes {
                moves[class].states.push(edge.to);
            }
            steps += classes.len();
        }
        for thread in threads {
            let Some(edge) = edges(thread.state).first() else { continue };
            let classes = &self.alphabet.classes_of_set[edge.set];
            for &class in classes {
                moves[class].threads.push(thread.at(edge.to));
            }
            steps += classes.len();
        }
        steps
    }

    /// The `beaten` patterns do not go on to the character after their text.
    fn add_edges(&mut self, dfa: &mut Dfa, state: usize, beaten: &[usize]) {
        if let Some(doubt) = self.all[state].doubt.clone() {
            return self.add_answers(dfa, state, *doubt);
        }
        let mut moves = std::mem::take(&mut self.moves);
        self.steps +=
            self.gather(&self.all[state], |pattern| beaten.contains(&pattern), &mut moves);

        // Neighbouring classes mostly move alike, and then share one closure.
        let mut last_move = Move::default();
        let mut target = Dfa::START;
        for (class, moved) in moves.iter_mut().enumerate() {
            if moved.states.is_empty() && moved.threads.is_empty() {
                continue;
            }
            if *moved != last_move {
                target = self.number(moved, Vec::new());
                std::mem::swap(&mut last_move, moved);
            }
            dfa.add_edge(state, class, target);
            moved.states.clear();
            moved.threads.clear();
        }
        self.moves = moves;

        for class in (0..self.first_predicates.len()).filter(|_| state == Dfa::START) {
            if !self.first_predicates[class].is_empty() {
                dfa.add_edge(state, class, self.number_of_first(class, Vec::new()));
            }
        }
    }

    fn add_answers(&mut self, dfa: &mut Dfa, state: usize, Doubt { hook, origin, given }: Doubt) {
        dfa.questions[state] =
            Some(Question { hook, is_at_start: matches!(origin, Origin::First(_)) });
        for (class, answer) in [(Question::NO, false), (Question::YES, true)] {
            let given = [&given[..], &[(hook, answer)]].concat();
            let target = match &origin {
                Origin::First(first) => self.number_of_first(*first, given),
                Origin::Move(moved) => self.number(moved, given),
            };
            dfa.add_edge(state, class, target);
        }
    }

    /// The number of what a token's first character leads to, after these answers.
    fn number_of_first(&mut self, class: usize, given: Vec<(HookId, bool)>) -> usize {
        self.answers.given = given;
        let mut hooks = self.first_predicates[class].iter().copied();
        if let Some(hook) = hooks.find(|&hook| self.answers.of(hook).is_none()) {
            return self.number_of_doubt(hook, Origin::First(class));
        }
        let start = self.closure(&self.start.clone());
        let mut moves = vec![Move::default(); self.alphabet.classes.len()];
        self.steps += self.gather(&start, |_| true, &mut moves);
        self.number(&moves[class], Vec::new())
    }

    /// The number of the closure of a move, after these answers.
    fn number(&mut self, moved: &Move, given: Vec<(HookId, bool)>) -> usize {
        self.answers.given = given;
        self.answers.missing = None;
        let closure = self.closure(moved);
        match self.answers.missing {
            Some(hook) => self.number_of_doubt(hook, Origin::Move(moved.clone())),
            None => self.number_of(closure),
        }
    }

    fn number_of_doubt(&mut self, hook: HookId, origin: Origin) -> usize {
        let doubt = Doubt { hook, origin, given: std::mem::take(&mut self.answers.given) };
        self.number_of(Subset { doubt: Some(Box::new(doubt)), ..Subset::default() })
    }

    fn number_of(&mut self, closure: Subset) -> usize {
        *self.numbers.entry(closure).or_insert_with_key(|closure| {
            self.all.push(closure.clone());
            self.all.len() - 1
        })
    }

    fn closure(&mut self, moved: &Move) -> Subset {
        if let Some(pattern) = self.pattern_out_of_scope(moved) {
            self.too_wide.get_or_insert(pattern);
            return self.hand_over(moved);
        }
        let states = self.plain_closure(moved.states.clone());
        if moved.threads.is_empty() {
            return Subset { states, ..Subset::default() };
        }
        self.threaded_closure(states, &moved.threads)
            .unwrap_or_else(|TooDeep| self.hand_over(moved))
    }

    /// It depends on no other token, so DFAs of more or fewer tokens hand over the same texts.
    fn pattern_out_of_scope(&self, moved: &Move) -> Option<usize> {
        if moved.states.len() + moved.threads.len() <= self.scope.ways {
            return None;
        }
        let patterns = Vec::from_iter(moved.targets().map(|state| self.nfa.pattern_of(state)));
        let wide = patterns.chunk_by(usize::eq).filter(|ways| ways.len() > self.scope.ways);
        wide.map(|ways| ways[0]).find(|&pattern| can_narrow(self.nfa, self.rivals, pattern))
    }

    fn hand_over(&mut self, moved: &Move) -> Subset {
        self.unfinished.extend(moved.targets().map(|state| self.nfa.pattern_of(state)));
        Subset { hands_over: true, ..Subset::default() }
    }

    fn threaded_closure(
        &mut self,
        states: Vec<usize>,
        seeds: &[Thread],
    ) -> Result<Subset, TooDeep> {
        let threads = self.threads.closure(seeds, false, &mut self.answers)?;
        let mut waiting = threads.clone();
        waiting.retain(|thread| self.nfa.states[thread.state].role == NfaRole::AtEnd);
        let at_end = self.threads.closure(&waiting, true, &mut self.answers)?;
        Ok(Subset { states, threads, at_end, ..Subset::default() })
    }

    /// The states that ε-edges reach from these, sorted, without those that only pass ε on.
    fn plain_closure(&mut self, mut pending: Vec<usize>) -> Vec<usize> {
        self.closure_count += 1;
        let mut closure = Vec::new();
        while let Some(number) = pending.pop() {
            self.steps += STEPS_PER_CLOSURE_STATE;
            if self.reached_in[number] == self.closure_count {
                continue;
            }
            self.reached_in[number] = self.closure_count;

            let state = &self.nfa.states[number];
            if self.answers.let_pass(state.role) {
                pending.extend_from_slice(&state.epsilons);
            }
            if !state.edges.is_empty() || state.accepts.is_some() {
                closure.push(number);
            }
        }
        closure.sort_unstable();
        closure
    }

    fn passed_limit(&self) -> Option<Limit> {
        let steps = self.steps + STEPS_PER_CLOSURE_STATE * self.threads.visits;
        let Scope { divisor, .. } = self.scope;
        if self.all.len() > MAX_STATES / divisor + self.literal_characters {
            Some(Limit::DfaStates)
        } else if steps
            > MAX_STEPS / divisor + STEPS_PER_LITERAL_CHARACTER * self.literal_characters
        {
            Some(Limit::Steps)
        } else {
            None
        }
    }

    /// The pattern with the most states in the latest subsets: the likely cause of a blow-up.
    fn busiest_pattern(&self) -> Option<usize> {
        let mut counts = vec![0_usize; self.nfa.pattern_starts().len()];
        for state in self.all.iter().rev().take(SUBSETS_BLAMED).flat_map(Subset::members) {
            counts[self.nfa.pattern_of(state)] += 1;
        }
        (0..counts.len()).max_by_key(|&pattern| counts[pattern])
    }
}
