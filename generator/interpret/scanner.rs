//! Runs the automata of a mode, straight from the generator's tables.

use super::TokenKind;
use super::contest::Referee;
use super::dfa::{self, Dfa, Outcome};
use super::lexer::Store;
use super::readers::char_at;
use super::recursion::{Matcher, Patterns, Start, Step};
use super::scan::{Scanned, is_match};
use super::trail::Trail;
use super::until::{Before, Closer, Cut};
use crate::compiled::Loaded;
use crate::lexer::{self, Alphabet, Automaton, Contest};
use crate::table::Table;

/// What all scans of one source share.
pub(super) struct Reading<'a> {
    source: &'a str,
    loaded: &'a Loaded,
    pub(super) matcher: Matcher<'a>,
}

impl<'a> Reading<'a> {
    pub(super) fn new(source: &'a str, loaded: &'a Loaded) -> Self {
        Self { source, loaded, matcher: Matcher::new(source) }
    }
}

pub(super) struct ModeScanner<'a> {
    common: Scanner<'a>,
    contest: Option<&'a Contest>,
    rivals: Vec<Scanner<'a>>,
    table: &'a Table,
}

impl<'a> ModeScanner<'a> {
    pub(super) fn new(
        whole: &'a Automaton,
        contest: Option<&'a Contest>,
        table: &'a Table,
        source: &str,
    ) -> Self {
        let common = contest.map_or(whole, |contest| &contest.common.automaton);
        let rivals = contest.iter().flat_map(|contest| &contest.rivals);
        let rivals = rivals.map(|rival| Scanner::new(&rival.part.automaton, source)).collect();
        Self { common: Scanner::new(common, source), contest, rivals, table }
    }

    pub(super) fn scan(
        &mut self,
        reading: &mut Reading,
        referee: &mut Referee,
        store: &mut impl Store,
        at: usize,
    ) -> Scanned {
        let common @ (common_kind, _) = self.common.scan(reading, at);
        let Some(Contest { rivals, by_class, .. }) = self.contest else { return common };
        let Reading { source, loaded: Loaded { grammar, lexer, .. }, .. } = *reading;
        let first = source[at..].chars().next().unwrap_or_default();
        let entrants = &by_class[lexer.alphabet.class_of(first)];
        if entrants.is_empty() {
            return common;
        }

        let skips = |&index: &usize| {
            grammar[rivals[index].token].is_skipped
                && is_match(self.rivals[index].scan(reading, at))
        };
        let may_be_skipped = grammar[common_kind.id()].is_skipped || entrants.iter().any(skips);
        let may_follow = |previous: TokenKind, kind: TokenKind| {
            self.table.predecessors.get(&kind.id()).is_none_or(|all| all.contains(previous.id()))
        };
        referee.judge(store.before(at, may_be_skipped), at, common, may_follow, |contest| {
            for &index in entrants {
                let mut scan = || self.rivals[index].scan(reading, at);
                let leads = match rivals[index].wanted {
                    None if rivals[index].needs_gap => contest.enter_skipped(scan),
                    Some(token) => contest.enter(TokenKind::of(token), scan),
                    None => contest.enter_anywhere(scan()),
                };
                if leads && let Some(closer) = &rivals[index].closer {
                    contest.close(|opener| close(closer, source, at, opener));
                }
            }
        })
    }
}

pub(super) struct Scanner<'a> {
    automaton: &'a Automaton,
    trail: Trail,
    starts: Vec<Start>,
    steps: Vec<Step<'a>>,
}

impl<'a> Scanner<'a> {
    pub(super) fn new(automaton: &'a Automaton, source: &str) -> Self {
        let (starts, steps) = program(automaton);
        Self { automaton, trail: Trail::new(source), starts, steps }
    }

    pub(super) fn scan(&mut self, reading: &mut Reading, at: usize) -> Scanned {
        let scanned = self.run_dfa(reading, at);
        reading.matcher.take_over(
            &Patterns { starts: &self.starts, steps: &self.steps },
            at,
            scanned,
        )
    }

    fn run_dfa(&mut self, &Reading { source, loaded, .. }: &Reading, start: usize) -> Scanned {
        let dense = Dense { automaton: self.automaton, alphabet: &loaded.lexer.alphabet };
        let (scanned, pattern) = dfa::scan(&dense, source, start, self.trail.for_new_scan());
        let closer = pattern.and_then(|pattern| self.automaton.outcomes[pattern].closer.as_ref());
        closer.map_or(scanned, |closer| close(closer, source, start, scanned))
    }
}

/// A DFA with a cell for each state and class.
struct Dense<'a> {
    automaton: &'a Automaton,
    alphabet: &'a Alphabet,
}

impl Dfa for Dense<'_> {
    type Symbol = usize;

    fn symbol_at(&self, source: &str, at: usize) -> Option<usize> {
        Some(self.alphabet.class_of(char_at(source, at)?))
    }

    fn next(&self, state: usize, class: usize) -> Option<usize> {
        self.automaton.dfa.next(state, class)
    }

    fn accepts(&self, state: usize) -> Option<usize> {
        self.automaton.dfa.accepts[state]
    }

    fn accepts_at_end(&self, state: usize) -> Option<usize> {
        self.automaton.dfa.accepts_at_end[state]
    }

    fn watch_number(&self, state: usize) -> Option<usize> {
        self.automaton.watched.binary_search(&state).ok()
    }

    fn outcome(&self, pattern: usize) -> Outcome {
        let lexer::Outcome { token, gives_back, .. } = self.automaton.outcomes[pattern];
        Outcome { kind: TokenKind::of(token), gives_back }
    }
}

/// The parts of an automaton's `Patterns`. They are empty if its DFA never hands over.
fn program(automaton: &Automaton) -> (Vec<Start>, Vec<Step<'_>>) {
    let Some(program) = &automaton.recursion else { return (Vec::new(), Vec::new()) };
    let starts = program.starts.iter();
    let starts = starts.map(|start| Start { kind: TokenKind::of(start.token), step: start.step });
    let steps = program.steps.iter().map(|step| match *step {
        lexer::Step::Read { ref set, next } => Step::Read { set, next },
        lexer::Step::Fork { ref ways, is_lazy } => Step::Fork { ways, is_lazy },
        lexer::Step::AtEnd { next } => Step::AtEnd { next },
        lexer::Step::Call { entry, back } => Step::Call { entry, back },
        lexer::Step::Ask { .. } => unreachable!("the interpreter takes no grammar with hooks"),
        lexer::Step::Return => Step::Return,
        lexer::Step::Accept { rank } => Step::Accept { rank },
    });
    (starts.collect(), steps.collect())
}

fn close(closer: &lexer::Closer, source: &str, start: usize, opener: Scanned) -> Scanned {
    let cuts = closer.cuts.as_ref();
    let before = closer.before.as_ref();
    let closer = Closer {
        parts: &Vec::from_iter(closer.parts.iter().map(String::as_str)),
        cuts: cuts
            .map(|cuts| cuts.each_ref().map(|cut| Cut { count: cut.count, ranges: &cut.run })),
        is_nested: closer.is_nested,
        inner_openers: &Vec::from_iter(closer.inner_openers.iter().map(String::as_str)),
        begins_line: closer.begins_line,
        ends_line: closer.ends_line,
        before: before
            .map(|before| Before { characters: &before.characters, allows_end: before.allows_end }),
    };
    closer.close(source, start, opener)
}
