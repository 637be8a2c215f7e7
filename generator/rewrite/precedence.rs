//! Gives each operator its level, and bounds its right operand.
//!
//! ```text
//! left "+"; right "^";      E -> E + E | E ^ E      becomes      E -> E + E₂ | E ^ E₂
//! ```
//!
//! E₂ is E without the operators below level 2. `left_corner` fills it in.

use std::collections::{BTreeSet, HashMap, HashSet};

use crate::analyse::Sets;
use crate::analyse::graph::{self, Edges};
use crate::grammar::{Fixity, Grammar, TokenId};
use crate::lower::{Bnf, Kind, NonterminalId, Production, Role};

/// The most productions that sorting one alternative by its first token may give.
const MAX_SPLIT: usize = 2_000;

/// The left-recursive families of a grammar, and their operators.
pub(crate) struct Operators {
    pub(super) families: Vec<Vec<NonterminalId>>,
    /// The level of each left-recursive production that has one. The loosest is 1.
    pub(super) levels: HashMap<(NonterminalId, usize), u32>,
    /// The nonterminals that stand for another, without the operators below a level.
    pub(super) bounded: Vec<(NonterminalId, NonterminalId, u32)>,
    /// The levels that decide something.
    pub used: BTreeSet<u32>,
}

impl Operators {
    pub(crate) fn new(grammar: &Grammar, bnf: &mut Bnf, sets: &Sets) -> Self {
        let head = |production: &Production| production.symbols.first()?.target();
        let heads: Edges = bnf
            .nonterminals
            .iter()
            .map(|it| it.productions.iter().filter_map(head).collect())
            .collect();
        let reachable: HashSet<_> = bnf.reachable().into_iter().collect();
        let mut families = graph::components(&heads);
        families.retain(|family| graph::is_cycle(family, &heads) && reachable.contains(&family[0]));
        let mut operators = Self {
            families: Vec::new(),
            levels: HashMap::new(),
            bounded: Vec::new(),
            used: BTreeSet::new(),
        };
        if !grammar.precedence.is_empty() {
            let written = bnf.clone();
            let recursive = families.iter().flatten().copied().collect();
            for family in &families {
                let (copies, levels) = Default::default();
                Family {
                    grammar,
                    written: &written,
                    sets,
                    recursive: &recursive,
                    bnf,
                    members: family,
                    operators: &mut operators,
                    copies,
                    levels,
                }
                .assign_levels(&heads);
            }
        }
        Self { families, ..operators }
    }

    /// The nonterminals that are left-recursive.
    pub(crate) fn recursive(&self) -> impl Iterator<Item = NonterminalId> {
        self.families.iter().flatten().copied()
    }
}

struct Family<'a> {
    grammar: &'a Grammar,
    /// The grammar that `sets` describes.
    written: &'a Bnf,
    sets: &'a Sets,
    recursive: &'a HashSet<NonterminalId>,
    bnf: &'a mut Bnf,
    members: &'a [NonterminalId],
    operators: &'a mut Operators,
    copies: HashMap<(NonterminalId, u32), NonterminalId>,
    /// The levels of its infix and postfix operators.
    levels: BTreeSet<u32>,
}

impl Family<'_> {
    fn assign_levels(&mut self, heads: &Edges) {
        let infix = self.token_levels(|fixity| fixity != Fixity::Prefix);
        let mut prefix = infix.clone();
        let mut sorted = Vec::new();
        for &id in self.members {
            for production in self.written[id].productions.iter().filter(|it| self.is_recursive(it))
            {
                // A line for a token as an infix operator says nothing about it as a prefix.
                self.sets
                    .first_of(&production.symbols[1..])
                    .iter()
                    .for_each(|token| _ = prefix.remove(&token));
                sorted.extend(
                    self.sort_by_level(production, 1, &infix).into_iter().map(|it| (id, it)),
                );
            }
        }
        self.levels = sorted.iter().filter_map(|(_, (_, level))| *level).collect();
        if self.levels.is_empty()
            && sorted.iter().all(|(_, (it, _))| self.sets.all_nullable(&it.symbols[1..]))
        {
            return;
        }
        prefix.extend(self.token_levels(|fixity| fixity == Fixity::Prefix));
        let copies = self.copies.len();
        // A prefix operator may stand in any rule that the family can begin with.
        for (id, _) in graph::breadth_first(heads, self.members[0]) {
            let is_member = self.members.contains(&id);
            if is_member || !self.recursive.contains(&id) {
                let current =
                    if is_member { &self.written[id] } else { &self.bnf[id] }.productions.clone();
                let seeds = Vec::from_iter(current.iter().filter(|it| !self.is_recursive(it)));
                self.bnf[id].productions =
                    seeds.into_iter().flat_map(|it| self.prefix_operators(it, &prefix)).collect();
            }
        }
        for (id, (production, level)) in sorted {
            let production =
                level.map_or(production.clone(), |level| self.bind(&production, 1, level));
            self.operators
                .levels
                .extend(level.map(|level| ((id, self.bnf[id].productions.len()), level)));
            self.bnf[id].productions.push(production);
        }
        if self.copies.len() > copies {
            self.operators.used.extend(&self.levels);
        }
    }

    fn prefix_operators(
        &mut self,
        production: &Production,
        prefix: &HashMap<TokenId, u32>,
    ) -> Vec<Production> {
        // What another family has already bound is not this one's.
        let is_written = production
            .symbols
            .iter()
            .filter_map(|it| it.target())
            .all(|it| it.index() < self.written.nonterminals.len());
        if !is_written || self.right_operands(production, 1).is_empty() {
            return vec![production.clone()];
        }
        let sorted = self.sort_by_level(production, 0, prefix);
        let bind = |(production, level): (Production, Option<u32>)| {
            // As in `Name "=" e`, the operator may also be the token just before the operand.
            let level = level.or_else(|| {
                match production.symbols[self.right_operands(&production, 1).first()?.0 - 1].kind {
                    Kind::Token(token, _) => prefix.get(&token).copied(),
                    _ => None,
                }
            });
            self.operators.used.extend(level);
            level.map_or(production.clone(), |level| self.bind(&production, 1, level))
        };
        sorted.into_iter().map(bind).collect()
    }

    /// Expands the call at `position` until the first tokens from there all have the same level.
    fn sort_by_level(
        &self,
        production: &Production,
        position: usize,
        levels: &HashMap<TokenId, u32>,
    ) -> Vec<(Production, Option<u32>)> {
        let (mut sorted, mut pending) = (Vec::new(), vec![production.clone()]);
        while let Some(production) = pending.pop() {
            let found = BTreeSet::from_iter(
                self.sets
                    .first_of(&production.symbols[position..])
                    .iter()
                    .map(|it| levels.get(&it).copied()),
            );
            let solid = (position..production.symbols.len())
                .find(|&at| !production.symbols[at].is_marker());
            let call = solid.and_then(|at| Some((at, production.symbols[at].target()?)));
            let expandable = call.filter(|(_, target)| {
                !self.recursive.contains(target) && sorted.len() + pending.len() < MAX_SPLIT
            });
            // An operator's right operand may be inside the call too.
            let is_last = |at: usize| production.symbols[at + 1..].iter().all(|it| it.is_marker());
            match expandable {
                Some((at, target))
                    if found.len() > 1
                        || (found.iter().any(Option::is_some)
                            && is_last(at)
                            && self.ends_in_member(target)) =>
                {
                    pending.extend(
                        self.written[target]
                            .productions
                            .iter()
                            .rev()
                            .map(|it| production.splice(at, it)),
                    );
                }
                _ => sorted.push((
                    production,
                    found.first().copied().flatten().filter(|_| found.len() == 1),
                )),
            }
        }
        sorted
    }

    /// Bounds the right operands of an operator of this level.
    fn bind(&mut self, production: &Production, from: usize, level: u32) -> Production {
        let fixity = self.grammar.precedence[level as usize - 1].fixity;
        let least = level + u32::from(fixity != Fixity::Right);
        // Levels that no operator of the family has make no difference.
        let least = self
            .levels
            .range(least..)
            .next()
            .copied()
            .unwrap_or(self.grammar.precedence.len() as u32 + 1);
        let bound = self.bound(production, from, least);
        if fixity == Fixity::None && self.is_recursive(production) {
            self.operators.used.insert(level);
            return bound.then(Kind::Unchained(level));
        }
        bound
    }

    fn bound(&mut self, production: &Production, from: usize, least: u32) -> Production {
        let mut bound = production.clone();
        for (position, target) in self.right_operands(production, from) {
            let copy = self
                .copies
                .get(&(target, least))
                .copied()
                .unwrap_or_else(|| self.copy(target, least));
            bound.symbols[position].retarget(copy);
        }
        bound
    }

    fn copy(&mut self, id: NonterminalId, least: u32) -> NonterminalId {
        let (original, is_member) = (&self.written[id], self.members.contains(&id));
        let copy = self.bnf.add(original.derived(
            if is_member { Role::Operand(least) } else { original.role },
            0,
            Vec::new(),
        ));
        self.copies.insert((id, least), copy);
        if is_member {
            self.operators.bounded.push((copy, id, least));
        } else {
            self.bnf[copy].productions =
                original.productions.iter().map(|it| self.bound(it, 0, least)).collect();
        }
        copy
    }

    /// The calls that can end a production, and that are members or groups which end in one.
    fn right_operands(&self, production: &Production, from: usize) -> Vec<(usize, NonterminalId)> {
        let is_group = |id: NonterminalId| self.written[id].role == Role::Group;
        let last = self.last_calls(production).filter(|&(position, _)| position >= from);
        last.filter(|&(_, id)| {
            self.members.contains(&id) || (is_group(id) && self.ends_in_member(id))
        })
        .collect()
    }

    fn last_calls(&self, production: &Production) -> impl Iterator<Item = (usize, NonterminalId)> {
        let symbols = &production.symbols;
        let solid =
            symbols.iter().rposition(|it| !self.sets.all_nullable(std::slice::from_ref(it)));
        (solid.unwrap_or(0)..symbols.len()).filter_map(|at| Some((at, symbols[at].target()?)))
    }

    /// Whether a production of `id`, or of the groups that it ends in, ends in a member.
    fn ends_in_member(&self, id: NonterminalId) -> bool {
        let (mut seen, mut pending) = (HashSet::from([id]), vec![id]);
        while let Some(id) = pending.pop() {
            for (_, last) in self.written[id].productions.iter().flat_map(|it| self.last_calls(it))
            {
                if self.members.contains(&last) {
                    return true;
                }
                pending.extend(
                    (self.written[last].role == Role::Group && seen.insert(last)).then_some(last),
                );
            }
        }
        false
    }

    fn is_recursive(&self, production: &Production) -> bool {
        production
            .symbols
            .first()
            .and_then(|it| it.target())
            .is_some_and(|it| self.members.contains(&it))
    }

    fn token_levels(&self, wanted: impl Fn(Fixity) -> bool) -> HashMap<TokenId, u32> {
        let lines = (1..).zip(&self.grammar.precedence).filter(|(_, line)| wanted(line.fixity));
        lines
            .flat_map(|(level, line)| line.tokens.iter().map(move |&(token, _)| (token, level)))
            .collect()
    }
}
