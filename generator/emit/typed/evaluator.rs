//! Writes the machines that run the actions as one loop over a `match` on the state.
//!
//! An arm runs on for as long as there is only one way to go and no other arm joins it.

use std::collections::BTreeSet;

use askama::Template;

use super::Model;
use super::calls;
use super::steps::{self, Case, Step};
use crate::emit::notation;
use crate::typed::{self, Edge, Extent, Machine, Op, Outcome, Stack, Symbol};

#[derive(Template)]
#[template(path = "typed/evaluator.rs.j2", escape = "none")]
struct Evaluator {
    lifetime: &'static str,
    stacks: Vec<(String, String)>,
    has_starts: bool,
    context: Option<String>,
    error: String,
    calls: Vec<String>,
    arms: Vec<Arm>,
    steps: Vec<Step>,
}

struct Arm {
    heading: Option<String>,
    state: usize,
    block: String,
}

#[derive(Template)]
#[template(path = "typed/block.rs.j2", escape = "none")]
struct Block<'a> {
    statements: Vec<Statement<'a>>,
    tail: Tail,
}

/// How a block finds the next state.
enum Tail {
    Go(usize),
    Enter(usize),
    Leave,
    Never,
    /// On the next child, or on the answer of the decision that starts at `row`.
    Match {
        row: Option<usize>,
        cases: Vec<(Case, String)>,
    },
}

#[derive(Template)]
#[template(path = "typed/statement.rs.j2", escape = "none")]
enum Statement<'a> {
    Pass,
    Open(String),
    Begin,
    Keep(String),
    Move(String, String),
    Drop(String),
    Unit(String),
    Act { function: &'a str, has_context: bool, is_fallible: bool },
}

pub(super) fn render(model: &Model<'_>, plan: &typed::Evaluator) -> String {
    let free_state = model.grammar.alternatives.len();
    let (numbers, steps) = (Vec::new(), Vec::new());
    let mut writer =
        Writer { model, plan, free_state, free_row: 0, numbers, joins: BTreeSet::new(), steps };
    let arms = plan.machines.iter().flat_map(|machine| writer.arms(machine)).collect();
    let firsts = plan.owners.values().map(|&owner| Stack { owner: Some(owner), number: 0 });
    let parameters = plan.actions.values().flat_map(|action| &action.parameters);
    let stacks: BTreeSet<Stack> = firsts.chain(parameters.filter_map(|it| it.stack)).collect();
    let item = |stack: Stack| stack.owner.map_or("usize".to_owned(), |it| model.user.value(it));
    let evaluator = Evaluator {
        lifetime: if model.user.any_value_borrows() { "<'src>" } else { "" },
        stacks: stacks.into_iter().map(|stack| (model.stack(stack), item(stack))).collect(),
        has_starts: plan.actions.values().any(|action| action.extent == Extent::Begun),
        context: model.user.context(),
        error: model.user.error(),
        calls: plan.actions.iter().map(|(&id, action)| calls::render(model, id, action)).collect(),
        arms,
        steps: writer.steps,
    };
    evaluator.to_string()
}

struct Writer<'a> {
    model: &'a Model<'a>,
    plan: &'a typed::Evaluator,
    free_state: usize,
    free_row: usize,
    /// The states of this machine that need an arm, and the number of each.
    numbers: Vec<(usize, usize)>,
    /// The states of this machine that can be reached in several ways.
    joins: BTreeSet<usize>,
    steps: Vec<Step>,
}

type Steps = Machine<Vec<Op>>;

impl<'a> Writer<'a> {
    /// The first state has the number of the alternative, so that entering a node needs no table.
    fn arms(&mut self, machine: &Steps) -> Vec<Arm> {
        let mut reached = BTreeSet::from([0]);
        let targets = machine.states.iter().flat_map(|state| &state.edges).map(|edge| edge.target);
        self.joins = targets.filter(|&target| !reached.insert(target)).collect();
        self.numbers = vec![(0, machine.alternative.index())];
        let mut heading = Some(notation::alternative(self.model.grammar, machine.alternative));
        let mut arms = Vec::new();
        while let Some(&(state, number)) = self.numbers.get(arms.len()) {
            let block = match &machine.states[state].edges[..] {
                [] => Block { statements: Vec::new(), tail: Tail::Never },
                [edge] => self.follow(machine, edge, true),
                _ => Block { statements: Vec::new(), tail: self.branch(machine, state) },
            };
            arms.push(Arm { heading: heading.take(), state: number, block: block.to_string() });
        }
        arms
    }

    fn follow(&mut self, machine: &Steps, edge: &Edge<Vec<Op>>, may_branch: bool) -> Block<'a> {
        let (mut edge, mut statements) = (edge, Vec::new());
        let tail = loop {
            statements.extend(edge.letter.tag.iter().filter_map(|&op| self.statement(op)));
            let is_shared = self.joins.contains(&edge.target);
            match (&edge.letter.tag[..], &machine.states[edge.target].edges[..]) {
                ([Op::Enter], _) => break Tail::Enter(self.number(edge.target)),
                ([Op::Leave], _) => break Tail::Leave,
                (_, [next]) if !is_shared || next.letter.reads == Some(Symbol::End) => edge = next,
                (_, [_, _, ..]) if !is_shared && may_branch => {
                    break self.branch(machine, edge.target);
                }
                _ => break Tail::Go(self.number(edge.target)),
            }
        };
        Block { statements, tail }
    }

    fn branch(&mut self, machine: &Steps, state: usize) -> Tail {
        let (edges, rows) = (&machine.states[state].edges, &machine.states[state].rows);
        let (mut cases, mut row) = (Vec::new(), None);
        if let [only] = &rows[..] {
            for (case, outcome) in steps::cases(self.model, only) {
                let Outcome::Edge(edge) = outcome else { continue };
                cases.push((case, edge));
            }
        } else {
            let first = *row.insert(self.free_row);
            self.free_row += rows.len();
            self.steps.extend(steps::decision(
                self.model,
                rows,
                |row| first + row,
                |edge| (edge, 0),
            ));
            for edge in 0..edges.len() {
                let pattern =
                    if edge + 1 == edges.len() { "_".to_owned() } else { edge.to_string() };
                cases.push((Case { pattern, names: String::new() }, edge));
            }
        }
        let block = |(case, edge): (Case, usize)| {
            (case, self.follow(machine, &edges[edge], false).to_string())
        };
        Tail::Match { row, cases: cases.into_iter().map(block).collect() }
    }

    fn number(&mut self, state: usize) -> usize {
        self.numbers.iter().find(|it| it.0 == state).map(|it| it.1).unwrap_or_else(|| {
            self.numbers.push((state, self.free_state));
            self.free_state += 1;
            self.free_state - 1
        })
    }

    fn statement(&self, op: Op) -> Option<Statement<'a>> {
        let name = |stack| self.model.stack(stack);
        Some(match op {
            Op::Enter | Op::Leave => return None,
            Op::Pass => Statement::Pass,
            Op::Open(stack) => Statement::Open(name(stack)),
            Op::Begin => Statement::Begin,
            Op::Keep(stack) => Statement::Keep(name(stack)),
            Op::Move(from, to) => Statement::Move(name(from), name(to)),
            Op::Drop(stack) => Statement::Drop(name(stack)),
            Op::Unit(stack) => Statement::Unit(name(stack)),
            Op::Act(id) => Statement::Act {
                function: self.model.user.function(id),
                has_context: calls::has_context(self.model, &self.plan.actions[&id]),
                is_fallible: self.model.grammar.error.is_some(),
            },
        })
    }
}
