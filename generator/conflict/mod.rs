//! Says why a grammar has no parser, in its author's terms.

mod hints;
mod ll1;
mod refusals;

pub(crate) use hints::idle_hints;
pub(crate) use ll1::{conflict, demand_ll1};
pub(crate) use refusals::{refuse_cycles, too_large, too_recursive};

use crate::diagnostic::Diagnostic;
use crate::grammar::Grammar;
use crate::lower::Bnf;
use crate::rewrite::Unresolved;

pub(crate) fn explain(grammar: &Grammar, _start: &Bnf, unresolved: &Unresolved) -> Vec<Diagnostic> {
    let sets = crate::analyse::Sets::new(&unresolved.bnf);
    let explain = |it: &crate::rewrite::Failure| {
        let token = it.clash.tokens.iter().next()?;
        Some(conflict(
            grammar,
            &unresolved.bnf,
            &sets,
            it.nonterminal,
            [it.clash.productions[0], it.clash.productions[1]],
            token,
        ))
    };
    unresolved.failures.iter().take(10).filter_map(explain).collect()
}
