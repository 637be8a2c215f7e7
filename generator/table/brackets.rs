//! Derives the tokens that pair up like brackets, so that recovery can say which was never closed.
//!
//! ```text
//! stat = "do" block "end" | "if" exp "then" block ("else" block)? "end" | "function" body;
//! body = "(" names ")" block "end";
//! ```
//!
//! Here `)` closes `(`, `end` closes `do`, `if` and `function`, and `then` and `else` stand between.
//! A closer counts only if every use of it in the grammar has an opener, and the other way round.

use std::collections::{BTreeMap, BTreeSet};

use crate::grammar::{Expr, ExprKind, Grammar, RuleId, TokenId};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Bracket {
    /// With its closer.
    Opens(TokenId),
    /// Lines up with its opener, as `else` does.
    Between,
    Closes,
}

/// What a sequence holds at its own level.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Part {
    Token(TokenId),
    Rule(RuleId),
    /// A group, option or loop, with the token that it begins with if it has one.
    Nested(Option<TokenId>),
}

type Sequence = (RuleId, Vec<Part>);
/// Each opener's closer.
type Pairs = BTreeMap<TokenId, TokenId>;

pub(super) fn derive(grammar: &Grammar) -> BTreeMap<TokenId, Bracket> {
    let mut sequences = Vec::new();
    for alternative in grammar.alternatives.iter().filter(|it| it.error.is_none()) {
        collect(grammar, alternative.rule, &alternative.body, &mut sequences);
    }
    let mut by_token: BTreeMap<TokenId, BTreeSet<usize>> = BTreeMap::new();
    for (index, (_, parts)) in sequences.iter().enumerate() {
        tokens(parts).for_each(|token| _ = by_token.entry(token).or_default().insert(index));
    }
    let mut pairs = Pairs::new();
    // Inner pairs are set aside first, so that `(` is not taken for the opener of `end`.
    for widest in [2, 2, usize::MAX] {
        for &closer in by_token.keys() {
            if !is_paired(&pairs, closer) {
                let openers = openers(closer, widest, &sequences, &by_token, &pairs);
                if openers.iter().all(|&opener| look_paired(grammar, opener, closer)) {
                    pairs.extend(openers.into_iter().map(|opener| (opener, closer)));
                }
            }
        }
    }
    let mut brackets = BTreeMap::new();
    for (_, parts) in &sequences {
        let is_opener =
            |part: &&Part| matches!(part, Part::Token(token) if pairs.contains_key(token));
        for part in parts.iter().skip_while(|it| !is_opener(it)) {
            if let Part::Token(token) | Part::Nested(Some(token)) = *part {
                brackets.insert(token, Bracket::Between);
            }
        }
    }
    brackets.extend(pairs.iter().flat_map(|(&opener, &closer)| {
        [(opener, Bracket::Opens(closer)), (closer, Bracket::Closes)]
    }));
    brackets
}

/// The tokens that `closer` closes, if it always closes one. Only sequences of at most `widest`
/// unpaired tokens may bring in a new opener.
fn openers(
    closer: TokenId,
    widest: usize,
    sequences: &[Sequence],
    by_token: &BTreeMap<TokenId, BTreeSet<usize>>,
    pairs: &Pairs,
) -> BTreeSet<TokenId> {
    let free = |parts: &[Part]| Vec::from_iter(tokens(parts).filter(|&it| !is_paired(pairs, it)));
    let mut uses =
        Vec::from_iter(by_token[&closer].iter().map(|&index| (index, free(&sequences[index].1))));
    uses.sort_by_key(|(_, free)| free.len());
    let (mut openers, mut explained) = (BTreeSet::new(), BTreeSet::new());
    let mut holds_rule = false;
    for (index, free_tokens) in uses {
        let (rule, parts) = &sequences[index];
        holds_rule |= parts.iter().any(|it| !matches!(it, Part::Token(_)));
        explained.insert(index);
        let before = Vec::from_iter(free_tokens.iter().copied().take_while(|&it| it != closer));
        if before.iter().any(|it| openers.contains(it)) {
            continue;
        }
        if let Some(&first) = before
            .first()
            .filter(|_| free_tokens.len() <= widest && free_tokens.last() == Some(&closer))
        {
            openers.insert(first);
            continue;
        }
        // The opener may stand in the sequences that end in this rule.
        let callers =
            sequences.iter().enumerate().filter(|(_, it)| it.1.contains(&Part::Rule(*rule)));
        let outer: Option<Vec<_>> =
            callers.map(|(index, it)| Some((index, *free(&it.1).last()?))).collect();
        match outer.filter(|it| before.is_empty() && !it.is_empty()) {
            Some(outer) => outer
                .into_iter()
                .for_each(|(index, opener)| _ = (explained.insert(index), openers.insert(opener))),
            None => return BTreeSet::new(),
        }
    }
    let is_balanced = openers.iter().all(|it| *it != closer && by_token[it].is_subset(&explained));
    if holds_rule && is_balanced { openers } else { BTreeSet::new() }
}

/// Two words, or two signs that face each other. Nobody reads the `;` of a `let` as its closer.
fn look_paired(grammar: &Grammar, opener: TokenId, closer: TokenId) -> bool {
    let [opener, closer] =
        [opener, closer].map(|it| grammar[it].literal.as_ref().map_or("", |it| &it.text));
    let is_word = |text: &str| text.contains(char::is_alphabetic);
    let has = |text: &str, signs: &str| text.contains(|c: char| signs.contains(c) || !c.is_ascii());
    (is_word(opener) && is_word(closer)) || (has(opener, "([{<") && has(closer, ")]}>"))
}

fn is_paired(pairs: &Pairs, token: TokenId) -> bool {
    pairs.contains_key(&token) || pairs.values().any(|&it| it == token)
}

fn tokens(parts: &[Part]) -> impl Iterator<Item = TokenId> {
    parts.iter().filter_map(|part| if let Part::Token(token) = part { Some(*token) } else { None })
}

/// Adds the sequence that `expr` is, and those inside it. Returns the token that it begins with.
fn collect(
    grammar: &Grammar,
    rule: RuleId,
    expr: &Expr,
    sequences: &mut Vec<Sequence>,
) -> Option<TokenId> {
    let (mut parts, mut pending) = (Vec::new(), vec![expr]);
    while let Some(expr) = pending.pop() {
        let mut inner = |expr| collect(grammar, rule, expr, sequences);
        match &expr.kind {
            ExprKind::Token { token, .. } if grammar[*token].literal.is_some() => {
                parts.push(Part::Token(*token))
            }
            ExprKind::Rule(rule) => parts.push(Part::Rule(*rule)),
            ExprKind::Sequence(items) => pending.extend(items.iter().rev()),
            ExprKind::Labelled { item, .. } => pending.push(item),
            ExprKind::Choice(choices) => {
                parts.push(Part::Nested(choices.iter().filter_map(inner).last()))
            }
            ExprKind::Optional(item) => parts.push(Part::Nested(inner(item))),
            ExprKind::Repeat { item, separator, .. } => {
                parts.push(Part::Nested(separator.as_deref().and_then(&mut inner).or(inner(item))));
            }
            ExprKind::Token { .. } | ExprKind::Guard { .. } | ExprKind::Predicate { .. } => {}
        }
    }
    let first = tokens(&parts[..parts.len().min(1)]).next();
    sequences.push((rule, parts));
    first
}
