//! Writes a DFA as a table, if it asks predicates or is very large. As direct code it would take over
//! ten lines a state.

use askama::Template;

use super::scanner::{Accept, Uses};
use crate::emit::format;
use crate::emit::hooks::HookWords;
use crate::lexer::{self, Alphabet, Dfa, watched_states};

/// A DFA with more states becomes a table.
pub(super) const MOST_STATES_AS_CODE: usize = 1_000;

const EDGE_INDENT: usize = 8;

pub(super) struct Tabled {
    /// That of the function which runs it.
    pub name: String,
    pub summary: String,
    pub accepts: Vec<Accept>,
    states: Vec<State>,
    /// Their numbers follow those of the states.
    pub questions: Vec<Question>,
}

pub(super) struct Question {
    hook: String,
    is_at_start: bool,
    yes: Option<usize>,
    no: Option<usize>,
}

struct State {
    accepts: Option<usize>,
    accepts_at_end: Option<usize>,
    watch_number: Option<usize>,
    edges: String,
}

/// The template lays it out itself: prettyplease would give each edge its own line.
#[derive(Template)]
#[template(path = "lexer/dfas.rs.j2", escape = "none")]
pub(super) struct Tables<'a> {
    pub tables: &'a [Tabled],
}

impl Tabled {
    pub(super) fn new(
        name: String,
        summary: String,
        dfa: &Dfa,
        accepts: Vec<Accept>,
        hooks: HookWords<'_>,
        uses: &mut Uses,
    ) -> Self {
        let alphabet = &hooks.loaded.lexer.alphabet;
        let (reading, asking): (Vec<_>, Vec<_>) =
            dfa.states().partition(|&state| dfa.questions[state].is_none());
        let mut numbers = vec![0; dfa.states().len()];
        for (number, &state) in reading.iter().chain(&asking).enumerate() {
            numbers[state] = number;
        }
        let question = |state| {
            let lexer::Question { hook, is_at_start } = dfa.questions.get(state).copied()??;
            let after = |class| dfa.next(state, class).map(|next| numbers[next]);
            let (yes, no) = (after(lexer::Question::YES), after(lexer::Question::NO));
            Some(Question { hook: hooks.number(&hook), is_at_start, yes, no })
        };
        let questions = asking.into_iter().filter_map(question).collect();

        let watched = watched_states(dfa);
        let state = |state| State {
            accepts: dfa.accepts[state],
            accepts_at_end: dfa.accepts_at_end[state],
            watch_number: watched.binary_search(&state).ok().map(|rank| uses.watched_states + rank),
            edges: edges(dfa, state, alphabet, &numbers),
        };
        let states = reading.into_iter().map(state).collect();
        uses.watched_states += watched.len();
        uses.classes = true;
        Self { name, summary, accepts, states, questions }
    }
}

fn edges(dfa: &Dfa, state: usize, alphabet: &Alphabet, numbers: &[usize]) -> String {
    let mut ranges = Vec::new();
    for target in dfa.targets(state) {
        let set = alphabet.stand_ins(&target.classes);
        ranges.extend(set.into_iter().map(|(first, last)| (first, last, numbers[target.state])));
    }
    // They are tried in turn, and a wide range is the likeliest.
    crate::sorted::sort_by_key(&mut ranges, |&(first, last, _)| {
        std::cmp::Reverse(u32::from(last) - u32::from(first))
    });
    let spelled = ranges.iter().map(|(first, last, next)| {
        format!("('{}', '{}', {next})", first.escape_default(), last.escape_default())
    });
    format::fill(&Vec::from_iter(spelled), ", ", EDGE_INDENT)
}
