//! Words what went wrong in a trace.

use super::Method;
use super::record::{Action, MAX_NODES, MAX_STEPS, Step, Trace};
use super::shift_reduce::MAX_ITEMS;
use super::show::View;
use crate::diagnostic::{Diagnostic, Span, one_of};
use crate::grammar::TokenId;
use crate::lower::NonterminalId;
use crate::workbench::plain::{Plain, Symbol};
use crate::workbench::table::conflicts::Corners;

/// The errors, which point into the input. A run of skips is one error.
pub(super) fn errors(view: &View) -> Vec<Diagnostic> {
    let trace = view.trace;
    if let Some(errors) = &trace.parser_errors {
        return errors.clone();
    }
    let (mut errors, mut is_recovering) = (Vec::new(), false);
    for step in &trace.steps {
        match &step.action {
            Action::SkipInput | Action::SkipTop if !is_recovering => {
                is_recovering = true;
                errors.push(skipped(view, step));
            }
            Action::Match => is_recovering = false,
            Action::Reject => {
                let furthest = trace.steps.iter().map(|step| step.at).max().unwrap_or(0);
                errors.push(unexpected(view, furthest).at(span(trace, furthest)));
            }
            Action::Conflict(actions) => errors.push(conflict(view, step, actions)),
            _ => {}
        }
    }
    errors
}

fn span(trace: &Trace, word: usize) -> Span {
    trace.words[word].span.clone().into()
}

fn unexpected(view: &View, word: usize) -> Diagnostic {
    match view.trace.words[word].token {
        TokenId::END => Diagnostic::error("unexpected end of the input"),
        _ => Diagnostic::error(format!("unexpected `{}`", view.word(word))),
    }
}

fn skipped(view: &View, step: &Step) -> Diagnostic {
    let label = match step.top.map(|node| view.trace.nodes[node].symbol) {
        Some(top @ Symbol::Nonterminal(_)) => format!("{} cannot begin here", view.plain.show(top)),
        Some(top) => format!("expected `{}`", view.plain.show(top)),
        None => "expected the end of the input".to_owned(),
    };
    unexpected(view, step.at).label(span(view.trace, step.at), label)
}

fn conflict(view: &View, step: &Step, actions: &[Action]) -> Diagnostic {
    let (plain, token) = (view.plain, view.trace.words[step.at].token);
    let error =
        Diagnostic::error(conflict_title(plain, token, actions)).at(span(view.trace, step.at));
    let Some(Action::Derive(production)) = actions.first() else {
        return error.note("the grammar is not LR(1)");
    };
    let (head, corners) = (plain.productions[*production].head, Corners::new(plain));
    let note = match corners.recursion(plain) {
        Some((production, corner)) => {
            let cycle = corners.show_cycle(plain, plain.productions[production].head, corner);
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
        Action::Derive(it) => format!("derive {}", plain.show_production(it)),
        Action::Reduce(it) => format!("reduce by {}", plain.show_production(it)),
        Action::Shift => "shift".to_owned(),
        _ => "accept".to_owned(),
    };
    let ways = one_of(&Vec::from_iter(actions.iter().take(8).map(way)));
    format!("{} on `{}`: {ways}", conflict_kind(actions), plain.token(token))
}

/// A conflict of the LR(1) automaton that the input did not meet. It points into the grammar.
pub(super) fn unmet_conflict(plain: &Plain, token: TokenId, actions: &[Action]) -> Diagnostic {
    let warning = Diagnostic::warning(conflict_title(plain, token, actions));
    let spans = actions.iter().filter_map(Action::production).map(|it| plain.productions[it].span);
    spans
        .fold(warning, Diagnostic::at)
        .note("the grammar is not LR(1), though this input does not show it")
}

pub(super) fn left_recursion(
    plain: &Plain,
    corners: &Corners,
    (production, corner): (usize, NonterminalId),
) -> Diagnostic {
    let production = &plain.productions[production];
    let (name, cycle) =
        (plain.name(production.head), corners.show_cycle(plain, production.head, corner));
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
