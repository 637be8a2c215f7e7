//! Works out the typed views and the actions of a grammar.
//!
//! The tree stores no labels, so both find a node's children by their kinds. `splice` turns an
//! alternative into the *shape* of its children. From there `views` derives accessors, and `scopes`
//! and `evaluator` derive the order of actions. Where kinds and counting do not tell the children
//! apart, a `machine` that follows the shape does.

mod decide;
mod evaluator;
mod labels;
mod limits;
mod machine;
mod ops;
mod problems;
mod rust;
mod scopes;
mod search;
mod shape;
mod splice;
mod variables;
mod views;

pub(crate) use decide::{Outcome, Row};
pub(crate) use evaluator::Evaluator;
pub(crate) use machine::{Edge, Machine};
pub(crate) use ops::{Action, Extent, Held, Op, Parameter, Stack};
pub(crate) use rust::{Code, Rust};
pub(crate) use search::Search;
pub(crate) use shape::{Cardinality, Symbol};
pub(crate) use splice::{Choices, Element, Key};
pub(crate) use views::{Field, Variant, View};

use crate::diagnostic::{Diagnostic, has_errors};
use crate::grammar::Grammar;
use problems::Problem;

#[derive(Debug, Default)]
pub(crate) struct Types {
    /// The distinct paths of the guards that call the user, in order of first appearance.
    pub predicates: Vec<String>,
    pub rust: Rust,
    /// One for each rule that is not inline.
    pub views: Vec<View>,
    pub choices: Choices,
    /// Set if the grammar has a type or an action.
    pub evaluator: Option<Evaluator>,
}

pub(crate) fn analyse(grammar: &Grammar, diagnostics: &mut Vec<Diagnostic>) -> Types {
    // syn recurses as deep as the user's Rust nests, so the work gets a stack to match.
    let thread = std::thread::Builder::new().stack_size(rust::stack_size(grammar));
    let mut problems = Vec::new();
    let types = std::thread::scope(|scope| {
        let worker = thread.spawn_scoped(scope, || run(grammar, &mut problems))?;
        Ok(worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
    });
    let types = types.map_err(|error| problems.push(Problem::NoThread(error)));
    // A faulty grammar may hold a cycle of inline rules, which has been reported as such.
    let was_faulty = has_errors(diagnostics);
    problems.retain(|problem| !(was_faulty && problem.is_limit()));
    diagnostics.extend(problems.into_iter().map(|problem| problem.word(grammar)));
    types.unwrap_or_default()
}

fn run(grammar: &Grammar, problems: &mut Vec<Problem>) -> Types {
    let mut types = Types { rust: rust::check(grammar, problems), ..Types::default() };
    types.predicates = types.rust.predicates.iter().map(|(path, _)| path.clone()).collect();
    labels::find_repeated(grammar, problems);
    let Ok(splicer) = splice::Splicer::new(grammar).map_err(|it| problems.push(it)) else {
        return types;
    };
    let budget = &mut machine::Budget::default();
    types.choices = splicer.choices.clone();
    let scopes = scopes::plan(&splicer, &types.rust, problems);
    if problems.is_empty() {
        let built = views::derive(&splicer, budget).and_then(|views| {
            types.views = views;
            scopes.map(|scopes| evaluator::build(grammar, scopes, budget)).transpose()
        });
        types.evaluator = built.map_err(|it| problems.push(it)).unwrap_or_default();
    }
    types
}
