//! The predictive parser on a table that has conflicts. Each step is one that the table gives. Where
//! it gives several, the generated parser's derivation chooses.

use super::record::{Action, Stop, Trace};
use super::reparse::Move;
use crate::grammar::TokenId;
use crate::hash::{HashMap, HashSet};
use crate::lower::NonterminalId;
use crate::workbench::plain::{Plain, PlainSymbol};
use crate::workbench::table::cells;

pub(super) fn run(plain: &Plain, moves: &[Move], trace: &mut Trace) -> Result<(), Stop> {
    let mut parser = Parser {
        plain,
        moves,
        sizes: subtree_sizes(plain, moves),
        planned: HashMap::from_iter([(0, 0)]),
        tried: HashSet::default(),
    };
    loop {
        let token = trace.token();
        match trace.top_symbol() {
            None if token == TokenId::END => return trace.finish(),
            Some(PlainSymbol::Token(top)) if top == token => trace.take()?,
            Some(PlainSymbol::Token(_)) if token != TokenId::UNKNOWN => trace.skip_top()?,
            Some(PlainSymbol::Nonterminal(id)) => parser.expand(id, trace)?,
            _ => trace.skip_input()?,
        }
    }
}

struct Parser<'a> {
    plain: &'a Plain<'a>,
    moves: &'a [Move],
    /// For each move, how many it takes with all that is derived from it.
    sizes: Vec<usize>,
    /// The move that the derivation has for a node of the trace.
    planned: HashMap<usize, usize>,
    /// The productions that were chosen without a plan, each with its word of the input.
    tried: HashSet<(usize, usize)>,
}

impl Parser<'_> {
    fn expand(&mut self, id: NonterminalId, trace: &mut Trace) -> Result<(), Stop> {
        let token = trace.token();
        let cell = cells::cell(self.plain, id, token);
        if cell.is_empty() {
            let is_synch = token == TokenId::END || self.plain.sets.follow(id).contains(token);
            return if is_synch { trace.skip_top() } else { trace.skip_input() };
        }

        let planned = trace.top.and_then(|node| self.planned.get(&node).copied());
        match planned.and_then(|index| Some((index, self.moves.get(index)?))) {
            Some((index, &Move::Derive(production))) if cell.contains(&production) => {
                trace.derive(self.plain, production)?;
                let children = self.plain.productions[production].body.len();
                let mut next = index + 1;
                for child in trace.stack(trace.top).take(children) {
                    self.planned.insert(child, next);
                    next += self.sizes[next];
                }
            }
            _ => {
                let Some(production) = self.choose(&cell, trace.at) else {
                    let rivals = cell.into_iter().map(Action::Derive).collect();
                    return Err(trace.stop(Action::Conflict(rivals)));
                };
                trace.derive(self.plain, production)?;
            }
        }
        trace.mark_contested(cell.len() > 1);
        Ok(())
    }

    /// After an error the two parsers may part. Then the shortest production is taken, but none twice
    /// at one word, since left recursion would never end.
    fn choose(&mut self, cell: &[usize], at: usize) -> Option<usize> {
        if let [only] = *cell {
            return Some(only);
        }
        let untried = cell.iter().filter(|&&production| !self.tried.contains(&(production, at)));
        let &shortest = untried.min_by_key(|&&it| self.plain.productions[it].body.len())?;
        self.tried.insert((shortest, at));
        Some(shortest)
    }
}

fn subtree_sizes(plain: &Plain, moves: &[Move]) -> Vec<usize> {
    let mut sizes = vec![1; moves.len()];
    for (index, &root) in moves.iter().enumerate().rev() {
        if let Move::Derive(production) = root {
            for _ in &plain.productions[production].body {
                sizes[index] += sizes[index + sizes[index]];
            }
        }
    }
    sizes
}
