//! The LALR(1) look-ahead of each item of each state.
//!
//! ```text
//! E -> E + E₂ . {yields from level 2}      `*` follows as an operator of level 2, and so cannot follow
//! ```
//!
//! An item has the tokens that its callers put after it, and the look-ahead of the items that it comes
//! from. A token that begins an operator has a number of its own, past those of the grammar's tokens,
//! so that an operand can decline the operator and still be followed by the token.

use super::automaton::{Automaton, LrStateId, previous};
use super::flat::{Flat, Operator};
use super::{Budget, OverBudget};
use crate::analyse::{Sets, TokenSet};
use crate::grammar::TokenId;
use crate::graph;
use crate::hash::HashMap;
use crate::lower::{Item, Kind, NonterminalId, Yielded};

/// A set of this many tokens counts as one step, so that the budget also bounds the memory.
const TOKENS_PER_STEP: usize = 1024;

pub(super) struct Lookaheads<'a> {
    automaton: &'a Automaton,
    /// By nonterminal, production and position, what comes after the symbol there.
    sequels: Vec<Vec<Vec<Sequel>>>,
    /// The number of the first operator's token, and then those tokens.
    first_operator: usize,
    operators: Vec<OperatorToken>,
    /// The numbers of them all.
    numbers: TokenSet,
    /// For each state, the index of its first set. It has one for each item of its kernel, and then
    /// one for each nonterminal that it predicts.
    offsets: Vec<usize>,
    /// Sets that include each other share their tokens.
    components: Vec<usize>,
    tokens: Vec<TokenSet>,
}

/// The rest of a production after a call.
#[derive(Clone)]
pub(super) struct Sequel {
    pub first: TokenSet,
    pub is_nullable: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct OperatorToken {
    token: TokenId,
    operator: Operator,
}

impl OperatorToken {
    fn is_barred_by(self, yielded: Option<Yielded>) -> bool {
        Kind::Operator(self.operator.corner, self.operator.level).is_barred_by(yielded)
    }
}

impl<'a> Lookaheads<'a> {
    pub(super) fn new(
        flat: &Flat,
        automaton: &'a Automaton,
        budget: &mut Budget,
    ) -> Result<Self, OverBudget> {
        let mut lookaheads = Self {
            automaton,
            sequels: Vec::new(),
            first_operator: token_count(flat),
            operators: Vec::new(),
            numbers: TokenSet::default(),
            offsets: Vec::new(),
            components: Vec::new(),
            tokens: Vec::new(),
        };
        lookaheads.find_sequels(flat);

        let mut count = 0;
        for state in &automaton.states {
            lookaheads.offsets.push(count);
            count += state.kernel.len() + state.predicted.len();
        }
        let width = lookaheads.first_operator + lookaheads.operators.len();
        budget.spend(count * width / TOKENS_PER_STEP)?;

        lookaheads.propagate(flat, count);
        Ok(lookaheads)
    }

    pub(super) fn of(&self, state: LrStateId, item: Item) -> &TokenSet {
        &self.tokens[self.components[self.index(state, item)]]
    }

    pub(super) fn sequel(&self, site: Item) -> &Sequel {
        &self.sequels[site.nonterminal.index()][site.production][site.position]
    }

    /// The grammar's tokens in a set, but for the operators that have been declined.
    pub(super) fn admitted(&self, set: &TokenSet, yielded: Option<Yielded>) -> TokenSet {
        if self.operators.is_empty() {
            return set.clone();
        }
        let mut admitted = set.without(&self.numbers);
        for number in set.within(&self.numbers).iter() {
            let own = self.operators[number.index() - self.first_operator];
            if !own.is_barred_by(yielded) {
                admitted.insert(own.token);
            }
        }
        admitted
    }

    /// The members for which `admitted` gives this token.
    pub(super) fn spellings(&self, token: TokenId, yielded: Option<Yielded>) -> TokenSet {
        let mut spellings = TokenSet::of(token);
        for (index, own) in self.operators.iter().enumerate() {
            if own.token == token && !own.is_barred_by(yielded) {
                spellings.insert(TokenId::new(self.first_operator + index));
            }
        }
        spellings
    }

    fn find_sequels(&mut self, flat: &Flat) {
        let sets = Sets::new(&flat.bnf);
        let mut numbers = HashMap::default();
        for (id, nonterminal) in flat.bnf.nonterminals() {
            let mut productions = Vec::new();
            for (index, production) in nonterminal.productions.iter().enumerate() {
                let mut sequels = Vec::new();
                let mut sequel = Sequel { first: TokenSet::default(), is_nullable: true };
                for symbol in production.symbols.chunks(1).rev() {
                    sequels.push(sequel.clone());
                    if !sets.all_nullable(symbol) {
                        sequel = Sequel { first: TokenSet::default(), is_nullable: false };
                    }
                    sequel.first.add_all(&sets.first_of(symbol));
                }
                sequels.reverse();

                if let Some(operator) = flat.traits(Item::start(id, index)).operator {
                    sequels[0].first = self.number(&sequels[0].first, operator, &mut numbers);
                }
                productions.push(sequels);
            }
            self.sequels.push(productions);
        }
    }

    /// The numbers that the tokens have where they begin this operator.
    fn number(
        &mut self,
        tokens: &TokenSet,
        operator: Operator,
        numbers: &mut HashMap<OperatorToken, TokenId>,
    ) -> TokenSet {
        let mut numbered = TokenSet::default();
        for token in tokens.iter() {
            let operator_token = OperatorToken { token, operator };
            let number = numbers.entry(operator_token).or_insert_with(|| {
                self.operators.push(operator_token);
                TokenId::new(self.first_operator + self.operators.len() - 1)
            });
            numbered.insert(*number);
        }
        self.numbers.add_all(&numbered);
        numbered
    }

    fn propagate(&mut self, flat: &Flat, count: usize) {
        let mut direct = vec![TokenSet::default(); count];
        let mut includes = vec![Vec::new(); count];
        for (id, state) in self.automaton.states() {
            for &(_, successor) in &state.successors {
                let kernel = &self.automaton[successor].kernel;
                for (after, &shifted) in (self.offsets[successor.index()]..).zip(kernel) {
                    let item = previous(shifted);
                    let own = self.index(id, item);
                    includes[after].push(own);

                    let Some(target) = flat.bnf.rest(item)[0].target() else { continue };
                    let callee = self.index_of_predicted(id, target);
                    let sequel = self.sequel(item);
                    direct[callee].add_all(&sequel.first);
                    if sequel.is_nullable {
                        includes[callee].push(own);
                    }
                }
            }
        }

        self.components = vec![usize::MAX; count];
        for members in graph::components(&includes) {
            let mut union = TokenSet::default();
            for &member in &members {
                union.add_all(&std::mem::take(&mut direct[member]));
                for &included in &includes[member] {
                    // The members of this component have no tokens yet.
                    if let Some(tokens) = self.tokens.get(self.components[included]) {
                        union.add_all(tokens);
                    }
                }
                self.components[member] = self.tokens.len();
            }
            self.tokens.push(union);
        }
    }

    fn index(&self, state: LrStateId, item: Item) -> usize {
        match self.automaton[state].kernel.binary_search(&item) {
            Ok(position) => self.offsets[state.index()] + position,
            Err(_) => self.index_of_predicted(state, item.nonterminal),
        }
    }

    fn index_of_predicted(&self, id: LrStateId, nonterminal: NonterminalId) -> usize {
        let state = &self.automaton[id];
        let position = state.predicted.partition_point(|&other| other < nonterminal);
        self.offsets[id.index()] + state.kernel.len() + position
    }
}

/// One more than the highest token that the grammar uses.
fn token_count(flat: &Flat) -> usize {
    let mut count = 0;
    for symbol in flat.bnf.nonterminals.iter().flat_map(|nonterminal| nonterminal.symbols()) {
        if let Kind::Token(token, _) = symbol.kind {
            count = count.max(token.index() + 1);
        }
    }
    count
}
