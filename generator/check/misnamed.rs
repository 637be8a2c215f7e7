//! The errors for a name that has no definition, or two.

use crate::diagnostic::{Diagnostic, Edit, Span};
use crate::grammar::{Text, printable};

/// A suggestion may differ by one edit for this many characters of the name.
const CHARACTERS_PER_EDIT: usize = 3;
/// Beyond this a suggestion is another word, however long the name is.
const MAX_EDITS: usize = 4;
/// Comparing two names takes the product of their lengths, so a longer one gets no suggestion.
const MAX_COMPARED_BYTES: usize = 64;

pub(super) fn defined_twice(name: &str, one: Span, other: Span) -> Diagnostic {
    Diagnostic::error(format!("`{}` is defined twice", printable(name)))
        .label(one.max(other), "defined again")
        .label(one.min(other), "first defined here")
}

/// The error for an unknown name, with the nearest spelling among the known ones.
pub(super) fn undefined<'a>(
    what: &str,
    name: &Text,
    known: impl IntoIterator<Item = &'a String>,
) -> Diagnostic {
    let error = Diagnostic::error(format!("undefined {what} `{}`", name.text)).at(name.span);
    match nearest(&name.text, known) {
        Some(nearest) => {
            error.fix(format!("did you mean `{nearest}`?"), [Edit::replace(name.span, nearest)])
        }
        None => error,
    }
}

/// Of equally near names this is the first in the alphabet, so their order does not matter.
fn nearest<'a>(name: &str, known: impl IntoIterator<Item = &'a String>) -> Option<&'a String> {
    let wanted = name.to_lowercase();
    if wanted.len() > MAX_COMPARED_BYTES {
        return None;
    }
    let length = wanted.chars().count();
    let tolerance = length.div_ceil(CHARACTERS_PER_EDIT).min(MAX_EDITS);

    let mut near = Vec::new();
    for candidate in known {
        if candidate.len().abs_diff(wanted.len()) > tolerance {
            continue;
        }
        let edits = strsim::osa_distance(&wanted, &candidate.to_lowercase());
        // With as many edits as characters, nothing of the name is left.
        if edits <= tolerance && edits < length {
            near.push((edits, candidate));
        }
    }
    let (_, nearest) = near.into_iter().min()?;
    Some(nearest)
}
