//! What deciding a nonterminal gives: a decision, or else its clashes.

use super::TokenSet;
use crate::diagnostic::Span;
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
}

#[derive(Clone, Debug)]
pub(crate) struct Choice {
    pub production: usize,
    pub on: TokenSet,
    pub lookahead: Option<Lookahead>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Lookahead {
    /// The tokens after the current one must follow one of these paths.
    Peek(Vec<Path>),
    /// The production itself must parse.
    Trial,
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
    /// Look-ahead ran out of steps, not of tokens.
    pub is_cut_short: bool,
}
