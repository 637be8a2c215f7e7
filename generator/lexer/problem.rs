//! What can be wrong with a grammar's tokens, and how it is worded.

use super::{alphabet, determinize, nfa, openers, split};
use crate::diagnostic::{Diagnostic, Severity, Span};
use crate::grammar::{Grammar, Notation, Origin, TokenId, printable};

pub(super) enum Problem {
    MatchesEmpty { token: TokenId, span: Span },
    NeverWins { token: TokenId, span: Span, winner: Option<Winner>, is_needed: bool },
    OpenerOutmatched { token: TokenId, span: Span, winner: Winner },
    OpenerBesideRecursion { span: Span, recursive: Span },
    ContextualBesideEmpty { empty: TokenId, span: Span },
    TwoTransitions { token: TokenId, span: Span, first: Span },
    SoftWithoutName { keyword: TokenId, span: Span },
    NoParts { token: TokenId, span: Span },
    EmptyCloser { span: Span },
    GroupNotCut { span: Span },
    OpenerNotNestable { span: Span },
    SwallowsLineEnds { token: TokenId, span: Span },
    TooLarge { limit: Limit, span: Option<Span> },
}

/// A pattern that beats another.
#[derive(Clone, Copy)]
pub(super) struct Winner {
    pub token: TokenId,
    pub span: Span,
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
        Diagnostic { severity: self.severity(grammar), ..self.word(grammar) }
    }

    /// Where the author has ranked the tokens, what follows from that is no mistake.
    fn severity(&self, grammar: &Grammar) -> Severity {
        match self {
            Self::OpenerOutmatched { .. } | Self::NeverWins { is_needed: false, .. } => {
                Severity::Warning
            }
            Self::MatchesEmpty { .. } | Self::NeverWins { .. } if grammar.lexicon.is_ordered => {
                Severity::Warning
            }
            _ => Severity::Error,
        }
    }

    fn word(&self, grammar: &Grammar) -> Diagnostic {
        let name = |token| quoted_name(grammar, token);
        match *self {
            Self::MatchesEmpty { token, span } => {
                Diagnostic::error(format!("the token {} matches the empty string", name(token)))
                    .at(span)
                    .help("make it match at least one character, and optional where a rule uses it")
            }
            Self::NeverWins { token, span, winner: None, .. } => {
                Diagnostic::error(format!("the token {} matches no text", name(token))).at(span)
            }
            Self::NeverWins { token, span, winner: Some(winner), .. } => {
                describe_loser(grammar, token, span, winner)
            }
            Self::OpenerOutmatched { token, span, winner } => {
                let (winner_name, name) = (name(winner.token), name(token));
                Diagnostic::error(format!("{winner_name} can swallow the opener of {name}"))
                    .label(winner.span, "this can match the opener and more")
                    .label(span, "and this competes only by its opener")
                    .help("write the first so that it cannot begin with the opener")
            }
            Self::OpenerBesideRecursion { span, recursive } => {
                Diagnostic::error("a pattern with `until` or `before` begins like one that contains itself")
                    .at(span)
                    .label(recursive, "this contains itself")
                    .help("write the first without it; `.*?` can take the place of `until`")
            }
            Self::ContextualBesideEmpty { empty, span } => {
                Diagnostic::error("a mode that has an empty token cannot have a contextual one")
                    .label(span, "this is contextual")
                    .label(grammar[empty].name.span, "this matches the empty string")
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
                let limit = openers::MAX_INNER_OPENERS;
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

fn describe_loser(grammar: &Grammar, token: TokenId, span: Span, winner: Winner) -> Diagnostic {
    let loser_name = quoted_name(grammar, token);
    let winner_name = quoted_name(grammar, winner.token);
    let rules = if grammar.lexicon.is_ordered {
        "the longest match wins, then the earlier declaration"
    } else {
        "the longest match wins, then a literal, then the earlier declaration"
    };
    let error =
        Diagnostic::error(format!("the token {loser_name} can never win against {winner_name}"))
            .label(span, "other tokens match all that this matches")
            .note(rules);
    if grammar[winner.token].origin == Origin::Builtin {
        return error;
    }

    let error = error.label(winner.span, "this wins");
    let winner_is_seen = grammar[winner.token].is_seen_by_rules();
    let in_context =
        format!("make {winner_name} `contextual` if the two never stand in the same place");
    // No order of declarations helps against a literal.
    match (
        grammar[winner.token].literal.is_some(),
        winner_is_seen && grammar.notation == Notation::Ll1,
    ) {
        (true, false) => error,
        (true, true) => error.help(in_context),
        (false, false) => error.help(format!("declare {loser_name} before {winner_name}")),
        (false, true) => {
            error.help(format!("declare {loser_name} before {winner_name}, or {in_context}"))
        }
    }
}

fn describe_limit(limit: Limit, span: Option<Span>) -> Diagnostic {
    let (maximum, unit) = match limit {
        Limit::Classes => (alphabet::MAX_CLASSES, "classes of characters"),
        Limit::NfaStates => (nfa::MAX_STATES, "NFA states"),
        Limit::DfaStates => (determinize::MAX_STATES, "DFA states"),
        Limit::Steps => (determinize::MAX_STEPS, "steps to build its DFA"),
    };
    let error = Diagnostic::error(format!("the lexer exceeds the limit of {maximum} {unit}"));
    match span {
        Some(span) => error.label(span, "reached in this pattern").help(
            "match more loosely, with `+` for a counted repetition, and check the text later",
        ),
        None => error,
    }
}

fn quoted_name(grammar: &Grammar, token: TokenId) -> String {
    format!("`{}`", printable(&grammar[token].name.text))
}
