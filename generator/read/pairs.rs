//! Finds the parts of a pair, in any of the readers.

use pest::iterators::{Pair, Pairs};
use pest::{ParseResult, ParserState, RuleType};

/// What the generated readers hand to pest's combinators.
pub(super) type Step<'a, R> = fn(Box<ParserState<'a, R>>) -> ParseResult<Box<ParserState<'a, R>>>;

/// All the pairs directly inside this one.
pub(super) fn parts<'a, R: RuleType>(pair: &Pair<'a, R>) -> Pairs<'a, R> {
    pair.clone().into_inner()
}

/// Its parts of one kind.
pub(super) fn children<'a, R: RuleType>(
    pair: &Pair<'a, R>,
    kind: R,
) -> impl Iterator<Item = Pair<'a, R>> + use<'a, R> {
    parts(pair).filter(move |part| part.as_rule() == kind)
}

pub(super) fn child<'a, R: RuleType>(pair: &Pair<'a, R>, kind: R) -> Option<Pair<'a, R>> {
    children(pair, kind).next()
}

pub(super) fn has_child<R: RuleType>(pair: &Pair<R>, kind: R) -> bool {
    child(pair, kind).is_some()
}
