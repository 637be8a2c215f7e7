//! What can be wrong with a grammar's tokens, and how it is worded.

use super::{alphabet, dfa, nfa, split, until};
use crate::diagnostic::{Diagnostic, Span};
use crate::grammar::{Grammar, Origin, TokenId, printable};

pub(super) enum Problem {
    MatchesEmpty { token: TokenId, span: Span },
    NeverWins { token: TokenId, span: Span, winner: Option<(TokenId, Span)> },
    TwoTransitions { token: TokenId, span: Span, first: Span },
    SoftWithoutName { keyword: TokenId, span: Span },
    NoParts { token: TokenId, span: Span },
    EmptyCloser { span: Span },
    GroupNotCut { span: Span },
    OpenerNotNestable { span: Span },
    SwallowsLineEnds { token: TokenId, span: Span },
    TooLarge { limit: Limit, span: Option<Span> },
}

#[derive(Clone, Copy)]
pub(super) enum Limit {
    Classes,
    NfaStates,
    DfaStates,
    Steps,
}

impl Problem {
    pub(super) fn describe(&self, grammar: &Grammar) -> Diagnostic {
        let name = |token: TokenId| format!("`{}`", printable(&grammar[token].name.text));
        match *self {
            Self::MatchesEmpty { token, span } => {
                Diagnostic::error(format!("the token {} matches the empty string", name(token)))
                    .at(span)
                    .help("make it match at least one character, and optional where a rule uses it")
            }
            Self::NeverWins { token, span, winner: None } => {
                Diagnostic::error(format!("the token {} matches no text", name(token))).at(span)
            }
            Self::NeverWins { token, span, winner: Some((winner, winner_span)) } => {
                let (loser, first) = (name(token), name(winner));
                let error = Diagnostic::error(format!("the token {loser} can never win against {first}"))
                    .label(span, "other tokens match all that this matches")
                    .note("the longest match wins, then a literal, then the earlier declaration");
                match grammar[winner].origin {
                    Origin::Builtin => error,
                    _ if grammar[winner].literal.is_some() => error.label(winner_span, "this wins"),
                    _ => error
                        .label(winner_span, "this wins")
                        .help(format!("declare {loser} before {first}")),
                }
            }
            Self::TwoTransitions { token, span, first } => {
                Diagnostic::error(format!("{} leads to two places from one mode", name(token)))
                    .at(span)
                    .label(first, "first declared here")
            }
            Self::SoftWithoutName { keyword, span } => {
                let keyword = name(keyword);
                Diagnostic::error(format!("no name token matches the soft keyword {keyword}"))
                    .at(span)
                    .note("a soft keyword also serves as the token whose pattern matches its text")
            }
            Self::NoParts { token, span } => {
                Diagnostic::error(format!("{} cannot be split into other tokens", name(token)))
                    .at(span)
                    .note(format!(
                        "a split token is a literal of at most {} characters, made of other literals",
                        split::MAX_LENGTH
                    ))
            }
            Self::EmptyCloser { span } => Diagnostic::error("the closer is empty").at(span),
            Self::GroupNotCut { span } => {
                Diagnostic::error("cannot tell where the group for `$1` lies in the opener")
                    .at(span)
                    .note("the group must stand outside repetitions and `|`, and what varies in length beside it must share no character with it")
                    .help("write one `until` pattern for each form of the opener")
            }
            Self::OpenerNotNestable { span } => {
                let limit = until::MAX_INNER_OPENERS;
                Diagnostic::error(format!("a `nested` opener may begin in at most {limit} ways"))
                    .at(span)
                    .help("make the opener a literal, or repeat its variable part as `$1`")
            }
            Self::SwallowsLineEnds { token, span } => {
                Diagnostic::error(format!("{} skips the line ends that layout needs", name(token)))
                    .at(span)
                    .note("layout skips the line ends that do not count by itself")
                    .help(r"leave line ends out of the pattern, as in `/[ \t\f]+/`")
            }
            Self::TooLarge { limit, span } => describe_limit(limit, span),
        }
    }
}

fn describe_limit(limit: Limit, span: Option<Span>) -> Diagnostic {
    let (maximum, unit) = match limit {
        Limit::Classes => (alphabet::MAX_CLASSES, "classes of characters"),
        Limit::NfaStates => (nfa::MAX_STATES, "NFA states"),
        Limit::DfaStates => (dfa::MAX_STATES, "DFA states"),
        Limit::Steps => (dfa::MAX_STEPS, "steps to build its DFA"),
    };
    let error = Diagnostic::error(format!("the lexer exceeds the limit of {maximum} {unit}"));
    match span {
        Some(span) => error.label(span, "reached in this pattern").help(
            "match more loosely, with `+` for a counted repetition, and check the text later",
        ),
        None => error,
    }
}
