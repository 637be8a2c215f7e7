//! Runs a DFA as a table. The interpreter always does, and a generated lexer where direct code would be too long.

use super::TokenKind;
use super::readers::after_char;
use super::scan::Scanned;
use super::trail::Trail;

const START: usize = 0;

pub(crate) trait Dfa {
    /// What stands for the character at an offset.
    type Symbol;

    fn symbol_at(&self, source: &str, at: usize) -> Option<Self::Symbol>;

    fn next(&self, state: usize, symbol: Self::Symbol) -> Option<usize>;

    /// The pattern that has matched in this state.
    fn accepts(&self, state: usize) -> Option<usize>;

    /// The one that matches instead if the input ends here.
    fn accepts_at_end(&self, state: usize) -> Option<usize>;

    /// The state's number for the trail, if scans could pass it again and again.
    fn watch_number(&self, state: usize) -> Option<usize>;

    fn outcome(&self, pattern: usize) -> Outcome;
}

/// What a match of a pattern is.
#[derive(Clone, Copy)]
pub(crate) struct Outcome {
    pub kind: TokenKind,
    /// The last character that was read is no part of the token.
    pub gives_back: bool,
}

/// The longest match from `start` on, and its pattern unless the end of the input is part of it.
#[inline]
pub(crate) fn scan(
    dfa: &impl Dfa,
    source: &str,
    start: usize,
    trail: &mut Trail,
) -> (Scanned, Option<usize>) {
    let mut state = START;
    let mut at = start;
    let mut longest = (TokenKind::Unknown, start);
    let mut matched = None;
    while let Some(next) = dfa.symbol_at(source, at).and_then(|symbol| dfa.next(state, symbol)) {
        let last = at;
        state = next;
        at = after_char(source, at);
        if let Some(pattern) = dfa.accepts(state) {
            let Outcome { kind, gives_back } = dfa.outcome(pattern);
            longest = (kind, if gives_back { last } else { at });
            matched = Some(pattern);
        } else if trail.is_kept()
            && dfa.watch_number(state).is_some_and(|number| trail.is_dead_end(number, at, longest))
        {
            break;
        }
    }
    match dfa.accepts_at_end(state) {
        Some(pattern) if at == source.len() => ((dfa.outcome(pattern).kind, at), None),
        _ => (trail.back_up(longest, at), matched),
    }
}

/// A DFA as a generated file spells it.
pub(crate) struct Table<'a> {
    /// Gives the character at an offset, or the one that stands in for its class.
    pub class_at: fn(&str, usize) -> Option<char>,
    /// By pattern.
    pub outcomes: &'a [Outcome],
    pub states: &'a [State<'a>],
}

pub(crate) struct State<'a> {
    pub accepts: Option<u32>,
    pub accepts_at_end: Option<u32>,
    pub watch_number: Option<u32>,
    /// The first and the last character of a range, and the state that it leads to. The widest come first.
    pub edges: &'a [(char, char, u32)],
}

/// What a state is unless it says otherwise.
pub(crate) const DEAD_END: State<'_> =
    State { accepts: None, accepts_at_end: None, watch_number: None, edges: &[] };

impl Dfa for Table<'_> {
    type Symbol = char;

    #[inline(always)]
    fn symbol_at(&self, source: &str, at: usize) -> Option<char> {
        (self.class_at)(source, at)
    }

    #[inline(always)]
    fn next(&self, state: usize, symbol: char) -> Option<usize> {
        let mut edges = self.states[state].edges.iter();
        let &(_, _, next) = edges.find(|&&(first, last, _)| first <= symbol && symbol <= last)?;
        Some(next as usize)
    }

    #[inline(always)]
    fn accepts(&self, state: usize) -> Option<usize> {
        self.states[state].accepts.map(|pattern| pattern as usize)
    }

    fn accepts_at_end(&self, state: usize) -> Option<usize> {
        self.states[state].accepts_at_end.map(|pattern| pattern as usize)
    }

    fn watch_number(&self, state: usize) -> Option<usize> {
        self.states[state].watch_number.map(|number| number as usize)
    }

    #[inline(always)]
    fn outcome(&self, pattern: usize) -> Outcome {
        self.outcomes[pattern]
    }
}
