//! Marks the steps of a predictive trace at which the generated parser looks far ahead.

use std::ops::Range;

use super::record::{Action, Step, Trace};
use crate::grammar::RuleId;
use crate::hash::HashSet;
use crate::interpret::{Look, Measure};
use crate::table::{Row, Table, Test};
use crate::workbench::plain::Plain;
use crate::workbench::subject::Subject;

pub(super) fn mark(subject: &Subject, plain: &Plain, text: &str, trace: &mut Trace) {
    let Ok(table) = subject.table() else { return };
    // Decisions come in the order of their steps, and no two have the same.
    let mut first_free = 0;
    let mut without_step = HashSet::default();
    for look in far_decisions(subject, table, text) {
        let steps = steps_at(trace, look.offset);
        if steps.is_empty() {
            continue;
        }

        let mut found = None;
        if !without_step.contains(&(look.position, look.row)) {
            let mut free = first_free.max(steps.start)..steps.end;
            found = free.find(|&index| decides(plain, &trace.steps[index], &table[look.row]));
        }
        match found {
            Some(index) => first_free = index + 1,
            None => _ = without_step.insert((look.position, look.row)),
        }

        // A choice that rewriting has moved is shown where its token is taken.
        let step = &mut trace.steps[found.unwrap_or(steps.end - 1)];
        step.far = step.far.max(Some(look.tokens));
    }
}

/// For each decision that looks far ahead, the last of its looks, with the tokens of the longest.
fn far_decisions(subject: &Subject, table: &Table, text: &str) -> Vec<Look> {
    let mut decisions: Vec<Look> = Vec::new();
    if table.looks_far()
        && let Some(parser) = subject.parser()
    {
        parser.watch(text, RuleId::START, Measure::Evidence, |look| {
            if !matches!(table[look.row].cases[look.case].tests[..], [.., Test::Far(..)]) {
                return;
            }
            match decisions.last_mut() {
                Some(last) if is_next_rival(last, &look) => {
                    *last = Look { tokens: last.tokens.max(look.tokens), ..look };
                }
                _ => decisions.push(look),
            }
        });
    }
    decisions
}

fn is_next_rival(last: &Look, next: &Look) -> bool {
    last.position == next.position && last.row == next.row && last.case < next.case
}

/// The steps whose next word has this byte of the input.
fn steps_at(trace: &Trace, offset: usize) -> Range<usize> {
    let start_of = |step: &Step| trace.words[step.at].span.start;
    let end = trace.steps.partition_point(|step| start_of(step) <= offset);
    let Some(last) = trace.steps[..end].last() else { return 0..0 };
    trace.steps.partition_point(|step| start_of(step) < start_of(last))..end
}

/// Whether the step chooses in the piece of the grammar's text that the row was made from.
fn decides(plain: &Plain, step: &Step, row: &Row) -> bool {
    let Action::Derive(production) = step.action else { return false };
    let head = plain.productions[production].head;
    plain.rules.bnf[head].span == row.span && plain.productions_of(head).len() > 1
}
