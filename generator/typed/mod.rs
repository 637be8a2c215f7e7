//! Works out the typed views and the actions of a grammar.
//!
//! The tree stores no labels, so both find a node's children by their kinds. `splice` turns an
//! alternative into the *shape* of its children. From there `views` derives accessors, and
//! `routines` and `evaluator` derive the order of actions. Where kinds and counting do not tell the
//! children apart, an `automaton` that follows the shape does. `eager` plans the same actions
//! for a parse that keeps no tree.

mod automaton;
mod eager;
mod evaluator;
mod holdings;
mod labels;
mod lifetimes;
mod limits;
mod locate;
mod pick;
mod problems;
mod routines;
mod rust;
mod scan;
mod segments;
mod shape;
mod splice;
mod tasks;
mod tuples;
mod variables;
mod views;

pub(crate) use automaton::{ChildAutomaton, ChildEdge};
pub(crate) use eager::{Eager, Ending, Gathering};
pub(crate) use evaluator::Evaluator;
pub(crate) use holdings::{Element, HolderKey};
pub(crate) use locate::Locator;
pub(crate) use pick::{Branch, Peek, Verdict, group_by_verdict};
pub(crate) use rust::{Code, ELIDED, Rust, RustType};
pub(crate) use segments::Segment;
pub(crate) use shape::{Cardinality, ChildKind};
pub(crate) use splice::{Member, Unions};
pub(crate) use tasks::{Action, Extent, Held, Parameter, Task, ValueStack};
pub(crate) use tuples::{Tuple, TupleMember};
pub(crate) use views::{Field, Slot, Variant, View, namesake};

use crate::diagnostic::{Diagnostic, has_errors};
use crate::grammar::{Grammar, TokenId};
use automaton::Budget;
use problems::Problem;
use splice::Splicer;

#[derive(Debug, Default)]
pub(crate) struct Types {
    /// The distinct paths of the guards that call the user, in order of first appearance.
    pub predicates: Vec<String>,
    pub rust: Rust,
    /// One for each rule that is not inline.
    pub views: Vec<View>,
    pub unions: Unions,
    /// Set if the grammar has a type or an action.
    pub evaluator: Option<Evaluator>,
}

impl Types {
    /// Whether some accessor needs an automaton to find its children.
    pub(crate) fn has_slots(&self) -> bool {
        let mut variants = self.views.iter().flat_map(|view| &view.variants);
        variants.any(|variant| !variant.automata.is_empty())
    }
}

pub(crate) fn analyse(
    grammar: &Grammar,
    merged_tokens: &[TokenId],
    diagnostics: &mut Vec<Diagnostic>,
) -> Types {
    let mut types = Types::default();
    let mut problems = Vec::new();
    let work = || fill_in(&mut types, grammar, merged_tokens, &mut problems);
    if let Err(problem) = on_large_stack(grammar, work) {
        problems.push(problem);
    }
    // A faulty grammar may hold a cycle of inline rules, which has been reported as such.
    if has_errors(diagnostics) {
        problems.retain(|problem| !problem.is_limit());
    }
    diagnostics.extend(problems.into_iter().map(|problem| problem.word(grammar)));
    types
}

/// syn recurses as deep as the user's Rust nests, so the work gets a stack to match.
fn on_large_stack(
    grammar: &Grammar,
    work: impl FnOnce() -> Result<(), Problem> + Send,
) -> Result<(), Problem> {
    // A browser has no threads to give.
    if cfg!(target_family = "wasm") {
        return work();
    }
    let thread = std::thread::Builder::new().stack_size(rust::stack_size(grammar));
    std::thread::scope(|scope| {
        let worker = thread.spawn_scoped(scope, work).map_err(Problem::NoThread)?;
        worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}

/// Fails with a problem that ends the work, and collects the others.
fn fill_in(
    types: &mut Types,
    grammar: &Grammar,
    merged_tokens: &[TokenId],
    problems: &mut Vec<Problem>,
) -> Result<(), Problem> {
    types.rust = rust::check(grammar, problems);
    types.predicates = types.rust.predicates.iter().map(|path| path.written.clone()).collect();
    labels::find_repeated(grammar, problems);
    let splicer = Splicer::new(grammar)?;
    types.unions = splicer.unions.clone();
    let routines = routines::plan(&splicer, &types.rust, problems);
    if !problems.is_empty() {
        return Ok(());
    }
    let mut budget = Budget::default();
    types.views = views::derive(&splicer, &mut budget)?;
    if let Some(routines) = routines {
        types.evaluator = Some(evaluator::build(grammar, routines, merged_tokens, &mut budget)?);
    }
    Ok(())
}
