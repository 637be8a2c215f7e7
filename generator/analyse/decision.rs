//! What deciding a nonterminal gives: a decision, or else its clashes.

use super::TokenSet;
use crate::diagnostic::Span;
use crate::grammar::Spacing;
use crate::lower::NonterminalId;

/// How a nonterminal chooses its production.
#[derive(Clone, Debug, Default)]
pub(crate) struct Decision {
    /// The first that has the token, and whose guards and look-ahead hold, is taken.
    pub choices: Vec<Choice>,
    /// The nullable production, taken if no choice is.
    pub default: Option<usize>,
    /// The `@prefer`s that decided something.
    pub preferences: Vec<Span>,
    /// The clashes that the order of the productions settles.
    pub ties: Vec<Clash>,
}

impl Decision {
    /// Whether some choice was, or will be, made by what comes first.
    pub(crate) fn uses_order(&self) -> bool {
        !self.ties.is_empty() || self.choices.iter().any(Choice::looks_far)
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Choice {
    pub production: usize,
    pub on: TokenSet,
    /// What must hold of the gap before the token.
    pub spacing: Option<Spacing>,
    pub lookahead: Option<Lookahead>,
}

impl Choice {
    /// With no token and no condition.
    pub(crate) fn plain(production: usize) -> Self {
        Self { production, on: TokenSet::default(), spacing: None, lookahead: None }
    }

    pub(crate) fn looks_far(&self) -> bool {
        matches!(self.lookahead, Some(Lookahead::Far { .. }))
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Lookahead {
    /// The tokens after the current one must follow one of these paths.
    Peek(Vec<Path>),
    /// The production must lead to a whole parse. One that takes a soft keyword as itself goes first.
    Far { is_keyword: bool },
}

/// The tokens that may stand at each place, from the one after the current token on.
pub(super) type Path = Vec<TokenSet>;

/// Productions that nothing tells apart on a token.
#[derive(Clone, Debug)]
pub(crate) struct Clash {
    pub tokens: TokenSet,
    pub productions: Vec<usize>,
    /// The nonterminals whose callers the look-ahead had to guess.
    pub guessed: Vec<NonterminalId>,
}
