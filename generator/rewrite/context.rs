//! Rewrites for a clash with what follows a nonterminal.
//!
//! Absorbing moves what follows into a copy of the nonterminal, where it can be factored:
//!
//! ```text
//! S -> L e       L -> e ; L | ε          S -> M       M -> e ; M | e
//! ```
//!
//! Specialising gives each caller its own copy, so that look-ahead sees only that caller's tokens:
//!
//! ```text
//! S -> a O x | b O y       O -> x z | y z | ε          S -> a O₁ x | b O₂ y
//! ```

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

use super::Round;
use super::workspace::Workspace;
use crate::analyse::graph::{self, Edges};
use crate::analyse::{TokenSet, derivable};
use crate::lower::{Item, Kind, Mark, NonterminalId, Production, Role, Symbol};

/// Specialising copies much and sees only one caller further out, so it counts as several rewrites.
const SPECIALISATION_COST: usize = 4;

pub(super) fn absorb_all(workspace: &mut Workspace, round: &Round) -> bool {
    let Round { bnf, sets, callers, .. } = round;
    let is_silent = |symbol: &Symbol| symbol.is_marker() && !symbol.builds();
    let silent = derivable(bnf, is_silent);
    let vanishes = |symbol: &Symbol| {
        symbol.target().map_or(is_silent(symbol), |target| silent[target.index()])
    };
    let tail_callers = callers_where(round, <[Symbol]>::is_empty);
    let mut changed = HashSet::new();
    for (id, clash) in
        round.undecided.iter().flat_map(|(id, clashes)| clashes.iter().map(move |it| (*id, it)))
    {
        if !clash
            .productions
            .iter()
            .any(|&index| bnf[id].productions[index].symbols.iter().all(vanishes))
        {
            continue;
        }
        let family =
            BTreeSet::from_iter(graph::breadth_first(&tail_callers, id).into_iter().map(|it| it.0));
        for (&target, &site) in
            family.iter().flat_map(|it| callers.sites(*it).iter().map(move |site| (it, site)))
        {
            let rest = bnf.rest(site.next());
            let solid = rest.iter().position(|symbol| !vanishes(symbol));
            let is_rival = solid.is_none_or(|solid| {
                sets.first_of(&rest[..=solid]).intersects(&clash.tokens) && !rest[0].builds()
            });
            let is_rival =
                is_rival && sets.predict(site.nonterminal, rest).intersects(&clash.tokens);
            // A `@prefer` after the call needs no factoring, only a copy that has no other caller.
            if !rest.is_empty()
                && bnf.preference(site.next()).is_none_or(|it| !clash.tokens.contains(it))
                && is_rival
                && !workspace.is_full()
                && changed.insert((site.nonterminal, site.production))
            {
                absorb(workspace, round, &family, target, site);
            }
        }
    }
    !changed.is_empty()
}

/// Turns the call at `site` into a last call, of a copy of `target` that ends in the rest.
fn absorb(
    workspace: &mut Workspace,
    round: &Round,
    family: &BTreeSet<NonterminalId>,
    target: NonterminalId,
    site: Item,
) {
    let production = &round.bnf[site.nonterminal].productions[site.production];
    let marks = Vec::from_iter(BTreeSet::from_iter(production.marks_across(site.position + 1)));
    let rest = workspace.intern(
        site.nonterminal,
        marks.len(),
        vec![production.suffix(site.position + 1, &marks)],
    );
    let mut pending = Vec::new();
    let copy_of = |workspace: &mut Workspace, pending: &mut Vec<_>, id: NonterminalId| {
        workspace.absorbed.get(&(id, rest)).copied().unwrap_or_else(|| {
            let parameters = round.bnf[id].parameters + marks.len();
            let copy = workspace.add(id, round.bnf[id].derived(Role::Tail, parameters, Vec::new()));
            workspace.absorbed.insert((id, rest), copy);
            pending.push((id, copy));
            copy
        })
    };
    let arguments = [production.symbols[site.position].marks(), &marks].concat();
    let call = Kind::Call(copy_of(workspace, &mut pending, target), arguments);
    *workspace.production(site) = production.prefix_then(site.position, call);
    while let Some((id, copy)) = pending.pop() {
        let original = &round.bnf[id];
        let extra = Vec::from_iter(
            (0..marks.len()).map(|index| Mark::Parameter(original.parameters + index)),
        );
        let extend = |it: &Production| match it.symbols.last().map(|last| &last.kind) {
            Some(Kind::Call(last, arguments)) if family.contains(last) => {
                let call = Kind::Call(
                    copy_of(workspace, &mut pending, *last),
                    [&arguments[..], &extra].concat(),
                );
                it.prefix_then(it.symbols.len() - 1, call)
            }
            _ => it.then(Kind::Call(rest, extra.clone())),
        };
        let productions = original.productions.iter().map(extend).collect();
        workspace.replace(copy, productions);
    }
}

pub(super) fn specialise_all(workspace: &mut Workspace, round: &Round) -> bool {
    // Nonterminals that end in each other have the same callers, and are copied together.
    let is_last = |rest: &[Symbol]| rest.iter().all(Symbol::is_marker);
    let families = graph::components(&callers_where(round, is_last));
    let family_of = graph::membership(&families);
    let outer_sites = |family: usize| {
        let sites = families[family].iter().flat_map(|&id| round.callers.sites(id).iter().copied());
        Vec::from_iter(sites.filter(|site| {
            family_of[site.nonterminal.index()] != family || !is_last(round.bnf.rest(site.next()))
        }))
    };
    let is_root = |id: &NonterminalId| round.callers.is_entry(*id) || round.callers.is_guard(*id);
    let has_root = |family: usize| families[family].iter().any(is_root);
    let mut shared = BTreeMap::<usize, TokenSet>::new();
    for (id, clashes) in &round.undecided {
        for clash in clashes {
            let mut guessed = clash.guessed.iter().map(|id| family_of[id.index()]);
            match guessed.find(|&it| outer_sites(it).len() + usize::from(has_root(it)) > 1) {
                Some(family) => shared.entry(family).or_default().add_all(&clash.tokens),
                None => return false,
            };
        }
        workspace.age(*id, SPECIALISATION_COST);
    }
    for (family, tokens) in shared {
        let sites = outer_sites(family);
        let is_preferred =
            |site: &&Item| round.bnf.preference(site.next()).is_some_and(|it| tokens.contains(it));
        let preferred = Vec::from_iter(sites.iter().filter(is_preferred).copied());
        let groups =
            if preferred.is_empty() || (preferred.len() == sites.len() && !has_root(family)) {
                // The original goes on serving the entry, or else the first caller.
                sites[usize::from(!has_root(family))..].chunks(1).collect()
            } else {
                vec![&preferred[..]]
            };
        specialise(workspace, &families[family], &groups);
    }
    true
}

/// Makes a copy of the family for each group of calls.
fn specialise(workspace: &mut Workspace, family: &[NonterminalId], groups: &[&[Item]]) {
    let mut copies: Vec<HashMap<NonterminalId, NonterminalId>> = Vec::new();
    for sites in groups {
        if workspace.is_full() {
            break;
        }
        let copy = HashMap::from_iter(family.iter().map(|&id| {
            (
                id,
                workspace.add(
                    id,
                    workspace.bnf[id].derived(
                        workspace.bnf[id].role,
                        workspace.bnf[id].parameters,
                        Vec::new(),
                    ),
                ),
            )
        }));
        for site in *sites {
            let call = &mut workspace.production(*site).symbols[site.position];
            call.retarget(call.target().map_or(family[0], |target| copy[&target]));
        }
        copies.push(copy);
    }
    for copy in &copies {
        for &id in family {
            let mut productions = workspace.bnf[id].productions.clone();
            let last_symbols = productions
                .iter_mut()
                .filter_map(|it| it.symbols.iter_mut().rfind(|it| !it.is_marker()));
            for symbol in last_symbols {
                if let Some(&inner) = symbol.target().and_then(|target| copy.get(&target)) {
                    symbol.retarget(inner);
                }
            }
            workspace.replace(copy[&id], productions);
        }
    }
}

/// For each nonterminal, the callers in which what follows the call passes the test.
fn callers_where(round: &Round, test: impl Fn(&[Symbol]) -> bool) -> Edges {
    let callers = |(id, _)| {
        let sites = round.callers.sites(id).iter().filter(|site| test(round.bnf.rest(site.next())));
        sites.map(|site| site.nonterminal).collect()
    };
    round.bnf.nonterminals().map(callers).collect()
}
