//! Which decisions look far ahead, and why.

use super::{Resolved, Safety};
use crate::analyse::{Decision, Lookahead, TokenSet};
use crate::diagnostic::LineIndex;
use crate::grammar::{Grammar, RuleId, TokenId};
use crate::lexer::Lexer;
use crate::sorted::SortedMap;

/// Further first tokens of a decision are only counted.
const MAX_TOKENS_LISTED: usize = 6;

/// By reason and place, the first tokens. Rewriting copies a decision, and the copies are told as one.
pub(super) struct FarDecisions(SortedMap<Reason, SortedMap<Place, TokenSet>>);

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Reason {
    SoftKeyword,
    SplitToken,
    /// There is no verdict on a tie that only guards reach.
    Tie(Option<Safety>),
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Place {
    line: usize,
    rule: RuleId,
}

impl FarDecisions {
    pub(super) fn new(
        grammar: &Grammar,
        lexer: &Lexer,
        resolved: &Resolved,
        safety: &SortedMap<RuleId, Safety>,
    ) -> Self {
        let index = LineIndex::new(&grammar.source);
        let mut found: SortedMap<Reason, SortedMap<Place, TokenSet>> = SortedMap::new();
        for id in resolved.bnf.reachable() {
            let Some(decision) = &resolved.decisions[id.index()] else { continue };
            let nonterminal = &resolved.bnf[id];
            let rule = nonterminal.rule;

            // A decision stands at the first of its rivals that asks.
            let mut lines: SortedMap<(Reason, TokenId), usize> = SortedMap::new();
            for choice in &decision.choices {
                let Some(Lookahead::Far { is_keyword }) = choice.lookahead else { continue };
                let span = nonterminal.choice_span(grammar, choice.production);
                for token in choice.on.iter() {
                    let reason = if !is_keyword && is_tied(decision, token) {
                        Reason::Tie(safety.get(&rule).copied())
                    } else if lexer.pieces.iter().any(|pieces| pieces.token == token) {
                        Reason::SplitToken
                    } else {
                        Reason::SoftKeyword
                    };
                    lines.entry((reason, token)).or_insert(index.position(span.start).line);
                }
            }

            for ((reason, token), line) in lines {
                let places = found.entry(reason).or_default();
                places.entry(Place { line, rule }).or_default().insert(token);
            }
        }
        Self(found)
    }

    /// Each reason once, and under it a line for each place.
    pub(super) fn lines(&self, grammar: &Grammar) -> Vec<String> {
        let mut lines = Vec::new();
        for (reason, places) in &self.0 {
            lines.push(format!("looks far ahead {}:", reason.text()));
            for (&Place { line, rule }, tokens) in places {
                let name = &grammar[rule].name.text;
                let place = match grammar.source.line_in_file(line) {
                    (0, line) => format!("line {line}"),
                    (file, line) => format!("line {line} of {}", grammar.source.file(file).name),
                };
                lines.push(format!("  {place}: `{name}` at {}", list(grammar, tokens)));
            }
        }
        lines
    }
}

impl Reason {
    fn text(self) -> String {
        let verdict = match self {
            Self::SoftKeyword => return "where a soft keyword may be a name".to_owned(),
            Self::SplitToken => return "where a split token may be its parts".to_owned(),
            Self::Tie(Some(Safety::Lr1)) => "proven LR(1)",
            Self::Tie(Some(Safety::Ordered)) => "ordered",
            Self::Tie(Some(Safety::Unproven)) => "unproven",
            Self::Tie(None) => "in a guard",
        };
        format!("where alternatives begin alike for too long to peek past or factor ({verdict})")
    }
}

fn is_tied(decision: &Decision, token: TokenId) -> bool {
    decision.ties.iter().any(|tie| tie.tokens.contains(token))
}

fn list(grammar: &Grammar, tokens: &TokenSet) -> String {
    let mut names = Vec::from_iter(tokens.iter().map(|token| grammar[token].display_name()));
    let separator = separator(&names);
    if names.len() > MAX_TOKENS_LISTED {
        let more = names.len() - MAX_TOKENS_LISTED;
        names.truncate(MAX_TOKENS_LISTED);
        names.push(format!("and {more} more"));
    }
    names.join(separator)
}

/// For a list of tokens. A description such as "a name" would run into the next without a comma.
pub(super) fn separator(names: &[String]) -> &'static str {
    if names.iter().any(|name| name.contains(' ')) { ", " } else { " " }
}
