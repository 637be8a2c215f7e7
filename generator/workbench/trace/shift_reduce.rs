//! Bottom-up parsing.
//!
//! ```text
//! S -> ( S ) | a      on `( a )`: shift, shift, reduce S -> a, shift, reduce S -> ( S ), accept
//! ```

use super::automaton::{Automaton, INITIAL};
use super::record::{Action, Fate, Stop, Trace};
use crate::grammar::TokenId;
use crate::workbench::plain::{Plain, PlainSymbol, Production};

/// The most items in the states that an input visits.
pub(super) const MAX_ITEMS: usize = 2_000_000;
/// The search for conflicts that the input does not meet ends after this many items, or finds.
const MAX_SEARCHED_ITEMS: usize = 300_000;
const MAX_CONFLICTS: usize = 10;

/// The actions that a state has for one token.
pub(super) struct LrConflict {
    pub token: TokenId,
    pub actions: Vec<Action>,
}

/// In a conflict it takes the action that `script` has at that step, and else it stops.
pub(super) fn run(
    plain: &Plain,
    automaton: &mut Automaton,
    script: &[Action],
    trace: &mut Trace,
) -> Result<(), Stop> {
    let mut states = vec![INITIAL];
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

        let symbol = match *action {
            Action::Shift => shift(trace),
            Action::Reduce(production) => {
                let production = &plain.productions[production];
                states.truncate(states.len() - production.body.len());
                reduce(trace, production)
            }
            _ => {
                trace.root = trace.top;
                return Ok(());
            }
        };
        let uncovered = automaton.state(states[states.len() - 1]);
        states.push(uncovered.edges[&symbol]);
    }
    Err(Stop::Limit)
}

/// Returns the symbol that it pushes.
fn shift(trace: &mut Trace) -> PlainSymbol {
    let symbol = PlainSymbol::Token(trace.token());
    trace.push(symbol, Fate::Word(trace.at));
    trace.pass_word();
    symbol
}

/// Returns the symbol that it pushes.
fn reduce(trace: &mut Trace, production: &Production) -> PlainSymbol {
    let mut children: Vec<_> = trace.stack(trace.top).take(production.body.len()).collect();
    children.reverse();
    if let Some(&first) = children.first() {
        trace.top = trace.nodes[first].below;
    }
    let symbol = PlainSymbol::Nonterminal(production.head);
    trace.push(symbol, Fate::Children(children));
    symbol
}

/// The first few conflicts that differ in their actions, each with one of its tokens.
pub(super) fn conflicts(automaton: &mut Automaton) -> Vec<LrConflict> {
    let mut conflicts: Vec<LrConflict> = Vec::new();
    let mut number = 0;
    while number < automaton.count() && automaton.work <= MAX_SEARCHED_ITEMS {
        let state = automaton.state(number);
        for token in state.reducing_tokens().iter() {
            let actions = state.actions(token);
            if actions.len() > 1
                && conflicts.len() < MAX_CONFLICTS
                && conflicts.iter().all(|known| known.actions != actions)
            {
                conflicts.push(LrConflict { token, actions });
            }
        }
        number += 1;
    }
    conflicts
}
