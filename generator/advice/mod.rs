//! What an author should change: warnings of what a grammar loses, and fixes that have been tried.

mod barred;
mod dead;
mod live;
mod preferences;
mod recognise;
mod sentences;
mod shadowed;

use std::collections::BTreeSet;

use crate::compiled::Loaded;
use crate::diagnostic::Diagnostic;
use crate::rewrite::Resolved;

/// Warns of alternatives that can never be taken, and of sentences that a `@prefer` loses unasked.
pub(crate) fn losses(loaded: &Loaded, resolved: &Resolved) -> Vec<Diagnostic> {
    let mut warnings = dead::dead_alternatives(&loaded.grammar, resolved);
    // One warning is enough for a `@prefer`.
    let labels = warnings.iter().flat_map(|warning| &warning.labels);
    let blamed = BTreeSet::from_iter(labels.map(|label| label.span));
    warnings.extend(preferences::second_conflicts(loaded, resolved, &blamed));
    warnings.extend(shadowed::shadowed_alternatives(&loaded.grammar));
    warnings
}
