//! Far look-ahead: which case is the first that leads to a whole parse?
//!
//! A run follows all rivals at once, and all that they fork into, until one is left. What that one
//! has answered at each fork becomes the plan, which the parser then follows. So the decisions
//! inside a run need no runs of their own, and nested brackets take linear time.

use super::alloc::boxed::Box;
use super::alloc::vec::Vec;
use super::guards::Guards;
use super::input::{Context, Haste, Input, Plan, Tokens};
use super::language::Language;
use super::run::{Outcome, Run};

/// An entry of a plan.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Answer {
    Yes,
    No,
    /// The plan ends here, and the next question needs a new run.
    Unknown,
    /// The plan ends here, and no answer leads to a whole parse.
    Hopeless,
    /// The run was past its budget.
    GivenUp,
}

pub(super) struct Explorer<'a> {
    language: &'a Language<'a>,
    /// The index of the next answer. Recovery keeps one with each of its stacks.
    pub plan: Plan,
    /// All plans so far.
    answers: Vec<Answer>,
    /// Its memory serves one run after another.
    run: Option<Box<Run<'a>>>,
    guesswork: usize,
    work: usize,
}

impl<'a> Explorer<'a> {
    pub fn new(input: &'a Input<'a>) -> Self {
        Self {
            language: input.language,
            plan: Plan::default(),
            answers: Vec::new(),
            run: None,
            guesswork: 0,
            work: 0,
        }
    }

    /// Whether the next case of `row` that asks leads to a whole parse.
    #[inline]
    pub fn leads_on(
        &mut self,
        row: u16,
        tokens: &mut impl Tokens,
        context: Context<'_>,
        guards: &mut Guards<'a>,
    ) -> bool {
        if self.next_answer() == Answer::Unknown {
            if context.haste == Haste::Greedy {
                self.guesswork += 1;
                return true;
            }
            self.explore(row, tokens, context, guards);
        }
        let answer = self.next_answer();
        if matches!(answer, Answer::Yes | Answer::No) {
            self.plan.0 += 1;
        }
        answer == Answer::Yes
    }

    #[inline]
    fn next_answer(&self) -> Answer {
        self.answers.get(self.plan.0 as usize).copied().unwrap_or(Answer::Unknown)
    }

    #[inline(never)]
    fn explore(
        &mut self,
        row: u16,
        tokens: &mut dyn Tokens,
        context: Context<'_>,
        guards: &mut Guards<'a>,
    ) {
        let run = self.run.get_or_insert_with(|| Box::new(Run::new(self.language)));
        let Outcome { history, then } = run.explore(row, tokens, context, guards);
        self.work += run.steps();
        if run.stacks.has_guessed {
            self.guesswork += run.steps();
        }

        // The first entry is for those who have no plan.
        if self.answers.is_empty() {
            self.answers.push(Answer::Unknown);
        }
        self.plan = Plan(self.answers.len() as u32);
        for is_yes in run.histories.answers(history) {
            self.answers.push(if is_yes { Answer::Yes } else { Answer::No });
        }
        self.answers.push(then);
    }

    /// For an engine that never goes back to an earlier plan.
    #[inline]
    pub fn forget_finished_plans(&mut self) {
        if self.next_answer() == Answer::Unknown {
            self.answers.clear();
            self.plan = Plan::default();
        }
    }

    /// Whether the last answer was no answer. The parser must not go on then.
    #[inline]
    pub fn has_given_up(&self) -> bool {
        self.next_answer() == Answer::GivenUp
    }

    /// The steps that have gone into guesses, of callers or of an answer. A wrong guess shows as an error.
    pub fn guesswork(&self) -> usize {
        self.guesswork
    }

    /// The steps of all runs.
    pub fn work(&self) -> usize {
        self.work
    }
}
