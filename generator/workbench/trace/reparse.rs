//! The generated parser's tree, as a leftmost derivation in the grammar as it is written.
//!
//! ```text
//! list = "[" Number* "]";     (list "[" "1" "]")     list, [, list_1 → Number list_1, 1, list_1 → ε, ]
//! ```
//!
//! That parser runs on rewritten rules, but its tree says which written alternative made each node.
//! Groups and inline rules make no node, so their productions are found by trial.

use std::ops::Range;

use super::record::{MAX_NODES, MAX_STEPS};
use crate::grammar::{AlternativeId, TokenId};
use crate::lower::NonterminalId;
use crate::workbench::plain::{Plain, PlainSymbol, START};

/// Trials that fail push goals too, so there may be more of them than a trace has nodes.
const MAX_GOALS: usize = 10 * MAX_NODES;

/// What a walk through the tree meets.
#[derive(Clone, Copy)]
pub(super) enum Visit {
    /// A node that this alternative made.
    Enter(AlternativeId),
    Token(TokenId),
    /// A token that recovery invented.
    Missing(TokenId),
    Leave,
}

/// What a leftmost derivation does with its next symbol.
#[derive(Clone, Copy)]
pub(super) enum Move {
    /// By this production.
    Derive(usize),
    Token,
}

/// Nothing past the limit on steps.
pub(super) fn leftmost_moves(plain: &Plain, visits: &[Visit]) -> Option<Vec<Move>> {
    let mut search = Search {
        plain,
        goals: Vec::new(),
        top: None,
        visited: 0,
        last_token: visits.iter().rposition(|visit| matches!(visit, Visit::Token(_))),
        moves: Vec::new(),
        trials: Vec::new(),
    };
    search.push(Goal::Symbol(PlainSymbol::Nonterminal(START)));
    while let Some(goal) = search.pop() {
        if !search.meet(goal, visits.get(search.visited).copied()) {
            search.try_next_production()?;
        }
        if search.moves.len() > MAX_STEPS || search.goals.len() > MAX_GOALS {
            return None;
        }
    }
    Some(search.moves)
}

#[derive(Clone, Copy)]
enum Goal {
    Symbol(PlainSymbol),
    /// The end of a node, after which only this many trials stay open.
    Leave {
        trials: usize,
    },
}

/// A stack of goals is a chain of these, so a trial keeps its whole stack in one index.
#[derive(Clone, Copy)]
struct StackedGoal {
    goal: Goal,
    below: Option<usize>,
}

/// Where to go back to, and the productions that are left to try there.
struct Trial {
    top: Option<usize>,
    visited: usize,
    moves: usize,
    untried: Range<usize>,
}

struct Search<'a> {
    plain: &'a Plain<'a>,
    goals: Vec<StackedGoal>,
    top: Option<usize>,
    /// How many of the visits are matched.
    visited: usize,
    /// The visit of the last token that the input has.
    last_token: Option<usize>,
    moves: Vec<Move>,
    trials: Vec<Trial>,
}

impl Search<'_> {
    /// Returns false if it takes a trial to go on.
    fn meet(&mut self, goal: Goal, visit: Option<Visit>) -> bool {
        use PlainSymbol::{Nonterminal, Token};

        match (goal, visit) {
            (Goal::Symbol(Nonterminal(id)), _) if !self.makes_node(id) => {
                self.trials.push(Trial {
                    top: self.top,
                    visited: self.visited,
                    moves: self.moves.len(),
                    untried: self.plain.productions_of(id),
                });
                return false;
            }
            (Goal::Symbol(Nonterminal(id)), Some(Visit::Enter(alternative))) => {
                let makes_it =
                    |&production: &usize| self.plain.node_of(production) == Some(alternative);
                let Some(production) = self.plain.productions_of(id).find(makes_it) else {
                    return false;
                };
                self.push(Goal::Leave { trials: self.trials.len() });
                self.derive(production);
            }
            (Goal::Symbol(Token(TokenId::END)), _) if self.last_token < Some(self.visited) => {
                self.moves.push(Move::Token);
                return true;
            }
            (Goal::Symbol(Token(wanted)), Some(Visit::Token(token) | Visit::Missing(token)))
                if wanted == token =>
            {
                self.moves.push(Move::Token);
            }
            (Goal::Leave { trials }, Some(Visit::Leave)) => self.trials.truncate(trials),
            _ => return false,
        }
        self.visited += 1;
        true
    }

    /// Goes back to the last trial that has a production left. Nothing if there is none.
    fn try_next_production(&mut self) -> Option<()> {
        loop {
            let trial = self.trials.last_mut()?;
            let Some(production) = trial.untried.next() else {
                self.trials.pop();
                continue;
            };
            self.top = trial.top;
            self.visited = trial.visited;
            self.moves.truncate(trial.moves);
            self.derive(production);
            return Some(());
        }
    }

    fn makes_node(&self, id: NonterminalId) -> bool {
        self.plain.node_of(self.plain.productions_of(id).start).is_some()
    }

    fn derive(&mut self, production: usize) {
        self.moves.push(Move::Derive(production));
        for &symbol in self.plain.productions[production].body.iter().rev() {
            self.push(Goal::Symbol(symbol));
        }
    }

    fn push(&mut self, goal: Goal) {
        self.goals.push(StackedGoal { goal, below: self.top });
        self.top = Some(self.goals.len() - 1);
    }

    fn pop(&mut self) -> Option<Goal> {
        let StackedGoal { goal, below } = self.goals[self.top?];
        self.top = below;
        Some(goal)
    }
}
