//! Tries edits, and races those that survive through the input.

use super::TokenKind;
use super::alloc::vec::Vec;
use super::costs;
use super::machine::{Outline, Pass, Snapshot};
use super::probe::Restart;
use super::recovery::Recovery;
use super::repair::Search;
use super::window::{Change, Edit, LONGEST_EDIT};

/// How many tied trials go on after a lap. More may after the first, which tells few apart.
const LEADERS: usize = 16;
const FIRST_LEADERS: usize = 64;
/// Each lap of a race is this many tokens longer than the last.
const LAP: usize = 4;
/// How many tokens before the error a long edit may lie, and the steps that each place may take.
const LONG_LOOK_BACK: usize = 3;
const LONG_EDIT_STEPS: usize = 40_000;

/// A parse that goes on after some edits, of which only the first is kept.
#[derive(Clone, Copy)]
pub(super) struct Trial {
    pub edit: Edit,
    pub cost: usize,
    /// The indentation has shown the place of its edit.
    pub is_placed: bool,
    /// The next token.
    pub at: usize,
    /// The stacks before that token, and before the last few, latest first.
    pub stacks: [Snapshot; 4],
}

/// Tokens to insert, and the stack that they lead to.
#[derive(Clone, Copy)]
struct Insertion {
    edit: Edit,
    stack: Snapshot,
    outline: Outline,
}

impl Recovery<'_> {
    /// The trial of an edit, if it gets past both the error and one token of its own.
    pub(super) fn try_edit(&mut self, restart: Restart, edit: Edit, error: usize) -> Option<Trial> {
        let end = error.max(edit.at + edit.deleted) + 1;
        if self.window.read_to(end) < end || self.is_spent() {
            return None;
        }
        let reports_before = self.machine.reports;
        self.machine.forget_lookahead();
        let mut stack = restart.stack;
        for index in restart.at..end + edit.inserted().len() - edit.deleted {
            stack = self.shift(stack, index, Change::Edit(&edit), Pass::Trial)?;
        }
        let cost = self.cost(&edit, error, self.machine.reports - reports_before);
        Some(Trial { edit, cost, is_placed: false, at: end, stacks: [stack; 4] })
    }

    /// Tries to delete the token `at`, to insert one before it, and to replace it.
    pub(super) fn try_singles(
        &mut self,
        restart: Restart,
        at: usize,
        error: usize,
        kinds: &[TokenKind],
    ) -> Vec<Trial> {
        let mut trials = Vec::from_iter(self.try_edit(restart, Edit::deleting(at, 1), error));
        for deleted in [0, 1] {
            for &kind in kinds {
                let edit = Edit::inserting(at, kind).and_deleting(deleted);
                trials.extend(self.try_edit(restart, edit, error));
            }
        }
        trials
    }

    /// Tries the shortest insertion that leads to each stack, with a few deletions after it.
    pub(super) fn try_long_edits(&mut self, search: &Search) -> Vec<Trial> {
        let mut trials = Vec::new();
        let first = search.error.saturating_sub(LONG_LOOK_BACK).max(self.floor);
        for at in (first..=search.error.min(self.window.next())).rev() {
            let restart = self.restart(at);
            let limit = self.machine.steps + LONG_EDIT_STEPS;
            let nothing = self.insertion(Edit::deleting(at, 0), self.ways_before(at));
            let mut queue = Vec::from([nothing]);
            let mut next = 0;
            while next < queue.len() && self.machine.steps < limit {
                let insertion = queue[next];
                next += 1;
                // Edits of one token have been tried.
                let fewest = if insertion.edit.inserted().len() > 1 { 0 } else { 2 };
                for deleted in fewest..=LONGEST_EDIT {
                    let edit = insertion.edit.and_deleting(deleted);
                    trials.extend(self.try_edit(restart, edit, search.error));
                }
                self.lengthen(insertion, &search.kinds, &mut queue);
            }
        }
        trials
    }

    /// Adds to the queue each insertion that is one token longer and leads somewhere new.
    fn lengthen(&mut self, insertion: Insertion, kinds: &[TokenKind], queue: &mut Vec<Insertion>) {
        let length = insertion.edit.inserted().len();
        if length == LONGEST_EDIT {
            return;
        }
        for &kind in kinds {
            let edit = insertion.edit.and_inserting(kind);
            let after =
                self.shift(insertion.stack, edit.at + length, Change::Edit(&edit), Pass::Trial);
            let Some(stack) = after else { continue };
            let longer = self.insertion(edit, stack);
            if self.leads_somewhere_new(&longer, queue) {
                queue.push(longer);
            }
        }
    }

    fn insertion(&self, edit: Edit, stack: Snapshot) -> Insertion {
        Insertion { edit, stack, outline: self.machine.outline(stack) }
    }

    fn leads_somewhere_new(&mut self, insertion: &Insertion, queue: &[Insertion]) -> bool {
        for seen in queue {
            if seen.outline != insertion.outline {
                self.machine.overhead += 1;
            } else if self.machine.is_same(seen.stack, insertion.stack) {
                return false;
            }
        }
        true
    }

    /// The trials that get furthest towards `end`, cheapest first, and one for each stack.
    pub(super) fn race(&mut self, mut trials: Vec<Trial>, end: usize) -> Vec<Trial> {
        trials.sort_by_key(|trial| trial.cost);
        let mut goal = furthest(&trials);
        for lap in 1.. {
            goal = end.min(goal + LAP * lap);
            self.machine.forget_lookahead();
            for trial in &mut trials {
                self.run_lap(trial, goal);
            }
            trials.sort_by_key(|trial| trial.cost);
            let reached = furthest(&trials);
            let room = if lap == 1 && reached == goal { FIRST_LEADERS } else { LEADERS };
            trials = self.leaders(&trials, reached, room);
            if reached < goal || reached >= end {
                break;
            }
        }
        trials
    }

    pub(super) fn run_lap(&mut self, trial: &mut Trial, goal: usize) {
        let budget = self.budget();
        let reports_before = self.machine.reports;
        while trial.at < goal && self.machine.work() < budget {
            let [latest, second, third, _] = trial.stacks;
            let Some(next) = self.shift(latest, trial.at, Change::None, Pass::Trial) else { break };
            trial.at += 1;
            trial.stacks = [next, latest, second, third];
        }
        trial.cost += costs::ERROR_PRODUCTION * (self.machine.reports - reports_before);
    }

    fn leaders(&mut self, trials: &[Trial], reached: usize, room: usize) -> Vec<Trial> {
        let mut leaders: Vec<Trial> = Vec::new();
        for trial in trials {
            if trial.at == reached && leaders.len() < room {
                let stack = trial.stacks[0];
                if !leaders.iter().any(|leader| self.machine.is_same(leader.stacks[0], stack)) {
                    leaders.push(*trial);
                }
            }
        }
        leaders
    }
}

fn furthest(trials: &[Trial]) -> usize {
    trials.iter().map(|trial| trial.at).max().unwrap_or(0)
}
