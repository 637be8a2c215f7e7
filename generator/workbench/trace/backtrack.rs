//! Top-down parsing by trial.
//!
//! ```text
//! S -> c A d      A -> a b | a      on `c a d`: try A -> a b, fail at d, undo it, try A -> a
//! ```

use super::record::{Action, Stop, Trace};
use crate::grammar::TokenId;
use crate::workbench::plain::{Plain, PlainSymbol};

/// A production on trial, and the stack and the next word before it.
struct Trial {
    production: usize,
    top: Option<usize>,
    at: usize,
}

/// The grammar must have no left recursion.
pub(super) fn run(plain: &Plain, trace: &mut Trace) -> Result<(), Stop> {
    let mut trials = Vec::new();
    loop {
        let production = match trace.top_symbol() {
            None if trace.token() == TokenId::END => return trace.finish(),
            Some(PlainSymbol::Token(token)) if token == trace.token() => {
                trace.take()?;
                continue;
            }
            Some(PlainSymbol::Nonterminal(id)) => plain.productions_of(id).start,
            _ => {
                trace.record(Action::Mismatch)?;
                undo(plain, trace, &mut trials)?
            }
        };
        trials.push(Trial { production, top: trace.top, at: trace.at });
        trace.derive(plain, production)?;
    }
}

/// Undoes trials up to one that has another alternative, and returns that.
fn undo(plain: &Plain, trace: &mut Trace, trials: &mut Vec<Trial>) -> Result<usize, Stop> {
    while let Some(Trial { production, top, at }) = trials.pop() {
        trace.record(Action::Undo(production))?;
        trace.top = top;
        trace.at = at;
        let alternatives = plain.productions_of(plain.productions[production].head);
        if alternatives.contains(&(production + 1)) {
            return Ok(production + 1);
        }
    }
    Err(trace.stop(Action::Reject))
}
