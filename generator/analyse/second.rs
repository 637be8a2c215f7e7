//! Finds the tokens that can come second, which spare far look-ahead most of its runs.
//!
//! ```text
//! S -> Name I* = E | Name I* ( A )       I -> [ E ]
//! ```
//!
//! After `Name`, a `=` leaves only the first production and a `(` only the second. A `[` needs a run.

use super::graph::indices;
use super::{Callers, Sets, TokenSet, left_corners};
use crate::graph;
use crate::hash::{HashMap, HashSet};
use crate::lower::{Bnf, Kind, NonterminalId, Symbol};

pub(crate) struct Seconds<'a> {
    bnf: &'a Bnf,
    sets: &'a Sets,
    callers: Callers,
    left_corners: Vec<Vec<usize>>,
    /// By the tokens that may come first.
    known: HashMap<TokenSet, Known>,
}

/// The nonterminals that have been worked out for one set of first tokens.
struct Known {
    is_reached: Vec<bool>,
    sequels: HashMap<NonterminalId, Sequel>,
}

/// What can come after a first token, within some symbols.
#[derive(Default)]
struct Sequel {
    tokens: TokenSet,
    /// The symbols may also end after that token.
    may_end: bool,
}

impl<'a> Seconds<'a> {
    pub(crate) fn new(bnf: &'a Bnf, sets: &'a Sets) -> Self {
        Self {
            bnf,
            sets,
            callers: Callers::new(bnf),
            left_corners: indices(&left_corners(bnf, sets)),
            known: HashMap::default(),
        }
    }

    /// All tokens that can follow one of the `first` if `id` takes this production, whoever has called it.
    pub(crate) fn of(
        &mut self,
        id: NonterminalId,
        production: usize,
        first: &TokenSet,
    ) -> TokenSet {
        let bnf = self.bnf;
        let mut second = TokenSet::default();
        let mut left = HashSet::default();
        let mut pending = vec![(id, &bnf[id].productions[production].symbols[..])];
        while let Some((owner, symbols)) = pending.pop() {
            self.work_out(symbols, first);
            let sequel = self.known[first].sequel(self.sets, symbols, first);
            second.add_all(&sequel.tokens);
            if sequel.may_end {
                second.add_all(self.sets.follow(owner));
            }
            // The callers may take the first token.
            if self.sets.all_nullable(symbols) && left.insert(owner) {
                for site in self.callers.sites(owner) {
                    pending.push((site.nonterminal, bnf.rest(site.next())));
                }
            }
        }
        second
    }

    /// Finds the sequel of each nonterminal that the symbols can begin with, the innermost first.
    fn work_out(&mut self, symbols: &[Symbol], first: &TokenSet) {
        let known = self.known.entry(first.clone()).or_insert_with(|| Known {
            is_reached: vec![false; self.left_corners.len()],
            sequels: HashMap::default(),
        });
        for root in self.sets.leading(symbols).iter().filter_map(Symbol::target) {
            if !self.sets.first(root).intersects(first) {
                continue;
            }
            for index in graph::reach(&self.left_corners, root.index(), &mut known.is_reached) {
                let id = NonterminalId::new(index);
                if !self.sets.first(id).intersects(first) {
                    continue;
                }
                let mut whole = Sequel::default();
                for production in &self.bnf[id].productions {
                    let own = known.sequel(self.sets, &production.symbols, first);
                    whole.tokens.add_all(&own.tokens);
                    whole.may_end |= own.may_end;
                }
                known.sequels.insert(id, whole);
            }
        }
    }
}

impl Known {
    fn sequel(&self, sets: &Sets, symbols: &[Symbol], first: &TokenSet) -> Sequel {
        let mut sequel = Sequel::default();
        let mut may_be_first = true;
        for symbol in symbols {
            let is_nullable = sets.all_nullable(std::slice::from_ref(symbol));
            if sequel.may_end {
                sets.add_first(symbol, &mut sequel.tokens);
                sequel.may_end = is_nullable;
            }
            match symbol.kind {
                Kind::Token(token, _) if may_be_first => sequel.may_end |= first.contains(token),
                Kind::Call(target, _) if may_be_first => {
                    if let Some(inner) = self.sequels.get(&target) {
                        sequel.tokens.add_all(&inner.tokens);
                        sequel.may_end |= inner.may_end;
                    }
                }
                _ => {}
            }
            may_be_first &= is_nullable;
            if !may_be_first && !sequel.may_end {
                break;
            }
        }
        sequel
    }
}
