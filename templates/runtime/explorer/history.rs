//! What a thread has answered at its forks. Histories share their parts, so joining two is one step.

use super::alloc::vec::Vec;

#[derive(Clone, Copy, PartialEq)]
pub(super) struct History(u32);

impl History {
    pub const EMPTY: Self = Self(0);
    pub const YES: Self = Self(1);
    pub const NO: Self = Self(2);
}

#[derive(Clone, Copy)]
struct Joined {
    first: History,
    second: History,
    length: u32,
}

#[derive(Default)]
pub(super) struct Histories {
    /// By the number of the history. The first three have no parts.
    all: Vec<Joined>,
    /// The parts that are still to be compared or listed, the next one last.
    pending: [Vec<History>; 2],
    pub steps: usize,
}

impl Histories {
    pub fn clear(&mut self) {
        let whole = |length| Joined { first: History::EMPTY, second: History::EMPTY, length };
        self.all.clear();
        self.all.extend([whole(0), whole(1), whole(1)]);
        self.steps = 0;
    }

    #[inline]
    pub fn join(&mut self, first: History, second: History) -> History {
        if first == History::EMPTY {
            return second;
        }
        if second == History::EMPTY {
            return first;
        }
        let length = self.get(first).length.saturating_add(self.get(second).length);
        self.all.push(Joined { first, second, length });
        History(self.all.len() as u32 - 1)
    }

    #[inline]
    fn get(&self, history: History) -> Joined {
        self.all[history.0 as usize]
    }

    /// Whether a backtracking parser comes to `one` before `other`: it says yes where they part.
    pub fn comes_first(&mut self, one: History, other: History) -> bool {
        let [ones, others] = &mut self.pending;
        for (pending, history) in [(&mut *ones, one), (&mut *others, other)] {
            pending.clear();
            pending.push(history);
        }
        while let (Some(&one), Some(&other)) = (ones.last(), others.last()) {
            self.steps += 1;
            let one_parts = self.all[one.0 as usize];
            let other_parts = self.all[other.0 as usize];
            if one == other {
                ones.pop();
                others.pop();
            } else if one_parts.length.max(other_parts.length) <= 1 {
                return one == History::YES;
            } else if one_parts.length >= other_parts.length {
                take_apart(ones, one_parts);
            } else {
                take_apart(others, other_parts);
            }
        }
        false
    }

    /// Each answer in order, as whether it is yes.
    pub fn answers(&mut self, history: History) -> impl Iterator<Item = bool> + '_ {
        let all = &self.all;
        let [pending, _] = &mut self.pending;
        pending.clear();
        pending.push(history);
        core::iter::from_fn(move || {
            loop {
                let parts = all[pending.last()?.0 as usize];
                match parts.length {
                    0 => return None,
                    1 => return Some(pending.pop()? == History::YES),
                    _ => take_apart(pending, parts),
                }
            }
        })
    }
}

/// Replaces the last history with its parts.
fn take_apart(pending: &mut Vec<History>, parts: Joined) {
    pending.pop();
    pending.extend([parts.second, parts.first]);
}
