//! Names the states of the automata in the generated file.
//!
//! The first state of the alternative `ADD` is `ADD`, and later ones are `ADD_1`, `ADD_2` and so on.
//! No word in an alternative's name begins with a digit, so these are unique. And they depend on no
//! other alternative.

use askama::Template;

use super::Model;
use crate::emit::format::fill;
use crate::grammar::AlternativeId;
use crate::sorted::SortedMap;

/// Where in an automaton the generated code can stand.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Position {
    At {
        state: usize,
    },
    /// Looking ahead, to pick an edge.
    Peeking {
        state: usize,
        peek: usize,
    },
    /// About to take the edge that looking ahead has picked.
    Taking {
        state: usize,
        edge: usize,
    },
}

/// The states of one alternative.
pub(super) struct StateNames<'a> {
    alternative: &'a str,
    /// Those that have a name, in the order of their numbers.
    positions: Vec<Position>,
    numbers: SortedMap<Position, usize>,
}

impl<'a> StateNames<'a> {
    pub(super) fn new(model: &Model<'a>, id: AlternativeId) -> Self {
        let start = Position::At { state: 0 };
        Self {
            alternative: model.names.alternative(id),
            positions: vec![start],
            numbers: SortedMap::from_iter([(start, 0)]),
        }
    }

    /// Gives the position a name, if it has none yet.
    pub(super) fn name(&mut self, position: Position) -> String {
        let new = self.positions.len();
        let number = *self.numbers.entry(position).or_insert(new);
        if number == new {
            self.positions.push(position);
        }
        self.spell(number)
    }

    pub(super) fn position(&self, number: usize) -> Option<Position> {
        self.positions.get(number).copied()
    }

    fn spell(&self, number: usize) -> String {
        match number {
            0 => self.alternative.to_owned(),
            _ => format!("{}_{number}", self.alternative),
        }
    }

    fn later_names(&self) -> String {
        let names: Vec<String> =
            (1..self.positions.len()).map(|number| self.spell(number)).collect();
        fill(&names, ", ", 4)
    }
}

/// Declares the module `state`.
#[derive(Template)]
#[template(path = "typed/states.rs.j2", escape = "none")]
pub(super) struct StateList<'a> {
    last_alternative: &'a str,
    automata: Vec<StateNames<'a>>,
}

impl<'a> StateList<'a> {
    pub(super) fn new(model: &Model<'a>, automata: Vec<StateNames<'a>>) -> Self {
        let last = model.grammar.alternatives().last();
        let last_alternative = last.map_or("", |(id, _)| model.names.alternative(id));
        Self { last_alternative, automata }
    }
}
