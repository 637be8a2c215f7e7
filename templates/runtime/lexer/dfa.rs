//! Runs a DFA as a table. The interpreter always does, and a generated lexer where direct code would be too long.

use super::TokenKind;
use super::readers::{after_char, byte_at};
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
#[inline(always)]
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
        at = if source.as_bytes()[at].is_ascii() { at + 1 } else { after_char(source, at) };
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
    /// Gives the character that stands in for the one at an offset, which is outside ASCII.
    pub wide_class_at: fn(&str, usize) -> Option<char>,
    /// By pattern.
    pub outcomes: &'a [Outcome],
    pub states: &'a [State<'a>],
    pub first_rows: &'a FirstRows,
}

/// Nearly all text is read in the states nearest to the start. So these also have a cell for each
/// ASCII character.
type FirstRows = [[u32; ASCII]; FIRST_STATES];

const ASCII: usize = 128;
const FIRST_STATES: usize = 128;
const NO_EDGE: u32 = u32::MAX;

pub(crate) const fn first_rows(states: &[State<'_>]) -> FirstRows {
    let mut rows = [[NO_EDGE; ASCII]; FIRST_STATES];
    let mut state = 0;
    while state < FIRST_STATES && state < states.len() {
        let mut edges = states[state].edges;
        while let [(first, last, next), others @ ..] = edges {
            let mut column = *first as usize;
            while column <= *last as usize && column < ASCII {
                rows[state][column] = *next;
                column += 1;
            }
            edges = others;
        }
        state += 1;
    }
    rows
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
        match byte_at(source, at)? {
            byte @ ..0x80 => Some(char::from(byte)),
            _ => (self.wide_class_at)(source, at),
        }
    }

    #[inline(always)]
    fn next(&self, state: usize, symbol: char) -> Option<usize> {
        if let Some(&next) = self.first_rows.get(state).and_then(|row| row.get(symbol as usize)) {
            return (next != NO_EDGE).then_some(next as usize);
        }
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
