//! Divides a contest by what is skipped before its token.
//!
//! ```text
//! T -> @same_line ++ T | ε       on `++`: the first on the same line, and else the second
//! ```

use super::contest::Outcome;
use super::moves::Move;
use crate::grammar::Spacing;

/// What holds for the gaps that pass a test, and that have passed none before it.
pub(super) struct Share<T> {
    pub test: Option<Spacing>,
    pub items: Vec<T>,
}

/// The moves that are open at each kind of gap that they tell apart, in the order of the tests.
pub(super) fn divide(moves: Vec<Move>) -> Vec<Share<Move>> {
    let asks = |spacing| moves.iter().any(|next| next.spacing == Some(spacing));
    let share = |test, gap: Spacing| {
        let mut items = moves.clone();
        items.retain(|next| next.spacing.is_none_or(|asked| gap.implies(asked)));
        Share { test, items }
    };
    let mut shares = Vec::new();
    if asks(Spacing::Adjacent) {
        shares.push(share(Some(Spacing::Adjacent), Spacing::Adjacent));
    }
    if asks(Spacing::SameLine) || asks(Spacing::NewLine) {
        shares.push(share(Some(Spacing::SameLine), Spacing::SameLine));
    }
    if shares.is_empty() {
        return vec![Share { test: None, items: moves }];
    }
    shares.push(share(None, Spacing::NewLine));
    // Where nothing is open, any production will find the error.
    shares.retain(|share| !share.items.is_empty());
    shares
}

/// Gives each outcome its test, unless the next share has the same outcomes.
pub(super) fn unite(shares: Vec<Share<Outcome>>) -> Vec<Outcome> {
    let mut outcomes = Vec::new();
    let mut shares = shares.into_iter().peekable();
    while let Some(Share { test, items }) = shares.next() {
        if shares.peek().is_none_or(|next| next.items != items) {
            outcomes.extend(items.into_iter().map(|outcome| Outcome { spacing: test, ..outcome }));
        }
    }
    outcomes
}
