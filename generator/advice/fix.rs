//! A change to a grammar's text that may end a conflict, and what it means.

use crate::conflict::{Conflict, Derivation, Event};
use crate::diagnostic::{Edit, Span, one_of};
use crate::grammar::{Grammar, Notation, RuleId, TokenId};
use crate::sorted::{SortedMap, sort};

const PREFER: &str = "@prefer ";
const ORDERED: &str = "@ordered ";
pub(super) const LOSES_NOTHING: &str = "; no sentence is lost";

pub(super) struct Fix {
    /// In the order of the text.
    pub edits: Vec<Edit>,
    pub help: String,
    /// The rules whose sentences it may change.
    pub rules: Vec<RuleId>,
    pub kind: FixKind,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum FixKind {
    Precedence,
    /// Its one edit puts `@prefer` before a token.
    Prefer,
    Ordered,
}

/// An occurrence of a token.
#[derive(Clone, Copy, PartialEq)]
struct Occurrence {
    token: TokenId,
    span: Span,
}

/// `ranks_operators` says that some operator in the rules has no level, and gets one by its place.
pub(super) fn ordered(grammar: &Grammar, rules: &[RuleId], ranks_operators: bool) -> Fix {
    let mut rules = rules.to_vec();
    sort(&mut rules);
    // Instances share the text of their rule, and are numbered as they are used.
    let written =
        SortedMap::from_iter(rules.iter().map(|&rule| (grammar[rule].start, &grammar[rule])));
    let edits = written.keys().map(|&start| Edit::insert(start, ORDERED)).collect();
    let names = Vec::from_iter(written.values().map(|rule| format!("`{}`", rule.written_name())));
    let names = one_of(&names).replace("` or `", "` and `");
    let meaning = if ranks_operators {
        "earlier alternatives win, and earlier operators bind tighter"
    } else {
        "earlier alternatives win, and options and loops take all they can"
    };
    let help = format!("write `@ordered` before {names}: {meaning}{LOSES_NOTHING}");
    Fix { edits, help, rules, kind: FixKind::Ordered }
}

/// A `@prefer` for the way that reads on where the other ends something. Textbook notation has no
/// other means, so there either way may get one.
pub(super) fn preferences(grammar: &Grammar, conflict: &Conflict) -> Vec<Fix> {
    let [one, other] = &conflict.ways;
    let mut occurrences = Vec::new();
    for find in [reading_on, outlasting] {
        occurrences.extend(find(one, other).or_else(|| find(other, one)));
    }
    if grammar.notation == Notation::Textbook {
        occurrences.extend(conflict.ways.iter().filter_map(after_fork));
    }
    occurrences.dedup();

    let mut fixes = Vec::new();
    for Occurrence { token, span } in occurrences {
        let help = format!(
            "write `@prefer` before this {}: it then takes the token wherever another could too",
            grammar[token].display_name()
        );
        let edits = vec![Edit::insert(span.start, PREFER)];
        fixes.push(Fix { edits, help, rules: vec![conflict.rule], kind: FixKind::Prefer });
    }
    fixes
}

/// The token that `way` takes where `rival` leaves an option or a loop, or ends a node.
fn reading_on(way: &Derivation, rival: &Derivation) -> Option<Occurrence> {
    if way.leaves != rival.leaves {
        return if rival.leaves { after_fork(way) } else { None };
    }
    for (event, rival_event) in way.events.iter().zip(&rival.events) {
        match (*event, *rival_event) {
            (Event::Token(token, span), Event::Node { .. }) => {
                return Some(Occurrence { token, span });
            }
            (Event::Token(..), Event::Token(..)) => {}
            _ if event == rival_event => {}
            _ => break,
        }
    }
    None
}

/// The token with which the choice of `way` goes on after the whole choice of `rival`, as in
/// `"is" | "is" "not"`.
fn outlasting(way: &Derivation, rival: &Derivation) -> Option<Occurrence> {
    let chosen = |way: &Derivation| {
        let is_inside = |token: &Occurrence| way.choice.range().contains(&token.span.start);
        Vec::from_iter(from_fork(way).take_while(is_inside))
    };
    let shared = chosen(rival).len();
    if shared == 0 { None } else { chosen(way).get(shared).copied() }
}

fn after_fork(way: &Derivation) -> Option<Occurrence> {
    from_fork(way).next()
}

fn from_fork(way: &Derivation) -> impl Iterator<Item = Occurrence> {
    way.events[way.fork..].iter().filter_map(|event| match *event {
        Event::Token(token, span) => Some(Occurrence { token, span }),
        Event::Node { .. } => None,
    })
}
