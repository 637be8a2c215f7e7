//! Far look-ahead, in a grammar that needs none.

use core::marker::PhantomData;

use super::input::{Context, Input, Plan, Tokens};

pub(super) struct Explorer<'a> {
    pub plan: Plan,
    input: PhantomData<&'a Input<'a>>,
}

impl<'a> Explorer<'a> {
    pub fn new(_: &'a Input<'a>) -> Self {
        Self { plan: Plan::default(), input: PhantomData }
    }

    pub fn leads_on<G>(&mut self, _: u16, _: &mut impl Tokens, _: Context<'_>, _: &mut G) -> bool {
        false
    }

    pub fn forget_finished_plans(&mut self) {}

    pub fn has_given_up(&self) -> bool {
        false
    }

    pub fn guesswork(&self) -> usize {
        0
    }

    pub fn work(&self) -> usize {
        0
    }
}
