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
    Call(CallId),
    Stack(StackId),
}

#[derive(Clone, Copy, Default)]
pub(super) struct CallId(u32);

pub(super) struct Call {
    row: u16,
    /// As it will go on after the call. Most calls have no other caller.
    pub first_caller: Thread,
    /// A list in `Calls::later_callers`.
    last_caller: Option<u32>,
    /// The history with which it has derived the empty string.
    pub returned: Option<History>,
    settled: Option<Way>,
}

struct Caller {
    thread: Thread,
    earlier: Option<u32>,
}

#[derive(Default)]
pub(super) struct Calls {
    all: Vec<Call>,
    later_callers: Vec<Caller>,
    /// For each row, its call if it has one, and else anything.
    by_row: Vec<CallId>,
    unsettled: Vec<CallId>,
    ways: Vec<Way>,
}

impl Calls {
    pub fn new(rows: usize) -> Self {
        let mut calls = Self::default();
        calls.by_row.resize(rows, CallId::default());
        calls
    }

    pub fn clear(&mut self) {
        self.all.clear();
        self.later_callers.clear();
    }

    #[inline(always)]
    pub fn get(&mut self, call: CallId) -> &mut Call {
        &mut self.all[call.0 as usize]
    }

    /// Adds a caller to the call of `row`. Returns that call, and whether it is new.
    #[inline(always)]
    pub fn add(&mut self, row: u16, thread: Thread) -> (CallId, bool) {
        let id = &mut self.by_row[usize::from(row)];
        match self.all.get_mut(id.0 as usize) {
            Some(call) if call.row == row => {
                let earlier = call.last_caller.replace(self.later_callers.len() as u32);
                self.later_callers.push(Caller { thread, earlier });
                (*id, false)
            }
            _ => {
                *id = CallId(self.all.len() as u32);
                self.all.push(Call {
                    row,
                    first_caller: thread,
                    last_caller: None,
                    returned: None,
                    settled: None,
                });
                (*id, true)
            }
        }
    }

    /// The callers of a call but the first, latest first.
    #[inline]
    pub fn later_callers(&self, call: CallId) -> impl Iterator<Item = Thread> + '_ {
        let caller = |index: Option<u32>| Some(&self.later_callers[index? as usize]);
        let last = caller(self.all[call.0 as usize].last_caller);
        core::iter::successors(last, move |later| caller(later.earlier)).map(|caller| caller.thread)
    }

    /// The stack of a thread that has read the token.
    pub fn settle(
        &mut self,
        thread: Thread,
        stacks: &mut Stacks<'_>,
        histories: &mut Histories,
    ) -> Way {
        // Callers first. No row calls itself before it reads a token, so this ends.
        let mut unsettled = core::mem::take(&mut self.unsettled);
        self.push_if_unsettled(thread, &mut unsettled);
        while let Some(&call) = unsettled.last() {
            let Call { first_caller, settled, .. } = *self.get(call);
            if settled.is_none() {
                let waiting = unsettled.len();
                for caller in self.later_callers(call) {
                    self.push_if_unsettled(caller, &mut unsettled);
                }
                self.push_if_unsettled(first_caller, &mut unsettled);
                if unsettled.len() > waiting {
                    continue;
                }
                self.get(call).settled = Some(self.unite_callers(call, stacks, histories));
            }
            unsettled.pop();
        }
        self.unsettled = unsettled;
        self.way_of(thread, stacks, histories)
    }

    #[inline(always)]
    fn push_if_unsettled(&self, thread: Thread, unsettled: &mut Vec<CallId>) {
        match thread.below {
            Below::Call(call) if self.all[call.0 as usize].settled.is_none() => {
                unsettled.push(call)
            }
            _ => {}
        }
    }

    #[inline(always)]
    fn unite_callers(
        &mut self,
        call: CallId,
        stacks: &mut Stacks<'_>,
        histories: &mut Histories,
    ) -> Way {
        let Call { first_caller, last_caller, .. } = *self.get(call);
        if last_caller.is_none() {
            return self.way_in_callee(first_caller, stacks, histories);
        }
        let mut ways = core::mem::take(&mut self.ways);
        ways.clear();
        for caller in self.later_callers(call).chain([first_caller]) {
            ways.push(self.way_in_callee(caller, stacks, histories));
        }
        let united = stacks.unite(&mut ways, histories);
        self.ways = ways;
        united
    }

    #[inline(always)]
    fn way_in_callee(
        &self,
        caller: Thread,
        stacks: &mut Stacks<'_>,
        histories: &mut Histories,
    ) -> Way {
        let way = self.way_of(caller, stacks, histories);
        Way { stack: stacks.push(caller.place, way.stack), history: way.history }
    }

    /// The way of a thread whose call is settled.
    #[inline]
    fn way_of(&self, thread: Thread, stacks: &mut Stacks<'_>, histories: &mut Histories) -> Way {
        match thread.below {
            Below::Stack(stack) => Way { stack, history: thread.history },
            Below::Call(call) => {
                let outer = self.all[call.0 as usize].settled.expect("callers are settled first");
                stacks.extend(outer, thread.history, histories)
            }
        }
    }
}
