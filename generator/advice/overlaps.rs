//! Warns where the rules need a token whose texts another one takes.
//!
//! ```text
//! token Key = /[a-z0-9]+/;   token Int = /-?[0-9]+/;   pair = Key "=" Int;       `a = 1` is an error
//! ```

use crate::analyse::{Sets, TokenSet};
use crate::compiled::Loaded;
use crate::diagnostic::{Diagnostic, Span};
use crate::grammar::{Grammar, TokenId, printable};
use crate::lexer::Overlap;
use crate::lower::{Bnf, Kind, lower};

pub(super) fn lost_tokens(Loaded { grammar, lexer, .. }: &Loaded) -> Vec<Diagnostic> {
    if lexer.overlaps.is_empty() {
        return Vec::new();
    }
    let bnf = lower(grammar);
    let sets = Sets::new(&bnf);
    let backwards = reversed(&bnf);
    let backward_sets = Sets::new(&backwards);

    let mut warnings = Vec::new();
    for overlap in &lexer.overlaps {
        let Overlap { loser, winner, is_total, .. } = *overlap;
        if !grammar[winner].is_seen_by_rules() {
            continue;
        }
        if !grammar[winner].is_contextual {
            let span = place_without(&backwards, &backward_sets, loser, winner);
            warnings.extend(span.map(|span| taken_away(grammar, overlap, span)));
        } else if is_total {
            let span = common_place(&bnf, &sets, loser, winner);
            warnings.extend(span.map(|span| never_taken(grammar, overlap, span)));
        }
    }
    warnings
}

/// What follows a token in this grammar precedes it in the other.
fn reversed(bnf: &Bnf) -> Bnf {
    let mut backwards = bnf.clone();
    for production in backwards.nonterminals.iter_mut().flat_map(|owner| &mut owner.productions) {
        production.symbols.reverse();
    }
    backwards
}

/// A use of `token` after something that never comes before `absent`.
fn place_without(backwards: &Bnf, sets: &Sets, token: TokenId, absent: TokenId) -> Option<Span> {
    let mut before_absent = TokenSet::default();
    let mut uses = Vec::new();
    for id in backwards.reachable() {
        for (item, symbol) in backwards.items(id) {
            let Kind::Token(own, _) = symbol.kind else { continue };
            let before = || sets.predict(id, backwards.rest(item.next()));
            if own == absent {
                before_absent.add_all(&before());
            } else if own == token {
                uses.push((symbol.span, before()));
            }
        }
    }
    uses.retain(|(_, before)| before.iter().any(|previous| !before_absent.contains(previous)));
    uses.into_iter().map(|(span, _)| span).min()
}

/// A choice or a sequence that can begin with both tokens. The later nonterminals are the inner ones.
fn common_place(bnf: &Bnf, sets: &Sets, one: TokenId, other: TokenId) -> Option<Span> {
    let has_both = |first: &TokenSet| first.contains(one) && first.contains(other);
    for id in bnf.reachable().into_iter().rev() {
        if has_both(sets.first(id)) {
            return Some(bnf[id].span);
        }
        for (item, symbol) in bnf.items(id) {
            if has_both(&sets.first_of(bnf.rest(item))) {
                return Some(symbol.span);
            }
        }
    }
    None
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
