//! Derives the tokens that pair up like brackets, so that recovery can say which was never closed.
//!
//! ```text
//! stat = "do" block "end" | "if" exp "then" block ("else" block)? "end" | "function" body;
//! body = "(" names ")" block "end";
//! ```
//!
//! Here `)` closes `(`, `end` closes `do`, `if` and `function`, and `then` and `else` stand between.
//! A closer counts only if every use of it in the grammar has an opener, and the other way round.
//! Only `()`, `[]` and `{}` are pairs without that.
//!
//! These are the pairs that a person sees, and a wrong one only costs a worse message. `enclosures`
//! and `seals` decide how valid input is read, so each proves its own pairs, on what it skips.

use crate::grammar::{Expr, ExprKind, Grammar, RuleId, TokenId};
use crate::sorted::{SortedMap, SortedSet, sort_by_key};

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

struct Sequence {
    rule: RuleId,
    parts: Vec<Part>,
}

/// Each opener's closer.
type Pairs = SortedMap<TokenId, TokenId>;

/// For each round, how many unpaired tokens a sequence may have and still bring in an opener.
/// Inner pairs are set aside first, so that `(` is not taken for the opener of `end`.
const WIDEST_IN_ROUND: [usize; 3] = [2, 2, usize::MAX];

pub(super) fn derive(grammar: &Grammar) -> SortedMap<TokenId, Bracket> {
    let sequences = Sequences::new(grammar);
    let pairs = pairs(grammar, &sequences);

    let mut brackets = SortedMap::new();
    let is_opener = |part: &Part| matches!(part, Part::Token(token) if pairs.contains_key(token));
    for sequence in &sequences.all {
        for part in sequence.parts.iter().skip_while(|part| !is_opener(part)) {
            if let Part::Token(token) | Part::Nested(Some(token)) = *part {
                brackets.insert(token, Bracket::Between);
            }
        }
    }
    for (&opener, &closer) in &pairs {
        brackets.insert(opener, Bracket::Opens(closer));
        brackets.insert(closer, Bracket::Closes);
    }
    brackets
}

fn pairs(grammar: &Grammar, sequences: &Sequences) -> Pairs {
    let mut pairs = Pairs::new();
    for widest in WIDEST_IN_ROUND {
        for &closer in sequences.by_token.keys() {
            if is_paired(&pairs, closer) {
                continue;
            }
            let Some(openers) = sequences.openers(closer, widest, &pairs) else { continue };
            if openers.iter().all(|&opener| look_paired(grammar, opener, closer)) {
                for opener in openers {
                    pairs.insert(opener, closer);
                }
            }
        }
    }
    // A reader pairs these, however the rules are cut.
    let spelled = |text: &str| {
        let is_so = |token: &TokenId| grammar[*token].literal.iter().any(|it| it.text == text);
        sequences.by_token.keys().copied().find(is_so)
    };
    for (opener, closer) in [("(", ")"), ("[", "]"), ("{", "}")] {
        if let Some((opener, closer)) = spelled(opener).zip(spelled(closer))
            && !is_paired(&pairs, opener)
            && !is_paired(&pairs, closer)
        {
            pairs.insert(opener, closer);
        }
    }
    pairs
}

struct Sequences {
    all: Vec<Sequence>,
    /// The indices of those that hold each token.
    by_token: SortedMap<TokenId, SortedSet<usize>>,
}

impl Sequences {
    fn new(grammar: &Grammar) -> Self {
        let mut all = Vec::new();
        for alternative in &grammar.alternatives {
            if alternative.error.is_none() {
                collect(grammar, alternative.rule, &alternative.body, &mut all);
            }
        }

        let mut by_token: SortedMap<TokenId, SortedSet<usize>> = SortedMap::new();
        for (index, sequence) in all.iter().enumerate() {
            for token in sequence.tokens() {
                by_token.entry(token).or_default().insert(index);
            }
        }
        Self { all, by_token }
    }

    /// The tokens that `closer` closes, if it always closes one. Only sequences of at most `widest`
    /// unpaired tokens may bring in a new opener.
    fn openers(&self, closer: TokenId, widest: usize, pairs: &Pairs) -> Option<SortedSet<TokenId>> {
        let mut uses = Vec::new();
        for &index in &self.by_token[&closer] {
            uses.push((index, self.all[index].unpaired(pairs)));
        }
        sort_by_key(&mut uses, |(_, unpaired)| unpaired.len());

        let mut openers = SortedSet::new();
        // The sequences in which an opener is known to meet this closer.
        let mut explained = SortedSet::new();
        let mut holds_rule = false;
        for (index, unpaired) in uses {
            let sequence = &self.all[index];
            holds_rule |= sequence.parts.iter().any(|part| !matches!(part, Part::Token(_)));
            explained.insert(index);

            let mut before = unpaired.iter().take_while(|&&token| token != closer);
            if before.clone().any(|token| openers.contains(token)) {
                continue;
            }
            if let Some(&first) = before.next() {
                if unpaired.len() > widest || unpaired.last() != Some(&closer) {
                    return None;
                }
                openers.insert(first);
                continue;
            }

            // The opener may stand in the sequences that end in this rule.
            let callers = self.callers(sequence.rule);
            if callers.is_empty() {
                return None;
            }
            for caller in callers {
                openers.insert(*self.all[caller].unpaired(pairs).last()?);
                explained.insert(caller);
            }
        }

        let is_balanced = !openers.contains(&closer)
            && openers.iter().all(|opener| self.by_token[opener].is_subset(&explained));
        if holds_rule && is_balanced { Some(openers) } else { None }
    }

    fn callers(&self, rule: RuleId) -> Vec<usize> {
        let indices = 0..self.all.len();
        indices.filter(|&index| self.all[index].parts.contains(&Part::Rule(rule))).collect()
    }
}

impl Sequence {
    fn tokens(&self) -> impl Iterator<Item = TokenId> {
        self.parts.iter().filter_map(Part::token)
    }

    fn unpaired(&self, pairs: &Pairs) -> Vec<TokenId> {
        self.tokens().filter(|&token| !is_paired(pairs, token)).collect()
    }
}

impl Part {
    fn token(&self) -> Option<TokenId> {
        match self {
            Part::Token(token) => Some(*token),
            _ => None,
        }
    }
}

/// Two words, or two signs that face each other. Nobody reads the `;` of a `let` as its closer.
fn look_paired(grammar: &Grammar, opener: TokenId, closer: TokenId) -> bool {
    let text = |token: TokenId| grammar[token].literal.as_ref().map_or("", |literal| &literal.text);
    let is_word = |token| text(token).contains(char::is_alphabetic);
    let has_sign = |token, signs: &str| {
        text(token).contains(|character: char| signs.contains(character) || !character.is_ascii())
    };

    let are_words = is_word(opener) && is_word(closer);
    let face_each_other = has_sign(opener, "([{<") && has_sign(closer, ")]}>");
    are_words || face_each_other
}

fn is_paired(pairs: &Pairs, token: TokenId) -> bool {
    pairs.contains_key(&token) || pairs.values().any(|&closer| closer == token)
}

/// Adds the sequence that `expr` is, and those inside it. Returns the token that it begins with.
fn collect(
    grammar: &Grammar,
    rule: RuleId,
    expr: &Expr,
    sequences: &mut Vec<Sequence>,
) -> Option<TokenId> {
    let mut parts = Vec::new();
    let mut pending = vec![expr];
    while let Some(expr) = pending.pop() {
        let mut inner = |expr| collect(grammar, rule, expr, sequences);
        match &expr.kind {
            ExprKind::Token { token, .. } if grammar[*token].literal.is_some() => {
                parts.push(Part::Token(*token))
            }
            ExprKind::Rule(rule, _) => parts.push(Part::Rule(*rule)),
            ExprKind::Sequence(items) => pending.extend(items.iter().rev()),
            ExprKind::Labelled { item, .. } => pending.push(item),
            ExprKind::Choice(choices) => {
                let mut first = None;
                for choice in choices {
                    first = inner(choice).or(first);
                }
                parts.push(Part::Nested(first));
            }
            ExprKind::Optional { item, .. } => parts.push(Part::Nested(inner(item))),
            ExprKind::Repeat { item, separator, .. } => {
                let first_of_separator = separator.as_deref().and_then(&mut inner);
                let first_of_item = inner(item);
                parts.push(Part::Nested(first_of_separator.or(first_of_item)));
            }
            ExprKind::Token { .. }
            | ExprKind::AnyToken { .. }
            | ExprKind::End
            | ExprKind::Spacing(_)
            | ExprKind::Hook(_)
            | ExprKind::Condition { .. }
            | ExprKind::Guard { .. }
            | ExprKind::Predicate { .. } => {}
        }
    }

    let first = parts.first().and_then(Part::token);
    sequences.push(Sequence { rule, parts });
    first
}
