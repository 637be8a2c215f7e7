//! Bottom-up parsing.
//!
//! ```text
//! S -> ( S ) | a      on `( a )`: shift, shift, reduce S -> a, shift, reduce S -> ( S ), accept
//! ```

use super::automaton::Automaton;
use super::record::{Action, Fate, Stop, Trace};
use crate::grammar::TokenId;
use crate::workbench::plain::{Plain, Symbol};

/// The most items in the states that an input visits.
pub(super) const MAX_ITEMS: usize = 2_000_000;
/// The search for conflicts that the input does not meet ends after this many items, or finds.
const MAX_SEARCHED_ITEMS: usize = 300_000;
const MAX_CONFLICTS: usize = 10;

/// In a conflict it takes the action that `script` has at that step, and else it stops.
pub(super) fn run(
    plain: &Plain,
    automaton: &mut Automaton,
    script: &[Action],
    trace: &mut Trace,
) -> Result<(), Stop> {
    let mut states = vec![0];
    while automaton.work <= MAX_ITEMS {
        let actions = automaton.state(states[states.len() - 1]).actions(trace.token());
        let action = match (&actions[..], script.get(trace.steps.len())) {
            ([], _) => return Err(trace.stop(Action::Reject)),
            ([only], _) => only,
            (_, Some(chosen)) if actions.contains(chosen) => chosen,
            _ => return Err(trace.stop(Action::Conflict(actions))),
        };
        trace.record(action.clone())?;
        trace.mark_contested(actions.len() > 1);
        let (symbol, fate) = match *action {
            Action::Shift => {
                trace.at += 1;
                (Symbol::Token(trace.words[trace.at - 1].token), Fate::Word(trace.at - 1))
            }
            Action::Reduce(production) => {
                let production = &plain.productions[production];
                let mut children =
                    Vec::from_iter(trace.stack(trace.top).take(production.body.len()));
                trace.top = children.last().map_or(trace.top, |&it| trace.nodes[it].below);
                states.truncate(states.len() - children.len());
                children.reverse();
                (Symbol::Nonterminal(production.head), Fate::Children(children))
            }
            _ => {
                trace.root = trace.top;
                return Ok(());
            }
        };
        trace.push(symbol, fate);
        states.push(automaton.state(states[states.len() - 1]).edges[&symbol]);
    }
    Err(Stop::Limit)
}

/// The first few conflicts that differ in their actions, each with one of its tokens.
pub(super) fn conflicts(automaton: &mut Automaton) -> Vec<(TokenId, Vec<Action>)> {
    let (mut conflicts, mut number) = (Vec::<(_, Vec<Action>)>::new(), 0);
    while number < automaton.count() && automaton.work <= MAX_SEARCHED_ITEMS {
        let state = automaton.state(number);
        for token in state.reducing_tokens().iter() {
            let actions = state.actions(token);
            if actions.len() > 1
                && conflicts.len() < MAX_CONFLICTS
                && conflicts.iter().all(|it| it.1 != actions)
            {
                conflicts.push((token, actions));
            }
        }
        number += 1;
    }
    conflicts
}
