//! Words a conflict from the two derivations that show it. Its help is for `advice` to find.

use super::derivation::{Derivation, Event, tokens};
use super::finding::{Conflict, ConflictKind};
use super::words::Words;
use crate::analyse::MAX_LOOKAHEAD;
use crate::diagnostic::{Diagnostic, Span};
use crate::grammar::{Grammar, RuleId};
use crate::sorted::sort_by_key;

pub(super) fn describe(grammar: &Grammar, conflict: &Conflict) -> Diagnostic {
    match conflict.kind {
        ConflictKind::Ambiguity => ambiguity(grammar, &conflict.ways),
        ConflictKind::Unproven => unproven(grammar, conflict.rule, &conflict.ways),
    }
}

/// One sentence has both derivations.
fn ambiguity(grammar: &Grammar, ways: &[Derivation; 2]) -> Diagnostic {
    let words = Words::new(grammar);
    let mut ways = ways.each_ref();
    if ways[0].leaves {
        ways.reverse();
    }
    let trees = ways.map(|way| tree(grammar, &words, &way.events));
    let look_alike = trees[0] == trees[1];

    // Two places for a token are no difference while they could be factored into one.
    let is_factorable = ways[0].leaves == ways[1].leaves && !look_alike;
    let mut events = ways.map(|way| &way.events[..]);
    let parting = parting(events, is_factorable);
    // The labels begin with a tree that takes a token there.
    sort_by_key(&mut events, |events| !events.get(parting).is_some_and(Event::is_token));

    let input = match words.sentence(&ways[0].events).as_str() {
        "" => "the empty input".to_owned(),
        sentence => format!("`{sentence}`"),
    };
    let mut error = Diagnostic::error(format!("the grammar is ambiguous: {input} has two trees"));
    for (index, subject) in ["one tree", "the other"].into_iter().enumerate() {
        let rest = &events[index][parting..];
        error = label_parting(grammar, error, subject, rest, ways[index].choice);
    }

    error = error.note(format!("one:   {}", trees[0])).note(format!("other: {}", trees[1]));
    if look_alike {
        error = error.note("the two look alike, but match different parts of the grammar");
    }
    error
}

/// The index of the first event in which they differ.
fn parting([one, other]: [&[Event]; 2], are_tokens_alike: bool) -> usize {
    let is_alike = |(one, other): &(&Event, &Event)| {
        one == other || (are_tokens_alike && one.is_token() && other.is_token())
    };
    one.iter().zip(other).take_while(is_alike).count()
}

/// Shows what one tree does where they part. `rest` has its events from there on.
fn label_parting(
    grammar: &Grammar,
    error: Diagnostic,
    subject: &str,
    rest: &[Event],
    choice: Span,
) -> Diagnostic {
    let error = match rest.first() {
        Some(&Event::Token(token, span)) => {
            error.label(span, format!("{subject} takes {} here", grammar[token].display_name()))
        }
        Some(&Event::Node { alternative, .. }) => {
            error.label(grammar[alternative].body.span, format!("{subject} ends this first"))
        }
        None => error.label(choice, format!("{subject} goes this way")),
    };

    let Some((token, span)) = tokens(rest).next() else { return error };
    if labelled(&error).any(|labelled| labelled == span) {
        return error;
    }
    error.label(span, format!("and then takes {} here", grammar[token].display_name()))
}

/// The derivations go on alike for a while. The first is the one that the parser tries first.
fn unproven(grammar: &Grammar, rule: RuleId, ways: &[Derivation; 2]) -> Diagnostic {
    let words = Words::new(grammar);
    let name = &grammar[rule].name.text;
    let place = match words.sentence(&ways[0].events[..ways[0].fork]).as_str() {
        "" => "at the start".to_owned(),
        sentence => format!("after `{sentence}`"),
    };
    let [one, other] = ways.each_ref().map(|way| tokens(&way.events[way.fork..]));
    let shared = one.zip(other).take_while(|((one, _), (other, _))| one == other);
    let onward = match words.join(shared.take(MAX_LOOKAHEAD).map(|((token, _), _)| token)).as_str()
    {
        "" => "are open".to_owned(),
        shared => format!("go on with `{shared}`"),
    };
    let mut warning =
        Diagnostic::warning(format!("`{name}` acts as if ordered: {place}, two ways {onward}"));

    for (way, subject) in ways.iter().zip(["the first way", "the other"]) {
        let sentence = words.sentence(&way.events);
        let tree = tree(grammar, &words, &way.events);
        warning = label_fork(grammar, warning, subject, way);
        warning = warning.note(format!("{subject} leads to `{sentence}`: {tree}"));
    }
    warning
        .note("no sentence with two trees was found, but the rule is not proven to be LR(1)")
        .note("the parser takes the first way that leads to a whole parse")
}

/// Shows what one way does at the fork.
fn label_fork(grammar: &Grammar, error: Diagnostic, subject: &str, way: &Derivation) -> Diagnostic {
    let rest = &way.events[way.fork..];
    let error = match rest.first() {
        Some(&Event::Node { alternative, .. }) => {
            error.label(grammar[alternative].body.span, format!("{subject} ends this"))
        }
        _ => error.label(way.choice, format!("{subject} goes on here")),
    };

    let Some((token, span)) = tokens(rest).next() else { return error };
    if labelled(&error).any(|labelled| labelled.start <= span.start && span.end <= labelled.end) {
        return error;
    }
    error.label(span, format!("{subject} takes {} here", grammar[token].display_name()))
}

fn labelled(error: &Diagnostic) -> impl Iterator<Item = Span> {
    error.labels.iter().map(|label| label.span)
}

/// A subtree that waits for its parent.
struct Subtree {
    /// The index of its first event.
    start: usize,
    text: String,
}

/// As `ellone parse --format sexpr` shows it.
fn tree(grammar: &Grammar, words: &Words, events: &[Event]) -> String {
    let mut subtrees: Vec<Subtree> = Vec::new();
    for (index, event) in events.iter().enumerate() {
        let subtree = match *event {
            Event::Token(token, _) => Subtree { start: index, text: words.leaf(token) },
            Event::Node { alternative, start } => {
                let first_child = subtrees.partition_point(|subtree| subtree.start < start);
                let mut parts = vec![grammar.node_name(alternative).to_owned()];
                parts.extend(subtrees.drain(first_child..).map(|child| child.text));
                Subtree { start, text: format!("({})", parts.join(" ")) }
            }
        };
        subtrees.push(subtree);
    }
    let roots: Vec<_> = subtrees.into_iter().map(|root| root.text).collect();
    roots.join(" ")
}
