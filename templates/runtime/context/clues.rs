//! Answers the tests of a case from the tokens that have been read, where those are enough.

use super::lookahead::Test;
use super::next::Next;
use super::paths::Path;

/// None if that depends on what is not known.
#[inline]
pub(crate) fn hold(tests: &[Test<'_>], next: &Next<'_>) -> Option<bool> {
    let mut answer = Some(true);
    for test in tests {
        let holds = match test {
            Test::Peek(paths) => follows_any(paths, next),
            Test::Guard(guard) => {
                guard.allows(next.source.get(next.gap.clone()).unwrap_or_default())
            }
            Test::Far(_) | Test::Hook(_) => None,
        };
        match holds {
            Some(true) => {}
            Some(false) => return holds,
            None => answer = None,
        }
    }
    answer
}

fn follows_any(paths: &[Path<'_>], next: &Next<'_>) -> Option<bool> {
    let mut answer = Some(false);
    for path in paths {
        if path.iter().zip(next.later).all(|(kinds, token)| kinds.contains(&token.kind)) {
            if path.len() <= next.later.len() {
                return Some(true);
            }
            answer = None;
        }
    }
    answer
}

/// The rows that the tests parse.
pub(crate) fn guard_bodies<'t>(tests: &'t [Test<'t>]) -> impl Iterator<Item = u16> + 't {
    tests.iter().filter_map(|test| match test {
        Test::Guard(guard) => guard.body(),
        _ => None,
    })
}
