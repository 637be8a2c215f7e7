//! The answers that the parser gives to far tests, and when it searches for more.
//!
//! A search also answers the tests that it passes, so the parser follows its answers in turn.
//!
//! Only the end of the input can prove that a case leads to a whole parse. To search that far means
//! to parse everything twice. So a parser that can start over first guesses: it takes the first
//! case that parses to the end of its row, and a little further if the callers are known. The earlier
//! cases have failed, so if the whole parse succeeds, it is the first one. If not, the parser starts
//! over with the answers of a search through the whole input.

use super::alloc::vec::Vec;
use super::driver::Stack;
use super::guards::Guards;
use super::input::{Callers, Input, Tokens};
use super::search::{Goal, Outcome, Question, Search};
use super::states::{Past, States, Verdicts};

/// Guesses may read so many tokens in vain for each one that is parsed, and the spare ones.
const WASTE_PER_TOKEN: usize = 4;
const SPARE_WASTE: usize = 1_000;

pub(crate) struct Plan<'a> {
    input: &'a Input<'a>,
    may_guess: bool,
    answers: Vec<bool>,
    /// How many of them have been given.
    pub given: usize,
    /// The tokens that searches have read past the ends of their answers.
    waste: usize,
    is_past_budget: bool,
    search: Search,
    /// The steps of the search through the whole input, the token at which that has failed, and what
    /// the hooks have said in it.
    whole_steps: usize,
    pub stuck_at: Option<usize>,
    pub verdicts: Verdicts,
}

impl<'a> Plan<'a> {
    /// For a parser that knows its callers. Every answer is final.
    pub fn exact(input: &'a Input<'a>) -> Self {
        Self {
            input,
            may_guess: false,
            answers: Vec::new(),
            given: 0,
            waste: 0,
            is_past_budget: false,
            search: Search::default(),
            whole_steps: 0,
            stuck_at: None,
            verdicts: Verdicts::default(),
        }
    }

    /// For a parser that can start over.
    pub fn guessing(input: &'a Input<'a>) -> Self {
        Self { may_guess: true, ..Self::exact(input) }
    }

    /// All answers for a parse of the row `start`. The input must have all its tokens.
    pub fn whole(input: &'a Input<'a>, start: u16) -> Self {
        Self::rest(input, &Stack::new(input.language.program, start), 0, Past::default())
    }

    /// The same for a parse that has come to a position.
    fn rest(input: &'a Input<'a>, stack: &Stack, position: usize, past: Past) -> Self {
        let mut plan = Self::guessing(input);
        let question = Question {
            input,
            place: stack.next,
            callers: &mut stack.callers.iter().rev().map(|&place| place as usize),
            tokens: &mut input.cursor(position),
            guards: &mut Guards::new(input),
            goal: Goal::End,
        };
        let mut search = Search::default();
        search.states = States::after(past);
        let finding = search.run(question, &mut plan.answers);
        plan.whole_steps = search.steps;
        plan.stuck_at = (finding.outcome == Outcome::Failed).then_some(position + finding.furthest);
        plan.verdicts = search.states.verdicts;
        plan.is_past_budget = finding.outcome == Outcome::PastBudget;
        plan
    }

    /// For a parse of the row `start` from the first token on. Only a search that begins there too
    /// knows the state of the hooks.
    #[inline]
    pub fn for_row(self, start: u16) -> Self {
        if !self.input.language.is_stateful() {
            return self;
        }
        Self { may_guess: false, ..Self::whole(self.input, start) }
    }

    /// For a parse that goes on at a position, where its hooks have this state.
    pub fn for_rest(self, stack: &Stack, position: usize, past: &Past) -> Self {
        if !self.input.language.is_stateful() {
            return self;
        }
        Self { may_guess: false, ..Self::rest(self.input, stack, position, past.clone()) }
    }

    /// Whether the case of `row` that asks next leads to a whole parse.
    #[inline]
    pub fn leads_on(
        &mut self,
        row: u16,
        tokens: &mut dyn Tokens,
        callers: Callers<'_>,
        guards: &mut Guards<'a>,
    ) -> bool {
        if self.given == self.answers.len() {
            self.extend(row, tokens, callers, guards);
        }
        self.given += 1;
        self.answers[self.given - 1]
    }

    #[inline(never)]
    fn extend(
        &mut self,
        row: u16,
        tokens: &mut dyn Tokens,
        callers: Callers<'_>,
        guards: &mut Guards<'a>,
    ) {
        // The answers have led to the error.
        if self.input.language.is_stateful() {
            return self.answers.push(false);
        }
        let allowance = tokens.position().saturating_mul(WASTE_PER_TOKEN);
        if !self.may_guess || self.waste.saturating_sub(SPARE_WASTE) <= allowance {
            let question = Question {
                input: self.input,
                place: self.input.language.program.cell(row, tokens.peek(0).kind),
                callers,
                tokens,
                guards,
                goal: if self.may_guess { Goal::Guess } else { Goal::Certainty },
            };
            let finding = self.search.run(question, &mut self.answers);
            self.waste += finding.furthest.saturating_sub(finding.taken);
            self.is_past_budget = finding.outcome == Outcome::PastBudget;
        }
        // Yes is always a sound guess, since a whole parse would prove it.
        if self.given == self.answers.len() {
            self.answers.push(true);
        }
    }

    /// Whether an error may have come of a wrong guess.
    pub fn has_guessed(&self) -> bool {
        self.may_guess && self.given > 0
    }

    /// Whether the answers lead to an error only because the search has run out of steps.
    pub fn is_past_budget(&self) -> bool {
        self.is_past_budget
    }

    /// Drops the answers, since the tokens or the callers have changed.
    pub fn forget(&mut self) {
        self.answers.clear();
        self.given = 0;
        self.is_past_budget = false;
    }

    pub fn steps(&self) -> usize {
        self.search.steps + self.whole_steps
    }
}
