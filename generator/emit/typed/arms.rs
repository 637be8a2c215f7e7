//! Writes one alternative's automaton as arms of the evaluator's `match` on the state.
//!
//! An arm runs on for as long as there is only one way to go and no other arm joins it.

use askama::Template;

use super::patterns::{Pattern, Patterns};
use super::peeks::{self, Outcome, PeekArm};
use super::resilience::FallbackCall;
use super::states::{Position, StateNames};
use super::{Model, calls};
use crate::emit::notation;
use crate::sorted::SortedSet;
use crate::typed::{ChildAutomaton, ChildEdge, ChildKind, Evaluator, Task, Verdict};

type Automaton = ChildAutomaton<Vec<Task>>;
type Edge = ChildEdge<Vec<Task>>;

pub(super) fn write<'a>(
    model: &Model<'_>,
    plan: &Evaluator,
    automaton: &Automaton,
    names: &mut StateNames<'a>,
    patterns: &mut Patterns<'a>,
) -> AlternativeArms<'a> {
    let mut writer = Writer { model, plan, automaton, joins: joins(automaton), names, patterns };
    let mut arms = Vec::new();
    let mut peeks = Vec::new();
    // Writing an arm names the positions that it leads to, so the list grows on the way.
    for number in 0.. {
        let Some(position) = writer.names.position(number) else { break };
        let name = writer.names.name(position);
        match position {
            Position::At { state } => arms.push(Arm { state: name, block: writer.start_at(state) }),
            Position::Taking { state, edge } => {
                let block = writer.follow(&automaton.states[state].edges[edge], Nesting::Top);
                arms.push(Arm { state: name, block });
            }
            Position::Peeking { state, peek } => peeks.extend(writer.peek(&name, state, peek)),
        }
    }
    let heading = notation::alternative(model.grammar, automaton.alternative);
    AlternativeArms { heading, arms, peeks }
}

pub(super) struct AlternativeArms<'a> {
    pub heading: String,
    pub arms: Vec<Arm<'a>>,
    pub peeks: Vec<PeekArm<'a>>,
}

pub(super) struct Arm<'a> {
    pub state: String,
    pub block: Block<'a>,
}

#[derive(Template)]
#[template(path = "typed/block.rs.j2", escape = "none")]
pub(super) struct Block<'a> {
    statements: Vec<Statement>,
    tail: Tail<'a>,
}

/// A task, with the names of what it works on.
#[derive(Template)]
#[template(path = "typed/statement.rs.j2", escape = "none")]
enum Statement {
    Pass,
    Open(String),
    Begin,
    Keep(String),
    Move { from: String, to: String },
    Drop(String),
    Unit(String),
    Act { function: String, takes_context: bool, is_fallible: bool },
    Show,
    Protect,
    Fallback(FallbackCall),
}

/// How a block finds the next state.
#[derive(Template)]
#[template(path = "typed/tail.rs.j2", escape = "none")]
enum Tail<'a> {
    Go(String),
    /// Evaluates the next child, and goes on in this state.
    Enter(String),
    Leave,
    Never,
    /// On the next child.
    Match(Vec<ChildArm<'a>>),
    /// Looks further ahead, from this state of `judge`.
    Peek(String),
}

struct ChildArm<'a> {
    pattern: Pattern<'a>,
    block: String,
}

/// Where a block stands. A `match` on a child holds no other, so that arms stay shallow.
#[derive(Clone, Copy, PartialEq)]
enum Nesting {
    Top,
    InMatch,
}

/// The states that can be reached in several ways.
fn joins(automaton: &Automaton) -> SortedSet<usize> {
    let mut reached = SortedSet::from_iter([0]);
    let mut joins = SortedSet::new();
    for edge in automaton.states.iter().flat_map(|state| &state.edges) {
        if !reached.insert(edge.target) {
            joins.insert(edge.target);
        }
    }
    joins
}

struct Writer<'w, 'a> {
    model: &'w Model<'w>,
    plan: &'w Evaluator,
    automaton: &'w Automaton,
    joins: SortedSet<usize>,
    names: &'w mut StateNames<'a>,
    patterns: &'w mut Patterns<'a>,
}

impl<'w, 'a> Writer<'w, 'a> {
    fn start_at(&mut self, state: usize) -> Block<'a> {
        match &self.automaton.states[state].edges[..] {
            [edge] => self.follow(edge, Nesting::Top),
            _ => Block { statements: Vec::new(), tail: self.branch(state) },
        }
    }

    fn follow(&mut self, mut edge: &'w Edge, nesting: Nesting) -> Block<'a> {
        let mut statements = Vec::new();
        let tail = loop {
            let state = edge.target;
            match edge.letter.output[..] {
                [Task::Enter] => break Tail::Enter(self.names.name(Position::At { state })),
                [Task::Leave] => break Tail::Leave,
                ref tasks => {
                    statements.extend(tasks.iter().filter_map(|&task| self.statement(task)))
                }
            }
            let is_join = self.joins.contains(&state);
            match &self.automaton.states[state].edges[..] {
                // Leaving is short, so each arm that comes to it can have its own copy.
                [next] if !is_join || next.letter.reads == Some(ChildKind::End) => edge = next,
                [_, _, ..] if !is_join && nesting == Nesting::Top => break self.branch(state),
                _ => break Tail::Go(self.names.name(Position::At { state })),
            }
        };
        Block { statements, tail }
    }

    /// Picks one of the state's edges.
    fn branch(&mut self, state: usize) -> Tail<'a> {
        let edges = &self.automaton.states[state].edges;
        let branches = match &self.automaton.states[state].peeks[..] {
            [only] if !only.is_empty() => only,
            [] | [_] => return Tail::Never,
            _ => return Tail::Peek(self.names.name(Position::Peeking { state, peek: 0 })),
        };
        let mut arms = Vec::new();
        for (pattern, branch) in self.patterns.for_branches(branches).into_iter().zip(branches) {
            if let Verdict::Edge(edge) = branch.verdict {
                let block = self.follow(&edges[edge], Nesting::InMatch).to_string();
                arms.push(ChildArm { pattern, block });
            }
        }
        Tail::Match(arms)
    }

    fn peek(&mut self, name: &str, state: usize, peek: usize) -> Vec<PeekArm<'a>> {
        let mut outcomes = Vec::new();
        for branch in &self.automaton.states[state].peeks[peek] {
            for &kind in &branch.kinds {
                outcomes.push((kind, self.outcome(state, branch.verdict)));
            }
        }
        peeks::arms(name, outcomes, self.patterns)
    }

    fn outcome(&mut self, state: usize, verdict: Verdict) -> Outcome {
        match verdict {
            Verdict::Peek(peek) => {
                Outcome::Peek(self.names.name(Position::Peeking { state, peek }))
            }
            Verdict::Edge(edge) => {
                Outcome::Resume(self.names.name(Position::Taking { state, edge }))
            }
        }
    }

    /// Entering and leaving are no statements, but tails.
    fn statement(&self, task: Task) -> Option<Statement> {
        let model = self.model;
        let statement = match task {
            Task::Enter | Task::Leave => return None,
            Task::Pass => Statement::Pass,
            Task::Open(stack) => Statement::Open(model.stack(stack)),
            Task::Begin => Statement::Begin,
            Task::Keep(stack) => Statement::Keep(model.stack(stack)),
            Task::Move { from, to } => {
                Statement::Move { from: model.stack(from), to: model.stack(to) }
            }
            Task::Drop(stack) => Statement::Drop(model.stack(stack)),
            Task::Unit(stack) => Statement::Unit(model.stack(stack)),
            Task::Act(id) => Statement::Act {
                function: model.action(id),
                takes_context: calls::takes_context(model, &self.plan.actions[&id]),
                is_fallible: model.grammar.error.is_some(),
            },
            Task::Show => Statement::Show,
            Task::Protect => Statement::Protect,
            Task::Fallback(rule) => Statement::Fallback(FallbackCall::of(model, rule)?),
        };
        Some(statement)
    }
}
