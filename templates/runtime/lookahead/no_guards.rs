//! Guards, in a grammar that has none.

use core::marker::PhantomData;

use super::input::{Input, Tokens};

pub(crate) enum Guard {}

impl Guard {
    pub fn allows(&self, _: &str) -> Option<bool> {
        None
    }

    pub fn body(&self) -> Option<u16> {
        None
    }
}

pub(crate) struct Guards<'a>(PhantomData<&'a Input<'a>>);

impl<'a> Guards<'a> {
    pub fn new(_: &'a Input<'a>) -> Self {
        Self(PhantomData)
    }

    pub fn holds(&mut self, guard: &Guard, _: usize, _: &mut impl Tokens) -> bool {
        match *guard {}
    }

    pub fn forget(&mut self) {}

    pub fn work(&self) -> usize {
        0
    }
}
