//! Words a conflict from the two derivations that show it.

use super::derivation::{Derivation, Event, tokens};
use crate::analyse::MAX_LOOKAHEAD;
use crate::diagnostic::Diagnostic;
use crate::grammar::{Fixity, Grammar, Notation, RuleId, TokenId, printable};
use crate::table::examples;

pub(super) const GUARD_HELP: &str = "let the two share one rule for their common start, or put a guard, `&( … )` or `!( … )`, before one";

pub(super) fn ambiguity(grammar: &Grammar, ways: &[Derivation; 2]) -> Diagnostic {
    let texts = examples(grammar);
    let ways = if ways[0].leaves { [&ways[1], &ways[0]] } else { [&ways[0], &ways[1]] };
    let [one, other] = ways.map(|way| &way.events[..]);
    let sentence = Some(sentence(&texts, one))
        .filter(|it| !it.is_empty())
        .map_or("the empty input".into(), |it| format!("`{it}`"));
    let trees = [one, other].map(|events| tree(grammar, &texts, events));
    let mut error =
        Diagnostic::error(format!("the grammar is ambiguous: {sentence} has two trees"));
    // Two places for a token are no difference while they could be factored into one.
    let is_factorable = ways[0].leaves == ways[1].leaves && trees[0] != trees[1];
    let is_alike = |(a, b): &(&Event, &Event)| {
        a == b || (is_factorable && matches!((a, b), (Event::Token(..), Event::Token(..))))
    };
    let parting = one.iter().zip(other).take_while(is_alike).count();
    let mut parts = [one, other].map(|events| (events, events.get(parting).copied()));
    parts.sort_by_key(|part| !matches!(part.1, Some(Event::Token(..))));
    for (((events, event), way), subject) in
        parts.into_iter().zip(ways).zip(["one tree", "the other"])
    {
        error = match event {
            Some(Event::Token(token, span)) => {
                error.label(span, format!("{subject} takes {} here", grammar[token].display_name()))
            }
            Some(Event::Node(node, _)) => {
                error.label(grammar[node].body.span, format!("{subject} ends this first"))
            }
            None => error.label(way.choice, format!("{subject} goes this way")),
        };
        let later = tokens(&events[parting..])
            .next()
            .filter(|it| error.labels.iter().all(|label| label.0 != it.1));
        error.labels.extend(later.map(|(token, span)| {
            (span, format!("and then takes {} here", grammar[token].display_name()))
        }));
    }
    error = error.note(format!("one:   {}", trees[0])).note(format!("other: {}", trees[1]));
    if trees[0] == trees[1] {
        error = error.note("the two look alike, but match different parts of the grammar");
    }
    error.help(match parts.map(|part| part.1) {
        [Some(Event::Token(token, _)), _] => {
            let operators = precedence_lines(grammar, parts[0].0, parts[1].0, parting);
            let prefer = format!("write `@prefer` before the {} that should take it", grammar[token].display_name());
            match (operators, grammar.notation) {
                (None, _) => prefer,
                (Some(lines), Notation::Ll1) => format!("give the operators their levels, loosest first: `precedence {{ {lines} }}`"),
                (Some(lines), Notation::Textbook) => {
                    format!("write a nonterminal for each precedence level, or in a `.ll1` file add `precedence {{ {lines} }}`")
                }
            }
        }
        _ => "remove what the two have in common from one, or choose one with `@prefer` before its first token or with a guard".into(),
    })
}

pub(super) fn tie(grammar: &Grammar, rule: RuleId, ways: &[Derivation; 2]) -> Diagnostic {
    let texts = examples(grammar);
    let (before, after) = ways[0].events.split_at(ways[0].fork);
    let shared = Vec::from_iter(
        tokens(after).take(MAX_LOOKAHEAD).map(|(token, _)| printable(&texts[token.index()])),
    )
    .join(" ");
    let place = Some(sentence(&texts, before))
        .filter(|it| !it.is_empty())
        .map_or("at the start".into(), |it| format!("after `{it}`"));
    let rule = &grammar[rule].name.text;
    let mut error = Diagnostic::error(format!(
        "conflict in `{rule}`: look-ahead ran out {place}, where two ways go on with `{shared}`"
    ));
    for (way, subject) in ways.iter().zip(["one way", "the other"]) {
        let rest = &way.events[way.fork..];
        error = match rest.first() {
            Some(&Event::Node(node, _)) => {
                error.label(grammar[node].body.span, format!("{subject} ends this"))
            }
            _ => error.label(way.choice, format!("{subject} goes on here")),
        };
        let first = tokens(rest).next().filter(|it| {
            error.labels.iter().all(|label| it.1.start < label.0.start || label.0.end < it.1.end)
        });
        error.labels.extend(first.map(|(token, span)| {
            (span, format!("{subject} takes {} here", grammar[token].display_name()))
        }));
        error = error.note(format!(
            "{subject} leads to `{}`: {}",
            sentence(&texts, &way.events),
            tree(grammar, &texts, &way.events)
        ));
    }
    error.note(format!(
        "the parser must choose within {MAX_LOOKAHEAD} tokens; no sentence with two trees was found"
    ))
}

/// The lines that would settle it, if one way ends an operator's operand where the other reads on.
fn precedence_lines(
    grammar: &Grammar,
    reading: &[Event],
    ending: &[Event],
    parting: usize,
) -> Option<String> {
    let (token, _) = tokens(&reading[parting..]).next()?;
    // Both make the same node around the token, from different left operands.
    let around = |events: &[Event]| {
        let at =
            parting + events[parting..].iter().position(|it| matches!(it, Event::Token(..)))?;
        let node = (at..events.len())
            .find(|&it| matches!(events[it], Event::Node(_, start) if start < at))?;
        let Event::Node(alternative, start) = events[node] else { return None };
        let has_left_operand = matches!(events[at - 1], Event::Node(_, first) if first == start);
        has_left_operand.then_some((alternative, matches!(events[node - 1], Event::Token(..))))
    };
    let (_, is_postfix) = around(reading).filter(|it| Some(*it) == around(ending))?;
    let &Event::Node(_, start) = ending[parting..].iter().find(|it| matches!(it, Event::Node(_, start) if tokens(&ending[parting.min(*start)..parting]).nth(1).is_some()))? else { return None };
    let operand =
        (start..parting).rfind(|&it| matches!(ending[it], Event::Node(_, first) if first == start));
    let (inner, _) = tokens(&ending[operand.unwrap_or(start)..]).next()?;
    let mut lines = Vec::new();
    let mut need = |word, token: TokenId| {
        let mut levels = grammar
            .precedence
            .iter()
            .filter(|it| (it.fixity == Fixity::Prefix) == (word == "prefix"));
        let spelling = grammar[token]
            .literal
            .as_ref()
            .map_or(grammar[token].name.text.clone(), |it| format!("{:?}", it.text));
        let line = format!("{word} {spelling};");
        if !levels.any(|level| level.tokens.iter().any(|it| it.0 == token))
            && !lines.contains(&line)
        {
            lines.push(line);
        }
    };
    need(if operand.is_some() { "left" } else { "prefix" }, inner);
    need(if is_postfix { "postfix" } else { "left" }, token);
    (!lines.is_empty()).then(|| lines.join(" "))
}

fn sentence(texts: &[String], events: &[Event]) -> String {
    Vec::from_iter(tokens(events).map(|(token, _)| printable(&texts[token.index()]))).join(" ")
}

/// As `ellone parse --format sexpr` shows it.
fn tree(grammar: &Grammar, texts: &[String], events: &[Event]) -> String {
    let mut stack: Vec<(usize, String)> = Vec::new();
    for (index, event) in events.iter().enumerate() {
        let child = match *event {
            Event::Token(token, _) => (index, format!(" {:?}", texts[token.index()])),
            Event::Node(alternative, start) => {
                let children = stack.split_off(stack.partition_point(|it| it.0 < start));
                (
                    start,
                    format!(
                        " ({}{})",
                        grammar.node_name(alternative),
                        String::from_iter(children.into_iter().map(|it| it.1))
                    ),
                )
            }
        };
        stack.push(child);
    }
    String::from_iter(stack.into_iter().map(|it| it.1)).trim_start().to_owned()
}
