//! What an author should change: warnings of what a grammar loses, and fixes that have been tried.
//!
//! `fix` and `levels` propose edits, `trial` compiles the edited text, and `advisor` chooses.
//! `dead`, `shadowed`, `overlaps`, `run_on` and `preferences` warn. `places`, `sentences` and `recognise`
//! supply the evidence.

mod advisor;
mod barred;
mod dead;
mod fix;
mod levels;
mod live;
mod overlaps;
mod places;
mod preferences;
mod recognise;
mod run_on;
mod sentences;
mod shadowed;
mod trial;

use self::advisor::{Advice, Advisor};
use self::preferences::{SecondConflict, second_conflicts};
use self::trial::{Compile, Original};
use crate::analyse::Sets;
use crate::compiled::Loaded;
use crate::conflict::{Conflict, Rewritten};
use crate::diagnostic::{Diagnostic, has_errors};
use crate::lower;
use crate::sorted::{SortedSet, sort_by_cached_key};

/// A message for each conflict, with its fix. If none is an error, also the warnings of alternatives
/// that can never be taken, and of sentences that a `@prefer` loses unasked.
pub(crate) fn review(loaded: &Loaded, rewritten: &Rewritten, compile: Compile) -> Vec<Diagnostic> {
    let grammar = &loaded.grammar;
    let conflicts = rewritten.verdict.diagnostics(grammar);

    let mut messages = Vec::new();
    let mut greedy = Vec::new();
    if !has_errors(&conflicts) {
        messages = dead::dead_alternatives(grammar, &rewritten.resolved);
        // One warning is enough for a `@prefer`.
        let labels = messages.iter().flat_map(|warning| &warning.labels);
        let blamed = SortedSet::from_iter(labels.map(|label| label.span));
        greedy = second_conflicts(loaded, &rewritten.resolved, &blamed);
        messages.extend(shadowed::shadowed_alternatives(grammar));
        messages.extend(overlaps::lost_tokens(loaded));
    }
    if conflicts.is_empty() && greedy.is_empty() {
        return messages;
    }

    let mut bnf = lower::lower(grammar);
    lower::add_aliases(&mut bnf, &loaded.lexer);
    let original = Original { loaded, rewritten, bnf: &bnf, sets: &Sets::new(&bnf) };
    let mut advisor = Advisor::new(original, compile);

    let places = Vec::from_iter(conflicts.iter().map(Diagnostic::span));
    let advice = advisor.advise(&places);
    let repeated = repeated_causes(&rewritten.verdict.conflicts, &advice);
    for (index, (message, advice)) in conflicts.into_iter().zip(advice).enumerate() {
        if !repeated.contains(&index) {
            messages.push(advice.add_to(message));
        }
    }
    for SecondConflict { warning, preference } in greedy {
        messages.push(match advisor.instead_of(preference) {
            Some(advice) => advice.add_to(warning),
            None => warning,
        });
    }
    messages
}

/// The conflicts that need the same precedence lines as one with a shorter example.
fn repeated_causes(conflicts: &[Conflict], advice: &[Advice]) -> SortedSet<usize> {
    let mut turns = Vec::from_iter(0..conflicts.len());
    sort_by_cached_key(&mut turns, |&index| conflicts[index].ways[0].token_count());

    let mut repeated = SortedSet::new();
    for (turn, &index) in turns.iter().enumerate() {
        if turns[..turn].iter().any(|&kept| advice[index].gives_the_levels_of(&advice[kept])) {
            repeated.insert(index);
        }
    }
    repeated
}
