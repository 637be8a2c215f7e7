//! Sums up, by the lines of a grammar, the tokens that look-ahead has read.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use super::{Interpreter, Measure};
use crate::diagnostic::{LineIndex, Position};
use crate::grammar::RuleId;
use crate::hash::HashMap;
use crate::table::{RowId, Table, Test};

#[derive(Default)]
pub(crate) struct Profile {
    pub inputs: usize,
    /// The inputs that count only up to their first error.
    pub broken_inputs: usize,
    /// The tokens that the parser has taken.
    pub tokens: usize,
    /// By their numbers.
    lines: BTreeMap<usize, Cost>,
}

/// The looks that went past the current token.
pub(crate) struct Cost {
    pub looks: usize,
    pub tokens: usize,
    pub kinds: BTreeSet<LookKind>,
    /// The first, if several are as long.
    pub furthest: Furthest,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum LookKind {
    Peek,
    Guard,
    Far,
}

pub(crate) struct Furthest {
    pub tokens: usize,
    /// The name of the input, and where in it the look began.
    pub input: String,
    pub start: Position,
}

/// The looks of one case in one input.
#[derive(Default)]
struct Tally {
    looks: usize,
    tokens: usize,
    furthest_tokens: usize,
    furthest_offset: usize,
}

/// What is the same for every input.
pub(crate) struct Profiler<'a> {
    interpreter: &'a Interpreter<'a>,
    table: &'a Table,
    grammar_lines: LineIndex<'a>,
}

impl<'a> Profiler<'a> {
    pub(crate) fn new(
        interpreter: &'a Interpreter<'a>,
        table: &'a Table,
        grammar: &'a str,
    ) -> Self {
        Self { interpreter, table, grammar_lines: LineIndex::new(grammar) }
    }

    /// Nothing if the rule is not an entry.
    pub(crate) fn profile(&self, name: &str, source: &str, rule: RuleId) -> Option<Profile> {
        let mut tallies: HashMap<(RowId, usize), Tally> = HashMap::default();
        let reach = self.interpreter.watch(source, rule, Measure::Work, |look| {
            if look.tokens == 1 {
                return;
            }
            let tally = tallies.entry((look.row, look.case)).or_default();
            tally.looks += 1;
            tally.tokens += look.tokens;
            if look.tokens > tally.furthest_tokens {
                tally.furthest_tokens = look.tokens;
                tally.furthest_offset = look.offset;
            }
        })?;
        let mut tallies = Vec::from_iter(tallies);
        tallies.sort_by_key(|(_, tally)| tally.furthest_offset);

        let input_lines = LineIndex::new(source);
        let broken_inputs = usize::from(!reach.is_whole);
        let mut profile =
            Profile { inputs: 1, broken_inputs, tokens: reach.tokens, lines: BTreeMap::new() };
        for ((row, index), tally) in tallies {
            let case = &self.table[row].cases[index];
            let furthest = Furthest {
                tokens: tally.furthest_tokens,
                input: name.to_owned(),
                start: input_lines.position(tally.furthest_offset),
            };
            let kinds = case.tests.iter().map(LookKind::of).collect();
            let cost = Cost { looks: tally.looks, tokens: tally.tokens, kinds, furthest };
            profile.charge(self.grammar_lines.position(case.span.start).line, cost);
        }
        Some(profile)
    }
}

impl Profile {
    /// Adds the profile of a later input.
    pub(crate) fn add(&mut self, later: Self) {
        self.inputs += later.inputs;
        self.broken_inputs += later.broken_inputs;
        self.tokens += later.tokens;
        for (line, cost) in later.lines {
            self.charge(line, cost);
        }
    }

    fn charge(&mut self, line: usize, cost: Cost) {
        let Some(sum) = self.lines.get_mut(&line) else {
            self.lines.insert(line, cost);
            return;
        };
        sum.looks += cost.looks;
        sum.tokens += cost.tokens;
        sum.kinds.extend(cost.kinds);
        if cost.furthest.tokens > sum.furthest.tokens {
            sum.furthest = cost.furthest;
        }
    }

    /// Each cost with the number of its line, the most tokens first.
    pub(crate) fn worst_first(&self) -> Vec<(usize, &Cost)> {
        let mut lines = Vec::from_iter(self.lines.iter().map(|(&line, cost)| (line, cost)));
        lines.sort_by_key(|(_, cost)| Reverse(cost.tokens));
        lines
    }
}

impl LookKind {
    fn of(test: &Test) -> Self {
        match test {
            Test::Peek(_) => Self::Peek,
            Test::Guard { .. } | Test::Predicate(_) | Test::Hook(_) | Test::Spacing(_) => {
                Self::Guard
            }
            Test::Far(..) => Self::Far,
        }
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Peek => "peek",
            Self::Guard => "guard",
            Self::Far => "far",
        }
    }
}
