//! Words the conflicts and the verdict.

use super::conflicts::{Cause, Conflict, Corners, conflicts};
use super::example::example;
use super::lookahead::{MAX_STEPS, Need, Needs, needs};
use crate::analyse::{MAX_LOOKAHEAD, Shortest};
use crate::workbench::plain::{Form, Plain, has_prefer};
use crate::workbench::spelling::shorten;
use crate::workbench::subject::{Ambiguity, Subject};

/// Each explanation searches the grammar, so the larger that is, the fewer conflicts get one.
const MAX_EXPLAINED: usize = 200;
const MAX_SEARCHED_SYMBOLS: usize = 500_000;
/// The most characters that are quoted of the reason why there is no parser.
const MAX_REASON: usize = 300;

pub(in crate::workbench) struct Findings {
    /// The least k for which the grammar is LL(k), if there is one up to the limit.
    pub k: Option<usize>,
    pub verdict: String,
    pub conflicts: Vec<Conflict>,
    /// For the first conflicts.
    pub explanations: Vec<Explanation>,
}

pub(in crate::workbench) struct Explanation {
    pub text: String,
    pub example: Option<String>,
}

pub(in crate::workbench) fn findings(subject: &Subject, plain: &Plain) -> Findings {
    let corners = Corners::new(plain);
    let conflicts = conflicts(plain, &corners);
    let size: usize = plain.productions.iter().map(|production| 1 + production.body.len()).sum();
    let explained = (MAX_SEARCHED_SYMBOLS / size).clamp(1, MAX_EXPLAINED);

    let recursion = corners.recursion(plain);
    let needs = if recursion.is_none() { needs(plain, &conflicts, explained) } else { Vec::new() };
    let greatest = Needs::greatest(&needs);
    let k = match greatest.full {
        Need::Tokens(k) if recursion.is_none() => Some(k),
        _ => None,
    };
    let verdict = match recursion {
        Some(recursion) => {
            format!("not LL(k) for any k, since {} is left-recursive", plain.name(recursion.head))
        }
        None if matches!(greatest.full, Need::More | Need::Unknown) => {
            open_verdict(subject, plain, &conflicts, greatest)
        }
        None => verdict(greatest),
    };

    let shortest = Shortest::sentences(&plain.rules.bnf);
    let mut explanations = Vec::new();
    for (index, conflict) in conflicts.iter().enumerate().take(explained) {
        let mut sentences = vec![cause(plain, &corners, conflict)];
        sentences.extend(needs.get(index).and_then(|needs| remedy(needs.full)));
        sentences.extend(hint(plain, conflict).map(str::to_owned));
        let example = example(plain, &shortest, conflict);
        explanations.push(Explanation { text: sentences.join(" "), example });
    }
    Findings { k, verdict, conflicts, explanations }
}

/// What the conflicts mean for someone who wants a parser.
pub(in crate::workbench) fn outlook(subject: &Subject) -> String {
    match subject.table() {
        Ok(table) if table.looks_far() => "Ellone makes a parser of it all the same. It looks far \
            ahead where it must."
            .to_owned(),
        Ok(_) => "Ellone makes a parser of it all the same.".to_owned(),
        Err(errors) => {
            let reason = errors.first().map_or("", |error| &error.message);
            format!("Ellone makes no parser of it: {}.", shorten(reason, MAX_REASON))
        }
    }
}

/// Where the search of the look-ahead has found no end, an ambiguity may be the cause.
fn open_verdict(subject: &Subject, plain: &Plain, conflicts: &[Conflict], needs: Needs) -> String {
    let is_settled = !plain.grammar.precedence.is_empty()
        || conflicts.iter().any(|conflict| hint(plain, conflict).is_some());
    let bound = format!("not LL(k) for any k up to {MAX_LOOKAHEAD}");
    match (subject.ambiguity(), plain.form) {
        (Ambiguity::Found, Form::Written) => verdict(Needs { full: Need::Ambiguous, ..needs }),
        _ if needs.full == Need::Unknown => verdict(needs),
        (Ambiguity::Found, Form::Rewritten) => format!("{bound}; as written it is ambiguous"),
        (Ambiguity::NoneLeft, _) if !is_settled => verdict(needs),
        _ => format!("{bound}, and perhaps ambiguous"),
    }
}

fn verdict(Needs { full, strong }: Needs) -> String {
    match full {
        Need::Tokens(1) => "LL(1)".to_owned(),
        Need::Tokens(k) => {
            let caveat = match strong {
                _ if strong == full => String::new(),
                Need::Tokens(k) => format!(", or {k} without knowing the caller (strong LL)"),
                _ => ", and must know the caller (full LL, not strong)".to_owned(),
            };
            format!("LL({k}), since it needs {k} tokens of look-ahead{caveat}")
        }
        Need::Unknown => {
            format!(
                "more than one token is needed; the search stopped at its limit of {MAX_STEPS} steps"
            )
        }
        Need::More => format!(
            "not LL(k) for any k up to {MAX_LOOKAHEAD}, since it needs more than {MAX_LOOKAHEAD} tokens of look-ahead"
        ),
        Need::Ambiguous => "not LL(k) for any k, since it is ambiguous".to_owned(),
    }
}

impl Cause {
    pub(in crate::workbench) fn name(self) -> &'static str {
        match self {
            Self::LeftRecursion(_) => "left recursion",
            Self::CommonPrefix => "common prefix",
            Self::FirstFirst => "FIRST against FIRST",
            Self::FirstFollow => "FIRST against FOLLOW",
            Self::BothEmpty => "two empty derivations",
        }
    }
}

fn cause(plain: &Plain, corners: &Corners, conflict: &Conflict) -> String {
    let name = plain.name(conflict.nonterminal);
    let tokens = if conflict.tokens.iter().count() == 1 { "this token" } else { "these tokens" };
    match conflict.cause {
        Cause::LeftRecursion(recursion) => {
            let cycle = corners.show_cycle(plain, recursion);
            format!(
                "The rule can begin with itself ({cycle}), so no token tells how often it does."
            )
        }
        Cause::CommonPrefix => {
            "The productions begin alike. Left factoring puts off the choice.".to_owned()
        }
        Cause::FirstFirst => format!("Each of the productions can begin with {tokens}."),
        Cause::FirstFollow => {
            format!("{name} can be empty, and {tokens} can both begin it and follow it.")
        }
        Cause::BothEmpty => format!("There is more than one way for {name} to be empty."),
    }
}

fn remedy(need: Need) -> Option<String> {
    match need {
        Need::Tokens(count) => Some(format!("{count} tokens of look-ahead decide.")),
        Need::Unknown => None,
        Need::More => Some(format!("{MAX_LOOKAHEAD} tokens of look-ahead do not decide.")),
        Need::Ambiguous => {
            Some("A sentence has a tree with each, so no look-ahead decides.".into())
        }
    }
}

/// What the author has said about a conflict, which the plain table does not hear.
fn hint(plain: &Plain, conflict: &Conflict) -> Option<&'static str> {
    let is_guarded = |&production: &usize| plain.is_guarded(production);
    let is_preferred =
        |&production: &usize| plain.lowered(production).first().is_some_and(has_prefer);
    if conflict.productions.iter().any(is_guarded) {
        Some("In the generated parser a guard chooses.")
    } else if conflict.productions.iter().any(is_preferred) {
        Some("In the generated parser @prefer chooses.")
    } else if plain.rules.bnf[conflict.nonterminal].is_ordered {
        Some("The rule is ordered, so the first way that leads to a whole parse is taken.")
    } else {
        None
    }
}
