//! The state of the parser's hooks, in a grammar that needs none.

use super::input::Input;
use super::lookahead::Test;
use super::token::Lexeme;

pub(crate) const HAS_STATES: bool = false;

pub(crate) enum Hook {}

pub(crate) struct Stateful {
    pub sees_children: bool,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) struct State(());

impl State {
    pub fn number(self) -> u32 {
        0
    }
}

#[derive(Clone, Default)]
pub(crate) struct Past(());

impl Past {
    pub fn pass(&mut self, _: &[Test<'_>], _: &Input<'_>, _: usize) {}
}

#[derive(Default)]
pub(crate) struct States {
    pub verdicts: Verdicts,
}

impl States {
    pub fn after(_: Past) -> Self {
        Self::default()
    }

    pub fn call<C>(&mut self, hook: &Hook, _: C) -> Option<State> {
        match *hook {}
    }
}

#[derive(Default)]
pub(crate) struct Verdicts(());

impl Verdicts {
    pub fn answer(&self, _: &[Test<'_>], _: Lexeme) -> Option<bool> {
        None
    }

    pub fn learn(&mut self, _: &Self) {}
}
