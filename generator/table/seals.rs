//! Finds the stretches of a case that have only one end, so that far look-ahead never goes back into them.
//!
//! ```text
//! call -> Name ( arguments )          Name ( Enclose arguments ) Seal
//! ```
//!
//! If the brackets are balanced in all that `arguments` derives, then the first `)` without a partner
//! ends the stretch, whichever way it is read. The proof counts tokens in the finished table, so it
//! holds beside `split`, `soft`, `.` and `~`: there it fails for the rows that can take half a pair.

use std::ops::Range;

use super::{Bracket, Case, Op, Table, Test};
use crate::analyse::TokenSet;
use crate::grammar::{Grammar, TokenId};
use crate::graph;
use crate::lower::Role;
use crate::sorted::SortedMap;

/// A row that closes more of its callers' brackets has no bound worth finding.
const MOST_CLOSED: i32 = 8;

/// What some symbols do to the number of open brackets.
#[derive(Clone, Copy, PartialEq)]
enum Balance {
    /// No derivation has been found yet.
    Unknown,
    Fixed {
        /// By how much the number changes in all, and the least that it has changed at any token.
        change: i32,
        least: i32,
    },
    /// It depends on the derivation.
    Varying,
}

/// A closer, and all tokens that seem to open it.
struct Pair {
    openers: TokenSet,
    closer: TokenId,
}

pub(crate) fn add_seals(table: &mut Table, grammar: &Grammar) {
    if !table.looks_far() {
        return;
    }
    let callers = graph::reversed(&callees(table));
    let may_fork = rows_that_may_fork(table, &callers);
    let mut balances = SortedMap::new();
    for pair in pairs(table) {
        balances.insert(pair.closer, (pair.balance_rows(table, grammar, &callers), pair));
    }

    for case in table.rows.iter_mut().flat_map(|row| &mut row.cases) {
        // From the end, so that an outer pair is found before those inside it.
        let mut end = case.ops.len();
        while end > 0 {
            let stretch = match case.ops[end - 1] {
                Op::Expect(token) => balances
                    .get(&token)
                    .and_then(|(rows, pair)| pair.stretch_before(end, case, rows, &may_fork)),
                _ => None,
            };
            end = stretch.as_ref().map_or(end - 1, |stretch| stretch.start);
            case.sealed.extend(stretch);
        }
    }
}

fn callees(table: &Table) -> Vec<Vec<usize>> {
    let mut callees = vec![Vec::new(); table.rows.len()];
    for (row, case) in table.cases() {
        for op in &case.ops {
            if let Op::Call(callee, _) = op {
                callees[row.index()].push(callee.index());
            }
        }
    }
    callees
}

/// Whether each row has a far test, or calls one that has.
fn rows_that_may_fork(table: &Table, callers: &[Vec<usize>]) -> Vec<bool> {
    let mut may_fork = vec![false; table.rows.len()];
    for (row, case) in table.cases() {
        if matches!(case.tests.last(), Some(Test::Far(..))) {
            graph::reach(callers, row.index(), &mut may_fork);
        }
    }
    may_fork
}

/// Recovery's brackets are only candidates here.
fn pairs(table: &Table) -> Vec<Pair> {
    let mut openers: SortedMap<TokenId, TokenSet> = SortedMap::new();
    for (&token, bracket) in &table.brackets {
        if let &Bracket::Opens(closer) = bracket {
            openers.entry(closer).or_default().insert(token);
        }
    }
    openers.into_iter().map(|(closer, openers)| Pair { openers, closer }).collect()
}

impl Pair {
    fn balance_rows(
        &self,
        table: &Table,
        grammar: &Grammar,
        callers: &[Vec<usize>],
    ) -> Vec<Balance> {
        let mut rows = vec![Balance::Unknown; table.rows.len()];
        let mut is_pending = vec![true; rows.len()];
        let mut pending = Vec::from_iter(0..rows.len());
        while let Some(row) = pending.pop() {
            is_pending[row] = false;
            // Two ways through an action may end at one token, and yet in different states.
            let acts =
                matches!(table.rows[row].role, Role::Hook(call) if grammar[call.hook].is_action());
            let mut balance = if acts { Balance::Varying } else { rows[row] };
            for case in &table.rows[row].cases {
                let ops = case.ops.iter().map(|op| self.balance(op, case, &rows));
                balance = balance.or(ops.fold(Balance::of(0), Balance::then));
            }
            if std::mem::replace(&mut rows[row], balance) == balance {
                continue;
            }
            for &caller in &callers[row] {
                if !std::mem::replace(&mut is_pending[caller], true) {
                    pending.push(caller);
                }
            }
        }
        rows
    }

    fn balance(&self, op: &Op, case: &Case, rows: &[Balance]) -> Balance {
        let of_token = |token| {
            Balance::of(i32::from(self.openers.contains(token)) - i32::from(token == self.closer))
        };
        match *op {
            Op::Shift => case.on.iter().map(of_token).fold(Balance::Unknown, Balance::or),
            Op::Expect(token) => of_token(token),
            Op::Call(row, _) => rows[row.index()],
            _ => Balance::of(0),
        }
    }

    /// The longest stretch of ops up to `end` that begins with a call that may fork, and whose last
    /// op is the first to leave so few brackets open.
    fn stretch_before(
        &self,
        end: usize,
        case: &Case,
        rows: &[Balance],
        may_fork: &[bool],
    ) -> Option<Range<usize>> {
        let mut longest = None;
        let mut inside = Balance::of(0);
        for (start, op) in case.ops[..end - 1].iter().enumerate().rev() {
            inside = self.balance(op, case, rows).then(inside);
            let Balance::Fixed { change, least } = inside else { break };
            if change == least && matches!(op, Op::Call(row, _) if may_fork[row.index()]) {
                longest = Some(start..end);
            }
        }
        longest
    }
}

impl Balance {
    fn of(change: i32) -> Self {
        Self::Fixed { change, least: change.min(0) }
    }

    /// Of these symbols followed by others.
    fn then(self, next: Self) -> Self {
        match (self, next) {
            (Self::Unknown, _) | (_, Self::Unknown) => Self::Unknown,
            (Self::Fixed { change, least }, Self::Fixed { change: more, least: later })
                if change + later >= -MOST_CLOSED =>
            {
                Self::Fixed { change: change + more, least: least.min(change + later) }
            }
            _ => Self::Varying,
        }
    }

    /// Of these symbols or others.
    fn or(self, other: Self) -> Self {
        match (self, other) {
            (Self::Unknown, known) | (known, Self::Unknown) => known,
            (Self::Fixed { change, least }, Self::Fixed { change: same, least: other })
                if change == same =>
            {
                Self::Fixed { change, least: least.min(other) }
            }
            _ => Self::Varying,
        }
    }
}
