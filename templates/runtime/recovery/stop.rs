//! No recovery: the first error ends the parse.

use super::recovery::{Recovery, Strategy};

pub(super) const STRATEGY: Strategy =
    Strategy { recover: stop, doubt: |_| {}, far_cause: |_, _| None, most_errors: 1 };

fn stop(recovery: &mut Recovery<'_>) {
    let index = recovery.error_index();
    let expectation = recovery.expectation(index);
    recovery.errors.push(recovery.unexpected(index, expectation));
    recovery.give_up();
}
