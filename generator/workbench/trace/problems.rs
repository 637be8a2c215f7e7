//! Words what went wrong in a trace.

use super::record::{Action, MAX_NODES, MAX_STEPS, Step, Trace};
use super::shift_reduce::{LrConflict, MAX_ITEMS};
use super::{Method, Traced};
use crate::diagnostic::{Diagnostic, Span, one_of};
use crate::grammar::TokenId;
use crate::table::MAX_ROWS;
use crate::workbench::plain::{Plain, PlainSymbol, START};
use crate::workbench::table::conflicts::{Corners, Recursion};

/// The most ways on that the title of a conflict lists.
const MAX_WAYS: usize = 8;

/// The errors, which point into the input. A run of skips is one error.
pub(super) fn errors(traced: &Traced) -> Vec<Diagnostic> {
    let trace = &traced.trace;
    if let Some(errors) = &trace.parser_errors {
        return errors.clone();
    }

    let mut errors = Vec::new();
    let mut is_recovering = false;
    for step in &trace.steps {
        match &step.action {
            Action::SkipInput | Action::SkipTop if !is_recovering => {
                is_recovering = true;
                errors.push(skipped(traced, step));
            }
            Action::Match => is_recovering = false,
            Action::Reject => {
                let furthest = trace.steps.iter().map(|step| step.at).max().unwrap_or(0);
                errors.push(unexpected(traced, furthest).at(span(trace, furthest)));
            }
            Action::Conflict(actions) => errors.push(conflict(traced, step, actions)),
            _ => {}
        }
    }
    errors
}

fn span(trace: &Trace, word: usize) -> Span {
    trace.words[word].span.clone().into()
}

fn unexpected(traced: &Traced, word: usize) -> Diagnostic {
    match traced.trace.words[word].token {
        TokenId::END => Diagnostic::error("unexpected end of the input"),
        _ => Diagnostic::error(format!("unexpected `{}`", traced.word(word))),
    }
}

fn skipped(traced: &Traced, step: &Step) -> Diagnostic {
    let label = match traced.trace.symbol(step.top) {
        Some(top @ PlainSymbol::Nonterminal(_)) => {
            format!("{} cannot begin here", traced.plain.show(top))
        }
        Some(top) => format!("expected `{}`", traced.plain.show(top)),
        None => "expected the end of the input".to_owned(),
    };
    unexpected(traced, step.at).label(span(&traced.trace, step.at), label)
}

fn conflict(traced: &Traced, step: &Step, actions: &[Action]) -> Diagnostic {
    let plain = traced.plain;
    let token = traced.trace.words[step.at].token;
    let error =
        Diagnostic::error(conflict_title(plain, token, actions)).at(span(&traced.trace, step.at));
    let Some(Action::Derive(production)) = actions.first() else {
        return error.note("the grammar is not LR(1)");
    };

    let head = plain.productions[*production].head;
    let corners = Corners::new(plain);
    let note = match corners.recursion(plain) {
        Some(recursion) => {
            let cycle = corners.show_cycle(plain, recursion);
            format!("the grammar is not LL(1): it has left recursion ({cycle})")
        }
        None => format!("the grammar is not LL(1): the row of {} has a conflict", plain.name(head)),
    };
    error.note(note).help("`ellone table` explains it; try `--rewrite`, or another `--method`")
}

pub(super) fn conflict_kind(actions: &[Action]) -> &'static str {
    match actions.first() {
        Some(Action::Derive(_)) => "conflict",
        Some(Action::Shift) => "shift/reduce conflict",
        _ => "reduce/reduce conflict",
    }
}

fn conflict_title(plain: &Plain, token: TokenId, actions: &[Action]) -> String {
    let way = |action: &Action| match *action {
        Action::Derive(production) => format!("derive {}", plain.show_production(production)),
        Action::Reduce(production) => format!("reduce by {}", plain.show_production(production)),
        Action::Shift => "shift".to_owned(),
        _ => "accept".to_owned(),
    };
    let ways: Vec<_> = actions.iter().take(MAX_WAYS).map(way).collect();
    format!("{} on `{}`: {}", conflict_kind(actions), plain.token(token), one_of(&ways))
}

/// A conflict of the LR(1) automaton that the input did not meet. It points into the grammar.
pub(super) fn unmet_conflict(plain: &Plain, conflict: &LrConflict) -> Diagnostic {
    let mut warning = Diagnostic::warning(conflict_title(plain, conflict.token, &conflict.actions));
    for production in conflict.actions.iter().filter_map(Action::production) {
        warning = warning.at(plain.productions[production].span);
    }
    warning.note("the grammar is not LR(1), though this input does not show it")
}

pub(super) fn too_many_rows(plain: &Plain) -> Diagnostic {
    let message =
        format!("the table is past the limit of {MAX_ROWS} rows, or of as many cases in a row");
    Diagnostic::error(message).at(plain.rules.bnf[START].span)
}

pub(super) fn left_recursion(plain: &Plain, corners: &Corners, recursion: Recursion) -> Diagnostic {
    let production = &plain.productions[recursion.production];
    let name = plain.name(recursion.head);
    let cycle = corners.show_cycle(plain, recursion);
    Diagnostic::error(format!(
        "backtracking cannot take left recursion: `{name}` is left-recursive ({cycle})"
    ))
    .label(production.span, "this would be tried again and again, without reading a token")
    .help("try `--rewrite`, or `--method shift-reduce`")
}

pub(super) fn past_limit(trace: &Trace, method: Method) -> Diagnostic {
    let limit = if trace.nodes.len() > MAX_NODES {
        format!("{MAX_NODES} symbols pushed")
    } else if method == Method::ShiftReduce && (1..=MAX_STEPS).contains(&trace.steps.len()) {
        format!("{MAX_ITEMS} LR(1) items")
    } else {
        format!("{MAX_STEPS} steps")
    };
    Diagnostic::error(format!("the trace is past the limit of {limit}"))
        .at(span(trace, trace.at))
        .help("trace a shorter input; `ellone parse` has no such limit")
}
