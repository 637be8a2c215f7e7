//! What all searches in one grammar need to know of it, and the way from their moves to derivations.

use super::derivation::{Derivation, Script};
use super::forks::Fork;
use super::surroundings::{Surroundings, surroundings};
use crate::analyse::{Callers, Sets, Shortest, TokenSet, graph, left_corners};
use crate::lower::{Bnf, Item, NonterminalId, Symbol};

pub(super) struct Atlas<'a> {
    /// Has no left recursion.
    pub bnf: &'a Bnf,
    pub sets: Sets,
    pub callers: Callers,
    pub shortest: Shortest,
    heights: Vec<usize>,
    surroundings: Vec<Surroundings>,
    predictions: Vec<Vec<TokenSet>>,
}

/// What the two parsers of a search do after the fork.
#[derive(Clone, Copy)]
pub(super) enum Move {
    Expand {
        side: usize,
        production: usize,
    },
    /// Both take the shortest derivation of the same call.
    Skip,
    Read,
    /// Both turn out to have been called from here.
    Enter(Item),
}

impl<'a> Atlas<'a> {
    pub(super) fn new(bnf: &'a Bnf) -> Self {
        let sets = Sets::new(bnf);
        let callers = Callers::new(bnf);
        let shortest = Shortest::sentences(bnf);
        let heights = graph::membership(&graph::components(&left_corners(bnf, &sets)));
        let surroundings = surroundings(bnf, &callers, &shortest, u64::MAX);

        let mut predictions = Vec::new();
        for (id, nonterminal) in bnf.nonterminals() {
            let productions = nonterminal.productions.iter();
            predictions.push(
                productions.map(|production| sets.predict(id, &production.symbols)).collect(),
            );
        }
        Self { bnf, sets, callers, shortest, heights, surroundings, predictions }
    }

    /// A nonterminal is higher than those that it can begin with.
    pub(super) fn height(&self, id: NonterminalId) -> usize {
        self.heights[id.index()]
    }

    /// In the shortest sentence that has it.
    pub(super) fn tokens_around(&self, id: NonterminalId) -> u64 {
        self.surroundings[id.index()].tokens
    }

    /// What only guards use is in no tree.
    pub(super) fn is_in_a_sentence(&self, id: NonterminalId) -> bool {
        self.tokens_around(id) < u64::MAX
    }

    /// For each production, the tokens on which it may be taken.
    pub(super) fn predictions(&self, id: NonterminalId) -> &[TokenSet] {
        &self.predictions[id.index()]
    }

    pub(super) fn symbols_before(&self, item: Item) -> &'a [Symbol] {
        &self.bnf[item.nonterminal].productions[item.production].symbols[..item.position]
    }

    pub(super) fn derivations(&self, scripts: &[Script; 2]) -> [Derivation; 2] {
        scripts.each_ref().map(|script| Derivation::new(self.bnf, &self.shortest, script))
    }

    /// The choices that each side makes from the start of the sentence.
    pub(super) fn scripts(&self, fork: &Fork, moves: &[Move]) -> [Script; 2] {
        // The calls that lead to the fork, the innermost first.
        let mut sites = Vec::new();
        let mut choices_from_fork = fork.productions.map(|production| vec![Some(production)]);
        for &next in moves {
            match next {
                Move::Expand { side, production } => choices_from_fork[side].push(Some(production)),
                Move::Skip => {
                    for choices in &mut choices_from_fork {
                        choices.push(None);
                    }
                }
                Move::Enter(site) => sites.push(site),
                Move::Read => {}
            }
        }

        let mut root = sites.last().map_or(fork.nonterminal, |site| site.nonterminal);
        while let Some(site) = self.surroundings[root.index()].caller {
            sites.push(site);
            root = site.nonterminal;
        }

        let mut lead = Vec::new();
        for &site in sites.iter().rev() {
            lead.push(Some(site.production));
            let earlier_calls = self.symbols_before(site).iter().filter_map(Symbol::target);
            lead.extend(earlier_calls.map(|_| None));
        }
        choices_from_fork.map(|choices| Script {
            root,
            fork: lead.len(),
            choices: [lead.clone(), choices].concat(),
        })
    }
}
