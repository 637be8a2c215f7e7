//! Warns where the rules need a token whose texts another one takes.
//!
//! ```text
//! token Key = /[a-z0-9]+/;   token Int = /-?[0-9]+/;   pair = Key "=" Int;       `a = 1` is an error
//! ```

use super::places::Places;
use super::run_on::run_on_keywords;
use crate::compiled::Loaded;
use crate::diagnostic::{Diagnostic, Span};
use crate::grammar::{Grammar, TokenId, printable};
use crate::lexer::{Overlap, Swallowed};

pub(super) fn lost_tokens(loaded: &Loaded) -> Vec<Diagnostic> {
    let Loaded { grammar, lexer, .. } = loaded;
    if lexer.overlaps.is_empty() && lexer.swallowed.is_empty() && !lexer.is_guided() {
        return Vec::new();
    }
    let places = Places::new(grammar);
    let mut warnings = Vec::new();
    for overlap in lexer.overlaps.iter().filter(|it| grammar[it.winner].is_seen_by_rules()) {
        warnings.extend(lost_token(grammar, &places, overlap));
    }
    for swallowed in &lexer.swallowed {
        let uses = places.uses(grammar.handed_over_as(swallowed.token));
        let first = uses.iter().map(|own| own.span).min();
        warnings.extend(first.map(|span| skipped_too(grammar, swallowed, span)));
    }
    if lexer.is_guided() {
        warnings.extend(run_on_keywords(loaded, &places));
    }
    warnings
}

fn lost_token(grammar: &Grammar, places: &Places, overlap: &Overlap) -> Option<Diagnostic> {
    let Overlap { loser, winner, is_total, .. } = *overlap;
    if !grammar[winner].is_contextual {
        if let Some(span) = places.without(loser, winner).into_iter().min() {
            return Some(taken_away(grammar, overlap, span));
        }
    } else if is_total {
        return Some(never_taken(grammar, overlap, places.common(loser, winner)?));
    }
    let (span, next) = places.parting(loser, winner)?;
    Some(taken_too_soon(grammar, overlap, span, next))
}

fn taken_away(grammar: &Grammar, overlap: &Overlap, span: Span) -> Diagnostic {
    let [loser, winner] =
        [overlap.loser, overlap.winner].map(|id| printable(&grammar[id].name.text));
    let example = printable(&overlap.example);
    Diagnostic::warning(format!("`{loser}` is needed here, but `{example}` is always a `{winner}`"))
        .label(span, format!("`{winner}` cannot stand here"))
        .label(overlap.span, "this wins all the same")
        .help(format!("write `contextual {winner};`, so that it competes only where it can stand"))
}

fn never_taken(grammar: &Grammar, overlap: &Overlap, span: Span) -> Diagnostic {
    let [loser, winner] =
        [overlap.loser, overlap.winner].map(|id| printable(&grammar[id].name.text));
    Diagnostic::warning(format!("here `{loser}` can never win against `{winner}`"))
        .label(span, "both can stand here, so being contextual does not part them")
        .label(overlap.span, format!("this matches all that `{loser}` does"))
        .help(format!("declare `{loser}` before `{winner}`"))
}

fn taken_too_soon(grammar: &Grammar, overlap: &Overlap, span: Span, next: TokenId) -> Diagnostic {
    let [loser, winner] =
        [overlap.loser, overlap.winner].map(|id| printable(&grammar[id].name.text));
    let (example, next) = (printable(&overlap.example), grammar[next].display_name());
    Diagnostic::warning(format!(
        "here `{example}` is always a `{winner}`, so {next} cannot follow it"
    ))
    .label(span, format!("both `{winner}` and `{loser}` can stand here"))
    .label(overlap.span, "this wins, whatever comes next")
    .help(format!("let the rule take a `{winner}` too where it takes a `{loser}`"))
}

fn skipped_too(grammar: &Grammar, swallowed: &Swallowed, span: Span) -> Diagnostic {
    let [token, skipped] =
        [swallowed.token, swallowed.skipped].map(|id| printable(&grammar[id].name.text));
    let example = printable(&swallowed.example);
    Diagnostic::warning(format!("`{token}` is needed here, but all of `{example}` is skipped"))
        .label(span, "this is lost when it touches skipped text")
        .label(swallowed.span, "this takes it in, as its match is longer")
        .help(format!("leave the characters of `{token}` out of `{skipped}`"))
}
