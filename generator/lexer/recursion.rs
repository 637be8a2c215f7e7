//! Makes the program that matches what a DFA cannot: patterns that go deep into themselves, or that
//! read one text in too many ways.
//!
//! With `token Block = /\((?:(?&Block)|[^()])*\)/;` the DFA reads `(a)` itself. After `((` it hands the
//! token over, and the run time reads it again, with a stack and all the patterns that could compete.

use super::alphabet::{CharSet, CharSets};
use super::determinize::{Determinized, Rivals};
use super::nfa::{Nfa, NfaRole};
use super::problem::Problem;
use super::winners::{contenders, rank};
use crate::grammar::{HookCall, Pattern, TokenId};
use crate::graph;
use crate::sorted::SortedSet;

#[derive(Debug)]
pub(crate) struct Program {
    pub steps: Vec<Step>,
    /// One for each pattern.
    pub starts: Vec<Start>,
    /// The first pattern of the mode that goes too deep for the DFA, or has too many ways.
    pub cause: usize,
}

/// As the run time has it. Each number is an index of the steps.
#[derive(Debug)]
pub(crate) enum Step {
    Read { set: CharSet, next: usize },
    Fork { ways: Vec<usize>, is_lazy: bool },
    AtEnd { next: usize },
    Ask { call: HookCall, next: usize },
    Call { entry: usize, back: usize },
    Return,
    Accept { rank: usize },
}

#[derive(Debug)]
pub(crate) struct Start {
    pub step: usize,
    pub token: TokenId,
}

/// Nothing if the DFA never hands over.
pub(super) fn program(rivals: Rivals, found: &Determinized) -> Result<Option<Program>, Problem> {
    let is_recursive = |&&index: &&usize| rivals.patterns[index].matcher.is_recursive();
    let too_deep = found.unfinished.iter().find(is_recursive).copied();
    let Some(cause) = found.too_wide.or(too_deep) else { return Ok(None) };
    let patterns = competitors(rivals.patterns, found);
    if let Some(opener) =
        patterns.iter().find(|pattern| pattern.until.is_some() || pattern.before.is_some())
    {
        let recursive = rivals.patterns[cause].span;
        return Err(Problem::OpenerBesideRecursion { span: opener.span, recursive });
    }

    let mut sets = CharSets::default();
    let nfa = Nfa::all_threaded(&patterns, &mut sets)?;
    let mut ranking = Vec::from_iter(0..patterns.len());
    rank(&mut ranking, Rivals { patterns: &patterns, ..rivals });

    let mut numbering =
        Numbering { nfa: &nfa, numbers: vec![None; nfa.states.len()], states: Vec::new() };
    let mut starts = Vec::new();
    for (pattern, &state) in patterns.iter().zip(nfa.pattern_starts()) {
        starts.push(Start { step: numbering.number(state), token: pattern.token });
    }
    let mut steps = Vec::new();
    while let Some(&state) = numbering.states.get(steps.len()) {
        steps.push(numbering.step(state, &sets, &ranking));
    }
    Ok(Some(Program { steps, starts, cause }))
}

/// The patterns that are under way where the DFA hands over, or that have matched on the way there.
fn competitors(patterns: &[Pattern], found: &Determinized) -> Vec<Pattern> {
    let dfa = &found.dfa;
    let successors = Vec::from_iter(dfa.states().map(|state| dfa.successors(state)));
    let predecessors = graph::reversed(&successors);
    let mut is_on_the_way = vec![false; successors.len()];
    for state in dfa.states().filter(|&state| dfa.accepts[state] == Some(patterns.len())) {
        graph::reach(&predecessors, state, &mut is_on_the_way);
    }

    let mut indices = found.unfinished.clone();
    for state in dfa.states().skip(1).filter(|&state| is_on_the_way[state]) {
        indices.extend(contenders(patterns, &found.matches[state]));
    }
    // The match of one pattern can end another of the same token.
    let tokens = SortedSet::from_iter(indices.iter().map(|&index| patterns[index].token));
    let is_wanted = |&(index, pattern): &(usize, &Pattern)| {
        indices.contains(&index)
            || (tokens.contains(&pattern.token)
                && pattern.until.is_none()
                && pattern.before.is_none())
    };
    patterns.iter().enumerate().filter(is_wanted).map(|(_, pattern)| pattern.clone()).collect()
}

/// Gives each NFA state that does something the number of a step.
struct Numbering<'a> {
    nfa: &'a Nfa,
    numbers: Vec<Option<usize>>,
    /// The state of each step.
    states: Vec<usize>,
}

impl Numbering<'_> {
    fn number(&mut self, mut state: usize) -> usize {
        // Every cycle has a fork, or reads, since none is left-recursive.
        while let (NfaRole::Plain, &[only]) =
            (self.nfa.states[state].role, &self.nfa.states[state].epsilons[..])
        {
            state = only;
        }
        *self.numbers[state].get_or_insert_with(|| {
            self.states.push(state);
            self.states.len() - 1
        })
    }

    fn step(&mut self, state: usize, sets: &CharSets, ranking: &[usize]) -> Step {
        let state = &self.nfa.states[state];
        if let Some(pattern) = state.accepts {
            return Step::Accept {
                rank: ranking.iter().take_while(|&&other| other != pattern).count(),
            };
        }
        if let Some(edge) = state.edges.first() {
            return Step::Read { set: sets.get(edge.set).clone(), next: self.number(edge.to) };
        }

        let ways = Vec::from_iter(state.epsilons.iter().map(|&to| self.number(to)));
        match state.role {
            NfaRole::Plain | NfaRole::Before => Step::Fork { ways, is_lazy: false },
            NfaRole::Lazy => Step::Fork { ways, is_lazy: true },
            NfaRole::AtEnd => Step::AtEnd { next: ways[0] },
            NfaRole::Ask(call) => Step::Ask { call, next: ways[0] },
            NfaRole::Call { back, .. } => Step::Call { entry: ways[0], back: self.number(back) },
            NfaRole::Return => Step::Return,
        }
    }
}
