//! The tests of a case, in a grammar that has none.

use super::lookahead::Test;
use super::next::Next;

pub(crate) fn hold(_: &[Test<'_>], _: &Next<'_>) -> Option<bool> {
    Some(true)
}

pub(crate) fn guard_bodies(_: &[Test<'_>]) -> impl Iterator<Item = u16> {
    core::iter::empty()
}
