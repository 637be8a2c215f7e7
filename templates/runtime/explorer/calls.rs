//! The calls that threads make at one token. Each row is called once, for all its callers.
//!
//! When the token has been read, the calls that are still under way become stacks.

use super::alloc::vec::Vec;
use super::history::{Histories, History};
use super::stacks::{StackId, Stacks, Way};

/// One way in which the parse may go on.
#[derive(Clone, Copy)]
pub(super) struct Thread {
    pub place: u32,
    pub below: Below,
    /// What it has answered since its call, or since the nearest junction of its stack.
    pub history: History,
}

/// What a thread returns to.
#[derive(Clone, Copy)]
pub(super) enum Below {
    /// A call that was made at this token.
    Call(usize),
    Stack(StackId),
}

pub(super) struct Call {
    row: u16,
    /// A list in `Calls::callers`.
    last_caller: usize,
    /// The history with which it has derived the empty string.
    pub returned: Option<History>,
    settled: Option<Way>,
}

struct Caller {
    /// As it will go on after the call.
    thread: Thread,
    earlier: Option<usize>,
}

#[derive(Default)]
pub(super) struct Calls {
    pub all: Vec<Call>,
    callers: Vec<Caller>,
    /// For each row, its index in `all` if it is there, and else anything.
    by_row: Vec<usize>,
    unsettled: Vec<usize>,
    ways: Vec<Way>,
}

impl Calls {
    pub fn clear(&mut self) {
        self.all.clear();
        self.callers.clear();
    }

    /// Adds a caller to the call of `row`. Returns that call's index, and whether it is new.
    #[inline]
    pub fn add(&mut self, row: u16, thread: Thread) -> (usize, bool) {
        let slot = usize::from(row);
        if self.by_row.len() <= slot {
            self.by_row.resize(slot + 1, 0);
        }
        let last_caller = self.callers.len();
        match self.all.get_mut(self.by_row[slot]) {
            Some(call) if call.row == row => {
                self.callers.push(Caller { thread, earlier: Some(call.last_caller) });
                call.last_caller = last_caller;
                (self.by_row[slot], false)
            }
            _ => {
                self.by_row[slot] = self.all.len();
                self.callers.push(Caller { thread, earlier: None });
                self.all.push(Call { row, last_caller, returned: None, settled: None });
                (self.by_row[slot], true)
            }
        }
    }

    /// The callers of a call, latest first.
    pub fn callers(&self, call: usize) -> impl Iterator<Item = Thread> + '_ {
        let last = &self.callers[self.all[call].last_caller];
        let callers =
            core::iter::successors(Some(last), |caller| Some(&self.callers[caller.earlier?]));
        callers.map(|caller| caller.thread)
    }

    /// The stack of a thread that has read the token.
    pub fn settle(
        &mut self,
        thread: Thread,
        stacks: &mut Stacks<'_>,
        histories: &mut Histories,
    ) -> Way {
        if let Below::Call(call) = thread.below {
            self.unsettled.push(call);
        }
        // Callers first. No row calls itself before it reads a token, so this ends.
        let mut unsettled = core::mem::take(&mut self.unsettled);
        while let Some(&call) = unsettled.last() {
            let waiting = unsettled.len();
            if self.all[call].settled.is_none() {
                for caller in self.callers(call) {
                    match caller.below {
                        Below::Call(outer) if self.all[outer].settled.is_none() => {
                            unsettled.push(outer)
                        }
                        _ => {}
                    }
                }
                if unsettled.len() > waiting {
                    continue;
                }
                self.all[call].settled = Some(self.unite_callers(call, stacks, histories));
            }
            unsettled.pop();
        }
        self.unsettled = unsettled;
        self.way_of(thread, stacks, histories)
    }

    fn unite_callers(
        &mut self,
        call: usize,
        stacks: &mut Stacks<'_>,
        histories: &mut Histories,
    ) -> Way {
        let mut ways = core::mem::take(&mut self.ways);
        ways.clear();
        for caller in self.callers(call) {
            let way = self.way_of(caller, stacks, histories);
            ways.push(Way { stack: stacks.push(caller.place, way.stack), history: way.history });
        }
        let united = match ways[..] {
            [only] => only,
            _ => stacks.unite(&mut ways, histories),
        };
        self.ways = ways;
        united
    }

    /// The way of a thread whose call is settled.
    #[inline]
    fn way_of(&self, thread: Thread, stacks: &mut Stacks<'_>, histories: &mut Histories) -> Way {
        match thread.below {
            Below::Stack(stack) => Way { stack, history: thread.history },
            Below::Call(call) => {
                let outer = self.all[call].settled.expect("callers are settled first");
                stacks.extend(outer, thread.history, histories)
            }
        }
    }
}
