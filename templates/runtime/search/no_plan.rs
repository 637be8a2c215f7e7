//! The answers to far tests, in a grammar that has none.

use core::marker::PhantomData;

use super::driver::Stack;
use super::input::{Callers, Input, Tokens};
use super::states::{Past, Verdicts};

pub(crate) struct Plan<'a> {
    pub given: usize,
    pub stuck_at: Option<usize>,
    pub verdicts: Verdicts,
    input: PhantomData<&'a Input<'a>>,
}

impl<'a> Plan<'a> {
    pub fn exact(_: &'a Input<'a>) -> Self {
        Self { given: 0, stuck_at: None, verdicts: Verdicts::default(), input: PhantomData }
    }

    pub fn guessing(input: &'a Input<'a>) -> Self {
        Self::exact(input)
    }

    pub fn whole(input: &'a Input<'a>, _: u16) -> Self {
        Self::exact(input)
    }

    pub fn for_row(self, _: u16) -> Self {
        self
    }

    pub fn for_rest(self, _: &Stack, _: usize, _: &Past) -> Self {
        self
    }

    pub fn leads_on<G>(&mut self, _: u16, _: &mut dyn Tokens, _: Callers<'_>, _: &mut G) -> bool {
        false
    }

    pub fn has_guessed(&self) -> bool {
        false
    }

    pub fn is_past_budget(&self) -> bool {
        false
    }

    pub fn forget(&mut self) {}

    pub fn steps(&self) -> usize {
        0
    }
}
