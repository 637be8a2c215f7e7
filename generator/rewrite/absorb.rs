//! Moves what follows a nonterminal into a copy of it, where a clash between the two can be factored.
//!
//! ```text
//! S -> L e       L -> e ; L | ε          S -> M       M -> e ; M | e
//! ```

use super::round::{Round, Undecided};
use super::workspace::{Absorption, Workspace};
use crate::analyse::{Clash, TokenSet, derivable, graph};
use crate::hash::HashSet;
use crate::lower::{Bnf, Item, Kind, Mark, NonterminalId, Production, Role, Symbol};
use crate::sorted::SortedSet;

/// Returns whether anything has changed.
pub(super) fn absorb_all(
    workspace: &mut Workspace,
    round: &Round,
    undecided: &[Undecided],
) -> bool {
    let silence = Silence::new(&round.bnf);
    let last_callers = round.callers_where(<[Symbol]>::is_empty);
    // Absorbing cuts a production short, so its other sites must wait for the next round.
    let mut changed = HashSet::default();
    for Undecided { id, clashes } in undecided {
        for clash in clashes {
            if !silence.has_silent_rival(&round.bnf[*id].productions, clash) {
                continue;
            }
            let family = SortedSet::from_iter(graph::reached_from(&last_callers, *id));
            for &target in &family {
                for &site in round.callers.sites(target) {
                    if rest_competes(round, &silence, site, &clash.tokens)
                        && !workspace.is_full()
                        && changed.insert(Item::start(site.nonterminal, site.production))
                    {
                        absorb(workspace, &round.bnf, &family, target, site);
                    }
                }
            }
        }
    }
    !changed.is_empty()
}

/// Knows what can pass in silence: reading no token, and leaving the tree as it is.
struct Silence {
    nonterminals: Vec<bool>,
}

impl Silence {
    fn new(bnf: &Bnf) -> Self {
        Self { nonterminals: derivable(bnf, is_silent_marker) }
    }

    fn can_pass(&self, symbol: &Symbol) -> bool {
        match symbol.target() {
            Some(target) => self.nonterminals[target.index()],
            None => is_silent_marker(symbol),
        }
    }

    /// Without one, what follows could not come to the front of a production, to be factored.
    fn has_silent_rival(&self, productions: &[Production], clash: &Clash) -> bool {
        let mut rivals = clash.productions.iter().map(|&index| &productions[index]);
        rivals.any(|rival| rival.symbols.iter().all(|symbol| self.can_pass(symbol)))
    }
}

fn is_silent_marker(symbol: &Symbol) -> bool {
    symbol.is_marker() && !symbol.builds()
}

/// Whether what follows the call at `site` takes one of the tokens, in a way that factoring can help.
fn rest_competes(round: &Round, silence: &Silence, site: Item, tokens: &TokenSet) -> bool {
    let rest = round.bnf.rest(site.next());
    if rest.first().is_none_or(Symbol::builds) {
        return false;
    }
    // A `@prefer` after the call needs no factoring, only a copy that has no other caller.
    if round.bnf.preference(site.next()).is_some_and(|token| tokens.contains(token)) {
        return false;
    }

    let takers = match rest.iter().position(|symbol| !silence.can_pass(symbol)) {
        Some(first_heard) => round.sets.first_of(&rest[..=first_heard]),
        None => round.sets.predict(site.nonterminal, rest),
    };
    takers.intersects(tokens)
}

/// Turns the call at `site` into a last call, of a copy of `target` that ends in the rest.
fn absorb(
    workspace: &mut Workspace,
    bnf: &Bnf,
    family: &SortedSet<NonterminalId>,
    target: NonterminalId,
    site: Item,
) {
    let production = &bnf[site.nonterminal].productions[site.production];
    let cut = site.position + 1;
    let marks = Vec::from_iter(SortedSet::from_iter(production.marks_across(cut)));
    let suffix = production.suffix(cut, &marks);
    let rest = workspace.intern(site.nonterminal, marks.len(), vec![suffix]);

    let mut copier = Copier { workspace, bnf, family, rest, unfilled: Vec::new() };
    let arguments = [production.symbols[site.position].marks(), &marks].concat();
    let call = Kind::Call(copier.copy_of(target), arguments);
    *copier.workspace.production(site) = production.prefix_then(site.position, call);
    copier.fill_copies();
}

/// Makes copies of nonterminals that go on with `rest`. A copy takes the parameters of its original,
/// and then those of `rest`.
struct Copier<'a> {
    workspace: &'a mut Workspace,
    bnf: &'a Bnf,
    /// The nonterminal that clashes, and all that end in it.
    family: &'a SortedSet<NonterminalId>,
    rest: NonterminalId,
    /// The originals whose copies have no productions yet.
    unfilled: Vec<NonterminalId>,
}

impl Copier<'_> {
    fn copy_of(&mut self, original: NonterminalId) -> NonterminalId {
        let absorption = Absorption { original, rest: self.rest };
        if let Some(&copy) = self.workspace.absorbed.get(&absorption) {
            return copy;
        }

        let parameters = self.bnf[original].parameters + self.workspace.bnf[self.rest].parameters;
        let blank = self.bnf[original].derived(Role::Tail, parameters, Vec::new());
        let copy = self.workspace.add(original, blank);
        self.workspace.absorbed.insert(absorption, copy);
        self.unfilled.push(original);
        copy
    }

    fn fill_copies(&mut self) {
        while let Some(original) = self.unfilled.pop() {
            let copy = self.copy_of(original);
            let added = self.bnf[original].parameters..self.workspace.bnf[copy].parameters;
            let marks = Vec::from_iter(added.map(Mark::Parameter));

            let mut productions = Vec::new();
            for production in &self.bnf[original].productions {
                productions.push(self.extend(production, &marks));
            }
            self.workspace.replace(copy, productions);
        }
    }

    /// The production with the rest after it, or inside its last call if that is of the family.
    fn extend(&mut self, production: &Production, marks: &[Mark]) -> Production {
        if let Some((last, before)) = production.symbols.split_last()
            && let Kind::Call(target, arguments) = &last.kind
            && self.family.contains(target)
        {
            let call = Kind::Call(self.copy_of(*target), [arguments, marks].concat());
            return production.prefix_then(before.len(), call);
        }
        production.then(Kind::Call(self.rest, marks.to_vec()))
    }
}
